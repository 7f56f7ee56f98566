// A struct parameter dies with its call.
// run:
// expect: FAILED
struct Box { int value; };

static int *inside(struct Box box) { return &box.value; }

int main(void) {
  return *inside((struct Box){0});
}
