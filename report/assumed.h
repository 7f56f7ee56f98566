// The assumptions of a proof, for people and for programs.
#pragma once

#include "report/result.h"

#include <jansson.h>

// One line for each, but not so many that they hide the verdict.
void report_write_assumptions(FILE *stream, const Result *result);
// Sets the keys "assumptions" and "vacuous".
void report_add_assumptions(json_t *object, const Result *result);
// Why the proof is empty, or NULL if it is not known to be.
const char *report_vacuity_warning(Arena *arena, const Result *result);
