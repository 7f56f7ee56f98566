// A constructor runs although no code that is called mentions it, and another verifier's function
// is not one that does nothing.
// run: -DCASE=1
// expect: UNKNOWN
// output: constructor
// run: -DCASE=2
// expect: UNKNOWN
// output: copy
// run: -DCASE=3
// expect: UNKNOWN
// output: klee_make_symbolic
#include <assert.h>

int started;
void klee_make_symbolic(void *, unsigned long, const char *);

#if CASE == 1
void never_called(void) {
  void start(void) __attribute__((constructor));
}
#elif CASE == 2
__attribute__((constructor)) void first(void) {
}
__attribute__((copy(first))) void start(void);
#endif

void start(void) {
  started = 1;
}

int main(void) {
#if CASE == 3
  klee_make_symbolic(&started, sizeof started, "started");
#endif
  assert(!started);
}
