// Weak symbols, aliases and assembler names mean what they mean to the linker.
// run: --validate-passes
// expect: SUCCESSFUL
// run: -DCASE=1
// expect: FAILED
// run: -DCASE=2
// expect: FAILED
// run: -DCASE=3
// expect: FAILED
#include <assert.h>

void optional(void) __attribute__((weak));
extern int setting;
#pragma weak setting
static void reference(void) __attribute__((weakref("nowhere")));
static int present(void) __attribute__((weakref("seven")));
void (*hook)(void) = optional;

int seven(void) { return 7; }
#pragma weak fallback = seven
int fallback(void);
#pragma redefine_extname old_name seven
int old_name(void);
int labelled(void) __asm__("eight");
int labelled(void) { return 8; }
int eight(void);
extern int left __asm__("shared"), right __asm__("shared");
int shared;
void stop(void) __asm__("abort");

int main(void) {
  assert(!optional && !&setting && !reference && !hook && present);
  assert(present() + fallback() + old_name() == 21 && eight() == 8);
  left = 1;
  assert(right == 1);
#if CASE == 1
  optional();
#elif CASE == 2
  return setting;
#elif CASE == 3
  reference();
#endif
  stop();
  assert(0);
}
