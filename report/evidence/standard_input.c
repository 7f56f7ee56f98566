// The model in frontend/library/models/input.c tells what it chooses by calling empty functions.
#include "report/evidence/standard_input.h"

#include <stdio.h>
#include <string.h>

enum {
  LONGEST_ESCAPE = sizeof "\\377" - 1,
};

static void replace_last_byte(StandardInput *input, bool is_negative, const char *number) {
  input->text.count -= input->text.count > 0;
  if (is_negative) {
    VECTOR_PUSH(&input->text, '-');
  }
  for (; *number; number++) {
    VECTOR_PUSH(&input->text, *number);
  }
}

void standard_input_note_call(StandardInput *input, Replay *replay, const Function *callee) {
  if (callee->role == ROLE_INPUT_BYTE) {
    input->is_read = true;
    int byte = (int)bits_signed(replay_parameter(replay, callee, 0).bits, 32);
    if (byte != EOF) {
      VECTOR_PUSH(&input->text, (char)byte);
    }
  } else if (callee->role == ROLE_INPUT_INTEGER) {
    char text[BITS_TEXT_SIZE];
    replace_last_byte(input, replay_parameter(replay, callee, 1).bits,
                      bits_format(text, replay_parameter(replay, callee, 0).bits, 64, false));
  } else if (callee->role == ROLE_INPUT_FLOAT) {
    char text[FLOATING_TEXT_SIZE];
    replace_last_byte(input, false,
                      floating_format(text, replay_parameter(replay, callee, 0).bits, 64));
  }
}

const char *standard_input_literal(Arena *arena, const StandardInput *input, size_t start,
                                   size_t length) {
  size_t count = input->text.count - start < length ? input->text.count - start : length;
  char *literal = arena_allocate(arena, count * LONGEST_ESCAPE + sizeof "\"\"");
  char *end = stpcpy(literal, "\"");
  for (size_t position = start; position < start + count; position++) {
    unsigned char byte = (unsigned char)input->text.items[position];
    // Two question marks could start a trigraph.
    bool follows_question = position > start && input->text.items[position - 1] == '?';
    if (byte == '\n' || byte == '\t') {
      end = stpcpy(end, byte == '\n' ? "\\n" : "\\t");
    } else if (byte == '"' || byte == '\\' || (byte == '?' && follows_question)) {
      end += sprintf(end, "\\%c", byte);
    } else {
      end += sprintf(end, byte >= ' ' && byte <= '~' ? "%c" : "\\%03o", byte);
    }
  }
  stpcpy(end, "\"");
  return literal;
}
