# Tests are found by where they are; docs/testing.md describes each kind.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_library(CMOCKA_LIBRARY cmocka REQUIRED)

add_library(test_programs STATIC unit/programs.c)
target_link_libraries(test_programs PUBLIC ctrbmc_ir ${CMOCKA_LIBRARY})

# unit/STAGE/NAME_test.c is one program. Other C files in its folder are helpers that it may call.
foreach(stage support ir frontend interpreter analysis contract backend symex prove techniques driver)
  file(GLOB tests CONFIGURE_DEPENDS unit/${stage}/*_test.c)
  file(GLOB helpers CONFIGURE_DEPENDS unit/${stage}/*.c)
  list(FILTER helpers EXCLUDE REGEX "_test\\.c$")
  set(library ctrbmc_${stage})
  if(helpers)
    set(library ${stage}_test_helpers)
    add_library(${library} STATIC ${helpers})
    target_include_directories(${library} PRIVATE unit)
    target_link_libraries(${library} PUBLIC ctrbmc_${stage})
  endif()
  foreach(source ${tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${stage}_${name} ${source})
    target_include_directories(${stage}_${name} PRIVATE unit)
    target_link_libraries(${stage}_${name} PRIVATE ${library} ${CMOCKA_LIBRARY})
    if(NOT stage MATCHES "support|backend")
      target_link_libraries(${stage}_${name} PRIVATE test_programs)
    endif()
    target_compile_definitions(${stage}_${name} PRIVATE TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
    add_test(NAME unit/${stage}/${name} COMMAND ${stage}_${name})
  endforeach()
endforeach()

# programs/AREA holds verifier inputs that state their own expected results.
file(GLOB areas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} programs/*)
foreach(area ${areas})
  add_test(NAME ${area}
           COMMAND Python3::Interpreter run_programs.py ${PROJECT_BINARY_DIR}/ctrbmc ${area}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()

# system/NAME_test.py drives the built program, which it finds in $CTRBMC.
file(GLOB scripts CONFIGURE_DEPENDS system/*_test.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME system/${name} COMMAND Python3::Interpreter -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/system)
  set_tests_properties(system/${name} PROPERTIES ENVIRONMENT CTRBMC=${PROJECT_BINARY_DIR}/ctrbmc)
endforeach()

add_subdirectory(audit)
add_subdirectory(claims)
add_subdirectory(fuzz)
