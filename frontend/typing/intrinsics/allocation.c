// The allocators that are expanded in place. Where allocation may fail, it may always fail, and it
// must for more than PTRDIFF_MAX bytes. Elsewhere only a product that overflows makes it fail.
#include "frontend/typing/intrinsics/memory.h"

enum {
  ERROR_NO_MEMORY = 12,
};

static bool may_fail(const Invocation *call) {
  return call->checker->context->options->malloc_may_fail;
}

static Node *new_object(Invocation *call, Node *size) {
  Node *object = intrinsic_node(call, NODE_ALLOCATE, call->checker->types.void_pointer, size);
  object->flags = (uint8_t)call->detail;
  object->text = library_call_name(call);
  return object;
}

// glibc leaves ENOMEM behind when its first attempt fails and its second succeeds.
static Node *granted(Invocation *call, Node *size) {
  Node *retry = may_fail(call) ? library_call_for_errno(call->checker, "__ctrbmc_may_run_short",
                                                        call->location)
                               : NULL;
  return node_comma(call->checker, retry, new_object(call, size));
}

static Node *either(Invocation *call, Node *left, Node *right) {
  return left->kind == NODE_CONSTANT && !left->value
             ? right
             : intrinsic_binary(call, left, WORD_BAR, right);
}

// It has no branch within, so that the harness sees one decision for each allocation.
static Node *failure_condition(Invocation *call, Node *size, Node *overflows) {
  if (!may_fail(call)) {
    return overflows;
  }
  Checker *checker = call->checker;
  Node *largest =
      node_constant(checker, size->type, bits_mask(size->type->width - 1), call->location);
  Node *is_oversized = either(call, overflows, intrinsic_binary(call, size, WORD_GREATER, largest));
  return either(call, is_oversized,
                intrinsic_node(call, NODE_ANY, basic_type(checker, BASIC_BOOL), NULL));
}

static Node *refusal(Invocation *call, Node *result) {
  return node_comma(call->checker, intrinsic_set_errno(call, ERROR_NO_MEMORY), result);
}

static Node *never(Invocation *call) {
  return node_int(call->checker, 0, call->location);
}

static Node *allocate(Invocation *call, Node *size, Node *overflows) {
  Checker *checker = call->checker;
  size = may_fail(call) ? node_save(checker, &call->prefix, size) : size;
  Node *fails = failure_condition(call, size, overflows);
  if (fails->kind == NODE_CONSTANT && !fails->value) {
    return granted(call, size);
  }
  Node *null = node_constant(checker, checker->types.void_pointer, 0, call->location);
  return node_conditional(checker, call->location, fails, refusal(call, null), granted(call, size));
}

Node *allocation_malloc(Invocation *call) {
  return allocate(call, call->arguments[0], never(call));
}

Node *allocation_calloc(Invocation *call) {
  Checker *checker = call->checker;
  Node *count = intrinsic_reusable(call, 0);
  Node *size = intrinsic_reusable(call, 1);
  Node *known = size->kind == NODE_CONSTANT ? size : count;
  Node *overflows = NULL;
  if (known->kind == NODE_CONSTANT) {
    Bits most = bits_mask(known->type->width) / (known->value ? known->value : 1);
    overflows = known->value <= 1
                    ? never(call)
                    : intrinsic_binary(call, known == size ? count : size, WORD_GREATER,
                                       node_constant(checker, known->type, most, call->location));
  } else {
    overflows = node_operator(checker, OPERATOR_MULTIPLY_OVERFLOWS, basic_type(checker, BASIC_BOOL),
                              call->location, count, size);
  }
  return allocate(call, intrinsic_binary(call, count, WORD_STAR, size), overflows);
}

Node *allocation_aligned(Invocation *call) {
  Checker *checker = call->checker;
  Node *alignment = intrinsic_reusable(call, 0);
  Node *below = intrinsic_binary(call, alignment, WORD_MINUS, node_int(checker, 1, call->location));
  // Only for a power of two do the two differ in more than the bits of the smaller.
  Node *is_power = intrinsic_binary(call, intrinsic_binary(call, alignment, WORD_CARET, below),
                                    WORD_GREATER, below);
  Node *check = library_call_rely(
      checker, is_power, "the alignment of aligned_alloc is not a power of two", call->location);
  // Objects are aligned for every standard type, and no further.
  Node *is_extended = intrinsic_binary(call, alignment, WORD_GREATER,
                                       node_int(checker, BIGGEST_ALIGNMENT, call->location));
  Node *block = allocate(call, call->arguments[1], never(call));
  Node *unknown = node_unsupported(checker, call->result, call->location, "extended alignment");
  return node_comma(checker, check,
                    node_conditional(checker, call->location, is_extended, unknown, block));
}

Node *allocation_fails(Invocation *call) {
  Checker *checker = call->checker;
  Node *fails = failure_condition(call, call->arguments[0], never(call));
  return node_conditional(checker, call->location, fails,
                          refusal(call, node_int(checker, 1, call->location)), never(call));
}

Node *allocation_granted(Invocation *call) {
  return granted(call, call->arguments[0]);
}

Node *allocation_certain(Invocation *call) {
  return new_object(call, call->arguments[0]);
}
