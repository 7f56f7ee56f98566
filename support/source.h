// Reads text files as people save them: with a byte-order mark, in UTF-16, with CRLF or CR.
#pragma once

#include "support/diagnostics.h"

// UTF-8 or single-byte text with no byte-order mark and no NUL, in which every line ends in '\n'.
typedef struct SourceText {
  char *text; // terminated; the caller frees it
  size_t length;
  bool was_changed; // differs from the bytes on disk by more than a final newline
} SourceText;

enum {
  SOURCE_MAXIMUM_BYTES = 256 << 20,
};

// Reports a missing, unreadable, empty, binary or oversized file, and returns false.
bool source_read(const char *path, SourceText *source, Diagnostics *diagnostics);

// The text of the line at `location` without its newline, or NULL. The caller frees it.
char *source_line(Location location);
