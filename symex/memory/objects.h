// The memory objects of a run, their lifetimes, and which of them a pointer may point to.
//
// Objects are numbered: 0, then one number for each global and each function, then the stack and
// heap objects. Each execution of a DECLARE or ALLOCATE makes a new one.
#pragma once

#include "ir/program.h"
#include "support/map.h"
#include "symex/state/state.h"

enum {
  OBJECT_WIDTH = 24,
};

typedef struct SymbolicObject {
  uint64_t key;             // of the choice that gives its first contents and its address
  const Variable *variable; // or NULL
  Term size;
  Term guard;   // under which it was made
  Term address; // TERM_NONE until it is needed
  Term first_words;
  uint32_t serial;      // rises in the order in which the run makes objects
  uint32_t first_death; // the serial of the first object made after it may have died, or 0
  uint32_t last_death;  // 1 + a position in Objects.deaths, or 0
  uint8_t word_size;    // of the cells of its arrays; 0 until one is needed
  bool needs_bytes;     // words of one byte, also in later runs
  bool is_zeroed;
  bool is_heap;
  bool is_unaligned;
  bool is_writable;
  bool is_shown; // the program has seen its address as a number
} SymbolicObject;

// An object dies in the executions of `guard`, before the one with `serial` is made.
typedef struct Death {
  Term guard;
  uint32_t serial;
  uint32_t earlier; // of the same object, as in SymbolicObject.last_death
} Death;

// Sorted object numbers, and a superset of the values that a term can take.
typedef struct Targets {
  uint32_t count;
  uint32_t number;
  uint32_t objects[];
} Targets;

typedef struct Objects {
  VECTOR(SymbolicObject) list;
  uint32_t static_count;
  Map by_key;

  Arena arena;
  uint32_t set_count;
  Map targets; // by term
  Map unions;  // by the numbers of two sets

  // Of the current run.
  uint32_t serial;
  VECTOR(Death) deaths;
  IndexList placed; // those with an address, in the order in which they got it
  IndexList shown;
  Map pointers;         // by the integers that pointers were converted to
  uint64_t guess_count; // of the searches for the object at an address
} Objects;

void objects_begin(Executor *executor);
void objects_destroy(Objects *objects);

static inline uint32_t objects_of_global(const Variable *global) {
  return 1 + global->slot;
}

static inline uint32_t objects_of_function(const Program *program, const Function *function) {
  return 1 + program->globals.count + function->index;
}

// The pointer is good until the next object is made.
SymbolicObject *objects_get(const Executor *executor, uint32_t object);
// Makes a live object from `variable`, `size` and the flags of `description`. Returns 0 if there
// are too many.
uint32_t objects_create(Executor *executor, SymbolicState *state, uint32_t site,
                        SymbolicObject description);
Term objects_is_live(const Executor *executor, const SymbolicState *state, uint32_t object);
void objects_kill(Executor *executor, SymbolicState *state, uint32_t object, Term condition);

// Objects can share an address if both are on the heap or both on the stack, and one died before
// the other was made. The condition for that:
Term objects_take_turns(Executor *executor, uint32_t first, uint32_t second);
// False if that holds for no two objects from the two sets.
bool objects_may_take_turns(const Executor *executor, const Targets *left, const Targets *right);
// False if no object has been made since this one may have died.
bool objects_may_be_replaced(const Executor *executor, uint32_t object);

// The `object` of a pointer into the given object.
Term objects_term(Executor *executor, uint32_t object);
// The pointer's object as a real term, also for object 0.
Term objects_number(Executor *executor, SymbolicValue pointer);
Term objects_points_to(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                       uint32_t object);
SymbolicValue objects_choose(Executor *executor, Term condition, SymbolicValue then,
                             SymbolicValue otherwise);

// For a term, or an array of terms, that was made by this module or given to objects_set_targets().
const Targets *objects_targets(Executor *executor, Term term);
const Targets *objects_unite(Executor *executor, const Targets *left, const Targets *right);
// Returns `term`.
Term objects_set_targets(Executor *executor, Term term, const Targets *targets);
