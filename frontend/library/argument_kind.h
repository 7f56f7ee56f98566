// What a format can ask of an argument behind `...`. Each kind is a letter, so that a call can hand
// the kinds of its arguments to the models as a string; models/arguments.c has the same list.
#pragma once

#include "frontend/typing/ctype.h"

typedef enum ArgumentKind {
  ARGUMENT_INT = 'i',
  ARGUMENT_INT64 = 'q',
  ARGUMENT_DOUBLE = 'd',
  ARGUMENT_LONG_DOUBLE = 'D',
  ARGUMENT_OTHER = '?',
  // Pointers, by their target. One to an integer is the digit of its size.
  ARGUMENT_TO_BYTE = '1',
  ARGUMENT_TO_INT = '4',
  ARGUMENT_TO_FLOAT = 'f',
  ARGUMENT_TO_DOUBLE = 'g',
  ARGUMENT_TO_OTHER_SCALAR = 's',
  ARGUMENT_TO_ANYTHING = 'p', // void, a struct or the like, which may hold what a format wants
} ArgumentKind;

// The kind of an argument of this type, once it is promoted.
ArgumentKind argument_kind_of(const CType *type);
ArgumentKind argument_kind_to_integer(uint64_t size);
// A format that takes every pointer wants ARGUMENT_TO_ANYTHING.
bool argument_kind_fits(ArgumentKind given, ArgumentKind wanted);
