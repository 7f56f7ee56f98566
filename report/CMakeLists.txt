ctrbmc_stage(report USES interpreter contract)
target_compile_definitions(ctrbmc_report PUBLIC CTRBMC_VERSION="${PROJECT_VERSION}")

# Archives come first: most runs end within milliseconds, and each shared library adds to that.
find_library(YAML_LIBRARY NAMES libyaml.a yaml REQUIRED)
find_library(JANSSON_LIBRARY NAMES libjansson.a jansson REQUIRED)
find_library(MD_LIBRARY NAMES libmd.a md REQUIRED)
target_link_libraries(ctrbmc_report PUBLIC ${YAML_LIBRARY} ${JANSSON_LIBRARY} ${MD_LIBRARY})
