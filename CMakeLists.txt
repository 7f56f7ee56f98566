cmake_minimum_required(VERSION 3.20)
project(ctrbmc VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Bounded model checker for C with interval contractors")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions stay on in every build: an internal error is better than a wrong verdict.
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 17)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(CTRBMC_WERROR "Treat compiler warnings as errors" OFF)
option(CTRBMC_TESTS "Build the tests" ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options("-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
add_compile_options(-Wall -Wextra $<$<BOOL:${CTRBMC_WERROR}>:-Werror>)

include(cmake/Stage.cmake)

add_subdirectory(support)
add_subdirectory(ir)
add_subdirectory(frontend)
add_subdirectory(interpreter)
add_subdirectory(analysis)
add_subdirectory(contract)
add_subdirectory(backend)
add_subdirectory(symex)
add_subdirectory(prove)
add_subdirectory(techniques)
add_subdirectory(report)
add_subdirectory(driver)

include(cmake/Packaging.cmake)

if(CTRBMC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
