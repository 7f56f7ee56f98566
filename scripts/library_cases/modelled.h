// Runs cases on the models, and compares what they see with the values at `expected`.
#include "observe.h"

#define PLACE(items, size) __builtin_memmove(__builtin_alloca(size), items, size)

void __VERIFIER_assume(int condition);
void __CPROVER_assert(int condition, const char *text);

static enum {
  IGNORE,
  REQUIRE,
  FOLLOW
} mode;
static const unsigned long long *expected;

static void allow(unsigned long long value) {
  if (mode == FOLLOW) {
    __VERIFIER_assume(value == *expected);
  }
  expected += mode != IGNORE;
}

static void see(unsigned long long value) {
  if (mode == REQUIRE) {
    __CPROVER_assert(value == *expected, "the model can differ from glibc");
  }
  allow(value);
}

// In the model, any output may fail.
static void fill_disk(void) {
}
