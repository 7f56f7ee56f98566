// Each search asserts one group of properties and assumes the others. An execution ends at its
// first violation anyway, so a property holds in that program exactly if it holds in the original.
// A violated property leaves its group; a group that is not decided within its budget is split; and
// a lone property comes back with twice the budget, so a hard one does not hold up the rest.
#include "driver/search/all_properties.h"

#include "driver/search/probes.h"
#include "driver/search/search.h"
#include "driver/verdict.h"
#include "report/trace.h"
#include "support/memory.h"

static const Work FIRST_BUDGET = WORK_MILLISECONDS(1000);
// Reachability is only a hint on top of a proof, so it gets a fixed budget for each search.
static const Work REACHABILITY_BUDGET = WORK_MILLISECONDS(1000);

typedef struct Group {
  IndexList properties;
  Work budget;
} Group;

typedef VECTOR(Group) GroupQueue;

typedef struct Attempt {
  Program *checked;
  Program *working;
  Findings findings;
  bool ran_out_of_work;
} Attempt;

static bool *flags_of(const Run *run, const IndexList *properties) {
  bool *flags = memory_allocate(run->checked->properties.count, sizeof(bool));
  VECTOR_EACH(property, properties) {
    flags[*property] = true;
  }
  return flags;
}

// Takes over `program`.
static Attempt attempt_run(Run *run, Program *program, const SearchOptions *options, Work budget) {
  Attempt attempt = {.checked = program, .working = search_make_working_program(run, program)};
  Schedule schedule = search_schedule(run, attempt.checked, attempt.working);
  schedule.options = options;
  schedule.findings = &attempt.findings;
  schedule.budget = budget;
  Scheduler *scheduler = scheduler_run(&schedule);
  attempt.ran_out_of_work = scheduler_ran_out_of_work(scheduler);
  scheduler_free(scheduler);
  if (attempt.findings.failed_replay.exists) {
    RUN_LOCKED(run, run->findings.failed_replay = attempt.findings.failed_replay);
  }
  return attempt;
}

static void attempt_free(Attempt *attempt) {
  choices_free(&attempt->findings.choices);
  program_free(attempt->working);
  program_free(attempt->checked);
}

static void set_statuses(Run *run, const IndexList *properties, PropertyStatus status) {
  pthread_mutex_lock(&run->lock);
  VECTOR_EACH(property, properties) {
    run->properties[*property].status = status;
  }
  pthread_mutex_unlock(&run->lock);
}

// Keeps those that are not flagged. Returns whether any was.
static bool remove_flagged(IndexList *properties, const bool *flags) {
  size_t kept = 0;
  VECTOR_EACH(property, properties) {
    if (!flags[*property]) {
      properties->items[kept++] = *property;
    }
  }
  bool has_shrunk = kept < properties->count;
  properties->count = kept;
  return has_shrunk;
}

static void split(GroupQueue *queue, Group group) {
  Group second = {.budget = group.budget};
  size_t half = group.properties.count / 2;
  for (size_t position = half; position < group.properties.count; position++) {
    VECTOR_PUSH(&second.properties, group.properties.items[position]);
  }
  group.properties.count = half;
  VECTOR_PUSH(queue, group);
  VECTOR_PUSH(queue, second);
}

// The attempt's programs live on, since the trace and the findings point into them.
static void record_violation(Run *run, const Attempt *attempt) {
  const Findings *findings = &attempt->findings;
  PropertyResult *result = &run->properties[findings->property];
  if (result->status == PROPERTY_STATUS_VIOLATED) {
    return;
  }
  const Trace *trace = run->options->no_trace
                           ? NULL
                           : trace_record(findings->program, &findings->choices, findings->property,
                                          run->options->full_trace);
  pthread_mutex_lock(&run->lock);
  *result = (PropertyResult){PROPERTY_STATUS_VIOLATED, trace};
  if (!run->findings.is_violated) {
    run->findings = *findings;
    run->trace = trace;
  }
  pthread_mutex_unlock(&run->lock);
}

static bool leave_group(Run *run, Group *group, uint32_t property) {
  bool *flags = flags_of(run, &(IndexList){&property, 1, 1});
  bool was_member = remove_flagged(&group->properties, flags);
  free(flags);
  return was_member;
}

// Returns the findings if the group is proved, for the verdict on the whole.
static Findings decide_group(Run *run, GroupQueue *queue, Group group, bool is_alone) {
  bool *is_asserted = flags_of(run, &group.properties);
  Attempt attempt = attempt_run(run, probes_assert_only(run->checked, is_asserted),
                                &run->options->search, is_alone ? 0 : group.budget);
  free(is_asserted);
  const Findings *findings = &attempt.findings;
  if (findings->is_proved) {
    set_statuses(run, &group.properties, PROPERTY_STATUS_PROVED);
    VECTOR_FREE(&group.properties);
    return *findings;
  }
  bool has_shrunk = false;
  if (findings->is_violated) {
    record_violation(run, &attempt);
    has_shrunk = leave_group(run, &group, findings->property);
  } else {
    RUN_LOCKED(run, run->findings = verdict_is_final(&run->findings) ? run->findings : *findings);
    attempt_free(&attempt);
  }
  if (has_shrunk && group.properties.count > 0) {
    VECTOR_PUSH(queue, group);
  } else if (group.properties.count > 1) {
    split(queue, group);
  } else if (attempt.ran_out_of_work) {
    group.budget *= 2;
    VECTOR_PUSH(queue, group);
  } else {
    VECTOR_FREE(&group.properties);
  }
  return (Findings){0};
}

static IndexList properties_with(const Run *run, PropertyStatus status) {
  IndexList properties = {0};
  for (uint32_t property = 0; property < run->checked->properties.count; property++) {
    if (run->properties[property].status == status) {
      VECTOR_PUSH(&properties, property);
    }
  }
  return properties;
}

static void decide_properties(Run *run) {
  GroupQueue queue = {0};
  VECTOR_PUSH(&queue, (Group){properties_with(run, PROPERTY_STATUS_UNKNOWN), FIRST_BUDGET});
  Findings proof = {0};
  size_t next = 0;
  for (; next < queue.count && !run->findings.failed_replay.exists; next++) {
    Group group = queue.items[next];
    bool is_alone = next + 1 == queue.count && group.properties.count <= 1;
    Findings findings = decide_group(run, &queue, group, is_alone);
    proof = findings.is_proved ? findings : proof;
  }
  VECTOR_FREE(&queue);
  IndexList open = properties_with(run, PROPERTY_STATUS_UNKNOWN);
  if (proof.is_proved && open.count == 0 && !verdict_is_final(&run->findings)) {
    RUN_LOCKED(run, run->findings = proof);
  }
  VECTOR_FREE(&open);
}

// Returns true if the rest of the group is worth another search.
static bool probe_group(Run *run, IndexList *group) {
  // What holds under a cut need not hold in the program.
  SearchOptions options = run->options->search;
  options.contract = false;
  bool *flags = flags_of(run, group);
  Attempt attempt =
      attempt_run(run, probes_insert(run->checked, flags), &options, REACHABILITY_BUDGET);
  free(flags);
  bool has_shrunk = false;
  if (attempt.findings.is_proved) {
    set_statuses(run, group, PROPERTY_STATUS_UNREACHABLE);
    group->count = 0;
  } else if (attempt.findings.is_violated) {
    flags = flags_of(run, &(IndexList){&attempt.findings.property, 1, 1});
    probes_find_reached(run->checked, &attempt.findings.choices, flags);
    has_shrunk = remove_flagged(group, flags);
    free(flags);
  }
  attempt_free(&attempt);
  return has_shrunk && group->count > 0;
}

static void find_unreachable(Run *run) {
  IndexList open = properties_with(run, PROPERTY_STATUS_PROVED);
  bool goes_on = open.count > 0;
  while (goes_on) {
    goes_on = probe_group(run, &open);
  }
  // One that is hard to reach must not hide a vacuous assertion.
  for (size_t position = 0; open.count > 1 && position < open.count; position++) {
    uint32_t property = open.items[position];
    PropertyKind kind = run->checked->properties.items[property].kind;
    if (kind == PROPERTY_ASSERTION || kind == PROPERTY_ERROR_CALL) {
      probe_group(run, &(IndexList){&property, 1, 1});
    }
  }
  VECTOR_FREE(&open);
}

void all_properties_search(Run *run) {
  PropertyResult *results = memory_allocate(run->checked->properties.count, sizeof *results);
  RUN_LOCKED(run, run->properties = results);
  decide_properties(run);
  if (!run->findings.failed_replay.exists) {
    find_unreachable(run);
  }
}
