// What a counterexample takes from outside the program, in order, for witnesses and harnesses. It
// comes from a replay on the checked program, so inputs that were sliced away are in it too.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"
#include "report/evidence/standard_input.h"

// A call that gave the program a value.
typedef struct ExecutionInput {
  Bits value;
  const Instruction *call; // an INPUT, or a CALL of a source
  const Function *caller;
  Type type;
} ExecutionInput;

// A byte from __VERIFIER_nondet_memory. Positions count on from one call to the next.
typedef struct FilledByte {
  uint64_t position;
  uint8_t value;
} FilledByte;

typedef struct Execution {
  VECTOR(ExecutionInput) inputs;
  VECTOR(ExecutionInput) entry_arguments; // only `value` and `type`
  StandardInput standard_input;
  VECTOR(FilledByte) filled_bytes; // those that are not zero
  uint64_t filled_count;           // of all
  IndexList failed_allocations;    // counted from 0 over the user's own calls
  Location uninitialised;          // of the first such read, or nowhere
  Location target;                 // the user's statement in which the violation happens
} Execution;

Execution execution_record(const Program *program, const Choices *choices, uint32_t property,
                           const char *entry);
void execution_free(Execution *execution);

// A source is a function that only returns an arbitrary value: a stub, or a model such as rand.
// Returns the instruction that chooses the value, or NULL if the function is no source.
const Instruction *execution_source_choice(const Function *function);
// The function that an INPUT or a CALL stands for.
const char *execution_source_name(const Instruction *call);

// The value as a C constant expression.
const char *execution_literal(Arena *arena, Type type, Bits value);
