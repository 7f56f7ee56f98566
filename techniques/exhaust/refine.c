// Slices the path backwards from a branch that could not go as it did. Of several such branches,
// the one is taken that needs the least arithmetic, as flags have few values and counters many.
//
// In `locked = 1; while (...) n++; if (!locked) fail();` the search forgets `locked` at the loop's
// head, and so reaches fail(). Run again without forgetting, the last branch cannot go that way.
// Its slice holds `locked` but not `n`, so only `locked` is tracked from then on.
#include "techniques/exhaust/refine.h"

#include "support/memory.h"

enum {
  BRANCHES_FROM_EACH_END = 6,
  COST_OF_ARITHMETIC = 100,
  COST_OF_PARDON = 10000,
};

typedef struct Need {
  uint32_t place;
  uint32_t site; // 1 + that of its object, or 0 for a register
} Need;

typedef struct Slice {
  Walker *walker;
  bool *is_needed;   // by register, at the current step
  bool *is_relevant; // by tag
  bool *is_read;     // by site: some place in its objects is needed
  bool *is_copied;   // by site: all places are
  Map is_listed;     // by place
  VECTOR(Need) needs;
  IndexList copied_sites;
  bool has_arithmetic;
  bool needs_all_writes; // where they go, since one that is not known may hit anything
} Slice;

static void list_place(Slice *slice, uint32_t place, uint32_t site) {
  if (!map_get(&slice->is_listed, place)) {
    map_put(&slice->is_listed, place, 1);
    VECTOR_PUSH(&slice->needs, (Need){place, site});
  }
}

static void need_register(Slice *slice, uint32_t number) {
  slice->is_needed[number] = true;
  if (code_is_variable(&slice->walker->code, number)) {
    list_place(slice, precision_register(slice->walker->precision, number), 0);
  }
}

static void need_arguments(Slice *slice, const Operation *operation) {
  for (uint32_t index = 0; index < operation->argument_count; index++) {
    need_register(slice, slice->walker->code.arguments.items[operation->arguments + index]);
  }
}

static void need_operands(Slice *slice, const Operation *operation, const ForcedStep *step) {
  need_register(slice, operation->left);
  need_register(slice, operation->right);
  for (unsigned side = 0; side < 2; side++) {
    slice->is_relevant[step->tags[side]] = step->tags[side] >= DATUM_FIRST_SYMBOL;
  }
}

static uint32_t place_accessed(Slice *slice, const ForcedStep *step) {
  return precision_memory(slice->walker->precision, step->sites[0] - 1, step->offset);
}

static bool take_need(Slice *slice, uint32_t number) {
  bool is_needed = slice->is_needed[number];
  slice->is_needed[number] = false;
  return is_needed;
}

static void slice_call(Slice *slice, const Operation *call) {
  const Code *code = &slice->walker->code;
  uint32_t first_local = code->routines[call->left].first_local;
  IndexList arguments = {0};
  for (uint32_t index = 0; index < call->argument_count; index++) {
    if (take_need(slice, first_local + index)) {
      VECTOR_PUSH(&arguments, code->arguments.items[call->arguments + index]);
    }
  }
  VECTOR_EACH(argument, &arguments) {
    need_register(slice, *argument);
  }
  VECTOR_FREE(&arguments);
}

static void slice_write(Slice *slice, const Operation *operation, const ForcedStep *step) {
  if (step->sites[0] == 0 || !slice->is_read[step->sites[0] - 1]) {
    if (slice->needs_all_writes) {
      need_register(slice, operation->opcode == OPCODE_STORE
                               ? operation->left
                               : slice->walker->code.arguments.items[operation->arguments]);
    }
    return;
  }
  if (operation->opcode == OPCODE_STORE) {
    if (slice->is_copied[step->sites[0] - 1] ||
        map_get(&slice->is_listed, place_accessed(slice, step))) {
      need_operands(slice, operation, step);
    } else {
      need_register(slice, operation->left); // so that it is known to go elsewhere
    }
    return;
  }
  need_arguments(slice, operation);
  if (step->sites[1] != 0 && !slice->is_copied[step->sites[1] - 1]) {
    slice->is_read[step->sites[1] - 1] = slice->is_copied[step->sites[1] - 1] = true;
    VECTOR_PUSH(&slice->copied_sites, step->sites[1] - 1);
  }
}

static void slice_definition(Slice *slice, const Operation *operation, const ForcedStep *step) {
  if (!take_need(slice, operation->target)) {
    return;
  }
  if (operation->opcode >= OPCODE_FLOAT) {
    need_arguments(slice, operation);
  } else {
    need_operands(slice, operation, step);
  }
  slice->has_arithmetic |=
      operation->opcode == OPCODE_FLOAT ||
      (operation->opcode >= OPCODE_ADD && operation->opcode <= OPCODE_SHIFT_LEFT);
  if (operation->opcode == OPCODE_LOAD && step->sites[0] != 0) {
    slice->is_read[step->sites[0] - 1] = true;
    list_place(slice, place_accessed(slice, step), step->sites[0]);
  }
}

static void slice_step(Slice *slice, const ForcedStep *step) {
  const Operation *operations = slice->walker->code.operations.items;
  const Operation *operation = &operations[step->operation];
  if (operation_is_branch(operation)) {
    if (slice->is_relevant[step->tags[0]] || slice->is_relevant[step->tags[1]]) {
      need_operands(slice, operation, step);
    }
  } else if (operation->opcode == OPCODE_CALL) {
    slice_call(slice, operation);
  } else if (operation->opcode == OPCODE_RETURN) {
    if (take_need(slice, operations[step->call].target)) {
      need_operands(slice, operation, step);
    }
  } else if (operation->opcode == OPCODE_STORE || operation->opcode == OPCODE_COPY ||
             operation->opcode == OPCODE_FILL) {
    slice_write(slice, operation, step);
  } else {
    slice_definition(slice, operation, step);
  }
}

static Slice slice_from(Walker *walker, size_t position, bool needs_all_writes) {
  uint32_t site_count = walker->code.program->site_count;
  Slice slice = {.walker = walker,
                 .needs_all_writes = needs_all_writes,
                 .is_needed = memory_allocate(walker->registers.count, sizeof(bool)),
                 .is_relevant =
                     memory_allocate(DATUM_FIRST_SYMBOL + walker->symbols.count, sizeof(bool)),
                 .is_read = memory_allocate(site_count, sizeof(bool)),
                 .is_copied = memory_allocate(site_count, sizeof(bool))};
  const ForcedStep *branch = &walker->steps.items[position];
  need_operands(&slice, &walker->code.operations.items[branch->operation], branch);
  walker->work += 2 * position;
  while (position-- > 0) {
    slice_step(&slice, &walker->steps.items[position]);
  }
  free(slice.is_needed);
  free(slice.is_relevant);
  free(slice.is_read);
  free(slice.is_copied);
  map_free(&slice.is_listed);
  return slice;
}

static void slice_free(Slice *slice) {
  VECTOR_FREE(&slice->needs);
  VECTOR_FREE(&slice->copied_sites);
}

// UINT64_MAX if the slice has nothing to add.
static uint64_t cost_of(const Tracking *precision, const Slice *slice) {
  uint64_t added = 0;
  bool has_coarse = false;
  VECTOR_EACH(need, &slice->needs) {
    added += !precision->places.items[need->place].is_tracked;
    has_coarse |= precision->places.items[need->place].is_coarse;
  }
  VECTOR_EACH(site, &slice->copied_sites) {
    added += !precision_tracks_all(precision, *site);
  }
  if (added == 0) {
    return has_coarse ? COST_OF_PARDON : UINT64_MAX;
  }
  return added + (slice->has_arithmetic ? COST_OF_ARITHMETIC : 0);
}

static bool apply(Tracking *precision, const Slice *slice, bool pardons) {
  bool has_changed = !pardons;
  VECTOR_EACH(need, &slice->needs) {
    TrackedPlace *place = &precision->places.items[need->place];
    if (!place->is_tracked && need->site != 0) {
      precision->tracked_in_site[need->site - 1]++;
    }
    place->is_tracked = true;
    has_changed |= pardons && precision_pardon(precision, need->place);
  }
  VECTOR_EACH(site, &slice->copied_sites) {
    precision_track_all(precision, *site);
  }
  return has_changed;
}

static bool apply_cheapest(Walker *walker, const IndexList *branches, bool needs_all_writes) {
  Slice best = {0};
  uint64_t least_cost = UINT64_MAX;
  for (size_t index = branches->count; index-- > 0;) {
    if (index >= BRANCHES_FROM_EACH_END && index + BRANCHES_FROM_EACH_END < branches->count) {
      continue;
    }
    Slice slice = slice_from(walker, branches->items[index], needs_all_writes);
    uint64_t cost = cost_of(walker->precision, &slice);
    if (cost < least_cost) {
      slice_free(&best);
      best = slice;
      least_cost = cost;
    } else {
      slice_free(&slice);
    }
  }
  bool has_changed =
      least_cost != UINT64_MAX && apply(walker->precision, &best, least_cost == COST_OF_PARDON);
  slice_free(&best);
  return has_changed;
}

Refinement refine_precision(Walker *walker) {
  IndexList branches = {0};
  VECTOR_EACH(step, &walker->steps) {
    if (step->is_infeasible) {
      VECTOR_PUSH(&branches, (uint32_t)(step - walker->steps.items));
    }
  }
  bool is_feasible = branches.count == 0;
  bool is_done =
      apply_cheapest(walker, &branches, false) || apply_cheapest(walker, &branches, true);
  VECTOR_FREE(&branches);
  walker->steps.count = walker->outcomes.count = 0;
  return is_feasible ? REFINE_FEASIBLE : is_done ? REFINE_DONE : REFINE_STUCK;
}
