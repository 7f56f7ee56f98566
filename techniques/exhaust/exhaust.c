// Runs the two searches in turns, and decides when each is over. A search proves the program only
// if it completes without having met a violation, a lost object or an unsupported construct.
#include "techniques/exhaust/exhaust.h"

#include "interpreter/replay.h"
#include "support/memory.h"
#include "techniques/exhaust/explorer.h"
#include "techniques/exhaust/refine.h"

enum {
  WIDEST_EXACT_SPLIT = 1 << 16,
  WIDEST_ABSTRACT_SPLIT = 7,
  WORK_PER_TURN = 1 << 16,
  MOST_CANDIDATES = 16,
  SPARE_STEPS = 1 << 16,
  GRACE_WORK = 1 << 22,
  // A program that has not forked by then is better served by a plain concrete run.
  MOST_WORK_WITHOUT_FORK = 1 << 26,
};

static const uint64_t MOST_EXACT_WORK = (uint64_t)1 << 32;
static const uint64_t MOST_ABSTRACT_WORK = (uint64_t)1 << 30;

typedef struct Contender {
  Explorer explorer;
  bool is_running;
  bool is_spoiled; // it can no longer prove, but may still find a violation
  uint64_t most_work;
  uint32_t candidates;
} Contender;

struct Exhaust {
  const Program *program;
  Contender exact;
  Contender abstract;
  Tracking precision;
  uint64_t refinements;
};

Exhaust *exhaust_create(const Program *program, ExhaustSearches searches) {
  Exhaust *exhaust = memory_allocate(1, sizeof(Exhaust));
  exhaust->program = program;
  precision_initialise(&exhaust->precision, program);
  exhaust->exact =
      (Contender){.is_running = searches & EXHAUST_EXACT, .most_work = MOST_EXACT_WORK};
  exhaust->abstract =
      (Contender){.is_running = searches & EXHAUST_ABSTRACT, .most_work = MOST_ABSTRACT_WORK};
  if (exhaust->exact.is_running) {
    explorer_initialise(&exhaust->exact.explorer, program, NULL, WIDEST_EXACT_SPLIT);
  }
  if (exhaust->abstract.is_running) {
    explorer_initialise(&exhaust->abstract.explorer, program, &exhaust->precision,
                        WIDEST_ABSTRACT_SPLIT);
  }
  return exhaust;
}

static void retire(Contender *contender) {
  if (contender->is_running) {
    contender->is_running = false;
    explorer_free(&contender->explorer);
  }
}

void exhaust_free(Exhaust *exhaust) {
  retire(&exhaust->exact);
  retire(&exhaust->abstract);
  precision_free(&exhaust->precision);
  free(exhaust);
}

static uint64_t work_of(const Contender *contender) {
  return contender->explorer.walker.work;
}

static void spoil(Contender *contender) {
  if (!contender->is_spoiled) {
    contender->is_spoiled = true;
    contender->most_work = 2 * work_of(contender) + GRACE_WORK;
  }
}

// These two return whether they have set `choices` to a candidate.
static bool judge_exact_path(Contender *exact, ExploreStop stop, Deadline deadline,
                             Choices *choices) {
  spoil(exact);
  if (stop != EXPLORE_VIOLATED) {
    return false;
  }
  bool is_traced = explorer_trace(&exact->explorer, deadline, choices);
  if (++exact->candidates == MOST_CANDIDATES) {
    retire(exact);
  }
  return is_traced;
}

static bool judge_abstract_path(Exhaust *exhaust, ExploreStop stop, Deadline deadline,
                                Choices *choices) {
  Explorer *explorer = &exhaust->abstract.explorer;
  Refinement refinement = explorer_trace(explorer, deadline, choices)
                              ? refine_precision(&explorer->walker)
                              : REFINE_STUCK;
  if (refinement == REFINE_DONE) {
    exhaust->refinements++;
    explorer_restart(explorer);
  } else {
    retire(&exhaust->abstract);
  }
  if (refinement == REFINE_FEASIBLE && stop == EXPLORE_VIOLATED) {
    return true;
  }
  choices_free(choices);
  return false;
}

// Values that were only covered, and not computed, may take the real run elsewhere, or on forever.
static bool confirm(const Exhaust *exhaust, Choices *choices, uint64_t work, Deadline deadline) {
  ReplayResult replay = replay_run_briefly(exhaust->program, choices, work + SPARE_STEPS, deadline);
  if (replay.end == REPLAY_VIOLATED && !replay.is_oversized) {
    return true;
  }
  choices_free(choices);
  return false;
}

static bool is_hopeless(const Contender *contender) {
  const Explorer *explorer = &contender->explorer;
  return work_of(contender) > contender->most_work ||
         (work_of(contender) > MOST_WORK_WITHOUT_FORK && !explorer->has_forked &&
          explorer->walker.symbols.count == 0 && !explorer->walker.memo);
}

static ExhaustStatus take_turn(Exhaust *exhaust, Contender *contender, Deadline deadline,
                               ExhaustResult *result) {
  bool is_abstract = contender == &exhaust->abstract;
  uint64_t before = work_of(contender);
  ExploreStop stop = explorer_run(&contender->explorer, WORK_PER_TURN);
  deadline_charge(deadline, EXPLORER_WORK_PER_UNIT * (work_of(contender) - before));
  result->states = contender->explorer.nodes.count;
  if (is_abstract && exhaust->precision.has_changed) {
    explorer_restart(&contender->explorer);
    return EXHAUST_STOPPED;
  }
  if (stop == EXPLORE_COMPLETE && !contender->is_spoiled) {
    retire(contender);
    return EXHAUST_SAFE;
  }
  if (stop == EXPLORE_COMPLETE || stop == EXPLORE_TOO_LARGE || is_hopeless(contender)) {
    retire(contender);
    return EXHAUST_STOPPED;
  }
  if (stop == EXPLORE_PAUSED) {
    return EXHAUST_STOPPED;
  }
  uint64_t work = work_of(contender);
  bool has_candidate = is_abstract ? judge_abstract_path(exhaust, stop, deadline, &result->choices)
                                   : judge_exact_path(contender, stop, deadline, &result->choices);
  work = work_of(contender) - work;
  return has_candidate && confirm(exhaust, &result->choices, work, deadline) ? EXHAUST_CANDIDATE
                                                                             : EXHAUST_STOPPED;
}

ExhaustResult exhaust_next(Exhaust *exhaust, Deadline deadline) {
  Contender *exact = &exhaust->exact;
  Contender *abstract = &exhaust->abstract;
  ExhaustResult result = {.status = EXHAUST_STOPPED};
  while (result.status == EXHAUST_STOPPED && (exact->is_running || abstract->is_running) &&
         !deadline_passed(deadline)) {
    bool is_exact_next =
        exact->is_running && (!abstract->is_running || work_of(exact) <= work_of(abstract));
    result.status = take_turn(exhaust, is_exact_next ? exact : abstract, deadline, &result);
  }
  result.refinements = exhaust->refinements;
  return result;
}
