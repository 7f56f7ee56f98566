// The operators on pointers, whose offset or whole object may be unknown.
#include "techniques/exhaust/walk/walker.h"

#include "ir/addresses.h"
#include "support/memory.h"

static Type size_type(const Walker *walker) {
  return program_size_type(walker->code.program);
}

static Datum offset_of(Datum pointer) {
  pointer.raw.high = 0;
  return pointer;
}

static Datum in_object(Datum offset, uint64_t object) {
  offset.raw.high = object;
  return offset;
}

Validity pointer_validity(const Walker *walker, Datum pointer, Datum size, bool writes) {
  Bounds128 length = datum_bounds(walker, size, size_type(walker));
  if (length.high == 0) {
    return VALID_ALWAYS;
  }
  if (pointer.tag == DATUM_ANY) {
    return VALID_SOMETIMES;
  }
  const Region *region = &walker->regions.items[pointer.raw.high];
  Bounds128 offset = datum_bounds(walker, pointer, size_type(walker));
  if (!(region->flags & REGION_LIVE) || (writes && (region->flags & REGION_READ_ONLY)) ||
      (!(region->flags & REGION_OPEN_ENDED) && offset.low + length.low > region->size)) {
    return length.low == 0 ? VALID_SOMETIMES : VALID_NEVER;
  }
  return offset.high + length.high <= region->size && !(region->flags & REGION_MAYBE_FREED)
             ? VALID_ALWAYS
             : VALID_SOMETIMES;
}

Datum pointer_check(Walker *walker, Datum pointer, Datum size, bool writes) {
  Validity validity = pointer_validity(walker, pointer, size, writes);
  if (validity == VALID_SOMETIMES) {
    pointer = datum_split(walker, pointer);
    validity = pointer_validity(walker, pointer, datum_split(walker, size), writes);
  }
  return validity == VALID_SOMETIMES ? datum_unknown(walker, type_bool())
                                     : datum_known(validity == VALID_ALWAYS);
}

static Bounds128 signed_offsets(const Walker *walker, Datum pointer) {
  Type type = size_type(walker);
  Bounds128 bounds = datum_bounds(walker, pointer, type);
  SignedBits half = (SignedBits)bits_sign_bit(type.width);
  if (bounds.low >= half) {
    return (Bounds128){bounds.low - 2 * half, bounds.high - 2 * half};
  }
  return bounds.high < half ? bounds : (Bounds128){-half, half - 1};
}

static bool is_marker(const Walker *walker, Datum pointer) {
  Bounds128 offsets = signed_offsets(walker, pointer);
  return pointer.raw.high == 0 && offsets.low >= -ADDRESS_MARGIN && offsets.high < ADDRESS_MARGIN;
}

// Whether one object may have been made at the address of the other.
static bool may_take_turns(const Walker *walker, uint64_t first, uint64_t second) {
  unsigned one = region_flags(walker, &walker->regions.items[first]);
  unsigned other = region_flags(walker, &walker->regions.items[second]);
  unsigned on_heap = REGION_HEAP | REGION_FREED;
  return first >= walker->static_count && second >= walker->static_count &&
         !(one & on_heap) == !(other & on_heap) &&
         ((one | other) & (REGION_REPLACED | REGION_MAYBE_FREED));
}

bool pointer_decide_equal(Walker *walker, Datum left, Datum right) {
  if (left.raw.high == 0 || right.raw.high == 0) {
    return !is_marker(walker, left) && !is_marker(walker, right) && walker_pick_outcome(walker);
  }
  Bounds128 first = signed_offsets(walker, left);
  Bounds128 second = signed_offsets(walker, right);
  bool must_differ = !may_take_turns(walker, left.raw.high, right.raw.high) &&
                     addresses_must_differ(first.low - second.high, first.high - second.low,
                                           walker->regions.items[left.raw.high].size,
                                           walker->regions.items[right.raw.high].size);
  return !must_differ && walker_pick_outcome(walker);
}

Datum pointer_add(Walker *walker, Datum pointer, Datum index, uint64_t scale) {
  if (pointer.tag == DATUM_ANY) {
    return pointer;
  }
  Type type = size_type(walker);
  index = datum_split(walker, index);
  pointer = datum_settle(walker, pointer);
  if (index.tag == DATUM_KNOWN) {
    return datum_shift(walker, pointer, index.raw.low * scale, type);
  }
  if (scale > INT32_MAX) {
    return in_object(datum_unknown(walker, type), pointer.raw.high);
  }
  Bounds128 offset = datum_bounds(walker, pointer, type);
  Bounds128 steps = datum_bounds(walker, index, type_signed(RAW_VALUE_NARROW_WIDTH));
  offset.low += steps.low * (SignedBits)scale;
  offset.high += steps.high * (SignedBits)scale;
  return in_object(datum_between(walker, type, offset), pointer.raw.high);
}

Datum pointer_to_integer(Walker *walker, Datum pointer, Type type) {
  pointer = datum_settle(walker, pointer);
  if (pointer.tag != DATUM_ANY && pointer.raw.high == 0) {
    return datum_shift(walker, pointer, 0, type);
  }
  walker->has_shown = true;
  return pointer.tag == DATUM_KNOWN ? (Datum){pointer.raw, DATUM_ADDRESS}
                                    : datum_unknown(walker, type);
}

// An address just past an object may also be the start of another one, so it counts as unknown.
Datum pointer_from_integer(Walker *walker, Datum integer) {
  integer = datum_settle(walker, integer);
  if (integer.tag == DATUM_ADDRESS) {
    const Region *region = &walker->regions.items[integer.raw.high];
    bool is_inside = (region->flags & (REGION_LIVE | REGION_MAYBE_FREED)) == REGION_LIVE &&
                     (integer.raw.low < region->size || integer.raw.low == 0);
    return is_inside ? (Datum){integer.raw, DATUM_KNOWN} : (Datum){.tag = DATUM_ANY};
  }
  if (walker->has_shown && (integer.tag != DATUM_KNOWN || integer.raw.low != 0)) {
    return (Datum){.tag = DATUM_ANY};
  }
  if (integer.tag == DATUM_ANY) {
    return datum_unknown(walker, size_type(walker));
  }
  return offset_of(datum_shift(walker, integer, 0, size_type(walker)));
}

static Datum compare(Walker *walker, const Expression *comparison, Datum left, Datum right) {
  if (left.tag == DATUM_ANY || right.tag == DATUM_ANY || left.raw.high != right.raw.high) {
    walker->has_shown = true;
    return datum_unknown(walker, comparison->type);
  }
  left = datum_split(walker, left);
  right = datum_split(walker, right);
  if (left.tag != DATUM_KNOWN || right.tag != DATUM_KNOWN) {
    return datum_unknown(walker, comparison->type);
  }
  unsigned width = size_type(walker).width;
  bool is_signed = left.raw.high != 0;
  switch (comparison->kind) {
  case OPERATOR_LESS:
    return datum_known(bits_less(left.raw.low, right.raw.low, width, is_signed));
  case OPERATOR_LESS_EQUAL:
    return datum_known(!bits_less(right.raw.low, left.raw.low, width, is_signed));
  default:
    return datum_known(raw_value_from_bits(comparison->type, left.raw.low - right.raw.low).low);
  }
}

static Datum is_freeable(Walker *walker, Datum pointer) {
  pointer = datum_split(walker, pointer);
  const Region *region = &walker->regions.items[pointer.raw.high];
  if (pointer.tag != DATUM_KNOWN || (region->flags & REGION_MAYBE_FREED)) {
    return datum_unknown(walker, type_bool());
  }
  bool is_heap = (region->flags & REGION_HEAP) && (region->flags & REGION_LIVE);
  return datum_known(pointer.raw.low == 0 && (pointer.raw.high == 0 || is_heap));
}

static Datum is_heap_empty(Walker *walker) {
  bool is_unsure = walker->has_lost_heap;
  for (size_t number = walker->static_count; number < walker->regions.count; number++) {
    unsigned flags = walker->regions.items[number].flags;
    if ((flags & REGION_HEAP) && (flags & REGION_LIVE)) {
      if (!(flags & REGION_MAYBE_FREED)) {
        return datum_known(false);
      }
      is_unsure = true;
    }
  }
  return is_unsure ? datum_unknown(walker, type_bool()) : datum_known(true);
}

typedef struct Reach {
  bool *is_reached;
  IndexList pending;
} Reach;

static void reach(Reach *search, uint64_t number) {
  if (!search->is_reached[number]) {
    search->is_reached[number] = true;
    VECTOR_PUSH(&search->pending, (uint32_t)number);
  }
}

static void reach_through(Reach *search, Datum datum, Type type) {
  if (type.kind == TYPE_POINTER && datum.tag != DATUM_ANY) {
    reach(search, datum.raw.high);
  }
}

static void reach_from_registers(Walker *walker, Reach *search) {
  VECTOR_EACH(global, &walker->code.program->globals) {
    if (!(*global)->in_memory) {
      reach_through(search, walker->registers.items[code_register(&walker->code, *global)],
                    (*global)->type);
    }
  }
  VECTOR_EACH(call, &walker->calls) {
    VECTOR_EACH(local, &call->routine->function->locals) {
      if (!(*local)->in_memory && !(*local)->is_temporary) {
        reach_through(search, walker_locals(walker, call)[(*local)->slot], (*local)->type);
      }
    }
  }
}

// An object that no known pointer leads to may still be reached by an unknown one.
static Datum is_heap_tracked(Walker *walker) {
  if (!walker->code.program->tracks_leaks) {
    return datum_unknown(walker, type_bool()); // checkpoints have dropped dead registers
  }
  Reach search = {.is_reached = memory_allocate(walker->regions.count, sizeof(bool))};
  reach_from_registers(walker, &search);
  for (size_t number = 0; number < walker->regions.count; number++) {
    if (!(walker->regions.items[number].flags & REGION_HEAP)) {
      reach(&search, number);
    }
  }
  while (search.pending.count > 0) {
    const Region *region = &walker->regions.items[VECTOR_POP(&search.pending)];
    VECTOR_EACH(entry, &region->entries) {
      reach_through(&search, entry->datum, entry->type);
    }
  }
  bool is_tracked = !walker->has_lost_heap;
  for (size_t number = 0; number < walker->regions.count; number++) {
    is_tracked &= search.is_reached[number] || !(walker->regions.items[number].flags & REGION_LIVE);
  }
  walker->work += walker->regions.count;
  free(search.is_reached);
  VECTOR_FREE(&search.pending);
  return is_tracked ? datum_known(true) : datum_unknown(walker, type_bool());
}

Datum pointer_inspect(Walker *walker, const Expression *expression, Datum *operands) {
  Type type = expression->type;
  bool is_anywhere = operands[0].tag == DATUM_ANY;
  switch (expression->kind) {
  case OPERATOR_HEAP_IS_EMPTY:
    return is_heap_empty(walker);
  case OPERATOR_HEAP_IS_TRACKED:
    return is_heap_tracked(walker);
  case OPERATOR_CAST:
    return pointer_to_integer(walker, operands[0], type);
  case OPERATOR_POINTER_OFFSET:
    return is_anywhere ? datum_unknown(walker, type) : offset_of(operands[0]);
  case OPERATOR_OBJECT_SIZE:
    if (is_anywhere || (walker->regions.items[operands[0].raw.high].flags & REGION_OPEN_ENDED)) {
      return datum_unknown(walker, type);
    }
    return datum_known(walker->regions.items[operands[0].raw.high].size);
  case OPERATOR_SAME_OBJECT:
    return is_anywhere || operands[1].tag == DATUM_ANY
               ? datum_unknown(walker, type)
               : datum_known(operands[0].raw.high == operands[1].raw.high);
  case OPERATOR_FREEABLE:
    return is_freeable(walker, operands[0]);
  default:
    return compare(walker, expression, operands[0], operands[1]);
  }
}
