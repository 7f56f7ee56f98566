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
// run: -DCASE=7
// expect: SUCCESSFUL
// output: left to right
// run: --validate-passes -DCASE=8
// expect: FAILED
// run: --validate-passes -DCASE=9
// expect: FAILED
// run: --validate-passes -DCASE=10
// expect: FAILED
struct pair { int x, y; } pairs[4] = {{1}, {2}};
int cells[4], next, other;

static int advance(void) { return ++next; }
static int unrelated(void) { return ++other; }
static int *advanced_cells(void) { return advance(), cells; }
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
#elif CASE == 7
  cells[advance() & 1] = next = 2;
#elif CASE == 8
  cells[next] = (int){advance()};
  assert(cells[1]);
#elif CASE == 9
  int *places[2] = {0};
  places[next] = &advanced_cells()[0];
  assert(places[1]);
#elif CASE == 10
  int *places[2] = {0};
  places[next] = __builtin_assume_aligned(advanced_cells(), 4);
  assert(places[0]);
#else
  pairs[next] = (struct pair){7, advance()};
  cells[next] = advance() + 1;
  cells[next++ - 2] = unrelated() * 5;
  assert(pairs[0].x == 7 && cells[2] == 3 && cells[0] == 5);
#endif
}
