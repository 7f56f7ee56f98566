// An object gets a symbolic address only when the program depends on it. Most never do, and then
// pointers cost the solver only a choice among object numbers.
#include "symex/memory/addresses.h"

#include "ir/addresses.h"
#include "symex/memory/pointers.h"

enum {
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
  return bits_mask(pointer_width(executor)) - ADDRESS_MARGIN;
}

static unsigned alignment_of(const Executor *executor, uint32_t number) {
  const Variable *variable = objects_get(executor, number)->variable;
  if (variable) {
    return variable->alignment ? variable->alignment : 1;
  }
  bool is_function = number < executor->objects.static_count;
  return is_function || objects_get(executor, number)->is_unaligned ? 1 : HEAP_ALIGNMENT;
}

static Term place(Executor *executor, uint32_t number) {
  TermStore *terms = executor->terms;
  SymbolicObject *object = objects_get(executor, number);
  if (!number || object->address) {
    return number ? object->address : offset_constant(executor, 0);
  }
  unsigned zeros = bits_trailing_zeros(alignment_of(executor, number));
  Bits highest = highest_address(executor);
  if (term_is_constant(terms, object->size) && term_value(terms, object->size) < highest / 2) {
    highest -= term_value(terms, object->size);
  }
  object->address =
      term_bounded_variable(terms, pointer_width(executor) - zeros, object->key, false,
                            ((ADDRESS_MARGIN - 1) >> zeros) + 1, highest >> zeros);
  if (zeros > 0) {
    object->address = term_concatenate(terms, object->address, term_constant(terms, zeros, 0));
  }
  VECTOR_PUSH(&executor->objects.placed, number);
  return object->address;
}

Term addresses_of(Executor *executor, SymbolicValue value) {
  if (!value.object) {
    return value.bits;
  }
  TermStore *terms = executor->terms;
  const Targets *targets = objects_targets(executor, value.object);
  Term base = place(executor, targets->objects[0]);
  for (uint32_t i = 1; i < targets->count; i++) {
    base = term_ite(terms, objects_points_to(executor, NULL, value, targets->objects[i]),
                    place(executor, targets->objects[i]), base);
  }
  return term_add(terms, base, value.bits);
}

static void show(Executor *executor, uint32_t number) {
  SymbolicObject *object = objects_get(executor, number);
  if (number && !object->is_shown) {
    object->is_shown = true;
    VECTOR_PUSH(&executor->objects.shown, number);
    SymbolicValue start = {offset_constant(executor, 0), objects_term(executor, number)};
    map_put(&executor->objects.pointers, object->address, value_pack(start));
  }
}

Term addresses_show(Executor *executor, SymbolicValue value) {
  if (!value.object) {
    return value.bits;
  }
  Term address = addresses_of(executor, value);
  const Targets *targets = objects_targets(executor, value.object);
  for (uint32_t i = 0; i < targets->count; i++) {
    show(executor, targets->objects[i]);
  }
  // Where a number may be mixed in, its object is still to be found.
  if (targets->objects[0] != 0 ||
      term_range(executor->terms, value.bits).unsigned_high < ADDRESS_MARGIN) {
    map_put(&executor->objects.pointers, address, value_pack(value));
  }
  return address;
}

Term addresses_are_in_margin(Executor *executor, Term address) {
  TermStore *terms = executor->terms;
  return term_or(
      terms, term_less(terms, false, address, offset_constant(executor, ADDRESS_MARGIN)),
      term_less(terms, false, offset_constant(executor, highest_address(executor)), address));
}

// An address just past one object may be the start of another, which then wins.
static SymbolicValue search(Executor *executor, const SymbolicState *state, Term address) {
  TermStore *terms = executor->terms;
  executor->objects.guess_count++;
  // The address may have shown on another path only.
  executor->is_approximate |= executor->objects.shown.count > 0;
  SymbolicValue pointer = {address, TERM_NONE};
  Term is_a_start = TERM_FALSE;
  VECTOR_EACH(number, &executor->objects.shown) {
    const SymbolicObject *object = objects_get(executor, *number);
    Term is_live = objects_is_live(executor, state, *number);
    Term offset = term_subtract(terms, address, object->address);
    Term is_inside = term_and(terms, term_and(terms, is_live, term_not(terms, is_a_start)),
                              term_less_equal(terms, false, offset, object->size));
    pointer = objects_choose(executor, is_inside,
                             (SymbolicValue){offset, objects_term(executor, *number)}, pointer);
    is_a_start = term_or(terms, is_a_start,
                         term_and(terms, is_live, term_equal(terms, address, object->address)));
  }
  return pointer;
}

static bool stays_inside(Executor *executor, SymbolicValue pointer) {
  TermStore *terms = executor->terms;
  return term_less_equal(terms, false, pointer.bits, pointers_object_size(executor, pointer)) ==
         TERM_TRUE;
}

// The pointer that was converted to this term, or 0. Once its object may have died, another one may
// have the address.
static uint64_t origin_of(Executor *executor, Term address) {
  uint64_t known = map_get(&executor->objects.pointers, address);
  const Targets *targets = objects_targets(executor, value_unpack(known).object);
  for (uint32_t i = 0; i < targets->count; i++) {
    if (objects_may_be_replaced(executor, targets->objects[i])) {
      return 0;
    }
  }
  return known;
}

// Arithmetic on a known address keeps its object, which spares a search of all objects.
static SymbolicValue trace(Executor *executor, const SymbolicState *state, Term address,
                           unsigned depth) {
  TermStore *terms = executor->terms;
  TermRange range = term_range(terms, address);
  if (range.unsigned_high < ADDRESS_MARGIN || range.unsigned_low > highest_address(executor)) {
    return (SymbolicValue){address, TERM_NONE};
  }
  uint64_t known = origin_of(executor, address);
  if (known) {
    return value_unpack(known);
  }
  Bits offset;
  Term base = term_split_offset(terms, address, &offset);
  known = base ? origin_of(executor, base) : 0;
  if (known) {
    SymbolicValue pointer = value_unpack(known);
    pointer.bits = term_add(terms, pointer.bits, offset_constant(executor, offset));
    if (stays_inside(executor, pointer)) {
      return pointer;
    }
  }
  if (depth > 0 && term_kind(terms, address) == TERM_ITE && executor->objects.shown.count > 0) {
    SymbolicValue then = trace(executor, state, term_operand(terms, address, 1), depth - 1);
    SymbolicValue otherwise = trace(executor, state, term_operand(terms, address, 2), depth - 1);
    return objects_choose(executor, term_operand(terms, address, 0), then, otherwise);
  }
  return search(executor, state, address);
}

SymbolicValue addresses_to_pointer(Executor *executor, const SymbolicState *state, Term address) {
  return trace(executor, state, address, CHOICE_DEPTH);
}

SymbolicValue addresses_read_as_pointer(Executor *executor, const SymbolicState *state,
                                        SymbolicValue stored) {
  if (objects_targets(executor, stored.object)->objects[0] != 0) {
    return stored;
  }
  SymbolicValue found = addresses_to_pointer(executor, state, stored.bits);
  if (!found.object) {
    return stored;
  }
  return objects_choose(executor, objects_points_to(executor, state, stored, 0), found, stored);
}

// Where allocation never fails, an object can be larger than any that exists. It counts as empty
// here, since the rules would otherwise end its execution in silence.
static Term size_in_memory(TermStore *terms, const SymbolicObject *object) {
  Term zero = term_constant(terms, term_width(terms, object->size), 0);
  return term_ite(terms, term_less(terms, true, object->size, zero), zero, object->size);
}

static Term lies_below(TermStore *terms, const SymbolicObject *low, const SymbolicObject *high,
                       AddressLayout layout) {
  Term size = size_in_memory(terms, low);
  Term end = term_add(terms, low->address, size);
  if (layout == LAYOUT_ROOMY) {
    return term_less(terms, false, end, high->address);
  }
  Term is_below = term_less_equal(terms, false, end, high->address);
  bool may_be_empty = term_range(terms, size).unsigned_low == 0;
  return may_be_empty
             ? term_and(terms, is_below, term_less(terms, false, low->address, high->address))
             : is_below;
}

Term addresses_rule(Executor *executor, uint32_t position, AddressLayout layout) {
  TermStore *terms = executor->terms;
  const uint32_t *placed = executor->objects.placed.items;
  const SymbolicObject *object = objects_get(executor, placed[position]);
  Term room =
      term_subtract(terms, offset_constant(executor, highest_address(executor)), object->address);
  Term fits = term_less_equal(terms, false, size_in_memory(terms, object), room);
  if (layout == LAYOUT_ROOMY) {
    fits = term_and(terms, fits, term_equal(terms, size_in_memory(terms, object), object->size));
  }
  for (uint32_t i = 0; i < position; i++) {
    const SymbolicObject *other = objects_get(executor, placed[i]);
    Term is_exempt = term_not(terms, other->guard);
    if (layout == LAYOUT_ANY) {
      is_exempt =
          term_or(terms, is_exempt, objects_take_turns(executor, placed[position], placed[i]));
    }
    if (is_exempt != TERM_TRUE) {
      Term apart = term_or(terms, lies_below(terms, object, other, layout),
                           lies_below(terms, other, object, layout));
      fits = term_and(terms, fits, term_or(terms, is_exempt, apart));
    }
  }
  return term_or(terms, term_not(terms, object->guard), fits);
}
