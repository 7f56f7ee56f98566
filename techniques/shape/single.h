// Variables, and the bytes of single objects. An access that may be invalid gives up.
#pragma once

#include "ir/program.h"
#include "techniques/shape/heap.h"

// The value of a register, or the address of a memory variable.
HeapValue single_get(const Heap *heap, const Variable *variable);
void single_set(Heap *heap, const Variable *variable, HeapValue value);

// A pointer to a new object that holds any bytes.
HeapValue single_allocate(Heap *heap, HeapValue size, bool is_on_heap);
// The object dies, and all pointers to it dangle.
void single_release(Heap *heap, uint32_t node);

// Whether it surely is. A size is a number.
bool single_is_valid(const Heap *heap, HeapValue pointer, HeapValue size, bool writes);
bool single_is_null(HeapValue pointer);
bool single_is_freeable(const Heap *heap, HeapValue pointer);

HeapValue single_load(Heap *heap, HeapValue pointer, Type type);
void single_store(Heap *heap, HeapValue pointer, HeapValue size, HeapValue value);
void single_copy(Heap *heap, HeapValue destination, HeapValue source, HeapValue size);
