// The numbers in an abstract heap: exact integers, each with a range, and an order among them.
#pragma once

#include "techniques/shape/heap.h"

// Bools and integers of up to 64 bits.
bool number_tracks(Type type);
HeapValue number_range(Type type, SignedBits low, SignedBits high);
// Any value of any type.
HeapValue number_any(Type type);
HeapValue number_constant(Type type, Bits bits);
// As by a cast between integer types.
HeapValue number_convert(HeapValue number, Type type);

// Gives a symbol to a number that has none and is not a constant, while symbols last.
void number_name(Heap *heap, HeapValue *value);
// Gives symbols of their own to the numbers of an object that was just copied from a pattern.
void number_instantiate(Heap *heap, HeapNode *node);

// Whether left < right, or left <= right, is known to hold.
bool number_precedes(const Heap *heap, const HeapValue *left, const HeapValue *right,
                     bool strictly);
// These follow each outcome that is possible, and note it in the heap.
bool number_test_less(Heap *heap, HeapValue left, HeapValue right);
bool number_test_equal(Heap *heap, HeapValue left, HeapValue right);
