// A static initializer gets gcc's value where C defines none.
// run:
// expect: SUCCESSFUL
static int large = 1e10;
static double invalid = 0.0 / 0.0;
static _Complex double both = 0.0 / 0.0;

int main(void) {
  assert(large == 2147483647 && !__builtin_signbit(invalid) && __builtin_isnan(__real__ both));
}
