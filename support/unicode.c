// Validates UTF-8 as RFC 3629 defines it.
#include "support/unicode.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

// The length of the valid character at `text`, or 0.
static size_t character_length(const unsigned char *text) {
  static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  if (text[0] < 0x80) {
    return 1;
  }
  size_t length = text[0] >= 0xf8 ? 0 : text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
  if (length == 0 || text[0] < 0xc0) {
    return 0;
  }
  uint32_t code = text[0] & (0x7fU >> length);
  for (size_t position = 1; position < length; position++) {
    if ((text[position] & 0xc0) != 0x80) {
      return 0;
    }
    code = code << 6 | (text[position] & 0x3fU);
  }
  bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
  return code >= smallest[length] && code <= 0x10ffff && !is_surrogate ? length : 0;
}

size_t unicode_character_bytes(const char *text) {
  size_t length = character_length((const unsigned char *)text);
  return length ? length : 1;
}

const char *unicode_repair(Arena *arena, const char *text) {
  const unsigned char *next = (const unsigned char *)text;
  while (*next && character_length(next)) {
    next += character_length(next);
  }
  if (!*next) {
    return text;
  }
  char *repaired = arena_allocate(arena, 2 * strlen(text) + 1);
  char *end = repaired;
  for (next = (const unsigned char *)text; *next;) {
    size_t length = character_length(next);
    if (length) {
      end = mempcpy(end, next, length);
      next += length;
    } else {
      *end++ = (char)(0xc0 | *next >> 6);
      *end++ = (char)(0x80 | (*next++ & 0x3f));
    }
  }
  return repaired;
}
