// Interned spellings. Every token has one, so tokens compare by address and a look-up in a scope
// needs no hashing.
#pragma once

#include "support/arena.h"
#include "support/map.h"

// What a keyword or an operator means, whichever way it is spelled. `+=` and `++` mean WORD_PLUS.
typedef enum Word {
  WORD_NONE,

  WORD_PLUS,
  WORD_MINUS,
  WORD_STAR,
  WORD_SLASH,
  WORD_PERCENT,
  WORD_AMPERSAND,
  WORD_BAR,
  WORD_CARET,
  WORD_SHIFT_LEFT,
  WORD_SHIFT_RIGHT,
  WORD_EQUAL,
  WORD_NOT_EQUAL,
  WORD_LESS,
  WORD_LESS_EQUAL,
  WORD_GREATER,
  WORD_GREATER_EQUAL,
  WORD_AND,
  WORD_OR,
  WORD_COMMA,
  WORD_NOT,
  WORD_TILDE,
  WORD_REAL,
  WORD_IMAGINARY,
  WORD_ARROW,
  WORD_SIZEOF,
  WORD_ALIGNOF,
  WORD_PREFERRED_ALIGNOF,

  WORD_TYPEDEF,
  WORD_EXTERN,
  WORD_STATIC,
  WORD_AUTOMATIC,
  WORD_THREAD_LOCAL,
  WORD_INLINE,
  WORD_NORETURN,
  WORD_CONST,
  WORD_VOLATILE,
  WORD_RESTRICT,
  WORD_ATOMIC,
  WORD_COMPLEX,

  WORD_VOID,
  WORD_BOOL,
  WORD_CHAR,
  WORD_SHORT,
  WORD_INT,
  WORD_LONG,
  WORD_INT128,
  WORD_FLOAT,
  WORD_DOUBLE,
  WORD_SIGNED,
  WORD_UNSIGNED,
  WORD_AUTO_TYPE,
  WORD_STRUCT,
  WORD_UNION,

  // Predefined typedef names. Headers for other compilers define some of them again.
  WORD_TYPE_FLOAT,
  WORD_TYPE_DOUBLE,
  WORD_TYPE_LONG_DOUBLE,
  WORD_TYPE_FLOAT128,
  WORD_TYPE_INT128,
  WORD_TYPE_UINT128,
  WORD_TYPE_VA_LIST,

  WORD_FUNCTION_NAME, // __func__
} Word;

typedef enum NameSpace {
  NAME_SPACE_ORDINARY,
  NAME_SPACE_TAG,
  NAME_SPACE_LABEL,
  NAME_SPACE_COUNT,
} NameSpace;

typedef struct Name {
  uint32_t length;
  uint8_t token;   // of a keyword or punctuator, else 0
  uint8_t word;    // a Word
  bool is_typedef; // at the parser's position
  bool may_be_predefined_macro;
  struct Binding *bindings[NAME_SPACE_COUNT]; // innermost first
  struct Symbol *external;                    // what the name links to
  char text[];
} Name;

enum {
  NAME_ASCII_COUNT = 128,
};

typedef struct NameTable {
  Arena *arena;
  StringMap map;
  Name *characters[NAME_ASCII_COUNT]; // most tokens are one character long
  Arena scratch; // for the numbers of one table and what is made of them, which are not interned
} NameTable;

void name_table_start(NameTable *table, Arena *arena);
void name_table_free(NameTable *table);
Name *name_intern(NameTable *table, const char *text, size_t length);
// A name that is in no table.
Name *name_make(Arena *arena, const char *text, size_t length);

bool name_is(const Name *name, const char *text);
bool name_starts_with(const Name *name, const char *prefix);
// Also accepts __text__.
bool name_is_attribute(const Name *name, const char *text);
