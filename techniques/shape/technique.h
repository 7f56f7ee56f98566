// Proofs about lists and trees of any size, by shape analysis.
#pragma once

#include "prove/technique.h"

void technique_shape(Search *search);
