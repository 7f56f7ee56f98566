// A function of glibc is no stub, even if no header declares it.
// run: "-DCALL=swab(\"abcdefgh\", bytes, 8)"
// expect: UNKNOWN
// output: swab can be reached
// run: -DCALL=ctermid(bytes)
// expect: UNKNOWN
// run: -DCALL=ynl(1,bytes)
// expect: UNKNOWN
// run: -DCALL=swap_bytes(bytes)
// expect: SUCCESSFUL
char *ctermid(char *);

int main(void) {
  char bytes[2];
  CALL;
}
