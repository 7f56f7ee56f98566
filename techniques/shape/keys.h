// Decides which heaps, and which patterns in them, are merged: those with equal keys. Keys bear
// only on precision and cost, since joining checks what it merges.
#pragma once

#include "techniques/shape/heap.h"

// The constants that the program compares with.
typedef VECTOR(SignedBits) Landmarks;

// Which differences keep heaps and patterns apart.
typedef struct Precision {
  uint32_t exact_limit; // constants up to this magnitude
  bool tells_data;      // also on the heap
  bool tells_landmarks; // signs, and constants that are landmarks
  bool tells_sites;     // where an object was allocated
  bool tells_contents;  // which data a tree surely holds
  bool tells_zones;     // between which landmarks a range lies
} Precision;

typedef struct Keys {
  uint64_t of_heap; // covers the single objects
  uint64_t of_pattern[NODE_LIMIT];
  // The single objects in an order that does not depend on their indices, and the inverse.
  uint32_t single_count;
  uint32_t singles[NODE_LIMIT];
  uint32_t ranks[NODE_LIMIT + 1];
} Keys;

void keys_compute(const Heap *heap, Precision precision, const Landmarks *landmarks, Keys *keys);
