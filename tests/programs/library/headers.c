// The system's headers are read, and their macros work.
// run: --32 -D_GNU_SOURCE
// expect: SUCCESSFUL
// run: --64
// expect: SUCCESSFUL
#include <arpa/inet.h>
#include <assert.h>
#include <endian.h>
#include <float.h>
#include <inttypes.h>
#include <signal.h>
#include <stdalign.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <tgmath.h>
#include <threads.h>
#include <uchar.h>
#include <unistd.h>

int main(void) {
  fd_set set;
  FD_ZERO(&set);
  FD_SET(3, &set);
  assert(FD_ISSET(3, &set) && htons(1) == 256 && be32toh(1) == 1 << 24);
  assert(HUGE_VAL > DBL_MAX && INT64_C(1) << 40 && alignof(int) == 4);
  volatile float nine = 9;
  assert(sqrt(nine) == 3 && sizeof(sqrt(nine)) == sizeof(float) && sizeof(fmax(nine, 1)) == 8);
  assert(cimag(1 + 2 * I) == 2 && creal(nine) == 9 && ldexp(nine, 1) == 18);
}
