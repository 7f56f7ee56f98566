// The words and operators that the writer and the reader of the text form share.
#pragma once

#include "ir/program.h"

#include <stdio.h>

#define SYNTAX_MAGIC "ctrbmc-goto"

enum {
  SYNTAX_VERSION = 2,
  SYNTAX_TYPE_NAME_SIZE = 8,
};

// As in C.
typedef enum Precedence {
  PRECEDENCE_CONDITIONAL,
  PRECEDENCE_OR,
  PRECEDENCE_AND,
  PRECEDENCE_BIT_OR,
  PRECEDENCE_BIT_XOR,
  PRECEDENCE_BIT_AND,
  PRECEDENCE_EQUALITY,
  PRECEDENCE_ORDER,
  PRECEDENCE_SHIFT,
  PRECEDENCE_SUM,
  PRECEDENCE_PRODUCT,
  PRECEDENCE_UNARY,
} Precedence;

typedef struct Infix {
  const char *symbol;
  Operator kind;
  Precedence precedence;
  bool is_swapped; // `a > b` stands for `b < a`
} Infix;

// NULL if the operator is not written between its operands.
const Infix *syntax_infix_of_operator(Operator kind);
const Infix *syntax_infix_of_symbol(const char *symbol, size_t length);
// The name of an operator that is written like a call, or NULL.
const char *syntax_call_name(Operator kind);
const char *syntax_loop_style_name(LoopStyle style);

// Returns `text`.
const char *syntax_type_name(char text[SYNTAX_TYPE_NAME_SIZE], Type type);
// The width is not validated.
bool syntax_parse_type(const char *text, size_t length, unsigned pointer_width, Type *type);

// The type of a bare number as an operand of `kind`, given the type that the operator works on.
Type syntax_operand_type(Operator kind, unsigned position, Type worked_on, unsigned pointer_width);

bool syntax_is_name_character(char character);
// Bare if that reads back as a name, else between backquotes.
void syntax_write_name(FILE *stream, const char *name);
void syntax_write_quoted(FILE *stream, const char *bytes, size_t length, char quote);
