// Folding does not hide an overflow, but a constant expression may hold one.
// run: --overflow-check -DVALUE=2147483647+1
// expect: FAILED
// run: --overflow-check "-DVALUE=(0 && 2147483647+1) + TOP"
// expect: SUCCESSFUL
enum { TOP = 1 << 31 };

int main(void) {
  int value = VALUE;
}
