// Writes intervals as conditions. Every constant lies in its variable's type, and relations are
// added up in a type that is wide enough for the bounds of their variables.
#include "analysis/intervals/conditions.h"

#include "analysis/intervals/relations.h"

#include <limits.h>

enum {
  // Beyond this the solver is slow to prove a remainder, so guesses keep only the low bits.
  WIDEST_GUESSED_DIVIDEND = UINT16_MAX,
};

typedef struct Describer {
  Arena *arena;
  const Program *program;
  const LinearList *relations;
  const Anchor *anchor;
  const Effects *effects; // if given, a condition must mention what the anchor's loop writes
  const IntervalState *state;
  const IntervalState *background;
  const IntervalState *reachable; // what the intervals say at the anchor
  ExpressionList *conditions;
} Describer;

static void add_anchors(const Intervals *intervals, const Function *function, Anchors *anchors) {
  Liveness *liveness = liveness_compute(function);
  VECTOR_PUSH(&anchors->owned, liveness);
  if (function->is_recursive) {
    VECTOR_PUSH(&anchors->list, (Anchor){{.place = INVARIANT_AT_ENTRY, .function = function},
                                         function->blocks.items[0],
                                         liveness});
  }
  for (uint32_t loop = 0; loop < function->loops.count; loop++) {
    const Block *head = function->blocks.items[function->loops.items[loop].head];
    if (intervals_at_block(intervals, function, head)->is_reachable) {
      Invariant place = {.place = INVARIANT_AT_LOOP, .function = function, .loop = loop};
      VECTOR_PUSH(&anchors->list, (Anchor){place, head, liveness});
    }
  }
}

Anchors conditions_find_anchors(const Intervals *intervals) {
  Anchors anchors = {0};
  VECTOR_EACH(item, &intervals_program(intervals)->functions) {
    const Function *function = *item;
    if ((function->is_recursive || function->loops.count > 0) &&
        intervals_at_block(intervals, function, function->blocks.items[0])->is_reachable) {
      add_anchors(intervals, function, &anchors);
    }
  }
  return anchors;
}

void conditions_free_anchors(Anchors *anchors) {
  VECTOR_EACH(liveness, &anchors->owned) {
    liveness_free(*liveness);
  }
  VECTOR_FREE(&anchors->owned);
  VECTOR_FREE(&anchors->list);
}

static const Expression *key_constant(Arena *arena, Type type, SignedBits key) {
  return expression_constant(arena, type, key_to_bits(type, key));
}

static const Expression *at_most(Arena *arena, const Expression *left, const Expression *right) {
  return expression_binary(arena, OPERATOR_LESS_EQUAL, left, right);
}

static const Expression *equals_key(Arena *arena, const Expression *value, SignedBits key) {
  return expression_binary(arena, OPERATOR_EQUAL, value, key_constant(arena, value->type, key));
}

// The two zeros compare equal, so a bound at one admits the other.
static void describe_float(Arena *arena, const Expression *value, Interval interval,
                           Interval background, ExpressionList *conditions) {
  const Expression *is_nan = expression_binary(arena, OPERATOR_NOT_EQUAL, value, value);
  if (!interval_has_numbers(interval)) {
    VECTOR_PUSH(conditions, is_nan);
    return;
  }
  size_t first = conditions->count;
  if (interval.low > background.low || interval.may_be_nan != background.may_be_nan) {
    VECTOR_PUSH(conditions, at_most(arena, key_constant(arena, value->type, interval.low), value));
  }
  if (interval.high < background.high) {
    VECTOR_PUSH(conditions, at_most(arena, value, key_constant(arena, value->type, interval.high)));
  }
  for (size_t i = first; i < conditions->count && interval.may_be_nan; i++) {
    conditions->items[i] = expression_binary(arena, OPERATOR_OR, is_nan, conditions->items[i]);
  }
}

// Rounds up to a width that C has a type for, so that a witness can say the same.
static unsigned whole_width(unsigned width) {
  return width <= CHAR_BIT ? CHAR_BIT : 1U << bits_length(width - 1);
}

static const Expression *describe_congruence(Arena *arena, const Expression *value,
                                             Interval interval) {
  Type type = value->type;
  if (interval.high - interval.low == interval.modulus) {
    return expression_binary(arena, OPERATOR_OR, equals_key(arena, value, interval.low),
                             equals_key(arena, value, interval.high));
  }
  // With three members or more, the modulus fits the type.
  if ((interval.modulus & (interval.modulus - 1)) == 0) {
    const Expression *mask = key_constant(arena, type, interval.modulus - 1);
    return equals_key(arena, expression_binary(arena, OPERATOR_BIT_AND, value, mask),
                      interval.residue);
  }
  // The distance from the lower bound, in few bits, keeps the divider small.
  Type narrow = type_unsigned(whole_width(bits_length((Bits)(interval.high - interval.low))));
  const Expression *distance = expression_cast(arena, narrow, value);
  if (interval.low != 0) {
    distance = expression_binary(arena, OPERATOR_SUBTRACT, distance,
                                 key_constant(arena, narrow, interval.low));
  }
  const Expression *modulus = key_constant(arena, narrow, interval.modulus);
  return equals_key(arena, expression_binary(arena, OPERATOR_REMAINDER, distance, modulus), 0);
}

void conditions_of_interval(Arena *arena, const Expression *value, Interval interval,
                            Interval background, ExpressionList *conditions) {
  if (interval_includes(interval, background)) {
    return;
  }
  if (value->type.kind == TYPE_FLOAT) {
    describe_float(arena, value, interval, background, conditions);
    return;
  }
  if (value->type.kind == TYPE_BOOL) {
    VECTOR_PUSH(conditions, interval.low ? value : expression_unary(arena, OPERATOR_NOT, value));
    return;
  }
  if (interval.low > background.low) {
    VECTOR_PUSH(conditions, at_most(arena, key_constant(arena, value->type, interval.low), value));
  }
  if (interval.high < background.high) {
    VECTOR_PUSH(conditions, at_most(arena, value, key_constant(arena, value->type, interval.high)));
  }
  if (interval.modulus > 1 && interval.modulus != background.modulus) {
    VECTOR_PUSH(conditions, describe_congruence(arena, value, interval));
  }
}

// The parts whose coefficient has the given sign, made positive, plus `constant` if it has it.
static const Expression *sum_of_side(Arena *arena, Type type, const Linear *form, int sign,
                                     SignedBits constant) {
  const Expression *sum = NULL;
  for (unsigned i = 0; i < form->count; i++) {
    int64_t factor = form->parts[i].coefficient * sign;
    if (factor < 0) {
      continue;
    }
    const Expression *part =
        expression_cast(arena, type, expression_variable(arena, form->parts[i].variable));
    if (factor > 1) {
      part = expression_binary(arena, OPERATOR_MULTIPLY, part, key_constant(arena, type, factor));
    }
    sum = sum ? expression_binary(arena, OPERATOR_ADD, sum, part) : part;
  }
  const Expression *rest = key_constant(arena, type, key_maximum(constant * sign, 0));
  if (!sum) {
    return rest;
  }
  return constant * sign > 0 ? expression_binary(arena, OPERATOR_ADD, sum, rest) : sum;
}

static Type widest_unsigned(const Linear *form) {
  unsigned width = 0;
  for (unsigned i = 0; i < form->count; i++) {
    width = (unsigned)key_maximum(width, form->parts[i].variable->type.width);
  }
  return type_unsigned(width);
}

// A narrow type in which neither side can wrap, as long as the variables lie in `bounds`.
static Type exact_type(const Linear *form, SignedBits constant, const IntervalState *bounds) {
  Type first = form->parts[0].variable->type;
  if (form->count == 2 && constant == 0 && form->parts[0].coefficient == 1 &&
      form->parts[1].coefficient == -1 && type_equal(first, form->parts[1].variable->type)) {
    return first;
  }
  SignedBits largest = key_magnitude(constant);
  for (unsigned i = 0; i < form->count; i++) {
    Interval value = state_value(bounds, form->parts[i].variable);
    largest += key_magnitude(form->parts[i].coefficient) * key_maximum(-value.low, value.high);
  }
  unsigned width = bits_length((Bits)largest) + 1;
  return type_signed(width > widest_unsigned(form).width ? width : whole_width(width));
}

// sign * (form - bound) compared with 0.
static const Expression *compare_relation(Arena *arena, Operator kind, Type type,
                                          const Linear *form, int sign, SignedBits bound) {
  return expression_binary(arena, kind, sum_of_side(arena, type, form, sign, -bound),
                           sum_of_side(arena, type, form, -sign, -bound));
}

static const Expression *bound_relation(const Describer *describer, const Linear *form, int sign,
                                        SignedBits bound) {
  Arena *arena = describer->arena;
  if (bound == -sign) {
    return compare_relation(arena, OPERATOR_LESS, exact_type(form, 0, describer->reachable), form,
                            sign, 0);
  }
  return compare_relation(arena, OPERATOR_LESS_EQUAL, exact_type(form, bound, describer->reachable),
                          form, sign, bound);
}

static bool is_wanted(const Describer *describer, const Linear *form) {
  const Invariant *place = &describer->anchor->place;
  bool is_written = !describer->effects;
  for (unsigned i = 0; i < form->count; i++) {
    const Variable *variable = form->parts[i].variable;
    if (!liveness_is_live(describer->anchor->liveness, describer->anchor->block, variable)) {
      return false;
    }
    is_written = is_written ||
                 effects_loop_writes(describer->effects, place->function, place->loop, variable);
  }
  return is_written;
}

static void describe_relation(const Describer *describer, uint32_t relation, Range range) {
  Arena *arena = describer->arena;
  const Linear *form = &describer->relations->items[relation];
  if (!is_wanted(describer, form)) {
    return;
  }
  Range implied = range_meet(linear_range(form, describer->state),
                             relations_form(describer->background, relation));
  if (range.low == range.high && !range_includes(range, implied)) {
    // In the program's own width, an equation often follows by rewriting alone.
    VECTOR_PUSH(describer->conditions,
                compare_relation(arena, OPERATOR_EQUAL, widest_unsigned(form), form, 1, range.low));
  }
  if (range.low > implied.low) {
    VECTOR_PUSH(describer->conditions, bound_relation(describer, form, -1, range.low));
  }
  if (range.high < implied.high) {
    VECTOR_PUSH(describer->conditions, bound_relation(describer, form, 1, range.high));
  }
}

static void describe(void *context, Dimension dimension, Interval interval) {
  const Describer *describer = context;
  if (dimension.kind == DIMENSION_RELATION) {
    describe_relation(describer, dimension.slot, (Range){interval.low, interval.high});
    return;
  }
  const VariableList *variables = dimension.kind == DIMENSION_GLOBAL
                                      ? &describer->program->globals
                                      : &describer->anchor->place.function->locals;
  if (describer->relations && interval.high - interval.low > WIDEST_GUESSED_DIVIDEND) {
    interval.modulus &= -interval.modulus;
    interval.residue %= interval.modulus;
  }
  Linear alone = linear_of_variable(variables->items[dimension.slot]);
  if (is_wanted(describer, &alone)) {
    Variable *variable = alone.parts[0].variable;
    conditions_of_interval(describer->arena, expression_variable(describer->arena, variable),
                           interval, state_value(describer->background, variable),
                           describer->conditions);
  }
}

static Describer make_describer(Arena *arena, const Intervals *intervals, const Anchor *anchor,
                                const IntervalState *state, const IntervalState *background,
                                ExpressionList *conditions) {
  return (Describer){.arena = arena,
                     .program = intervals_program(intervals),
                     .relations = intervals_evaluator(intervals, anchor->place.function).relations,
                     .anchor = anchor,
                     .state = state,
                     .background = background,
                     .reachable =
                         intervals_at_block(intervals, anchor->place.function, anchor->block),
                     .conditions = conditions};
}

void conditions_of_state(Arena *arena, const Intervals *intervals, const Anchor *anchor,
                         const IntervalState *state, const IntervalState *background,
                         ExpressionList *conditions) {
  Describer describer = make_describer(arena, intervals, anchor, state, background, conditions);
  state_visit(state, background, describe, &describer);
}

static const Expression *conjoin(Arena *arena, const Expression *const *conditions, size_t count) {
  if (count == 1) {
    return conditions[0];
  }
  const Expression *left = conjoin(arena, conditions, count / 2);
  return expression_binary(arena, OPERATOR_AND, left,
                           conjoin(arena, conditions + count / 2, count - count / 2));
}

const Expression *conditions_conjunction(Arena *arena, const ExpressionList *conditions) {
  return conditions->count ? conjoin(arena, conditions->items, conditions->count)
                           : expression_bool(arena, true);
}

static void flush(Invariant invariant, ExpressionList *conditions, InvariantList *invariants) {
  VECTOR_EACH(fact, conditions) {
    invariant.condition = *fact;
    VECTOR_PUSH(invariants, invariant);
  }
  conditions->count = 0;
}

// A local that can stand for the result; or NULL.
static Variable *find_result(const Function *function) {
  for (size_t i = 0; i < function->locals.count; i++) {
    Variable *local = function->locals.items[i];
    if (!local->in_memory && type_equal(local->type, function->result)) {
      return local;
    }
  }
  return NULL;
}

static void describe_register(Arena *arena, Variable *variable, Interval interval,
                              ExpressionList *conditions) {
  if (variable && !variable->in_memory) {
    conditions_of_interval(arena, expression_variable(arena, variable), interval,
                           interval_top(variable->type), conditions);
  }
}

static void describe_exit(Arena *arena, const Intervals *intervals, const Function *function,
                          ExpressionList *conditions) {
  const IntervalState *exit = intervals_at_return(intervals, function);
  if (!exit->is_reachable) {
    VECTOR_PUSH(conditions, expression_bool(arena, false));
    return;
  }
  describe_register(arena, find_result(function), intervals_result(intervals, function),
                    conditions);
  VECTOR_EACH(global, &effects_of_call(intervals_effects(intervals), function)->variables) {
    if (!(*global)->in_memory) {
      describe_register(arena, *global, state_value(exit, *global), conditions);
    }
  }
}

void conditions_add_invariants(Arena *arena, const Intervals *intervals, bool is_proved,
                               InvariantList *invariants) {
  Anchors anchors = conditions_find_anchors(intervals);
  ExpressionList conditions = {0};
  IntervalState top = state_top();
  VECTOR_EACH(anchor, &anchors.list) {
    Invariant invariant = anchor->place;
    invariant.is_proved = is_proved;
    const Function *function = invariant.function;
    const IntervalState *state = intervals_at_block(intervals, function, anchor->block);
    Describer describer = make_describer(arena, intervals, anchor, state, &top, &conditions);
    if (invariant.place == INVARIANT_AT_LOOP) {
      describer.effects = intervals_effects(intervals);
    }
    state_visit(state, &top, describe, &describer);
    flush(invariant, &conditions, invariants);
    if (invariant.place == INVARIANT_AT_ENTRY) {
      invariant.place = INVARIANT_AT_EXIT;
      invariant.result = find_result(function);
      describe_exit(arena, intervals, function, &conditions);
      flush(invariant, &conditions, invariants);
    }
  }
  VECTOR_FREE(&conditions);
  conditions_free_anchors(&anchors);
}
