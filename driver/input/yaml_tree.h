// A YAML document as a small tree. Lookups accept NULL and nodes of the wrong kind, so a reader
// checks only the end of a path.
#pragma once

#include "support/arena.h"
#include "support/diagnostics.h"

typedef enum YamlKind {
  YAML_KIND_SCALAR,
  YAML_KIND_LIST,
  YAML_KIND_MAP, // its children are keys and values in turn
} YamlKind;

typedef struct YamlNode {
  YamlKind kind;
  Location location;
  const char *text; // of a scalar
  struct YamlNode *first;
  struct YamlNode *next;
} YamlNode;

// The first document in the file, or NULL after reporting why there is none.
const YamlNode *yaml_tree_read(const char *path, Arena *arena, Diagnostics *diagnostics);

const YamlNode *yaml_tree_get(const YamlNode *map, const char *key);
// The scalar under `key`, or NULL.
const char *yaml_tree_text(const YamlNode *map, const char *key);
// The first item of a list, or NULL.
const YamlNode *yaml_tree_items(const YamlNode *list);
