// The table of objects. Sets of targets are kept beside the terms, so that they do not depend on
// the shape that rewriting gives a term.
#include "symex/memory/objects.h"

#include "symex/execute/executor.h"
#include "symex/memory/cells.h"
#include "symex/state/path_facts.h"

#include <assert.h>

static const uint64_t STATIC_KEYS = (uint64_t)1 << 62;

static void renew(Executor *executor, uint32_t number, SymbolicObject description) {
  Objects *objects = &executor->objects;
  if (number >= objects->list.count) {
    VECTOR_RESIZE(&objects->list, number + 1);
  }
  SymbolicObject *object = &objects->list.items[number];
  description.needs_bytes = object->needs_bytes;
  description.serial = objects->serial++;
  *object = description;
}

void objects_begin(Executor *executor) {
  const Program *program = executor->program;
  Objects *objects = &executor->objects;
  objects->static_count = 1 + program->globals.count + program->functions.count;
  objects->serial = 0;
  objects->deaths.count = objects->placed.count = objects->shown.count = 0;
  objects->guess_count = 0;
  map_free(&objects->pointers);

  Term empty = term_constant(executor->terms, program->pointer_width, 0);
  for (uint32_t number = 0; number < objects->static_count; number++) {
    SymbolicObject object = {.key = STATIC_KEYS | number, .size = empty, .guard = TERM_TRUE};
    bool is_global = number > 0 && number <= program->globals.count;
    const Variable *global = is_global ? program->globals.items[number - 1] : NULL;
    if (global && global->in_memory) {
      object.variable = global;
      object.size = term_constant(executor->terms, program->pointer_width, global->size);
      object.is_zeroed = !global->is_external;
      object.is_writable = !global->is_read_only;
      VECTOR_PUSH(&executor->choices, (SymbolicChoice){global->site, TERM_TRUE, TERM_NONE, number});
    }
    renew(executor, number, object);
  }
  VECTOR_EACH(function, &program->functions) {
    if ((*function)->address_site) {
      VECTOR_PUSH(&executor->choices,
                  (SymbolicChoice){(*function)->address_site - 1, TERM_TRUE, TERM_NONE,
                                   objects_of_function(program, *function)});
    }
  }
}

void objects_destroy(Objects *objects) {
  VECTOR_FREE(&objects->list);
  VECTOR_FREE(&objects->deaths);
  VECTOR_FREE(&objects->placed);
  VECTOR_FREE(&objects->shown);
  map_free(&objects->by_key);
  map_free(&objects->targets);
  map_free(&objects->unions);
  map_free(&objects->pointers);
  arena_free(&objects->arena);
}

SymbolicObject *objects_get(const Executor *executor, uint32_t object) {
  return &executor->objects.list.items[object];
}

uint32_t objects_create(Executor *executor, SymbolicState *state, uint32_t site,
                        SymbolicObject description) {
  Objects *objects = &executor->objects;
  description.key = executor_visit_site(executor, site);
  description.guard = guard_term(state->guard);
  description.is_writable = true;
  uint32_t number = (uint32_t)map_get(&objects->by_key, description.key);
  if (!number) {
    if (objects->list.count >> OBJECT_WIDTH) {
      return 0;
    }
    number = objects->list.count;
    map_put(&objects->by_key, description.key, number);
  }
  renew(executor, number, description);
  trie_put(&executor->pool, &state->lives, number, TERM_TRUE);
  if (executor->keeps_choices) {
    VECTOR_PUSH(&executor->choices, (SymbolicChoice){site, description.guard, TERM_NONE, number});
  }
  return number;
}

Term objects_is_live(const Executor *executor, const SymbolicState *state, uint32_t object) {
  if (object < executor->objects.static_count) {
    return object ? TERM_TRUE : TERM_FALSE;
  }
  Term live = (Term)trie_get(state->lives, object);
  return live ? live : TERM_FALSE;
}

static void note_death(Executor *executor, uint32_t number, Term guard) {
  Objects *objects = &executor->objects;
  SymbolicObject *object = objects_get(executor, number);
  VECTOR_PUSH(&objects->deaths, (Death){guard, objects->serial, object->last_death});
  object->last_death = (uint32_t)objects->deaths.count;
  object->first_death = object->first_death ? object->first_death : objects->serial;
}

void objects_kill(Executor *executor, SymbolicState *state, uint32_t object, Term condition) {
  TermStore *terms = executor->terms;
  Term live = objects_is_live(executor, state, object);
  if (live != TERM_FALSE && condition != TERM_FALSE) {
    note_death(executor, object, term_and(terms, guard_term(state->guard), condition));
  }
  live = term_and(terms, live, term_not(terms, condition));
  if (live != TERM_FALSE) {
    trie_put(&executor->pool, &state->lives, object, live);
    return;
  }
  trie_put(&executor->pool, &state->lives, object, 0);
  trie_put(&executor->pool, &state->arrays, object, 0);
  cells_forget(executor, state, object);
}

// The run's order agrees with every execution, so serials tell which of two events came first.
Term objects_take_turns(Executor *executor, uint32_t first, uint32_t second) {
  const SymbolicObject *older = objects_get(executor, first);
  const SymbolicObject *younger = objects_get(executor, second);
  if (older->serial > younger->serial) {
    return objects_take_turns(executor, second, first);
  }
  Term has_died = TERM_FALSE;
  for (uint32_t position = older->is_heap == younger->is_heap ? older->last_death : 0; position;) {
    const Death *death = &executor->objects.deaths.items[position - 1];
    if (death->serial <= younger->serial) {
      has_died = term_or(executor->terms, has_died, death->guard);
    }
    position = death->earlier;
  }
  return has_died;
}

static bool may_die_before(const Executor *executor, const Targets *older, const Targets *younger) {
  uint32_t last_made[2] = {0}; // on the stack, and on the heap
  for (uint32_t i = 0; i < younger->count; i++) {
    const SymbolicObject *object = objects_get(executor, younger->objects[i]);
    uint32_t *last = &last_made[object->is_heap];
    *last = object->serial > *last ? object->serial : *last;
  }
  for (uint32_t i = 0; i < older->count; i++) {
    const SymbolicObject *object = objects_get(executor, older->objects[i]);
    if (object->first_death && object->first_death <= last_made[object->is_heap]) {
      return true;
    }
  }
  return false;
}

bool objects_may_take_turns(const Executor *executor, const Targets *left, const Targets *right) {
  return may_die_before(executor, left, right) || may_die_before(executor, right, left);
}

bool objects_may_be_replaced(const Executor *executor, uint32_t object) {
  uint32_t first_death = objects_get(executor, object)->first_death;
  return first_death && first_death < executor->objects.serial;
}

Term objects_term(Executor *executor, uint32_t object) {
  return object ? term_constant(executor->terms, OBJECT_WIDTH, object) : TERM_NONE;
}

Term objects_number(Executor *executor, SymbolicValue pointer) {
  return pointer.object ? pointer.object : term_constant(executor->terms, OBJECT_WIDTH, 0);
}

Term objects_points_to(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                       uint32_t object) {
  TermStore *terms = executor->terms;
  Term equal = term_equal(terms, objects_number(executor, pointer),
                          term_constant(terms, OBJECT_WIDTH, object));
  return state ? path_facts_simplify(executor, state, equal) : equal;
}

static Targets *new_targets(Objects *objects, size_t capacity) {
  Targets *targets = arena_allocate(&objects->arena, sizeof(Targets) + capacity * sizeof(uint32_t));
  targets->number = objects->set_count++;
  return targets;
}

const Targets *objects_targets(Executor *executor, Term term) {
  Objects *objects = &executor->objects;
  const Targets *known = map_get_pointer(&objects->targets, term);
  if (known) {
    return known;
  }
  assert(term == TERM_NONE || term_is_constant(executor->terms, term));
  Targets *single = new_targets(objects, 1);
  single->objects[single->count++] = term ? (uint32_t)term_value(executor->terms, term) : 0;
  map_put_pointer(&objects->targets, term, single);
  return single;
}

// Writes the union to `merged` unless that is NULL, and returns its size.
static uint32_t merge_sorted(const Targets *left, const Targets *right, uint32_t *merged) {
  uint32_t count = 0;
  for (uint32_t i = 0, j = 0; i < left->count || j < right->count; count++) {
    uint32_t one = i < left->count ? left->objects[i] : UINT32_MAX;
    uint32_t other = j < right->count ? right->objects[j] : UINT32_MAX;
    i += one <= other;
    j += other <= one;
    if (merged) {
      merged[count] = one < other ? one : other;
    }
  }
  return count;
}

const Targets *objects_unite(Executor *executor, const Targets *left, const Targets *right) {
  if (left == right) {
    return left;
  }
  Objects *objects = &executor->objects;
  uint32_t count = merge_sorted(left, right, NULL);
  if (count == left->count || count == right->count) {
    return count == left->count ? left : right;
  }
  uint64_t key = (uint64_t)left->number << 32 | right->number;
  Targets *both = map_get_pointer(&objects->unions, key);
  if (!both) {
    both = new_targets(objects, count);
    both->count = merge_sorted(left, right, both->objects);
    map_put_pointer(&objects->unions, key, both);
  }
  return both;
}

Term objects_set_targets(Executor *executor, Term term, const Targets *targets) {
  Map *known = &executor->objects.targets;
  if (!term_is_constant(executor->terms, term) && !map_get(known, term)) {
    map_put_pointer(known, term, targets);
  }
  return term;
}

SymbolicValue objects_choose(Executor *executor, Term condition, SymbolicValue then,
                             SymbolicValue otherwise) {
  if (condition == TERM_TRUE || condition == TERM_FALSE) {
    return condition == TERM_TRUE ? then : otherwise;
  }
  TermStore *terms = executor->terms;
  SymbolicValue value = {term_ite(terms, condition, then.bits, otherwise.bits), then.object};
  if (then.object != otherwise.object) {
    Term object = term_ite(terms, condition, objects_number(executor, then),
                           objects_number(executor, otherwise));
    value.object =
        objects_set_targets(executor, object,
                            objects_unite(executor, objects_targets(executor, then.object),
                                          objects_targets(executor, otherwise.object)));
  }
  return value;
}
