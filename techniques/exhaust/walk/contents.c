// Loads and stores on a walker's objects, which hold whole typed values. What is read in other
// pieces than it was written in is exact if its bytes are known, and any value otherwise.
//
// Entries never overlap, and the bytes between them are all zero or all unknown, as REGION_ZEROED
// says. A store of one byte into an int breaks that entry into four bytes, and replaces one.
#include "techniques/exhaust/walk/walker.h"

#include <string.h>

enum {
  LONGEST_EXACT_TRANSFER = 1 << 16,
  CHUNK_BYTES = 8,
};

static uint64_t end_of(const Entry *entry) {
  return entry->offset + type_bytes(entry->type);
}

// The position of the first entry that ends after `offset`.
static size_t find_entry(const Region *region, uint64_t offset) {
  size_t low = 0;
  size_t high = region->entries.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (end_of(&region->entries.items[middle]) <= offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static Datum byte_of(Walker *walker, const Entry *entry, uint64_t offset) {
  Datum datum = datum_settle(walker, entry->datum);
  if (datum_refers(datum, entry->type)) {
    walker->has_shown = true;
  } else if (datum.tag == DATUM_KNOWN) {
    return datum_known(
        (uint8_t)(raw_value_bits(entry->type, datum.raw) >> (8 * (offset - entry->offset))));
  }
  return (Datum){.tag = DATUM_ANY};
}

static void append_bytes(Walker *walker, EntryList *list, const Entry *entry, uint64_t from,
                         uint64_t to) {
  for (uint64_t offset = from; offset < to; offset++) {
    VECTOR_PUSH(list, (Entry){offset, byte_of(walker, entry, offset), type_unsigned(8)});
  }
}

// Puts `count` entries in place of the entries from `first` up to `last`.
static void splice(Walker *walker, EntryList *list, size_t first, size_t last, const Entry *entries,
                   size_t count) {
  size_t tail = list->count - last;
  if (count == 0 && first == last) {
    return;
  }
  VECTOR_RESERVE(list, first + count + tail);
  if (first + count != last) {
    memmove(&list->items[first + count], &list->items[last], tail * sizeof(Entry));
    walker->work += tail / 8;
  }
  for (size_t index = 0; index < count; index++) {
    list->items[first + index] = entries[index];
  }
  walker->entry_count += count > last - first ? count - (last - first) : 0;
  list->count = first + count + tail;
}

// Returns the position of the first entry at or after `offset`, having broken any that lay across.
static size_t cut_at(Walker *walker, Region *region, uint64_t offset) {
  size_t position = find_entry(region, offset);
  if (position == region->entries.count || region->entries.items[position].offset >= offset) {
    return position;
  }
  Entry entry = region->entries.items[position];
  EntryList bytes = {0};
  append_bytes(walker, &bytes, &entry, entry.offset, end_of(&entry));
  splice(walker, &region->entries, position, position + 1, bytes.items, bytes.count);
  VECTOR_FREE(&bytes);
  return position + (offset - entry.offset);
}

static void replace(Walker *walker, Region *region, uint64_t offset, uint64_t size,
                    const Entry *entries, size_t count) {
  if (size == 0) {
    return;
  }
  size_t first = cut_at(walker, region, offset);
  bool is_same_shape =
      first < region->entries.count && end_of(&region->entries.items[first]) == offset + size;
  size_t last = is_same_shape ? first + 1 : cut_at(walker, region, offset + size);
  splice(walker, &region->entries, first, last, entries, count);
}

void contents_put(Walker *walker, Region *region, Entry entry) {
  entry.datum = datum_settle(walker, entry.datum);
  bool is_background = (region->flags & REGION_ZEROED) && entry.datum.tag == DATUM_KNOWN &&
                       raw_value_bits(entry.type, entry.datum.raw) == 0 &&
                       !datum_refers(entry.datum, entry.type);
  replace(walker, region, entry.offset, type_bytes(entry.type), &entry, !is_background);
}

static Datum from_bytes(Walker *walker, Type type, bool is_known, Bits bits) {
  if (type.kind == TYPE_POINTER) {
    return pointer_from_integer(walker,
                                is_known ? datum_known((uint64_t)bits) : (Datum){.tag = DATUM_ANY});
  }
  return is_known ? (Datum){raw_value_from_bits(type, bits), DATUM_KNOWN}
                  : datum_unknown(walker, type);
}

static Datum assemble(Walker *walker, const Region *region, size_t position, uint64_t offset,
                      Type type) {
  bool is_known = true;
  Bits bits = 0;
  for (unsigned index = 0; index < type_bytes(type); index++) {
    if (position < region->entries.count &&
        end_of(&region->entries.items[position]) <= offset + index) {
      position++;
    }
    if (position < region->entries.count &&
        region->entries.items[position].offset <= offset + index) {
      Datum byte = byte_of(walker, &region->entries.items[position], offset + index);
      is_known &= byte.tag == DATUM_KNOWN;
      bits |= (Bits)byte.raw.low << (8 * index);
    } else {
      is_known &= (region->flags & REGION_ZEROED) != 0;
    }
  }
  return from_bytes(walker, type, is_known, bits);
}

// Reads an entry as a type of the same size, if that can be done without going through its bytes.
static bool read_whole(Walker *walker, const Entry *entry, Type type, Datum *value) {
  bool is_integer = raw_value_is_narrow_integer(entry->type) && entry->datum.tag != DATUM_ANY;
  if (type_equal(entry->type, type) && (is_integer || !raw_value_is_narrow_integer(type))) {
    *value = entry->datum;
  } else if (entry->type.kind == TYPE_POINTER && type_is_integer(type)) {
    *value = pointer_to_integer(walker, entry->datum, type);
  } else if (is_integer && type.kind == TYPE_POINTER) {
    *value = pointer_from_integer(walker, entry->datum);
  } else if (is_integer && type_is_integer(type) && entry->datum.tag != DATUM_ADDRESS) {
    *value = datum_shift(walker, entry->datum, 0, type);
  } else {
    return false;
  }
  return true;
}

// The value is kept, so that it is the same when it is read again.
static Datum read_uninitialised(Walker *walker, Datum pointer, Type type) {
  if (type.kind == TYPE_POINTER && walker->has_shown) {
    return (Datum){.tag = DATUM_ANY};
  }
  Region *region = region_for_writing(walker, (uint32_t)pointer.raw.high);
  Datum value = walker_input(walker, (Input){.type = type,
                                             .is_in_memory = true,
                                             .site = region->site,
                                             .occurrence = region->occurrence,
                                             .offset = pointer.raw.low});
  contents_put(walker, region, (Entry){pointer.raw.low, value, type});
  return value;
}

static bool may_hold_pointer(Walker *walker, Datum pointer) {
  if (pointer.tag == DATUM_ANY) {
    return true;
  }
  const Region *region = region_view(walker, (uint32_t)pointer.raw.high);
  walker->work += region->entries.count / 4;
  VECTOR_EACH(entry, &region->entries) {
    if (datum_refers(entry->datum, entry->type)) {
      return true;
    }
  }
  return false;
}

// Whether a valid load finds only zeros, wherever in its range it falls.
static bool is_all_zero(Walker *walker, Datum pointer, Type type) {
  const Region *region = region_view(walker, (uint32_t)pointer.raw.high);
  Bounds128 offsets = datum_bounds(walker, pointer, program_size_type(walker->code.program));
  size_t position = find_entry(region, (uint64_t)offsets.low);
  return (region->flags & REGION_ZEROED) &&
         (position == region->entries.count ||
          region->entries.items[position].offset >= offsets.high + type_bytes(type));
}

Datum contents_load(Walker *walker, Datum pointer, Type type) {
  pointer = datum_refers(pointer, type_pointer(0)) ? datum_split(walker, pointer) : pointer;
  Validity validity = pointer_validity(walker, pointer, datum_known(type_bytes(type)), false);
  if (validity != VALID_ALWAYS || pointer.tag != DATUM_KNOWN) {
    if (validity == VALID_ALWAYS && is_all_zero(walker, pointer, type)) {
      return datum_known(0);
    }
    if (type.kind == TYPE_POINTER) {
      return (Datum){.tag = DATUM_ANY};
    }
    walker->has_shown =
        walker->has_shown || (validity != VALID_NEVER && may_hold_pointer(walker, pointer));
    return datum_unknown(walker, type);
  }
  const Region *region = region_view(walker, (uint32_t)pointer.raw.high);
  uint64_t offset = pointer.raw.low;
  size_t position = find_entry(region, offset);
  const Entry *entry = position < region->entries.count ? &region->entries.items[position] : NULL;
  if (!entry || entry->offset >= offset + type_bytes(type)) {
    return region->flags & REGION_ZEROED ? datum_known(0)
                                         : read_uninitialised(walker, pointer, type);
  }
  bool is_whole = entry->offset == offset && type_bytes(entry->type) == type_bytes(type);
  Datum value = {0};
  if (is_whole && read_whole(walker, entry, type, &value)) {
    return value;
  }
  if (is_whole && entry->datum.tag == DATUM_ANY && entry->type.kind != TYPE_POINTER) {
    return read_uninitialised(walker, pointer, type);
  }
  return assemble(walker, region, position, offset, type);
}

// Adds entries for bytes that are all `byte`, unless the region's other bytes are like that.
static void append_uniform(EntryList *list, const Region *region, uint64_t from, uint64_t to,
                           Datum byte) {
  bool is_known = byte.tag == DATUM_KNOWN;
  if (region->flags & REGION_ZEROED ? is_known && byte.raw.low == 0 : !is_known) {
    return;
  }
  while (from < to) {
    Type type = type_unsigned(to - from >= CHUNK_BYTES ? 8 * CHUNK_BYTES : 8);
    RawValue bytes = raw_value_from_bits(type, (Bits)byte.raw.low * (UINT64_MAX / UINT8_MAX));
    VECTOR_PUSH(
        list,
        (Entry){from, is_known ? (Datum){bytes, DATUM_KNOWN} : (Datum){.tag = DATUM_ANY}, type});
    from += type_bytes(type);
  }
}

// Forgets all that a write may hit. The bytes that remain may be those of old or new pointers.
static void forget(Walker *walker, Datum pointer, Datum size) {
  if (pointer.tag == DATUM_ANY) {
    region_forget(walker, pointer);
    return;
  }
  Type type = program_size_type(walker->code.program);
  Region *region = region_for_writing(walker, (uint32_t)pointer.raw.high);
  Bounds128 offsets = datum_bounds(walker, pointer, type);
  SignedBits reach = offsets.high + datum_bounds(walker, size, type).high;
  uint64_t start = (uint64_t)offsets.low;
  uint64_t end = reach < region->size ? (uint64_t)reach : region->size;
  if ((region->flags & REGION_OPEN_ENDED) || end - start > LONGEST_EXACT_TRANSFER ||
      end - start == region->size) {
    region_forget(walker, pointer);
    return;
  }
  EntryList entries = {0};
  append_uniform(&entries, region, start, end, (Datum){.tag = DATUM_ANY});
  replace(walker, region, start, end - start, entries.items, entries.count);
  walker->work += entries.count;
  VECTOR_FREE(&entries);
}

// The object to write in, or NULL if the write is dealt with: it does nothing, or it is not certain
// where it goes, and all that it could hit is forgotten. Numbers alone may leave addresses hidden.
static Region *prepare_write(Walker *walker, Datum *pointer, Datum size, bool writes_pointers) {
  if (!datum_refers(*pointer, type_pointer(0)) || (size.tag == DATUM_KNOWN && size.raw.low == 0)) {
    return NULL;
  }
  *pointer = datum_split(walker, *pointer);
  Validity validity = pointer_validity(walker, *pointer, size, true);
  if (validity == VALID_NEVER) {
    return NULL;
  }
  if (validity == VALID_ALWAYS && pointer->tag == DATUM_KNOWN && size.tag == DATUM_KNOWN &&
      size.raw.low <= LONGEST_EXACT_TRANSFER) {
    return region_for_writing(walker, (uint32_t)pointer->raw.high);
  }
  bool has_shown = walker->has_shown || writes_pointers || may_hold_pointer(walker, *pointer);
  forget(walker, *pointer, size);
  walker->has_shown = has_shown;
  return NULL;
}

void contents_store(Walker *walker, Datum pointer, Type type, Datum value) {
  Region *region =
      prepare_write(walker, &pointer, datum_known(type_bytes(type)), datum_refers(value, type));
  if (region) {
    contents_put(walker, region, (Entry){pointer.raw.low, value, type});
  }
}

void contents_fill(Walker *walker, Datum destination, Datum value, Datum size) {
  size = datum_split(walker, size);
  value = datum_settle(walker, value);
  destination = datum_settle(walker, destination);
  bool is_exact = size.tag == DATUM_KNOWN && destination.tag == DATUM_KNOWN &&
                  pointer_validity(walker, destination, size, true) == VALID_ALWAYS;
  const Region *target = &walker->regions.items[destination.raw.high];
  if (is_exact && size.raw.low != 0 && size.raw.low == target->size && value.tag == DATUM_KNOWN &&
      value.raw.low == 0 && !(target->flags & REGION_OPEN_ENDED)) {
    Region *whole = region_for_writing(walker, (uint32_t)destination.raw.high);
    whole->entries.count = 0;
    whole->flags |= REGION_ZEROED;
    return;
  }
  Region *region = prepare_write(walker, &destination, size, false);
  if (region) {
    EntryList entries = {0};
    append_uniform(&entries, region, destination.raw.low, destination.raw.low + size.raw.low,
                   value);
    replace(walker, region, destination.raw.low, size.raw.low, entries.items, entries.count);
    walker->work += entries.count;
    VECTOR_FREE(&entries);
  }
}

// The entries for a copy of `size` bytes at `start` of `source` in `target`, at their old offsets.
static void gather(Walker *walker, const Region *source, uint64_t start, uint64_t size,
                   const Region *target, EntryList *entries) {
  Datum background = {.tag = source->flags & REGION_ZEROED ? DATUM_KNOWN : DATUM_ANY};
  uint64_t done = start;
  uint64_t end = start + size;
  for (size_t position = find_entry(source, start);
       position < source->entries.count && source->entries.items[position].offset < end;
       position++) {
    const Entry *entry = &source->entries.items[position];
    append_uniform(entries, target, done, entry->offset, background);
    done = end_of(entry) < end ? end_of(entry) : end;
    if (entry->offset >= start && end_of(entry) <= end) {
      VECTOR_PUSH(entries, *entry);
    } else {
      append_bytes(walker, entries, entry, entry->offset > start ? entry->offset : start, done);
    }
  }
  append_uniform(entries, target, done, end, background);
}

void contents_copy(Walker *walker, Datum destination, Datum source, Datum size) {
  size = datum_split(walker, size);
  source = datum_split(walker, source);
  Region *region = prepare_write(walker, &destination, size, true);
  if (!region) {
    return;
  }
  EntryList entries = {0};
  uint64_t start = source.raw.low;
  if (source.tag == DATUM_KNOWN && pointer_validity(walker, source, size, false) == VALID_ALWAYS) {
    gather(walker, region_view(walker, (uint32_t)source.raw.high), start, size.raw.low, region,
           &entries);
  } else {
    start = 0;
    walker->has_shown = true;
    append_uniform(&entries, region, 0, size.raw.low, (Datum){.tag = DATUM_ANY});
  }
  VECTOR_EACH(entry, &entries) {
    entry->offset += destination.raw.low - start;
  }
  replace(walker, region, destination.raw.low, size.raw.low, entries.items, entries.count);
  walker->work += entries.count;
  VECTOR_FREE(&entries);
}
