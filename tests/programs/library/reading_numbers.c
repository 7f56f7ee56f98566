// A loop that reads numbers is proved for any count of them.
// run: -DROOM=1000 --k-induction
// expect: SUCCESSFUL
// run: -DROOM=3
// expect: FAILED
// output: stdin = "
#include <assert.h>
#include <stdio.h>

int main(void) {
  int count;
  int numbers[ROOM];
  if (fscanf(stdin, "%d:", &count) != 1 || count > 1000) return 1;
  int largest = 0;
  for (int i = 0; i < count && scanf("%d", &numbers[i]) == 1; i++) {
    if (numbers[i] > largest) largest = numbers[i];
  }
  assert(largest >= 0);
}
