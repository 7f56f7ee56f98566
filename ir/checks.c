// Turns the enabled properties into assertions, each just before the operation that it guards.
#include "ir/checks.h"

#include "ir/checks_calls.h"
#include "ir/edit.h"
#include "ir/fold.h"
#include "ir/held_pointers.h"
#include "ir/undefined.h"
#include "support/memory.h"

#include <string.h>

enum {
  // How far back to look for the same check. The front end's own checks repeat their operands.
  REPEAT_WINDOW = 16,
};

typedef struct Checker {
  Program *program;
  Arena *arena;
  const CheckOptions *options;
  Function *function;
  Block *block;
  Location statement;
} Checker;

static bool was_just_established(const Block *block, const Expression *condition) {
  size_t count = block->instructions.count;
  for (size_t back = 1; back <= count && back <= REPEAT_WINDOW; back++) {
    const Instruction *earlier = &block->instructions.items[count - back];
    if (earlier->kind != INSTRUCTION_ASSERT && earlier->kind != INSTRUCTION_ASSUME) {
      return false;
    }
    if (expression_equal(earlier->operands[0], condition)) {
      return true;
    }
  }
  return false;
}

// The condition in its final form, or NULL if it needs no test here. `guard` may be NULL.
static const Expression *prepare(Checker *checker, const Expression *guard,
                                 const Expression *condition) {
  Arena *arena = checker->arena;
  condition = fold_expression(arena, condition);
  if (guard && !expression_is_constant(condition, true)) {
    condition = fold_or(arena, fold_not(arena, fold_expression(arena, guard)), condition);
  }
  if (expression_is_constant(condition, true) || was_just_established(checker->block, condition)) {
    return NULL;
  }
  return edit_limit_depth(checker->program, checker->function, checker->block, checker->statement,
                          condition);
}

static void add_check(Checker *checker, PropertyKind kind, Location location,
                      const Expression *guard, const Expression *condition,
                      const char *description) {
  condition = prepare(checker, guard, condition);
  if (!condition) {
    return;
  }
  uint32_t property = program_add_property(
      checker->program, (Property){kind, location.file ? location : checker->statement,
                                   checker->statement, checker->function->name, description});
  VECTOR_PUSH(&checker->block->instructions,
              instruction_assert(checker->program, checker->statement, condition, property));
}

// The execution ends here unless `goes_on`, which may be NULL, holds.
static void check_heap(Checker *checker, const Expression *goes_on) {
  static const struct {
    PropertyKind kind;
    Operator test;
    const char *description;
  } checks[] = {
      {PROPERTY_MEMORY_TRACKED, OPERATOR_HEAP_IS_TRACKED, "allocated memory is lost"},
      {PROPERTY_MEMORY_CLEANED, OPERATOR_HEAP_IS_EMPTY, "allocated memory is never freed"},
  };
  for (size_t i = 0; checker->program->tracks_leaks && i < ARRAY_LENGTH(checks); i++) {
    if (checker->options->enabled[checks[i].kind]) {
      add_check(checker, checks[i].kind, checker->statement,
                goes_on ? expression_unary(checker->arena, OPERATOR_NOT, goes_on) : NULL,
                expression_new(checker->arena, checks[i].test, type_bool(), NULL),
                checks[i].description);
    }
  }
}

// For where an execution may stop without ending. A lost object can never be freed, so it violates
// either kind of leak check.
static void check_nothing_is_lost(Checker *checker, const Expression *guard) {
  if (checker->program->tracks_leaks && !checker->function->is_library) {
    bool is_asked = checker->options->enabled[PROPERTY_MEMORY_TRACKED];
    add_check(checker, is_asked ? PROPERTY_MEMORY_TRACKED : PROPERTY_MEMORY_CLEANED,
              checker->statement, guard,
              expression_new(checker->arena, OPERATOR_HEAP_IS_TRACKED, type_bool(), NULL),
              "allocated memory is lost");
  }
}

// The machine stops the program unless the condition holds, which is an end like any other.
static void add_trap(Checker *checker, const Expression *guard, const Expression *condition) {
  condition = prepare(checker, guard, condition);
  if (condition) {
    check_heap(checker, condition);
    VECTOR_PUSH(&checker->block->instructions,
                instruction_assume(checker->program, checker->statement, condition));
  }
}

// A variable is alive wherever the program names it, so only its bounds are in question.
static const Expression *access_is_valid(Checker *checker, Operator access,
                                         const Expression *pointer, const Expression *size) {
  Arena *arena = checker->arena;
  pointer = fold_expression(arena, pointer);
  const Expression *base = fold_pointer_base(pointer);
  if (base->kind == OPERATOR_ADDRESS && base->variable->size > 0 &&
      (access == OPERATOR_READABLE || !base->variable->is_read_only)) {
    return fold_within(arena, fold_pointer_offset(arena, pointer), fold_expression(arena, size),
                       expression_constant(arena, size->type, base->variable->size));
  }
  return expression_binary(arena, access, pointer, size);
}

static void check_access(Checker *checker, Operator access, const Expression *guard,
                         const Expression *pointer, const Expression *size, const char *spelling,
                         Location location) {
  if (!checker->options->enabled[PROPERTY_DEREFERENCE]) {
    return;
  }
  const char *what = access == OPERATOR_READABLE ? "invalid read of" : "invalid write to";
  add_check(checker, PROPERTY_DEREFERENCE, location, guard,
            access_is_valid(checker, access, pointer, size),
            arena_format(checker->arena, "%s %s", what, spelling ? spelling : "memory"));
}

static const Expression *size_of(Checker *checker, Type type) {
  return expression_constant(checker->arena, program_size_type(checker->program), type_bytes(type));
}

static const Expression *compare(Checker *checker, const Expression *left, Operator kind,
                                 Bits right) {
  return expression_binary(checker->arena, kind, left,
                           expression_constant(checker->arena, left->type, right));
}

// NULL for the operators that cannot overflow.
static const Expression *overflows(Checker *checker, const Expression *node) {
  Arena *arena = checker->arena;
  const Expression *const *operands = node->operands;
  switch (node->kind) {
  case OPERATOR_NEGATE:
    return compare(checker, operands[0], OPERATOR_EQUAL, type_minimum(node->type));
  case OPERATOR_ADD:
    return expression_binary(arena, OPERATOR_ADD_OVERFLOWS, operands[0], operands[1]);
  case OPERATOR_SUBTRACT:
    return expression_binary(arena, OPERATOR_SUBTRACT_OVERFLOWS, operands[0], operands[1]);
  case OPERATOR_MULTIPLY:
    return expression_binary(arena, OPERATOR_MULTIPLY_OVERFLOWS, operands[0], operands[1]);
  case OPERATOR_DIVIDE:
  case OPERATOR_REMAINDER:
    return expression_binary(
        arena, OPERATOR_AND,
        compare(checker, operands[0], OPERATOR_EQUAL, type_minimum(node->type)),
        compare(checker, operands[1], OPERATOR_EQUAL, ~(Bits)0));
  case OPERATOR_SHIFT_LEFT: {
    const Expression *back = expression_binary(arena, OPERATOR_SHIFT_RIGHT, node, operands[1]);
    return expression_binary(arena, OPERATOR_AND, undefined_shift_is_short(arena, node),
                             expression_binary(arena, OPERATOR_NOT_EQUAL, back, operands[0]));
  }
  default:
    return NULL;
  }
}

// The machine traps on this condition, which the check of divisors turns into a property.
static void check_trap(Checker *checker, const Expression *node, const Expression *guard,
                       const Expression *goes_on, const char *description) {
  if (checker->options->enabled[PROPERTY_DIVISION_BY_ZERO]) {
    add_check(checker, PROPERTY_DIVISION_BY_ZERO, node->location, guard, goes_on, description);
  } else {
    add_trap(checker, guard, goes_on);
  }
}

// The least value divided by -1 is undefined. It surely traps only in a division instruction, which
// compilers do not use for a constant divisor or for a number of two words. There it wraps.
static void check_quotient(Checker *checker, const Expression *node, const Expression *guard) {
  bool surely_traps =
      fold_expression(checker->arena, node->operands[1])->kind != OPERATOR_CONSTANT &&
      node->type.width <= checker->program->pointer_width;
  if (surely_traps || checker->options->enabled[PROPERTY_DIVISION_BY_ZERO]) {
    check_trap(checker, node, guard,
               expression_unary(checker->arena, OPERATOR_NOT, overflows(checker, node)),
               "division of the least value by -1");
  }
}

static bool checks_shifts(const CheckOptions *options, const Function *function) {
  return options->enabled[PROPERTY_SHIFT] && !function->is_library;
}

static void check_shift(Checker *checker, const Expression *node, const Expression *guard) {
  Arena *arena = checker->arena;
  add_check(checker, PROPERTY_SHIFT, node->location, guard, undefined_shift_is_short(arena, node),
            "shift distance is negative or too large");
  if (node->kind == OPERATOR_SHIFT_LEFT && type_is_signed(node->type)) {
    add_check(checker, PROPERTY_SHIFT, node->location, guard,
              expression_binary(arena, OPERATOR_LESS_EQUAL,
                                expression_constant(arena, node->type, 0), node->operands[0]),
              "left shift of a negative number");
  }
}

static void check_arithmetic(Checker *checker, const Expression *node, const Expression *guard) {
  bool divides = node->kind == OPERATOR_DIVIDE || node->kind == OPERATOR_REMAINDER;
  if (divides) {
    check_trap(checker, node, guard, compare(checker, node->operands[1], OPERATOR_NOT_EQUAL, 0),
               "division by zero");
  }
  if (checks_shifts(checker->options, checker->function) &&
      (node->kind == OPERATOR_SHIFT_LEFT || node->kind == OPERATOR_SHIFT_RIGHT)) {
    check_shift(checker, node, guard);
  }
  if (!type_is_signed(node->type)) {
    return;
  }
  bool checks_overflow =
      checker->options->enabled[PROPERTY_OVERFLOW] && !checker->function->is_library;
  const Expression *overflow = checks_overflow ? overflows(checker, node) : NULL;
  if (overflow) {
    add_check(checker, PROPERTY_OVERFLOW, node->location, guard,
              expression_unary(checker->arena, OPERATOR_NOT, overflow),
              arena_format(checker->arena, "signed overflow in '%s'",
                           operator_info((Operator)node->kind)->symbol));
  } else if (divides) {
    check_quotient(checker, node, guard);
  }
}

static void check_expression(Checker *checker, const Expression *node, const Expression *guard) {
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (node->operands[i]->operand_count > 0) {
      check_expression(checker, node->operands[i],
                       edit_operand_guard(checker->arena, node, node->operands[0], i, guard));
    }
  }
  if (node->kind == OPERATOR_LOAD) {
    check_access(checker, OPERATOR_READABLE, guard, node->operands[0], size_of(checker, node->type),
                 node->spelling, node->location);
  } else if (type_is_integer(node->type)) {
    check_arithmetic(checker, node, guard);
  }
}

static void check_effect(Checker *checker, const Instruction *instruction) {
  const Expression *const *operands = instruction->operands;
  Location location = instruction->location;
  InstructionKind kind = instruction->kind;
  if (kind == INSTRUCTION_COPY) {
    check_access(checker, OPERATOR_READABLE, NULL, operands[1], operands[2], NULL, location);
  }
  if (kind == INSTRUCTION_STORE || kind == INSTRUCTION_COPY || kind == INSTRUCTION_FILL) {
    check_access(checker, OPERATOR_WRITABLE, NULL, operands[0],
                 kind == INSTRUCTION_STORE ? size_of(checker, operands[1]->type) : operands[2],
                 instruction->text, location);
  }
  if (kind == INSTRUCTION_FREE && checker->options->enabled[PROPERTY_FREE]) {
    add_check(checker, PROPERTY_FREE, location, NULL,
              expression_unary(checker->arena, OPERATOR_FREEABLE, operands[0]),
              "free of a pointer that is not allocated");
  }
}

static void check_instruction(Checker *checker, const Instruction *instruction) {
  bool is_disabled = false;
  if (instruction->kind == INSTRUCTION_ASSERT) {
    PropertyKind kind = checker->program->properties.items[instruction->property].kind;
    is_disabled = !checker->options->enabled[kind];
    if (is_disabled && kind != PROPERTY_ASSERTION) {
      return;
    }
  }
  checker->statement = instruction->location;
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    check_expression(checker, instruction->operands[i], NULL);
  }
  check_effect(checker, instruction);
  if (instruction->kind == INSTRUCTION_ASSUME) {
    check_nothing_is_lost(checker,
                          expression_unary(checker->arena, OPERATOR_NOT, instruction->operands[0]));
  }
  if (is_disabled) {
    add_trap(checker, NULL, instruction->operands[0]);
  } else {
    VECTOR_PUSH(&checker->block->instructions, *instruction);
  }
}

// Whether the block heads a loop whose only ways out end the program at once.
static bool heads_endless_loop(const Function *function, const Block *head) {
  if (!block_heads_loop(function, head)) {
    return false;
  }
  const Loop *loop = &function->loops.items[head->loop];
  for (uint32_t index = loop->head; index < loop->end; index++) {
    const Block *block = function->blocks.items[index];
    for (unsigned i = 0; i < block_successor_count(block); i++) {
      const Block *next = block->exit.successors[i];
      if (!loop_contains(loop, next) && next->exit.kind != EXIT_HALT) {
        return false;
      }
    }
  }
  return true;
}

static void check_block(Checker *checker, Block *block) {
  InstructionList instructions = edit_take_instructions(block);
  checker->block = block;
  if (checker->program->tracks_leaks && heads_endless_loop(checker->function, block)) {
    checker->statement = block->mark->keyword;
    check_nothing_is_lost(checker, NULL);
  }
  VECTOR_EACH(instruction, &instructions) {
    check_instruction(checker, instruction);
  }
  VECTOR_FREE(&instructions);
  checker->statement = block->exit.location;
  if (block->exit.value) {
    check_expression(checker, block->exit.value, NULL);
  }
  if (block->exit.kind == EXIT_HALT ||
      (block->exit.kind == EXIT_RETURN && checker->function == checker->program->entry)) {
    check_heap(checker, NULL);
  }
}

static bool is_error_function(const CheckOptions *options, const Function *function) {
  for (size_t i = 0; i < options->error_function_count; i++) {
    if (strcmp(options->error_functions[i], function->name) == 0) {
      return true;
    }
  }
  return false;
}

static void replace_error_call(Checker *checker, Block *block) {
  for (size_t i = 0; i < block->instructions.count; i++) {
    Instruction *call = &block->instructions.items[i];
    if (call->kind == INSTRUCTION_CALL && is_error_function(checker->options, call->callee)) {
      uint32_t property = program_add_property(
          checker->program,
          (Property){PROPERTY_ERROR_CALL, call->location, call->location, checker->function->name,
                     arena_format(checker->arena, "call of %s", call->callee->name)});
      Location closing = call->closing;
      *call = instruction_assert(checker->program, call->location,
                                 expression_bool(checker->arena, false), property);
      call->closing = closing;
      block->instructions.count = i + 1;
      edit_halt(block);
    }
  }
}

static void for_each_block(Checker *checker, void (*action)(Checker *, Block *)) {
  VECTOR_EACH(function, &checker->program->functions) {
    checker->function = *function;
    VECTOR_EACH(block, &(*function)->blocks) {
      action(checker, *block);
    }
  }
}

static bool allocates_on_heap(const Program *program) {
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ALLOCATE && !instruction->is_on_stack) {
        return true;
      }
    }
  }
  return false;
}

// Keeps the properties that are still asserted, in the order of the program.
static void renumber_properties(Program *program) {
  size_t count = program->properties.count;
  Property *old = memory_duplicate(program->properties.items, count, sizeof(Property));
  uint32_t *numbers = memory_allocate(count, sizeof(uint32_t));
  program->properties.count = 0;
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT) {
        uint32_t *number = &numbers[instruction->property];
        *number = *number ? *number : 1 + program_add_property(program, old[instruction->property]);
        instruction->property = *number - 1;
      }
    }
  }
  free(numbers);
  free(old);
}

// A NaN's bits need more knowledge, so analysis/nan_bits.h opens those.
static bool is_unchecked(const void *options, const Function *function, const Expression *node) {
  return node->kind == OPERATOR_CAST ||
         (type_is_integer(node->type) && !checks_shifts(options, function));
}

void checks_instrument(Program *program, const CheckOptions *options) {
  Checker checker = {.program = program, .arena = &program->arena, .options = options};
  const bool *enabled = options->enabled;
  program->tracks_leaks = (enabled[PROPERTY_MEMORY_TRACKED] || enabled[PROPERTY_MEMORY_CLEANED]) &&
                          allocates_on_heap(program);
  undefined_open_results(program, is_unchecked, options);
  for_each_block(&checker, check_block);
  checks_resolve_calls(program, enabled[PROPERTY_DEREFERENCE]);
  if (enabled[PROPERTY_ERROR_CALL]) {
    for_each_block(&checker, replace_error_call);
  }
  program_normalise(program);
  edit_drop_unused(program);
  if (program->tracks_leaks) {
    held_pointers_keep(program);
  }
  renumber_properties(program);
}
