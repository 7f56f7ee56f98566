// Refutes conditions by polynomial reasoning modulo 2^n, where bit-blasting a product is hopeless.
#pragma once

#include "backend/term.h"
#include "support/deadline.h"

// True only if the conditions cannot all hold. Splits on if-then-else terms and disjunctions, takes
// the equalities of each case as rewrite rules, and looks for a disequality that reduces to 0 != 0.
// Gives up quickly on conditions of other shapes.
bool algebra_refutes(TermStore *store, const Term *conditions, size_t count, Deadline deadline);
