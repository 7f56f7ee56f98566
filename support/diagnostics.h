// Errors and warnings about the user's input, with the source line and a caret.
#pragma once

#include "support/location.h"

#include <stdbool.h>
#include <stdio.h>

enum {
  DIAGNOSTICS_MESSAGE_SIZE = 512,
};

typedef struct Diagnostics {
  FILE *stream; // NULL for silence
  bool colour;
  unsigned error_count;
  char first_error[DIAGNOSTICS_MESSAGE_SIZE]; // "file:line:column: message"
} Diagnostics;

// Parts of `location` that are zero are left out. Only errors show the source line.
__attribute__((format(printf, 3, 4))) void
diagnostics_error(Diagnostics *diagnostics, Location location, const char *format, ...);
__attribute__((format(printf, 3, 4))) void
diagnostics_warning(Diagnostics *diagnostics, Location location, const char *format, ...);

// Prints the line at `location` with a caret under its column, if the file can be read.
void diagnostics_print_excerpt(FILE *stream, Location location, bool colour);
