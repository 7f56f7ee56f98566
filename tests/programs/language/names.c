// Typedef names that are hidden, reused, or come back into scope.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>

typedef char T;
typedef struct Node Node;
struct Node {
  Node *Node;
  T T;
};

static int parameter(int T) { return T * 2; }
static T after(T(T));

int main(void) {
  {
    T T = 3, product = T * T;
    assert(product == 9 && sizeof(T) == 1);
  }
  T first;
  for (long long T = 0; T < 1; T++)
    if (T)
      assert(sizeof(T) == 8);
  T second;
  {
    enum { T = 5 };
    assert(T == 5);
  }
  typeof(first) third;
  __auto_type wide = 1LL;
T:
  assert(sizeof first + sizeof second + sizeof third + sizeof wide == 11 && parameter(2) == 4);
}
