// The lines of source files, for the formats that count columns in characters where we count bytes.
#pragma once

#include "support/arena.h"
#include "support/location.h"
#include "support/map.h"

// Reads each file once. Zeroed, it is empty and ready.
typedef struct SourceLines {
  Arena arena;
  StringMap files;
} SourceLines;

void source_lines_free(SourceLines *lines);

// Without its newline. Empty if it cannot be read, and then a character is a byte.
const char *source_lines_text(SourceLines *lines, Location location);

// Both leave the unknown column 0 as it is.
uint32_t source_lines_character_column(SourceLines *lines, Location in_bytes);
uint32_t source_lines_byte_column(SourceLines *lines, Location in_characters);
