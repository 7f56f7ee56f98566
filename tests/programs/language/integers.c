// Promotions, conversions and the types of literals.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>
#define HAS_TYPE(value, Type) _Generic(value, Type: 1, default: 0)

enum small { SMALL = 3 };
enum negative { NEGATIVE = -1 };
enum large { LARGE = 0x100000000 };

int main(void) {
  unsigned char byte = 200;
  signed char narrow = byte;
  _Bool flag = 256;
  assert(byte + byte == 400 && narrow == -56 && flag == 1);
  assert(-1 > 0U && (-1L < 0U) == (sizeof(long) == 8));
  assert(HAS_TYPE(2147483647, int) && HAS_TYPE(0x80000000, unsigned) && HAS_TYPE('a', int));
  assert(HAS_TYPE(1LL + 1U, long long) && HAS_TYPE(byte << 1LL, int));
  assert(010 == 8 && 0b101 == 5 && '\377' == -1 && 'ab' == 0x6162);
  int seven = -7;
  assert(seven / 2 == -3 && seven % 2 == -1 && seven >> 1 == -4);
  byte += 100;
  flag++;
  assert(byte == 44 && flag == 1 && flag-- == 1 && flag == 0 && --flag == 1);
  assert((enum small)-1 > 0 && (enum negative)-1 < 0 && sizeof(enum large) == 8);
  double real = 3e9;
  assert((unsigned)real == 3000000000U && (_Bool)(real / 1e20) && (int)-2.9 == -2);
  assert((seven ?: 5) == -7 && (seven - seven ?: 5) == 5);
}
