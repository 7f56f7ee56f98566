// main's parameters meet the standard's guarantees, and no more.
// run: -DCLAIM=argc>0
// expect: SUCCESSFUL
// run: "-DCLAIM=argc<2||argv[1][0]!=45"
// expect: FAILED
// run: --unwind 4 "-DCLAIM=argv[0]&&!argv[argc]"
// expect: SUCCESSFUL
int main(int argc, char **argv) {
  assert(CLAIM);
}
