// What the two halves of the bytecode compiler share while they work on one function.
#pragma once

#include "interpreter/code/code.h"

typedef uint32_t CodeLabel;

typedef struct Compiler {
  Code *code;
  Origin origin;
  IndexList labels; // the position of each
  uint32_t scratch_used;
  bool *is_declared; // by slot: the local is the target of a DECLARE
} Compiler;

// The result is valid until the next operation is emitted.
Operation *compiler_emit(Compiler *compiler, Opcode opcode, const Expression *expression);
void compiler_emit_jump(Compiler *compiler, CodeLabel label);
void compiler_emit_notice(Compiler *compiler, Notice notice, const Expression *expression,
                          uint32_t value);
// Evaluates the operands, then emits an operation that has them as its arguments.
Operation *compiler_emit_with_arguments(Compiler *compiler, Opcode opcode,
                                        const Expression *expression,
                                        const Expression *const *operands, uint32_t count);
// Sets the type of a load, a store or arithmetic, and the fields that follow from it.
void compiler_set_type(Operation *operation, Type type);

CodeLabel compiler_new_label(Compiler *compiler);
void compiler_place_label(Compiler *compiler, CodeLabel label);

// Returns a register that holds the value until the end of the instruction.
uint32_t compile_value(Compiler *compiler, const Expression *expression);
// Writes `target` last, so the expression may read it.
void compile_into(Compiler *compiler, const Expression *expression, uint32_t target);
void compile_condition(Compiler *compiler, const Expression *condition, CodeLabel then,
                       CodeLabel otherwise);
