// The parts of file names.
#pragma once

#include <stdbool.h>

bool path_has_extension(const char *path, const char *extension);
bool path_is_yaml(const char *path);
const char *path_last_part(const char *path);
