// Paged arrays indexed by term.
#include "backend/terms/term_map.h"

#include "support/memory.h"

void term_map_put(TermMap *map, uint32_t key, uint32_t value) {
  size_t page = key / TERM_MAP_PAGE_SIZE;
  if (page >= map->pages.count) {
    VECTOR_RESIZE(&map->pages, page + 1);
  }
  if (!map->pages.items[page]) {
    map->pages.items[page] = memory_allocate(TERM_MAP_PAGE_SIZE, sizeof(uint32_t));
  }
  map->pages.items[page][key % TERM_MAP_PAGE_SIZE] = value;
}

void term_map_free(TermMap *map) {
  VECTOR_EACH(page, &map->pages) {
    free(*page);
  }
  VECTOR_FREE(&map->pages);
}
