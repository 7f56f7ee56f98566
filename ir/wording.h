// The description of a built-in check names the fault, as in "invalid write to *p". These give the
// other forms that reports need.
#pragma once

#include "ir/program.h"

// What is true if the property holds: "the write to *p is valid".
const char *wording_claim(Arena *arena, const Property *property);
// The description of a check inside `model`, without the names of the model's own variables.
const char *wording_within(Arena *arena, const Property *property, const char *model);
// The operator of an overflow check.
const char *wording_operator(Arena *arena, const Property *property);
