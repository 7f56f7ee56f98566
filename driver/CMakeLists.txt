ctrbmc_stage(driver USES frontend contract symex EXCLUDE "/driver/main\\.c$")
target_compile_definitions(ctrbmc_driver PRIVATE CTRBMC_VERSION="${PROJECT_VERSION}")

# Before the handlers exit, AddressSanitizer would try to clear its marks on the thread's stack, and
# add a warning to the crash report because ours are so large.
set_source_files_properties(process/crash.c PROPERTIES COMPILE_OPTIONS -fno-sanitize=address)

# Archives come first: most runs end within milliseconds, and each shared library adds to that.
find_package(Threads REQUIRED)
find_library(YAML_LIBRARY NAMES libyaml.a yaml REQUIRED)
find_library(JANSSON_LIBRARY NAMES libjansson.a jansson REQUIRED)
find_library(MD_LIBRARY NAMES libmd.a md REQUIRED)
target_link_libraries(ctrbmc_driver
                      PUBLIC Threads::Threads ${YAML_LIBRARY} ${JANSSON_LIBRARY} ${MD_LIBRARY})

add_executable(ctrbmc main.c)
target_link_libraries(ctrbmc PRIVATE ctrbmc_driver)
target_link_options(ctrbmc PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
set_target_properties(ctrbmc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
