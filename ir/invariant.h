// Claims about the states at a loop head, or at the entry or exit of a recursive function.
#pragma once

#include "ir/program.h"

typedef enum InvariantPlace {
  INVARIANT_AT_LOOP,  // each time the head of `loop` is reached
  INVARIANT_AT_ENTRY, // at each call of a recursive function: over parameters and globals
  INVARIANT_AT_EXIT,  // at each of its returns: over `result`, globals, and AT_ENTRY of parameters
} InvariantPlace;

typedef struct Invariant {
  InvariantPlace place;
  const Function *function;
  uint32_t loop;
  const Expression *condition; // a bool over the function's locals, globals and memory
  const Variable *result;      // AT_EXIT: any local of the right type, standing for the result
  // Known to hold in every execution. An invariant without this is a guess that nothing may use.
  bool is_proved;
} Invariant;

typedef VECTOR(Invariant) InvariantList;
