// A subscript is checked only where C evaluates it and accesses the element.
// run: -DLIMIT=4
// expect: SUCCESSFUL
// run: -DLIMIT=5
// expect: FAILED
// output: :16:.*grid\[1\]\[i\]
int __VERIFIER_nondet_int(void);
int grid[3][4];
struct { int count, items[1]; } *open_ended = (void *)grid;

int main(void) {
  int i = __VERIFIER_nondet_int();
  int *end = &grid[2][4];
  open_ended->items[3] = i < 0 || i > 3 ? end[-1] : grid[0][i];
  // The element is within the object, but not within its row.
  return i >= 0 && i < LIMIT && grid[1][i];
}
