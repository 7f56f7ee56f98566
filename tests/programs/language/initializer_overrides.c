// A later designator may name another member of a union, or a part of an earlier value.
// run: --validate-passes
// expect: SUCCESSFUL
// run: -DCASE=1
// expect: FAILED
// run: -DCASE=2
// expect: 2
// output: overriding a part of an earlier value
// run: -DCASE=3
// expect: 2
// output: overriding a part of an earlier value
struct point { int x, y; };
union word { unsigned raw; struct { unsigned low : 4, high : 4; } bits; };
struct line { int tag; union word word; struct point end; };

union word same = {.bits.low = 1, .bits.high = 2};
struct line by_position = {.word.bits.high = 3, .tag = 1, 5};
struct line defaults[4] = {[0 ... 3] = {.word.raw = 7}, [1] = {.word.bits.high = 1}};

int main(void) {
  union word changed = {.raw = 0xf0, .bits.low = 1};
  struct point start = {1, 2};
#if CASE == 1
  assert(changed.raw == 0xf1);
#elif CASE == 2
  struct line line = {.end = start, .end.x = 5};
#elif CASE == 3
  union word words[4] = {[0 ... 3] = {0xf0}, [1].bits.low = 1};
#else
  struct line line = {.end = start, .word.bits.low = 1, .word.bits.high = 1};
  assert(changed.raw == 1 && same.raw == 0x21 && by_position.word.raw == 5);
  assert(defaults[0].word.raw == 7 && defaults[1].word.raw == 0x10);
  assert(line.word.raw == 0x11 && line.end.y == 2);
#endif
}
