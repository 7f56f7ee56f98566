// C does not say which sign and payload the NaN has that arithmetic makes, and machines differ.
#pragma once

#include "ir/program.h"

// Lets arithmetic give any quiet NaN, wherever the checked program could see its bits. Elsewhere
// all NaNs behave alike, so the one that the IR gives stands for them all.
void nan_bits_open(Program *program);
