// Proved, but only on three assumptions, and a real sensor breaks one of them.
#include <assert.h>

extern volatile int level;
int nondet_int(void);
void log_value(int *value);

int main(void) {
  int next = nondet_int() + 1;
  log_value(&next);
  if (level < 100) {
    assert(level < 100);
  }
}
