# STAGE_NAME_fuzzer.c is a libFuzzer target for that stage. An ordinary build only compiles it;
# scripts/fuzz links and runs it.
option(CTRBMC_FUZZERS "Link the fuzzers, which needs Clang" OFF)

file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.c)
foreach(source ${fuzzers})
  get_filename_component(name ${source} NAME_WE)
  string(REGEX MATCH "^[a-z]+" stage ${name})
  if(CTRBMC_FUZZERS)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${source})
  endif()
  target_link_libraries(${name} PRIVATE ctrbmc_${stage})
endforeach()
