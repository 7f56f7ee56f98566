// Hash maps from 64-bit keys or from strings to 64-bit values. A zeroed map is empty and ready.
// Maps cannot be iterated, so no output depends on a hash.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Map {
  struct MapEntry *entries;
  size_t count;
  size_t capacity;
} Map;

// Zero stands for "absent", so store an index as index + 1.
uint64_t map_get(const Map *map, uint64_t key);
void map_put(Map *map, uint64_t key, uint64_t value);
void *map_get_pointer(const Map *map, uint64_t key);
void map_put_pointer(Map *map, uint64_t key, const void *value);
void map_free(Map *map);

// Keys are not copied: they must outlive the map.
typedef struct StringMap {
  struct StringMapEntry *entries;
  size_t count;
  size_t capacity;
} StringMap;

void *string_map_get(const StringMap *map, const char *key, size_t length);
void string_map_put(StringMap *map, const char *key, size_t length, const void *value);
void string_map_free(StringMap *map);

static inline uint64_t hash_mix(uint64_t value) {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9U;
  value = (value ^ (value >> 27)) * 0x94d049bb133111ebU;
  return value ^ (value >> 31);
}

static inline uint64_t hash_combine(uint64_t hash, uint64_t value) {
  return hash_mix(hash * 0x9e3779b97f4a7c15U + value + 1);
}

uint64_t hash_bytes(const void *data, size_t length);
