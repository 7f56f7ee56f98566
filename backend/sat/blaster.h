// Turns terms into circuits. A read of an array is either unfolded into a choice between the writes
// under it, or left open as fresh inputs that reads.h constrains when a model shows the need.
#pragma once

#include "backend/floats/expander.h"
#include "backend/sat/bus.h"
#include "backend/terms/term_map.h"
#include "support/deadline.h"
#include "support/map.h"
#include "support/random.h"

enum {
  // The lanes from here on start at each variable's least value, and later hold solutions.
  FIRST_SOLUTION_LANE = 40,
  LANE_COUNT = 64,
};

typedef struct OpenRead {
  Term term;
  uint32_t group;
  uint32_t clashes; // for a read of an array variable: how often it has contradicted another
  bool is_defined;  // for any other read: whether it has been equated with its unfolding
} OpenRead;

typedef struct Blaster {
  WordBuilder builder;
  TermStore *store;
  Circuit circuit;
  FloatExpander *floats;
  Random random;

  // A word is the position of its width, which its literals follow.
  IndexList kept;
  IndexList scratch;
  TermMap words;
  TermList variables;
  TermList pending;

  size_t unfold_credit; // how many more steps of reads may be unfolded
  TermMap unfoldings;
  VECTOR(OpenRead) open_reads;
  Map related_reads; // the pairs that have their lemma
} Blaster;

void blaster_initialize(Blaster *blaster, TermStore *store);
void blaster_free(Blaster *blaster);

// False if the deadline passed first. What was encoded by then is kept.
bool blaster_encode(Blaster *blaster, Term term, Deadline deadline);
// The bits of an encoded term. They last until the next term is encoded.
Bus blaster_bus(const Blaster *blaster, Term term);
// False if the term has not been encoded.
bool blaster_value(const Blaster *blaster, Term term, unsigned lane, Bits *value);
