// A depth-first walk over the sequences of cases.
#include "analysis/shape/path.h"

#include <assert.h>

static void follow_one(Path *path, PathRunner *run, void *context) {
  path->depth = 0;
  path->stop = STOP_FINISHED;
  if (setjmp(path->exit) == 0) {
    run(context);
  }
}

static bool advance(Path *path) {
  assert(path->depth == path->splits.count);
  for (; path->splits.count > 0; path->splits.count--) {
    Split *last = &VECTOR_LAST(&path->splits);
    if (++last->taken < last->count) {
      return true;
    }
  }
  return false;
}

Stop path_follow_all(Path *path, PathRunner *run, void *context) {
  path->splits.count = 0;
  do {
    follow_one(path, run, context);
  } while (path->stop == STOP_FINISHED && advance(path));
  return path->stop;
}

uint32_t path_choose(Path *path, uint32_t count) {
  if (count == 0) {
    path_stop(path, STOP_FINISHED);
  }
  if (count == 1) {
    return 0;
  }
  if (path->depth == path->splits.count) {
    VECTOR_PUSH(&path->splits, (Split){0, count});
  }
  const Split *split = &path->splits.items[path->depth++];
  assert(split->count == count);
  return split->taken;
}

void path_stop(Path *path, Stop stop) {
  path->stop = stop;
  longjmp(path->exit, 1);
}
