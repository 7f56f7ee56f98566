// All that a program leaves open in one execution: a counterexample, or a test input.
//
// Choices are kept by site, not in one sequence. The n-th time that a site runs, it takes the n-th
// choice with its number, or zeros if there is none. So a counterexample of a sliced or inlined
// program replays on the original.
#pragma once

#include "support/bits.h"
#include "support/memory.h"
#include "support/vector.h"

typedef struct ChosenByte {
  uint64_t offset;
  uint8_t value;
} ChosenByte;

typedef struct Choice {
  Bits value; // of a register; for an object, its address, or 0 for any
  uint32_t site;
  // A new object holds these of Choices.bytes. Its other bytes are zero.
  uint32_t first_byte;
  uint32_t byte_count;
  uint32_t repeats; // how many further runs of the site take this same choice
} Choice;

typedef struct Choices {
  VECTOR(Choice) choices;
  VECTOR(ChosenByte) bytes;
} Choices;

static inline Choices choices_copy(const Choices *original) {
  size_t count = original->choices.count;
  size_t bytes = original->bytes.count;
  return (Choices){
      {memory_duplicate(original->choices.items, count, sizeof(Choice)), count, count},
      {memory_duplicate(original->bytes.items, bytes, sizeof(ChosenByte)), bytes, bytes},
  };
}

static inline void choices_free(Choices *choices) {
  VECTOR_FREE(&choices->choices);
  VECTOR_FREE(&choices->bytes);
}
