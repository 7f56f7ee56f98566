// Runs the bytecode on states that stand for many executions at once.
//
// An input is a symbol with a range, shared by all its copies. A comparison with a constant forks
// the path and narrows the range, and a small range is split into single values when it enters
// arithmetic. So far nothing is lost. Whatever cannot be done exactly gives a new symbol that
// covers every possible result, so the states always cover all executions, and may cover more.
//
//   x = input;    x is s, with s any int
//   y = x;        y is s too
//   if (y < 10)   one path goes on with s up to 9, the other with s from 10; both bound x as well
//
// Forks take no copies: a path is a list of decisions, and its siblings run again from the last
// checkpoint.
#pragma once

#include "interpreter/code/arithmetic.h"
#include "interpreter/code/live.h"
#include "interpreter/recorder.h"
#include "techniques/exhaust/precision.h"

typedef enum DatumTag {
  DATUM_KNOWN,
  DATUM_ANY,     // a float, a wide integer, bytes in memory, or a pointer into any object at all
  DATUM_ADDRESS, // an integer that holds the address of the pointer in `raw`
  // From here on the tag names a symbol, and the integer or the pointer's offset is that symbol
  // plus `raw.low`, modulo 2^64.
  DATUM_FIRST_SYMBOL,
} DatumTag;

// For a pointer, `raw.high` is the number of its region and `raw.low` its offset.
typedef struct Datum {
  RawValue raw;
  uint32_t tag;
} Datum;

// One of the values from `low` to `low + span`, modulo 2^64.
typedef struct InputSymbol {
  uint64_t low;
  uint64_t span;
  uint64_t hole; // unless this is 0, `low + hole` is left out; it is less than `span`
} InputSymbol;

typedef struct Bounds128 {
  SignedBits low;
  SignedBits high;
} Bounds128;

typedef struct Entry {
  uint64_t offset;
  Datum datum;
  Type type;
} Entry;

typedef VECTOR(Entry) EntryList;

typedef enum RegionFlag {
  REGION_LIVE = 1,
  REGION_HEAP = 2,
  REGION_READ_ONLY = 4,
  REGION_ZEROED = 8,      // bytes without an entry are zero, and not unknown
  REGION_OPEN_ENDED = 16, // `size` is only a lower bound
  REGION_MAYBE_FREED = 32,
  REGION_FREED = 64,     // it was on the heap
  REGION_REPLACED = 128, // an object that was made after its death may have its address
} RegionFlag;

// An object.
typedef struct Region {
  EntryList entries; // in order, and apart
  uint64_t size;
  uint32_t site;
  uint32_t depth;      // of the call that it dies with, if it has no variable; else 0
  uint32_t occurrence; // while recording
  uint64_t died_after; // Walker.made for its kind, at its death
  uint8_t flags;
  bool is_written; // a global has its own entries, and no longer its first ones
  bool has_image;  // of a global's first entries
} Region;

enum {
  MEMO_MOST_ARGUMENTS = 3,
};

typedef struct MemoKey {
  uint64_t function; // 1 + its index, or 0 for none
  uint64_t arguments[MEMO_MOST_ARGUMENTS];
} MemoKey;

typedef struct WalkerCall {
  const Routine *routine;
  uint32_t operation; // that made it
  uint32_t previous;  // the depth of the next older call of the function, or 0
  uint32_t saved;     // 1 + where its locals are while a younger call has the registers, or 0
  uint64_t decided;   // when it was made
  MemoKey key;
} WalkerCall;

// An operation on a forced path.
typedef struct ForcedStep {
  uint32_t operation;
  uint32_t call;     // that made the current call
  uint32_t tags[2];  // of the operands
  uint32_t sites[2]; // 1 + those of the objects accessed: destination, then source
  uint64_t offset;
  bool is_infeasible; // a branch that could not go as it was told
} ForcedStep;

typedef struct Input {
  Datum datum;
  Type type;
  bool is_in_memory;
  uint32_t site;
  uint32_t occurrence;
  uint64_t offset;
} Input;

typedef struct Walker {
  Code code;
  LiveSets *live;
  uint32_t static_count;
  bool checks_heap; // the program asks whether heap objects are left over
  IndexList restored_symbols;

  // The state.
  VECTOR(Datum) registers;
  VECTOR(Datum) saved;
  VECTOR(WalkerCall) calls;
  uint32_t *youngest; // by function: the depth of its youngest call, or 0
  VECTOR(InputSymbol) symbols;
  VECTOR(Region) regions;
  uint64_t made[2];  // objects on the stack and on the heap, since the state was set
  IndexList written; // globals
  uint32_t next;     // operation
  bool has_shown;    // some address has, so unknown bytes may be a pointer into any object
  bool has_forgotten_globals;
  bool has_lost_heap; // a live heap object was dropped, as nothing leads to it

  Tracking *precision;       // or NULL to forget nothing
  Region *images;            // the first contents of globals
  uint64_t widest_split;     // the greatest span that is split into single values
  VECTOR(uint8_t) decisions; // the side of each fork since the checkpoint
  size_t decided;            // how many this run has used; further forks add a 0
  bool takes_checkpoints;
  uint64_t loop_checkpoint_due; // by `work`; before that, only a fork makes a loop head one
  uint64_t work;
  uint64_t entry_count; // roughly
  struct Memo *memo;

  // A traced path notes how its branches went, and a forced one follows them without forking.
  bool is_traced;
  bool is_forced;
  VECTOR(uint8_t) outcomes;
  size_t branch_count;
  VECTOR(ForcedStep) steps;
  Recorder *recorder; // or NULL
  VECTOR(Input) inputs;
} Walker;

typedef enum WalkStop {
  WALK_PAUSED,
  WALK_CHECKPOINT, // `next` follows its notice
  WALK_ENDED,
  WALK_VIOLATED,
  WALK_UNSUPPORTED,
  WALK_TOO_LARGE,
} WalkStop;

// walker.c. The walker must stay where it is.
void walker_initialise(Walker *walker, const Program *program);
void walker_free(Walker *walker);
void walker_clear(Walker *walker);
// Sets the state in which the program starts.
void walker_start(Walker *walker);
// Adds a call whose locals are yet to be set, and returns them.
Datum *walker_push_call(Walker *walker, uint32_t function, uint32_t operation);
void walker_pop_call(Walker *walker);
Datum *walker_locals(const Walker *walker, const WalkerCall *call);
Datum walker_input(Walker *walker, Input input);
// Ends the recording, with a value from its range for each input.
Choices walker_finish_recording(Walker *walker);

// run.c
WalkStop walker_run(Walker *walker, uint64_t work);

// symbols.c
static inline Datum datum_known(uint64_t value) {
  return (Datum){{value, 0}, DATUM_KNOWN};
}

static inline bool datum_is_symbolic(Datum datum) {
  return datum.tag >= DATUM_FIRST_SYMBOL;
}

// Of the branch that is running, if both outcomes are possible.
bool walker_pick_outcome(Walker *walker);
// Any value of the type, where a pointer is one in object 0.
Datum datum_unknown(Walker *walker, Type type);
// Any value of the type if the bounds are not within it.
Datum datum_between(Walker *walker, Type type, Bounds128 bounds);
Datum datum_new_symbol(Walker *walker, InputSymbol symbol);
// A symbol that has one value left becomes known.
Datum datum_settle(const Walker *walker, Datum datum);
// Forks until the datum is known, if its range is small.
Datum datum_split(Walker *walker, Datum datum);
Bounds128 datum_bounds(const Walker *walker, Datum datum, Type type);
// Adds `amount` to a known or symbolic datum, and wraps the sum to the type.
Datum datum_shift(Walker *walker, Datum datum, uint64_t amount, Type type);
// These decide a branch on known or symbolic data, and narrow them to suit.
bool datum_decide_equal(Walker *walker, Datum left, Datum right, Type type);
bool datum_decide_less(Walker *walker, Datum left, Datum right, Type type);

// numbers.c
Datum walker_calculate(Walker *walker, const Operation *operation, Datum left, Datum right);
bool walker_decide_branch(Walker *walker, const Operation *branch, Datum left, Datum right);
Datum walker_operate(Walker *walker, const Expression *expression, Datum *operands);

// pointers.c
typedef enum Validity {
  VALID_NEVER,
  VALID_ALWAYS,
  VALID_SOMETIMES,
} Validity;

Validity pointer_validity(const Walker *walker, Datum pointer, Datum size, bool writes);
Datum pointer_check(Walker *walker, Datum pointer, Datum size, bool writes);
// For pointers whose objects are known, and differ.
bool pointer_decide_equal(Walker *walker, Datum left, Datum right);
Datum pointer_add(Walker *walker, Datum pointer, Datum index, uint64_t scale);
Datum pointer_to_integer(Walker *walker, Datum pointer, Type type);
Datum pointer_from_integer(Walker *walker, Datum integer);
// For the generic operators that take a pointer first, or no operand.
Datum pointer_inspect(Walker *walker, const Expression *expression, Datum *operands);

// regions.c
// The region with its current entries, which must not be changed.
const Region *region_view(Walker *walker, uint32_t number);
const Region *region_image(Walker *walker, uint32_t global);
Region *region_for_writing(Walker *walker, uint32_t number);
// Must be called when `precision` changes.
void region_drop_images(Walker *walker);
Datum region_create(Walker *walker, Datum size, uint32_t site, unsigned flags);
void region_kill(Walker *walker, uint32_t number);
// Its flags, with REGION_REPLACED up to date.
unsigned region_flags(const Walker *walker, const Region *region);
void region_forget(Walker *walker, Datum pointer);
void region_free(Walker *walker, Datum pointer);
// Whether the datum keeps an object other than 0 within reach, or may.
bool datum_refers(Datum datum, Type type);

// contents.c
Datum contents_load(Walker *walker, Datum pointer, Type type);
void contents_store(Walker *walker, Datum pointer, Type type, Datum value);
void contents_copy(Walker *walker, Datum destination, Datum source, Datum size);
void contents_fill(Walker *walker, Datum destination, Datum value, Datum size);
void contents_put(Walker *walker, Region *region, Entry entry);

// memo.c: the results of recursive functions that touch nothing but their own locals.
MemoKey memo_key(Walker *walker, const Function *function, const Datum *arguments);
bool memo_find(const Walker *walker, const MemoKey *key, Datum *result);
void memo_add(Walker *walker, const MemoKey *key, Datum result);
void memo_free(Walker *walker);
