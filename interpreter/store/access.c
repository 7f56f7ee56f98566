// Loads, stores, copies and fills in their full generality. The interpreter has the fast paths.
#include "interpreter/store/store.h"

#include <string.h>

// Even page by page, more bytes than this cannot be copied or filled in reasonable time.
static const uint64_t LARGEST_TRANSFER = (uint64_t)1 << 36;

typedef struct Byte {
  uint8_t *value;
  uint8_t *state;
} Byte;

typedef struct StoredPointer {
  uint64_t offset;
  RawValue value;
} StoredPointer;

typedef VECTOR(StoredPointer) StoredPointerList;

static Byte byte_at(Store *store, RawValue pointer, uint64_t distance) {
  uint32_t position = store_locate(store, (uint32_t)pointer.high, pointer.low + distance);
  StoredObject *object = &store->objects.items[pointer.high];
  return (Byte){object->bytes + position, object->bytes + object->readable + position};
}

static RawValue moved(RawValue pointer, uint64_t distance) {
  return (RawValue){pointer.low + distance, pointer.high};
}

static uint32_t *target_at(Store *store, RawValue pointer) {
  uint32_t position = store_locate(store, (uint32_t)pointer.high, pointer.low);
  StoredObject *object = &store->objects.items[pointer.high];
  return store_target(store, object->bytes, object->readable, position);
}

static RawValue read_pointer(Store *store, RawValue place) {
  RawValue value = {0, *target_at(store, place)};
  for (unsigned index = 0; index < store->pointer_bytes; index++) {
    value.low |= (uint64_t)*byte_at(store, place, index).value << (8 * index);
  }
  return value;
}

static void write_bytes(Store *store, RawValue place, unsigned count, Bits bits, ByteState state) {
  for (unsigned index = 0; index < count; index++) {
    Byte byte = byte_at(store, place, index);
    *byte.value = (uint8_t)(bits >> (8 * index));
    *byte.state = state;
  }
}

static void write_pointer(Store *store, RawValue place, RawValue value) {
  write_bytes(store, place, store->pointer_bytes, value.low, BYTE_POINTER_REST);
  *byte_at(store, place, 0).state = BYTE_POINTER;
  *target_at(store, place) = (uint32_t)value.high;
}

// How many bytes of a stored pointer come before `place`, which lies in its object or just past.
static unsigned depth_in_pointer(Store *store, RawValue place) {
  if (place.low == store->objects.items[place.high].size) {
    return 0;
  }
  unsigned depth = 0;
  while (*byte_at(store, place, -(uint64_t)depth).state == BYTE_POINTER_REST) {
    depth++;
  }
  return depth;
}

// Makes sure that no stored pointer has bytes on both sides of `place`.
static void cut_at(Store *store, RawValue place) {
  unsigned depth = depth_in_pointer(store, place);
  if (depth > 0) {
    RawValue first = moved(place, -(uint64_t)depth);
    uint64_t address = store_address_of(store, read_pointer(store, first));
    write_bytes(store, first, store->pointer_bytes, address, BYTE_PLAIN);
  }
}

static void choose_blank_bytes(Store *store, RawValue place, Type type) {
  unsigned blank = 0;
  for (unsigned index = 0; index < type_bytes(type); index++) {
    blank |= (unsigned)(*byte_at(store, place, index).state == BYTE_BLANK) << index;
  }
  if (blank == 0 || !store->chooser.bytes) {
    return;
  }
  if (store->is_peeking) {
    store->peek_failed = true;
    return;
  }
  Bits bits =
      store->chooser.bytes(store->chooser.context, (uint32_t)place.high, place.low, type, blank);
  for (unsigned index = 0; index < type_bytes(type); index++) {
    if (blank >> index & 1) {
      write_bytes(store, moved(place, index), 1, bits >> (8 * index), BYTE_CHOSEN);
    }
  }
}

static uint8_t read_byte(Store *store, RawValue place) {
  Byte byte = byte_at(store, place, 0);
  if (*byte.state & BYTE_POINTER) {
    unsigned depth = depth_in_pointer(store, place);
    RawValue value = read_pointer(store, moved(place, -(uint64_t)depth));
    return (uint8_t)(store_address_of(store, value) >> (8 * depth));
  }
  if (*byte.state != BYTE_PLAIN && !store->is_peeking) {
    store->read_uninitialised = store->is_open = true;
    *byte.state = BYTE_PLAIN;
  }
  return *byte.value;
}

bool store_load(Store *store, RawValue pointer, Type type, RawValue *value) {
  if (!store_is_readable(store, pointer, type_bytes(type))) {
    return false;
  }
  store->work += type_bytes(type);
  if (type.kind == TYPE_POINTER && *byte_at(store, pointer, 0).state == BYTE_POINTER) {
    *value = read_pointer(store, pointer);
    return true;
  }
  choose_blank_bytes(store, pointer, type);
  Bits bits = 0;
  for (unsigned index = 0; index < type_bytes(type); index++) {
    bits |= (Bits)read_byte(store, moved(pointer, index)) << (8 * index);
  }
  *value = type.kind == TYPE_POINTER ? store_pointer_at(store, (uint64_t)bits)
                                     : raw_value_from_bits(type, bits);
  return true;
}

void store_write_unchecked(Store *store, RawValue pointer, Type type, RawValue value) {
  cut_at(store, pointer);
  cut_at(store, moved(pointer, type_bytes(type)));
  if (type.kind == TYPE_POINTER) {
    write_pointer(store, pointer, value);
  } else {
    write_bytes(store, pointer, type_bytes(type), raw_value_bits(type, value), BYTE_PLAIN);
  }
  store->work += type_bytes(type);
}

bool store_write(Store *store, RawValue pointer, Type type, RawValue value) {
  if (!store_is_writable(store, pointer, type_bytes(type))) {
    return false;
  }
  store_write_unchecked(store, pointer, type, value);
  return true;
}

static uint64_t smaller(uint64_t left, uint64_t right) {
  return left < right ? left : right;
}

static uint64_t rest_of_page(RawValue place) {
  return STORE_PAGE_SIZE - place.low % STORE_PAGE_SIZE;
}

static bool is_unbacked(Store *store, RawValue place, uint8_t *fill, bool *is_blank) {
  return store_is_unbacked(store, (uint32_t)place.high, place.low, fill, is_blank);
}

static void fill_within_page(Store *store, RawValue place, uint8_t value, uint64_t length) {
  uint8_t fill = 0;
  bool is_blank = false;
  if (length == STORE_PAGE_SIZE && is_unbacked(store, place, &fill, &is_blank)) {
    store_fill_unbacked(store, (uint32_t)place.high, place.low, value);
    store->work++;
    return;
  }
  Byte byte = byte_at(store, place, 0);
  memset(byte.value, value, length);
  memset(byte.state, BYTE_PLAIN, length);
  store->work += 1 + length / STORE_BYTES_PER_STEP;
}

bool store_fill(Store *store, RawValue destination, uint8_t value, uint64_t size) {
  if (!store_is_writable(store, destination, size)) {
    return false;
  }
  if (size == 0) {
    return true;
  }
  store->is_full |= size > LARGEST_TRANSFER;
  cut_at(store, destination);
  cut_at(store, moved(destination, size));
  for (uint64_t done = 0; done < size && !store->is_full;) {
    uint64_t length = smaller(size - done, rest_of_page(moved(destination, done)));
    fill_within_page(store, moved(destination, done), value, length);
    done += length;
  }
  return true;
}

// Also gives blank bytes their values, which the copy must share with the original.
static void list_pointers(Store *store, RawValue source, uint64_t size,
                          StoredPointerList *pointers) {
  for (uint64_t done = 0; done < size && !store->is_full;) {
    RawValue place = moved(source, done);
    uint64_t length = smaller(size - done, rest_of_page(place));
    uint8_t fill = 0;
    bool is_blank = false;
    if (!is_unbacked(store, place, &fill, &is_blank) || (is_blank && store->chooser.bytes)) {
      const uint8_t *states = byte_at(store, place, 0).state;
      for (uint64_t index = 0; index < length; index++) {
        if (states[index] == BYTE_POINTER) {
          VECTOR_PUSH(pointers,
                      (StoredPointer){done + index, read_pointer(store, moved(place, index))});
        } else if (states[index] == BYTE_BLANK && store->chooser.bytes) {
          choose_blank_bytes(store, moved(place, index), type_unsigned(8));
          store->work += 4;
        }
      }
      store->work += length / 4;
    }
    done += length;
  }
}

static void copy_within_pages(Store *store, RawValue destination, RawValue source,
                              uint64_t length) {
  uint8_t fill = 0;
  uint8_t old_fill = 0;
  bool is_blank = false;
  if (!is_unbacked(store, source, &fill, &is_blank)) {
    Byte from = byte_at(store, source, 0);
    Byte to = byte_at(store, destination, 0);
    memmove(to.value, from.value, length);
    memmove(to.state, from.state, length);
  } else if (store->chooser.bytes || !is_unbacked(store, destination, &old_fill, &is_blank) ||
             old_fill != fill) {
    fill_within_page(store, destination, fill, length);
  }
  store->work++;
}

// Overlapping ranges are copied from the end that is safe.
static void copy_bytes(Store *store, RawValue destination, RawValue source, uint64_t size) {
  bool is_backward = destination.high == source.high && destination.low > source.low;
  for (uint64_t done = 0; done < size && !store->is_full;) {
    uint64_t length = size - done;
    uint64_t first = done;
    if (is_backward) {
      uint64_t last = length - 1;
      length = smaller(length, 1 + smaller((source.low + last) % STORE_PAGE_SIZE,
                                           (destination.low + last) % STORE_PAGE_SIZE));
      first = last + 1 - length;
    } else {
      length = smaller(length, smaller(rest_of_page(moved(source, done)),
                                       rest_of_page(moved(destination, done))));
    }
    copy_within_pages(store, moved(destination, first), moved(source, first), length);
    done += length;
  }
}

static Bits read_bytes(Store *store, RawValue place, uint64_t count) {
  Bits bits = 0;
  for (unsigned index = 0; index < count; index++) {
    bits |= (Bits)read_byte(store, moved(place, index)) << (8 * index);
  }
  return bits;
}

bool store_copy(Store *store, RawValue destination, RawValue source, uint64_t size) {
  if (!store_is_writable(store, destination, size) || !store_is_readable(store, source, size)) {
    return false;
  }
  if (size == 0) {
    return true;
  }
  store->is_full |= size > LARGEST_TRANSFER;
  // Parts of pointers at either end arrive as bytes of their addresses.
  unsigned depth = depth_in_pointer(store, source);
  uint64_t head = depth ? smaller(size, store->pointer_bytes - depth) : 0;
  uint64_t tail = smaller(size - head, depth_in_pointer(store, moved(source, size)));
  Bits head_bits = read_bytes(store, source, head);
  Bits tail_bits = read_bytes(store, moved(source, size - tail), tail);
  StoredPointerList pointers = {0};
  list_pointers(store, moved(source, head), size - head - tail, &pointers);

  cut_at(store, destination);
  cut_at(store, moved(destination, size));
  copy_bytes(store, moved(destination, head), moved(source, head), size - head - tail);
  write_bytes(store, destination, (unsigned)head, head_bits, BYTE_PLAIN);
  write_bytes(store, moved(destination, size - tail), (unsigned)tail, tail_bits, BYTE_PLAIN);
  VECTOR_EACH(pointer, &pointers) {
    write_pointer(store, moved(destination, head + pointer->offset), pointer->value);
  }
  VECTOR_FREE(&pointers);
  return true;
}
