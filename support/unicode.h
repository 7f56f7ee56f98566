// File names and source text may be in any encoding, but JSON, YAML and XML must be Unicode.
#pragma once

#include "support/arena.h"

// `text` as valid UTF-8. A byte that is not part of a valid character is read as Latin-1.
const char *unicode_repair(Arena *arena, const char *text);
// The length of the character that `text` starts with, by the same rule.
size_t unicode_character_bytes(const char *text);
