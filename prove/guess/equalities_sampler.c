// Steers the runs with the fuzzer, which learns to pass assumptions, and keeps the values that
// OPERATOR_AT_ENTRY asks for.
#include "prove/guess/equalities_sampler.h"

#include "interpreter/inputs/fuzzer.h"
#include "support/memory.h"

enum {
  SEED = 2,
  TOTAL_STEPS = 300000,
  STEPS_PER_RUN = 40,
  SHORT_RUN_STEPS = 1500,
  LONG_RUN_STEPS = 1500000,
  MOST_RUNS = 1500,
  DENSE_ITERATIONS = 6,
  WORK_PER_STEP = 14,
  WORK_PER_EVALUATION = 60,
};

typedef struct Place {
  IndexList probes;
  ExpressionList entries; // the distinct AT_ENTRY nodes of the probes
  bool is_visited;
} Place;

typedef struct EntryValue {
  RawValue value;
  bool is_known;
} EntryValue;

// A place in one call.
typedef struct Activation {
  uint64_t run;
  uint64_t iteration;
  uint64_t next_visit;
  size_t first_value;
} Activation;

struct Sampler {
  Fuzzer fuzzer;
  const InvariantList *probes;
  VECTOR(Place) places;
  Map place_numbers;   // by place_key(), plus 1
  Map entry_positions; // by node, and by place and structure: 1 + a position in Place.entries
  VECTOR(Activation) activations;
  Map activation_numbers; // by call depth and place, plus 1
  VECTOR(EntryValue) entry_values;
  const Activation *current;
  VisitHandler *handle;
  void *context;
  uint64_t evaluations;
};

static uint64_t place_key(const Function *function, InvariantPlace kind, uint32_t loop) {
  return (uint64_t)function->index << 32 | (kind == INVARIANT_AT_LOOP ? loop : UINT32_MAX - kind);
}

typedef struct EntryCollector {
  Sampler *sampler;
  uint32_t place;
} EntryCollector;

static void collect_entry(void *context, const Expression *expression) {
  if (expression->kind != OPERATOR_AT_ENTRY) {
    return;
  }
  EntryCollector *collector = context;
  Map *positions = &collector->sampler->entry_positions;
  ExpressionList *entries = &collector->sampler->places.items[collector->place].entries;
  uint64_t structure = hash_combine(expression_hash(expression), collector->place);
  uint64_t position = map_get(positions, structure);
  if (position == 0) {
    VECTOR_PUSH(entries, expression);
    position = entries->count;
    map_put(positions, structure, position);
  }
  map_put(positions, hash_combine((uintptr_t)expression, collector->place), position);
}

static void group_probes(Sampler *sampler) {
  VECTOR_EACH(probe, sampler->probes) {
    uint64_t key = place_key(probe->function, probe->place, probe->loop);
    if (map_get(&sampler->place_numbers, key) == 0) {
      VECTOR_PUSH(&sampler->places, (Place){0});
      map_put(&sampler->place_numbers, key, sampler->places.count);
    }
    EntryCollector collector = {sampler, (uint32_t)map_get(&sampler->place_numbers, key) - 1};
    VECTOR_PUSH(&sampler->places.items[collector.place].probes,
                (uint32_t)(probe - sampler->probes->items));
    expression_visit(probe->condition, collect_entry, &collector);
  }
}

static Activation *find_activation(Sampler *sampler, uint32_t place) {
  uint64_t key = (uint64_t)sampler->fuzzer.machine.frames.count << 32 | place;
  uint64_t number = map_get(&sampler->activation_numbers, key);
  if (number == 0) {
    size_t first = sampler->entry_values.count;
    VECTOR_RESIZE(&sampler->entry_values, first + sampler->places.items[place].entries.count);
    VECTOR_PUSH(&sampler->activations, (Activation){.first_value = first});
    number = sampler->activations.count;
    map_put(&sampler->activation_numbers, key, number);
  }
  return &sampler->activations.items[number - 1];
}

static void enter(Sampler *sampler, uint32_t place, bool is_definite) {
  Activation *activation = find_activation(sampler, place);
  *activation = (Activation){.run = sampler->fuzzer.run, .first_value = activation->first_value};
  const ExpressionList *entries = &sampler->places.items[place].entries;
  for (size_t index = 0; index < entries->count; index++) {
    EntryValue *entry = &sampler->entry_values.items[activation->first_value + index];
    entry->is_known = is_definite &&
                      machine_evaluate(&sampler->fuzzer.machine, entries->items[index]->operands[0],
                                       NULL, NULL, &entry->value);
  }
  sampler->evaluations += entries->count;
}

static void arrive(Sampler *sampler, uint32_t place) {
  Activation *activation = find_activation(sampler, place);
  if (activation->run != sampler->fuzzer.run) {
    enter(sampler, place, false);
  }
  uint64_t iteration = activation->iteration++;
  if (iteration < activation->next_visit) {
    return;
  }
  activation->next_visit =
      iteration + 1 + random_below(&sampler->fuzzer.random, 1 + iteration / DENSE_ITERATIONS * 3);
  sampler->current = activation;
  sampler->places.items[place].is_visited = true;
  sampler->handle(sampler->context, &(Visit){sampler, place, &sampler->places.items[place].probes,
                                             sampler->fuzzer.run, iteration,
                                             sampler->fuzzer.machine.doubts & DOUBT_WRAPPED});
}

static void take_notice(Sampler *sampler) {
  const Machine *machine = &sampler->fuzzer.machine;
  const Origin *origin = machine_origin(machine);
  Notice notice = machine_operation(machine)->notice;
  bool is_loop = notice == NOTICE_LOOP_ENTRY || notice == NOTICE_LOOP_HEAD;
  uint64_t key = place_key(origin->function, is_loop ? INVARIANT_AT_LOOP : INVARIANT_AT_EXIT,
                           (uint32_t)origin->block->loop);
  uint32_t number = (uint32_t)map_get(&sampler->place_numbers, key);
  if (number != 0 && (notice == NOTICE_LOOP_HEAD || notice == NOTICE_FUNCTION_EXIT)) {
    arrive(sampler, number - 1);
  } else if (number != 0) {
    enter(sampler, number - 1,
          !is_loop || !origin->function->loops.items[origin->block->loop].has_side_entry);
  }
  if (notice == NOTICE_FUNCTION_ENTRY) {
    number = (uint32_t)map_get(&sampler->place_numbers,
                               place_key(origin->function, INVARIANT_AT_ENTRY, 0));
    if (number != 0) {
      enter(sampler, number - 1, true);
      arrive(sampler, number - 1);
    }
  }
}

static bool read_entry(void *context, const Expression *at_entry, RawValue *value) {
  const Visit *visit = context;
  const Sampler *sampler = visit->sampler;
  uint64_t position =
      map_get(&sampler->entry_positions, hash_combine((uintptr_t)at_entry, visit->place));
  const EntryValue *entry =
      &sampler->entry_values.items[sampler->current->first_value + position - 1];
  *value = entry->value;
  // The number of an object that has died since may have been given to another.
  return entry->is_known &&
         (at_entry->type.kind != TYPE_POINTER || sampler->fuzzer.machine.store.unused.count == 0);
}

bool sampler_evaluate(const Visit *visit, uint32_t probe, RawValue *value) {
  Machine *machine = &visit->sampler->fuzzer.machine;
  const Invariant *evaluated = &visit->sampler->probes->items[probe];
  bool has_result = evaluated->place == INVARIANT_AT_EXIT && evaluated->result;
  RawValue *result = has_result ? machine_variable(machine, evaluated->result)
                                : &machine->registers.items[CODE_DISCARD];
  RawValue hidden = *result;
  *result = machine->registers.items[machine_operation(machine)->left];
  bool is_known = machine_evaluate(machine, evaluated->condition, read_entry, (void *)visit, value);
  *result = hidden;
  visit->sampler->evaluations += evaluated->condition->depth;
  return is_known;
}

// Returns the steps that the run has cost.
static uint64_t run_trial(Sampler *sampler, uint64_t budget, Deadline deadline,
                          bool *is_cut_short) {
  Machine *machine = &sampler->fuzzer.machine;
  fuzzer_start(&sampler->fuzzer);
  sampler->evaluations = 0;
  MachineStop stop = MACHINE_PAUSED;
  while ((stop == MACHINE_PAUSED || stop == MACHINE_NOTICE) && machine->steps < budget &&
         sampler->evaluations < TOTAL_STEPS / 8) {
    stop = machine_run(machine, SHORT_RUN_STEPS);
    if (stop == MACHINE_NOTICE) {
      take_notice(sampler);
    }
  }
  *is_cut_short = stop == MACHINE_PAUSED || stop == MACHINE_NOTICE;
  fuzzer_finish(&sampler->fuzzer);
  deadline_charge(deadline, WORK_PER_STEP * (machine->steps + STEPS_PER_RUN) +
                                WORK_PER_EVALUATION * sampler->evaluations);
  return machine->steps + sampler->evaluations + STEPS_PER_RUN;
}

static bool has_unvisited_place(const Sampler *sampler) {
  VECTOR_EACH(place, &sampler->places) {
    if (!place->is_visited) {
      return true;
    }
  }
  return false;
}

static void make_runs(Sampler *sampler, bool is_small, Deadline deadline) {
  Fuzzer *fuzzer = &sampler->fuzzer;
  uint64_t spent = 0;
  bool is_cut_short = false;
  bool has_ended = false; // some run has
  for (unsigned run = 0; run < MOST_RUNS && spent < TOTAL_STEPS && !deadline_passed(deadline);
       run++) {
    fuzzer->is_small = is_small || run % 4 < 2;
    if (run % 2 == 0) {
      fuzzer_invent(fuzzer);
    } else {
      fuzzer_vary(fuzzer, SHORT_RUN_STEPS);
    }
    uint64_t budget = run % 16 == 15 ? 8 * SHORT_RUN_STEPS : SHORT_RUN_STEPS;
    spent += run_trial(sampler, budget, deadline, &is_cut_short);
    has_ended |= !is_cut_short;
    if (!fuzzer->machine.store.is_open) {
      break;
    }
  }
  // A loop with a large constant bound hides its own later phases, and all that follows it.
  if (is_cut_short && (!has_ended || has_unvisited_place(sampler))) {
    run_trial(sampler, LONG_RUN_STEPS, deadline, &is_cut_short);
  }
}

void sampler_run(const Program *program, const InvariantList *probes, bool is_small,
                 Deadline deadline, VisitHandler *handle, void *context) {
  if (probes->count == 0) {
    return;
  }
  Sampler sampler = {.probes = probes, .handle = handle, .context = context};
  fuzzer_initialise(&sampler.fuzzer, program, CODE_LOOPS | CODE_RECURSION, SEED);
  group_probes(&sampler);
  make_runs(&sampler, is_small, deadline);
  VECTOR_EACH(place, &sampler.places) {
    VECTOR_FREE(&place->probes);
    VECTOR_FREE(&place->entries);
  }
  VECTOR_FREE(&sampler.places);
  VECTOR_FREE(&sampler.activations);
  VECTOR_FREE(&sampler.entry_values);
  map_free(&sampler.place_numbers);
  map_free(&sampler.entry_positions);
  map_free(&sampler.activation_numbers);
  fuzzer_free(&sampler.fuzzer);
}
