// Messages speak of the user's calls, and not of the insides of models.
// run: "-DCALL=sprintf(text, \"%x\", number)" --show-properties
// expect: 0
// output: in sprintf
// never: digits|divisor
// run: -DCALL=div(1,number)
// expect: FAILED
// output: division by zero in div
// run: "-DCALL=text[11] = 0; strlen(text)" --unwind 2
// expect: UNKNOWN
// output: the loop in strlen goes on
// never: __ctrbmc
// run: -DCALL=malloc(1) --memory-leak-check --json
// expect: 10
// output: "function": "main"
// never: __ctrbmc
// run: "-DCALL=fprintf(stderr, \"%s!\", text)" --show-properties
// expect: 0
// output: in fprintf
// never: library call
// run: "-DCALL=if (fscanf(stdin, \"%d\", &number) == 1) text[number] = 0" --json
// expect: 10
// output: "source": "fscanf"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  char text[12];
  int number;
  CALL;
}
