// The concrete interpreter: runs one execution of a checked or working program at a time, and can
// be paused, resumed and cheaply reset.
#pragma once

#include "interpreter/code/arithmetic.h"
#include "interpreter/store/store.h"

typedef enum MachineStop {
  // The run may go on after these two.
  MACHINE_PAUSED,
  MACHINE_NOTICE,
  MACHINE_FINISHED,
  MACHINE_REJECTED,
  MACHINE_VIOLATED,
  MACHINE_INVALID_ACCESS,
  MACHINE_UNSUPPORTED,
  MACHINE_FULL, // out of the memory that it may use
} MachineStop;

typedef struct MachineFrame {
  const Routine *routine;
  uint32_t call;             // the operation that made it
  uint32_t first_allocation; // in Machine.allocations
} MachineFrame;

// With CODE_WATCHED: a branch took successors[outcome], either for the first time or with operands
// `distance` apart, which is less than its `closest`. The watcher updates the branch.
typedef void BranchWatcher(void *context, Operation *branch, unsigned outcome, uint64_t distance);

typedef struct Machine {
  Code code;
  Store store;
  VECTOR(RawValue) registers;
  VECTOR(MachineFrame) frames;
  VECTOR(RawValue) saved; // the locals of calls whose function has been called again
  uint32_t *activations;  // by function
  IndexList allocations;  // stack objects without a variable
  IndexList externals;    // slots of the global registers that start with any value
  uint32_t next;          // operation
  uint32_t stopped_at;    // operation
  uint64_t steps;         // branches and calls so far, and other work at about their cost
  unsigned doubts;        // Doubt bits
  BranchWatcher *watch;   // gets the chooser's context
} Machine;

// `options` are CodeOption bits. The machine must stay where it is, and be reset before each run.
void machine_initialise(Machine *machine, const Program *program, unsigned options, Chooser chooser,
                        uint64_t memory_limit);
void machine_free(Machine *machine);
void machine_reset(Machine *machine);

// Goes on for about `steps` steps at most.
MachineStop machine_run(Machine *machine, uint64_t steps);

static inline const Operation *machine_operation(const Machine *machine) {
  return &machine->code.operations.items[machine->stopped_at];
}

static inline const Origin *machine_origin(const Machine *machine) {
  return &machine->code.origins.items[machine->stopped_at];
}

static inline RawValue *machine_variable(const Machine *machine, const Variable *variable) {
  return &machine->registers.items[code_register(&machine->code, variable)];
}

// Gives the value of an OPERATOR_AT_ENTRY, or returns false.
typedef bool EntryReader(void *context, const Expression *at_entry, RawValue *value);

// A value in the current call, without any effect on the run. False if it is not settled yet, or
// needs an invalid access. `read_entry` may be NULL.
bool machine_evaluate(Machine *machine, const Expression *expression, EntryReader *read_entry,
                      void *context, RawValue *value);

// A live heap object to which nothing leads, or 0. A temporary counts if it is still to be read.
// The run must be paused, or be about to start an instruction.
uint32_t machine_find_lost(Machine *machine);
