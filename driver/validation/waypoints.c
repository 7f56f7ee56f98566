// Checks the structure that the format demands, and is lenient about all that does not matter.
#include "driver/validation/waypoints.h"

#include "driver/input/yaml_tree.h"
#include "report/witness/witness.h"
#include "support/path.h"
#include "support/source_lines.h"

#include <string.h>
#include <strings.h>

typedef struct Reader {
  const Task *task;
  WaypointList *waypoints;
  Diagnostics *diagnostics;
  SourceLines *lines;
  bool counts_bytes;
} Reader;

static const char *const kind_names[] = {
    [WAYPOINT_ASSUMPTION] = "assumption",
    [WAYPOINT_BRANCHING] = "branching",
    [WAYPOINT_FUNCTION_ENTER] = "function_enter",
    [WAYPOINT_FUNCTION_RETURN] = "function_return",
    [WAYPOINT_TARGET] = "target",
};

static bool refuse(const Reader *reader, const YamlNode *node, const char *message) {
  diagnostics_error(reader->diagnostics, node->location, "%s", message);
  return false;
}

static bool is_text(const char *text, const char *expected) {
  return text && strcmp(text, expected) == 0;
}

// Witnesses travel, so the folders in their file names mean little.
static const char *find_file(const Task *task, const char *name) {
  const char *found = NULL;
  VECTOR_EACH(file, &task->files) {
    if (!name || strcmp(*file, name) == 0) {
      return *file;
    }
    found = strcmp(path_last_part(*file), path_last_part(name)) == 0 ? *file : found;
  }
  if (found) {
    return found;
  }
  return task->files.count == 1 && !path_has_extension(name, ".h") ? task->files.items[0] : name;
}

static uint32_t read_number(const char *text) {
  char *end = NULL;
  unsigned long number = text ? strtoul(text, &end, 10) : 0;
  return text && !*end && number <= INT32_MAX ? (uint32_t)number : 0;
}

static void convert_column(const Reader *reader, Waypoint *waypoint) {
  uint32_t as_written = waypoint->location.column;
  uint32_t converted = source_lines_byte_column(reader->lines, waypoint->location);
  waypoint->location.column = reader->counts_bytes ? as_written : converted;
  waypoint->other_column = reader->counts_bytes ? converted : as_written;
}

static bool read_waypoint(const Reader *reader, const YamlNode *node, uint32_t segment) {
  Waypoint waypoint = {.segment = segment, .origin = node->location};
  while (!is_text(yaml_tree_text(node, "type"), kind_names[waypoint.kind])) {
    if (waypoint.kind++ == WAYPOINT_TARGET) {
      return refuse(reader, node, "this waypoint has no known 'type'");
    }
  }
  const char *action = yaml_tree_text(node, "action");
  waypoint.is_avoided = is_text(action, "avoid") && waypoint.kind != WAYPOINT_TARGET;
  if (!waypoint.is_avoided && !is_text(action, "follow")) {
    return refuse(reader, node, "this waypoint's 'action' must be 'follow' or 'avoid'");
  }
  const YamlNode *location = yaml_tree_get(node, "location");
  waypoint.location = (Location){find_file(reader->task, yaml_tree_text(location, "file_name")),
                                 read_number(yaml_tree_text(location, "line")),
                                 read_number(yaml_tree_text(location, "column"))};
  if (!waypoint.location.line) {
    return refuse(reader, node, "this waypoint has no 'location' with a 'line'");
  }
  convert_column(reader, &waypoint);
  waypoint.constraint = yaml_tree_text(yaml_tree_get(node, "constraint"), "value");
  if (!waypoint.constraint && waypoint.kind != WAYPOINT_FUNCTION_ENTER &&
      waypoint.kind != WAYPOINT_TARGET) {
    return refuse(reader, node, "this waypoint has no 'constraint' with a 'value'");
  }
  VECTOR_PUSH(reader->waypoints, waypoint);
  return true;
}

static bool read_segment(const Reader *reader, const YamlNode *segment, uint32_t number) {
  const YamlNode *item = yaml_tree_items(yaml_tree_get(segment, "segment"));
  if (!item) {
    return refuse(reader, segment, "expected a 'segment' with waypoints");
  }
  for (; item; item = item->next) {
    const YamlNode *node = yaml_tree_get(item, "waypoint");
    if (!node) {
      return refuse(reader, item, "expected a 'waypoint'");
    }
    if (!read_waypoint(reader, node, number)) {
      return false;
    }
    const Waypoint *waypoint = &VECTOR_LAST(reader->waypoints);
    if (waypoint->is_avoided != (item->next != NULL)) {
      return refuse(reader, node, "a segment must end with its only 'follow' waypoint");
    }
    if ((waypoint->kind == WAYPOINT_TARGET) != (!item->next && !segment->next)) {
      return refuse(reader, node, "a witness must end with its only 'target' waypoint");
    }
  }
  return true;
}

static void compare_task(const Reader *reader, const YamlNode *task) {
  const YamlNode *model = yaml_tree_get(task, "data_model");
  const char *ours = reader->task->pointer_width == 32 ? "ILP32" : "LP64";
  if (model && !is_text(model->text, ours)) {
    diagnostics_warning(reader->diagnostics, model->location,
                        "the witness is for another data model than %s; see --32 and --64", ours);
  }
  const YamlNode *hashes = yaml_tree_get(task, "input_file_hashes");
  const YamlNode *name = hashes && hashes->kind == YAML_KIND_MAP ? hashes->first : NULL;
  for (; name && name->text && name->next->text; name = name->next->next) {
    const char *file = find_file(reader->task, name->text);
    char hash[WITNESS_HASH_SIZE];
    if (file != name->text && strcasecmp(witness_hash_file(hash, file), name->next->text) != 0) {
      diagnostics_warning(reader->diagnostics, name->location,
                          "the witness was made for another version of %s", file);
    }
  }
}

static bool read_entry(Reader *reader, const YamlNode *entry) {
  const YamlNode *metadata = yaml_tree_get(entry, "metadata");
  const char *version = yaml_tree_text(metadata, "format_version");
  if (!version || strncmp(version, "2.", 2) != 0) {
    return refuse(reader, entry, "only witnesses with a 'format_version' of 2.x can be validated");
  }
  const YamlNode *producer = yaml_tree_get(metadata, "producer");
  reader->counts_bytes = is_text(yaml_tree_text(producer, "name"), "ctrbmc") &&
                         !yaml_tree_get(producer, "description");
  const YamlNode *segment = yaml_tree_items(yaml_tree_get(entry, "content"));
  if (!segment) {
    return refuse(reader, entry, "the witness has no 'content'");
  }
  for (uint32_t number = 0; segment; segment = segment->next) {
    if (!read_segment(reader, segment, number++)) {
      return false;
    }
  }
  compare_task(reader, yaml_tree_get(metadata, "task"));
  return true;
}

static const YamlNode *find_entry(const YamlNode *root, const char *type) {
  const YamlNode *entry = yaml_tree_items(root);
  while (entry && !is_text(yaml_tree_text(entry, "entry_type"), type)) {
    entry = entry->next;
  }
  return entry;
}

bool waypoints_read(const char *path, const Task *task, Arena *arena, WaypointList *waypoints,
                    Diagnostics *diagnostics) {
  if (path_has_extension(path, ".graphml")) {
    diagnostics_error(diagnostics, (Location){.file = path},
                      "only YAML witnesses can be validated, not GraphML");
    return false;
  }
  const YamlNode *root = yaml_tree_read(path, arena, diagnostics);
  if (!root) {
    return false;
  }
  SourceLines lines = {0};
  Reader reader = {task, waypoints, diagnostics, &lines, false};
  const YamlNode *entry = find_entry(root, "violation_sequence");
  bool is_read = entry ? read_entry(&reader, entry)
                       : refuse(&reader, root,
                                "not a violation witness: it has no 'violation_sequence' entry");
  source_lines_free(&lines);
  return is_read;
}

bool waypoints_are_of_other_kind(const char *path) {
  if (path_has_extension(path, ".graphml")) {
    return true;
  }
  Arena arena = {0};
  Diagnostics silent = {0};
  const YamlNode *root = yaml_tree_read(path, &arena, &silent);
  bool is_other = find_entry(root, "invariant_set") && !find_entry(root, "violation_sequence");
  arena_free(&arena);
  return is_other;
}
