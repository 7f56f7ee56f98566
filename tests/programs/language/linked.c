// Files share external names, and keep their static ones.
// run: linked_other.c
// expect: SUCCESSFUL
struct Pair { int first, second; };
extern int table[];
int tentative;
static int own(void) { return 1; }
struct Pair other(void);

int main(void) {
  assert(other().first == 2 && own() == 1 && table[2] == 3 && tentative == 5);
}
