// Growing and applying the plan of what a loop changes.
#include "symex/induction/havoc.h"

#include "symex/memory/cells.h"
#include "symex/memory/pointers.h"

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

static HavocFit worse(HavocFit left, HavocFit right) {
  return left > right ? left : right;
}

static HavocFit cover_targets(const HavocSite *site, HavocPlace *place, Term object) {
  const Targets *targets = objects_targets(site->executor, object);
  for (uint32_t i = 0; i < targets->count; i++) {
    if (is_new(site, targets->objects[i])) {
      return HAVOC_IMPOSSIBLE;
    }
  }
  const Targets *before = place->targets;
  place->targets = before ? objects_unite(site->executor, before, targets) : targets;
  place->is_pointer |= object != TERM_NONE;
  return before && before->count == place->targets->count ? HAVOC_FITS : HAVOC_GREW;
}

static HavocFit cover_value(const HavocSite *site, HavocPlace *place, Value value) {
  if (!value.bits) {
    return HAVOC_FITS;
  }
  HavocFit fit = cover_targets(site, place, value.object);
  unsigned zeros = term_trailing_zeros(site->executor->terms, value.bits);
  if (zeros < place->zeros) {
    place->zeros = zeros;
    fit = worse(fit, HAVOC_GREW);
  }
  // A place that only ever holds numbers is made fully arbitrary, whatever is recorded for it.
  return place->is_pointer ? fit : HAVOC_FITS;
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

static HavocFit cover_register(const HavocSite *site, const TrieDifference *difference) {
  const Variable *variable = variable_in(site, difference->key);
  if (variable->in_memory) {
    // If it had no object on entry, each iteration declares it before using it.
    return holds_live_object(site, difference->left) ? HAVOC_IMPOSSIBLE : HAVOC_FITS;
  }
  HavocPlace *place = find_register(site->plan, difference->key);
  HavocFit fit = place ? HAVOC_FITS : HAVOC_GREW;
  place = place ? place : add_register(site, variable);
  return place->is_dead ? fit
                        : worse(fit, cover_value(site, place, value_unpack(difference->right)));
}

static HavocFit cover_contents(const HavocSite *site, HavocPlace *place, const State *state) {
  Executor *executor = site->executor;
  uint32_t object = (uint32_t)place->key;
  HavocFit fit = cover_targets(site, place, value_unpack(trie_get(state->arrays, object)).object);
  TrieEntries cells = {0};
  cells_collect(executor, state, object, 0, UINT64_MAX, &cells);
  unsigned pointer_size = executor->program->pointer_width / 8;
  VECTOR_EACH(cell, &cells) {
    Value value = value_unpack(cell->value);
    fit = worse(fit, cover_targets(site, place, value.object));
    if (value.object && cells_key_offset(cell->key) % pointer_size != 0) {
      fit = HAVOC_IMPOSSIBLE;
    }
  }
  VECTOR_FREE(&cells);
  if (!place->is_pointer) {
    return HAVOC_FITS;
  }
  Term start = term_constant(executor->terms, executor->program->pointer_width, 0);
  return words_prepare(executor, object, start, pointer_size) == pointer_size ? fit
                                                                              : HAVOC_IMPOSSIBLE;
}

static HavocFit add_object(const HavocSite *site, uint32_t object) {
  if (find_place(&site->plan->objects, object)) {
    return HAVOC_FITS;
  }
  // The word size that suited the access, for runs in which the havoc comes first.
  add_place(&site->plan->objects, object, 8 * objects_get(site->executor, object)->word_size);
  return HAVOC_GREW;
}

static HavocFit cover_cell(const HavocSite *site, uint64_t key, Value value) {
  uint32_t object = cells_key_object(key);
  if (!value.bits || find_place(&site->plan->objects, object)) {
    return HAVOC_FITS;
  }
  unsigned size = cells_value_size(site->executor, value);
  size_t siblings = 0;
  VECTOR_EACH(place, &site->plan->cells) {
    if (place->key == key && place->width == 8 * size) {
      return cover_value(site, place, value);
    }
    bool overlaps = place->key < key + size && key < place->key + place->width / 8;
    siblings += cells_key_object(place->key) == object;
    if (overlaps || siblings >= MOST_SINGLE_CELLS) {
      return add_object(site, object);
    }
  }
  return worse(HAVOC_GREW, cover_value(site, add_place(&site->plan->cells, key, 8 * size), value));
}

static bool existed(const HavocSite *site, uint32_t object) {
  return objects_is_live(site->executor, site->entry, object) != TERM_FALSE;
}

static HavocFit cover_addresses(const HavocSite *site, const State *state) {
  const Objects *objects = &site->executor->objects;
  HavocFit fit = HAVOC_FITS;
  for (size_t i = site->shown_before; i < objects->shown.count; i++) {
    uint32_t object = objects->shown.items[i];
    if (is_new(site, object)) {
      // An integer may keep it, and the run has no object for those of earlier iterations.
      if (objects_is_live(site->executor, state, object) != TERM_FALSE) {
        return HAVOC_IMPOSSIBLE;
      }
    } else if (objects->guess_count > site->guesses_before &&
               !find_place(&site->plan->addresses, object)) {
      add_place(&site->plan->addresses, object, 0);
      fit = HAVOC_GREW;
    }
  }
  return fit;
}

HavocFit havoc_cover(const HavocSite *site, const State *state) {
  HavocFit fit = cover_addresses(site, state);
  TrieDifferences differences = {0};
  trie_compare(site->entry->registers, state->registers, &differences);
  VECTOR_EACH(difference, &differences) {
    fit = worse(fit, cover_register(site, difference));
  }

  differences.count = 0;
  trie_compare(site->entry->lives, state->lives, &differences);
  VECTOR_EACH(difference, &differences) {
    if (difference->left && !find_place(&site->plan->lives, difference->key)) {
      add_place(&site->plan->lives, difference->key, 1);
      fit = worse(fit, HAVOC_GREW);
    }
  }

  differences.count = 0;
  trie_compare(site->entry->arrays, state->arrays, &differences);
  VECTOR_EACH(difference, &differences) {
    if (existed(site, difference->key)) {
      fit = worse(fit, add_object(site, difference->key));
    }
  }

  differences.count = 0;
  trie_compare(site->entry->cells, state->cells, &differences);
  VECTOR_EACH(difference, &differences) {
    if (existed(site, cells_key_object(difference->key))) {
      fit = worse(fit, cover_cell(site, difference->key, value_unpack(difference->left)));
      fit = worse(fit, cover_cell(site, difference->key, value_unpack(difference->right)));
    }
  }
  VECTOR_FREE(&differences);

  VECTOR_EACH(place, &site->plan->objects) {
    if (existed(site, place->key)) {
      fit = worse(fit, cover_contents(site, place, state));
    }
  }
  return fit;
}

// Variables for objects are told apart by their targets, since those are remembered by term.
static uint64_t object_key(Executor *executor, const Targets *targets) {
  return executor_fresh_key(executor) | (uint64_t)(targets->number + 1) << 32;
}

static Value any_value(const HavocSite *site, HavocPlace *place, Value on_entry) {
  Executor *executor = site->executor;
  TermStore *terms = executor->terms;
  cover_value(site, place, on_entry);
  Value value = {executor_fresh(executor, place->width), TERM_NONE};
  if (!place->is_pointer || !place->targets) {
    return value;
  }
  value.bits =
      term_and(terms, value.bits, term_constant(terms, place->width, ~bits_mask(place->zeros)));
  value.object = objects_term(executor, place->targets->objects[0]);
  for (uint32_t i = 1; i < place->targets->count; i++) {
    Value other = {value.bits, objects_term(executor, place->targets->objects[i])};
    value = objects_choose(executor, executor_fresh(executor, 1), other, value);
  }
  return value;
}

// Returns false if the object holds pointers that its arrays cannot.
static bool forget_contents(const HavocSite *site, HavocPlace *place, State *state) {
  Executor *executor = site->executor;
  TermStore *terms = executor->terms;
  uint32_t object = (uint32_t)place->key;
  unsigned index_width = executor->program->pointer_width;
  if (cover_contents(site, place, site->entry) == HAVOC_IMPOSSIBLE) {
    return false;
  }
  unsigned word_size = words_prepare(executor, object, term_constant(terms, index_width, 0),
                                     place->width ? place->width / 8 : index_width / 8);
  Value words = {
      term_array_variable(terms, index_width, 8 * word_size, executor_fresh_key(executor)),
      TERM_NONE};
  if (place->is_pointer) {
    Term objects =
        term_array_variable(terms, index_width, OBJECT_WIDTH, object_key(executor, place->targets));
    words.object = objects_set_targets(executor, objects, place->targets);
  }
  cells_replace_by_words(executor, state, object, 0, UINT64_MAX, words);
  return true;
}

State havoc_apply(const HavocSite *site, const State *path, HavocFit *fit) {
  Executor *executor = site->executor;
  const HavocPlan *plan = site->plan;
  State state = state_fork(site->entry);
  trie_release(&executor->pool, state.facts);
  state.facts = trie_share(path->facts);
  state.guard = path->guard;

  VECTOR_EACH(place, &plan->registers) {
    // A dead register loses its value, so that no guess can lean on a stale one.
    Value on_entry = value_unpack(trie_get(state.registers, place->key));
    Value value = place->is_dead ? (Value){0} : any_value(site, place, on_entry);
    trie_put(&executor->pool, &state.registers, place->key, value_pack(value));
  }
  VECTOR_EACH(place, &plan->cells) {
    uint32_t object = cells_key_object(place->key);
    uint64_t offset = cells_key_offset(place->key);
    if (existed(site, object) && !find_place(&plan->objects, object)) {
      Value on_entry = cells_read(executor, site->entry, object, offset, place->width / 8);
      cells_write(executor, &state, object, offset, any_value(site, place, on_entry));
    }
  }
  VECTOR_EACH(place, &plan->objects) {
    if (existed(site, place->key) && !forget_contents(site, place, &state)) {
      *fit = HAVOC_IMPOSSIBLE;
    }
  }
  VECTOR_EACH(place, &plan->addresses) {
    Term start = term_constant(executor->terms, executor->program->pointer_width, 0);
    pointers_to_integer(executor, (Value){start, objects_term(executor, place->key)});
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
