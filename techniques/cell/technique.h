// Proofs about arrays of any length, by induction on one arbitrary cell.
#pragma once

#include "prove/technique.h"

void technique_cell(Search *search);
