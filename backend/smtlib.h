// Writes terms as SMT-LIB 2, for other solvers and for people.
#pragma once

#include "backend/term.h"

#include <stdio.h>

// A whole script that is satisfiable exactly if all conditions can hold.
void smtlib_write_script(FILE *stream, TermStore *store, const Term *conditions, size_t count);

// Writes a line "t12 = ..." for each term under `term` that `written` does not flag yet, and flags
// it. `written` has term_store_size() entries.
void smtlib_write_definitions(FILE *stream, const TermStore *store, Term term, bool *written);
// A constant's value, or "t12".
void smtlib_write_name(FILE *stream, const TermStore *store, Term term);
