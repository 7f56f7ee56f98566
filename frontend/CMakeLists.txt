# The files under library/models are input for the front end, not part of it.
ctrbmc_stage(frontend USES ir EXCLUDE "/library/models/")

find_program(RE2C re2c REQUIRED)
find_program(LEMON lemon REQUIRED)
set(here "${CMAKE_CURRENT_SOURCE_DIR}")
set(generated "${CMAKE_CURRENT_BINARY_DIR}")

add_custom_command(OUTPUT lexer.c
                   COMMAND ${RE2C} -W --no-generation-date -o lexer.c "${here}/lex/lexer.re"
                   DEPENDS lex/lexer.re)
# Lemon fails on a conflict. It leaves an unchanged header alone, which would look out of date.
add_custom_command(OUTPUT grammar.c grammar.h
                   COMMAND ${LEMON} -q "-d${generated}" "${here}/parse/grammar.y"
                   COMMAND ${CMAKE_COMMAND} -E touch grammar.h
                   DEPENDS parse/grammar.y)
file(GLOB models CONFIGURE_DEPENDS library/models/*.c)
add_custom_command(OUTPUT models.c
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=models.c -P "${here}/library/embed.cmake"
                   DEPENDS library/embed.cmake library/glibc.txt ${models})

target_sources(ctrbmc_frontend PRIVATE lexer.c grammar.c grammar.h models.c)
target_include_directories(ctrbmc_frontend PRIVATE "${generated}")
# NDEBUG removes the tracing, and its global variables, from Lemon's template.
set_source_files_properties("${generated}/grammar.c" PROPERTIES
                            COMPILE_OPTIONS "-DNDEBUG;-Wno-unused-parameter;-Wno-unused-variable")
