// Bounded model checking: contraction, then the base case and the completeness check for growing k.
#pragma once

#include "prove/technique.h"

void technique_bounded(Search *search);
