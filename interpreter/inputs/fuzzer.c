// Feeds a trial to the interpreter, and keeps the trials that get somewhere new.
#include "interpreter/inputs/fuzzer.h"

#include "ir/input_range.h"
#include "support/memory.h"

#include <string.h>

enum {
  MOST_DRAWS = 2048,
  MOST_KEPT_DRAWS = 1 << 20,
  EXACT_IMPROVEMENTS = 8,
  DEFAULT_MEMORY_LIMIT = 32 << 20,
};

static StreamState *find_stream(Fuzzer *fuzzer, uint32_t number, Type type, const Origin *origin) {
  StreamState *state = fuzzer->streams[number];
  if (!state) {
    state = fuzzer->streams[number] = memory_allocate(1, sizeof(StreamState));
    if (origin && raw_value_is_narrow_integer(type)) {
      const Block *block = origin->block;
      InputRange range =
          input_range(block, (size_t)(origin->instruction - block->instructions.items));
      state->stream.has_range = range.low != type_minimum(type) || range.high != type_maximum(type);
      state->stream.low = raw_value_from_bits(type, range.low).low;
      state->stream.span = raw_value_from_bits(type, range.high).low - state->stream.low;
    }
  }
  if (state->run != fuzzer->run) {
    state->run = fuzzer->run;
    state->next = state->kept = 0;
  }
  return state;
}

static uint64_t seed_of(const Trial *trial, uint32_t stream) {
  for (uint32_t index = 0; index < trial->plan_count; index++) {
    if (trial->plans[index].stream == stream) {
      return trial->plans[index].seed;
    }
  }
  return trial->seed;
}

static Bits draw(Fuzzer *fuzzer, uint32_t number, Type type, const Origin *origin) {
  StreamState *state = find_stream(fuzzer, number, type, origin);
  uint64_t value = 0;
  if (state->next != 0) {
    value = fuzzer->trial.draws.items[state->next - 1].value;
    state->next = fuzzer->following.items[state->next - 1];
  } else {
    if (state->planned != fuzzer->run) {
      state->planned = fuzzer->run;
      values_plan(&fuzzer->values, &state->stream, number, type, seed_of(&fuzzer->trial, number),
                  fuzzer->is_small);
    }
    value = values_next(&fuzzer->values, &state->stream, type);
  }
  value = values_fit(&state->stream, type, value);
  values_remember(&fuzzer->values, type, value);
  if (state->kept < TRIAL_MOST_DRAWS_PER_STREAM && fuzzer->log.draws.count < MOST_DRAWS) {
    state->kept++;
    state->latest = (uint32_t)fuzzer->log.draws.count;
    VECTOR_PUSH(&fuzzer->log.draws, (Draw){value, number, type});
  } else {
    fuzzer->has_long_stream = true;
  }
  fuzzer->machine.store.work += 4;
  return values_bits(type, value);
}

static Bits choose_value(void *context, uint32_t site, Type type, const Origin *origin) {
  Fuzzer *fuzzer = context;
  Bits value = draw(fuzzer, site, type, origin);
  if (fuzzer->recorder) {
    recorder_add_value(fuzzer->recorder, site, value);
  }
  return value;
}

static void choose_object(void *context, uint32_t number) {
  Fuzzer *fuzzer = context;
  if (fuzzer->recorder) {
    StoredObject *object = &fuzzer->machine.store.objects.items[number];
    object->choice = recorder_add_object(fuzzer->recorder, object->site);
  }
}

static Bits choose_bytes(void *context, uint32_t number, uint64_t offset, Type type,
                         unsigned byte_mask) {
  Fuzzer *fuzzer = context;
  const StoredObject *object = &fuzzer->machine.store.objects.items[number];
  Bits value = draw(fuzzer, object->site, type, NULL);
  for (unsigned index = 0; fuzzer->recorder && index < type_bytes(type); index++) {
    if (byte_mask >> index & 1) {
      recorder_add_byte(fuzzer->recorder, object->site, object->choice, offset + index,
                        (uint8_t)(value >> (8 * index)));
    }
  }
  return value;
}

static BranchGoal *find_goal(Fuzzer *fuzzer, uint32_t branch) {
  if (branch >= fuzzer->goal_of_branch.count) {
    VECTOR_RESIZE(&fuzzer->goal_of_branch, fuzzer->machine.code.operations.count);
  }
  if (fuzzer->goal_of_branch.items[branch] == 0) {
    VECTOR_PUSH(&fuzzer->frontier, (uint32_t)fuzzer->goals.count);
    VECTOR_PUSH(&fuzzer->goals, (BranchGoal){.branch = branch});
    fuzzer->goal_of_branch.items[branch] = (uint32_t)fuzzer->goals.count;
  }
  return &fuzzer->goals.items[fuzzer->goal_of_branch.items[branch] - 1];
}

static void watch(void *context, Operation *branch, unsigned outcome, uint64_t distance) {
  Fuzzer *fuzzer = context;
  const Machine *machine = &fuzzer->machine;
  if (fuzzer->heeds_doubts && machine->doubts) {
    return;
  }
  BranchGoal *goal = find_goal(fuzzer, (uint32_t)(branch - machine->code.operations.items));
  if (goal->run != fuzzer->run) {
    goal->run = fuzzer->run;
    goal->improvements = 0;
    VECTOR_PUSH(&fuzzer->improved, (uint32_t)(goal - fuzzer->goals.items));
  }
  goal->unseen = branch->unseen &= ~(1U << outcome);
  // A counter that nears its bound would otherwise be heard of in each iteration.
  branch->closest = goal->improvements++ < EXACT_IMPROVEMENTS ? distance : distance - distance / 8;
  goal->operands[0] = machine->registers.items[branch->left].low;
  goal->operands[1] = machine->registers.items[branch->right].low;
  goal->draw_count = (uint32_t)fuzzer->log.draws.count;
}

void fuzzer_initialise(Fuzzer *fuzzer, const Program *program, unsigned options, uint64_t seed) {
  *fuzzer = (Fuzzer){.random = {seed}, .is_watching = true, .heeds_doubts = true};
  Chooser chooser = {fuzzer, choose_value, choose_object, choose_bytes};
  machine_initialise(&fuzzer->machine, program, options | CODE_WATCHED, chooser,
                     DEFAULT_MEMORY_LIMIT);
  fuzzer->machine.watch = watch;
  values_initialise(&fuzzer->values, program);
  fuzzer->streams = memory_allocate(program->site_count, sizeof(StreamState *));
}

static void release(Fuzzer *fuzzer, SharedTrial *shared) {
  if (shared && --shared->users == 0) {
    fuzzer->kept_draws -= shared->trial.draws.count;
    VECTOR_FREE(&shared->trial.draws);
    free(shared);
  }
}

void fuzzer_free(Fuzzer *fuzzer) {
  VECTOR_EACH(goal, &fuzzer->goals) {
    release(fuzzer, goal->best);
  }
  for (uint32_t site = 0; site < fuzzer->machine.code.program->site_count; site++) {
    free(fuzzer->streams[site]);
  }
  free((void *)fuzzer->streams);
  machine_free(&fuzzer->machine);
  values_free(&fuzzer->values);
  VECTOR_FREE(&fuzzer->trial.draws);
  VECTOR_FREE(&fuzzer->following);
  VECTOR_FREE(&fuzzer->log.draws);
  VECTOR_FREE(&fuzzer->goals);
  VECTOR_FREE(&fuzzer->goal_of_branch);
  VECTOR_FREE(&fuzzer->improved);
  VECTOR_FREE(&fuzzer->frontier);
}

static void assign_seeds(Trial *trial, const Trial *original) {
  trial->seed = original->seed;
  trial->plan_count = original->plan_count;
  memcpy(trial->plans, original->plans, sizeof(trial->plans));
}

void trial_assign(Trial *trial, const Trial *original) {
  assign_seeds(trial, original);
  trial->draws.count = original->draws.count;
  VECTOR_RESERVE(&trial->draws, original->draws.count);
  if (original->draws.count > 0) {
    memcpy(trial->draws.items, original->draws.items, original->draws.count * sizeof(Draw));
  }
}

void fuzzer_start(Fuzzer *fuzzer) {
  fuzzer->run++;
  fuzzer->has_long_stream = false;
  assign_seeds(&fuzzer->log, &fuzzer->trial);
  fuzzer->log.draws.count = 0;
  fuzzer->values.recent_count = 0;
  memset(fuzzer->values.recent, 0, sizeof(fuzzer->values.recent));
  VECTOR_RESERVE(&fuzzer->following, fuzzer->trial.draws.count);
  for (size_t position = fuzzer->trial.draws.count; position-- > 0;) {
    const Draw *planned = &fuzzer->trial.draws.items[position];
    StreamState *state = find_stream(fuzzer, planned->stream, planned->type, NULL);
    fuzzer->following.items[position] = state->next;
    state->next = (uint32_t)position + 1;
  }
  machine_reset(&fuzzer->machine);
}

static void set_watching(Fuzzer *fuzzer, bool is_watching) {
  if (fuzzer->is_watching != is_watching) {
    fuzzer->is_watching = is_watching;
    VECTOR_EACH(goal, &fuzzer->goals) {
      fuzzer->machine.code.operations.items[goal->branch].unseen = is_watching ? goal->unseen : 0;
    }
  }
}

void fuzzer_stop_watching(Fuzzer *fuzzer) {
  fuzzer->is_watching = true;
  set_watching(fuzzer, false);
}

static void learn_survivors(Fuzzer *fuzzer) {
  size_t count = fuzzer->log.draws.count;
  for (size_t sample = 0; sample < count && sample < 4; sample++) {
    size_t position = random_below(&fuzzer->random, count);
    const Draw *drawn = &fuzzer->log.draws.items[position];
    StreamState *state = fuzzer->streams[drawn->stream];
    if (position < state->latest) {
      values_add_survivor(&state->stream, drawn->value, &fuzzer->random);
    }
  }
}

bool fuzzer_finish(Fuzzer *fuzzer) {
  set_watching(fuzzer, true);
  learn_survivors(fuzzer);
  if (fuzzer->improved.count == 0) {
    return false;
  }
  SharedTrial *shared = memory_allocate(1, sizeof(SharedTrial));
  shared->users = (uint32_t)fuzzer->improved.count;
  shared->trial.seed = fuzzer->log.seed;
  if (fuzzer->kept_draws < MOST_KEPT_DRAWS) {
    trial_assign(&shared->trial, &fuzzer->log);
    fuzzer->kept_draws += shared->trial.draws.count;
  }
  VECTOR_EACH(position, &fuzzer->improved) {
    BranchGoal *goal = &fuzzer->goals.items[*position];
    release(fuzzer, goal->best);
    goal->best = shared;
    goal->tries = 0;
    goal->has_long_stream = fuzzer->has_long_stream;
    goal->steps = fuzzer->machine.steps;
  }
  fuzzer->improved.count = 0;
  return true;
}
