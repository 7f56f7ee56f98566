# ctrbmc-claims is ctrbmc, with the functions of this folder put between the back end and its callers.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(ctrbmc-claims ${sources} ${PROJECT_SOURCE_DIR}/driver/main.c)
target_link_libraries(ctrbmc-claims PRIVATE ctrbmc_driver)
set_target_properties(ctrbmc-claims PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
foreach(source ${sources})
  file(READ ${source} text)
  string(REGEX MATCHALL "\nWRAP[A-Z_]*\\([a-z_]+" wrapped "${text}")
  list(TRANSFORM wrapped REPLACE ".*\\(" "LINKER:--wrap=")
  target_link_options(ctrbmc-claims PRIVATE ${wrapped})
endforeach()
