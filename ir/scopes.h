// Which variable a name means at a place in the source.
#pragma once

#include "ir/program.h"
#include "support/map.h"

typedef struct Scopes {
  Arena arena;
  StringMap declarations;
} Scopes;

void scopes_build(Scopes *scopes, const Program *program);
void scopes_free(Scopes *scopes);

// The innermost variable that is visible at `place` under the first identifier of `name`, or NULL.
Variable *scopes_find(const Scopes *scopes, const char *name, Location place);
// Whether its name means this variable at `place`. It may be a copy, or a field, of the original.
bool scopes_show(const Scopes *scopes, const Variable *variable, Location place);

// Of two places in one file: negative, zero or positive, as for qsort.
int location_compare(Location left, Location right);
int location_compare_across_files(Location left, Location right);
bool location_same_file(Location left, Location right);
