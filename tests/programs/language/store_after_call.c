// The target of an assignment is accessed only once the call has returned.
// run: -DSTOP=2
// expect: SUCCESSFUL
// run: -DSTOP=3
// expect: FAILED
// output: array-bounds
int cells[2][2];
int next;

static int produce(void) {
  if (next++ == STOP) {
    exit(0);
  }
  return next;
}

int main(void) {
  for (;;) {
    cells[0][next] = produce();
  }
}
