// Works on the text of a path alone.
#include "support/path.h"

#include <string.h>

bool path_has_extension(const char *path, const char *extension) {
  const char *dot = strrchr(path, '.');
  return dot && strcasecmp(dot, extension) == 0;
}

const char *path_last_part(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

bool path_is_yaml(const char *path) {
  return path_has_extension(path, ".yml") || path_has_extension(path, ".yaml");
}
