// A position in a source file.
#pragma once

#include <stdint.h>

// Physical: `#line` markers in the user's files do not move it. Lines and columns start at 1, and
// columns count bytes. A zeroed Location is nowhere.
typedef struct Location {
  const char *file;
  uint32_t line;
  uint32_t column;
} Location;
