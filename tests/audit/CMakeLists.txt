file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(ctrbmc-audit ${sources})
target_link_libraries(ctrbmc-audit PRIVATE ctrbmc_driver)
set_target_properties(ctrbmc-audit PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
