// Addresses, which an object gets only when the program looks at one.
#include "interpreter/store/store.h"

#include "ir/addresses.h"

#include <string.h>

enum {
  GAP_BETWEEN_OBJECTS = 16,
};

static const StoredObject *shown_object(const Store *store, size_t position) {
  return &store->objects.items[store->shown.items[position]];
}

// The number of shown objects that start at or below `address`.
static size_t count_up_to(const Store *store, uint64_t address) {
  size_t low = 0;
  size_t high = store->shown.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (shown_object(store, middle)->address <= address) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// The live shown object that starts last at or below `address`, or 0.
static uint32_t object_up_to(Store *store, uint64_t address) {
  for (size_t position = count_up_to(store, address); position > 0; position--) {
    if (shown_object(store, position - 1)->is_live) {
      return store->shown.items[position - 1];
    }
    store->work++;
  }
  return 0;
}

// Such an object exists only because allocation never fails. It is given no room.
static bool is_oversized(const Store *store, const StoredObject *object) {
  return object->size >> (store->program->pointer_width - 1);
}

// Addresses rise, and step over those that the chooser has preset. Returns 0 at the top of memory.
static uint64_t find_room(Store *store, const StoredObject *object) {
  Bits alignment = (Bits)1 << object->alignment_bits;
  Bits address = store->next_address;
  for (;;) {
    address = (address + alignment - 1) & ~(alignment - 1);
    Bits end = address + (is_oversized(store, object) ? 0 : object->size) + GAP_BETWEEN_OBJECTS;
    if (end > bits_mask(store->program->pointer_width) - ADDRESS_MARGIN) {
      return 0;
    }
    const StoredObject *below = &store->objects.items[object_up_to(store, (uint64_t)end)];
    Bits below_end = (Bits)below->address + (is_oversized(store, below) ? 0 : below->size);
    if (below_end < address) {
      store->next_address = (uint64_t)end;
      return (uint64_t)address;
    }
    address = below_end + GAP_BETWEEN_OBJECTS;
  }
}

// Gives the object an address, unless it has one. Other runs would give it another.
static void place(Store *store, uint32_t number) {
  store_prepare(store, number);
  store->is_open = true;
  StoredObject *object = &store->objects.items[number];
  store->has_placed_several |= store->last_placed != 0 && store->last_placed != number;
  store->has_placed_oversized |= is_oversized(store, object);
  store->last_placed = number;
  if (object->address == 0) {
    object->address = find_room(store, object);
  }
  if (object->address == 0) {
    object->address = (uint64_t)1 << object->alignment_bits;
    store->is_full = true;
  }
}

static void show(Store *store, uint32_t number) {
  place(store, number);
  StoredObject *object = &store->objects.items[number];
  object->is_shown = true;
  if (object->is_live) {
    size_t position = count_up_to(store, object->address);
    VECTOR_PUSH(&store->shown, number);
    memmove(&store->shown.items[position + 1], &store->shown.items[position],
            (store->shown.count - 1 - position) * sizeof(uint32_t));
    store->shown.items[position] = number;
  }
}

static uint64_t address_of(const Store *store, RawValue pointer) {
  return (uint64_t)bits_truncate(store->objects.items[pointer.high].address + pointer.low,
                                 store->program->pointer_width);
}

uint64_t store_address_of(Store *store, RawValue pointer) {
  if (pointer.high != 0 && !store->objects.items[pointer.high].is_shown) {
    if (store->is_peeking) {
      store->peek_failed = true;
    } else {
      show(store, (uint32_t)pointer.high);
    }
  }
  return address_of(store, pointer);
}

static bool is_marker(const Store *store, RawValue pointer) {
  return pointer.high == 0 && address_is_in_margin(pointer.low, store->program->pointer_width);
}

// For pointers into different objects: whether they differ at all addresses.
static bool always_differ(const Store *store, RawValue left, RawValue right) {
  const StoredObject *first = &store->objects.items[left.high];
  const StoredObject *second = &store->objects.items[right.high];
  if (left.high == 0 || right.high == 0) {
    return is_marker(store, left) || is_marker(store, right);
  }
  SignedBits lead = bits_signed(left.low - right.low, store->program->pointer_width);
  bool may_take_turns = first->kind == second->kind && !(first->is_live && second->is_live);
  return !may_take_turns && addresses_must_differ(lead, lead, first->size, second->size);
}

bool store_pointers_are_equal(Store *store, RawValue left, RawValue right) {
  if (left.high == right.high) {
    return left.low == right.low;
  }
  if (always_differ(store, left, right)) {
    return false;
  }
  if (store->is_peeking) {
    store->peek_failed = true;
    return false;
  }
  if (left.high != 0) {
    place(store, (uint32_t)left.high);
  }
  if (right.high != 0) {
    place(store, (uint32_t)right.high);
  }
  return address_of(store, left) == address_of(store, right);
}

RawValue store_pointer_at(Store *store, uint64_t address) {
  uint32_t number = object_up_to(store, address);
  const StoredObject *object = &store->objects.items[number];
  if (number == 0 || address - object->address > object->size) {
    return (RawValue){address, 0};
  }
  if (address == object->address && !store->is_peeking) {
    const StoredObject *below = &store->objects.items[object_up_to(store, address - 1)];
    store->has_guessed_object |= below->address + below->size == address;
  }
  return (RawValue){address - object->address, number};
}

void store_drop_dead_addresses(Store *store) {
  size_t kept = 0;
  VECTOR_EACH(number, &store->shown) {
    if (store->objects.items[*number].is_live) {
      store->shown.items[kept++] = *number;
    }
  }
  store->shown.count = kept;
  store->dead_shown = 0;
}
