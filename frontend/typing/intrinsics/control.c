// Intrinsics for inputs, assumptions, assertions, the end of the program, and hints to gcc.
#include "frontend/typing/intrinsics/intrinsic.h"

#include <string.h>

static const CType *nothing(const Invocation *call) {
  return basic_type(call->checker, BASIC_VOID);
}

Node *intrinsic_input(Checker *checker, const Name *name, const CType *type, Location location,
                      const Syntax *call) {
  if (type->kind == CTYPE_VOID) {
    return node_nothing(checker, location);
  }
  Node *node = node_new(checker, ctype_is_scalar(type) ? NODE_INPUT : NODE_ANY, type->unqualified,
                        location, NULL, NULL, NULL);
  node->text = name->text;
  node->closing = call ? &call->location : NULL;
  return node;
}

// The type that the name of an undeclared input function promises.
static const CType *type_by_name(const Checker *checker, const Name *name) {
  static const struct {
    const char *suffix;
    Basic basic;
  } TYPES[] = {{"bool", BASIC_BOOL},           {"_Bool", BASIC_BOOL},
               {"char", BASIC_CHAR},           {"uchar", BASIC_UNSIGNED_CHAR},
               {"short", BASIC_SHORT},         {"ushort", BASIC_UNSIGNED_SHORT},
               {"uint", BASIC_UNSIGNED},       {"unsigned", BASIC_UNSIGNED},
               {"u32", BASIC_UNSIGNED},        {"long", BASIC_LONG},
               {"ulong", BASIC_UNSIGNED_LONG}, {"size_t", BASIC_UNSIGNED_LONG},
               {"longlong", BASIC_LONG_LONG},  {"ulonglong", BASIC_UNSIGNED_LONG_LONG},
               {"int128", BASIC_INT128},       {"uint128", BASIC_UNSIGNED_INT128},
               {"float", BASIC_FLOAT},         {"double", BASIC_DOUBLE}};
  const char *suffix = strstr(name->text, "nondet_") + strlen("nondet_");
  for (size_t i = 0; i < ARRAY_LENGTH(TYPES); i++) {
    if (strcmp(suffix, TYPES[i].suffix) == 0) {
      return basic_type(checker, TYPES[i].basic);
    }
  }
  return strcmp(suffix, "pointer") == 0 ? checker->types.void_pointer
                                        : basic_type(checker, BASIC_INT);
}

static Node *expand_input(Invocation *call) {
  for (size_t i = 0; i < call->count; i++) {
    const Node *argument = call->arguments[i];
    if (argument->type->kind == CTYPE_POINTER &&
        !(argument->type->target->qualifiers & QUALIFIER_CONST) && !literal_symbol(argument)) {
      // Only an undeclared function gets here, and it may give its values through the pointer.
      return node_unsupported(call->checker, basic_type(call->checker, BASIC_INT), call->location,
                              call->name->text);
    }
  }
  intrinsic_ignore(call, 0);
  return intrinsic_input(call->checker, call->name,
                         call->result ? call->result : type_by_name(call->checker, call->name),
                         call->location, call->syntax);
}

static Node *expand_assume(Invocation *call) {
  return intrinsic_node(call, NODE_ASSUME, nothing(call), call->arguments[0]);
}

static Node *expand_assert(Invocation *call) {
  Node *node = intrinsic_node(call, NODE_ASSERT, nothing(call), call->arguments[0]);
  node->operation = (uint8_t)call->detail;
  node->text = call->count > 1 ? literal_text(call->arguments[1]) : NULL;
  if (!node->text) {
    char text[SYNTAX_SPELLING_SIZE];
    node->text = call->syntax
                     ? arena_string(call->checker->arena, syntax_spell(text, call->syntax->second))
                     : call->name->text;
  }
  return node;
}

static Node *expand_halt(Invocation *call) {
  intrinsic_ignore(call, 0);
  return intrinsic_node(call, NODE_HALT, nothing(call), NULL);
}

static Node *expand_assert_fail(Invocation *call) {
  Node *node =
      intrinsic_node(call, NODE_ASSERT, nothing(call), node_int(call->checker, 0, call->location));
  node->text = call->count > 0 ? literal_text(call->arguments[0]) : NULL;
  node->text = node->text ? node->text : call->name->text;
  return node_comma(call->checker, node, expand_halt(call));
}

static Node *expand_exit(Invocation *call) {
  return node_comma(call->checker, intrinsic_node(call, NODE_EXIT_HANDLERS, nothing(call), NULL),
                    expand_halt(call));
}

static Node *expand_unsupported(Invocation *call) {
  const char *text = call->count > 0 ? literal_text(call->arguments[0]) : NULL;
  return node_unsupported(call->checker, nothing(call), call->location,
                          text ? text : call->name->text);
}

Node *intrinsic_call_entry(Checker *checker, NodeList arguments, Location location) {
  CType type = {.kind = CTYPE_FUNCTION, .alignment = 1, .target = basic_type(checker, BASIC_VOID)};
  if (!checker->entry) {
    CHECK_ERROR(checker, location, "the entry cannot be called here");
  }
  Node *callee = node_symbol(checker, checker->entry, location);
  callee->type = ctype_new(&checker->types, type);
  location = checker->entry->location;
  return node_comma(
      checker, call_pointer(checker, node_value(checker, callee), arguments, location, location),
      node_new(checker, NODE_EXIT_HANDLERS, type.target, location, NULL, NULL, NULL));
}

static Node *expand_call_entry(Invocation *call) {
  return intrinsic_call_entry(call->checker, (NodeList){call->arguments, call->count, call->count},
                              call->location);
}

static Node *expand_first(Invocation *call) {
  intrinsic_ignore(call, 1);
  return call->arguments[0];
}

// gcc keeps this as a call, so its argument is evaluated before the target of an assignment.
static Node *expand_assume_aligned(Invocation *call) {
  if (call->arguments[0]->effects & EFFECT_CALL) {
    intrinsic_reusable(call, 0);
  }
  return expand_first(call);
}

// Whether gcc may simplify it to a constant, as it does `x * 0` and `x - x`.
static bool may_simplify(const Node *node) {
  while (node->kind == NODE_CONVERT) {
    node = node->first;
  }
  if (node->kind == NODE_OPERATOR &&
      (node->operation == OPERATOR_ADD || node->operation == OPERATOR_SUBTRACT) &&
      node->second->kind == NODE_CONSTANT) {
    return may_simplify(node->first);
  }
  return node->kind >= NODE_OPERATOR && node->kind <= NODE_CONDITIONAL &&
         !(node->effects & EFFECT_CALL);
}

static Node *expand_constant_p(Invocation *call) {
  if (may_simplify(call->arguments[0])) {
    Node *either = intrinsic_node(call, NODE_ANY, basic_type(call->checker, BASIC_BOOL), NULL);
    either->flags = NODE_MAY_BE_ZERO;
    return either;
  }
  return node_int(call->checker,
                  call->arguments[0]->kind == NODE_CONSTANT || literal_symbol(call->arguments[0]),
                  call->location);
}

static bool shows_object(const Node *pointer) {
  if (!pointer || pointer->type->kind != CTYPE_POINTER) {
    return false;
  }
  if (pointer->kind == NODE_ADDRESS) {
    const Node *place = pointer->first;
    while (place->kind == NODE_MEMBER) {
      place = place->first;
    }
    return tree_root(place) || shows_object(place->first);
  }
  return !pointer->is_lvalue && pointer->kind != NODE_CALL &&
         (shows_object(pointer->first) || shows_object(pointer->second) ||
          shows_object(pointer->third));
}

// Without optimisation, gcc knows the size only if the argument itself names the object.
static Node *expand_object_size(Invocation *call) {
  const Node *mode = call->arguments[1];
  const Node *pointer = tree_without_renaming(call->arguments[0]);
  const CType *size = call->checker->types.size;
  call->prefix = NULL;
  if (pointer->kind == NODE_ADDRESS && pointer->first->kind == NODE_SYMBOL) {
    const CType *type = pointer->first->type;
    if (ctype_is_complete(type) && !type->is_variable) {
      return node_constant(call->checker, size, ctype_size(type), call->location);
    }
  }
  if (shows_object(pointer)) {
    return node_unsupported(call->checker, size, call->location,
                            "__builtin_object_size of a part of a variable");
  }
  return node_int(call->checker, mode->kind == NODE_CONSTANT && mode->value >= 2 ? 0 : -1,
                  call->location);
}

static Node *expand_classify_type(Invocation *call) {
  static const int CLASSES[] = {
      [CTYPE_VOID] = 0,  [CTYPE_BOOL] = 1,    [CTYPE_INTEGER] = 1, [CTYPE_POINTER] = 5,
      [CTYPE_FLOAT] = 8, [CTYPE_COMPLEX] = 9, [CTYPE_RECORD] = 12, [CTYPE_VECTOR] = -1};
  const CType *type = call->arguments[0]->type;
  return node_int(call->checker, CLASSES[type->kind] + (type->record && type->record->is_union),
                  call->location);
}

const Intrinsic INTRINSICS_CONTROL[] = {
    {"__VERIFIER_nondet_*", "?", expand_input, 0},
    {"nondet_*", "?", expand_input, 0},
    {"__VERIFIER_assume", "vb", expand_assume, 0},
    {"__ESBMC_assume", "vb", expand_assume, 0},
    {"__CPROVER_assume", "vb", expand_assume, 0},
    {"__ctrbmc_assume", "vb", expand_assume, 0},
    {"__builtin_assume", "vb", expand_assume, 0},
    {"assert", "vb", expand_assert, 0},
    {"__VERIFIER_assert", "vb", expand_assert, 0},
    {"__ESBMC_assert", "vb", expand_assert, 0},
    {"__CPROVER_assert", "vb", expand_assert, 0},
    {"__ctrbmc_require", "vb", expand_assert, PROPERTY_PRECONDITION},
    {"__assert_fail", "v", expand_assert_fail, 0},
    {"__assert_perror_fail", "v", expand_assert_fail, 0},
    {"__assert", "v", expand_assert_fail, 0},
    {"abort", "v", expand_halt, 0},
    {"_exit", "v", expand_halt, 0},
    {"_Exit", "v", expand_halt, 0},
    {"__builtin_trap", "v", expand_halt, 0},
    {"exit", "v", expand_exit, 0},
    {"__builtin_unreachable", "v", expand_unsupported, 0},
    {"__ctrbmc_unsupported", "vp", expand_unsupported, 0},
    {"__ctrbmc_call_entry", "v", expand_call_entry, 0},
    {"__VERIFIER_atomic_begin", "v", intrinsic_constant, 0},
    {"__VERIFIER_atomic_end", "v", intrinsic_constant, 0},
    // Only longjmp, which is not modelled, can make these return again.
    {"setjmp", "i", intrinsic_constant, 0},
    {"_setjmp", "i", intrinsic_constant, 0},
    {"sigsetjmp", "i", intrinsic_constant, 0},
    {"__sigsetjmp", "i", intrinsic_constant, 0},
    {"__builtin_expect", "ll", expand_first, 0},
    {"__builtin_expect_with_probability", "ll", expand_first, 0},
    {"__builtin_assume_aligned", "pp", expand_assume_aligned, 0},
    {"__builtin_prefetch", "v", intrinsic_constant, 0},
    {"__builtin_constant_p", "i?", expand_constant_p, 0},
    {"__builtin_object_size", "z?i", expand_object_size, 0},
    {"__builtin_dynamic_object_size", "z?i", expand_object_size, 0},
    {"__builtin_classify_type", "i?", expand_classify_type, 0},
    {0},
};
