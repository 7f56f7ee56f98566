# ctrbmc_stage(NAME [FOLDER subfolder] [USES stage...] [EXCLUDE regex])
#
# Builds the current folder, or one below it, as the library ctrbmc_NAME. Each library has an include
# root that holds only a link to its own folder, so including one that is not in USES fails to
# compile.
function(ctrbmc_stage name)
  cmake_parse_arguments(STAGE "" "FOLDER;EXCLUDE" "USES" ${ARGN})
  get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}/${STAGE_FOLDER}" ABSOLUTE)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c ${folder}/*.cpp ${folder}/*.h)
  if(STAGE_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${STAGE_EXCLUDE}")
  endif()
  add_library(ctrbmc_${name} STATIC ${sources} CMakeLists.txt)
  set_target_properties(ctrbmc_${name} PROPERTIES LINKER_LANGUAGE C)

  set(root "${PROJECT_BINARY_DIR}/include/${name}")
  file(RELATIVE_PATH place "${PROJECT_SOURCE_DIR}" "${folder}")
  get_filename_component(parent "${root}/${place}" DIRECTORY)
  file(MAKE_DIRECTORY "${parent}")
  file(CREATE_LINK "${folder}" "${root}/${place}" SYMBOLIC)
  target_include_directories(ctrbmc_${name} PUBLIC "${root}")
  # Assertions name a file by its place in the project, not by where it was built.
  target_compile_options(ctrbmc_${name} PUBLIC "-fmacro-prefix-map=${root}/=")

  list(TRANSFORM STAGE_USES PREPEND ctrbmc_)
  target_link_libraries(ctrbmc_${name} PUBLIC ${STAGE_USES})
endfunction()
