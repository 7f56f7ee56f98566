// gcc's and clang's atomic builtins. With one thread they are plain reads and writes, which wrap
// around.
#include "frontend/typing/intrinsics/intrinsic.h"

enum {
  GIVES_OLD = 1 << 8, // beside a Word in `detail`; WORD_TILDE is nand
};

static Node *object(Invocation *call, size_t position) {
  Checker *checker = call->checker;
  return node_dereference(checker, node_save(checker, &call->prefix, call->arguments[position]));
}

static Node *saved(Invocation *call, Node *value, const CType *type) {
  return node_save(call->checker, &call->prefix, convert_as_assigned(call->checker, value, type));
}

static Node *store(Invocation *call, Node *place, Node *value) {
  return operator_assign(call->checker, WORD_NONE, place, value, false, call->location);
}

static Node *exchange(Invocation *call, Node *value) {
  Node *place = object(call, 0);
  value = saved(call, value, place->type);
  Node *old = saved(call, place, place->type);
  return node_comma(call->checker, store(call, place, value), old);
}

static Node *expand_load_n(Invocation *call) {
  Node *place = object(call, 0);
  return saved(call, place, place->type);
}

static Node *expand_load(Invocation *call) {
  return store(call, object(call, 1), expand_load_n(call));
}

static Node *expand_store_n(Invocation *call) {
  return store(call, object(call, 0), call->arguments[1]);
}

static Node *expand_store(Invocation *call) {
  return store(call, object(call, 0), object(call, 1));
}

static Node *expand_exchange_n(Invocation *call) {
  return exchange(call, call->arguments[1]);
}

static Node *expand_exchange(Invocation *call) {
  return store(call, object(call, 2), exchange(call, object(call, 1)));
}

static Node *expand_clear(Invocation *call) {
  return store(call, object(call, 0), node_int(call->checker, 0, call->location));
}

static Node *expand_test_and_set(Invocation *call) {
  Checker *checker = call->checker;
  const CType *flag = ctype_pointer(&checker->types, basic_type(checker, BASIC_UNSIGNED_CHAR));
  call->arguments[0] = node_convert(checker, call->arguments[0], flag);
  return exchange(call, node_int(checker, 1, call->location));
}

// Returns whether the object held `expected`; `*old` is what it held.
static Node *swap_if(Invocation *call, Node *expected, Node *desired, Node **old) {
  Checker *checker = call->checker;
  Node *place = object(call, 0);
  if (!ctype_is_integer(place->type) && place->type->kind != CTYPE_POINTER) {
    *old = place;
    return node_unsupported(checker, basic_type(checker, BASIC_BOOL), call->location,
                            "an atomic comparison of this type");
  }
  expected = saved(call, expected, place->type);
  desired = saved(call, desired, place->type);
  *old = saved(call, place, place->type);
  Node *is_same = intrinsic_binary(call, *old, WORD_EQUAL, expected);
  Node *next = node_conditional(checker, call->location, is_same, desired, *old);
  call->prefix = node_comma(checker, call->prefix, store(call, place, next));
  return is_same;
}

static Node *expand_compare_exchange(Invocation *call) {
  Node *expected = object(call, 1);
  Node *old = NULL;
  Node *is_same =
      swap_if(call, expected, call->detail ? object(call, 2) : call->arguments[2], &old);
  Node *report = node_comma(call->checker, store(call, expected, old),
                            node_int(call->checker, 0, call->location));
  return intrinsic_binary(call, is_same, WORD_OR, report);
}

static Node *expand_compare_and_swap(Invocation *call) {
  Node *old = NULL;
  Node *is_same = swap_if(call, call->arguments[1], call->arguments[2], &old);
  return call->detail == GIVES_OLD ? node_comma(call->checker, is_same, old) : is_same;
}

static Node *expand_update(Invocation *call) {
  Checker *checker = call->checker;
  Word word = (Word)(call->detail & ~GIVES_OLD);
  Node *place = object(call, 0);
  if (!ctype_is_integer(place->type) && place->type->kind != CTYPE_POINTER) {
    CHECK_ERROR(checker, call->location, "'%s' needs an integer or a pointer", call->name->text);
  }
  const CType *modular = place->type->width < INT_WIDTH
                             ? basic_type(checker, BASIC_UNSIGNED)
                             : ctype_unsigned(&checker->types, place->type);
  Node *operand = saved(call, call->arguments[1], modular);
  Node *old = saved(call, place, place->type);
  bool moves = place->type->kind == CTYPE_POINTER && word <= WORD_MINUS; // by bytes
  Node *next = intrinsic_binary(
      call, node_convert(checker, old, moves ? checker->types.void_pointer : modular),
      word == WORD_TILDE ? WORD_AMPERSAND : word, operand);
  if (word == WORD_TILDE) {
    next = operator_unary(checker, WORD_TILDE, next, call->location);
  }
  Node *update = store(call, place, next);
  return call->detail & GIVES_OLD ? node_comma(checker, update, old) : update;
}

// Unlike gcc's, clang's builtins move a pointer by whole elements.
static Node *expand_scaled_update(Invocation *call) {
  const CType *type = call->arguments[0]->type->target;
  if (type->kind == CTYPE_POINTER) {
    Node *count = convert_as_assigned(call->checker, call->arguments[1], call->checker->types.size);
    call->arguments[1] = intrinsic_binary(call, count, WORD_STAR,
                                          node_size(call->checker, type->target, call->location));
  }
  return expand_update(call);
}

const Intrinsic INTRINSICS_ATOMIC[] = {
    {"__c11_atomic_init", "v*?", expand_store_n, 0},
    {"__c11_atomic_store", "v*?", expand_store_n, 0},
    {"__c11_atomic_load", "?*", expand_load_n, 0},
    {"__c11_atomic_exchange", "?*?", expand_exchange_n, 0},
    {"__c11_atomic_compare_exchange_strong", "b**?", expand_compare_exchange, false},
    {"__c11_atomic_compare_exchange_weak", "b**?", expand_compare_exchange, false},
    {"__c11_atomic_thread_fence", "v", intrinsic_constant, 0},
    {"__c11_atomic_signal_fence", "v", intrinsic_constant, 0},
    {"__c11_atomic_fetch_add", "?*?", expand_scaled_update, WORD_PLUS | GIVES_OLD},
    {"__c11_atomic_fetch_sub", "?*?", expand_scaled_update, WORD_MINUS | GIVES_OLD},
    {"__c11_atomic_fetch_and", "?*?", expand_update, WORD_AMPERSAND | GIVES_OLD},
    {"__c11_atomic_fetch_or", "?*?", expand_update, WORD_BAR | GIVES_OLD},
    {"__c11_atomic_fetch_xor", "?*?", expand_update, WORD_CARET | GIVES_OLD},
    {"__atomic_load_n", "?*", expand_load_n, 0},
    {"__atomic_load", "v**", expand_load, 0},
    {"__atomic_store_n", "v*?", expand_store_n, 0},
    {"__atomic_store", "v**", expand_store, 0},
    {"__atomic_exchange_n", "?*?", expand_exchange_n, 0},
    {"__atomic_exchange", "v***", expand_exchange, 0},
    {"__atomic_compare_exchange_n", "b**?", expand_compare_exchange, false},
    {"__atomic_compare_exchange", "b***", expand_compare_exchange, true},
    {"__atomic_test_and_set", "bp", expand_test_and_set, 0},
    {"__atomic_thread_fence", "v", intrinsic_constant, 0},
    {"__atomic_signal_fence", "v", intrinsic_constant, 0},
    {"__sync_synchronize", "v", intrinsic_constant, 0},
    {"__sync_lock_test_and_set", "?*?", expand_exchange_n, 0},
    {"__sync_lock_release", "v*", expand_clear, 0},
    {"__sync_bool_compare_and_swap", "b*??", expand_compare_and_swap, 0},
    {"__sync_val_compare_and_swap", "?*??", expand_compare_and_swap, GIVES_OLD},
    {"__atomic_fetch_add", "?*?", expand_update, WORD_PLUS | GIVES_OLD},
    {"__atomic_add_fetch", "?*?", expand_update, WORD_PLUS},
    {"__sync_fetch_and_add", "?*?", expand_update, WORD_PLUS | GIVES_OLD},
    {"__sync_add_and_fetch", "?*?", expand_update, WORD_PLUS},
    {"__atomic_fetch_sub", "?*?", expand_update, WORD_MINUS | GIVES_OLD},
    {"__atomic_sub_fetch", "?*?", expand_update, WORD_MINUS},
    {"__sync_fetch_and_sub", "?*?", expand_update, WORD_MINUS | GIVES_OLD},
    {"__sync_sub_and_fetch", "?*?", expand_update, WORD_MINUS},
    {"__atomic_fetch_and", "?*?", expand_update, WORD_AMPERSAND | GIVES_OLD},
    {"__atomic_and_fetch", "?*?", expand_update, WORD_AMPERSAND},
    {"__sync_fetch_and_and", "?*?", expand_update, WORD_AMPERSAND | GIVES_OLD},
    {"__sync_and_and_fetch", "?*?", expand_update, WORD_AMPERSAND},
    {"__atomic_fetch_or", "?*?", expand_update, WORD_BAR | GIVES_OLD},
    {"__atomic_or_fetch", "?*?", expand_update, WORD_BAR},
    {"__sync_fetch_and_or", "?*?", expand_update, WORD_BAR | GIVES_OLD},
    {"__sync_or_and_fetch", "?*?", expand_update, WORD_BAR},
    {"__atomic_fetch_xor", "?*?", expand_update, WORD_CARET | GIVES_OLD},
    {"__atomic_xor_fetch", "?*?", expand_update, WORD_CARET},
    {"__sync_fetch_and_xor", "?*?", expand_update, WORD_CARET | GIVES_OLD},
    {"__sync_xor_and_fetch", "?*?", expand_update, WORD_CARET},
    {"__atomic_fetch_nand", "?*?", expand_update, WORD_TILDE | GIVES_OLD},
    {"__atomic_nand_fetch", "?*?", expand_update, WORD_TILDE},
    {"__sync_fetch_and_nand", "?*?", expand_update, WORD_TILDE | GIVES_OLD},
    {"__sync_nand_and_fetch", "?*?", expand_update, WORD_TILDE},
    {0},
};
