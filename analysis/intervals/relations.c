// Bounds of linear forms. A form is bounded by taking multiples of known relations out of it and
// bounding the rest, which is a cheap stand-in for linear programming.
#include "analysis/intervals/relations.h"

enum {
  MAXIMUM_FACTS = 64,
  SEARCH_DEPTH = 3,
};

// A form without offset whose bounds are tighter than its variables imply.
typedef struct Fact {
  const Linear *form;
  Range range;
} Fact;

typedef struct Facts {
  Evaluator *evaluator;
  const IntervalState *state;
  unsigned count;
  Fact items[MAXIMUM_FACTS];
} Facts;

static Dimension relation_dimension(size_t relation) {
  return (Dimension){DIMENSION_RELATION, (uint32_t)relation};
}

Range relations_form(const IntervalState *state, uint32_t relation) {
  Interval interval = state_get(state, relation_dimension(relation), type_signed(LINEAR_WIDTH));
  return (Range){interval.low, interval.high};
}

static void put_relation(IntervalState *state, size_t relation, Range range) {
  state_put(state, relation_dimension(relation),
            interval_range(type_signed(LINEAR_WIDTH), range.low, range.high));
}

static void forget_relation(IntervalState *state, size_t relation) {
  state_put(state, relation_dimension(relation), interval_top(type_signed(LINEAR_WIDTH)));
}

static void add_fact(Facts *facts, const Linear *form, Range range) {
  facts->evaluator->work++;
  Range implied = linear_range(form, facts->state);
  if (facts->count < MAXIMUM_FACTS && !range_includes(range, implied)) {
    facts->items[facts->count++] = (Fact){form, range_meet(range, implied)};
  }
}

static void gather_facts(Facts *facts, Evaluator *evaluator, const IntervalState *state) {
  facts->evaluator = evaluator;
  facts->state = state;
  facts->count = 0;
  for (uint32_t i = 0; evaluator->relations && i < evaluator->relations->count; i++) {
    add_fact(facts, &evaluator->relations->items[i], relations_form(state, i));
  }
}

// The multiple of `relation` that cancels the most variables of `form`, if it cancels at least as
// many as it brings in; else 0.
static int64_t best_multiple(const Linear *form, const Linear *relation, bool must_shrink) {
  int64_t multiples[LINEAR_MAXIMUM_PARTS];
  int brought = 0;
  for (unsigned i = 0; i < relation->count; i++) {
    int64_t coefficient = linear_coefficient(form, relation->parts[i].variable);
    int64_t own = relation->parts[i].coefficient;
    multiples[i] = coefficient != 0 && coefficient % own == 0 ? coefficient / own : 0;
    brought += coefficient == 0;
  }
  int64_t best = 0;
  int needed = brought + must_shrink;
  for (unsigned i = 0; i < relation->count; i++) {
    int cancelled = 0;
    for (unsigned j = i; j < relation->count && multiples[i] != 0; j++) {
      cancelled += multiples[j] == multiples[i];
    }
    if (cancelled > 0 && cancelled >= needed) {
      best = multiples[i];
      needed = cancelled + 1;
    }
  }
  return best;
}

static Range search_bound(const Facts *facts, const Linear *form, unsigned depth) {
  Range range = linear_range(form, facts->state);
  facts->evaluator->work += 1 + facts->count / 4;
  if (depth == 0 || form->count < 2 || evaluator_is_exhausted(facts->evaluator)) {
    return range;
  }
  for (unsigned i = 0; i < facts->count && range.low < range.high; i++) {
    const Fact *fact = &facts->items[i];
    int64_t multiple = best_multiple(form, fact->form, depth < SEARCH_DEPTH);
    if (multiple == 0) {
      continue;
    }
    Linear rest = *form;
    if (linear_accumulate(&rest, fact->form, -multiple)) {
      Range rest_range = search_bound(facts, &rest, depth - 1);
      range = range_meet(range, range_add(range_scale(fact->range, multiple), rest_range));
    }
  }
  return range;
}

Range relations_bound(Evaluator *evaluator, const IntervalState *state, const Linear *form) {
  if (form->count < 2) {
    return linear_range(form, state);
  }
  Facts facts;
  gather_facts(&facts, evaluator, state);
  return search_bound(&facts, form, SEARCH_DEPTH);
}

static Linear opaque_form(Evaluator *evaluator, const IntervalState *state,
                          const Expression *expression) {
  Interval value = evaluate_expression(evaluator, state, expression);
  return (Linear){.offset = {value.low, value.high}};
}

// The signed reading of a constant form keeps `x * 0xffffffff` small.
static bool is_constant_form(const Linear *form, const IntervalState *state, Type type,
                             SignedBits *value) {
  Range range = linear_range(form, state);
  *value = bits_signed((Bits)range.low, type.width);
  return range.low == range.high;
}

static bool combine_forms(const Expression *node, const IntervalState *state, const Linear *left,
                          const Linear *right, Linear *form) {
  SignedBits constant;
  switch (node->kind) {
  case OPERATOR_ADD:
  case OPERATOR_SUBTRACT:
    *form = *left;
    return linear_accumulate(form, right, node->kind == OPERATOR_ADD ? 1 : -1);
  case OPERATOR_MULTIPLY:
    // A variable with one value so far is a worse choice for the factor than a literal.
    if (left->count > 0 && is_constant_form(right, state, node->type, &constant)) {
      return linear_accumulate(form, left, constant);
    }
    return is_constant_form(left, state, node->type, &constant) &&
           linear_accumulate(form, right, constant);
  default:
    return false;
  }
}

static bool decompose(Evaluator *evaluator, const IntervalState *state, const Expression *node,
                      Linear *form) {
  const Expression *const *operands = node->operands;
  switch (node->kind) {
  case OPERATOR_VARIABLE:
    *form = linear_of_variable(node->variable);
    return true;
  case OPERATOR_CONSTANT:
    form->offset.low = form->offset.high = bits_signed(node->value, node->type.width);
    return true;
  case OPERATOR_CAST:
    if (!relations_cover(operands[0]->type)) {
      return false;
    }
    *form = operands[0]->type.width >= node->type.width
                ? relations_wrapped_form(evaluator, state, operands[0])
                : relations_exact_form(evaluator, state, operands[0]);
    return true;
  case OPERATOR_NEGATE: {
    Linear operand = relations_wrapped_form(evaluator, state, operands[0]);
    return linear_accumulate(form, &operand, -1);
  }
  case OPERATOR_SHIFT_LEFT: {
    if (operands[1]->kind != OPERATOR_CONSTANT || operands[1]->value >= node->type.width) {
      return false;
    }
    Linear operand = relations_wrapped_form(evaluator, state, operands[0]);
    return linear_accumulate(form, &operand, (SignedBits)1 << operands[1]->value);
  }
  case OPERATOR_ADD:
  case OPERATOR_SUBTRACT:
  case OPERATOR_MULTIPLY: {
    Linear left = relations_wrapped_form(evaluator, state, operands[0]);
    Linear right = relations_wrapped_form(evaluator, state, operands[1]);
    return combine_forms(node, state, &left, &right, form);
  }
  default:
    return false;
  }
}

Linear relations_wrapped_form(Evaluator *evaluator, const IntervalState *state,
                              const Expression *expression) {
  evaluator->work++;
  Linear form = {0};
  if (decompose(evaluator, state, expression, &form)) {
    return form;
  }
  return opaque_form(evaluator, state, expression);
}

Linear relations_exact_form(Evaluator *evaluator, const IntervalState *state,
                            const Expression *expression) {
  Linear form = relations_wrapped_form(evaluator, state, expression);
  Interval top = interval_top(expression->type);
  if (range_includes((Range){top.low, top.high}, linear_range(&form, state))) {
    return form;
  }
  // If all values wrap equally often, a constant makes up for it.
  Range range = relations_bound(evaluator, state, &form);
  SignedBits shift = top.low + key_modulo(range.low - top.low, top.high - top.low + 1) - range.low;
  if (range.high + shift <= top.high &&
      linear_accumulate(&form, &(Linear){.offset = {shift, shift}}, 1)) {
    return form;
  }
  return opaque_form(evaluator, state, expression);
}

static void narrow_variables(const Facts *facts, IntervalState *state, const Fact *fact) {
  for (unsigned i = 0; i < fact->form->count && state->is_reachable; i++) {
    LinearPart part = fact->form->parts[i];
    Linear rest = *fact->form;
    linear_substitute(&rest, part.variable, &(Linear){0});
    Range others = range_scale(search_bound(facts, &rest, 1), -1);
    Range range = range_divide(range_add(fact->range, others), part.coefficient);
    state_narrow(state, part.variable, interval_range(part.variable->type, range.low, range.high));
  }
}

static void propagate(const Facts *facts, IntervalState *state) {
  // Backwards, since a new constraint comes last.
  for (unsigned i = facts->count; i-- > 0;) {
    narrow_variables(facts, state, &facts->items[i]);
  }
  const LinearList *relations = facts->evaluator->relations;
  for (uint32_t i = 0; i < relations->count && state->is_reachable; i++) {
    Range range = search_bound(facts, &relations->items[i], SEARCH_DEPTH);
    put_relation(state, i, range_meet(relations_form(state, i), range));
  }
}

void relations_reduce(Evaluator *evaluator, IntervalState *state) {
  Facts facts;
  gather_facts(&facts, evaluator, state);
  propagate(&facts, state);
}

void relations_constrain(Evaluator *evaluator, IntervalState *state, const Linear *form,
                         Range range) {
  Linear normal = *form;
  range = range_add(range, range_scale(form->offset, -1));
  range = range_divide(range, linear_normalise(&normal));
  Facts facts;
  gather_facts(&facts, evaluator, state);
  range = range_meet(range, search_bound(&facts, &normal, SEARCH_DEPTH));
  if (range.low > range.high) {
    state_free(state);
    return;
  }
  add_fact(&facts, &normal, range);
  propagate(&facts, state);
}

void relations_assign(Evaluator *evaluator, IntervalState *state, Variable *target,
                      const Linear *value) {
  IntervalState before = state_copy(state);
  Facts facts = {0};
  for (uint32_t i = 0; i < evaluator->relations->count; i++) {
    if (linear_coefficient(&evaluator->relations->items[i], target) == 0) {
      continue;
    }
    if (!facts.state) {
      gather_facts(&facts, evaluator, &before);
    }
    Linear form = evaluator->relations->items[i];
    if (linear_substitute(&form, target, value)) {
      put_relation(state, i, search_bound(&facts, &form, SEARCH_DEPTH));
    } else {
      forget_relation(state, i);
    }
  }
  state_free(&before);
}

void relations_forget(Evaluator *evaluator, IntervalState *state, const Variable *variable) {
  for (uint32_t i = 0; i < evaluator->relations->count; i++) {
    if (linear_coefficient(&evaluator->relations->items[i], variable) != 0) {
      forget_relation(state, i);
    }
  }
}
