// Switches, jumps, statement expressions and cleanups.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>

static int log;
static void record(int *value) { log = log * 10 + *value; }

static int classify(long long value) {
  switch (value) {
  case -5 ... -1:
    return -1;
  default:
    value = 5;
  case 1:
  case 1LL << 40:
    value++;
    break;
  case 0:;
  }
  return value == 6;
}

static int with_cleanups(void) {
  int outer __attribute__((cleanup(record))) = 1;
  for (int i = 2;; i++) {
    int inner __attribute__((cleanup(record))) = i;
    if (i == 2) {
      continue;
    }
    return log;
  }
}

static int started;
__attribute__((constructor)) static void start(void) { started = 1; }

int main(void) {
  assert(classify(-3) == -1 && classify(7) == 1 && classify(1) == 0 && classify(0) == 0);
  assert(with_cleanups() == 2 && log == 231 && started);
  int count = 5, copied = 0;
  switch (count % 2) {
    do {
    case 0:
      copied++;
    case 1:
      copied++;
    } while ((count -= 2) > 0);
  }
  assert(copied == 5);
  static void *const targets[] = {&&first, &&second};
  int step = 0;
first:
  goto *targets[step++];
second:
  assert(step == 2 && step + ({ __label__ out; int old = step; goto out; old = 0; out: old; }) == 4);
  // A jump back over a declaration does not end the object's life.
  int *kept = 0;
again:;
  int value = kept ? *kept + 1 : 0;
  kept = &value;
  if (value == 0) {
    goto again;
  }
  assert(value == 1);
}
