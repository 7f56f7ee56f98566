// One kind of node and three pointers, so that tests/system/shape_test.py can mutate any program.
#define NULL ((void *)0)
#define check(condition) ((condition) ? (void)0 : reach_error())
#define maybe() __VERIFIER_nondet_int()

void *malloc(__SIZE_TYPE__ size);
void *calloc(__SIZE_TYPE__ count, __SIZE_TYPE__ size);
void free(void *block);
void reach_error(void);
int __VERIFIER_nondet_int(void);

typedef struct Node {
  struct Node *next;
  struct Node *prev;
  struct Node *inner;
  int data;
} Node;

static inline Node *make(int data) {
  Node *node = malloc(sizeof(Node));
  node->next = node->prev = node->inner = NULL;
  node->data = data;
  return node;
}
