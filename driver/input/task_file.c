// Reads SV-COMP task definitions, in which paths are relative to the definition.
#include "driver/input/task_file.h"

#include "driver/input/yaml_tree.h"
#include "support/path.h"

#include <glob.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef struct Reader {
  const char *folder; // empty, or ends in '/'
  Arena *arena;
  TaskFile *task;
  Diagnostics *diagnostics;
} Reader;

static bool refuse(const Reader *reader, const YamlNode *node, const char *message) {
  diagnostics_error(reader->diagnostics, node->location, "%s", message);
  return false;
}

static const char *join(Arena *arena, const char *folder, const char *path) {
  return arena_format(arena, "%s%s", path[0] == '/' ? "" : folder, path);
}

// A pattern that matches only `text`.
static const char *escape_pattern(Arena *arena, const char *text) {
  char *pattern = arena_allocate(arena, 2 * strlen(text) + 1);
  for (char *next = pattern; *text; text++) {
    if (strchr("*?[\\", *text)) {
      *next++ = '\\';
    }
    *next++ = *text;
  }
  return pattern;
}

static bool add_matches(const Reader *reader, const YamlNode *pattern) {
  if (!pattern->text || !pattern->text[0]) {
    return refuse(reader, pattern, "expected the name of an input file");
  }
  Arena *arena = reader->arena;
  const char *path = join(arena, reader->folder, pattern->text);
  if (access(path, F_OK) == 0) {
    VECTOR_PUSH(&reader->task->files, path);
    return true;
  }
  glob_t matches;
  if (glob(join(arena, escape_pattern(arena, reader->folder), pattern->text), 0, NULL, &matches)) {
    return refuse(reader, pattern, arena_format(arena, "no file matches '%s'", path));
  }
  for (size_t match = 0; match < matches.gl_pathc; match++) {
    VECTOR_PUSH(&reader->task->files, arena_string(arena, matches.gl_pathv[match]));
  }
  globfree(&matches);
  return true;
}

static bool read_files(const Reader *reader, const YamlNode *root) {
  const YamlNode *files = yaml_tree_get(root, "input_files");
  if (!files) {
    return refuse(reader, root, "not an SV-COMP task: it has no 'input_files'");
  }
  if (!yaml_tree_items(files)) {
    return add_matches(reader, files);
  }
  for (const YamlNode *item = files->first; item; item = item->next) {
    if (!add_matches(reader, item)) {
      return false;
    }
  }
  return true;
}

static bool read_properties(const Reader *reader, const YamlNode *properties) {
  if (properties && properties->kind != YAML_KIND_LIST) {
    return refuse(reader, properties, "'properties' must be a list");
  }
  for (const YamlNode *item = yaml_tree_items(properties); item; item = item->next) {
    const char *path = yaml_tree_text(item, "property_file");
    if (!path) {
      return refuse(reader, item, "this property has no 'property_file'");
    }
    VECTOR_PUSH(&reader->task->property_files, join(reader->arena, reader->folder, path));
  }
  return true;
}

static bool read_options(const Reader *reader, const YamlNode *options) {
  const YamlNode *language = yaml_tree_get(options, "language");
  if (language && (!language->text || strcasecmp(language->text, "C") != 0)) {
    return refuse(reader, language, "only tasks in the language C can be verified");
  }
  const YamlNode *model = yaml_tree_get(options, "data_model");
  if (!model) {
    return true;
  }
  if (model->text && strcasecmp(model->text, "ILP32") == 0) {
    reader->task->pointer_width = 32;
  } else if (model->text && strcasecmp(model->text, "LP64") == 0) {
    reader->task->pointer_width = 64;
  }
  return reader->task->pointer_width || refuse(reader, model, "'data_model' must be ILP32 or LP64");
}

// A validation task lists its witness among the input files too, perhaps under another folder.
static bool read_witness(const Reader *reader, const YamlNode *witness) {
  if (!witness) {
    return true;
  }
  if (!witness->text || !witness->text[0]) {
    return refuse(reader, witness, "expected the name of a witness file");
  }
  TaskFile *task = reader->task;
  task->witness = join(reader->arena, reader->folder, witness->text);
  size_t kept = 0;
  VECTOR_EACH(file, &task->files) {
    if (strcmp(path_last_part(*file), path_last_part(witness->text)) == 0) {
      task->witness = *file;
    } else {
      task->files.items[kept++] = *file;
    }
  }
  task->files.count = kept;
  return kept > 0 || refuse(reader, witness, "the task has no input file besides this witness");
}

static bool check_version(const Reader *reader, const YamlNode *version) {
  if (!version || (version->text && strchr("012", version->text[0]) && version->text[0] &&
                   version->text[1] == '.')) {
    return true;
  }
  return refuse(reader, version, "only task formats up to 2.x can be read");
}

bool task_file_read(const char *path, Arena *arena, TaskFile *task, Diagnostics *diagnostics) {
  *task = (TaskFile){0};
  const char *slash = strrchr(path, '/');
  const char *folder = arena_substring(arena, path, slash ? (size_t)(slash + 1 - path) : 0);
  Reader reader = {folder, arena, task, diagnostics};
  const YamlNode *root = yaml_tree_read(path, arena, diagnostics);
  const YamlNode *options = yaml_tree_get(root, "options");
  return root && check_version(&reader, yaml_tree_get(root, "format_version")) &&
         read_files(&reader, root) && read_properties(&reader, yaml_tree_get(root, "properties")) &&
         read_options(&reader, options) &&
         read_witness(&reader, yaml_tree_get(options, "witness_input_file"));
}
