// Checks that a program keeps the rules of ir/program.h and ir/expression.h.
#pragma once

#include "ir/program.h"
#include "support/diagnostics.h"

// Reports the first rule that is broken, and returns false.
bool validate_program(const Program *program, Diagnostics *diagnostics);
bool validate_function(const Program *program, const Function *function, Diagnostics *diagnostics);

// The rules on single parts. Each returns what is wrong, or NULL. They take the operands of a node,
// and the expressions of an instruction or exit, to be valid.
const char *validate_type(const Program *program, Type type);
const char *validate_node(const Program *program, const Expression *node);
const char *validate_variable(const Program *program, const Variable *variable);
const char *validate_instruction(const Program *program, const Instruction *instruction);
const char *validate_exit(const Function *function, const BlockExit *exit);
