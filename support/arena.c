// Bump allocation from chunks that grow with the arena.
#include "support/arena.h"

#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  ALIGNMENT = _Alignof(max_align_t),
  SMALLEST_CHUNK = 4 << 10,
  LARGEST_CHUNK = 1 << 20,
};

typedef struct ArenaChunk {
  struct ArenaChunk *previous;
  max_align_t data[];
} ArenaChunk;

static char *add_chunk(Arena *arena, size_t size) {
  ArenaChunk *chunk = memory_allocate(1, sizeof(ArenaChunk) + size);
  chunk->previous = arena->chunks;
  arena->chunks = chunk;
  arena->total += size;
  return (char *)chunk->data;
}

void *arena_allocate(Arena *arena, size_t size) {
  size = size ? (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1) : ALIGNMENT;
  if (size > arena->available) {
    size_t usual = SMALLEST_CHUNK + arena->total / 2;
    if (usual > LARGEST_CHUNK) {
      usual = LARGEST_CHUNK;
    }
    if (size > usual / 2) {
      return add_chunk(arena, size);
    }
    arena->next = add_chunk(arena, usual);
    arena->available = usual;
  }
  void *block = arena->next;
  arena->next += size;
  arena->available -= size;
  return block;
}

void *arena_duplicate(Arena *arena, const void *data, size_t size) {
  void *copy = arena_allocate(arena, size);
  if (size > 0) {
    memcpy(copy, data, size);
  }
  return copy;
}

char *arena_substring(Arena *arena, const char *text, size_t length) {
  char *copy = arena_allocate(arena, length + 1);
  if (length > 0) {
    memcpy(copy, text, length);
  }
  return copy;
}

char *arena_string(Arena *arena, const char *text) {
  return text ? arena_substring(arena, text, strlen(text)) : NULL;
}

char *arena_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);

  char *text = arena_allocate(arena, size);
  va_start(arguments, format);
  vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

void arena_free(Arena *arena) {
  while (arena->chunks) {
    ArenaChunk *previous = arena->chunks->previous;
    free(arena->chunks);
    arena->chunks = previous;
  }
  *arena = (Arena){0};
}
