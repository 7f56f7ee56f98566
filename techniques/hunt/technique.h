// Counterexamples from runs on guessed inputs, and a proof for a program with only one execution.
#pragma once

#include "prove/technique.h"

void technique_hunt(Search *search);
