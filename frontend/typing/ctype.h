// The types of C, with gcc's sizes and alignments for x86 in both data models.
#pragma once

#include "frontend/context.h"

typedef struct CType CType;
typedef struct Symbol Symbol;

typedef enum CTypeKind {
  CTYPE_VOID,
  CTYPE_BOOL,
  CTYPE_INTEGER, // also enumerations and bit-fields
  CTYPE_FLOAT,
  CTYPE_POINTER,
  CTYPE_FUNCTION,
  CTYPE_ARRAY,
  CTYPE_RECORD,
  CTYPE_COMPLEX,
  CTYPE_VECTOR,
} CTypeKind;

// In order of rank. Each unsigned type follows its signed one.
typedef enum Basic {
  BASIC_VOID,
  BASIC_BOOL,
  BASIC_CHAR,
  BASIC_SIGNED_CHAR,
  BASIC_UNSIGNED_CHAR,
  BASIC_SHORT,
  BASIC_UNSIGNED_SHORT,
  BASIC_INT,
  BASIC_UNSIGNED,
  BASIC_LONG,
  BASIC_UNSIGNED_LONG,
  BASIC_LONG_LONG,
  BASIC_UNSIGNED_LONG_LONG,
  BASIC_INT128,
  BASIC_UNSIGNED_INT128,
  BASIC_FLOAT,
  BASIC_DOUBLE,
  BASIC_LONG_DOUBLE,
  BASIC_FLOAT128,
  BASIC_COUNT,
} Basic;

enum {
  QUALIFIER_CONST = 1,
  QUALIFIER_VOLATILE = 2,
  INT_WIDTH = 32,
  BIGGEST_ALIGNMENT = 16,
};

typedef struct Member {
  Name *name;        // NULL for padding, and for an anonymous struct or union
  const CType *type; // of a bit-field: as wide as the field
  uint64_t offset;
  bool is_bit_field;
  uint8_t bit_offset; // below 8
  uint8_t bit_width;
  bool is_packed;
  uint32_t alignment; // asked for; after layout, what it got
  Location location;
} Member;

typedef VECTOR(uint64_t) ByteCounts;

// The identity of a struct, union or enumeration.
typedef struct Record {
  Name *tag;
  bool is_union;
  bool is_complete;
  bool is_being_defined;
  bool is_transparent;
  bool holds_volatile;
  bool holds_pointer;
  uint32_t depth;
  uint32_t alignment;
  uint64_t size;
  Type element; // see ctype_element_type()
  VECTOR(Member) members;
  // How often the program points to one that other data follows, and the sizes of what holds those.
  uint32_t inner_exposures;
  ByteCounts holder_sizes;
  ByteCounts variable_sizes; // of the variables in which data follows one; 0 if not known
  uint64_t searched_size; // 1 + the size of the last variable for which its members were searched
  bool is_stepped;        // the program does arithmetic on a pointer to one
  // Finds members by name, also within anonymous ones. Each slot is 0 or a position + 1.
  struct MemberSlot *slots;
  size_t slot_count;
} Record;

typedef VECTOR(const CType *) CTypeList;

struct CType {
  CTypeKind kind;
  Basic basic;
  uint8_t qualifiers;
  uint8_t width; // of a scalar's value, in bits
  bool is_signed;
  bool has_length;          // ARRAY: a constant one
  bool is_variable;         // ARRAY: its size is known only at run time
  bool has_prototype;       // FUNCTION
  bool is_variadic;         // FUNCTION
  uint32_t alignment;       // 0: that of the record
  uint32_t depth;           // of derivations
  uint64_t size;            // see ctype_size()
  uint64_t length;          // ARRAY, COMPLEX, VECTOR
  Symbol *length_symbol;    // ARRAY: holds a length that is not constant
  const CType *length_type; // ARRAY: as that length was written, or NULL
  const CType *target;      // what is pointed to, the element, or the result
  Record *record;
  CTypeList parameters;
  const CType *unqualified;
  const CType *pointer; // to this type, once it was needed
};

typedef struct Types {
  Context *context;
  const CType *basic[BASIC_COUNT];
  const CType *size;
  const CType *difference;
  const CType *void_pointer;
  const CType *va_list;
} Types;

void types_start(Types *types, Context *context);

CType *ctype_new(Types *types, CType model);
const CType *ctype_pointer(Types *types, const CType *target);
// The caller checks the size against ctype_maximum_size().
const CType *ctype_array(Types *types, const CType *element, uint64_t length);
// `kind` is CTYPE_COMPLEX or CTYPE_VECTOR.
const CType *ctype_lanes(Types *types, CTypeKind kind, const CType *element, uint64_t length);
const CType *ctype_qualified(Types *types, const CType *type, unsigned qualifiers);
// NULL if there is none.
const CType *ctype_integer(const Types *types, uint64_t size, bool is_signed);
const CType *ctype_unsigned(const Types *types, const CType *type);
const CType *ctype_promoted(const Types *types, const CType *type);
// The usual arithmetic conversions, for real types.
const CType *ctype_common(const Types *types, const CType *left, const CType *right);

uint64_t ctype_maximum_size(const Types *types);
// 1 for void and functions, as in GNU C; 0 if incomplete or variable.
uint64_t ctype_size(const CType *type);
// What an argument takes in the buffer behind `...`: whole pointer-sized words.
uint64_t ctype_slot_size(const Types *types, const CType *type);
uint32_t ctype_alignment(const CType *type);
// Outside a struct, where the 32-bit model aligns 8-byte scalars fully.
uint32_t ctype_preferred_alignment(const CType *type);
bool ctype_is_complete(const CType *type);
// Whether it, or any part of it, is volatile.
bool ctype_holds_volatile(const CType *type);
bool ctype_holds_pointer(const CType *type);
bool ctype_compatible(const CType *left, const CType *right);
const char *ctype_describe(Types *types, const CType *type);

// The type of a value in the IR; void unless it is a scalar.
Type ctype_value_type(const CType *type);
// The same, as it is stored: in whole bytes.
Type ctype_stored_type(const CType *type);
// The stored type of all scalars within, if they agree; else void.
Type ctype_element_type(const CType *type);

static inline bool ctype_is_integer(const CType *type) {
  return type->kind == CTYPE_BOOL || type->kind == CTYPE_INTEGER;
}

static inline bool ctype_is_real(const CType *type) {
  return ctype_is_integer(type) || type->kind == CTYPE_FLOAT;
}

static inline bool ctype_is_scalar(const CType *type) {
  return ctype_is_real(type) || type->kind == CTYPE_POINTER;
}

static inline bool ctype_has_lanes(const CType *type) {
  return type->kind == CTYPE_COMPLEX || type->kind == CTYPE_VECTOR;
}

// Its values exist only in memory.
static inline bool ctype_is_aggregate(const CType *type) {
  return type->kind == CTYPE_ARRAY || type->kind == CTYPE_RECORD || ctype_has_lanes(type);
}
