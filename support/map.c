// Open addressing with linear probing, at most half full.
#include "support/map.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
  FIRST_CAPACITY = 16,
};

// Marks a free entry. The value of the one key that equals it is kept past the last entry.
static const uint64_t FREE_KEY = 0;

typedef struct MapEntry {
  uint64_t key;
  uint64_t value;
} MapEntry;

typedef struct StringMapEntry {
  const char *key;
  uint32_t length;
  uint32_t hash;
  const void *value;
} StringMapEntry;

static MapEntry *find_entry(const Map *map, uint64_t key) {
  if (key == FREE_KEY) {
    return &map->entries[map->capacity];
  }
  size_t mask = map->capacity - 1;
  size_t position = hash_mix(key) & mask;
  while (map->entries[position].key != key && map->entries[position].key != FREE_KEY) {
    position = (position + 1) & mask;
  }
  return &map->entries[position];
}

static void grow_map(Map *map) {
  Map old = *map;
  map->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
  map->entries = memory_allocate(map->capacity + 1, sizeof(MapEntry));
  for (size_t i = 0; old.entries && i <= old.capacity; i++) {
    if (old.entries[i].key != FREE_KEY || i == old.capacity) {
      *find_entry(map, old.entries[i].key) = old.entries[i];
    }
  }
  free(old.entries);
}

uint64_t map_get(const Map *map, uint64_t key) {
  return map->entries ? find_entry(map, key)->value : 0;
}

void map_put(Map *map, uint64_t key, uint64_t value) {
  if (2 * map->count >= map->capacity) {
    grow_map(map);
  }
  MapEntry *entry = find_entry(map, key);
  map->count += entry->key != key;
  *entry = (MapEntry){key, value};
}

void *map_get_pointer(const Map *map, uint64_t key) {
  return (void *)(uintptr_t)map_get(map, key);
}

void map_put_pointer(Map *map, uint64_t key, const void *value) {
  map_put(map, key, (uintptr_t)value);
}

void map_free(Map *map) {
  free(map->entries);
  *map = (Map){0};
}

uint64_t hash_bytes(const void *data, size_t length) {
  const unsigned char *bytes = data;
  uint64_t hash = length;
  for (; length >= sizeof(uint64_t); length -= sizeof(uint64_t), bytes += sizeof(uint64_t)) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    hash = hash_combine(hash, word);
  }
  uint64_t tail = 0;
  for (size_t i = 0; i < length; i++) {
    tail = tail << 8 | bytes[i];
  }
  return hash_combine(hash, tail);
}

static StringMapEntry *find_string(const StringMap *map, const char *key, size_t length,
                                   uint32_t hash) {
  size_t mask = map->capacity - 1;
  for (size_t position = hash & mask;; position = (position + 1) & mask) {
    StringMapEntry *entry = &map->entries[position];
    if (!entry->key ||
        (entry->hash == hash && entry->length == length && !memcmp(entry->key, key, length))) {
      return entry;
    }
  }
}

static void grow_string_map(StringMap *map) {
  StringMap old = *map;
  map->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
  map->entries = memory_allocate(map->capacity, sizeof(StringMapEntry));
  for (size_t i = 0; i < old.capacity; i++) {
    const StringMapEntry *entry = &old.entries[i];
    if (entry->key) {
      *find_string(map, entry->key, entry->length, entry->hash) = *entry;
    }
  }
  free(old.entries);
}

void *string_map_get(const StringMap *map, const char *key, size_t length) {
  if (!map->entries) {
    return NULL;
  }
  return (void *)find_string(map, key, length, (uint32_t)hash_bytes(key, length))->value;
}

void string_map_put(StringMap *map, const char *key, size_t length, const void *value) {
  if (2 * map->count >= map->capacity) {
    grow_string_map(map);
  }
  uint32_t hash = (uint32_t)hash_bytes(key, length);
  StringMapEntry *entry = find_string(map, key, length, hash);
  map->count += !entry->key;
  *entry = (StringMapEntry){key, (uint32_t)length, hash, value};
}

void string_map_free(StringMap *map) {
  free(map->entries);
  *map = (StringMap){0};
}
