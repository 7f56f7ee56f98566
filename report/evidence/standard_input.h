// The text on standard input that a counterexample needs.
#pragma once

#include "interpreter/replay.h"

typedef struct StandardInput {
  bool is_read;
  VECTOR(char) text; // the input may end after it
} StandardInput;

// To be called whenever a replay has entered a function.
void standard_input_note_call(StandardInput *input, Replay *replay, const Function *callee);

// At most `length` bytes from `start` on, as a C string literal.
const char *standard_input_literal(Arena *arena, const StandardInput *input, size_t start,
                                   size_t length);
