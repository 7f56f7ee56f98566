// Small tools for the passes that change a program.
#pragma once

#include "ir/program.h"

// Loops with `instruction` pointing at each instruction of the function.
// No block or list of blocks may grow meanwhile.
#define EACH_INSTRUCTION(instruction, function)                                                    \
  VECTOR_EACH(instruction##_block, &(function)->blocks)                                            \
    VECTOR_EACH(instruction, &(*instruction##_block)->instructions)

// Each node of every operand and exit value.
void edit_visit_instruction(const Instruction *instruction, ExpressionVisitor *visit,
                            void *context);
void edit_visit_block(const Block *block, ExpressionVisitor *visit, void *context);
void edit_visit_function(const Function *function, ExpressionVisitor *visit, void *context);
// The same for the whole program, initial values included.
void edit_visit_program(const Program *program, ExpressionVisitor *visit, void *context);

void edit_rewrite_instruction(Arena *arena, Instruction *instruction, ExpressionRewriter *rewrite,
                              void *context);
void edit_rewrite_block(Arena *arena, Block *block, ExpressionRewriter *rewrite, void *context);

static inline bool edit_has_site(const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_INPUT || instruction->kind == INSTRUCTION_DECLARE ||
         instruction->kind == INSTRUCTION_ALLOCATE;
}

// Instructions and blocks, of all functions.
size_t edit_program_size(const Program *program);
bool edit_has_loop(const Program *program);

// A copy that has operands of its own.
Instruction edit_copy_instruction(Program *program, const Instruction *instruction);
// Leaves the block without instructions, and hands them to the caller to free.
InstructionList edit_take_instructions(Block *block);
void edit_goto(Block *block, Block *destination);
void edit_branch(Block *block, const Expression *condition, Block *then, Block *otherwise);
void edit_halt(Block *block);

// When the operand at `position` is evaluated, given that the node is under `guard` and that its
// first operand is now `first`. NULL stands for always.
const Expression *edit_operand_guard(Arena *arena, const Expression *node, const Expression *first,
                                     unsigned position, const Expression *guard);

// Assigns parts of the expression to temporaries, at the end of `block`, until it is not too deep.
const Expression *edit_limit_depth(Program *program, Function *function, Block *block,
                                   Location location, const Expression *expression);

// Drops the functions and variables that the entry cannot reach, and renumbers the rest. A function
// whose address is used, but which is never called, loses its body. All calls must be direct.
void edit_drop_unused(Program *program);
