// The lists of --show-properties and --show-loops.
#pragma once

#include "ir/program.h"

#include <stdio.h>

typedef struct Listing {
  bool has_properties;
  bool has_loops;
  bool is_json;
} Listing;

void report_write_listing(FILE *stream, Listing listing, const Program *checked);
// Whether a loop or a recursive function has this name.
bool report_lists_loop(const Program *checked, const char *name);
