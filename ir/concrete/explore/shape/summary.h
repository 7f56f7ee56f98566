// Summaries: regions that stand for a whole tree of heap objects.
//
// A summary's `size` is its shape. Its entries are where its hole leads, and the object that its
// root points back to. Only heap objects point to a summary: its owner to the root, and the object
// behind the hole perhaps to the last object before the hole. Such a pointer is unfolded before it
// is read, so no operation ever meets one.
#pragma once

#include "ir/concrete/explore/shape/grammar.h"

enum {
  // The offsets of a summary's entries.
  SUMMARY_HOLE = 0,
  SUMMARY_OWNER = 8,
  // Added to the offset of a pointer to a summary's last object. Real offsets are smaller.
  SUMMARY_LAST = 1 << 30,
};

// Folds every heap object that has a single owner on the heap, and no other pointers to it but from
// the objects that it owns. `references` counts all pointers to each dynamic region, and is spoilt.
void summary_fold_heap(Walker *walker, uint32_t *references);

// Forks until the given bytes of a region hold no pointer to a summary.
void summary_unfold_range(Walker *walker, uint32_t region, uint64_t offset, uint64_t size);

// For the two above. `hole` and `owner` count only if the shape has them.
void summary_set(Walker *walker, uint32_t region, uint32_t shape, Datum hole, Datum owner);
// Null if the summary has no such entry.
Datum summary_entry(const Region *summary, uint64_t offset);
// Changes the pointers in `holder` that lead to `from` into pointers to `to`, and counts them. Both
// are a region with the offset 0 or SUMMARY_LAST.
uint32_t summary_redirect(Walker *walker, uint64_t holder, Cell from, Cell to);
