// Joins the premises that the front end recorded with those that take a search.
#include "driver/assumptions/assumptions.h"

#include "driver/assumptions/vacuity.h"
#include "driver/assumptions/wrapping.h"
#include "ir/edit.h"
#include "ir/scopes.h"

#include <string.h>

static bool is_all_unreachable(const Run *run) {
  for (size_t number = 0; run->properties && number < run->checked->properties.count; number++) {
    if (run->properties[number].status != PROPERTY_STATUS_UNREACHABLE) {
      return false;
    }
  }
  return run->properties != NULL;
}

void assumptions_examine(Run *run, const Program *working) {
  Vacuity vacuity = vacuity_decide(run->compact, working);
  RUN_LOCKED(run, run->vacuity = vacuity);
  if (!run->task.checks.enabled[PROPERTY_OVERFLOW]) {
    PremiseList *wrapping = ARENA_NEW(&run->arena, PremiseList);
    *wrapping = wrapping_list_possible(&run->arena, run->compact, &run->task.checks);
    RUN_LOCKED(run, run->wrapping = wrapping);
  }
  if (vacuity.status == VACUITY_PROVED ||
      (vacuity.status == VACUITY_UNKNOWN && is_all_unreachable(run))) {
    vacuity = vacuity_explain(&run->arena, run->compact, working);
    RUN_LOCKED(run, run->vacuity = vacuity);
  }
}

// What is checked is not assumed.
static bool is_checked(const Run *run, PremiseKind kind) {
  const bool *enabled = run->task.checks.enabled;
  return (kind == PREMISE_WRAPPING && enabled[PROPERTY_OVERFLOW]) ||
         (kind == PREMISE_VARIABLE_LENGTH && enabled[PROPERTY_PRECONDITION]);
}

// Those of library models have the place of the call already. Those of stubs get it here.
static void add_recorded(PremiseList *premises, const Function *function) {
  VECTOR_EACH(premise, &function->premises) {
    if (!function->is_stub) {
      VECTOR_PUSH(premises, *premise);
    }
  }
  EACH_INSTRUCTION(call, function) {
    if (call->callee && call->callee->is_stub) {
      VECTOR_EACH(premise, &call->callee->premises) {
        VECTOR_PUSH(premises, (Premise){premise->kind, call->location, premise->subject});
      }
    }
  }
}

static int compare_premises(const void *left_item, const void *right_item) {
  const Premise *left = left_item;
  const Premise *right = right_item;
  if (left->kind != right->kind) {
    return left->kind < right->kind ? -1 : 1;
  }
  int order = location_compare_across_files(left->location, right->location);
  return order ? order : strcmp(left->subject, right->subject);
}

PremiseList assumptions_list(const Run *run) {
  PremiseList premises = {0};
  if (run->wrapping) {
    VECTOR_EACH(premise, run->wrapping) {
      VECTOR_PUSH(&premises, *premise);
    }
  } else {
    premises = wrapping_list_all(run->checked, &run->task.checks);
  }
  VECTOR_EACH(function, &run->checked->functions) {
    add_recorded(&premises, *function);
  }
  if (premises.count > 0) {
    qsort(premises.items, premises.count, sizeof(Premise), compare_premises);
  }
  size_t kept = 0;
  VECTOR_EACH(premise, &premises) {
    if (!is_checked(run, premise->kind) &&
        (kept == 0 || compare_premises(&premises.items[kept - 1], premise) != 0)) {
      premises.items[kept++] = *premise;
    }
  }
  premises.count = kept;
  return premises;
}
