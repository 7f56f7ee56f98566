// Answers questions about pointers from their objects and offsets, and from addresses only where
// those do not suffice.
#include "symex/memory/pointers.h"

#include "symex/memory/addresses.h"
#include "symex/state/path_facts.h"

static Term offset_constant(Executor *executor, Bits value) {
  return term_constant(executor->terms, executor->program->pointer_width, value);
}

// Whether the pointer's object has some quality, given that for each of its targets. It is put as
// "no target lacks it", which is short in the usual case that nearly all have it.
static Term exclude_target(Executor *executor, const SymbolicState *state, Term so_far,
                           SymbolicValue pointer, uint32_t target, Term quality) {
  if (quality == TERM_TRUE) {
    return so_far;
  }
  TermStore *terms = executor->terms;
  Term elsewhere = term_not(terms, objects_points_to(executor, state, pointer, target));
  return term_and(terms, so_far, term_or(terms, elsewhere, quality));
}

static bool share_a_target(const Targets *left, const Targets *right) {
  for (uint32_t i = 0, j = 0; i < left->count && j < right->count;) {
    if (left->objects[i] == right->objects[j]) {
      return true;
    }
    if (left->objects[i] < right->objects[j]) {
      i++;
    } else {
      j++;
    }
  }
  return false;
}

Term pointers_same_object(Executor *executor, SymbolicValue left, SymbolicValue right) {
  if (!share_a_target(objects_targets(executor, left.object),
                      objects_targets(executor, right.object))) {
    return TERM_FALSE;
  }
  return term_equal(executor->terms, objects_number(executor, left),
                    objects_number(executor, right));
}

// Whether the pointer is null, or a number close to it.
static Term is_marker(Executor *executor, const SymbolicState *state, SymbolicValue pointer) {
  if (objects_targets(executor, pointer.object)->objects[0] != 0) {
    return TERM_FALSE;
  }
  return term_and(
      executor->terms, objects_points_to(executor, state, pointer, 0),
      path_facts_simplify(executor, state, addresses_are_in_margin(executor, pointer.bits)));
}

// Whether the pointer is a marker, or points at a byte that no other object can have had.
static Term is_at_home(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                       bool must_live) {
  TermStore *terms = executor->terms;
  const Targets *targets = objects_targets(executor, pointer.object);
  Term is_start = term_equal(terms, pointer.bits, offset_constant(executor, 0));
  Term all = TERM_TRUE;
  for (uint32_t i = 0; i < targets->count; i++) {
    uint32_t target = targets->objects[i];
    Term size = objects_get(executor, target)->size;
    Term is_home = target ? term_or(terms, is_start, term_less(terms, false, pointer.bits, size))
                          : addresses_are_in_margin(executor, pointer.bits);
    if (target && must_live) {
      is_home = term_and(terms, is_home, objects_is_live(executor, state, target));
    }
    all = exclude_target(executor, state, all, pointer, target,
                         path_facts_simplify(executor, state, is_home));
  }
  return all;
}

// A condition without which pointers into different objects have different addresses.
static Term may_coincide(Executor *executor, const SymbolicState *state, SymbolicValue left,
                         SymbolicValue right) {
  TermStore *terms = executor->terms;
  Term has_marker =
      term_or(terms, is_marker(executor, state, left), is_marker(executor, state, right));
  if (has_marker == TERM_TRUE) {
    return TERM_FALSE;
  }
  bool must_live = objects_may_take_turns(executor, objects_targets(executor, left.object),
                                          objects_targets(executor, right.object));
  Term are_home = term_and(terms, is_at_home(executor, state, left, must_live),
                           is_at_home(executor, state, right, must_live));
  return are_home == TERM_TRUE ? TERM_FALSE : term_not(terms, term_or(terms, has_marker, are_home));
}

Term pointers_equal(Executor *executor, const SymbolicState *state, SymbolicValue left,
                    SymbolicValue right) {
  TermStore *terms = executor->terms;
  Term same = pointers_same_object(executor, left, right);
  Term identical =
      same == TERM_FALSE ? same : term_and(terms, same, term_equal(terms, left.bits, right.bits));
  Term are_apart = term_not(terms, path_facts_simplify(executor, state, same));
  Term may_meet = are_apart == TERM_FALSE
                      ? TERM_FALSE
                      : term_and(terms, are_apart, may_coincide(executor, state, left, right));
  if (may_meet == TERM_FALSE) {
    return identical;
  }
  Term meet = term_equal(terms, addresses_of(executor, left), addresses_of(executor, right));
  return term_or(terms, identical, term_and(terms, may_meet, meet));
}

Term pointers_less(Executor *executor, const SymbolicState *state, SymbolicValue left,
                   SymbolicValue right) {
  TermStore *terms = executor->terms;
  Term same = path_facts_simplify(executor, state, pointers_same_object(executor, left, right));
  Term inside = term_ite(terms, objects_points_to(executor, state, left, 0),
                         term_less(terms, false, left.bits, right.bits),
                         term_less(terms, true, left.bits, right.bits));
  if (same == TERM_TRUE) {
    return inside;
  }
  Term by_address =
      term_less(terms, false, addresses_show(executor, left), addresses_show(executor, right));
  return term_ite(terms, same, inside, by_address);
}

Term pointers_difference(Executor *executor, const SymbolicState *state, SymbolicValue left,
                         SymbolicValue right) {
  TermStore *terms = executor->terms;
  Term same = path_facts_simplify(executor, state, pointers_same_object(executor, left, right));
  Term inside = term_subtract(terms, left.bits, right.bits);
  if (same == TERM_TRUE) {
    return inside;
  }
  Term by_address =
      term_subtract(terms, addresses_show(executor, left), addresses_show(executor, right));
  return term_ite(terms, same, inside, by_address);
}

Term pointers_object_size(Executor *executor, SymbolicValue pointer) {
  const Targets *targets = objects_targets(executor, pointer.object);
  Term size = objects_get(executor, targets->objects[0])->size;
  for (uint32_t i = 1; i < targets->count; i++) {
    size =
        term_ite(executor->terms, objects_points_to(executor, NULL, pointer, targets->objects[i]),
                 objects_get(executor, targets->objects[i])->size, size);
  }
  return size;
}

Term pointers_can_access(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                         Term size, bool is_write) {
  TermStore *terms = executor->terms;
  const Targets *targets = objects_targets(executor, pointer.object);
  Term valid = TERM_TRUE;
  for (uint32_t i = 0; i < targets->count; i++) {
    const SymbolicObject *object = objects_get(executor, targets->objects[i]);
    Term usable = is_write && !object->is_writable
                      ? TERM_FALSE
                      : objects_is_live(executor, state, targets->objects[i]);
    if (usable != TERM_FALSE) {
      Term last_start = term_subtract(terms, object->size, size);
      Term fits = term_and(terms, term_less_equal(terms, false, size, object->size),
                           term_less_equal(terms, false, pointer.bits, last_start));
      usable = term_and(terms, path_facts_lookup(executor, state, usable),
                        path_facts_simplify(executor, state, fits));
    }
    valid = exclude_target(executor, state, valid, pointer, targets->objects[i], usable);
  }
  return term_or(terms, valid, term_equal(terms, size, offset_constant(executor, 0)));
}

Term pointers_can_free(Executor *executor, const SymbolicState *state, SymbolicValue pointer) {
  const Targets *targets = objects_targets(executor, pointer.object);
  Term valid = term_equal(executor->terms, pointer.bits, offset_constant(executor, 0));
  for (uint32_t i = 0; i < targets->count; i++) {
    uint32_t target = targets->objects[i];
    if (target != 0) {
      Term is_block = objects_get(executor, target)->is_heap
                          ? objects_is_live(executor, state, target)
                          : TERM_FALSE;
      valid = exclude_target(executor, state, valid, pointer, target, is_block);
    }
  }
  return valid;
}
