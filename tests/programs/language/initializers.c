// Designators, omitted braces, overriding, strings and compound literals.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>

struct Point {
  int x, y;
};
struct Shape {
  char name[4];
  struct Point corners[2];
  union {
    int *pointer;
    long number;
  };
};

int table[] = {1, [4 ... 6] = 7, 8, [5] = 0};
struct Shape shape = {"abcd", 1, 2, 3, .pointer = &table[4], .corners[0] = {.y = 9}};
struct Point *origin = &(struct Point){.y = 1};
struct {
  int count;
  short items[];
} flexible = {2, {5, 6}};
long address = (long)&table[1];
int *pointers[] = {table, table, [0] = 0, [1] = table + 2};
const char *names[] = {"one", "t" "wo" + 1};

int main(void) {
  assert(sizeof table == 8 * sizeof(int) && table[4] == 7 && table[5] == 0 && table[7] == 8);
  assert(shape.name[3] == 'd' && *shape.pointer == 7 && shape.corners[1].x == 3);
  assert(shape.corners[0].x == 0 && shape.corners[0].y == 9 && origin->y == 1);
  assert(flexible.items[1] == 6 && (int *)address == table + 1 && *names[1] == 'w');
  assert(!pointers[0] && pointers[1] == &table[2]);
  int calls = 0;
  int local[2][3] = {[0 ... 1][1 ... 2] = ++calls};
  assert(calls == 1 && local[0][0] == 0 && local[0][1] == 1 && local[1][2] == 1);
  struct Shape copy = {.corners = {*origin, {calls}}, .name = {"a"}};
  assert(copy.corners[0].y == 1 && copy.corners[1].x == 1 && !copy.name[2] && !copy.pointer);
  assert(sizeof L"ab" == 12 && L"é"[0] == 0xe9 && sizeof "\u00e9" == 3 && u"\U0001F600"[1] == 0xde00);
  for (int i = 0; i < 2; i++) {
    int *fresh = (int[]){i, 5};
    assert(fresh[0] == i && fresh[1]++ == 5);
  }
}
