// Output can fail, so a loop that waits for that ends.
// run: "-DWRITE=putchar(10) != -1"
// expect: FAILED
// run: "-DWRITE=puts(\"y\") >= 0"
// expect: FAILED
// run: "-DWRITE=fflush(0) == 0"
// expect: FAILED
// run: --unwind 3 "-DWRITE=printf(\"y\") == 1"
// expect: UNKNOWN
void reach_error(void);

int main(void) {
  while (WRITE) {
  }
  reach_error();
}
