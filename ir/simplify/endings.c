// Ends each execution as soon as its outcome is certain: where nothing more can be checked, and
// where nothing else is checked before a sure failure. A branch to such an end becomes an ASSUME or
// an ASSERT, which is the form that contraction and induction work on.
#include "ir/predecessors.h"
#include "ir/simplify/passes.h"
#include "support/memory.h"

enum {
  HOISTING_DISTANCE = 64,
};

static bool stops(const Instruction *instruction) {
  bool has_condition =
      instruction->kind == INSTRUCTION_ASSERT || instruction->kind == INSTRUCTION_ASSUME;
  return instruction->kind == INSTRUCTION_UNSUPPORTED ||
         (has_condition && expression_is_constant(instruction->operands[0], false));
}

static bool may_not_continue(const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_ASSERT || instruction->kind == INSTRUCTION_ASSUME ||
         instruction->kind == INSTRUCTION_CALL;
}

// Drops all after an instruction that never continues, and the plain effects before it.
static bool cut_at_stop(const Simplifier *simplifier, Block *block) {
  InstructionList *instructions = &block->instructions;
  size_t kept = 0;
  for (size_t i = 0; i < instructions->count; i++) {
    Instruction instruction = instructions->items[i];
    if (stops(&instruction)) {
      bool changed = kept + 1 != instructions->count || block->exit.kind != EXIT_HALT;
      instructions->items[kept] = instruction;
      instructions->count = kept + 1;
      edit_halt(block);
      return changed;
    }
    kept = may_not_continue(&instruction) || simplify_is_kept_input(simplifier, &instruction)
               ? i + 1
               : kept;
  }
  return false;
}

// The number of instructions up to the last one that may fail.
static size_t checked_length(const Simplifier *simplifier, const Block *block) {
  size_t length = block->instructions.count;
  while (length > 0 && !simplify_may_fail(simplifier, &block->instructions.items[length - 1])) {
    length--;
  }
  return length;
}

// Flags the blocks after whose end something may still be checked.
static bool *find_open_ends(const Simplifier *simplifier, const Function *function) {
  bool *is_open = memory_allocate(function->blocks.count, sizeof(bool));
  IndexList pending = {0};
  VECTOR_EACH(entry, &function->blocks) {
    const Block *block = *entry;
    is_open[block->index] =
        block->exit.kind == EXIT_RETURN && function != simplifier->program->entry;
    if (is_open[block->index] || checked_length(simplifier, block) > 0) {
      VECTOR_PUSH(&pending, block->index);
    }
  }
  Predecessors predecessors = predecessors_compute(function);
  while (pending.count > 0) {
    uint32_t block = VECTOR_POP(&pending);
    for (uint32_t i = 0; i < predecessors_count(&predecessors, block); i++) {
      uint32_t source = predecessors_at(&predecessors, block, i);
      if (!is_open[source]) {
        is_open[source] = true;
        VECTOR_PUSH(&pending, source);
      }
    }
  }
  predecessors_free(&predecessors);
  VECTOR_FREE(&pending);
  return is_open;
}

static bool drop_unchecked_code(const Simplifier *simplifier, Function *function) {
  bool *is_open = find_open_ends(simplifier, function);
  bool changed = false;
  VECTOR_EACH(entry, &function->blocks) {
    Block *block = *entry;
    if (!is_open[block->index]) {
      size_t length = checked_length(simplifier, block);
      changed |= length != block->instructions.count || block->exit.kind != EXIT_HALT;
      block->instructions.count = length;
      edit_halt(block);
    }
  }
  free(is_open);
  return changed;
}

// A loop keeps its own test as a branch, since that is where trip counts are looked for.
static bool is_loop_test(const Function *function, const Block *block) {
  if (block->loop == LOOP_NONE) {
    return false;
  }
  Location loop = loop_mark(function, (uint32_t)block->loop)->keyword;
  Location test = block->exit.keyword;
  if (test.line != 0 && test.line == loop.line && test.column == loop.column) {
    return true;
  }
  VECTOR_EACH(instruction, &block->instructions) {
    if (instruction->kind == INSTRUCTION_INPUT) {
      return false;
    }
  }
  return block_heads_loop(function, block);
}

static bool absorb_ending(Simplifier *simplifier, const Function *function, Block *block,
                          unsigned side) {
  const Block *ending = block->exit.successors[side];
  const Instruction *stop = ending->instructions.items;
  size_t count = ending->instructions.count;
  if (ending->exit.kind != EXIT_HALT || count > 1 ||
      (count == 1 && (!stops(stop) || stop->kind == INSTRUCTION_UNSUPPORTED))) {
    return false;
  }
  bool fails = count == 1 && stop->kind == INSTRUCTION_ASSERT;
  if (!fails && is_loop_test(function, block)) {
    return false;
  }
  const Expression *goes_on =
      side == 0 ? fold_not(simplifier->arena, block->exit.value) : block->exit.value;
  if (goes_on->depth > EXPRESSION_MAXIMUM_DEPTH) {
    return false;
  }
  Location location = block->exit.location;
  VECTOR_PUSH(&block->instructions,
              fails ? instruction_assert(simplifier->program, location, goes_on, stop->property)
                    : instruction_assume(simplifier->program, location, goes_on));
  edit_goto(block, block->exit.successors[!side]);
  return true;
}

bool simplify_endings(Simplifier *simplifier, Function *function) {
  bool changed = false;
  VECTOR_EACH(block, &function->blocks) {
    changed |= cut_at_stop(simplifier, *block);
  }
  // A loop that never ends may leak, and only following it can show that we do not know.
  if (!simplifier->program->tracks_leaks) {
    changed |= drop_unchecked_code(simplifier, function);
  }
  VECTOR_EACH(block, &function->blocks) {
    if ((*block)->exit.kind == EXIT_BRANCH) {
      // A failure goes first, so that `if (c) error(); else return;` stays an assertion.
      unsigned first = (*block)->exit.successors[0]->instructions.count == 0;
      changed |= absorb_ending(simplifier, function, *block, first) ||
                 absorb_ending(simplifier, function, *block, !first);
    }
  }
  if (changed) {
    function_normalise(simplifier->program, function);
  }
  return changed;
}

// Appends the assumption, or puts it right after the input that it constrains. It passes only
// instructions that cannot fail, so it rules out no violation.
static bool place_assumption(InstructionList *instructions, Instruction assumption) {
  const Expression *condition = assumption.operands[0];
  size_t end = instructions->count;
  size_t position = end;
  for (size_t i = end; i-- > 0 && end - i <= HOISTING_DISTANCE && !condition->reads_memory;) {
    const Instruction *earlier = &instructions->items[i];
    if (earlier->kind == INSTRUCTION_ASSERT || earlier->kind == INSTRUCTION_CALL ||
        earlier->kind == INSTRUCTION_UNSUPPORTED) {
      break;
    }
    if (earlier->target && expression_mentions(condition, earlier->target)) {
      position = edit_has_site(earlier) ? i + 1 : end;
      break;
    }
  }
  while (position < end && instructions->items[position].kind == INSTRUCTION_ASSUME) {
    position++;
  }
  VECTOR_PUSH(instructions, assumption);
  for (size_t i = end; i > position; i--) {
    instructions->items[i] = instructions->items[i - 1];
  }
  instructions->items[position] = assumption;
  return position != end;
}

static bool place_conjuncts(Program *program, Block *block, const Instruction *original,
                            const Expression *condition) {
  if (condition->kind == OPERATOR_AND) {
    place_conjuncts(program, block, original, condition->operands[0]);
    place_conjuncts(program, block, original, condition->operands[1]);
    return true;
  }
  Instruction part = edit_copy_instruction(program, original);
  part.operands[0] = condition;
  return place_assumption(&block->instructions, part);
}

bool simplify_hoist_assumptions(Simplifier *simplifier, Function *function) {
  bool changed = false;
  VECTOR_EACH(block, &function->blocks) {
    InstructionList instructions = edit_take_instructions(*block);
    VECTOR_RESERVE(&(*block)->instructions, instructions.count);
    VECTOR_EACH(instruction, &instructions) {
      if (instruction->kind == INSTRUCTION_ASSUME) {
        changed |=
            place_conjuncts(simplifier->program, *block, instruction, instruction->operands[0]);
      } else {
        VECTOR_PUSH(&(*block)->instructions, *instruction);
      }
    }
    VECTOR_FREE(&instructions);
  }
  return changed;
}
