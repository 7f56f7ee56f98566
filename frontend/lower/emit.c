// Appends instructions and exits to the function that is being lowered.
#include "frontend/lower/lowerer.h"

#include <string.h>

enum {
  // A guard and a value of this depth together still leave room for the checks that come later.
  SPILL_DEPTH = 96,
};

Block *emit_new_block(Lowerer *lowerer) {
  return program_add_block(lowerer->program, lowerer->function);
}

// Code after a jump goes to a block that nothing leads to.
static Block *current_block(Lowerer *lowerer) {
  if (!lowerer->block) {
    lowerer->block = emit_new_block(lowerer);
  }
  return lowerer->block;
}

Instruction *emit(Lowerer *lowerer, InstructionKind kind, Variable *target, uint32_t count,
                  const Expression *const *operands) {
  Block *block = current_block(lowerer);
  Instruction instruction =
      instruction_make(lowerer->program, kind, lowerer->statement, count, operands);
  instruction.target = target;
  if (kind == INSTRUCTION_INPUT || kind == INSTRUCTION_DECLARE || kind == INSTRUCTION_ALLOCATE) {
    instruction.site = program_add_site(lowerer->program);
  }
  VECTOR_PUSH(&block->instructions, instruction);
  return &VECTOR_LAST(&block->instructions);
}

void emit_assign(Lowerer *lowerer, Variable *target, const Expression *value) {
  emit(lowerer, INSTRUCTION_ASSIGN, target, 1, &value);
}

void emit_declare(Lowerer *lowerer, Variable *target, const Expression *size) {
  emit(lowerer, INSTRUCTION_DECLARE, target, size != NULL, &size);
}

void emit_copy(Lowerer *lowerer, const Expression *destination, const Expression *source,
               uint64_t size, const char *spelling) {
  if (size > 0) {
    const Expression *operands[] = {destination, source,
                                    scalar_constant(lowerer, lowerer->size, size)};
    emit(lowerer, INSTRUCTION_COPY, NULL, ARRAY_LENGTH(operands), operands)->text = spelling;
  }
}

static const Expression *assign_temporary(Lowerer *lowerer, const Expression *value) {
  Variable *temporary = emit_temporary(lowerer, value->type);
  emit_assign(lowerer, temporary, value);
  return expression_variable(lowerer->arena, temporary);
}

static const Expression *whole_guard(Lowerer *lowerer, Guard *guard) {
  if (!guard->whole) {
    guard->whole = guard->is_negated ? scalar_not(lowerer, guard->condition) : guard->condition;
    if (guard->outer) {
      guard->whole =
          scalar_binary(lowerer, OPERATOR_AND, whole_guard(lowerer, guard->outer), guard->whole);
    }
    if (guard->whole->depth > SPILL_DEPTH) {
      guard->whole = assign_temporary(lowerer, guard->whole);
    }
  }
  return guard->whole;
}

void emit_assert(Lowerer *lowerer, PropertyKind kind, const Expression *condition,
                 Location location, const char *description) {
  if (lowerer->guard) {
    condition = scalar_binary(lowerer, OPERATOR_OR,
                              scalar_not(lowerer, whole_guard(lowerer, lowerer->guard)), condition);
  }
  Property property = {kind, location, lowerer->statement, lowerer->function->name, description};
  emit(lowerer, INSTRUCTION_ASSERT, NULL, 1, &condition)->property =
      program_add_property(lowerer->program, property);
}

void emit_unsupported(Lowerer *lowerer, const char *what) {
  emit(lowerer, INSTRUCTION_UNSUPPORTED, NULL, 0, NULL)->text = arena_string(lowerer->arena, what);
  emit_exit(lowerer, (BlockExit){.kind = EXIT_HALT});
}

void emit_premise(Lowerer *lowerer, PremiseKind kind, Location location, const char *subject) {
  VECTOR_EACH(premise, &lowerer->function->premises) {
    if (premise->kind == kind && strcmp(premise->subject, subject) == 0) {
      return;
    }
  }
  VECTOR_PUSH(&lowerer->function->premises,
              (Premise){kind, location, arena_string(lowerer->arena, subject)});
}

void emit_exit(Lowerer *lowerer, BlockExit exit) {
  exit.location = exit.location.file ? exit.location : lowerer->statement;
  current_block(lowerer)->exit = exit;
  lowerer->block = NULL;
}

void emit_goto(Lowerer *lowerer, Block *target) {
  if (lowerer->block) {
    emit_exit(lowerer, (BlockExit){.kind = EXIT_GOTO, .successors = {target}});
  }
}

void emit_start(Lowerer *lowerer, Block *block) {
  emit_goto(lowerer, block);
  lowerer->block = block;
}

Variable *emit_temporary(Lowerer *lowerer, Type type) {
  return program_add_temporary(lowerer->program, lowerer->function, type);
}

const Expression *emit_object(Lowerer *lowerer, uint64_t size, const CType *type) {
  Variable *object = emit_temporary(lowerer, type ? ctype_element_type(type) : type_void());
  object->in_memory = true;
  object->size = size;
  object->alignment = type ? ctype_alignment(type) : BIGGEST_ALIGNMENT;
  lifetime_start_temporary(lowerer, object);
  return expression_address(lowerer->arena, lowerer->pointer, object);
}

const Expression *emit_any(Lowerer *lowerer, Type type) {
  Variable *temporary = emit_temporary(lowerer, type);
  emit_declare(lowerer, temporary, NULL);
  return expression_variable(lowerer->arena, temporary);
}

const Expression *emit_save(Lowerer *lowerer, const Expression *value) {
  if (value->operand_count == 0 && value->kind != OPERATOR_VARIABLE) {
    return value;
  }
  if (lowerer->guard) {
    value = expression_conditional(lowerer->arena, whole_guard(lowerer, lowerer->guard), value,
                                   scalar_constant(lowerer, value->type, 0));
  }
  return assign_temporary(lowerer, value);
}

static bool may_change(const Expression *value, unsigned effects) {
  if (value->kind == OPERATOR_VARIABLE) {
    return !value->variable->owner || (effects & EFFECT_STATEMENTS);
  }
  for (unsigned i = 0; i < value->operand_count; i++) {
    if (may_change(value->operands[i], effects)) {
      return true;
    }
  }
  return false;
}

// An assignment by a sibling needs no care: if it changed the value, C would define no result.
const Expression *emit_protect(Lowerer *lowerer, const Expression *value, unsigned effects) {
  bool is_at_risk =
      value && (effects & EFFECT_CALL) && (value->reads_memory || may_change(value, effects));
  return is_at_risk ? emit_save(lowerer, value) : value;
}

void emit_discard(Lowerer *lowerer, const Expression *value) {
  while (value && value->kind == OPERATOR_CAST) {
    value = value->operands[0];
  }
  if (value && value->operand_count > 0) {
    emit_save(lowerer, value);
  }
}

const Expression *emit_limit_depth(Lowerer *lowerer, const Expression *value) {
  return value && value->depth > SPILL_DEPTH ? emit_save(lowerer, value) : value;
}
