// memcpy, memmove and memset: one instruction each, and what C requires of their arguments.
#include "frontend/typing/intrinsics/memory.h"

typedef struct Span {
  Node *start;
  Node *size;
} Span;

static bool is_named_address(const Node *node) {
  while (node->kind == NODE_CONVERT && node->first->type->kind == CTYPE_POINTER) {
    node = node->first;
  }
  return node->type->kind == CTYPE_POINTER && node->kind == NODE_ADDRESS &&
         node->first->kind == NODE_SYMBOL;
}

// The checks use the arguments again, even after the call has written memory.
static void save_arguments(Invocation *call) {
  for (size_t i = call->count; i-- > 0;) {
    if (!is_named_address(call->arguments[i])) {
      call->arguments[i] = node_save(call->checker, &call->prefix, call->arguments[i]);
    }
  }
}

static Node *both(Invocation *call, Node *left, Node *right) {
  return node_logical(call->checker, NODE_AND, call->location, left, right);
}

static Node *ask(Invocation *call, Operator question, Node *first, Node *second) {
  return node_operator(call->checker, question, basic_type(call->checker, BASIC_BOOL),
                       call->location, first, second);
}

static Node *offset_of(Invocation *call, Node *pointer) {
  return node_operator(call->checker, OPERATOR_POINTER_OFFSET, call->checker->types.size,
                       call->location, pointer, NULL);
}

// Offsets, unlike an order of pointers, give no object an address.
static Node *starts_within(Invocation *call, Span inner, Span outer) {
  Node *distance = intrinsic_binary(call, offset_of(call, inner.start), WORD_MINUS,
                                    offset_of(call, outer.start));
  return both(call, inner.size, intrinsic_binary(call, distance, WORD_LESS, outer.size));
}

// A source that is not there is a fault of another kind.
static Node *overlap(Invocation *call, Span target, Span source) {
  Node *meet =
      node_logical(call->checker, NODE_OR, call->location, starts_within(call, target, source),
                   starts_within(call, source, target));
  return both(call, ask(call, OPERATOR_SAME_OBJECT, target.start, source.start),
              both(call, meet, ask(call, OPERATOR_READABLE, source.start, source.size)));
}

Node *block_overlap(Invocation *call) {
  save_arguments(call);
  Node **arguments = call->arguments;
  return overlap(call, (Span){arguments[0], arguments[1]}, (Span){arguments[2], arguments[3]});
}

Node *block_plain(Invocation *call) {
  return node_new(call->checker, (NodeKind)call->detail, call->result, call->location,
                  call->arguments[0], call->arguments[1], call->arguments[2]);
}

// With any other size than 0, a null pointer is an invalid access.
static void require_pointer(Invocation *call, Node *pointer) {
  Checker *checker = call->checker;
  if (is_named_address(pointer)) {
    return;
  }
  Node *holds = node_logical(checker, NODE_OR, call->location, call->arguments[2], pointer);
  const char *fault =
      arena_format(checker->arena, "%s gets a null pointer", library_call_name(call));
  call->prefix = node_comma(checker, call->prefix,
                            library_call_require(checker, holds, fault, call->location));
}

static void require_pointers(Invocation *call) {
  require_pointer(call, call->arguments[0]);
  if (call->detail == NODE_COPY) {
    require_pointer(call, call->arguments[1]);
  }
}

Node *block_checked(Invocation *call) {
  const Node *size = call->arguments[2];
  if (size->kind != NODE_CONSTANT || size->value == 0) {
    save_arguments(call);
    require_pointers(call);
  }
  return block_plain(call);
}

// The overlap is looked at after the copy, so that an invalid access is never hidden behind it. A
// copy onto itself is forbidden too, but gcc relies on its doing nothing, so that outcome is known.
Node *block_copy_apart(Invocation *call) {
  Checker *checker = call->checker;
  Location location = call->location;
  save_arguments(call);
  require_pointers(call);
  Span target = {call->arguments[0], call->arguments[2]};
  Span source = {call->arguments[1], call->arguments[2]};
  const char *fault =
      arena_format(checker->arena, "the source and target of %s overlap", library_call_name(call));
  Node *effects = block_plain(call);
  Node *overlaps = node_save(checker, &effects, overlap(call, target, source));
  Node *is_apart = operator_unary(checker, WORD_NOT, overlaps, location);
  Node *is_shifted = intrinsic_binary(call, offset_of(call, target.start), WORD_NOT_EQUAL,
                                      offset_of(call, source.start));
  effects = node_comma(checker, effects, library_call_require(checker, is_apart, fault, location));
  effects =
      node_comma(checker, effects,
                 library_call_give_up(checker, both(call, overlaps, is_shifted), fault, location));
  return node_comma(checker, effects, target.start);
}
