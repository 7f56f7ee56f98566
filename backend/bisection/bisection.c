// The search goes breadth first at the start, trying a random point in each box, which finds large
// sets of solutions. Then it finishes the boxes one by one, depth first.
#include "backend/bisection/bisection.h"

#include "backend/bisection/split.h"
#include "backend/terms/store.h"
#include "support/memory.h"
#include "support/random.h"

enum {
  BROAD_BOXES = 400,
  POLL_WORK = 10000,
  WORK_PER_EVALUATION = 180,
};

typedef struct Box {
  PatternRange intervals[CONE_MAXIMUM_VARIABLES];
  double share; // of the work that the depth-first phase has to do
} Box;

struct Bisection {
  Cone cone;
  VECTOR(Box) boxes; // those from `first` on are open
  size_t first;
  Random random;
  Box solution;
  bool is_deep;
  uint64_t broad_work;
  double finished_share;
};

static void add_box(Bisection *bisection, const Box *box) {
  VECTOR_PUSH(&bisection->boxes, *box);
}

Bisection *bisection_create(const TermStore *store, const Term *conditions, size_t count) {
  Bisection *bisection = memory_allocate(1, sizeof(Bisection));
  Cone *cone = &bisection->cone;
  if (!cone_build(cone, store, conditions, count)) {
    bisection_free(bisection);
    return NULL;
  }
  Box box = {0};
  for (unsigned i = 0; i < cone->variable_count; i++) {
    TermRange range = term_range(store, cone->variables[i]);
    box.intervals[i] = (PatternRange){range.unsigned_low, range.unsigned_high};
  }
  add_box(bisection, &box);
  return bisection;
}

void bisection_free(Bisection *bisection) {
  if (bisection) {
    cone_free(&bisection->cone);
    VECTOR_FREE(&bisection->boxes);
    free(bisection);
  }
}

// Shrinks an interval to the variable's signed bounds, which leave a gap among the unsigned values.
// False if nothing is left. Afterwards both ends are values of the variable.
static bool confine(const Cone *cone, unsigned variable, PatternRange *interval) {
  unsigned width = term_width(cone->store, cone->variables[variable]);
  TermRange range = term_range(cone->store, cone->variables[variable]);
  Bits before_gap = range_high(&range, true, width);
  Bits after_gap = range_low(&range, true, width);
  if (interval->low > before_gap && interval->low < after_gap) {
    interval->low = after_gap;
  }
  if (interval->high > before_gap && interval->high < after_gap) {
    interval->high = before_gap;
  }
  return interval->low <= interval->high;
}

static void cut(Bisection *bisection, Box box) {
  BoxSplit split = split_choose(&bisection->cone, box.intervals);
  PatternRange whole = box.intervals[split.variable];
  PatternRange parts[] = {{split.last_low + 1, whole.high}, {whole.low, split.last_low}};
  box.share /= 2;
  for (size_t i = 0; i < ARRAY_LENGTH(parts); i++) {
    box.intervals[split.variable] = parts[i];
    if (confine(&bisection->cone, split.variable, &box.intervals[split.variable])) {
      add_box(bisection, &box);
    }
  }
}

static bool try_random_point(Bisection *bisection, Box *box) {
  for (unsigned i = 0; i < bisection->cone.variable_count; i++) {
    PatternRange *interval = &box->intervals[i];
    Bits any = (Bits)random_next(&bisection->random) << 64 | random_next(&bisection->random);
    Bits span = interval->high - interval->low;
    interval->low += span == ~(Bits)0 ? any : any % (span + 1);
    confine(&bisection->cone, i, interval);
    interval->high = interval->low;
  }
  return cone_evaluate(&bisection->cone, box->intervals) == TERM_TRUE;
}

// Shuffles the open boxes, so that the first ones predict the rest.
static void go_deep(Bisection *bisection) {
  Box *open = &bisection->boxes.items[bisection->first];
  size_t count = bisection->boxes.count - bisection->first;
  for (size_t i = 0; i < count; i++) {
    size_t other = random_below(&bisection->random, i + 1);
    Box moved = open[i];
    moved.share = 1.0 / (double)count;
    open[i] = open[other];
    open[other] = moved;
  }
  bisection->is_deep = true;
  bisection->broad_work = bisection->cone.work;
}

// True if it has found a solution.
static bool examine_next_box(Bisection *bisection) {
  if (!bisection->is_deep && bisection->first == BROAD_BOXES) {
    go_deep(bisection);
  }
  Box *box = &bisection->solution;
  *box = bisection->is_deep ? VECTOR_POP(&bisection->boxes)
                            : bisection->boxes.items[bisection->first++];
  Term verdict = cone_evaluate(&bisection->cone, box->intervals);
  if (verdict) {
    bisection->finished_share += box->share;
    return verdict == TERM_TRUE;
  }
  cut(bisection, *box);
  return !bisection->is_deep && try_random_point(bisection, box);
}

static bool read_variable(void *context, Term variable, Bits *value) {
  const Bisection *bisection = context;
  for (unsigned i = 0; i < bisection->cone.variable_count; i++) {
    if (bisection->cone.variables[i] == variable) {
      *value = bisection->solution.intervals[i].low;
      return true;
    }
  }
  return false;
}

SolverAnswer bisection_run(Bisection *bisection, uint64_t work, Deadline deadline, Model *model) {
  const uint64_t *done = &bisection->cone.work;
  uint64_t end = *done + work;
  uint64_t next_poll = *done + POLL_WORK;
  while (bisection->first < bisection->boxes.count) {
    if (*done >= next_poll || *done >= end) {
      next_poll = *done + POLL_WORK;
      if (*done >= end || deadline_passed(deadline)) {
        return SOLVER_UNKNOWN;
      }
    }
    uint64_t before = *done;
    bool is_solved = examine_next_box(bisection);
    deadline_charge(deadline, WORK_PER_EVALUATION * (*done - before));
    if (is_solved) {
      model_clear(model);
      model->read_variable = read_variable;
      model->engine = bisection;
      return SOLVER_SATISFIABLE;
    }
  }
  return SOLVER_UNSATISFIABLE;
}

double bisection_remaining_work(const Bisection *bisection) {
  double spent = (double)(bisection->cone.work - bisection->broad_work);
  if (!bisection->is_deep) {
    return spent * BROAD_BOXES / (double)(bisection->first + 1);
  }
  return bisection->finished_share > 0 ? spent / bisection->finished_share - spent : 1e30;
}
