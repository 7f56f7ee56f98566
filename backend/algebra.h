// Refutes conditions by word-level reasoning, where bit-blasting a product is hopeless.
// solver_check() does this by itself on the queries that need it.
#pragma once

#include "backend/term.h"
#include "support/deadline.h"

// True only if the conditions cannot all hold. Splits on if-then-else terms and disjunctions, and
// refutes each case by polynomial identities modulo 2^n or by linear inequalities. Gives up quickly
// on conditions of other shapes.
bool algebra_refutes(TermStore *store, const Term *conditions, size_t count, Deadline deadline);
