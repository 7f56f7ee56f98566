// Storage for things that share a lifetime. A zeroed Arena is empty and ready.
#pragma once

#include <stddef.h>

typedef struct Arena {
  struct ArenaChunk *chunks;
  char *next;
  size_t available;
  size_t total;
} Arena;

// Zeroed and aligned for any type.
void *arena_allocate(Arena *arena, size_t size);
#define ARENA_NEW(arena, Item) ((Item *)arena_allocate((arena), sizeof(Item)))
#define ARENA_ARRAY(arena, Item, count) ((Item *)arena_allocate((arena), sizeof(Item) * (count)))

void *arena_duplicate(Arena *arena, const void *data, size_t size);
// A terminated copy of `length` characters.
char *arena_substring(Arena *arena, const char *text, size_t length);
// A copy of `text`, or NULL for NULL.
char *arena_string(Arena *arena, const char *text);
__attribute__((format(printf, 2, 3))) char *arena_format(Arena *arena, const char *format, ...);

// Frees everything and leaves the arena empty.
void arena_free(Arena *arena);
