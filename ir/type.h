// The types of IR values. All are scalars: arrays, structs and unions exist only as bytes in
// memory objects, laid out by the front end.
#pragma once

#include "support/bits.h"

typedef enum TypeKind {
  TYPE_VOID,
  TYPE_BOOL,     // width 1; cannot be loaded or stored
  TYPE_SIGNED,   // any width up to 128; whole bytes in memory
  TYPE_UNSIGNED, // likewise
  TYPE_FLOAT,    // width 32, 64, 80 or 128; 80 takes ten bytes
  TYPE_POINTER,  // the program's pointer width
} TypeKind;

typedef struct Type {
  uint8_t kind; // a TypeKind
  uint8_t width;
} Type;

static inline Type type_void(void) {
  return (Type){TYPE_VOID, 0};
}

static inline Type type_bool(void) {
  return (Type){TYPE_BOOL, 1};
}

static inline Type type_signed(unsigned width) {
  return (Type){TYPE_SIGNED, (uint8_t)width};
}

static inline Type type_unsigned(unsigned width) {
  return (Type){TYPE_UNSIGNED, (uint8_t)width};
}

static inline Type type_float(unsigned width) {
  return (Type){TYPE_FLOAT, (uint8_t)width};
}

static inline Type type_pointer(unsigned width) {
  return (Type){TYPE_POINTER, (uint8_t)width};
}

static inline bool type_equal(Type left, Type right) {
  return left.kind == right.kind && left.width == right.width;
}

static inline bool type_is_signed(Type type) {
  return type.kind == TYPE_SIGNED;
}

static inline bool type_is_integer(Type type) {
  return type.kind == TYPE_SIGNED || type.kind == TYPE_UNSIGNED;
}

static inline unsigned type_bytes(Type type) {
  return (type.width + 7U) / 8U;
}

// The bit patterns of the least and the greatest value of an integer or bool type.
static inline Bits type_minimum(Type type) {
  return type_is_signed(type) ? bits_sign_bit(type.width) : 0;
}

static inline Bits type_maximum(Type type) {
  return bits_mask(type.width - type_is_signed(type));
}
