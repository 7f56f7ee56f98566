// Follows the pragmas of one file.
#pragma once

#include "frontend/parse/actions.h"

typedef struct SavedPack {
  uint8_t pack;
  const Name *label;
} SavedPack;

typedef struct Pragmas {
  uint8_t pack;
  VECTOR(SavedPack) saved_packs;
  SyntaxList linkage;    // WEAK and RENAME
  const Syntax *unknown; // may bear on all code after it
  // The first `CPROVER check` that is in force, and how many pushes were open then and are now.
  const Syntax *check;
  size_t check_depth;
  size_t depth;
} Pragmas;

// `lexer` stands after the word `pragma`. Returns a remark on the code at this place, or NULL.
Syntax *pragma_follow(Pragmas *pragmas, ParseState *state, Lexer *lexer, Location location);
// A remark on a function that starts here, for an earlier pragma; or NULL.
Syntax *pragma_in_force(const Pragmas *pragmas, ParseState *state);
