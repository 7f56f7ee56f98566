// Growable arrays. A zeroed vector is empty and ready. The macros take the vector's address and
// may evaluate it more than once.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

// NOLINTBEGIN(bugprone-macro-parentheses): types and declared names cannot be parenthesised
#define VECTOR(Item)                                                                               \
  struct {                                                                                         \
    Item *items;                                                                                   \
    size_t count;                                                                                  \
    size_t capacity;                                                                               \
  }

// Loops with `item` pointing at each item in turn. The vector must not grow meanwhile.
#define VECTOR_EACH(item, vector)                                                                  \
  for (__typeof__(*(vector)->items) *item = (vector)->items;                                       \
       item && item < (vector)->items + (vector)->count; item++)
// NOLINTEND(bugprone-macro-parentheses)

#define VECTOR_RESERVE(vector, wanted)                                                             \
  do {                                                                                             \
    if ((wanted) > (vector)->capacity) {                                                           \
      (vector)->items =                                                                            \
          vector_grow((vector)->items, &(vector)->capacity, (wanted), sizeof(*(vector)->items));   \
    }                                                                                              \
  } while (0)

// The item is computed first, so it may read, or push to, the same vector.
#define VECTOR_PUSH(vector, ...)                                                                   \
  do {                                                                                             \
    __typeof__(*(vector)->items) vector_pushed = (__VA_ARGS__);                                    \
    VECTOR_RESERVE(vector, (vector)->count + 1);                                                   \
    (vector)->items[(vector)->count++] = vector_pushed;                                            \
  } while (0)

// New items are zeroed.
#define VECTOR_RESIZE(vector, wanted)                                                              \
  ((vector)->items = vector_resize((vector)->items, &(vector)->count, &(vector)->capacity,         \
                                   (wanted), sizeof(*(vector)->items)))

#define VECTOR_POP(vector) ((vector)->items[--(vector)->count])
#define VECTOR_LAST(vector) ((vector)->items[(vector)->count - 1])

#define VECTOR_FREE(vector)                                                                        \
  do {                                                                                             \
    free((void *)(vector)->items);                                                                 \
    (vector)->items = NULL;                                                                        \
    (vector)->count = 0;                                                                           \
    (vector)->capacity = 0;                                                                        \
  } while (0)

#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

typedef VECTOR(uint32_t) IndexList;
typedef VECTOR(const char *) TextList;

void *vector_grow(void *items, size_t *capacity, size_t wanted, size_t item_size);
void *vector_resize(void *items, size_t *count, size_t *capacity, size_t wanted, size_t item_size);
