// Seeded random terms, each with its values under some assignments. The values are computed
// operator by operator, without any rewriting.
#pragma once

#include "backend/solving/model.h"
#include "support/random.h"

enum {
  ASSIGNMENTS = 6,
  INDEX_WIDTH = 3,
  CELLS = 1 << INDEX_WIDTH,
};

typedef struct Sample {
  Term term;
  unsigned width;
  bool is_array;
  Bits values[ASSIGNMENTS][CELLS]; // a bit-vector has only element 0
} Sample;

typedef struct Samples {
  TermStore *store;
  Random random;
  unsigned width; // of most terms
  VECTOR(Sample) all;
  size_t variable_count; // the first samples are the variables
} Samples;

Samples samples_create(uint64_t seed, unsigned width, size_t count);
void samples_free(Samples *samples);

// Conditions that fix all variables to one of the assignments.
TermList samples_pin(Samples *samples, unsigned assignment);
// A number that is often small or at the edge of the type.
Bits random_edgy(Random *random, unsigned width);
// How many seeds to try: $CTRBMC_TEST_SEEDS, for a longer run, or else the usual number.
uint64_t seed_count(uint64_t usual);
