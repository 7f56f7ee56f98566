// gcc's builtins on integers, on values that are not constant.
// run: --32 --validate-passes --overflow-check
// expect: SUCCESSFUL
// run: --64 --validate-passes --overflow-check
// expect: SUCCESSFUL
#include <assert.h>
#include <limits.h>
#include <stdatomic.h>
#include <stddef.h>

struct Outer {
  char tag;
  short items[4];
};

int main(void) {
  volatile unsigned bits = 0x00f01000;
  assert(__builtin_popcount(bits) == 5 && __builtin_clz(bits) == 8 && __builtin_ctzll(bits) == 12);
  assert(__builtin_ffs(bits) == 13 && __builtin_parity(bits) && __builtin_clrsb(~bits) == 7);
  assert(__builtin_bswap32(bits) == 0x0010f000 && __builtin_bswap16(bits) == 0x10);
  int sum;
  unsigned char byte;
  assert(__builtin_sadd_overflow(INT_MAX, bits, &sum) && sum == INT_MIN + 0xf00fff);
  assert(__builtin_sub_overflow(1, 2U, &byte) && byte == 255);
  assert(!__builtin_mul_overflow(-2, 3U, &sum) && sum == -6);
  atomic_int counter = INT_MAX;
  int expected = 0;
  assert(atomic_fetch_add(&counter, 1) == INT_MAX && atomic_load(&counter) == INT_MIN);
  assert(!atomic_compare_exchange_strong(&counter, &expected, 4) && expected == INT_MIN);
  assert(atomic_compare_exchange_strong(&counter, &expected, 4) && counter == 4);
  assert(offsetof(struct Outer, items[counter - 1]) == 8 && __builtin_expect(sum, 0) == -6);
  __asm__ volatile("" : "=r"(sum) : "0"(7) : "memory");
  assert(sum == 7);
}
