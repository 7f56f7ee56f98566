// Shares the time between runs of different lengths. Each level allows eight times the steps of the
// one below, opens when a run there is cut short, and then gets its share of the steps.
#include "interpreter/inputs/campaign.h"

#include "interpreter/inputs/fuzzer.h"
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
  WORK_PER_STEP = 11,
  WORK_PER_RUN = 330,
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

struct Campaign {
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

Campaign *campaign_create(const Program *program) {
  Campaign *campaign = memory_allocate(1, sizeof(Campaign));
  fuzzer_initialise(&campaign->fuzzer, program, 0, SEED);
  campaign->levels[0].is_open = true;
  return campaign;
}

void campaign_free(Campaign *campaign) {
  for (unsigned level = 0; level < LEVEL_COUNT; level++) {
    VECTOR_FREE(&campaign->levels[level].promoted.draws);
  }
  choices_free(&campaign->doubtful);
  fuzzer_free(&campaign->fuzzer);
  free(campaign);
}

static uint64_t budget_of(unsigned level) {
  return (uint64_t)1 << (FIRST_BUDGET_BITS + BITS_PER_LEVEL * level);
}

static unsigned pick_level(const Campaign *campaign) {
  unsigned picked = 0;
  for (unsigned level = 1; level < LEVEL_COUNT && campaign->levels[level].is_open; level++) {
    if (campaign->levels[level].spent + budget_of(level) / 2 <
        campaign->levels[picked].spent + budget_of(picked) / 2) {
      picked = level;
    }
  }
  return picked;
}

static void pick_trial(Campaign *campaign, unsigned number) {
  Fuzzer *fuzzer = &campaign->fuzzer;
  Level *level = &campaign->levels[number];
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

// A long run may never end, and so never get to a check for leaks.
static bool has_leaked(Machine *machine) {
  return machine->code.program->tracks_leaks && machine_find_lost(machine) != 0;
}

// Steps before the first choice are the same in all runs, so they are not held against the budget.
static MachineStop run_trial(Campaign *campaign, Deadline deadline) {
  uint64_t budget = campaign->budget;
  Machine *machine = &campaign->fuzzer.machine;
  fuzzer_start(&campaign->fuzzer);
  campaign->steps += STEPS_PER_RUN;
  deadline_charge(deadline, WORK_PER_RUN);
  uint64_t end = budget;
  uint64_t next_leak_check = 0;
  for (;;) {
    uint64_t before = machine->steps;
    MachineStop stop =
        machine_run(machine, budget < STEPS_BETWEEN_POLLS ? budget : STEPS_BETWEEN_POLLS);
    campaign->steps += machine->steps - before;
    deadline_charge(deadline, WORK_PER_STEP * (machine->steps - before));
    if (campaign->steps >= campaign->next_poll) {
      campaign->next_poll = campaign->steps + STEPS_BETWEEN_POLLS;
      campaign->is_late = deadline_passed(deadline);
    }
    if (!machine->store.is_open) {
      end = machine->steps + budget;
      machine->store.limit = machine->store.page_limit = ROOMY_MEMORY;
    }
    if (stop == MACHINE_PAUSED && machine->steps >= next_leak_check) {
      next_leak_check = 4 * machine->steps;
      stop = has_leaked(machine) ? MACHINE_VIOLATED : stop;
    }
    if (stop != MACHINE_PAUSED || campaign->is_late || machine->steps >= end ||
        machine->steps >= LONGEST_RUN) {
      return stop;
    }
    if (before < LONGEST_WATCHED_RUN && machine->steps >= LONGEST_WATCHED_RUN) {
      fuzzer_stop_watching(&campaign->fuzzer);
    }
  }
}

// Most runs keep no record, so the trial runs once more. False if its choices are too many.
static bool record_trial(Campaign *campaign, Deadline deadline, Choices *choices) {
  Fuzzer *fuzzer = &campaign->fuzzer;
  if (!fuzzer->machine.store.is_open) {
    *choices = (Choices){0};
    return true;
  }
  Recorder recorder;
  recorder_start(&recorder, fuzzer->machine.code.program->site_count);
  fuzzer->recorder = &recorder;
  bool is_good = run_trial(campaign, deadline) == MACHINE_VIOLATED && !recorder.is_full;
  fuzzer->recorder = NULL;
  *choices = recorder_finish(&recorder);
  if (!is_good) {
    choices_free(choices);
  }
  return is_good;
}

static bool take_violation(Campaign *campaign, Deadline deadline, Choices *choices) {
  const Machine *machine = &campaign->fuzzer.machine;
  if ((machine->doubts & DOUBT_OVERSIZED) || campaign->steps < campaign->quiet_until) {
    return false;
  }
  if (machine->doubts && machine->store.is_open) {
    if (!campaign->holds_doubtful) {
      campaign->holds_doubtful = record_trial(campaign, deadline, &campaign->doubtful);
      campaign->doubtful_due = campaign->steps + PATIENCE_WITH_DOUBTS;
    }
    return false;
  }
  bool is_recorded = record_trial(campaign, deadline, choices);
  campaign->violations++;
  campaign->quiet_until =
      campaign->steps + campaign->violations * (machine->steps + STEPS_BETWEEN_POLLS);
  return is_recorded;
}

// A run that is cut short counts for more, the further its level is from where new code turns up.
static unsigned penalty_of(const Campaign *campaign, unsigned level) {
  return level < campaign->fruitful_level       ? TOO_SHORT_PENALTY
         : level > campaign->fruitful_level + 1 ? TOO_LONG_PENALTY
                                                : 1;
}

static void settle_accounts(Campaign *campaign, unsigned number, MachineStop stop) {
  Fuzzer *fuzzer = &campaign->fuzzer;
  bool is_cut_short = stop == MACHINE_PAUSED || stop == MACHINE_FULL;
  bool has_progressed = fuzzer_finish(fuzzer);
  if (has_progressed) {
    campaign->last_progress = campaign->steps;
  }
  if (fuzzer->goals.count > campaign->branches_reached) {
    campaign->branches_reached = fuzzer->goals.count;
    campaign->fruitful_level = number;
  }
  fuzzer->heeds_doubts = campaign->steps < PATIENCE_WITH_DOUBTS;
  uint64_t cost = fuzzer->machine.steps + STEPS_PER_RUN;
  campaign->levels[number].spent +=
      is_cut_short && !has_progressed ? penalty_of(campaign, number) * cost : cost;
  const Store *store = &fuzzer->machine.store;
  bool needs_room = store->used_by_pages > store->page_limit && number < FIRST_ROOMY_LEVEL;
  if ((stop == MACHINE_PAUSED || needs_room) && number + 1 < LEVEL_COUNT) {
    Level *above = &campaign->levels[number + 1];
    above->is_open = true;
    if (has_progressed || random_below(&fuzzer->random, ++above->cut_short) == 0) {
      trial_assign(&above->promoted, &fuzzer->trial);
      above->has_promoted = true;
    }
  }
}

static CampaignResult judge_only_run(const Machine *machine, MachineStop stop) {
  if (stop == MACHINE_UNSUPPORTED) {
    return (CampaignResult){.status = CAMPAIGN_UNSUPPORTED,
                            .obstacle = machine_origin(machine)->instruction};
  }
  bool is_safe = stop == MACHINE_FINISHED || stop == MACHINE_REJECTED;
  return (CampaignResult){.status = is_safe ? CAMPAIGN_SAFE : CAMPAIGN_STOPPED};
}

static CampaignResult search(Campaign *campaign, Deadline deadline) {
  Machine *machine = &campaign->fuzzer.machine;
  CampaignResult found = {.status = CAMPAIGN_VIOLATED};
  while (!campaign->is_late &&
         campaign->steps - campaign->last_progress < PATIENCE_WITHOUT_PROGRESS) {
    unsigned level = pick_level(campaign);
    pick_trial(campaign, level);
    machine->store.limit = MODEST_MEMORY;
    machine->store.page_limit = level < FIRST_ROOMY_LEVEL ? MODEST_MEMORY : ROOMY_MEMORY;
    campaign->budget = budget_of(level);
    MachineStop stop = run_trial(campaign, deadline);
    bool is_found = stop == MACHINE_VIOLATED && take_violation(campaign, deadline, &found.choices);
    settle_accounts(campaign, level, stop);
    if (is_found) {
      return found;
    }
    if (!machine->store.is_open && !campaign->is_late) {
      return judge_only_run(machine, stop);
    }
    if (campaign->holds_doubtful && campaign->steps >= campaign->doubtful_due) {
      found.choices = campaign->doubtful;
      campaign->doubtful = (Choices){0};
      campaign->holds_doubtful = false;
      return found;
    }
  }
  return (CampaignResult){.status = CAMPAIGN_STOPPED};
}

CampaignResult campaign_next(Campaign *campaign, Deadline deadline) {
  campaign->is_late = false;
  CampaignResult result = search(campaign, deadline);
  result.runs = campaign->fuzzer.run;
  return result;
}
