// Why there is no verdict, and what the user can do about it.
#pragma once

#include "driver/run.h"

typedef struct Reason {
  const char *kind; // as docs/json.md lists them
  const char *message;
  Location location;  // of the construct, if the message is about one
  const char *advice; // or NULL
} Reason;

Reason reason_for_unknown(const Run *run, Arena *arena);
