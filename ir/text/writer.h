// The parts of the text form's writer.
#pragma once

#include "ir/text/syntax.h"

typedef struct Writer {
  FILE *stream;
  const Program *program; // NULL for a lone expression
  // Which names need a number to be unique. Without these, only those of temporaries get one.
  bool *numbered_variables; // by id
  bool *numbered_functions; // by index
  bool writes_locations;
  bool has_attributes; // on this line, so far
  const char *file;    // of the last location written
} Writer;

// For a whole program, in which every name is to be unique.
Writer writer_create(FILE *stream, const Program *program);
void writer_free(Writer *writer);

void writer_type(Writer *writer, Type type);
void writer_string(Writer *writer, const char *text);
void writer_variable(Writer *writer, const Variable *variable);
void writer_function(Writer *writer, const Function *function);
// A constant of the `expected` type needs no suffix. Void expects the default.
void writer_expression(Writer *writer, const Expression *expression, Type expected);

// These two end without a newline.
void writer_instruction(Writer *writer, const Instruction *instruction);
void writer_exit(Writer *writer, const Function *function, const BlockExit *exit);
