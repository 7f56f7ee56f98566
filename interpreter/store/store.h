// The memory of one concrete run: objects, their bytes, and their addresses.
//
// An object costs nothing until it is touched, and a large one is backed page by page. Beside each
// byte lies its state, and beside each stored pointer the object that it points into.
#pragma once

#include "interpreter/code/code.h"
#include "support/map.h"

// Who settles what the program leaves open.
typedef struct Chooser {
  void *context;
  // For an INPUT, a DECLARE of a register, or an external register, which has no origin.
  Bits (*value)(void *context, uint32_t site, Type type, const Origin *origin);
  // May be NULL. Hears of a new object, or of a global when it is first used, and may preset its
  // address, `choice` and bytes.
  void (*object)(void *context, uint32_t object);
  // May be NULL for zeros. A load of `type` meets bytes that nothing wrote: those in `byte_mask`.
  Bits (*bytes)(void *context, uint32_t object, uint64_t offset, Type type, unsigned byte_mask);
} Chooser;

typedef enum ObjectKind {
  OBJECT_STATIC,
  OBJECT_STACK,
  OBJECT_HEAP,
  OBJECT_UNUSED, // the number is free
} ObjectKind;

typedef enum ByteState {
  BYTE_BLANK = 0, // nothing wrote it, and its value is still to be chosen
  BYTE_PLAIN = 1,
  BYTE_CHOSEN = 2, // nothing wrote it, and nothing has read it yet
  // The bytes of a pointer's offset. Overwriting some turns the others into bytes of its address.
  BYTE_POINTER = 4,
  BYTE_POINTER_REST = 12,
} ByteState;

enum {
  STORE_CONTIGUOUS_LIMIT = 1 << 20,
  STORE_FIRST_ADDRESS = 0x10000000,
  STORE_PAGE_SIZE = 1 << 14,
  STORE_BYTES_PER_STEP = 32, // how bulk work counts against a budget of steps
};

typedef struct Page {
  uint64_t start;
  uint8_t *bytes; // NULL while all are `fill`
  uint8_t fill;
} Page;

typedef struct PageTable {
  Map positions; // by start
  VECTOR(Page) pages;
} PageTable;

typedef struct StoredObject {
  // The window: the page that was used last, or all of a small object. `readable` bytes are
  // followed by as many states, and then by the targets of pointers.
  uint8_t *bytes;
  uint64_t start;
  uint32_t readable;
  uint32_t writable; // the same, or 0
  uint64_t size;
  uint64_t address; // or 0 for none yet
  PageTable *table; // of a large object
  uint32_t site;
  uint32_t choice;     // for the chooser
  uint32_t allocation; // the operation in the user's code that made a heap object
  uint8_t kind;        // an ObjectKind
  uint8_t alignment_bits;
  bool is_live : 1;
  bool is_read_only : 1;
  bool is_zeroed : 1;
  bool is_prepared : 1; // a global has its first contents
  bool is_shown : 1;
  bool is_marked : 1;
} StoredObject;

typedef struct Store {
  const Program *program;
  Chooser chooser;
  unsigned pointer_bytes;
  unsigned pointer_shift;
  VECTOR(StoredObject) objects;
  IndexList unused;   // numbers of objects
  IndexList prepared; // globals that this run has used
  IndexList shown;    // by address; some may have died
  size_t dead_shown;
  size_t dead_count; // since the last collection
  size_t heap_count;
  uint64_t next_address;
  uint32_t last_placed; // the object whose address was needed last, or 0
  bool has_placed_several;
  bool has_placed_oversized;
  Bits live_bytes;
  uint64_t used; // host memory, but for pages
  uint64_t limit;
  uint64_t used_by_pages;
  uint64_t page_limit;

  uint64_t work;           // in steps, for the owner to collect
  bool is_full;            // of host memory or addresses, so the run must stop
  bool is_open;            // the run has depended on a choice or an address
  bool has_guessed_object; // an address was both the end of one object and the start of another
  bool read_uninitialised; // for the owner to clear
  bool is_peeking;         // loads change nothing, and set `peek_failed` if they would have to
  bool peek_failed;
} Store;

void store_initialise(Store *store, const Program *program, Chooser chooser, uint64_t limit);
void store_reset(Store *store);
void store_free(Store *store);

uint32_t store_create(Store *store, ObjectKind kind, uint64_t size, uint32_t site, bool is_zeroed);
// Does nothing to a dead object, or to object 0.
void store_kill(Store *store, uint32_t object);
void store_prepare(Store *store, uint32_t object);
void store_preset(Store *store, uint32_t object, uint64_t offset, uint8_t value);

// Moves the window over `offset`, and returns its position there.
uint32_t store_locate(Store *store, uint32_t object, uint64_t offset);
// Whether a large object has no bytes for the page at `offset`. Then all are `*fill`, unless
// `*is_blank`.
bool store_is_unbacked(Store *store, uint32_t object, uint64_t offset, uint8_t *fill,
                       bool *is_blank);
// Fills a page that has no bytes.
void store_fill_unbacked(Store *store, uint32_t object, uint64_t start, uint8_t fill);

static inline uint32_t *store_target(const Store *store, uint8_t *bytes, uint32_t length,
                                     uint32_t position) {
  return (uint32_t *)(bytes + ((2 * (size_t)length + 3) & ~(size_t)3)) +
         (position >> store->pointer_shift);
}

static inline bool store_is_readable(const Store *store, RawValue pointer, uint64_t size) {
  const StoredObject *object = &store->objects.items[pointer.high];
  return size == 0 ||
         (object->is_live && size <= object->size && pointer.low <= object->size - size);
}

static inline bool store_is_writable(const Store *store, RawValue pointer, uint64_t size) {
  return size == 0 || (store_is_readable(store, pointer, size) &&
                       !store->objects.items[pointer.high].is_read_only);
}

// These return false, and do nothing, if the access is not valid.
bool store_load(Store *store, RawValue pointer, Type type, RawValue *value);
bool store_write(Store *store, RawValue pointer, Type type, RawValue value);
bool store_copy(Store *store, RawValue destination, RawValue source, uint64_t size);
bool store_fill(Store *store, RawValue destination, uint8_t value, uint64_t size);
// For the first contents of a global, which may be read-only.
void store_write_unchecked(Store *store, RawValue pointer, Type type, RawValue value);

// Whether the run may depend on how objects lie that no memory could hold together.
static inline bool store_has_impossible_layout(const Store *store) {
  return store->has_placed_oversized && store->has_placed_several;
}

bool store_pointers_are_equal(Store *store, RawValue left, RawValue right);
uint64_t store_address_of(Store *store, RawValue pointer);
RawValue store_pointer_at(Store *store, uint64_t address);
void store_drop_dead_addresses(Store *store);

// Returns a live heap object that nothing leads to from the globals, the live stack objects and
// `roots`, or 0. An integer that holds a shown address leads there too.
uint32_t store_find_lost(Store *store, const IndexList *roots);
// Frees the numbers of the dead objects to which neither memory nor `roots` points.
void store_collect(Store *store, const IndexList *roots);
