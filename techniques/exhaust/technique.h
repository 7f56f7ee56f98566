// Proofs by visiting every state, and short counterexamples.
#pragma once

#include "prove/technique.h"

void technique_exhaust(Search *search);
