ctrbmc_stage(driver USES frontend techniques report EXCLUDE "/driver/main\\.c$")

# Before the handlers exit, AddressSanitizer would try to clear its marks on the thread's stack, and
# add a warning to the crash report because ours are so large.
set_source_files_properties(process/crash.c PROPERTIES COMPILE_OPTIONS -fno-sanitize=address)

find_package(Threads REQUIRED)
target_link_libraries(ctrbmc_driver PUBLIC Threads::Threads)

add_executable(ctrbmc main.c)
target_link_libraries(ctrbmc PRIVATE ctrbmc_driver)
target_link_options(ctrbmc PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
set_target_properties(ctrbmc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
