// The set of facts, by their positions, that a conclusion rests on.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
  REASON_WORDS = 4,
  REASON_WORD_BITS = 64,
  // The positions from here on stand for the branches of a search.
  MAXIMUM_FACTS = 192,
  MAXIMUM_REASONS = REASON_WORDS * REASON_WORD_BITS,
};

typedef struct Reasons {
  uint64_t words[REASON_WORDS];
} Reasons;

static inline Reasons reasons_of(unsigned position) {
  Reasons reasons = {{0}};
  reasons.words[position / REASON_WORD_BITS] = (uint64_t)1 << position % REASON_WORD_BITS;
  return reasons;
}

static inline bool reasons_have(const Reasons *reasons, unsigned position) {
  return reasons->words[position / REASON_WORD_BITS] >> position % REASON_WORD_BITS & 1;
}

static inline void reasons_remove(Reasons *reasons, unsigned position) {
  reasons->words[position / REASON_WORD_BITS] &= ~((uint64_t)1 << position % REASON_WORD_BITS);
}

static inline void reasons_add(Reasons *reasons, const Reasons *more) {
  for (unsigned i = 0; i < REASON_WORDS; i++) {
    reasons->words[i] |= more->words[i];
  }
}
