// A seeded pseudo-random generator, so that every search and test can be repeated.
#pragma once

#include "support/map.h"

typedef struct Random {
  uint64_t state;
} Random;

static inline uint64_t random_next(Random *random) {
  random->state += 0x9e3779b97f4a7c15U;
  return hash_mix(random->state);
}

// A number in [0, limit).
static inline uint64_t random_below(Random *random, uint64_t limit) {
  return (uint64_t)(((unsigned __int128)random_next(random) * limit) >> 64);
}
