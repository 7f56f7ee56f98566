// The table of the intrinsics on memory, and those for variable arguments.
#include "frontend/typing/intrinsics/memory.h"

#include "frontend/typing/intrinsics/errors.h"

#include <string.h>

static Node *expand_free(Invocation *call) {
  return intrinsic_node(call, NODE_FREE, call->result, call->arguments[0]);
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
    {"malloc", "pz", allocation_malloc, 0},
    {"calloc", "pzz", allocation_calloc, NODE_IS_ZEROED},
    {"aligned_alloc", "pzz", allocation_aligned, 0},
    {"alloca", "pz", allocation_certain, NODE_IS_ON_STACK},
    {"free", "vp", expand_free, 0},
    {"memcpy", "pppz", block_copy_apart, NODE_COPY},
    {"memmove", "pppz", block_checked, NODE_COPY},
    {"memset", "ppcz", block_checked, NODE_FILL},
    {"strlen", "zp", expand_strlen, 0},
    {"__errno_location", "?", errors_location, 0},
    // For the models
    {"__ctrbmc_error_text", "pi", errors_text, 0},
    {"__ctrbmc_allocation_fails", "bz", allocation_fails, 0},
    {"__ctrbmc_allocate", "pz", allocation_granted, 0},
    {"__ctrbmc_copy", "pppz", block_plain, NODE_COPY},
    {"__ctrbmc_fill", "ppcz", block_plain, NODE_FILL},
    {"__ctrbmc_overlap", "bpzpz", block_overlap, 0},
    {"__ctrbmc_rely", "vbp", library_call_expand_rely, 0},
    {"__ctrbmc_check_access", "vbp", library_call_expand_access, 0},
    {"__ctrbmc_object_size", "zp", intrinsic_operator, OPERATOR_OBJECT_SIZE},
    {"__ctrbmc_offset", "zp", intrinsic_operator, OPERATOR_POINTER_OFFSET},
    {"__ctrbmc_same_object", "bpp", intrinsic_operator, OPERATOR_SAME_OBJECT},
    {"__ctrbmc_readable", "bpz", intrinsic_operator, OPERATOR_READABLE},
    {"__ctrbmc_writable", "bpz", intrinsic_operator, OPERATOR_WRITABLE},
    {"__ctrbmc_freeable", "bp", intrinsic_operator, OPERATOR_FREEABLE},
    {"__builtin_va_start", "v?", expand_va_start, 0},
    {"__builtin_va_copy", "v??", expand_va_copy, 0},
    {"__builtin_va_end", "v?", expand_va_end, 0},
    {0},
};
