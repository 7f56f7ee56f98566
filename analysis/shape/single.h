// Variables, and the bytes of single objects. An access that may be invalid gives up.
#pragma once

#include "analysis/shape/heap.h"
#include "ir/program.h"

// The value of a register, or the address of a memory variable.
Value single_get(const Heap *heap, const Variable *variable);
void single_set(Heap *heap, const Variable *variable, Value value);

// A pointer to a new object that holds any bytes.
Value single_allocate(Heap *heap, Value size, bool is_on_heap);
// The object dies, and all pointers to it dangle.
void single_release(Heap *heap, uint32_t node);

// Whether it surely is. A size is a number.
bool single_is_valid(const Heap *heap, Value pointer, Value size, bool writes);
bool single_is_null(Value pointer);
bool single_is_freeable(const Heap *heap, Value pointer);

Value single_load(Heap *heap, Value pointer, Type type);
void single_store(Heap *heap, Value pointer, Value size, Value value);
void single_copy(Heap *heap, Value destination, Value source, Value size);
