// Bit-fields: truncation, sign, promotion and their neighbours.
// run: --32 --validate-passes --overflow-check
// expect: SUCCESSFUL
// run: --64 --validate-passes --overflow-check
// expect: SUCCESSFUL
#include <assert.h>

struct Fields {
  unsigned low : 3;
  int middle : 7;
  _Bool flag : 1;
  unsigned : 0;
  unsigned long long wide : 40;
  char last;
};

struct Fields global = {9, -3, 1, 0xffffffffff, 'x'};

int main(void) {
  assert(global.low == 1 && global.middle == -3 && global.flag && global.last == 'x');
  struct Fields local = {.middle = 63, .last = 1};
  assert(local.low - 1 < 0);
  assert((local.low = 15) == 7 && local.low++ == 7 && local.low == 0);
  assert(++local.middle == -64 && !local.flag);
  local.flag = 4;
  local.wide = global.wide;
  assert(local.flag == 1 && local.wide + 1 == 0 && local.last == 1 && local.middle == -64);
  union {
    struct {
      unsigned char low : 4, high : 4;
    };
    unsigned char whole;
  } byte = {.whole = 0x5a};
  assert(byte.low == 10 && byte.high == 5);
}
