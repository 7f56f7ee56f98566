// Which techniques make up each strategy, and how they share the work.
#pragma once

#include "prove/technique.h"

// Flags, so that a technique can belong to several.
typedef enum Strategy {
  STRATEGY_DEFAULT = 1 << 0,
  STRATEGY_INCREMENTAL = 1 << 1,
  STRATEGY_K_INDUCTION = 1 << 2,
  STRATEGY_UNWIND = 1 << 3,
} Strategy;

typedef struct StrategyEntry {
  const char *name; // for --disable, --only-technique, --stats and the progress line
  Technique *run;
  unsigned weight; // its share of the work
  unsigned strategies;
} StrategyEntry;

enum {
  STRATEGY_MAXIMUM_ENTRIES = 32,
};

// All techniques, in the order of their first turns.
const StrategyEntry *strategy_entries(size_t *count);
