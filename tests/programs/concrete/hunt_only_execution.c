// A program without choices is proved by running it; its twin reads one uninitialised cell.
// run: --only-technique hunt -DFILLED=1000 --timeout 20
// expect: SUCCESSFUL
// run: --only-technique hunt -DFILLED=999 --timeout 20
// expect: FAILED
#include <assert.h>

int main(void) {
  unsigned cells[1000];
  for (int i = 0; i < FILLED; i++) {
    cells[i] = 2 * i;
  }
  for (int i = 0; i < 1000; i++) {
    assert(cells[i] % 2 == 0);
  }
}
