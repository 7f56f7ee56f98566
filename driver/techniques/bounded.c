// The published method, step by step.
#include "driver/techniques/bounded.h"

#include "driver/techniques/contraction.h"
#include "driver/techniques/deepening.h"

#include <math.h>

enum {
  LAST_BOUND_WITHOUT_CUTS = 32,
};

static const double SECONDS_WITHOUT_CUTS = 0.03;
static const double SECONDS_BEFORE_OUTSIDE = 0.5;

// Starts no new bound after `seconds`.
static void deepen(Deepening *deepening, double seconds) {
  Deadline deadline = deepening->search->deadline;
  double end = deadline_now(deadline) + seconds;
  while (!deepening->is_over && deadline_now(deadline) < end) {
    deepening_step(deepening, deadline);
  }
}

bool bounded_search(Search *search, const BoundedTask *task) {
  Deepening deepening = deepening_start(search, task);
  deepen(&deepening, INFINITY);
  deepening_end(&deepening);
  return deepening.is_settled;
}

// Most programs are decided at a small bound, sooner than contraction could prove a cut.
static void try_small_bounds(Deepening *deepening) {
  Deadline brief = deadline_within(deepening->search->deadline, SECONDS_WITHOUT_CUTS);
  while (!deepening->is_over && deepening->bounds.k <= LAST_BOUND_WITHOUT_CUTS &&
         !deadline_passed(brief)) {
    deepening_step(deepening, brief);
  }
}

// Goes on with the program that has the cuts, if there are any.
static void contract(Deepening *deepening) {
  BoundedTask task = deepening->task;
  task.program = contraction_cut(deepening->search, task.program);
  if (!task.program) {
    deepening->is_settled = true;
  } else if (task.program != deepening->task.program) {
    deepening_end(deepening);
    *deepening = deepening_start(deepening->search, &task);
  }
}

void technique_bounded(Search *search) {
  BoundedTask task = {.technique = "bounded",
                      .program = contraction_simplify(search),
                      .replayed_on = search->checked};
  if (!task.program) {
    return;
  }
  Deepening deepening = deepening_start(search, &task);
  if (search->options->contract && !search->options->unwind) {
    try_small_bounds(&deepening);
    if (!deepening.is_settled) {
      contract(&deepening);
    }
    if (!deepening.is_settled) {
      deepen(&deepening, SECONDS_BEFORE_OUTSIDE);
    }
    if (!deepening.is_settled && !deepening.is_over) {
      deepening.is_settled = contraction_search_outside(search, deepening.task.program);
    }
  }
  if (!deepening.is_settled) {
    deepen(&deepening, INFINITY);
  }
  deepening_end(&deepening);
}
