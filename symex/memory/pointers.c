// An object gets a symbolic address only when the program looks at it. Most never do, and then
// pointers cost the solver only a choice among object numbers.
#include "symex/memory/pointers.h"

#include "symex/state/path_facts.h"

enum {
  // The first and last page hold no object.
  PAGE_SIZE = 4096,
  HEAP_ALIGNMENT = 16,
  CHOICE_DEPTH = 6,
};

static unsigned pointer_width(const Executor *executor) {
  return executor->program->pointer_width;
}

static Term offset_constant(Executor *executor, Bits value) {
  return term_constant(executor->terms, pointer_width(executor), value);
}

static Bits highest_address(const Executor *executor) {
  return bits_mask(pointer_width(executor)) - PAGE_SIZE;
}

static unsigned alignment_of(const Executor *executor, uint32_t number) {
  const Variable *variable = objects_get(executor, number)->variable;
  if (variable) {
    return variable->alignment ? variable->alignment : 1;
  }
  return number < executor->objects.static_count ? 1 : HEAP_ALIGNMENT;
}

static Term address_of(Executor *executor, uint32_t number) {
  TermStore *terms = executor->terms;
  Object *object = objects_get(executor, number);
  if (!number || object->address) {
    return number ? object->address : offset_constant(executor, 0);
  }
  unsigned zeros = bits_trailing_zeros(alignment_of(executor, number));
  Bits highest = highest_address(executor);
  if (term_is_constant(terms, object->size) && term_value(terms, object->size) < highest / 2) {
    highest -= term_value(terms, object->size);
  }
  object->address = term_bounded_variable(terms, pointer_width(executor) - zeros, object->key,
                                          false, ((PAGE_SIZE - 1) >> zeros) + 1, highest >> zeros);
  if (zeros > 0) {
    object->address = term_concatenate(terms, object->address, term_constant(terms, zeros, 0));
  }
  VECTOR_PUSH(&executor->objects.shown, number);
  Value start = {offset_constant(executor, 0), objects_term(executor, number)};
  map_put(&executor->objects.pointers, object->address, value_pack(start));
  return object->address;
}

Term pointers_to_integer(Executor *executor, Value value) {
  if (!value.object) {
    return value.bits;
  }
  TermStore *terms = executor->terms;
  const Targets *targets = objects_targets(executor, value.object);
  Term base = address_of(executor, targets->objects[0]);
  for (uint32_t i = 1; i < targets->count; i++) {
    base = term_ite(terms, objects_points_to(executor, NULL, value, targets->objects[i]),
                    address_of(executor, targets->objects[i]), base);
  }
  Term address = term_add(terms, base, value.bits);
  // Where a number may be mixed in, its object is still to be found.
  if (targets->objects[0] != 0 || term_range(terms, value.bits).unsigned_high < PAGE_SIZE) {
    map_put(&executor->objects.pointers, address, value_pack(value));
  }
  return address;
}

static Value search_addresses(Executor *executor, const State *state, Term address) {
  TermStore *terms = executor->terms;
  executor->objects.guess_count++;
  Value pointer = {address, TERM_NONE};
  VECTOR_EACH(number, &executor->objects.shown) {
    const Object *object = objects_get(executor, *number);
    Term offset = term_subtract(terms, address, object->address);
    Term is_inside = term_and(terms, objects_is_live(executor, state, *number),
                              term_less_equal(terms, false, offset, object->size));
    pointer = objects_choose(executor, is_inside, (Value){offset, objects_term(executor, *number)},
                             pointer);
    // The address may have shown on another path only.
    executor->is_approximate = true;
  }
  return pointer;
}

static bool stays_inside(Executor *executor, Value pointer) {
  TermStore *terms = executor->terms;
  return term_less_equal(terms, false, pointer.bits, pointers_object_size(executor, pointer)) ==
         TERM_TRUE;
}

// Arithmetic on a known address keeps its object, which spares a search of all objects.
static Value trace_address(Executor *executor, const State *state, Term address, unsigned depth) {
  TermStore *terms = executor->terms;
  TermRange range = term_range(terms, address);
  if (range.unsigned_high < PAGE_SIZE || range.unsigned_low > highest_address(executor)) {
    return (Value){address, TERM_NONE};
  }
  uint64_t known = map_get(&executor->objects.pointers, address);
  if (known) {
    return value_unpack(known);
  }
  Bits offset;
  Term base = term_split_offset(terms, address, &offset);
  known = base ? map_get(&executor->objects.pointers, base) : 0;
  if (known) {
    Value pointer = value_unpack(known);
    pointer.bits = term_add(terms, pointer.bits, offset_constant(executor, offset));
    if (stays_inside(executor, pointer)) {
      return pointer;
    }
  }
  if (depth > 0 && term_kind(terms, address) == TERM_ITE && executor->objects.shown.count > 0) {
    Value then = trace_address(executor, state, term_operand(terms, address, 1), depth - 1);
    Value otherwise = trace_address(executor, state, term_operand(terms, address, 2), depth - 1);
    return objects_choose(executor, term_operand(terms, address, 0), then, otherwise);
  }
  return search_addresses(executor, state, address);
}

Value pointers_from_integer(Executor *executor, const State *state, Term address) {
  return trace_address(executor, state, address, CHOICE_DEPTH);
}

Value pointers_from_stored(Executor *executor, const State *state, Value stored) {
  if (objects_targets(executor, stored.object)->objects[0] != 0) {
    return stored;
  }
  Value found = pointers_from_integer(executor, state, stored.bits);
  if (!found.object) {
    return stored;
  }
  return objects_choose(executor, objects_points_to(executor, state, stored, 0), found, stored);
}

// One byte lies between objects, so that an address just past one is not inside another.
static Term lies_below(TermStore *terms, const Object *low, const Object *high) {
  return term_less(terms, false, term_add(terms, low->address, low->size), high->address);
}

Term pointers_address_rules(Executor *executor) {
  TermStore *terms = executor->terms;
  const IndexList *shown = &executor->objects.shown;
  Term rules = TERM_TRUE;
  for (size_t i = 0; i < shown->count && !deadline_passed(executor->deadline); i++) {
    const Object *object = objects_get(executor, shown->items[i]);
    Term room =
        term_subtract(terms, offset_constant(executor, highest_address(executor)), object->address);
    Term fits = term_less_equal(terms, false, object->size, room);
    for (size_t j = 0; j < i; j++) {
      const Object *other = objects_get(executor, shown->items[j]);
      Term apart =
          term_or(terms, lies_below(terms, object, other), lies_below(terms, other, object));
      fits = term_and(terms, fits, term_or(terms, term_not(terms, other->guard), apart));
    }
    rules = term_and(terms, rules, term_or(terms, term_not(terms, object->guard), fits));
  }
  return rules;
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

Term pointers_same_object(Executor *executor, Value left, Value right) {
  if (!share_a_target(objects_targets(executor, left.object),
                      objects_targets(executor, right.object))) {
    return TERM_FALSE;
  }
  return term_equal(executor->terms, objects_number(executor, left),
                    objects_number(executor, right));
}

Term pointers_equal(Executor *executor, Value left, Value right) {
  Term same = pointers_same_object(executor, left, right);
  return same == TERM_FALSE
             ? same
             : term_and(executor->terms, same, term_equal(executor->terms, left.bits, right.bits));
}

Term pointers_less(Executor *executor, const State *state, Value left, Value right) {
  TermStore *terms = executor->terms;
  Term same = path_facts_simplify(executor, state, pointers_same_object(executor, left, right));
  Term inside = term_ite(terms, objects_points_to(executor, state, left, 0),
                         term_less(terms, false, left.bits, right.bits),
                         term_less(terms, true, left.bits, right.bits));
  if (same == TERM_TRUE) {
    return inside;
  }
  Term by_address = term_less(terms, false, pointers_to_integer(executor, left),
                              pointers_to_integer(executor, right));
  return term_ite(terms, same, inside, by_address);
}

Term pointers_difference(Executor *executor, const State *state, Value left, Value right) {
  TermStore *terms = executor->terms;
  Term same = path_facts_simplify(executor, state, pointers_same_object(executor, left, right));
  Term inside = term_subtract(terms, left.bits, right.bits);
  if (same == TERM_TRUE) {
    return inside;
  }
  Term by_address = term_subtract(terms, pointers_to_integer(executor, left),
                                  pointers_to_integer(executor, right));
  return term_ite(terms, same, inside, by_address);
}

Term pointers_object_size(Executor *executor, Value pointer) {
  const Targets *targets = objects_targets(executor, pointer.object);
  Term size = objects_get(executor, targets->objects[0])->size;
  for (uint32_t i = 1; i < targets->count; i++) {
    size =
        term_ite(executor->terms, objects_points_to(executor, NULL, pointer, targets->objects[i]),
                 objects_get(executor, targets->objects[i])->size, size);
  }
  return size;
}

// Whether the pointer's object has some quality, given that for each of its targets. It is put as
// "no target lacks it", which is short in the usual case that nearly all have it.
static Term exclude_target(Executor *executor, const State *state, Term so_far, Value pointer,
                           uint32_t target, Term quality) {
  if (quality == TERM_TRUE) {
    return so_far;
  }
  TermStore *terms = executor->terms;
  Term elsewhere = term_not(terms, objects_points_to(executor, state, pointer, target));
  return term_and(terms, so_far, term_or(terms, elsewhere, quality));
}

Term pointers_can_access(Executor *executor, const State *state, Value pointer, Term size,
                         bool is_write) {
  TermStore *terms = executor->terms;
  const Targets *targets = objects_targets(executor, pointer.object);
  Term valid = TERM_TRUE;
  for (uint32_t i = 0; i < targets->count; i++) {
    const Object *object = objects_get(executor, targets->objects[i]);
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

Term pointers_can_free(Executor *executor, const State *state, Value pointer) {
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
