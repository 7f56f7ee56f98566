// errno and the texts of its values.
#include "frontend/typing/intrinsics/errors.h"

#include <string.h>

enum {
  LAST_ERROR = 133,
};

// With the address in plain sight, an access of errno needs no check.
Node *errors_location(Invocation *call) {
  Checker *checker = call->checker;
  Name *name = context_name(checker->context, "__ctrbmc_errno");
  Symbol *variable = link_external(checker, name, basic_type(checker, BASIC_INT), call->location);
  return node_address(checker,
                      node_symbol(checker, link_resolve(checker, variable), call->location));
}

// The texts are those of the C library that we run on, in the "C" locale.
static Node *text_between(Invocation *call, Node *number, int first, int last) {
  Checker *checker = call->checker;
  if (first == last) {
    const char *text = arena_string(checker->arena, strerror(first));
    return node_value(checker, literal_string(checker, text, call->location));
  }
  int middle = (first + last) / 2;
  Node *is_later =
      intrinsic_binary(call, number, WORD_GREATER, node_int(checker, middle, call->location));
  Node *later = text_between(call, number, middle + 1, last);
  Node *earlier = text_between(call, number, first, middle);
  return node_conditional(checker, call->location, is_later, later, earlier);
}

Node *errors_text(Invocation *call) {
  return text_between(call, intrinsic_reusable(call, 0), 0, LAST_ERROR);
}
