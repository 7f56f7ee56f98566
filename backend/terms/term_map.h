// A map from terms, or other dense numbers, to 32-bit values. It allocates by the page, so a small
// query on a large store stays cheap. A zeroed map is empty, and zero stands for "absent".
#pragma once

#include "support/vector.h"

enum {
  TERM_MAP_PAGE_SIZE = 512,
};

typedef struct TermMap {
  VECTOR(uint32_t *) pages;
} TermMap;

static inline uint32_t term_map_get(const TermMap *map, uint32_t key) {
  size_t page = key / TERM_MAP_PAGE_SIZE;
  return page < map->pages.count && map->pages.items[page]
             ? map->pages.items[page][key % TERM_MAP_PAGE_SIZE]
             : 0;
}

void term_map_put(TermMap *map, uint32_t key, uint32_t value);
// Leaves the map empty.
void term_map_free(TermMap *map);
