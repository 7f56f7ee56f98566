// Reads nested uses of one bitwise operator as the set of their operands, so that the order of a
// reduction does not matter.
#include "backend/terms/rewrite.h"

enum {
  MAXIMUM_OPERANDS = 20000,
};

static int compare_terms(const void *left, const void *right) {
  Term first = *(const Term *)left;
  Term second = *(const Term *)right;
  return (first > second) - (first < second);
}

// Lists the operands, sorted. x & x is x, and x ^ x is nothing. False if there are too many.
static bool list_operands(const TermStore *store, TermKind kind, Term term, TermList *operands) {
  VECTOR_PUSH(operands, term);
  for (size_t i = 0; i < operands->count;) {
    Term next = operands->items[i];
    if (operands->count > MAXIMUM_OPERANDS) {
      return false;
    }
    if (node_is(store, next, kind)) {
      operands->items[i] = node_left(store, next);
      VECTOR_PUSH(operands, node_right(store, next));
    } else {
      i++;
    }
  }
  qsort(operands->items, operands->count, sizeof(Term), compare_terms);
  size_t kept = 0;
  VECTOR_EACH(operand, operands) {
    if (kept == 0 || operands->items[kept - 1] != *operand) {
      operands->items[kept++] = *operand;
    } else if (kind == TERM_XOR) {
      kept--;
    }
  }
  operands->count = kept;
  return true;
}

bool bitwise_sets_are_equal(const TermStore *store, Term left, Term right) {
  TermKind kind = term_kind(store, left);
  if (kind < TERM_AND || kind > TERM_XOR || !node_is(store, right, kind)) {
    return false;
  }
  TermList first = {0};
  TermList second = {0};
  bool are_equal = list_operands(store, kind, left, &first) &&
                   list_operands(store, kind, right, &second) && first.count == second.count &&
                   memcmp(first.items, second.items, first.count * sizeof(Term)) == 0;
  VECTOR_FREE(&first);
  VECTOR_FREE(&second);
  return are_equal;
}
