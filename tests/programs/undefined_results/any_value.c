// A result that C leaves undefined may be any value, so no assertion about it holds.
// run: -DCLAIM=(one<<distance)==0
// expect: FAILED
// alone: never proved
// run: -DCLAIM=(one<<distance)==1
// expect: FAILED
// run: -DCLAIM=(-8>>-distance)==-1
// expect: FAILED
// run: -DCLAIM=(int)huge==INT_MIN
// expect: FAILED
// alone: never proved
// run: -DCLAIM=(unsigned)(zero-1)!=77
// expect: FAILED
// run: -DCLAIM=(long)(zero/zero)!=0
// expect: FAILED
// run: -DCLAIM=!signbit(zero/zero)
// expect: FAILED
// alone: never proved
// run: -DCLAIM=signbit(zero/zero)
// expect: FAILED
// run: -DCLAIM=top_byte(quotient(zero,zero))==0x7f
// expect: FAILED
// alone: never proved
// run: -DCLAIM=as_upper_half(zero/zero)>0
// expect: FAILED
#include <assert.h>
#include <limits.h>
#include <math.h>
#include <string.h>

static double quotient(double dividend, double divisor) {
  return dividend / divisor;
}

static int top_byte(double value) {
  unsigned char bytes[sizeof value];
  memcpy(bytes, &value, sizeof value);
  return bytes[sizeof value - 1];
}

static double as_upper_half(float value) {
  union {
    float halves[2];
    double whole;
  } both = {{0, value}};
  return both.whole;
}

int main(void) {
  unsigned one = 1;
  int distance = 32;
  double zero = 0, huge = 1e10;
  assert(CLAIM);
}
