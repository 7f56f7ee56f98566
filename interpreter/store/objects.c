// The lives of objects, and the host memory behind them.
#include "interpreter/store/store.h"
#include "support/memory.h"

#include <string.h>

enum {
  DEFAULT_ALIGNMENT_BITS = 4,
  ALLOCATOR_OVERHEAD = 40,
  UNBACKED_PAGE_COST = 64,
};

static StoredObject static_object(const Program *program, uint32_t number) {
  StoredObject object = {.kind = OBJECT_STATIC, .alignment_bits = DEFAULT_ALIGNMENT_BITS};
  object.is_live = number != 0;
  if (number != 0 && number <= program->globals.count) {
    const Variable *global = program->globals.items[number - 1];
    object.size = global->in_memory ? global->size : 0;
    object.site = global->site;
    object.is_read_only = global->is_read_only;
    object.is_zeroed = !global->is_external;
    if (global->alignment > 1U << DEFAULT_ALIGNMENT_BITS) {
      object.alignment_bits = (uint8_t)bits_trailing_zeros(global->alignment);
    }
  }
  return object;
}

void store_initialise(Store *store, const Program *program, Chooser chooser, uint64_t limit) {
  *store = (Store){.program = program, .chooser = chooser, .limit = limit, .page_limit = limit};
  store->pointer_bytes = program->pointer_width / 8;
  store->pointer_shift = bits_trailing_zeros(store->pointer_bytes);
  for (uint32_t number = 0; number < code_static_object_count(program); number++) {
    VECTOR_PUSH(&store->objects, static_object(program, number));
  }
  store_reset(store);
}

static void use_memory(Store *store, uint64_t amount) {
  store->used += amount;
  store->is_full |= store->used > store->limit;
}

static void use_page_memory(Store *store, uint64_t amount) {
  store->used_by_pages += amount;
  store->is_full |= store->used_by_pages > store->page_limit;
}

// The targets of pointers are left out: they are not touched unless there are any.
static uint64_t window_cost(uint64_t length) {
  return 2 * length + ALLOCATOR_OVERHEAD;
}

static uint32_t page_length(const StoredObject *object, uint64_t start) {
  return object->size - start < STORE_PAGE_SIZE ? (uint32_t)(object->size - start)
                                                : STORE_PAGE_SIZE;
}

static void release_bytes(Store *store, StoredObject *object) {
  if (object->table) {
    VECTOR_EACH(page, &object->table->pages) {
      store->used_by_pages -= UNBACKED_PAGE_COST;
      store->used_by_pages -= page->bytes ? window_cost(page_length(object, page->start)) : 0;
      free(page->bytes);
    }
    map_free(&object->table->positions);
    VECTOR_FREE(&object->table->pages);
    free(object->table);
  } else if (object->bytes) {
    store->used -= window_cost(object->readable);
    free(object->bytes);
  }
  object->table = NULL;
  object->bytes = NULL;
  object->readable = object->writable = 0;
}

void store_reset(Store *store) {
  uint32_t static_count = code_static_object_count(store->program);
  for (size_t number = static_count; number < store->objects.count; number++) {
    release_bytes(store, &store->objects.items[number]);
  }
  VECTOR_EACH(number, &store->prepared) {
    release_bytes(store, &store->objects.items[*number]);
    store->objects.items[*number] = static_object(store->program, *number);
  }
  store->objects.count = static_count;
  store->unused.count = store->prepared.count = store->shown.count = 0;
  store->dead_shown = store->dead_count = store->heap_count = 0;
  store->next_address = STORE_FIRST_ADDRESS;
  store->live_bytes = 0;
  store->last_placed = 0;
  store->has_placed_several = store->has_placed_oversized = false;
  store->used = store->used_by_pages = store->work = 0;
  store->is_full = store->is_open = store->has_guessed_object = store->read_uninitialised = false;
}

void store_free(Store *store) {
  store_reset(store);
  VECTOR_FREE(&store->objects);
  VECTOR_FREE(&store->unused);
  VECTOR_FREE(&store->prepared);
  VECTOR_FREE(&store->shown);
}

uint32_t store_create(Store *store, ObjectKind kind, uint64_t size, uint32_t site, bool is_zeroed) {
  if (store->unused.count == 0) {
    VECTOR_PUSH(&store->unused, (uint32_t)store->objects.count);
    VECTOR_PUSH(&store->objects, (StoredObject){0});
    use_memory(store, sizeof(StoredObject));
  }
  uint32_t number = VECTOR_POP(&store->unused);
  store->objects.items[number] = (StoredObject){.kind = kind,
                                                .size = size,
                                                .site = site,
                                                .alignment_bits = DEFAULT_ALIGNMENT_BITS,
                                                .is_live = true,
                                                .is_zeroed = is_zeroed,
                                                .is_prepared = true};
  store->live_bytes += size;
  store->heap_count += kind == OBJECT_HEAP;
  if (store->chooser.object) {
    store->chooser.object(store->chooser.context, number);
  }
  return number;
}

void store_kill(Store *store, uint32_t object) {
  StoredObject *dying = &store->objects.items[object];
  if (!dying->is_live) {
    return;
  }
  release_bytes(store, dying);
  dying->is_live = false;
  store->live_bytes -= dying->size;
  store->heap_count -= dying->kind == OBJECT_HEAP;
  store->dead_count++;
  if (dying->is_shown && ++store->dead_shown > store->shown.count / 2) {
    store_drop_dead_addresses(store);
  }
}

static void write_first_contents(Store *store, uint32_t object, const Variable *global) {
  for (uint64_t offset = 0; offset < global->byte_count;) {
    uint32_t position = store_locate(store, object, offset);
    StoredObject *window = &store->objects.items[object];
    uint64_t length = window->readable - position;
    length = length < global->byte_count - offset ? length : global->byte_count - offset;
    memcpy(window->bytes + position, global->bytes + offset, length);
    offset += length;
  }
  VECTOR_EACH(initializer, &global->initializers) {
    store_write_unchecked(store, (RawValue){initializer->offset, object}, initializer->value->type,
                          code_constant_value(store->program, initializer->value));
  }
  store->work += global->initializers.count;
}

// Only its address is open.
static void prepare_function(Store *store, uint32_t object) {
  const Program *program = store->program;
  uint32_t site = program->functions.items[object - 1 - program->globals.count]->address_site;
  if (site != 0 && store->chooser.object) {
    store->objects.items[object].site = site - 1;
    store->chooser.object(store->chooser.context, object);
  }
}

void store_prepare(Store *store, uint32_t object) {
  if (store->objects.items[object].is_prepared) {
    return;
  }
  store->objects.items[object].is_prepared = true;
  VECTOR_PUSH(&store->prepared, object);
  if (object > store->program->globals.count) {
    prepare_function(store, object);
    return;
  }
  if (store->chooser.object) {
    store->chooser.object(store->chooser.context, object);
  }
  const Variable *global = store->program->globals.items[object - 1];
  if (!global->is_external) {
    write_first_contents(store, object, global);
  }
}

void store_preset(Store *store, uint32_t object, uint64_t offset, uint8_t value) {
  StoredObject *preset = &store->objects.items[object];
  if (offset < preset->size && !preset->is_zeroed) {
    uint32_t position = store_locate(store, object, offset);
    preset->bytes[position] = value;
    preset->bytes[preset->readable + position] = BYTE_CHOSEN;
  }
}

static uint8_t *allocate_window(Store *store, uint32_t length, ByteState state, uint8_t fill) {
  size_t targets = ((size_t)length >> store->pointer_shift) + 2;
  uint8_t *bytes = memory_resize(NULL, 2 * (size_t)length + targets * sizeof(uint32_t), 1);
  memset(bytes, fill, length);
  memset(bytes + length, (int)state, length);

  store->work += 4 + length / STORE_BYTES_PER_STEP;
  return bytes;
}

static Page *find_page(const StoredObject *object, uint64_t start) {
  uint64_t position = object->table ? map_get(&object->table->positions, start) : 0;
  return position ? &object->table->pages.items[position - 1] : NULL;
}

static Page *add_page(Store *store, StoredObject *object, uint64_t start) {
  if (!object->table) {
    object->table = memory_allocate(1, sizeof(PageTable));
  }
  VECTOR_PUSH(&object->table->pages, (Page){.start = start});
  map_put(&object->table->positions, start, object->table->pages.count);
  use_page_memory(store, UNBACKED_PAGE_COST);
  return &VECTOR_LAST(&object->table->pages);
}

static void move_window(Store *store, StoredObject *object, uint64_t offset) {
  ByteState state = object->is_zeroed ? BYTE_PLAIN : BYTE_BLANK;
  if (object->size <= STORE_CONTIGUOUS_LIMIT) {
    object->readable = (uint32_t)object->size;
    object->bytes = allocate_window(store, object->readable, state, 0);
    use_memory(store, window_cost(object->readable));
  } else {
    object->start = offset - offset % STORE_PAGE_SIZE;
    object->readable = page_length(object, object->start);
    Page *page = find_page(object, object->start);
    if (page) {
      state = BYTE_PLAIN;
    } else {
      page = add_page(store, object, object->start);
    }
    if (!page->bytes) {
      page->bytes = allocate_window(store, object->readable, state, page->fill);
      use_page_memory(store, window_cost(object->readable));
    }
    object->bytes = page->bytes;
  }
  object->writable = object->is_read_only ? 0 : object->readable;
}

uint32_t store_locate(Store *store, uint32_t object, uint64_t offset) {
  StoredObject *located = &store->objects.items[object];
  if (!located->is_prepared) {
    store_prepare(store, object);
  }
  if (offset - located->start >= located->readable) {
    move_window(store, located, offset);
  }
  return (uint32_t)(offset - located->start);
}

bool store_is_unbacked(Store *store, uint32_t object, uint64_t offset, uint8_t *fill,
                       bool *is_blank) {
  store_prepare(store, object);
  const StoredObject *large = &store->objects.items[object];
  if (large->size <= STORE_CONTIGUOUS_LIMIT) {
    return false;
  }
  const Page *page = find_page(large, offset - offset % STORE_PAGE_SIZE);
  *fill = page ? page->fill : 0;
  *is_blank = !page && !large->is_zeroed;
  return !page || !page->bytes;
}

void store_fill_unbacked(Store *store, uint32_t object, uint64_t start, uint8_t fill) {
  StoredObject *large = &store->objects.items[object];
  Page *page = find_page(large, start);
  (page ? page : add_page(store, large, start))->fill = fill;
}
