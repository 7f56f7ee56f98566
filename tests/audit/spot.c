// Follows the paths on which a local has no value.
#include "spot.h"

#include "support/memory.h"

#include <string.h>

// Whether the local may lack a value before the instruction at `end`, given the block's start.
static bool lacks_value(const Block *block, size_t end, const Variable *local, bool at_start) {
  for (size_t position = end; position-- > 0;) {
    const Instruction *instruction = &block->instructions.items[position];
    if (instruction->target == local) {
      return instruction->kind == INSTRUCTION_DEAD;
    }
  }
  return at_start;
}

static bool may_lack_value(AuditSpot spot, const Variable *local) {
  const Function *function = spot.function;
  bool *at_start = memory_allocate(function->blocks.count, sizeof(bool));
  at_start[0] = local->slot >= function->parameter_count;
  for (bool changed = true; changed;) {
    changed = false;
    VECTOR_EACH(item, &function->blocks) {
      const Block *block = *item;
      bool at_end = lacks_value(block, block->instructions.count, local, at_start[block->index]);
      for (unsigned i = 0; at_end && i < block_successor_count(block); i++) {
        changed |= !at_start[block->exit.successors[i]->index];
        at_start[block->exit.successors[i]->index] = true;
      }
    }
  }
  bool result = lacks_value(spot.block, spot.position, local, at_start[spot.block->index]);
  free(at_start);
  return result;
}

bool spot_can_read(AuditSpot spot, const Expression *expression) {
  if (expression->kind == OPERATOR_VARIABLE || expression->kind == OPERATOR_ADDRESS) {
    return !expression->variable->owner || !may_lack_value(spot, expression->variable);
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    if (!spot_can_read(spot, expression->operands[i])) {
      return false;
    }
  }
  return true;
}

void spot_insert(AuditSpot spot, Program *clone, Instruction instruction) {
  const Function *function = clone->functions.items[spot.function->index];
  InstructionList *list = &function->blocks.items[spot.block->index]->instructions;
  VECTOR_PUSH(list, instruction);
  Instruction *slot = &list->items[spot.position];
  memmove(slot + 1, slot, (list->count - 1 - spot.position) * sizeof(Instruction));
  *slot = instruction;
}
