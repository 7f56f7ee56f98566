// Follows pointers through memory: to find lost objects, and to reuse the numbers of dead ones.
#include "interpreter/store/store.h"

#include <string.h>

typedef struct Marker {
  Store *store;
  IndexList pending;
  bool follows_addresses;
} Marker;

static void mark(Marker *marker, uint32_t number) {
  StoredObject *object = &marker->store->objects.items[number];
  if (!object->is_marked) {
    object->is_marked = true;
    VECTOR_PUSH(&marker->pending, number);
  }
}

static void scan_window(Marker *marker, uint8_t *bytes, uint32_t length) {
  Store *store = marker->store;
  const uint8_t *states = bytes + length;
  for (uint32_t position = 0; position < length; position++) {
    if (states[position] == BYTE_POINTER) {
      mark(marker, *store_target(store, bytes, length, position));
    } else if (marker->follows_addresses && states[position] == BYTE_PLAIN &&
               position + store->pointer_bytes <= length) {
      uint64_t address = 0;
      memcpy(&address, bytes + position, store->pointer_bytes);
      mark(marker, (uint32_t)store_pointer_at(store, address).high);
    }
  }
  store->work += length / 4;
}

static void scan_object(Marker *marker, const StoredObject *object) {
  if (!object->table) {
    if (object->bytes) {
      scan_window(marker, object->bytes, object->readable);
    }
    return;
  }
  VECTOR_EACH(page, &object->table->pages) {
    uint64_t rest = object->size - page->start;
    if (page->bytes) {
      scan_window(marker, page->bytes, rest < STORE_PAGE_SIZE ? (uint32_t)rest : STORE_PAGE_SIZE);
    }
  }
}

// Marks what the roots lead to. All live objects are roots, unless it is lost ones that we seek.
static void mark_reachable(Store *store, const IndexList *roots, bool seeks_lost) {
  Marker marker = {store, {0}, seeks_lost && store->shown.count > 0};
  VECTOR_EACH(object, &store->objects) {
    object->is_marked = false;
  }
  VECTOR_EACH(root, roots) {
    mark(&marker, *root);
  }
  for (uint32_t number = 0; number < store->objects.count; number++) {
    const StoredObject *object = &store->objects.items[number];
    if (object->is_live && (!seeks_lost || object->kind != OBJECT_HEAP)) {
      mark(&marker, number);
    }
  }
  while (marker.pending.count > 0) {
    scan_object(&marker, &store->objects.items[VECTOR_POP(&marker.pending)]);
  }
  store->work += store->objects.count;
  VECTOR_FREE(&marker.pending);
}

uint32_t store_find_lost(Store *store, const IndexList *roots) {
  if (store->heap_count == 0) {
    return 0;
  }
  mark_reachable(store, roots, true);
  for (uint32_t number = 0; number < store->objects.count; number++) {
    if (store->objects.items[number].is_live && !store->objects.items[number].is_marked) {
      return number;
    }
  }
  return 0;
}

void store_collect(Store *store, const IndexList *roots) {
  store_drop_dead_addresses(store);
  mark_reachable(store, roots, false);
  for (uint32_t number = 1; number < store->objects.count; number++) {
    StoredObject *object = &store->objects.items[number];
    if (!object->is_marked && object->kind != OBJECT_UNUSED) {
      object->kind = OBJECT_UNUSED;
      VECTOR_PUSH(&store->unused, number);
    }
  }
  store->dead_count = 0;
}
