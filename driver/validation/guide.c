// A counter holds the current segment, and a read-only table says for each segment at which point
// it ends, under which rule, and with which constant. So the program grows with the number of
// different rules, not with the length of the witness. Only assumptions are added, and assertions
// weakened: a violation in the result is a violation in the original.
#include "driver/validation/guide.h"

#include "driver/validation/arithmetic.h"
#include "driver/validation/constraint.h"
#include "driver/validation/spots.h"
#include "ir/fold.h"
#include "report/evidence/execution.h"
#include "support/memory.h"

#include <string.h>
#include <strings.h>

// A row of the table, which is little-endian like the machines that we run on.
typedef struct Row {
  uint32_t point; // 1 + the number of a spot
  uint32_t rule;  // position in the point's `rules`
  Bits constant;
} Row;

typedef struct Point {
  bool is_used;
  bool is_switch;   // its spots test the cases in turn, and only the first one counts
  Variable *result; // the value that the call returned, or the way that the branch goes
  ExpressionList rules;
  ExpressionList forbidden;
} Point;

typedef struct Guide {
  Program *program;
  Arena *arena;
  Scopes scopes;
  Spots spots;
  Point *points; // by spot
  Map rules;     // by the hash of a point and a rule: 1 + the rule's position
  Row *rows;
  Variable *table;
  Variable *segment;
  Variable *in_target_call; // whether a call on the target's line is active
  const Waypoint *target;
  Choices *guess;
} Guide;

static Variable *add_global(Guide *guide, const char *name, Type type) {
  Variable *variable = program_add_variable(guide->program, NULL, name, type);
  variable->is_temporary = true;
  return variable;
}

static const Expression *equals(Guide *guide, const Expression *left, Bits right) {
  return expression_binary(guide->arena, OPERATOR_EQUAL, left,
                           expression_constant(guide->arena, left->type, right));
}

static const Expression *implies(Guide *guide, const Expression *left, const Expression *right) {
  return expression_binary(guide->arena, OPERATOR_OR,
                           expression_unary(guide->arena, OPERATOR_NOT, left), right);
}

static const Expression *is_in_segment(Guide *guide, uint32_t segment) {
  return equals(guide, expression_variable(guide->arena, guide->segment), segment);
}

static const Expression *row_field(Guide *guide, Type type, size_t offset) {
  Arena *arena = guide->arena;
  Type size = program_size_type(guide->program);
  const Expression *start =
      expression_binary(arena, OPERATOR_MULTIPLY,
                        expression_cast(arena, size, expression_variable(arena, guide->segment)),
                        expression_constant(arena, size, sizeof(Row)));
  const Expression *address = expression_binary(
      arena, OPERATOR_POINTER_ADD,
      expression_address(arena, program_pointer_type(guide->program), guide->table),
      expression_binary(arena, OPERATOR_ADD, start, expression_constant(arena, size, offset)));
  return expression_load(arena, type, address, NULL);
}

static Instruction *call_before(const Spot *spot) {
  return &spot->block->instructions.items[spot->position - 1];
}

static bool is_truth_value(const char *text) {
  return strcasecmp(text, "true") == 0 || strcasecmp(text, "false") == 0;
}

// What the test of a case compares with its constants.
static const Expression *selector_of(const Expression *test) {
  while (test->kind == OPERATOR_OR || test->kind == OPERATOR_AND) {
    test = test->operands[0];
  }
  return test->kind == OPERATOR_EQUAL        ? test->operands[0]
         : test->kind == OPERATOR_LESS_EQUAL ? test->operands[1]
                                             : test;
}

// NULL if the switch has too many cases for one expression.
static const Expression *no_case_matches(Guide *guide, const Spot *spot) {
  const Expression *none = expression_bool(guide->arena, true);
  for (const Block *block = spot->block; block->exit.kind == EXIT_BRANCH &&
                                         location_compare(block->exit.keyword, spot->location) == 0;
       block = block->exit.successors[1]) {
    if ((block != spot->block && block->instructions.count > 0) ||
        none->depth + block->exit.value->depth > EXPRESSION_MAXIMUM_DEPTH / 2) {
      return NULL;
    }
    none = expression_binary(guide->arena, OPERATOR_AND, none,
                             expression_unary(guide->arena, OPERATOR_NOT, block->exit.value));
  }
  return none;
}

static const Expression *branch_value(const Point *point, const Spot *spot) {
  const Expression *condition = spot->block->exit.value;
  return point->is_switch ? selector_of(condition) : condition;
}

static Point *use_point(Guide *guide, const Waypoint *waypoint, const Spot *spot) {
  Point *point = &guide->points[spot->point];
  if (!point->is_used && spot->kind == WAYPOINT_BRANCHING) {
    point->is_switch = !is_truth_value(waypoint->constraint);
    point->result =
        program_add_temporary(guide->program, spot->function, branch_value(point, spot)->type);
  } else if (!point->is_used && spot->kind == WAYPOINT_FUNCTION_RETURN) {
    const Instruction *call = call_before(spot);
    point->result = program_add_temporary(guide->program, spot->function,
                                          call->target ? call->target->type : call->callee->result);
  }
  point->is_used = true;
  return point;
}

static const Expression *read_condition(Guide *guide, const Waypoint *waypoint, const Spot *spot,
                                        const Point *point) {
  if (waypoint->kind == WAYPOINT_FUNCTION_ENTER) {
    return expression_bool(guide->arena, true);
  }
  const char *text = waypoint->constraint;
  if (point->is_switch && strcmp(text, "default") == 0) {
    return no_case_matches(guide, spot);
  }
  if (point->is_switch) {
    text = arena_format(guide->arena, "\\result == (%s)", text);
  } else if (waypoint->kind == WAYPOINT_BRANCHING) {
    text = !is_truth_value(text) ? "" : strcasecmp(text, "true") == 0 ? "\\result" : "!\\result";
  }
  ConstraintContext context = {guide->program, &guide->scopes, spot->function, spot->location,
                               point->result};
  return constraint_read(&context, text);
}

static void guess_input(Guide *guide, const Spot *spot, const Expression *constant) {
  const Instruction *call = call_before(spot);
  const Instruction *input = call->callee ? execution_source_choice(call->callee) : call;
  const Expression *value =
      input ? arithmetic_convert(guide->arena, input->target->type, constant) : NULL;
  value = value ? fold_expression(guide->arena, value) : NULL;
  if (value && value->kind == OPERATOR_CONSTANT) {
    VECTOR_PUSH(&guide->guess->choices, (Choice){.value = value->value, .site = input->site});
  }
}

// Moves the constant of a comparison into the table, so that one rule serves many segments.
static const Expression *take_constant(Guide *guide, const Spot *spot, const Expression *condition,
                                       Row *row) {
  bool is_equation = condition->kind == OPERATOR_EQUAL || condition->kind == OPERATOR_NOT_EQUAL;
  const Expression *constant = is_equation ? condition->operands[1] : NULL;
  if (!constant || constant->kind != OPERATOR_CONSTANT || constant->type.kind == TYPE_BOOL ||
      constant->type.kind == TYPE_POINTER) {
    return condition;
  }
  if (spot->kind == WAYPOINT_FUNCTION_RETURN) {
    guess_input(guide, spot, constant);
  }
  row->constant = constant->value;
  return expression_binary(guide->arena, condition->kind, condition->operands[0],
                           row_field(guide, constant->type, offsetof(Row, constant)));
}

static void add_rule(Guide *guide, const Spot *spot, Point *point, const Expression *condition,
                     Row *row) {
  condition = take_constant(guide, spot, condition, row);
  uint64_t key = hash_combine(expression_hash(condition), spot->point);
  uint64_t known = map_get(&guide->rules, key);
  if (!known || known > point->rules.count ||
      !expression_equal(point->rules.items[known - 1], condition)) {
    VECTOR_PUSH(&point->rules, condition);
    known = point->rules.count;
    map_put(&guide->rules, key, known);
  }
  row->point = spot->point + 1;
  row->rule = (uint32_t)known - 1;
}

static bool add_waypoint(Guide *guide, const Waypoint *waypoint, Obstacle *obstacle) {
  const Spot *spot = spots_resolve(&guide->spots, waypoint);
  if (!spot) {
    obstacle_set(obstacle,
                 arena_format(guide->arena, "nothing on line %u of the program fits this waypoint",
                              waypoint->location.line),
                 waypoint->origin);
    return false;
  }
  Point *point = use_point(guide, waypoint, spot);
  const Expression *condition = read_condition(guide, waypoint, spot, point);
  if (!condition) {
    obstacle_set(obstacle,
                 arena_format(guide->arena, "'%.80s' cannot be evaluated on line %u",
                              waypoint->constraint, waypoint->location.line),
                 waypoint->origin);
    return false;
  }
  if (waypoint->is_avoided) {
    VECTOR_PUSH(&point->forbidden,
                expression_binary(guide->arena, OPERATOR_AND,
                                  is_in_segment(guide, waypoint->segment), condition));
  } else {
    add_rule(guide, spot, point, condition, &guide->rows[waypoint->segment]);
  }
  return true;
}

static void emit_assume(Guide *guide, InstructionList *code, const Expression *condition) {
  VECTOR_PUSH(code, instruction_assume(guide->program, (Location){0}, condition));
}

static void emit_assign(Guide *guide, InstructionList *code, Variable *target,
                        const Expression *value) {
  value = arithmetic_convert(guide->arena, target->type, value);
  VECTOR_PUSH(
      code, instruction_assign(guide->program, (Location){0}, target,
                               value ? value : expression_constant(guide->arena, target->type, 0)));
}

static void emit_spot(Guide *guide, InstructionList *code, const Spot *spot) {
  Arena *arena = guide->arena;
  const Point *point = &guide->points[spot->point];
  if (spot->kind == WAYPOINT_BRANCHING) {
    emit_assign(guide, code, point->result, branch_value(point, spot));
  } else if (spot->kind == WAYPOINT_FUNCTION_RETURN) {
    emit_assign(guide, code, point->result, expression_variable(arena, call_before(spot)->target));
  }
  VECTOR_EACH(condition, &point->forbidden) {
    emit_assume(guide, code, expression_unary(arena, OPERATOR_NOT, *condition));
  }
  Type number = guide->segment->type;
  const Expression *ends_segment =
      equals(guide, row_field(guide, number, offsetof(Row, point)), spot->point + 1);
  for (size_t rule = 0; rule < point->rules.count; rule++) {
    const Expression *applies = equals(guide, row_field(guide, number, offsetof(Row, rule)), rule);
    emit_assume(guide, code,
                implies(guide, ends_segment, implies(guide, applies, point->rules.items[rule])));
  }
  emit_assign(guide, code, guide->segment,
              expression_binary(arena, OPERATOR_ADD, expression_variable(arena, guide->segment),
                                expression_cast(arena, number, ends_segment)));
}

static bool is_on_target_line(const Guide *guide, Location location) {
  return location_same_file(location, guide->target->location) &&
         location.line == guide->target->location.line;
}

static void emit_assertion(Guide *guide, InstructionList *code, const Function *function,
                           Instruction assertion) {
  Arena *arena = guide->arena;
  const Property *property = &guide->program->properties.items[assertion.property];
  const Expression *counts = is_in_segment(guide, guide->target->segment);
  bool is_target =
      is_on_target_line(guide, property->statement) || is_on_target_line(guide, property->location);
  // Several calls may share a model, which then has the place of only one of them.
  if (function->is_library && function != guide->program->entry) {
    counts = expression_binary(arena, OPERATOR_AND, counts,
                               expression_variable(arena, guide->in_target_call));
  }
  if (property_kind_is_leak(property->kind)) {
    return; // the format cannot describe one
  }
  emit_assume(guide, code,
              is_target || function->is_library
                  ? expression_binary(arena, OPERATOR_OR, counts, assertion.operands[0])
                  : assertion.operands[0]);
  if (is_target || function->is_library) {
    VECTOR_PUSH(code, assertion);
  }
}

static void emit_instruction(Guide *guide, InstructionList *code, const Function *function,
                             Instruction *instruction) {
  bool is_call = instruction->kind == INSTRUCTION_CALL;
  bool is_target_call = is_call && instruction->callee->is_library &&
                        (!function->is_library || function == guide->program->entry) &&
                        is_on_target_line(guide, instruction->location);
  if (instruction->kind == INSTRUCTION_ASSERT) {
    emit_assertion(guide, code, function, *instruction);
    return;
  }
  if (is_target_call) {
    emit_assign(guide, code, guide->in_target_call, expression_bool(guide->arena, true));
  }
  VECTOR_PUSH(code, *instruction);
  if (is_target_call) {
    emit_assign(guide, code, guide->in_target_call, expression_bool(guide->arena, false));
  }
}

// `next` is the first spot that is not in an earlier block. Returns the first of a later one.
static size_t instrument_block(Guide *guide, const Function *function, Block *block, size_t next) {
  InstructionList code = {0};
  for (size_t position = 0; position <= block->instructions.count; position++) {
    for (; next < guide->spots.all.count; next++) {
      const Spot *spot = &guide->spots.all.items[next];
      if (spot->block != block || spot->position != position) {
        break;
      }
      const Point *point = &guide->points[spot->point];
      if (point->is_used && (!point->is_switch || next == spot->point)) {
        emit_spot(guide, &code, spot);
      }
    }
    if (position < block->instructions.count) {
      emit_instruction(guide, &code, function, &block->instructions.items[position]);
    }
  }
  VECTOR_FREE(&block->instructions);
  block->instructions = code;
  return next;
}

static void instrument_program(Guide *guide) {
  VECTOR_EACH(spot, &guide->spots.all) {
    if (spot->kind == WAYPOINT_FUNCTION_RETURN && !call_before(spot)->target) {
      call_before(spot)->target =
          program_add_temporary(guide->program, spot->function, call_before(spot)->callee->result);
    }
  }
  size_t next = 0;
  VECTOR_EACH(function, &guide->program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      next = instrument_block(guide, *function, *block, next);
    }
  }
}

static void add_state(Guide *guide) {
  size_t row_count = (size_t)guide->target->segment + 1;
  guide->rows = ARENA_ARRAY(guide->arena, Row, row_count);
  guide->segment = add_global(guide, "segment", type_unsigned(32));
  guide->in_target_call = add_global(guide, "in_target_call", type_bool());
  Variable *table = add_global(guide, "segments", type_void());
  table->in_memory = true;
  table->is_read_only = true;
  table->alignment = _Alignof(Row);
  table->size = row_count * sizeof(Row);
  table->bytes = (const uint8_t *)guide->rows;
  table->byte_count = table->size;
  guide->table = table;
}

Program *guide_instrument(const Program *checked, const WaypointList *waypoints, Choices *guess,
                          Obstacle *obstacle) {
  Program *program = program_clone(checked);
  Guide guide = {.program = program,
                 .arena = &program->arena,
                 .target = &VECTOR_LAST(waypoints),
                 .guess = guess};
  scopes_build(&guide.scopes, program);
  spots_find(&guide.spots, program);
  guide.points = memory_allocate(guide.spots.all.count, sizeof(Point));
  add_state(&guide);

  const Waypoint *waypoint = waypoints->items;
  while (waypoint != guide.target && add_waypoint(&guide, waypoint, obstacle)) {
    waypoint++;
  }
  if (waypoint == guide.target) {
    instrument_program(&guide);
  } else {
    program_free(program);
    program = NULL;
  }

  for (size_t spot = 0; spot < guide.spots.all.count; spot++) {
    VECTOR_FREE(&guide.points[spot].rules);
    VECTOR_FREE(&guide.points[spot].forbidden);
  }
  free(guide.points);
  map_free(&guide.rules);
  spots_free(&guide.spots);
  scopes_free(&guide.scopes);
  return program;
}
