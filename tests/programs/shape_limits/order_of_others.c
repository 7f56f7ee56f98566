// Two fields are in order within each element, but not across elements.
// run: --only-technique shape --no-malloc-may-fail
// expect: UNKNOWN
// run: --no-malloc-may-fail
// expect: FAILED
#include "../shapes/node.h"

int main(void) {
  struct Range {
    struct Range *next;
    int low;
    int high;
  } *list = NULL;
  while (maybe()) {
    struct Range *range = malloc(sizeof *range);
    range->low = maybe();
    range->high = maybe();
    if (range->low <= range->high) {
      range->next = list;
      list = range;
    }
  }
  for (; list && list->next && list->next->next; list = list->next) {
    check(list->next->low <= list->next->next->high);
  }
}
