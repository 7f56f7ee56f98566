// Finds statements, branches and calls by the positions that instructions carry.
#include "driver/validation/spots.h"

#include "ir/scopes.h"
#include "support/memory.h"

#include <string.h>

static void add_spot(Spots *spots, WaypointKind kind, Location location, Function *function,
                     Block *block, size_t position) {
  if (location.line && location.file) {
    VECTOR_PUSH(&spots->all, (Spot){kind, location, function, block, (uint32_t)position, 0});
  }
}

static Location location_at(const Block *block, size_t position) {
  if (position < block->instructions.count) {
    const Instruction *instruction = &block->instructions.items[position];
    return instruction->kind == INSTRUCTION_DEAD ? (Location){0} : instruction->location;
  }
  return block->exit.location;
}

// Blocks come after their forward predecessors, so a statement starts where its place first shows.
static void find_in_block(Spots *spots, Function *function, Block *block, Map *statements) {
  size_t count = block->instructions.count;
  for (size_t position = 0; position <= count; position++) {
    Location location = location_at(block, position);
    uint64_t key = (uint64_t)location.line << 32 | location.column;
    if (!map_get(statements, key)) {
      map_put(statements, key, 1);
      add_spot(spots, WAYPOINT_ASSUMPTION, location, function, block, position);
    }
    if (position < count) {
      const Instruction *instruction = &block->instructions.items[position];
      add_spot(spots, WAYPOINT_FUNCTION_ENTER, instruction->closing, function, block, position);
      if (instruction->kind == INSTRUCTION_INPUT ||
          (instruction->kind == INSTRUCTION_CALL &&
           instruction->callee->result.kind != TYPE_VOID)) {
        add_spot(spots, WAYPOINT_FUNCTION_RETURN, instruction->closing, function, block,
                 position + 1);
      }
    }
  }
  if (block->exit.kind == EXIT_BRANCH) {
    add_spot(spots, WAYPOINT_BRANCHING, block->exit.keyword, function, block, count);
  }
}

static int compare_places(WaypointKind kind, Location location, const Spot *spot) {
  if (kind != spot->kind) {
    return kind < spot->kind ? -1 : 1;
  }
  int order = location.file == spot->location.file ? 0 : strcmp(location.file, spot->location.file);
  return order ? order : location_compare(location, spot->location);
}

static int compare_spots(const void *left_item, const void *right_item) {
  const Spot *left = *(const Spot *const *)left_item;
  const Spot *right = *(const Spot *const *)right_item;
  int order = compare_places(left->kind, left->location, right);
  return order ? order : (left > right) - (left < right);
}

void spots_find(Spots *spots, const Program *program) {
  *spots = (Spots){0};
  VECTOR_EACH(function, &program->functions) {
    if ((*function)->is_library || (*function)->is_stub) {
      continue;
    }
    Map statements = {0};
    VECTOR_EACH(block, &(*function)->blocks) {
      find_in_block(spots, *function, *block, &statements);
    }
    map_free(&statements);
  }
  VECTOR_EACH(spot, &spots->all) {
    VECTOR_PUSH(&spots->sorted, spot);
  }
  if (spots->sorted.count > 0) {
    qsort((void *)spots->sorted.items, spots->sorted.count, sizeof(Spot *), compare_spots);
  }
  const Spot *point = NULL;
  VECTOR_EACH(spot, &spots->sorted) {
    if (!point || compare_places(point->kind, point->location, *spot) != 0 ||
        point->function != (*spot)->function) {
      point = *spot;
    }
    (*spot)->point = (uint32_t)(point - spots->all.items);
  }
}

void spots_free(Spots *spots) {
  VECTOR_FREE(&spots->all);
  VECTOR_FREE(&spots->sorted);
}

static const Spot *point_on_line(const Spots *spots, size_t rank, const Waypoint *waypoint) {
  const Spot *spot = rank < spots->sorted.count ? spots->sorted.items[rank] : NULL;
  bool fits = spot && spot->kind == waypoint->kind &&
              location_same_file(spot->location, waypoint->location) &&
              spot->location.line == waypoint->location.line;
  return fits ? &spots->all.items[spot->point] : NULL;
}

// The rank of the first spot of this kind that is not before `location`.
static size_t first_from(const Spots *spots, WaypointKind kind, Location location) {
  size_t low = 0;
  size_t high = spots->sorted.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (compare_places(kind, location, spots->sorted.items[middle]) > 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static const Spot *point_at_column(const Spots *spots, const Waypoint *waypoint, uint32_t column) {
  Location location = {waypoint->location.file, waypoint->location.line, column};
  const Spot *point = point_on_line(spots, first_from(spots, waypoint->kind, location), waypoint);
  return point && point->location.column == column ? point : NULL;
}

const Spot *spots_resolve(const Spots *spots, const Waypoint *waypoint) {
  const Spot *point = point_at_column(spots, waypoint, waypoint->location.column);
  point = point ? point : point_at_column(spots, waypoint, waypoint->other_column);
  size_t rank = first_from(spots, waypoint->kind, waypoint->location);
  point = point ? point : point_on_line(spots, rank, waypoint);
  return point ? point : point_on_line(spots, rank - 1, waypoint);
}
