// Computes an operator into a temporary before its instruction, as in
//
//   result = x << n;  if (n >= 32) declare result;  ... result ...
#include "ir/undefined.h"

#include "ir/edit.h"
#include "ir/fold.h"

typedef struct Opener {
  Program *program;
  Arena *arena;
  UndefinedFilter *is_chosen;
  const void *context;
  Function *function;
  Block *block;
  Location location;
  bool has_changed;
} Opener;

const Expression *undefined_shift_is_short(Arena *arena, const Expression *shift) {
  const Expression *distance = shift->operands[1];
  Type wide = type_unsigned(distance->type.width < 8 ? 8 : distance->type.width);
  const Expression *bits = expression_cast(arena, type_unsigned(distance->type.width), distance);
  return expression_binary(arena, OPERATOR_LESS, expression_cast(arena, wide, bits),
                           expression_constant(arena, wide, shift->type.width));
}

// The nearest float that is at least 1 beyond `limit`, in the direction of `outward`.
static const Expression *float_beyond(Arena *arena, const Expression *cast, Bits limit,
                                      Rounding outward) {
  Type from = cast->operands[0]->type;
  Type to = cast->type;
  Bits operands[] = {
      floating_from_integer(limit, to.width, type_is_signed(to), from.width, ROUNDING_TO_ZERO),
      floating_from_integer(1, 8, false, from.width, ROUNDING_TO_ZERO)};
  FloatingOperation step = outward == ROUNDING_UP ? FLOATING_ADD : FLOATING_SUBTRACT;
  return expression_constant(arena, from, floating_apply(step, from.width, outward, operands));
}

static const Expression *float_fits(Arena *arena, const Expression *cast) {
  const Expression *value = cast->operands[0];
  const Expression *below = float_beyond(arena, cast, type_minimum(cast->type), ROUNDING_DOWN);
  const Expression *above = float_beyond(arena, cast, type_maximum(cast->type), ROUNDING_UP);
  return expression_binary(arena, OPERATOR_AND,
                           expression_binary(arena, OPERATOR_LESS, below, value),
                           expression_binary(arena, OPERATOR_LESS, value, above));
}

static bool is_shift(const Expression *node) {
  return node->kind == OPERATOR_SHIFT_LEFT || node->kind == OPERATOR_SHIFT_RIGHT;
}

static bool is_float_cast(const Expression *node) {
  return node->kind == OPERATOR_CAST && node->operands[0]->type.kind == TYPE_FLOAT;
}

static bool can_make_nan(const Expression *node) {
  return node->kind >= OPERATOR_FLOAT_CONVERT && node->kind <= OPERATOR_FLOAT_MULTIPLY_ADD &&
         node->operands[1]->type.kind == TYPE_FLOAT;
}

// As in `x << (n & 31)` and `x << (n % 32u)`.
static bool has_reduced_distance(const Expression *shift) {
  const Expression *distance = shift->operands[1];
  if (distance->operand_count != 2 || distance->operands[1]->kind != OPERATOR_CONSTANT) {
    return false;
  }
  Bits amount = distance->operands[1]->value;
  return (distance->kind == OPERATOR_BIT_AND && amount < shift->type.width) ||
         (distance->kind == OPERATOR_REMAINDER && !type_is_signed(distance->type) && amount > 0 &&
          amount <= shift->type.width);
}

static const Expression *is_defined(Arena *arena, const Expression *node,
                                    const Expression *result) {
  return fold_expression(arena, is_shift(node) ? undefined_shift_is_short(arena, node)
                                : is_float_cast(node)
                                    ? float_fits(arena, node)
                                    : expression_binary(arena, OPERATOR_EQUAL, result, result));
}

static bool is_to_open(const Opener *opener, const Expression *node) {
  if (!(is_shift(node) && !has_reduced_distance(node)) && !is_float_cast(node) &&
      !can_make_nan(node)) {
    return false;
  }
  return opener->is_chosen(opener->context, opener->function, node) &&
         !expression_is_constant(is_defined(opener->arena, node, node), true);
}

static void emit(Opener *opener, Instruction instruction) {
  VECTOR_PUSH(&opener->block->instructions, instruction);
}

static Variable *new_temporary(Opener *opener, Type type) {
  return program_add_temporary(opener->program, opener->function, type);
}

static void assign(Opener *opener, Variable *target, const Expression *value) {
  value =
      edit_limit_depth(opener->program, opener->function, opener->block, opener->location, value);
  emit(opener, instruction_assign(opener->program, opener->location, target, value));
}

// Saves a value that C computes only under `guard`, which may be NULL.
static const Expression *hold(Opener *opener, const Expression *guard, const Expression *value) {
  if (value->operand_count == 0 && !guard) {
    return value;
  }
  if (guard) {
    value = expression_conditional(opener->arena, guard, value,
                                   expression_constant(opener->arena, value->type, 0));
  }
  Variable *held = new_temporary(opener, value->type);
  assign(opener, held, value);
  return expression_variable(opener->arena, held);
}

static void choose(Opener *opener, Variable *target, const char *reason) {
  Instruction choice =
      instruction_make(opener->program, INSTRUCTION_DECLARE, opener->location, 0, NULL);
  choice.target = target;
  choice.site = program_add_site(opener->program);
  choice.text = reason;
  emit(opener, choice);
}

static void choose_nan(Opener *opener, Variable *target) {
  Arena *arena = opener->arena;
  Type type = type_unsigned(target->type.width);
  Variable *free_bits = new_temporary(opener, type);
  choose(opener, free_bits, "the bits of a NaN");
  const Expression *bits =
      expression_binary(arena, OPERATOR_BIT_OR, expression_variable(arena, free_bits),
                        expression_constant(arena, type, floating_nan(type.width)));
  assign(opener, target, expression_new(arena, OPERATOR_REINTERPRET, target->type, &bits));
}

// Where the guard fails, the operator works on zeros, so nothing is checked or chosen.
static const Expression *open_result(Opener *opener, const Expression *node,
                                     const Expression *guard) {
  Arena *arena = opener->arena;
  Variable *target = new_temporary(opener, node->type);
  const Expression *result = expression_variable(arena, target);
  if (can_make_nan(node)) {
    assign(opener, target, hold(opener, guard, node));
  } else {
    const Expression *operands[EXPRESSION_MAXIMUM_OPERANDS];
    for (unsigned i = 0; i < node->operand_count; i++) {
      operands[i] = hold(opener, guard, node->operands[i]);
    }
    node = expression_with_operands(arena, node, operands);
    assign(opener, target, node);
  }
  Block *undefined = program_add_block(opener->program, opener->function);
  Block *after = program_add_block(opener->program, opener->function);
  opener->block->exit.location = undefined->exit.location = opener->location;
  edit_branch(opener->block, is_defined(arena, node, result), after, undefined);
  opener->block = undefined;
  if (can_make_nan(node)) {
    choose_nan(opener, target);
  } else {
    choose(opener, target, is_shift(node) ? "a shift that is too long" : "a float out of range");
  }
  edit_goto(opener->block, after);
  opener->block = after;
  opener->has_changed = true;
  return result;
}

static bool holds_one_to_open(const Opener *opener, const Expression *node) {
  bool found = is_to_open(opener, node);
  for (unsigned i = 0; i < node->operand_count && !found; i++) {
    found = holds_one_to_open(opener, node->operands[i]);
  }
  return found;
}

static const Expression *open_all(Opener *opener, const Expression *node, const Expression *guard) {
  if (!holds_one_to_open(opener, node)) {
    return node;
  }
  const Expression *operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < node->operand_count; i++) {
    const Expression *own = edit_operand_guard(opener->arena, node, operands[0], i, guard);
    operands[i] = open_all(opener, node->operands[i], own);
  }
  const Expression *rebuilt = expression_with_operands(opener->arena, node, operands);
  return is_to_open(opener, node) ? open_result(opener, rebuilt, guard) : rebuilt;
}

static void open_block(Opener *opener, Block *block) {
  InstructionList instructions = edit_take_instructions(block);
  BlockExit exit = block->exit;
  opener->block = block;
  VECTOR_RESERVE(&block->instructions, instructions.count);
  VECTOR_EACH(instruction, &instructions) {
    opener->location = instruction->location;
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
      instruction->operands[i] = open_all(opener, instruction->operands[i], NULL);
    }
    emit(opener, *instruction);
  }
  opener->location = exit.location;
  exit.value = exit.value ? open_all(opener, exit.value, NULL) : NULL;
  opener->block->exit = exit;
  VECTOR_FREE(&instructions);
}

void undefined_open_results(Program *program, UndefinedFilter *is_chosen, const void *context) {
  Opener opener = {
      .program = program, .arena = &program->arena, .is_chosen = is_chosen, .context = context};
  VECTOR_EACH(function, &program->functions) {
    opener.function = *function;
    opener.has_changed = false;
    for (size_t i = 0, count = (*function)->blocks.count; i < count; i++) {
      open_block(&opener, (*function)->blocks.items[i]);
    }
    if (opener.has_changed) {
      function_normalise(program, *function);
    }
  }
}
