// Forms of a checked program that ask about only some of its properties. Flags are by property.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"

// The flagged properties are asserted, and the others assumed.
Program *probes_assert_only(const Program *checked, const bool *is_asserted);

// A flagged property is violated as soon as it is put to the test, and all are assumed otherwise.
Program *probes_insert(const Program *checked, const bool *is_probed);

// Flags the properties that the start of this execution puts to the test.
void probes_find_reached(const Program *checked, const Choices *choices, bool *is_reached);
