// Shares the time between runs of different lengths. Each level allows eight times the steps of the
// one below, opens when a run there is cut short, and then gets its share of the steps.
#include "ir/concrete/hunt/hunt.h"

#include "ir/concrete/hunt/fuzzer.h"
#include "support/memory.h"

enum {
  SEED = 1,
  LEVEL_COUNT = 8,
  FIRST_BUDGET_BITS = 11,
  BITS_PER_LEVEL = 3,
  STEPS_PER_RUN = 48, // what it costs to start one
  STEPS_BETWEEN_POLLS = 1 << 15,
  LONGEST_WATCHED_RUN = 1 << 20,
  TOO_SHORT_PENALTY = 16,
  TOO_LONG_PENALTY = 4,
  FIRST_ROOMY_LEVEL = 5,
  MODEST_MEMORY = 16 << 20,
  ROOMY_MEMORY = 160 << 20,
  PATIENCE_WITH_DOUBTS = 1 << 24, // in steps, as are the following
};

static const uint64_t PATIENCE_WITHOUT_PROGRESS = (uint64_t)1 << 32;
static const uint64_t LONGEST_RUN = (uint64_t)1 << 35;

typedef struct Level {
  uint64_t spent;
  bool is_open;
  bool has_promoted;
  uint64_t cut_short; // runs of the level below, since `promoted` was last taken
  Trial promoted;     // one of them
} Level;

struct Hunt {
  Fuzzer fuzzer;
  Level levels[LEVEL_COUNT];
  uint64_t steps;
  uint64_t budget; // of the current trial
  uint64_t next_poll;
  uint64_t last_progress;
  size_t branches_reached;
  unsigned fruitful_level; // where a branch was last reached for the first time
  uint64_t quiet_until;    // violations are passed over, since the last one was no good
  uint64_t violations;
  bool holds_doubtful; // `doubtful` is a violation after an overflow or an undefined result
  uint64_t doubtful_due;
  Choices doubtful;
  bool is_late;
};

Hunt *hunt_create(const Program *program) {
  Hunt *hunt = memory_allocate(1, sizeof(Hunt));
  fuzzer_initialise(&hunt->fuzzer, program, 0, SEED);
  hunt->levels[0].is_open = true;
  return hunt;
}

void hunt_free(Hunt *hunt) {
  for (unsigned level = 0; level < LEVEL_COUNT; level++) {
    VECTOR_FREE(&hunt->levels[level].promoted.draws);
  }
  choices_free(&hunt->doubtful);
  fuzzer_free(&hunt->fuzzer);
  free(hunt);
}

static uint64_t budget_of(unsigned level) {
  return (uint64_t)1 << (FIRST_BUDGET_BITS + BITS_PER_LEVEL * level);
}

static unsigned pick_level(const Hunt *hunt) {
  unsigned picked = 0;
  for (unsigned level = 1; level < LEVEL_COUNT && hunt->levels[level].is_open; level++) {
    if (hunt->levels[level].spent + budget_of(level) / 2 <
        hunt->levels[picked].spent + budget_of(picked) / 2) {
      picked = level;
    }
  }
  return picked;
}

static void pick_trial(Hunt *hunt, unsigned number) {
  Fuzzer *fuzzer = &hunt->fuzzer;
  Level *level = &hunt->levels[number];
  uint64_t kind = random_below(&fuzzer->random, 4);
  if (level->has_promoted && (kind == 0 || level->spent == 0)) {
    trial_assign(&fuzzer->trial, &level->promoted);
    level->has_promoted = false;
    level->cut_short = 0;
  } else if (fuzzer->run < VALUES_FIXED_SEEDS || kind == 2 || (kind == 1 && number > 0)) {
    fuzzer_invent(fuzzer);
  } else {
    fuzzer_vary(fuzzer, budget_of(number));
  }
}

// A run that is cut short may never end, and so never get to a check for leaks.
static bool has_leaked(Machine *machine) {
  return machine->code.program->tracks_leaks && machine_find_lost(machine) != 0;
}

// Steps before the first choice are the same in all runs, so they are not held against the budget.
static MachineStop run_trial(Hunt *hunt, Deadline deadline) {
  uint64_t budget = hunt->budget;
  Machine *machine = &hunt->fuzzer.machine;
  fuzzer_start(&hunt->fuzzer);
  hunt->steps += STEPS_PER_RUN;
  uint64_t end = budget;
  for (;;) {
    uint64_t before = machine->steps;
    MachineStop stop =
        machine_run(machine, budget < STEPS_BETWEEN_POLLS ? budget : STEPS_BETWEEN_POLLS);
    hunt->steps += machine->steps - before;
    if (hunt->steps >= hunt->next_poll) {
      hunt->next_poll = hunt->steps + STEPS_BETWEEN_POLLS;
      hunt->is_late = deadline_passed(deadline);
    }
    if (!machine->store.is_open) {
      end = machine->steps + budget;
      machine->store.limit = machine->store.page_limit = ROOMY_MEMORY;
    }
    if (stop != MACHINE_PAUSED || hunt->is_late || machine->steps >= end ||
        machine->steps >= LONGEST_RUN) {
      return stop == MACHINE_PAUSED && has_leaked(machine) ? MACHINE_VIOLATED : stop;
    }
    if (before < LONGEST_WATCHED_RUN && machine->steps >= LONGEST_WATCHED_RUN) {
      fuzzer_stop_watching(&hunt->fuzzer);
    }
  }
}

// Most runs keep no record, so the trial runs once more. False if its choices are too many.
static bool record_trial(Hunt *hunt, Deadline deadline, Choices *choices) {
  Fuzzer *fuzzer = &hunt->fuzzer;
  if (!fuzzer->machine.store.is_open) {
    *choices = (Choices){0};
    return true;
  }
  Recorder recorder;
  recorder_start(&recorder, fuzzer->machine.code.program->site_count);
  fuzzer->recorder = &recorder;
  bool is_good = run_trial(hunt, deadline) == MACHINE_VIOLATED && !recorder.is_full;
  fuzzer->recorder = NULL;
  *choices = recorder_finish(&recorder);
  if (!is_good) {
    choices_free(choices);
  }
  return is_good;
}

static bool take_violation(Hunt *hunt, Deadline deadline, Choices *choices) {
  const Machine *machine = &hunt->fuzzer.machine;
  if ((machine->doubts & DOUBT_OVERSIZED) || hunt->steps < hunt->quiet_until) {
    return false;
  }
  if (machine->doubts && machine->store.is_open) {
    if (!hunt->holds_doubtful) {
      hunt->holds_doubtful = record_trial(hunt, deadline, &hunt->doubtful);
      hunt->doubtful_due = hunt->steps + PATIENCE_WITH_DOUBTS;
    }
    return false;
  }
  bool is_recorded = record_trial(hunt, deadline, choices);
  hunt->violations++;
  hunt->quiet_until = hunt->steps + hunt->violations * (machine->steps + STEPS_BETWEEN_POLLS);
  return is_recorded;
}

// A run that is cut short counts for more, the further its level is from where new code turns up.
static unsigned penalty_of(const Hunt *hunt, unsigned level) {
  return level < hunt->fruitful_level       ? TOO_SHORT_PENALTY
         : level > hunt->fruitful_level + 1 ? TOO_LONG_PENALTY
                                            : 1;
}

static void settle_accounts(Hunt *hunt, unsigned number, MachineStop stop) {
  Fuzzer *fuzzer = &hunt->fuzzer;
  bool is_cut_short = stop == MACHINE_PAUSED || stop == MACHINE_FULL;
  bool has_progressed = fuzzer_finish(fuzzer);
  if (has_progressed) {
    hunt->last_progress = hunt->steps;
  }
  if (fuzzer->goals.count > hunt->branches_reached) {
    hunt->branches_reached = fuzzer->goals.count;
    hunt->fruitful_level = number;
  }
  fuzzer->heeds_doubts = hunt->steps < PATIENCE_WITH_DOUBTS;
  uint64_t cost = fuzzer->machine.steps + STEPS_PER_RUN;
  hunt->levels[number].spent +=
      is_cut_short && !has_progressed ? penalty_of(hunt, number) * cost : cost;
  const Store *store = &fuzzer->machine.store;
  bool needs_room = store->used_by_pages > store->page_limit && number < FIRST_ROOMY_LEVEL;
  if ((stop == MACHINE_PAUSED || needs_room) && number + 1 < LEVEL_COUNT) {
    Level *above = &hunt->levels[number + 1];
    above->is_open = true;
    if (has_progressed || random_below(&fuzzer->random, ++above->cut_short) == 0) {
      trial_assign(&above->promoted, &fuzzer->trial);
      above->has_promoted = true;
    }
  }
}

static HuntResult judge_only_run(const Machine *machine, MachineStop stop) {
  if (stop == MACHINE_UNSUPPORTED) {
    return (HuntResult){.status = HUNT_UNSUPPORTED,
                        .obstacle = machine_origin(machine)->instruction};
  }
  bool is_safe = stop == MACHINE_FINISHED || stop == MACHINE_REJECTED;
  return (HuntResult){.status = is_safe ? HUNT_SAFE : HUNT_STOPPED};
}

static HuntResult search(Hunt *hunt, Deadline deadline) {
  Machine *machine = &hunt->fuzzer.machine;
  HuntResult found = {.status = HUNT_VIOLATED};
  while (!hunt->is_late && hunt->steps - hunt->last_progress < PATIENCE_WITHOUT_PROGRESS) {
    unsigned level = pick_level(hunt);
    pick_trial(hunt, level);
    machine->store.limit = MODEST_MEMORY;
    machine->store.page_limit = level < FIRST_ROOMY_LEVEL ? MODEST_MEMORY : ROOMY_MEMORY;
    hunt->budget = budget_of(level);
    MachineStop stop = run_trial(hunt, deadline);
    bool is_found = stop == MACHINE_VIOLATED && take_violation(hunt, deadline, &found.choices);
    settle_accounts(hunt, level, stop);
    if (is_found) {
      return found;
    }
    if (!machine->store.is_open && !hunt->is_late) {
      return judge_only_run(machine, stop);
    }
    if (hunt->holds_doubtful && hunt->steps >= hunt->doubtful_due) {
      found.choices = hunt->doubtful;
      hunt->doubtful = (Choices){0};
      hunt->holds_doubtful = false;
      return found;
    }
  }
  return (HuntResult){.status = HUNT_STOPPED};
}

HuntResult hunt_next(Hunt *hunt, Deadline deadline) {
  hunt->is_late = false;
  HuntResult result = search(hunt, deadline);
  result.runs = hunt->fuzzer.run;
  return result;
}
