// The few kinds of inline assembly that have a meaning.
// run:
// expect: SUCCESSFUL
#include <assert.h>
#define LOCK ".section .locks,\"a\"\n.long 671f - .\n.previous\n671:\n\tlock; "

int main(void) {
  unsigned words[2] = {1, 0};
  int bit = 41;
  __asm__ volatile(LOCK "bts %1,%0" : "+m"(words[0]) : "Ir"(bit) : "memory");
  __asm__ volatile("btr %1, %0" : "+m"(words[0]) : "Ir"(0));
  __asm__ volatile("btc %1,%0 # flips; nothing else" : "+m"(words[1]) : "Ir"(1) : "memory");
  __asm__ volatile("mfence" ::: "memory");
  assert(words[0] == 0 && words[1] == 514);
  __asm__ volatile("1:\tud2");
  assert(0);
}
