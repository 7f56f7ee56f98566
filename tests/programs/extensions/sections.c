// Tables of functions in the start-up sections run in the order that the linker gives them.
// run: --validate-passes
// expect: SUCCESSFUL
// run: -DCASE=1
// expect: FAILED
// run: -DCASE=2
// expect: UNKNOWN
// output: \.ctors
// run: -DCASE=3
// expect: UNKNOWN
// output: section
// run: -DCASE=4
// expect: UNKNOWN
// output: __start_table
// run: -DCASE=5
// expect: UNKNOWN
// output: assembly
#include <assert.h>
#define IN(name) __attribute__((section(name), used, aligned(sizeof(void *))))

typedef void Hook(void);
int order IN(".data.mine");
static void one(void) { order = order * 10 + 1; }
static void two(void) { order = order * 10 + 2; }
IN(".init.text") static void three(void) { order = order * 10 + 3; }
__attribute__((constructor(300))) static void four(void) { order = order * 10 + 4; }
static void check(void) { assert(order == 324121); }

IN(".init_array") static Hook *plain[] = {one, two};
IN(".init_array.00200") static Hook *early = two;
IN(".preinit_array") static Hook *first = three;
IN(".fini_array") static Hook *last[] = {check, one};
#if CASE == 1
IN(".fini_array") static Hook *extra = two;
#elif CASE == 2
IN(".ctors") static Hook *old = one;
#elif CASE == 3
void unused(void) { IN(".init_array") static Hook *hidden = one; }
#elif CASE == 5
__asm__(".section .init_array; .quad one; .previous");
#endif

int main(void) {
  assert(order == 32412);
#if CASE == 4
  extern int __start_table[];
  return __start_table[0];
#endif
}
