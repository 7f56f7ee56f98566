// Growing and applying the plan of what a loop changes.
#include "symex/invariants/havoc.h"

#include "symex/memory/addresses.h"
#include "symex/memory/cells.h"

enum {
  MOST_SINGLE_CELLS = 256,
  MOST_ZEROS = 4,
};

static HavocPlace *find_place(const HavocPlaces *places, uint64_t key) {
  VECTOR_EACH(place, places) {
    if (place->key == key) {
      return place;
    }
  }
  return NULL;
}

static HavocPlace *add_place(HavocPlaces *places, uint64_t key, unsigned width) {
  VECTOR_PUSH(places, (HavocPlace){.key = key, .width = width, .zeros = MOST_ZEROS});
  return &VECTOR_LAST(places);
}

static HavocPlace *find_register(const HavocPlan *plan, uint64_t slot) {
  uint64_t position = map_get(&plan->register_positions, slot);
  return position ? &plan->registers.items[position - 1] : NULL;
}

static HavocPlace *add_register(const HavocSite *site, const Variable *variable) {
  HavocPlan *plan = site->plan;
  uint64_t slot = frame_slot(site->frame, variable);
  HavocPlace *place = add_place(&plan->registers, slot, variable->type.width);
  place->variable = variable;
  place->is_pointer = variable->type.kind == TYPE_POINTER;
  place->is_dead = !executor_is_live(site->executor, site->frame, site->head, variable);
  map_put(&plan->register_positions, slot, plan->registers.count);
  return place;
}

void havoc_add_registers(const HavocSite *site, const WriteSet *writes) {
  VECTOR_EACH(written, &writes->variables) {
    const Variable *variable = *written;
    if (!variable->in_memory && !find_register(site->plan, frame_slot(site->frame, variable))) {
      add_register(site, variable);
    }
  }
}

static bool is_new(const HavocSite *site, uint32_t object) {
  return objects_get(site->executor, object)->serial >= site->first_new_serial;
}

// These two widen a place, and return whether that changed it.
static bool add_targets(const HavocSite *site, HavocPlace *place, Term object) {
  const Targets *targets = objects_targets(site->executor, object);
  for (uint32_t i = 0; i < targets->count; i++) {
    if (is_new(site, targets->objects[i])) {
      havoc_give_up(site->faults);
      return false;
    }
  }
  const Targets *before = place->targets;
  place->targets = before ? objects_unite(site->executor, before, targets) : targets;
  place->is_pointer |= object != TERM_NONE;
  return !before || before->count != place->targets->count;
}

static bool add_value(const HavocSite *site, HavocPlace *place, SymbolicValue value) {
  if (!value.bits) {
    return false;
  }
  bool has_changed = add_targets(site, place, value.object);
  unsigned zeros = term_trailing_zeros(site->executor->terms, value.bits);
  if (zeros < place->zeros) {
    place->zeros = zeros;
    has_changed = true;
  }
  return has_changed;
}

// A place that only ever holds numbers is made fully arbitrary, whatever is recorded for it.
static void note_change(const HavocSite *site, const HavocPlace *place, bool has_changed) {
  if (has_changed && place->is_pointer) {
    havoc_note_growth(site->faults);
  }
}

static void cover_value(const HavocSite *site, HavocPlace *place, SymbolicValue value) {
  note_change(site, place, add_value(site, place, value));
}

static const Variable *variable_in(const HavocSite *site, uint64_t slot) {
  const Frame *frame = site->frame;
  return slot < frame->first_slot ? site->executor->program->globals.items[slot]
                                  : frame->function->locals.items[slot - frame->first_slot];
}

static bool holds_live_object(const HavocSite *site, uint64_t packed) {
  const Targets *targets = objects_targets(site->executor, value_unpack(packed).object);
  for (uint32_t i = 0; i < targets->count; i++) {
    if (objects_is_live(site->executor, site->entry, targets->objects[i]) != TERM_FALSE) {
      return true;
    }
  }
  return false;
}

static void cover_register(const HavocSite *site, const TrieDifference *difference) {
  const Variable *variable = variable_in(site, difference->key);
  if (variable->in_memory) {
    // If it had no object on entry, each iteration declares it before using it.
    if (holds_live_object(site, difference->left)) {
      havoc_give_up(site->faults);
    }
    return;
  }
  HavocPlace *place = find_register(site->plan, difference->key);
  if (!place) {
    place = add_register(site, variable);
    havoc_note_growth(site->faults);
  }
  if (!place->is_dead) {
    cover_value(site, place, value_unpack(difference->right));
  }
}

// Widens an object's place, and returns whether that changed it. Gives up if the object holds
// pointers that its arrays cannot.
static bool add_contents(const HavocSite *site, HavocPlace *place, const SymbolicState *state) {
  Executor *executor = site->executor;
  uint32_t object = (uint32_t)place->key;
  bool has_changed = add_targets(site, place, value_unpack(trie_get(state->arrays, object)).object);
  TrieEntries cells = {0};
  cells_collect(executor, state, object, 0, UINT64_MAX, &cells);
  unsigned pointer_size = executor->program->pointer_width / 8;
  VECTOR_EACH(cell, &cells) {
    SymbolicValue value = value_unpack(cell->value);
    has_changed |= add_targets(site, place, value.object);
    if (value.object && cells_key_offset(cell->key) % pointer_size != 0) {
      havoc_give_up(site->faults);
    }
  }
  VECTOR_FREE(&cells);
  Term start = term_constant(executor->terms, executor->program->pointer_width, 0);
  if (place->is_pointer && words_prepare(executor, object, start, pointer_size) != pointer_size) {
    havoc_give_up(site->faults);
  }
  return has_changed;
}

static void add_if_absent(const HavocSite *site, HavocPlaces *places, uint64_t key,
                          unsigned width) {
  if (!find_place(places, key)) {
    add_place(places, key, width);
    havoc_note_growth(site->faults);
  }
}

static void add_object(const HavocSite *site, uint32_t object) {
  // The word size that suited the access, for runs in which the havoc comes first.
  add_if_absent(site, &site->plan->objects, object,
                8 * objects_get(site->executor, object)->word_size);
}

static void cover_cell(const HavocSite *site, uint64_t key, SymbolicValue value) {
  uint32_t object = cells_key_object(key);
  if (!value.bits || find_place(&site->plan->objects, object)) {
    return;
  }
  unsigned size = cells_value_size(site->executor, value);
  size_t siblings = 0;
  VECTOR_EACH(place, &site->plan->cells) {
    if (place->key == key && place->width == 8 * size) {
      cover_value(site, place, value);
      return;
    }
    bool overlaps = place->key < key + size && key < place->key + place->width / 8;
    siblings += cells_key_object(place->key) == object;
    if (overlaps || siblings >= MOST_SINGLE_CELLS) {
      add_object(site, object);
      return;
    }
  }
  havoc_note_growth(site->faults);
  cover_value(site, add_place(&site->plan->cells, key, 8 * size), value);
}

static bool existed(const HavocSite *site, uint32_t object) {
  return objects_is_live(site->executor, site->entry, object) != TERM_FALSE;
}

static void cover_addresses(const HavocSite *site, const SymbolicState *state) {
  const Objects *objects = &site->executor->objects;
  for (size_t i = site->shown_before; i < objects->shown.count; i++) {
    uint32_t object = objects->shown.items[i];
    if (is_new(site, object)) {
      // An integer may keep it, and the run has no object for those of earlier iterations.
      if (objects_is_live(site->executor, state, object) != TERM_FALSE) {
        havoc_give_up(site->faults);
      }
    } else if (objects->guess_count > site->guesses_before) {
      add_if_absent(site, &site->plan->addresses, object, 0);
    }
  }
}

void havoc_cover(const HavocSite *site, const SymbolicState *state) {
  cover_addresses(site, state);
  TrieDifferences differences = {0};
  trie_compare(site->entry->registers, state->registers, &differences);
  VECTOR_EACH(difference, &differences) {
    cover_register(site, difference);
  }

  differences.count = 0;
  trie_compare(site->entry->lives, state->lives, &differences);
  VECTOR_EACH(difference, &differences) {
    if (difference->left) {
      add_if_absent(site, &site->plan->lives, difference->key, 1);
    }
  }

  differences.count = 0;
  trie_compare(site->entry->arrays, state->arrays, &differences);
  VECTOR_EACH(difference, &differences) {
    if (existed(site, difference->key)) {
      add_object(site, difference->key);
    }
  }

  differences.count = 0;
  trie_compare(site->entry->cells, state->cells, &differences);
  VECTOR_EACH(difference, &differences) {
    if (existed(site, cells_key_object(difference->key))) {
      cover_cell(site, difference->key, value_unpack(difference->left));
      cover_cell(site, difference->key, value_unpack(difference->right));
    }
  }
  VECTOR_FREE(&differences);

  VECTOR_EACH(place, &site->plan->objects) {
    if (existed(site, place->key)) {
      note_change(site, place, add_contents(site, place, state));
    }
  }
}

// Variables for objects are told apart by their targets, since those are remembered by term.
static uint64_t object_key(Executor *executor, const Targets *targets) {
  return executor_fresh_key(executor) | (uint64_t)(targets->number + 1) << 32;
}

static SymbolicValue any_value(const HavocSite *site, HavocPlace *place, SymbolicValue on_entry) {
  Executor *executor = site->executor;
  TermStore *terms = executor->terms;
  add_value(site, place, on_entry);
  SymbolicValue value = {executor_fresh(executor, place->width), TERM_NONE};
  if (!place->is_pointer || !place->targets) {
    return value;
  }
  value.bits =
      term_and(terms, value.bits, term_constant(terms, place->width, ~bits_mask(place->zeros)));
  value.object = objects_term(executor, place->targets->objects[0]);
  for (uint32_t i = 1; i < place->targets->count; i++) {
    SymbolicValue other = {value.bits, objects_term(executor, place->targets->objects[i])};
    value = objects_choose(executor, executor_fresh(executor, 1), other, value);
  }
  return value;
}

static void forget_contents(const HavocSite *site, HavocPlace *place, SymbolicState *state) {
  Executor *executor = site->executor;
  TermStore *terms = executor->terms;
  uint32_t object = (uint32_t)place->key;
  unsigned index_width = executor->program->pointer_width;
  add_contents(site, place, site->entry);
  if (site->faults->has_given_up) {
    return;
  }
  unsigned word_size = words_prepare(executor, object, term_constant(terms, index_width, 0),
                                     place->width ? place->width / 8 : index_width / 8);
  SymbolicValue words = {
      term_array_variable(terms, index_width, 8 * word_size, executor_fresh_key(executor)),
      TERM_NONE};
  if (place->is_pointer) {
    Term objects =
        term_array_variable(terms, index_width, OBJECT_WIDTH, object_key(executor, place->targets));
    words.object = objects_set_targets(executor, objects, place->targets);
  }
  cells_replace_by_words(executor, state, object, 0, UINT64_MAX, words);
}

SymbolicState havoc_apply(const HavocSite *site, const SymbolicState *path) {
  Executor *executor = site->executor;
  const HavocPlan *plan = site->plan;
  SymbolicState state = state_fork(site->entry);
  trie_release(&executor->pool, state.facts);
  state.facts = trie_share(path->facts);
  state.guard = path->guard;

  VECTOR_EACH(place, &plan->registers) {
    // A dead register loses its value, so that no guess can lean on a stale one.
    SymbolicValue on_entry = value_unpack(trie_get(state.registers, place->key));
    SymbolicValue value = place->is_dead ? (SymbolicValue){0} : any_value(site, place, on_entry);
    trie_put(&executor->pool, &state.registers, place->key, value_pack(value));
  }
  VECTOR_EACH(place, &plan->cells) {
    uint32_t object = cells_key_object(place->key);
    uint64_t offset = cells_key_offset(place->key);
    if (existed(site, object) && !find_place(&plan->objects, object)) {
      SymbolicValue on_entry = cells_read(executor, site->entry, object, offset, place->width / 8);
      cells_write(executor, &state, object, offset, any_value(site, place, on_entry));
    }
  }
  VECTOR_EACH(place, &plan->objects) {
    if (existed(site, place->key)) {
      forget_contents(site, place, &state);
    }
  }
  VECTOR_EACH(place, &plan->addresses) {
    Term start = term_constant(executor->terms, executor->program->pointer_width, 0);
    addresses_show(executor, (SymbolicValue){start, objects_term(executor, place->key)});
  }
  VECTOR_EACH(place, &plan->lives) {
    objects_kill(executor, &state, place->key, executor_fresh(executor, 1));
  }
  return state;
}

void havoc_free(HavocPlan *plan) {
  VECTOR_FREE(&plan->registers);
  VECTOR_FREE(&plan->cells);
  VECTOR_FREE(&plan->objects);
  VECTOR_FREE(&plan->lives);
  VECTOR_FREE(&plan->addresses);
  map_free(&plan->register_positions);
}
