// An object dies on every route out of its block.
// run: -DLEAVE=
// expect: FAILED
// run: -DLEAVE=break
// expect: FAILED
// run: -DLEAVE=continue
// expect: FAILED
// run: "-DLEAVE=goto out"
// expect: FAILED
// run: "-DLEAVE=return *pointer"
// expect: SUCCESSFUL
int main(void) {
  int *pointer;
  do {
    int local = 1;
    pointer = &local;
    LEAVE;
  } while (0);
out:
  return *pointer;
}
