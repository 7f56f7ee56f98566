// Writes a state. Whatever is forgotten here is replaced by a value that covers it.
//
// States are compared by their bytes, so nothing of their history may show: dead registers and
// unreachable objects are left out, and objects and symbols are numbered as they are first met. If
// x is s + 1 and y is s + 3, with s from 0 to 9, it writes "a new symbol from 1 to 10" for x and
// "that symbol plus 2" for y.
#include "techniques/exhaust/snapshot.h"

#include <string.h>

enum {
  LONGEST_NUMBER = 10,
};

// Seven bits a byte, with the sign in the lowest bit, so that small negative numbers are short too.
static void put(Snapshot *snapshot, uint64_t value) {
  ByteList *bytes = &snapshot->bytes;
  VECTOR_RESERVE(bytes, bytes->count + LONGEST_NUMBER);
  value = value << 1 ^ (uint64_t)((int64_t)value >> 63);
  for (; value >= 0x80; value >>= 7) {
    bytes->items[bytes->count++] = (uint8_t)(value | 0x80);
  }
  bytes->items[bytes->count++] = (uint8_t)value;
}

static void put_mark(Snapshot *snapshot, uint64_t mark) {
  VECTOR_PUSH(&snapshot->bytes, (uint8_t)mark);
}

static void put_object(Snapshot *snapshot, uint64_t object) {
  uint32_t static_count = snapshot->walker->static_count;
  if (object >= static_count) {
    uint32_t *number = &snapshot->region_numbers.items[object - static_count];
    if (*number == 0) {
      VECTOR_PUSH(&snapshot->regions, (uint32_t)object);
      *number = (uint32_t)snapshot->regions.count;
    }
    object = static_count + *number - 1;
  }
  put(snapshot, object);
}

static void put_new_symbol(Snapshot *snapshot, InputSymbol symbol) {
  put_mark(snapshot, MARK_NEW_SYMBOL);
  put(snapshot, symbol.low);
  put(snapshot, symbol.span);
  put(snapshot, symbol.hole);
  snapshot->symbol_count++;
}

static InputSymbol range_of(const Walker *walker, Datum datum) {
  if (datum.tag == DATUM_KNOWN) {
    return (InputSymbol){.low = datum.raw.low};
  }
  InputSymbol symbol = walker->symbols.items[datum.tag - DATUM_FIRST_SYMBOL];
  symbol.low += datum.raw.low;
  return symbol;
}

static void put_number(Snapshot *snapshot, Datum datum) {
  if (datum.tag == DATUM_KNOWN) {
    if (datum.raw.low <= UINT8_MAX - MARK_ZERO) {
      put_mark(snapshot, MARK_ZERO + datum.raw.low);
    } else {
      put_mark(snapshot, MARK_NUMBER);
      put(snapshot, datum.raw.low);
    }
    return;
  }
  Renaming *renaming = &snapshot->symbols.items[datum.tag - DATUM_FIRST_SYMBOL];
  if (renaming->number == 0) {
    put_new_symbol(snapshot, range_of(snapshot->walker, datum));
    *renaming = (Renaming){snapshot->symbol_count, datum.raw.low};
  } else {
    put_mark(snapshot, MARK_OLD_SYMBOL);
    put(snapshot, renaming->number - 1);
    put(snapshot, datum.raw.low - renaming->offset);
  }
}

static void put_exactly(Snapshot *snapshot, Datum datum, Type type) {
  if (datum.tag == DATUM_ANY) {
    put_mark(snapshot, MARK_ANY);
  } else if (datum.tag == DATUM_ADDRESS) {
    put_mark(snapshot, MARK_ADDRESS);
    put_object(snapshot, datum.raw.high);
    put(snapshot, datum.raw.low);
  } else if (type.width > RAW_VALUE_NARROW_WIDTH) {
    put_mark(snapshot, MARK_WIDE_NUMBER);
    put(snapshot, datum.raw.low);
    put(snapshot, datum.raw.high);
  } else {
    if (datum_refers(datum, type)) {
      put_mark(snapshot, MARK_POINTER);
      put_object(snapshot, datum.raw.high);
    }
    put_number(snapshot, datum);
  }
}

static void put_widened(Snapshot *snapshot, Datum datum, Type type, const Variable *variable) {
  const Walker *walker = snapshot->walker;
  Bounds128 bounds = datum_bounds(walker, datum, type);
  if (bounds.high > INT64_MAX) {
    put_mark(snapshot, MARK_UNKNOWN);
    return;
  }
  int64_t low = (int64_t)bounds.low;
  int64_t high = (int64_t)bounds.high;
  precision_widen(walker->precision, variable, &low, &high);
  Bounds128 whole = datum_bounds(walker, (Datum){.tag = DATUM_ANY}, type);
  bounds.low = low > whole.low ? low : whole.low;
  bounds.high = high < whole.high && high != INT64_MAX ? high : whole.high;
  if (bounds.low == bounds.high) {
    put_number(snapshot, datum_known((uint64_t)bounds.low));
  } else {
    put_new_symbol(snapshot,
                   (InputSymbol){(uint64_t)bounds.low, (uint64_t)(bounds.high - bounds.low), 0});
  }
}

static void put_coarsely(Snapshot *snapshot, Datum datum, Type type, const Variable *variable) {
  if (type.kind == TYPE_POINTER && datum.raw.high != 0) {
    put_mark(snapshot, MARK_POINTER);
    put_object(snapshot, datum.raw.high);
    put_mark(snapshot, MARK_UNKNOWN);
  } else if (raw_value_is_narrow_integer(type) && datum.tag != DATUM_ADDRESS) {
    put_widened(snapshot, datum, type, variable);
  } else {
    put_mark(snapshot, MARK_UNKNOWN);
  }
}

static void put_by_precision(Snapshot *snapshot, Datum datum, Type type, uint32_t place,
                             const Variable *variable) {
  Tracking *precision = snapshot->walker->precision;
  TrackedPlace policy = precision->places.items[place];
  if (!policy.is_tracked && !datum_refers(datum, type)) {
    put_mark(snapshot, MARK_UNKNOWN);
  } else if (datum.tag == DATUM_ANY) {
    put_mark(snapshot, MARK_ANY);
  } else if (policy.is_coarse) {
    put_coarsely(snapshot, datum, type, variable);
  } else {
    InputSymbol range = datum_is_symbolic(datum) ? range_of(snapshot->walker, datum)
                                                 : (InputSymbol){.low = datum.raw.low};
    if (range.low != 0 || range.span != 0) {
      precision_observe(precision, place, range.low + hash_mix(range.span));
    }
    put_exactly(snapshot, datum, type);
  }
}

static void put_register(Snapshot *snapshot, const Variable *variable, Datum datum) {
  Walker *walker = snapshot->walker;
  datum = datum_settle(walker, datum);
  if (walker->precision) {
    uint32_t place = precision_register(walker->precision, code_register(&walker->code, variable));
    put_by_precision(snapshot, datum, variable->type, place, variable);
  } else {
    put_exactly(snapshot, datum, variable->type);
  }
}

static void put_call(Snapshot *snapshot, const WalkerCall *call, uint32_t position) {
  Walker *walker = snapshot->walker;
  const Routine *routine = call->routine;
  const VariableList *variables = &routine->function->locals;
  const Datum *locals = walker_locals(walker, call);
  put(snapshot, position);
  VECTOR_EACH(object, &routine->objects) {
    put_object(snapshot, locals[*object - routine->first_local].raw.high);
  }
  for (size_t slot = 0; walker->code.program->tracks_leaks && slot < variables->count; slot++) {
    if (snapshot_keeps_root(walker->code.program, variables->items[slot])) {
      put_object(snapshot, locals[slot].tag == DATUM_ANY ? 0 : locals[slot].raw.high);
    }
  }
  const IndexList *live = live_sets_at(walker->live, position);
  VECTOR_EACH(slot, live) {
    put_register(snapshot, variables->items[*slot], locals[*slot]);
  }
}

static bool keeps_numbers(const Walker *walker, const Region *region) {
  return !walker->precision || (region->flags & REGION_READ_ONLY) ||
         walker->precision->tracked_in_site[region->site] > 0;
}

// An entry that is left out becomes unknown bytes, so it may go only if the other bytes are such.
static void put_contents(Snapshot *snapshot, const Region *region) {
  Walker *walker = snapshot->walker;
  unsigned flags = region_flags(walker, region);
  flags = keeps_numbers(walker, region) ? flags : flags & ~REGION_ZEROED;
  put_mark(snapshot, flags);
  uint64_t offset = 0;
  VECTOR_EACH(entry, &region->entries) {
    Datum datum = datum_settle(walker, entry->datum);
    bool is_exact = !walker->precision || (flags & REGION_READ_ONLY);
    uint32_t place =
        is_exact ? 0 : precision_memory(walker->precision, region->site, entry->offset);
    if (!is_exact && !(flags & REGION_ZEROED) && !datum_refers(datum, entry->type) &&
        !walker->precision->places.items[place].is_tracked) {
      continue;
    }
    put_mark(snapshot, entry->type.kind);
    put_mark(snapshot, entry->type.width);
    put(snapshot, entry->offset - offset);
    offset = entry->offset;
    if (is_exact) {
      put_exactly(snapshot, datum, entry->type);
    } else {
      put_by_precision(snapshot, datum, entry->type, place, NULL);
    }
  }
  put_mark(snapshot, TYPE_VOID);
  walker->work += region->entries.count;
}

// A global is left out if it is as good as its image. Where some of its numbers are tracked and
// others not, the image knows more than the bytes say, so there it cannot be.
static void put_global(Snapshot *snapshot, uint32_t number) {
  Walker *walker = snapshot->walker;
  ByteList *bytes = &snapshot->bytes;
  const Region *region = &walker->regions.items[number];
  size_t start = bytes->count;
  put(snapshot, number);
  size_t contents = bytes->count;
  put_contents(snapshot, region);
  if (walker->precision && keeps_numbers(walker, region)) {
    return;
  }
  size_t end = bytes->count;
  uint32_t symbol_count = snapshot->symbol_count;
  put_contents(snapshot, region_image(walker, number));
  bool is_same = bytes->count - end == end - contents &&
                 memcmp(&bytes->items[contents], &bytes->items[end], end - contents) == 0;
  // A coarse pointer hides its offset, which the image would bring back.
  VECTOR_EACH(entry, &region->entries) {
    if (is_same && walker->precision && datum_refers(entry->datum, entry->type)) {
      uint32_t place = precision_memory(walker->precision, region->site, entry->offset);
      is_same = !walker->precision->places.items[place].is_coarse;
    }
  }
  snapshot->symbol_count = symbol_count;
  bytes->count = is_same ? start : end;
}

static int compare_numbers(const void *left, const void *right) {
  uint32_t first = *(const uint32_t *)left;
  uint32_t second = *(const uint32_t *)right;
  return (first > second) - (first < second);
}

static void put_memory(Snapshot *snapshot) {
  Walker *walker = snapshot->walker;
  if (walker->written.count > 1) {
    qsort(walker->written.items, walker->written.count, sizeof(uint32_t), compare_numbers);
  }
  VECTOR_EACH(number, &walker->written) {
    put_global(snapshot, *number);
  }
  put(snapshot, 0);
  for (size_t position = 0; position < snapshot->regions.count; position++) {
    const Region *region = &walker->regions.items[snapshot->regions.items[position]];
    put(snapshot, region->site);
    put(snapshot, region->size);
    put(snapshot, region->depth);
    put_contents(snapshot, region);
  }
}

// Through an unknown pointer a dropped object can only be read as any value, written or freed, and
// none of that shows, except to the checks for leaks.
static bool drops_heap(const Snapshot *snapshot) {
  const Walker *walker = snapshot->walker;
  for (size_t position = 0; position < snapshot->region_numbers.count; position++) {
    if (snapshot->region_numbers.items[position] == 0 &&
        (walker->regions.items[walker->static_count + position].flags & REGION_HEAP)) {
      return true;
    }
  }
  return false;
}

void snapshot_take(Snapshot *snapshot, Walker *walker) {
  const Program *program = walker->code.program;
  snapshot->walker = walker;
  snapshot->bytes.count = snapshot->regions.count = 0;
  snapshot->symbols.count = snapshot->region_numbers.count = 0;
  snapshot->symbol_count = 0;
  VECTOR_RESIZE(&snapshot->symbols, walker->symbols.count);
  VECTOR_RESIZE(&snapshot->region_numbers, walker->regions.count - walker->static_count);

  put_mark(snapshot, walker->has_shown);
  put_mark(snapshot, walker->has_forgotten_globals);
  put_mark(snapshot, false);
  size_t lost_position = snapshot->bytes.count - 1;
  VECTOR_EACH(global, &program->globals) {
    if (!(*global)->in_memory) {
      put_register(snapshot, *global, walker->registers.items[CODE_FIRST_GLOBAL + (*global)->slot]);
    }
  }
  put(snapshot, walker->calls.count);
  for (size_t depth = 0; depth < walker->calls.count; depth++) {
    const WalkerCall *call = &walker->calls.items[depth];
    put_call(snapshot, call,
             depth + 1 < walker->calls.count ? call[1].operation : walker->next - 1);
  }
  put_memory(snapshot);
  snapshot->has_lost_heap = walker->has_lost_heap || drops_heap(snapshot);
  snapshot->bytes.items[lost_position] = snapshot->has_lost_heap && walker->checks_heap;
  walker->work += live_sets_take_work(walker->live) + 2 * snapshot->bytes.count +
                  snapshot->region_numbers.count;
}

void snapshot_free(Snapshot *snapshot) {
  VECTOR_FREE(&snapshot->bytes);
  VECTOR_FREE(&snapshot->symbols);
  VECTOR_FREE(&snapshot->region_numbers);
  VECTOR_FREE(&snapshot->regions);
}
