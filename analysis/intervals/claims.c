// Adds one assertion for each claim. A true claim changes no execution.
#include "analysis/intervals/claims.h"

#include "analysis/intervals/conditions.h"
#include "ir/edit.h"

typedef struct Claimer {
  const Intervals *intervals;
  Program *program;
  uint32_t property;
  Block *block; // the one being rebuilt
} Claimer;

static void claim(const Claimer *claimer, Location location, const Expression *condition) {
  VECTOR_PUSH(&claimer->block->instructions,
              instruction_assert(claimer->program, location, condition, claimer->property));
}

static void claim_value(const Claimer *claimer, const Instruction *instruction, Interval interval) {
  Arena *arena = &claimer->program->arena;
  if (interval_is_empty(interval)) {
    claim(claimer, instruction->location, expression_bool(arena, false));
    return;
  }
  ExpressionList facts = {0};
  conditions_of_interval(arena, expression_variable(arena, instruction->target), interval,
                         interval_top(interval.type), &facts);
  if (facts.count > 0) {
    claim(claimer, instruction->location, conditions_conjunction(arena, &facts));
  }
  VECTOR_FREE(&facts);
}

static void claim_edges(const Claimer *claimer, const Function *function, const Block *original) {
  Arena *arena = &claimer->program->arena;
  const BlockExit *exit = &claimer->block->exit;
  for (unsigned i = 0; i < block_successor_count(original); i++) {
    if (intervals_may_take(claimer->intervals, function, original, i)) {
      continue;
    }
    const Expression *avoided = expression_bool(arena, false);
    if (exit->kind == EXIT_BRANCH) {
      avoided = i == 0 ? expression_unary(arena, OPERATOR_NOT, exit->value) : exit->value;
    }
    claim(claimer, exit->location, avoided);
  }
}

static void claim_block(const Claimer *claimer, const Function *function, const Block *original) {
  Evaluator evaluator = intervals_evaluator(claimer->intervals, function);
  IntervalState state = state_copy(intervals_at_block(claimer->intervals, function, original));
  InstructionList instructions = edit_take_instructions(claimer->block);
  for (size_t i = 0; i < instructions.count; i++) {
    const Instruction *instruction = &original->instructions.items[i];
    intervals_step(claimer->intervals, &evaluator, &state, instruction);
    VECTOR_PUSH(&claimer->block->instructions, instructions.items[i]);
    if (instruction->target &&
        (instruction->kind == INSTRUCTION_ASSIGN || instruction->kind == INSTRUCTION_CALL)) {
      claim_value(claimer, &instructions.items[i], state_value(&state, instruction->target));
    }
  }
  claim_edges(claimer, function, original);
  VECTOR_FREE(&instructions);
  state_free(&state);
}

Program *claims_assert(const Intervals *intervals) {
  const Program *original = intervals_program(intervals);
  Claimer claimer = {.intervals = intervals, .program = program_clone(original)};
  claimer.property = program_add_property(
      claimer.program, (Property){.kind = PROPERTY_ASSERTION,
                                  .function = original->entry->name,
                                  .description = "a claim of the intervals holds"});
  VECTOR_EACH(function, &original->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      claimer.block =
          claimer.program->functions.items[(*function)->index]->blocks.items[(*block)->index];
      claim_block(&claimer, *function, *block);
    }
  }
  return claimer.program;
}
