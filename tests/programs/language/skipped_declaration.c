// A variable whose declaration is jumped over exists, and holds any value.
// run: -DEXPECTED=1
// expect: SUCCESSFUL
// run: -DEXPECTED=skipped==7
// expect: FAILED
int main(void) {
  switch (1) {
    int skipped = 7, array[2];
  case 1:
    array[1] = 3;
    assert(array[1] == 3 && EXPECTED);
  }
}
