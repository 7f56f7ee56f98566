// Works from the positions that the front end records, so it needs no syntax tree.
#include "ir/scopes.h"

#include <string.h>

typedef struct Declaration {
  Variable *variable;
  const struct Declaration *next; // of the same name
} Declaration;

int location_compare(Location left, Location right) {
  if (left.line != right.line) {
    return left.line < right.line ? -1 : 1;
  }
  return (left.column > right.column) - (left.column < right.column);
}

int location_compare_across_files(Location left, Location right) {
  int order = strcmp(left.file ? left.file : "", right.file ? right.file : "");
  return order ? order : location_compare(left, right);
}

bool location_same_file(Location left, Location right) {
  return left.file == right.file || (left.file && right.file && strcmp(left.file, right.file) == 0);
}

static size_t identifier_length(const char *name) {
  return strcspn(name, ".[");
}

void scopes_build(Scopes *scopes, const Program *program) {
  *scopes = (Scopes){0};
  VECTOR_EACH(item, &program->variables) {
    Variable *variable = *item;
    if (variable->is_temporary || !variable->location.line) {
      continue;
    }
    size_t length = identifier_length(variable->name);
    Declaration *declaration = ARENA_NEW(&scopes->arena, Declaration);
    *declaration =
        (Declaration){variable, string_map_get(&scopes->declarations, variable->name, length)};
    string_map_put(&scopes->declarations, variable->name, length, declaration);
  }
}

void scopes_free(Scopes *scopes) {
  string_map_free(&scopes->declarations);
  arena_free(&scopes->arena);
}

static bool is_visible(const Variable *variable, Location place) {
  if (!location_same_file(variable->location, place) ||
      location_compare(variable->location, place) >= 0) {
    return false;
  }
  return variable->scope_end.line ? location_compare(place, variable->scope_end) <= 0
                                  : !variable->owner;
}

Variable *scopes_find(const Scopes *scopes, const char *name, Location place) {
  Variable *innermost = NULL;
  for (const Declaration *declaration =
           string_map_get(&scopes->declarations, name, identifier_length(name));
       declaration; declaration = declaration->next) {
    Variable *variable = declaration->variable;
    if (is_visible(variable, place) &&
        (!innermost || location_compare(innermost->location, variable->location) < 0)) {
      innermost = variable;
    }
  }
  return innermost;
}

bool scopes_show(const Scopes *scopes, const Variable *variable, Location place) {
  const Variable *meant =
      variable->is_temporary ? NULL : scopes_find(scopes, variable->name, place);
  return meant && location_same_file(meant->location, variable->location) &&
         location_compare(meant->location, variable->location) == 0;
}
