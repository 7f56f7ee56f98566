// The versioned text form of a program, described in docs/ir.md.
#pragma once

#include "ir/program.h"
#include "support/diagnostics.h"

void text_write_program(FILE *stream, const Program *program);
void text_write_expression(FILE *stream, const Expression *expression);
void text_write_instruction(FILE *stream, const Program *program, const Instruction *instruction);
// The control-flow graphs, for Graphviz.
void text_write_graph(FILE *stream, const Program *program);

// Reads terminated `text`, which came from `path`. Returns a normalised and valid program, or NULL
// after reporting why not.
Program *text_read_program(const char *path, const char *text, Diagnostics *diagnostics);

// The expression as C over the user's names, free of undefined behaviour. Returns NULL if C cannot
// say it, for instance because it reads a temporary.
char *text_expression_as_c(Arena *arena, const Expression *expression, unsigned pointer_width);
