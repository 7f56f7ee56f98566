// Case splits by replay. Code that meets several cases asks which one to follow, and goes on as if
// there were no other. It is then run again from the start until all cases have been followed.
#pragma once

#include "support/attributes.h"
#include "support/vector.h"

#include <setjmp.h>
#include <stdbool.h>

typedef enum PathStop {
  STOP_FINISHED = 1, // no execution takes this path, or it needs no more attention
  STOP_UNPROVED,     // an assertion may fail, or an access may be invalid
  STOP_MAY_LEAK,
  STOP_TOO_COSTLY,  // also if too many objects fit in no tree
  STOP_UNSUPPORTED, // no precision would help
} PathStop;

typedef struct CaseSplit {
  uint32_t taken;
  uint32_t count;
} CaseSplit;

typedef struct CasePath {
  VECTOR(CaseSplit) splits;
  size_t depth;  // how many of them this run has passed
  uint64_t work; // roughly, the fields visited so far
  PathStop stop;
  jmp_buf exit;
} CasePath;

typedef void PathRunner(void *context);

// Calls `run` once for each sequence of cases, and returns the first stop that is not FINISHED, if
// any. `run` must be deterministic, and keep all that it allocates in `context`.
MUST_USE PathStop path_follow_all(CasePath *path, PathRunner *run, void *context);
// A number below `count`. With no case at all, the path is finished.
uint32_t path_choose(CasePath *path, uint32_t count);
_Noreturn void path_stop(CasePath *path, PathStop stop);
