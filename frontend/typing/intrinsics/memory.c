// Intrinsics for allocation, block operations and variable arguments.
#include "frontend/typing/intrinsics/intrinsic.h"

#include <string.h>

enum {
  ERROR_NO_MEMORY = 12,
};

static Node *allocate(Invocation *call, Node *size, Node *must_fail) {
  Checker *checker = call->checker;
  const CType *pointer = checker->types.void_pointer;
  Node *object = intrinsic_node(call, NODE_ALLOCATE, pointer, size);
  object->flags = (uint8_t)call->detail;
  if (checker->context->options->malloc_may_fail && !(call->detail & NODE_IS_ON_STACK)) {
    object->first = node_reusable(checker, &call->prefix, size);
    must_fail = node_logical(checker, NODE_OR, call->location, must_fail,
                             intrinsic_node(call, NODE_ANY, basic_type(checker, BASIC_BOOL), NULL));
  }
  if (must_fail->kind == NODE_CONSTANT && !must_fail->value) {
    return object;
  }
  Node *failure = node_comma(checker, intrinsic_set_errno(call, ERROR_NO_MEMORY),
                             node_constant(checker, pointer, 0, call->location));
  return node_conditional(checker, call->location, must_fail, failure, object);
}

static Node *expand_malloc(Invocation *call) {
  return allocate(call, call->arguments[0], node_int(call->checker, 0, call->location));
}

static Node *expand_aligned_alloc(Invocation *call) {
  // Objects are aligned for every standard type, and no further.
  Node *alignment = call->arguments[0];
  if (alignment->kind != NODE_CONSTANT || alignment->value > BIGGEST_ALIGNMENT) {
    return node_unsupported(call->checker, call->result, call->location, "extended alignment");
  }
  return allocate(call, call->arguments[1], node_int(call->checker, 0, call->location));
}

static Node *expand_calloc(Invocation *call) {
  Checker *checker = call->checker;
  Node *count = intrinsic_reusable(call, 0);
  Node *size = intrinsic_reusable(call, 1);
  Node *known = size->kind == NODE_CONSTANT ? size : count;
  Node *overflows = NULL;
  if (known->kind == NODE_CONSTANT) {
    Bits most = bits_mask(known->type->width) / (known->value ? known->value : 1);
    overflows = known->value <= 1
                    ? node_int(checker, 0, call->location)
                    : intrinsic_binary(call, known == size ? count : size, WORD_GREATER,
                                       node_constant(checker, known->type, most, call->location));
  } else {
    overflows = node_operator(checker, OPERATOR_MULTIPLY_OVERFLOWS, basic_type(checker, BASIC_BOOL),
                              call->location, count, size);
  }
  return allocate(call, intrinsic_binary(call, count, WORD_STAR, size), overflows);
}

static Node *expand_free(Invocation *call) {
  return intrinsic_node(call, NODE_FREE, call->result, call->arguments[0]);
}

static Node *expand_block(Invocation *call) {
  return node_new(call->checker, (NodeKind)call->detail, call->result, call->location,
                  call->arguments[0], call->arguments[1], call->arguments[2]);
}

static Node *expand_strlen(Invocation *call) {
  const char *text = literal_text(call->arguments[0]);
  if (text) {
    return node_constant(call->checker, call->result, strlen(text), call->location);
  }
  return call_model(call->checker, "__ctrbmc_strlen", (NodeList){call->arguments, 1, 1},
                    call->location);
}

// The pointer to the next argument, within the va_list that `list` is or points to.
static Node *cursor_of(Checker *checker, Node *list, Location location) {
  const CType *type = list->type;
  const CType *va_list = checker->types.va_list;
  bool is_array = va_list->kind == CTYPE_ARRAY;
  if (type->kind != CTYPE_POINTER || (!is_array && !list->is_lvalue)) {
    CHECK_ERROR(checker, location, "this needs a va_list");
  }
  const CType *pointer = ctype_pointer(&checker->types, va_list->target);
  return is_array ? node_dereference(checker, node_convert(checker, list, pointer)) : list;
}

static Node *expand_va_start(Invocation *call) {
  Checker *checker = call->checker;
  if (!checker->at.function || !checker->at.function->definition->variadic) {
    CHECK_ERROR(checker, call->location, "va_start must be within a function with '...'");
  }
  Symbol *start = checker->at.function->definition->variadic;
  return node_assign(checker, cursor_of(checker, call->arguments[0], call->location),
                     node_symbol(checker, start, call->location));
}

static Node *expand_va_copy(Invocation *call) {
  Checker *checker = call->checker;
  return node_assign(checker, cursor_of(checker, call->arguments[0], call->location),
                     cursor_of(checker, call->arguments[1], call->location));
}

static Node *expand_va_end(Invocation *call) {
  return call->arguments[0]->effects ? call->arguments[0]
                                     : node_nothing(call->checker, call->location);
}

Node *intrinsic_va_arg(Checker *checker, Node *list, const CType *type, Location location) {
  if (!ctype_is_complete(type) || type->kind == CTYPE_ARRAY || type->kind == CTYPE_FUNCTION) {
    CHECK_ERROR(checker, location, "an argument cannot have the type '%s'",
                ctype_describe(&checker->types, type));
  }
  Node *cursor = cursor_of(checker, list, location);
  Node *old = node_new(checker, NODE_OLD_VALUE, cursor->type, location, NULL, NULL, NULL);
  Node *slot =
      node_constant(checker, checker->types.size, ctype_slot_size(&checker->types, type), location);
  Node *next = node_operator(checker, OPERATOR_POINTER_ADD, cursor->type, location, old, slot);
  return node_dereference(checker, node_convert(checker, node_modify(checker, cursor, next, true),
                                                ctype_pointer(&checker->types, type)));
}

const Intrinsic INTRINSICS_MEMORY[] = {
    {"malloc", "pz", expand_malloc, 0},
    {"calloc", "pzz", expand_calloc, NODE_IS_ZEROED},
    {"aligned_alloc", "pzz", expand_aligned_alloc, 0},
    {"alloca", "pz", expand_malloc, NODE_IS_ON_STACK},
    {"free", "vp", expand_free, 0},
    {"memcpy", "pppz", expand_block, NODE_COPY},
    {"memmove", "pppz", expand_block, NODE_COPY},
    {"memset", "ppcz", expand_block, NODE_FILL},
    {"strlen", "zp", expand_strlen, 0},
    {"__ctrbmc_object_size", "zp", intrinsic_operator, OPERATOR_OBJECT_SIZE},
    {"__ctrbmc_freeable", "bp", intrinsic_operator, OPERATOR_FREEABLE},
    {"__builtin_va_start", "v?", expand_va_start, 0},
    {"__builtin_va_copy", "v??", expand_va_copy, 0},
    {"__builtin_va_end", "v?", expand_va_end, 0},
    {0},
};
