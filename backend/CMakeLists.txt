ctrbmc_stage(backend USES support)

find_library(CADICAL_LIBRARY NAMES libcadical.a cadical REQUIRED)
find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
find_path(SYMFPU_INCLUDE_DIR symfpu/core/unpackedFloat.h REQUIRED)
target_include_directories(ctrbmc_backend SYSTEM PRIVATE ${CADICAL_INCLUDE_DIR} ${SYMFPU_INCLUDE_DIR})
target_link_libraries(ctrbmc_backend PRIVATE ${CADICAL_LIBRARY})
# The two C++ files include C headers, but touch no atomic field.
target_compile_definitions(ctrbmc_backend PRIVATE
                           "$<$<COMPILE_LANGUAGE:CXX>:_Noreturn=[[noreturn]]>"
                           "$<$<COMPILE_LANGUAGE:CXX>:_Atomic=>")
# A shared libstdc++ would cost every run its loading time. Boolector has a CaDiCaL of its own, which
# must not see ours.
target_link_options(ctrbmc_backend INTERFACE -static-libstdc++ LINKER:--exclude-libs,ALL)

include(${PROJECT_SOURCE_DIR}/cmake/Boolector.cmake)
set_source_files_properties(boolector/library.c PROPERTIES
                            COMPILE_DEFINITIONS BOOLECTOR_FILE="${BOOLECTOR_FILE}")
target_link_libraries(ctrbmc_backend PRIVATE ${CMAKE_DL_LIBS})
