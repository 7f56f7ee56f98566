// Reachability needs no fixed point here. An object is lost exactly if it lies in some set of heap
// objects that nothing outside the set points into, so the solver is left to choose such a set.
#include "symex/memory/leaks.h"

#include "symex/memory/cells.h"

enum {
  MOST_WORDS_SCANNED = 1024,
};

typedef struct LostSet {
  Executor *executor;
  const SymbolicState *state;
  Map members;    // by heap object: whether it is in the set
  Term is_closed; // nothing outside points into the set
} LostSet;

Term leaks_heap_is_empty(Executor *executor, const SymbolicState *state, uint32_t first_serial) {
  TermStore *terms = executor->terms;
  TrieEntries lives = {0};
  trie_collect(state->lives, 0, UINT64_MAX, &lives);
  Term is_empty = TERM_TRUE;
  VECTOR_EACH(live, &lives) {
    const SymbolicObject *object = objects_get(executor, live->key);
    if (object->is_heap && object->serial >= first_serial) {
      is_empty = term_and(terms, is_empty, term_not(terms, (Term)live->value));
    }
  }
  VECTOR_FREE(&lives);
  return is_empty;
}

static void add_pointer(LostSet *set, Term is_outside, SymbolicValue pointer) {
  Executor *executor = set->executor;
  TermStore *terms = executor->terms;
  const Targets *targets = objects_targets(executor, pointer.object);
  for (uint32_t i = 0; i < targets->count; i++) {
    Term is_member = (Term)map_get(&set->members, targets->objects[i]);
    if (is_member) {
      Term points = objects_points_to(executor, set->state, pointer, targets->objects[i]);
      Term enters = term_and(terms, term_and(terms, is_outside, points), is_member);
      set->is_closed = term_and(terms, set->is_closed, term_not(terms, enters));
    }
  }
}

static Term is_outside(LostSet *set, uint32_t object) {
  TermStore *terms = set->executor->terms;
  Term live = objects_is_live(set->executor, set->state, object);
  Term is_member = (Term)map_get(&set->members, object);
  return is_member ? term_and(terms, live, term_not(terms, is_member)) : live;
}

static void add_registers(LostSet *set, const Frame *frame, const VariableList *variables) {
  VECTOR_EACH(variable, variables) {
    if (!(*variable)->is_temporary || !(*variable)->owner) {
      uint64_t packed = trie_get(set->state->registers, frame_slot(frame, *variable));
      add_pointer(set, TERM_TRUE, value_unpack(packed));
    }
  }
}

static void add_array(LostSet *set, uint32_t object) {
  Executor *executor = set->executor;
  TermStore *terms = executor->terms;
  unsigned width = executor->program->pointer_width;
  Term size = objects_get(executor, object)->size;
  Bits count = term_range(terms, size).unsigned_high / (width / 8);
  for (uint64_t i = 0; i < count && i < MOST_WORDS_SCANNED; i++) {
    uint64_t offset = i * (width / 8);
    Term exists = term_less(terms, false, term_constant(terms, width, offset), size);
    add_pointer(set, term_and(terms, is_outside(set, object), exists),
                cells_read(executor, set->state, object, offset, width / 8));
  }
}

static void add_memory(LostSet *set) {
  TrieEntries entries = {0};
  trie_collect(set->state->cells, 0, UINT64_MAX, &entries);
  VECTOR_EACH(cell, &entries) {
    if (value_unpack(cell->value).object) {
      add_pointer(set, is_outside(set, cells_key_object(cell->key)), value_unpack(cell->value));
    }
  }
  entries.count = 0;
  trie_collect(set->state->arrays, 0, UINT64_MAX, &entries);
  VECTOR_EACH(array, &entries) {
    if (value_unpack(array->value).object) {
      add_array(set, (uint32_t)array->key);
    }
  }
  VECTOR_FREE(&entries);
}

Term leaks_heap_is_tracked(Executor *executor, const Frame *frame, const SymbolicState *state) {
  TermStore *terms = executor->terms;
  LostSet set = {.executor = executor, .state = state, .is_closed = TERM_TRUE};
  Term has_member = TERM_FALSE;
  TrieEntries lives = {0};
  trie_collect(state->lives, 0, UINT64_MAX, &lives);
  VECTOR_EACH(live, &lives) {
    const SymbolicObject *object = objects_get(executor, live->key);
    if (object->is_heap) {
      Term is_member = term_and(terms, (Term)live->value, executor_fresh(executor, 1));
      map_put(&set.members, live->key, is_member);
      has_member = term_or(terms, has_member, is_member);
    }
  }
  VECTOR_FREE(&lives);

  if (has_member != TERM_FALSE) {
    // A pointer that is missed can only make an object seem lost. That is one in a temporary, one
    // that is kept as a number, or one far into an array.
    executor->is_approximate = true;
    add_registers(&set, frame, &executor->program->globals);
    for (; frame; frame = frame->caller) {
      add_registers(&set, frame, &frame->function->locals);
    }
    add_memory(&set);
  }
  map_free(&set.members);
  return term_not(terms, term_and(terms, has_member, set.is_closed));
}
