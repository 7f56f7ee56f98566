// Arrays of variable length.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>

static int corner(int rows, int columns, int grid[rows][columns]) {
  assert(sizeof *grid == columns * sizeof(int));
  return grid[rows - 1][columns - 1];
}

int main(void) {
  for (int size = 1; size < 3; size++) {
    int length = size;
    typedef int Row[length++];
    Row grid[length];
    length = 100;
    assert(sizeof grid == size * (size + 1) * sizeof(int) && &grid[1] - grid == 1);
    grid[size][size - 1] = 7;
    assert(corner(size + 1, size, grid) == 7);
  }
}
