// A depth-first walk over the sequences of cases.
#include "techniques/shape/path.h"

#include <assert.h>

static void follow_one(CasePath *path, PathRunner *run, void *context) {
  path->depth = 0;
  path->stop = STOP_FINISHED;
  if (setjmp(path->exit) == 0) {
    run(context);
  }
}

static bool advance(CasePath *path) {
  assert(path->depth == path->splits.count);
  for (; path->splits.count > 0; path->splits.count--) {
    CaseSplit *last = &VECTOR_LAST(&path->splits);
    if (++last->taken < last->count) {
      return true;
    }
  }
  return false;
}

PathStop path_follow_all(CasePath *path, PathRunner *run, void *context) {
  path->splits.count = 0;
  do {
    follow_one(path, run, context);
  } while (path->stop == STOP_FINISHED && advance(path));
  return path->stop;
}

uint32_t path_choose(CasePath *path, uint32_t count) {
  if (count == 0) {
    path_stop(path, STOP_FINISHED);
  }
  if (count == 1) {
    return 0;
  }
  if (path->depth == path->splits.count) {
    VECTOR_PUSH(&path->splits, (CaseSplit){0, count});
  }
  const CaseSplit *split = &path->splits.items[path->depth++];
  assert(split->count == count);
  return split->taken;
}

void path_stop(CasePath *path, PathStop stop) {
  path->stop = stop;
  longjmp(path->exit, 1);
}
