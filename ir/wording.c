// Rewords a description by the first row that fits its start. The user's own assertions are left as
// they are.
#include "ir/wording.h"

#include <ctype.h>
#include <string.h>

typedef struct Wording {
  PropertyKind kind;
  const char *start;
  // In the claim, these stand around the rest of the description.
  const char *before;
  const char *after;
  const char *anonymous_rest; // if the rest is an expression: what stands for any
} Wording;

static const Wording WORDINGS[] = {
    {PROPERTY_DEREFERENCE, "invalid read of", "the read of", " is valid", " memory"},
    {PROPERTY_DEREFERENCE, "invalid write to", "the write to", " is valid", " memory"},
    {PROPERTY_DEREFERENCE, "call through a pointer to no function", "the called pointer",
     " points to a function", NULL},
    {PROPERTY_ARRAY_BOUNDS, "index out of bounds in ", "the index of ", " is within bounds", NULL},
    {PROPERTY_ERROR_CALL, "call of ", "", " is not called", NULL},
    {PROPERTY_FREE, "free of a pointer that is not allocated", "the pointer that is freed",
     " is null or allocated", NULL},
    {PROPERTY_DIVISION_BY_ZERO, "division by zero", "the divisor", " is not zero", NULL},
    {PROPERTY_OVERFLOW, "signed overflow in ", "the result of ", " fits its type", NULL},
    {PROPERTY_SHIFT, "shift distance is negative or too large", "the shift distance",
     " is in range", NULL},
    {PROPERTY_MEMORY_CLEANED, "allocated memory is never freed", "all allocated memory is freed",
     "", NULL},
    {PROPERTY_PRECONDITION, "the length of ", "the length of ", "", NULL},
    {PROPERTY_PRECONDITION, "", "it never happens that ", "", NULL},
};

static const Wording *find_wording(const Property *property) {
  for (size_t row = 0; row < ARRAY_LENGTH(WORDINGS); row++) {
    const Wording *wording = &WORDINGS[row];
    if (wording->kind == property->kind &&
        strncmp(property->description, wording->start, strlen(wording->start)) == 0) {
      return wording;
    }
  }
  return NULL;
}

const char *wording_claim(Arena *arena, const Property *property) {
  const Wording *wording = find_wording(property);
  if (wording) {
    return arena_format(arena, "%s%s%s", wording->before,
                        property->description + strlen(wording->start), wording->after);
  }
  bool is_claim = property->kind == PROPERTY_ASSERTION || property->kind == PROPERTY_ARRAY_BOUNDS;
  return is_claim ? property->description : arena_format(arena, "no %s", property->description);
}

static bool has_word(const char *text, const char *word) {
  for (const char *found = text; *word && (found = strstr(found, word)); found++) {
    if ((found == text || !isalnum((unsigned char)found[-1])) &&
        !isalnum((unsigned char)found[strlen(word)])) {
      return true;
    }
  }
  return false;
}

const char *wording_within(Arena *arena, const Property *property, const char *model) {
  const Wording *wording = find_wording(property);
  if (wording && wording->anonymous_rest) {
    return arena_format(arena, "%s%s in %s", wording->start, wording->anonymous_rest, model);
  }
  bool is_leak =
      property->kind == PROPERTY_MEMORY_TRACKED || property->kind == PROPERTY_MEMORY_CLEANED;
  return is_leak || has_word(property->description, model)
             ? property->description
             : arena_format(arena, "%s in %s", property->description, model);
}

const char *wording_operator(Arena *arena, const Property *property) {
  const char *quote = strchr(property->description, '\'');
  return quote ? arena_substring(arena, quote + 1, strcspn(quote + 1, "'")) : property->description;
}
