// A call on one side of an assignment may change what the other side reads.
// run: --validate-passes
// expect: SUCCESSFUL
// run: --validate-passes -DCASE=1
// expect: FAILED
// run: --validate-passes -DCASE=2
// expect: FAILED
// run: --validate-passes -DCASE=3
// expect: FAILED
// run: --validate-passes -DCASE=4
// expect: FAILED
// run: --validate-passes -DCASE=5
// expect: FAILED
// run: -DCASE=6
// expect: SUCCESSFUL
// output: left to right
struct pair { int x, y; } pairs[4] = {{1}, {2}};
int cells[4], next, other;

static int advance(void) { return ++next; }
static int unrelated(void) { return ++other; }
static int first(struct pair pair) { return pair.x; }

int main(void) {
#if CASE == 1
  cells[next] = advance() + 0;
  assert(cells[1]);
#elif CASE == 2
  cells[next] = (long)advance();
  assert(cells[1]);
#elif CASE == 3
  cells[advance()] = (long)next;
  assert(cells[1] == 0);
#elif CASE == 4
  cells[advance()] = first(pairs[next]);
  assert(cells[1] == 2);
#elif CASE == 5
  next = 4;
  pairs[next] = (struct pair){7, (next = 0, advance())};
#elif CASE == 6
  cells[advance()] += next;
#else
  pairs[next] = (struct pair){7, advance()};
  cells[next] = advance() + 1;
  cells[next++ - 2] = unrelated() * 5;
  assert(pairs[0].x == 7 && cells[2] == 3 && cells[0] == 5);
#endif
}
