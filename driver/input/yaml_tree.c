// Builds a tree from libyaml's events. Its own loader would take ten times the memory for a long
// witness, and has no limit on nesting.
#include "driver/input/yaml_tree.h"

#include "support/map.h"
#include "support/source.h"
#include "support/unicode.h"

#include <string.h>
#include <yaml.h>

enum {
  MAXIMUM_NESTING = 64,
};

typedef struct Builder {
  const char *path;
  Arena *arena;
  Diagnostics *diagnostics;
  YamlNode *root;
  YamlNode **link[MAXIMUM_NESTING + 1]; // where the next node of each open level goes
  YamlNode *open[MAXIMUM_NESTING + 1];
  const char *open_anchor[MAXIMUM_NESTING + 1];
  size_t depth;
  StringMap anchors; // only of finished nodes, so the tree has no cycles
} Builder;

static Location location_of(const Builder *builder, yaml_mark_t mark) {
  return (Location){builder->path, (uint32_t)mark.line + 1, (uint32_t)mark.column + 1};
}

static YamlNode *add_node(Builder *builder, YamlKind kind, const yaml_event_t *event) {
  YamlNode *node = ARENA_NEW(builder->arena, YamlNode);
  node->kind = kind;
  node->location = location_of(builder, event->start_mark);
  *builder->link[builder->depth] = node;
  builder->link[builder->depth] = &node->next;
  return node;
}

static const char *copy_text(Builder *builder, const yaml_char_t *text) {
  return arena_string(builder->arena, (const char *)text);
}

static void name_node(Builder *builder, const char *anchor, const YamlNode *node) {
  if (anchor) {
    string_map_put(&builder->anchors, anchor, strlen(anchor), node);
  }
}

static bool open_node(Builder *builder, YamlKind kind, const yaml_event_t *event,
                      const yaml_char_t *anchor) {
  YamlNode *node = add_node(builder, kind, event);
  if (builder->depth == MAXIMUM_NESTING) {
    diagnostics_error(builder->diagnostics, node->location, "YAML nested more than %d deep",
                      MAXIMUM_NESTING);
    return false;
  }
  builder->depth++;
  builder->link[builder->depth] = &node->first;
  builder->open[builder->depth] = node;
  builder->open_anchor[builder->depth] = copy_text(builder, anchor);
  return true;
}

static bool add_alias(Builder *builder, const yaml_event_t *event) {
  const char *anchor = (const char *)event->data.alias.anchor;
  const YamlNode *original = string_map_get(&builder->anchors, anchor, strlen(anchor));
  if (!original) {
    diagnostics_error(builder->diagnostics, location_of(builder, event->start_mark),
                      "the YAML anchor '%s' is not defined", anchor);
    return false;
  }
  YamlNode *node = add_node(builder, original->kind, event);
  node->text = original->text;
  node->first = original->first;
  return true;
}

static bool add_event(Builder *builder, const yaml_event_t *event) {
  switch (event->type) {
  case YAML_SCALAR_EVENT: {
    YamlNode *node = add_node(builder, YAML_KIND_SCALAR, event);
    node->text = copy_text(builder, event->data.scalar.value);
    name_node(builder, copy_text(builder, event->data.scalar.anchor), node);
    return true;
  }
  case YAML_ALIAS_EVENT:
    return add_alias(builder, event);
  case YAML_SEQUENCE_START_EVENT:
    return open_node(builder, YAML_KIND_LIST, event, event->data.sequence_start.anchor);
  case YAML_MAPPING_START_EVENT:
    return open_node(builder, YAML_KIND_MAP, event, event->data.mapping_start.anchor);
  case YAML_SEQUENCE_END_EVENT:
  case YAML_MAPPING_END_EVENT:
    name_node(builder, builder->open_anchor[builder->depth], builder->open[builder->depth]);
    builder->depth--;
    return true;
  case YAML_STREAM_END_EVENT:
    diagnostics_error(builder->diagnostics, (Location){.file = builder->path},
                      "the file holds no YAML document");
    return false;
  default:
    return true;
  }
}

static bool build(Builder *builder, yaml_parser_t *parser) {
  for (;;) {
    yaml_event_t event;
    if (!yaml_parser_parse(parser, &event)) {
      diagnostics_error(builder->diagnostics, location_of(builder, parser->problem_mark),
                        "not valid YAML: %s", parser->problem ? parser->problem : "out of memory");
      return false;
    }
    bool is_done = event.type == YAML_DOCUMENT_END_EVENT;
    bool is_added = add_event(builder, &event);
    yaml_event_delete(&event);
    if (is_done || !is_added) {
      return is_added;
    }
  }
}

// libyaml refuses control characters even in comments, and some code pages have letters there.
static void blank_comment_lines(char *text) {
  while (*text) {
    text += strspn(text, " \t");
    size_t length = strcspn(text, "\n");
    if (*text == '#') {
      memset(text, '#', length);
    }
    text += length + (text[length] == '\n');
  }
}

const YamlNode *yaml_tree_read(const char *path, Arena *arena, Diagnostics *diagnostics) {
  SourceText source;
  if (!source_read(path, &source, diagnostics)) {
    return NULL;
  }
  blank_comment_lines(source.text);
  Builder builder = {.path = path, .arena = arena, .diagnostics = diagnostics};
  builder.link[0] = &builder.root;
  yaml_parser_t parser;
  yaml_parser_initialize(&parser);
  const char *text = unicode_repair(arena, source.text);
  yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
  bool is_built = build(&builder, &parser);
  yaml_parser_delete(&parser);
  string_map_free(&builder.anchors);
  free(source.text);
  return is_built ? builder.root : NULL;
}

const YamlNode *yaml_tree_get(const YamlNode *map, const char *key) {
  if (!map || map->kind != YAML_KIND_MAP) {
    return NULL;
  }
  for (const YamlNode *name = map->first; name; name = name->next->next) {
    if (name->text && strcmp(name->text, key) == 0) {
      return name->next;
    }
  }
  return NULL;
}

const char *yaml_tree_text(const YamlNode *map, const char *key) {
  const YamlNode *value = yaml_tree_get(map, key);
  return value ? value->text : NULL;
}

const YamlNode *yaml_tree_items(const YamlNode *list) {
  return list && list->kind == YAML_KIND_LIST ? list->first : NULL;
}
