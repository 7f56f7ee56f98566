// Runs one execution of a checked program concretely, and tells what happens in it.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"
#include "support/deadline.h"

typedef enum ReplayEnd {
  REPLAY_FINISHED,       // returned, halted, or failed an assumption
  REPLAY_VIOLATED,       // `property`
  REPLAY_INVALID_ACCESS, // not checked, but what follows would be no real execution
  REPLAY_UNSUPPORTED,
  REPLAY_STOPPED, // by the deadline, the observer, or a limit on memory or call depth
} ReplayEnd;

typedef struct ReplayResult {
  ReplayEnd end;
  uint32_t property;
  Location location;
  Location leaked; // for a leak: where the user's code allocated an object that is left over
  // On the way, and unchecked:
  bool has_wrapped;  // a signed operation overflowed
  bool is_undefined; // the run chose an undefined result; see ir/undefined.h
  bool is_oversized; // the live objects did not fit the address space
} ReplayResult;

typedef struct ConcreteValue {
  Type type;
  Bits bits;       // of a pointer: its offset
  uint32_t object; // of a pointer
} ConcreteValue;

typedef struct Replay Replay;

typedef enum ReplayEventKind {
  REPLAY_EVENT_BEFORE, // `instruction` is about to run; if NULL, the exit of `block` is
  REPLAY_EVENT_VALUE,  // `instruction` wrote `value`: by ASSIGN, INPUT, STORE, ALLOCATE or CALL
  REPLAY_EVENT_ENTER,  // `instruction` has entered `function`, whose parameters are set
  REPLAY_EVENT_BRANCH, // the exit of `block` went by `value`
  REPLAY_EVENT_UNINITIALISED, // `expression`, a variable or a load, read `value`, which nothing
                              // wrote
} ReplayEventKind;

typedef struct ReplayEvent {
  ReplayEventKind kind;
  const Function *function;
  const Block *block;
  const Instruction *instruction;
  const Expression *expression;
  ConcreteValue value;
  uint32_t call_depth;
} ReplayEvent;

// Returns false to stop the run.
typedef bool ReplayObserver(void *context, Replay *replay, const ReplayEvent *event);

// Without an observer this runs at the interpreter's full speed.
ReplayResult replay_run(const Program *program, const Choices *choices, ReplayObserver *observe,
                        void *context, Deadline deadline);

// For choices that may well lead nowhere: also stops after about so many branches and calls.
ReplayResult replay_run_briefly(const Program *program, const Choices *choices, uint64_t steps,
                                Deadline deadline);

// For observers: a value in the current call. False if that would read invalid memory.
bool replay_evaluate(Replay *replay, const Expression *expression, ConcreteValue *value);
// For observers: a parameter of the current call, which is of `function`.
ConcreteValue replay_parameter(Replay *replay, const Function *function, size_t slot);
// For observers: the byte at an offset from where such a parameter points. False if there is none.
bool replay_byte_behind(Replay *replay, const Function *function, size_t slot, uint64_t offset,
                        uint8_t *byte);
// For observers: N if the value points into heap#N, alive or not; else 0.
uint32_t replay_heap_number(const Replay *replay, ConcreteValue value);
// For observers: the value as a user would write it: 42, 1.5, NULL, &buffer + 8, &heap#2.
char *replay_format_value(Replay *replay, Arena *arena, ConcreteValue value);
