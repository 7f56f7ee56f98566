// Drops what computes a value that is never read, and the temporaries that only pass a value on.
#include "ir/liveness.h"
#include "ir/simplify/passes.h"
#include "support/memory.h"

static void count_use(void *uses, const Expression *node) {
  if ((node->kind == OPERATOR_VARIABLE || node->kind == OPERATOR_ADDRESS) &&
      node->variable->owner) {
    ((uint32_t *)uses)[node->variable->slot]++;
  }
}

uint32_t *simplify_count_uses(const Function *function) {
  uint32_t *uses = memory_allocate(function->locals.count, sizeof(uint32_t));
  edit_visit_function(function, count_use, uses);
  return uses;
}

// Whether `copy` does nothing but move the result of `source`, which may then write there itself.
static bool only_moves(const Simplifier *simplifier, const Instruction *source,
                       const Instruction *copy, const uint32_t *uses) {
  const Variable *middle = source->target;
  if (copy->kind != INSTRUCTION_ASSIGN || !middle || !middle->owner || uses[middle->slot] != 1 ||
      source->kind == INSTRUCTION_DEAD || source->kind == INSTRUCTION_DECLARE ||
      simplify_is_leak_root(simplifier->program, middle)) {
    return false;
  }
  const Expression *value = copy->operands[0];
  // An input is any pattern of bits, whatever their sign.
  if (source->kind == INSTRUCTION_INPUT && !simplifier->options.keeps_inputs &&
      value->kind == OPERATOR_CAST && type_is_integer(value->type) &&
      type_is_integer(middle->type) && value->type.width == middle->type.width) {
    value = value->operands[0];
  }
  return value->kind == OPERATOR_VARIABLE && value->variable == middle;
}

bool simplify_coalesce(Simplifier *simplifier, Function *function) {
  uint32_t *uses = simplify_count_uses(function);
  bool changed = false;
  VECTOR_EACH(block, &function->blocks) {
    InstructionList *instructions = &(*block)->instructions;
    size_t kept = 0;
    VECTOR_EACH(instruction, instructions) {
      if (kept > 0 && only_moves(simplifier, &instructions->items[kept - 1], instruction, uses)) {
        instructions->items[kept - 1].target = instruction->target;
        changed = true;
      } else {
        instructions->items[kept++] = *instruction;
      }
    }
    instructions->count = kept;
  }
  free(uses);
  return changed;
}

typedef struct Sweep {
  const Simplifier *simplifier;
  Liveness *liveness;
  uint32_t *uses;
  const Block *block;
  // By slot: whether the register is live here, if this block has mentioned it so far.
  const Block **seen_in;
  bool *is_live;
} Sweep;

static void set_live(Sweep *sweep, const Variable *variable, bool is_live) {
  if (variable->owner) {
    sweep->seen_in[variable->slot] = sweep->block;
    sweep->is_live[variable->slot] = is_live;
  }
}

static void note_read(void *sweep, const Expression *node) {
  if (node->kind == OPERATOR_VARIABLE) {
    set_live(sweep, node->variable, true);
  }
}

static bool is_needed(const Sweep *sweep, const Variable *variable) {
  if (!variable->owner || simplify_is_leak_root(sweep->simplifier->program, variable)) {
    return true;
  }
  if (variable->in_memory) {
    return sweep->uses[variable->slot] > 0;
  }
  if (sweep->seen_in[variable->slot] == sweep->block) {
    return sweep->is_live[variable->slot];
  }
  bool is_live = false;
  for (unsigned i = 0; i < block_successor_count(sweep->block); i++) {
    is_live |= liveness_is_live(sweep->liveness, sweep->block->exit.successors[i], variable);
  }
  return is_live;
}

static bool is_useless(const Sweep *sweep, const Instruction *instruction) {
  const Program *program = sweep->simplifier->program;
  const Variable *target = instruction->target;
  const Expression *first = instruction->operand_count > 0 ? instruction->operands[0] : NULL;
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN:
    return !is_needed(sweep, target) ||
           (first->kind == OPERATOR_VARIABLE && first->variable == target);
  case INSTRUCTION_ALLOCATE:
  case INSTRUCTION_INPUT:
  case INSTRUCTION_DECLARE:
    // Without one copy of a site, the others would get its choices.
    return !is_needed(sweep, target) && !simplify_is_kept_input(sweep->simplifier, instruction) &&
           sweep->simplifier->site_copies.items[instruction->site] == 1 &&
           !(instruction->kind == INSTRUCTION_ALLOCATE && program->tracks_leaks);
  case INSTRUCTION_DEAD:
    return target->in_memory ? !is_needed(sweep, target) : !simplify_is_leak_root(program, target);
  case INSTRUCTION_ASSUME:
  case INSTRUCTION_ASSERT:
    return expression_is_constant(first, true);
  case INSTRUCTION_FREE:
    return expression_is_constant(first, 0);
  case INSTRUCTION_COPY:
  case INSTRUCTION_FILL:
    return expression_is_constant(instruction->operands[2], 0);
  case INSTRUCTION_STORE:
  case INSTRUCTION_CALL:
  case INSTRUCTION_UNSUPPORTED:
    return false;
  }
  return false;
}

static bool sweep_block(Sweep *sweep, Block *block) {
  InstructionList *instructions = &block->instructions;
  sweep->block = block;
  if (block->exit.value) {
    expression_visit(block->exit.value, note_read, sweep);
  }
  size_t first_kept = instructions->count;
  for (size_t i = instructions->count; i-- > 0;) {
    Instruction instruction = instructions->items[i];
    if (is_useless(sweep, &instruction)) {
      continue;
    }
    if (instruction.callee && instruction.target && !is_needed(sweep, instruction.target)) {
      instruction.target = NULL;
    }
    if (instruction.target && instruction.kind != INSTRUCTION_DEAD) {
      set_live(sweep, instruction.target, false);
    }
    edit_visit_instruction(&instruction, note_read, sweep);
    instructions->items[--first_kept] = instruction;
  }
  instructions->count -= first_kept;
  for (size_t i = 0; first_kept > 0 && i < instructions->count; i++) {
    instructions->items[i] = instructions->items[first_kept + i];
  }
  return first_kept > 0;
}

bool simplify_dead_code(Simplifier *simplifier, Function *function) {
  Sweep sweep = {
      .simplifier = simplifier,
      .liveness = liveness_compute(function),
      .uses = simplify_count_uses(function),
      .seen_in = memory_allocate(function->locals.count, sizeof(Block *)),
      .is_live = memory_allocate(function->locals.count, sizeof(bool)),
  };
  bool changed = false;
  VECTOR_EACH(block, &function->blocks) {
    changed |= sweep_block(&sweep, *block);
  }
  liveness_free(sweep.liveness);
  free(sweep.uses);
  free(sweep.seen_in);
  free(sweep.is_live);
  return changed;
}
