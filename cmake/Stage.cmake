# ctrbmc_stage(NAME [USES stage...] [EXCLUDE regex])
#
# Builds the current folder as the library ctrbmc_NAME. Each stage has an include root that holds
# only a link to its own folder, so including a stage that is not in USES fails to compile.
function(ctrbmc_stage name)
  cmake_parse_arguments(STAGE "" "EXCLUDE" "USES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c *.cpp *.h)
  if(STAGE_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${STAGE_EXCLUDE}")
  endif()
  add_library(ctrbmc_${name} STATIC ${sources} CMakeLists.txt)
  set_target_properties(ctrbmc_${name} PROPERTIES LINKER_LANGUAGE C)

  set(root "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${root}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/${name}" SYMBOLIC)
  target_include_directories(ctrbmc_${name} PUBLIC "${root}")
  # Assertions name a file by its place in the project, not by where it was built.
  target_compile_options(ctrbmc_${name} PUBLIC "-fmacro-prefix-map=${root}/=")

  list(TRANSFORM STAGE_USES PREPEND ctrbmc_)
  target_link_libraries(ctrbmc_${name} PUBLIC ${STAGE_USES})
endfunction()
