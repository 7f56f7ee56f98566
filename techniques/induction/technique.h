// Proofs by invariants that are guessed and checked, and by the inductive step.
#pragma once

#include "prove/technique.h"

void technique_induction(Search *search);
