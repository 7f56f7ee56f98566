// What is not modelled is named, and matters only if it can be reached.
// run: -DUSE=0
// expect: SUCCESSFUL
// run: -DUSE=1
// expect: UNKNOWN
// output: inline assembly
// run: -DUSE=2
// expect: UNKNOWN
// output: longjmp
// run: -DUSE=3
// expect: UNKNOWN
// output: pthread_create
// run: -DUSE=4
// expect: UNKNOWN
// output: remove
#include <pthread.h>
#include <setjmp.h>

int use = USE;

int main(void) {
  jmp_buf buffer;
  pthread_t thread;
  int value = setjmp(buffer);
  if (use == 1) __asm__("incl %0" : "+r"(value));
  if (use == 2) longjmp(buffer, 1);
  if (use == 3) pthread_create(&thread, 0, 0, 0);
  if (use == 4) value = remove("file") + 1;
  assert(value == (use != 0));
}
