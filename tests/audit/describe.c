// Starts from what the function mentions, and follows pointers as the program's own accesses do.
// Reading memory in other types would make the provers give up rather than err.
#include "describe.h"

#include "ir/edit.h"

enum {
  TRIES_PER_VALUE = 6,
  LONGEST_WALK = 4,
  DEEPEST_MENTION = 12,
};

typedef enum StartKind {
  START_GLOBAL,
  START_JUST_WRITTEN,
  START_IN_BLOCK,
  START_IN_FUNCTION,
} StartKind;

// One entry of each is drawn.
static const StartKind STARTS[] = {START_GLOBAL,      START_JUST_WRITTEN, START_IN_BLOCK,
                                   START_IN_FUNCTION, START_IN_FUNCTION,  START_IN_FUNCTION};
static const unsigned VALUE_COUNTS[] = {1, 1, 2, 2, 3, 4, 6, 9, 9};

typedef struct Description {
  const Describer *describer;
  Arena *arena;
  Replay *replay;
  AuditSpot spot;
  ExpressionList chosen;
  const Expression *condition; // so far, or NULL
} Description;

static uint64_t below(const Description *description, uint64_t limit) {
  return random_below(description->describer->random, limit);
}

static const Expression *any_of(const Description *description, const ExpressionList *list) {
  return list->count > 0 ? list->items[below(description, list->count)] : NULL;
}

static const Expression *name_of(Program *program, Variable *variable) {
  return variable->in_memory
             ? expression_address(&program->arena, program_pointer_type(program), variable)
             : expression_variable(&program->arena, variable);
}

static void collect_mention(void *list, const Expression *node) {
  bool is_name = node->kind == OPERATOR_VARIABLE || node->kind == OPERATOR_ADDRESS;
  if (is_name ? !node->variable->is_read_only
              : node->kind == OPERATOR_LOAD && node->depth <= DEEPEST_MENTION) {
    VECTOR_PUSH((ExpressionList *)list, node);
  }
}

static void collect_written(Program *program, const Instruction *instruction,
                            ExpressionList *list) {
  if (instruction->kind == INSTRUCTION_STORE) {
    collect_mention(list, expression_load(&program->arena, instruction->operands[1]->type,
                                          instruction->operands[0], NULL));
  } else if (instruction->target) {
    collect_mention(list, name_of(program, instruction->target));
  }
}

// The variables and the memory that the block reads or writes.
static void collect_mentions(Program *program, const Block *block, ExpressionList *list) {
  edit_visit_block(block, collect_mention, list);
  VECTOR_EACH(instruction, &block->instructions) {
    collect_written(program, instruction, list);
  }
}

Describer describer_create(Program *program, Random *random) {
  Describer describer = {.program = program, .random = random};
  ExpressionList mentions = {0};
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      collect_mentions(program, *block, &mentions);
    }
  }
  VECTOR_EACH(mention, &mentions) {
    if ((*mention)->kind == OPERATOR_LOAD) {
      VECTOR_PUSH(&describer.accesses, *mention);
    }
  }
  VECTOR_FREE(&mentions);
  return describer;
}

static bool evaluate(const Description *description, const Expression *expression,
                     ConcreteValue *value) {
  return replay_evaluate(description->replay, expression, value);
}

static const Expression *size_constant(const Description *description, uint64_t size) {
  return expression_constant(description->arena, program_size_type(description->describer->program),
                             size);
}

static const Expression *is_readable(const Description *description, const Expression *pointer,
                                     uint64_t size) {
  return expression_binary(description->arena, OPERATOR_READABLE, pointer,
                           size_constant(description, size));
}

// Adds the test or its negation, whichever holds.
static void add_test(Description *description, const Expression *test) {
  ConcreteValue value;
  if (!evaluate(description, test, &value)) {
    return;
  }
  Arena *arena = description->arena;
  test = value.bits ? test : expression_unary(arena, OPERATOR_NOT, test);
  description->condition =
      description->condition ? expression_binary(arena, OPERATOR_AND, description->condition, test)
                             : test;
}

static void guard_load(void *description, const Expression *node) {
  if (node->kind == OPERATOR_LOAD) {
    add_test(description, is_readable(description, node->operands[0], type_bytes(node->type)));
  }
}

// A load from the object that `pointer` leads to: of a field, or of an element up to the last.
static const Expression *step_into(const Description *description, const Expression *pointer,
                                   ConcreteValue value) {
  const Expression *access = any_of(description, &description->describer->accesses);
  ConcreteValue size;
  if (!access ||
      !evaluate(description, expression_unary(description->arena, OPERATOR_OBJECT_SIZE, pointer),
                &size)) {
    return NULL;
  }
  bool is_typed = pointer->kind == OPERATOR_ADDRESS && pointer->variable->type.kind != TYPE_VOID;
  Type type = is_typed ? pointer->variable->type : access->type;
  uint64_t count =
      size.bits > value.bits ? (uint64_t)(size.bits - value.bits) / type_bytes(type) : 0;
  if (count == 0) {
    return NULL;
  }
  const Expression *place = access->operands[0];
  uint64_t offset = 0;
  if (!is_typed && place->kind == OPERATOR_POINTER_ADD &&
      place->operands[1]->kind == OPERATOR_CONSTANT) {
    offset = (uint64_t)place->operands[1]->value;
  } else if (is_typed || place->kind == OPERATOR_POINTER_ADD) {
    uint64_t indices[] = {0, count - 1, below(description, count)};
    offset = indices[below(description, ARRAY_LENGTH(indices))] * type_bytes(type);
  }
  pointer = expression_binary(description->arena, OPERATOR_POINTER_ADD, pointer,
                              size_constant(description, offset));
  return expression_load(description->arena, type, pointer, NULL);
}

static bool is_number_read_as_pointer(ConcreteValue value) {
  return value.type.kind == TYPE_POINTER && value.object == 0 && value.bits != 0;
}

// Follows pointers for a few steps. `value` is that of `start`, and then of the result.
static const Expression *walk(const Description *description, const Expression *start,
                              ConcreteValue *value) {
  unsigned steps = below(description, LONGEST_WALK) + (start->kind == OPERATOR_ADDRESS);
  for (unsigned tries = 0; steps > 0 && value->object != 0 && tries < TRIES_PER_VALUE; tries++) {
    const Expression *load = step_into(description, start, *value);
    ConcreteValue loaded;
    if (load && evaluate(description, load, &loaded) && !is_number_read_as_pointer(loaded)) {
      start = load;
      *value = loaded;
      steps--;
    }
  }
  return start;
}

static const Expression *test_pointer(const Description *description, const Expression *pointer,
                                      ConcreteValue value) {
  Arena *arena = description->arena;
  const Expression *tests[] = {
      expression_binary(arena, OPERATOR_EQUAL, pointer,
                        expression_constant(arena, pointer->type, 0)),
      is_readable(description, pointer, 1),
      expression_binary(arena, OPERATOR_EQUAL,
                        expression_unary(arena, OPERATOR_POINTER_OFFSET, pointer),
                        size_constant(description, (uint64_t)value.bits)),
  };
  return tests[value.object == 0 ? 0 : below(description, ARRAY_LENGTH(tests))];
}

static const Expression *test_value(const Description *description, const Expression *expression,
                                    ConcreteValue value) {
  Arena *arena = description->arena;
  Type type = expression->type;
  const Expression *other = any_of(description, &description->chosen);
  if (type.kind == TYPE_BOOL) {
    return expression;
  }
  if (other && type_equal(other->type, type) && below(description, 3) == 0) {
    bool orders = type.kind != TYPE_POINTER && below(description, 2);
    return expression_binary(arena, orders ? OPERATOR_LESS : OPERATOR_EQUAL, other, expression);
  }
  if (type.kind == TYPE_POINTER) {
    return test_pointer(description, expression, value);
  }
  return expression_binary(arena, OPERATOR_EQUAL, expression,
                           expression_constant(arena, type, value.bits));
}

static const Expression *choose_start(const Description *description) {
  Program *program = description->describer->program;
  AuditSpot spot = description->spot;
  StartKind kind = STARTS[below(description, ARRAY_LENGTH(STARTS))];
  ExpressionList mentions = {0};
  if (kind == START_GLOBAL && program->globals.count > 0) {
    Variable *global = program->globals.items[below(description, program->globals.count)];
    collect_mention(&mentions, name_of(program, global));
  } else if (kind == START_JUST_WRITTEN && spot.position > 0) {
    collect_written(program, &spot.block->instructions.items[spot.position - 1], &mentions);
  } else if (kind == START_IN_BLOCK) {
    collect_mentions(program, spot.block, &mentions);
  } else {
    uint64_t index = below(description, spot.function->blocks.count);
    collect_mentions(program, spot.function->blocks.items[index], &mentions);
  }
  const Expression *start = any_of(description, &mentions);
  VECTOR_FREE(&mentions);
  return start;
}

static bool add_value(Description *description) {
  const Expression *expression = choose_start(description);
  ConcreteValue value;
  if (!expression || !spot_can_read(description->spot, expression) ||
      !evaluate(description, expression, &value)) {
    return false;
  }
  expression = walk(description, expression, &value);
  bool is_dull = expression->kind == OPERATOR_ADDRESS;
  VECTOR_EACH(chosen, &description->chosen) {
    is_dull |= expression_equal(*chosen, expression);
  }
  if (is_dull) {
    return false;
  }
  expression_visit(expression, guard_load, description);
  add_test(description, test_value(description, expression, value));
  VECTOR_PUSH(&description->chosen, expression);
  return true;
}

const Expression *describe_state(const Describer *describer, Replay *replay, AuditSpot spot) {
  Description description = {
      .describer = describer, .arena = &describer->program->arena, .replay = replay, .spot = spot};
  unsigned wanted = VALUE_COUNTS[below(&description, ARRAY_LENGTH(VALUE_COUNTS))];
  for (unsigned tries = (wanted + 2) * TRIES_PER_VALUE; wanted > 0 && tries > 0; tries--) {
    wanted -= add_value(&description);
  }
  VECTOR_FREE(&description.chosen);
  return description.condition;
}
