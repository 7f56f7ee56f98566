// Refutation by polynomial normal forms.
#include "backend/algebra.h"

bool algebra_refutes(TermStore *store, const Term *conditions, size_t count, Deadline deadline) {
  Term all = TERM_TRUE;
  for (size_t i = 0; i < count && !deadline_passed(deadline); i++) {
    all = term_and(store, all, conditions[i]);
  }
  return all == TERM_FALSE;
}
