// Reads terms as polynomials, so that algebraic identities fold. A normal form replaces a term only
// where it is trivially small, so no circuit grows.
#pragma once

#include "backend/algebra/polynomial.h"

typedef struct Normalizer Normalizer;

void normalizer_free(Normalizer *normalizer);

// A simpler form of left == right, or of left - right; else TERM_NONE.
Term normalizer_equal(TermStore *store, Term left, Term right);
Term normalizer_difference(TermStore *store, Term left, Term right);

// The polynomial that equals `term`. It belongs to normalizer_ring().
Polynomial normalizer_polynomial(TermStore *store, Term term);
Ring *normalizer_ring(TermStore *store);
