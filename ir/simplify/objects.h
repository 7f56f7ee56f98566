// How the program accesses each memory variable, as far as promoting it to registers is concerned.
#pragma once

#include "ir/simplify/passes.h"

// Bytes of an object that are only ever loaded and stored together.
typedef struct Field {
  uint64_t offset;
  Type type;
  const char *name; // in C, or NULL
  Variable *promoted;
} Field;

typedef struct ObjectUse {
  VECTOR(Field) fields; // sorted
  bool escapes;         // its address is used otherwise than to access it
  bool is_irregular;    // has accesses that are computed, out of bounds or overlapping
  bool is_written;
  bool is_loaded;
  bool is_copied_from;
  bool has_block_access; // by COPY or FILL
} ObjectUse;

// Constant bytes within a variable.
typedef struct Extent {
  Variable *variable; // NULL if they are not
  uint64_t offset;
  uint64_t size;
} Extent;

// By variable. Free the result with objects_free().
ObjectUse *objects_survey(const Program *program);
void objects_free(ObjectUse *objects, size_t count);

Extent objects_extent(const Expression *pointer, Bits size);
// That of the pointer at `position` of a COPY or FILL.
Extent objects_block_extent(const Instruction *instruction, unsigned position);
// The position of the first field that ends after `offset`.
size_t objects_find_field(const ObjectUse *object, uint64_t offset);
