// The assumptions of a proof, for people and for programs.
#pragma once

#include "driver/run.h"

#include <jansson.h>

// One line for each, but not so many that they hide the verdict.
void report_write_assumptions(FILE *stream, const Run *run);
// Sets the keys "assumptions" and "vacuous".
void report_add_assumptions(json_t *object, const Run *run);
