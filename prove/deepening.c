// Chooses the bounds, and reports what each one shows.
#include "prove/deepening.h"

#include <math.h>

enum {
  FIRST_FUEL = 1 << 16,
  // Below this, a run is too cheap to be worth a smaller step.
  CHEAP_DECISIONS = 128,
};

static const double GROWTH_OF_WORK = 2.5;
static const uint64_t MOST_FUEL = (uint64_t)1 << 48;

// The work grows by a constant factor from bound to bound, so that all bounds together cost a
// constant times the last. For one loop k doubles; for nested loops and recursion it rises slower.
static uint32_t next_bound(const SearchOptions *options, Round before, Round last) {
  double k = 2.0 * last.k;
  if (options->k_step) {
    k = (double)last.k + options->k_step;
  } else if (last.decisions > CHEAP_DECISIONS && before.decisions > 0 &&
             last.decisions > before.decisions) {
    double degree =
        log((double)last.decisions / (double)before.decisions) / log((double)last.k / before.k);
    k = fmax(last.k + 1.0, fmin(k, last.k * pow(GROWTH_OF_WORK, 1 / degree)));
  }
  return (uint32_t)fmin(k, UINT32_MAX);
}

static uint32_t last_bound(const SearchOptions *options, const BoundedTask *task) {
  uint32_t last = options->unwind ? options->unwind : options->maximum_k;
  if (!last || (task->maximum_k && task->maximum_k < last)) {
    last = task->maximum_k;
  }
  return last ? last : UINT32_MAX;
}

// Returns true if that settles the verdict.
static bool report(Search *search, const BoundedTask *task, uint32_t k, const BmcResult *result) {
  bool is_exact = !task->lacks_executions && !task->adds_executions;
  switch (result->status) {
  case BMC_SAFE:
    if (!task->lacks_executions) {
      search_report_proof(search, task->technique, k, task->program, NULL);
    }
    return !task->lacks_executions;
  case BMC_VIOLATED:
    return search_report_counterexample(
        search, task->technique, k, task->replayed_on, &result->choices,
        result->is_candidate || task->adds_executions ? COUNTEREXAMPLE_CANDIDATE
                                                      : COUNTEREXAMPLE_EXACT);
  case BMC_INCOMPLETE:
    if (is_exact) {
      search_report_bound(search, k, result->obstacle, result->location);
    }
    return false;
  case BMC_UNSUPPORTED:
    if (is_exact) {
      search_report_unsupported(search, result->obstacle, result->location);
    }
    return false;
  case BMC_STOPPED:
    return false;
  }
  return false;
}

Deepening deepening_start(Search *search, const BoundedTask *task) {
  const SearchOptions *options = search->options;
  Bounds bounds = {
      .k = options->unwind ? options->unwind : 1,
      // Bounds that the user gave count every iteration.
      .fuel = options->unwind || options->loop_bound_count ? 0 : FIRST_FUEL,
      .exceptions = options->loop_bounds,
      .exception_count = options->loop_bound_count,
  };
  return (Deepening){.search = search,
                     .task = *task,
                     .bmc = bmc_create(task->program, options->solver),
                     .bounds = bounds};
}

static void raise_bounds(Deepening *deepening, const BmcResult *result) {
  const SearchOptions *options = deepening->search->options;
  Bounds *bounds = &deepening->bounds;
  Round round = {bounds->k, result->decisions};
  uint32_t k = next_bound(options, deepening->last, round);
  uint32_t last_k = last_bound(options, &deepening->task);
  bounds->k = k < last_k ? k : last_k;
  if (result->ran_out_of_fuel && bounds->fuel < MOST_FUEL) {
    bounds->fuel *= round.decisions > deepening->last.decisions ? 2 : 4;
  }
  deepening->last = round;
}

void deepening_step(Deepening *deepening, Deadline deadline) {
  Search *search = deepening->search;
  uint32_t k = deepening->bounds.k;
  BmcResult result = bmc_check(deepening->bmc, &deepening->bounds, deadline);
  deepening->is_settled = report(search, &deepening->task, k, &result);
  choices_free(&result.choices);
  if (result.status == BMC_STOPPED) {
    deepening->is_over = deadline_passed(search->deadline);
    return;
  }
  bool can_go_on = result.status == BMC_INCOMPLETE || result.status == BMC_VIOLATED;
  deepening->is_over = deepening->is_settled || !can_go_on || !result.can_deepen ||
                       k >= last_bound(search->options, &deepening->task);
  raise_bounds(deepening, &result);
}

void deepening_end(Deepening *deepening) {
  bmc_free(deepening->bmc);
}

bool deepening_search(Search *search, const BoundedTask *task) {
  Deepening deepening = deepening_start(search, task);
  while (!deepening.is_over) {
    deepening_step(&deepening, search->deadline);
  }
  deepening_end(&deepening);
  return deepening.is_settled;
}
