// The published method, step by step.
#include "techniques/bounded/technique.h"

#include "prove/contraction.h"
#include "prove/deepening.h"

enum {
  LAST_BOUND_WITHOUT_CUTS = 32,
  WORK_WITHOUT_CUTS = WORK_MILLISECONDS(30),
  WORK_BEFORE_OUTSIDE = WORK_MILLISECONDS(500),
};

// Starts no new bound after `work`.
static void deepen(Deepening *deepening, Work work) {
  Deadline deadline = deepening->search->deadline;
  Work start = deadline_spent(deadline);
  while (!deepening->is_over && deadline_spent(deadline) - start < work) {
    deepening_step(deepening, deadline);
  }
}

// Contraction as a pause within the search. A query that is under way is kept, unless contraction
// finds something: stopping it would cost Boolector its instance.
typedef struct Interlude {
  Pacer pacer;
  const Deepening *deepening;
  Work passed_on; // to the search's own pacer
  bool is_done;
  const Program *result; // with its cuts, or NULL if it has been proved
} Interlude;

static void contract(Interlude *interlude) {
  const Program *program = interlude->deepening->task.program;
  interlude->result = contraction_cut(interlude->deepening->search, program);
  interlude->is_done = true;
  interlude->pacer.cancelled = interlude->result != program;
}

static void contract_when_due(Pacer *pacer) {
  Interlude *interlude = (Interlude *)pacer;
  Deadline deadline = interlude->deepening->search->deadline;
  Work work = pacer->spent - interlude->passed_on;
  interlude->passed_on = pacer->spent;
  if (deadline_passed_after(deadline, work)) {
    pacer->cancelled = true;
  } else if (!interlude->is_done && pacer->spent >= WORK_WITHOUT_CUTS) {
    contract(interlude);
  }
}

// Most programs are decided at a small bound, sooner than a cut could be proved. The others go on
// with their cuts, if they get any.
static void deepen_until_contracted(Deepening *deepening) {
  Search *search = deepening->search;
  Interlude interlude = {.pacer.yield = contract_when_due, .deepening = deepening};
  while (!deepening->is_over && !interlude.is_done &&
         deepening->bounds.k <= LAST_BOUND_WITHOUT_CUTS) {
    deepening_step(deepening, (Deadline){.pacer = &interlude.pacer});
  }
  if (!deepening->is_settled && !interlude.is_done) {
    contract(&interlude);
  }
  deepening->is_settled |= !interlude.result;
  if (!deepening->is_settled && interlude.result != deepening->task.program) {
    BoundedTask task = deepening->task;
    task.program = interlude.result;
    deepening_end(deepening);
    *deepening = deepening_start(search, &task);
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
    deepen_until_contracted(&deepening);
    if (!deepening.is_settled) {
      deepen(&deepening, WORK_BEFORE_OUTSIDE);
    }
    if (!deepening.is_settled && !deepening.is_over) {
      deepening.is_settled = contraction_search_outside(search, deepening.task.program);
    }
  }
  if (!deepening.is_settled) {
    deepen(&deepening, UINT64_MAX);
  }
  deepening_end(&deepening);
}
