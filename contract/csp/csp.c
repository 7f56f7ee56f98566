// The outer and inner contractors, and the paving of a domain with them.
#include "contract/csp/csp.h"

#include "analysis/intervals/transfer.h"

enum {
  FIXED_POINT_ROUNDS = 16,
  SHAVING_STEPS = 34,
  CONTRACTOR_BUDGET = 100000,
};

static void collect_variable(void *context, const Expression *node) {
  Csp *csp = context;
  if (node->kind != OPERATOR_VARIABLE || !interval_tracks(node->type)) {
    return;
  }
  unsigned position = 0;
  while (position < csp->domain.count && csp->variables[position]->id < node->variable->id) {
    position++;
  }
  if (position < csp->domain.count && csp->variables[position] == node->variable) {
    csp->repeats_variable = true;
  } else if (csp->domain.count < BOX_MAXIMUM_SIDES) {
    for (unsigned i = csp->domain.count++; i > position; i--) {
      csp->variables[i] = csp->variables[i - 1];
    }
    csp->variables[position] = node->variable;
  }
}

static Box box_of_state(const Csp *csp, const IntervalState *state) {
  Box box = {.is_inhabited = state->is_reachable, .count = csp->domain.count};
  for (unsigned i = 0; i < box.count; i++) {
    box = box_with_side(&box, i, state_value(state, csp->variables[i]));
  }
  return box;
}

Csp csp_make(const Expression *constraint, const IntervalState *state) {
  Csp csp = {.constraint = constraint, .budget = CONTRACTOR_BUDGET};
  expression_visit(constraint, collect_variable, &csp);
  csp.domain = box_of_state(&csp, state);
  return csp;
}

// One run of a contractor, which keeps the points where the constraint may have the value `holds`.
typedef struct Contractor {
  const Csp *csp;
  bool holds;
  Evaluator evaluator;
} Contractor;

static Box contract_to_fixed_point(Contractor *contractor, const Box *box) {
  const Csp *csp = contractor->csp;
  IntervalState state = {.is_reachable = box->is_inhabited};
  for (unsigned i = 0; i < box->count && box->is_inhabited; i++) {
    state_narrow(&state, csp->variables[i], box->sides[i]);
  }
  bool is_stable = false;
  for (unsigned round = 0; round < FIXED_POINT_ROUNDS && !is_stable; round++) {
    IntervalState before = state_copy(&state);
    transfer_assume(&contractor->evaluator, &state, csp->constraint, contractor->holds);
    is_stable = state_includes(&state, &before);
    state_free(&before);
  }
  Box result = box_of_state(csp, &state);
  state_free(&state);
  return result;
}

// Drops slices at one end of a side that contract to nothing. A slice that does not is halved.
static Box shave(Contractor *contractor, Box box, unsigned side, bool from_below) {
  SignedBits size = (box.sides[side].high - box.sides[side].low + 1) / 2;
  for (unsigned step = 0; step < SHAVING_STEPS && size > 0 && box.is_inhabited; step++) {
    Interval rest = box.sides[side];
    Interval slice = from_below ? interval_slice(rest, rest.low, rest.low + size - 1)
                                : interval_slice(rest, rest.high - size + 1, rest.high);
    Box part = box_with_side(&box, side, slice);
    if (contract_to_fixed_point(contractor, &part).is_inhabited) {
      size /= 2;
      continue;
    }
    bool may_be_nan = rest.may_be_nan;
    rest = from_below ? interval_slice(rest, rest.low + size, rest.high)
                      : interval_slice(rest, rest.low, rest.high - size);
    rest.may_be_nan = may_be_nan;
    box = box_with_side(&box, side, rest);
  }
  return box;
}

static Box contract(const Csp *csp, const Box *box, bool holds) {
  // With an empty list of relations, the occurrences of a variable in a linear part are added up.
  Contractor contractor = {csp, holds, {.relations = &(LinearList){0}, .limit = csp->budget}};
  Box result = contract_to_fixed_point(&contractor, box);
  if (!csp->repeats_variable) {
    return result;
  }
  for (unsigned i = 0; i < 2 * box->count && !evaluator_is_exhausted(&contractor.evaluator); i++) {
    result = shave(&contractor, result, i / 2, i % 2 == 0);
  }
  return contract_to_fixed_point(&contractor, &result);
}

Box csp_contract_outer(const Csp *csp, const Box *box) {
  return contract(csp, box, true);
}

Box csp_contract_inner(const Csp *csp, const Box *box) {
  return contract(csp, box, false);
}

static void classify(const Csp *csp, const Box *box, Partition *partition, BoxSet *undecided) {
  Box may_hold = csp_contract_outer(csp, box);
  box_subtract(box, &may_hold, &partition->outside);
  Box may_fail = csp_contract_inner(csp, &may_hold);
  box_subtract(&may_hold, &may_fail, &partition->inside);
  if (may_fail.is_inhabited) {
    VECTOR_PUSH(undecided, may_fail);
  }
}

Partition csp_partition(const Csp *csp, unsigned bisections) {
  Partition partition = {0};
  BoxSet queue = {0};
  classify(csp, &csp->domain, &partition, &queue);
  for (size_t next = 0; next < queue.count; next++) {
    Box box = queue.items[next];
    Box halves[2];
    if (bisections > 0 && box_bisect(&box, &halves[0], &halves[1])) {
      bisections--;
      classify(csp, &halves[0], &partition, &queue);
      classify(csp, &halves[1], &partition, &queue);
    } else {
      VECTOR_PUSH(&partition.boundary, box);
    }
  }
  VECTOR_FREE(&queue);
  return partition;
}

void partition_free(Partition *partition) {
  VECTOR_FREE(&partition->outside);
  VECTOR_FREE(&partition->inside);
  VECTOR_FREE(&partition->boundary);
}
