// Reads a state back, in the order in which snapshot.c wrote it: three flags, the global
// registers, the calls from the oldest on, the written globals up to a 0, and the other objects.
#include "techniques/exhaust/snapshot.h"

typedef struct Reader {
  Walker *walker;
  const uint8_t *next;
  IndexList *symbols; // the tags of those that the snapshot introduces
} Reader;

static uint64_t get(Reader *reader) {
  uint64_t value = 0;
  uint8_t byte = 0x80;
  for (unsigned shift = 0; byte & 0x80; shift += 7) {
    byte = *reader->next++;
    value |= (uint64_t)(byte & 0x7f) << shift;
  }
  return value >> 1 ^ -(value & 1);
}

static Datum get_new_symbol(Reader *reader) {
  InputSymbol symbol = {0};
  symbol.low = get(reader);
  symbol.span = get(reader);
  symbol.hole = get(reader);
  Datum datum = datum_new_symbol(reader->walker, symbol);
  VECTOR_PUSH(reader->symbols, datum.tag);
  return datum;
}

static Datum get_datum(Reader *reader, Type type) {
  uint8_t mark = *reader->next++;
  Datum datum = {0};
  uint64_t object = 0;
  switch (mark) {
  case MARK_UNKNOWN:
    return datum_unknown(reader->walker, type);
  case MARK_ANY:
    return (Datum){.tag = DATUM_ANY};
  case MARK_NUMBER:
    return datum_known(get(reader));
  case MARK_WIDE_NUMBER:
    datum.raw.low = get(reader);
    datum.raw.high = get(reader);
    return datum;
  case MARK_ADDRESS:
    object = get(reader);
    return (Datum){{get(reader), object}, DATUM_ADDRESS};
  case MARK_POINTER:
    object = get(reader);
    datum = get_datum(reader, type);
    datum.raw.high = object;
    return datum;
  case MARK_NEW_SYMBOL:
    return get_new_symbol(reader);
  case MARK_OLD_SYMBOL:
    datum.tag = reader->symbols->items[get(reader)];
    datum.raw.low = get(reader);
    return datum;
  default:
    return datum_known(mark - MARK_ZERO);
  }
}

static Datum get_object(Reader *reader) {
  return (Datum){{0, get(reader)}, DATUM_KNOWN};
}

// Returns the position that the call has reached.
static uint32_t get_call(Reader *reader, uint32_t made_by) {
  Walker *walker = reader->walker;
  uint32_t position = (uint32_t)get(reader);
  const Function *function = walker->code.origins.items[position].function;
  Datum *locals = walker_push_call(walker, function->index, made_by);
  VECTOR_EACH(object, &VECTOR_LAST(&walker->calls).routine->objects) {
    walker->registers.items[*object] = get_object(reader);
  }
  const VariableList *variables = &function->locals;
  for (size_t slot = 0; walker->code.program->tracks_leaks && slot < variables->count; slot++) {
    if (snapshot_keeps_root(walker->code.program, variables->items[slot])) {
      locals[slot] = get_object(reader);
    }
  }
  const IndexList *live = live_sets_at(walker->live, position);
  VECTOR_EACH(slot, live) {
    locals[*slot] = get_datum(reader, variables->items[*slot]->type);
  }
  return position;
}

static void get_contents(Reader *reader, Region *region) {
  region->flags = *reader->next++;
  uint64_t offset = 0;
  for (uint8_t kind = *reader->next++; kind != TYPE_VOID; kind = *reader->next++) {
    Type type = {kind, *reader->next++};
    offset += get(reader);
    VECTOR_PUSH(&region->entries, (Entry){offset, get_datum(reader, type), type});
    reader->walker->entry_count++;
  }
}

static void get_memory(Reader *reader, const uint8_t *end) {
  Walker *walker = reader->walker;
  for (uint64_t number = get(reader); number != 0; number = get(reader)) {
    walker->regions.items[number].is_written = true;
    VECTOR_PUSH(&walker->written, (uint32_t)number);
    get_contents(reader, &walker->regions.items[number]);
  }
  while (reader->next < end) {
    Region region = {0};
    region.site = (uint32_t)get(reader);
    region.size = get(reader);
    region.depth = (uint32_t)get(reader);
    get_contents(reader, &region);
    VECTOR_PUSH(&walker->regions, region);
    walker->work += 16;
  }
}

void snapshot_restore(Walker *walker, const uint8_t *bytes, size_t length) {
  Reader reader = {walker, bytes, &walker->restored_symbols};
  reader.symbols->count = 0;
  walker_clear(walker);
  walker->has_shown = *reader.next++;
  walker->has_forgotten_globals = *reader.next++;
  walker->has_lost_heap = *reader.next++;
  VECTOR_EACH(global, &walker->code.program->globals) {
    if (!(*global)->in_memory) {
      walker->registers.items[CODE_FIRST_GLOBAL + (*global)->slot] =
          get_datum(&reader, (*global)->type);
    }
  }
  uint32_t position = 0;
  for (uint64_t calls = get(&reader); calls > 0; calls--) {
    position = get_call(&reader, position);
  }
  walker->next = position + 1;
  get_memory(&reader, bytes + length);
  walker->work += 2 * length;
}
