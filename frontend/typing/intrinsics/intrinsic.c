// Finds intrinsics by name, and prepares their arguments.
#include "frontend/typing/intrinsics/intrinsic.h"

#include <string.h>

static bool matches(const Intrinsic *intrinsic, const char *name) {
  if (name[0] != intrinsic->name[0]) {
    return false;
  }
  size_t length = strcspn(intrinsic->name, "*");
  if (strncmp(name, intrinsic->name, length) != 0) {
    return false;
  }
  const char *rest = name + length;
  return !*rest || intrinsic->name[length] == '*' ||
         (strchr(intrinsic->signature, 'r') && strchr("fl", *rest) && !rest[1]);
}

static const Intrinsic *find(const char *name) {
  static const Intrinsic *const TABLES[] = {INTRINSICS_CONTROL, INTRINSICS_MEMORY,
                                            INTRINSICS_INTEGER, INTRINSICS_FLOAT,
                                            INTRINSICS_ATOMIC};
  for (size_t i = 0; i < ARRAY_LENGTH(TABLES); i++) {
    for (const Intrinsic *intrinsic = TABLES[i]; intrinsic->name; intrinsic++) {
      if (matches(intrinsic, name)) {
        return intrinsic;
      }
    }
  }
  return NULL;
}

static const char *without_prefix(const Name *name) {
  return name->text + (name_starts_with(name, "__builtin_") ? strlen("__builtin_") : 0);
}

// A function named like an input is none if it gives its values through a pointer.
static bool fills_memory(const Symbol *function) {
  const CTypeList *parameters = &function->type->parameters;
  bool fills = function->type->target->kind == CTYPE_VOID ||
               name_is(function->name, "__VERIFIER_nondet_memory");
  VECTOR_EACH(type, parameters) {
    fills |= (*type)->kind == CTYPE_POINTER && !((*type)->target->qualifiers & QUALIFIER_CONST);
  }
  return fills && strstr(function->name->text, "nondet_");
}

const Intrinsic *intrinsic_find(Symbol *function) {
  if (function->is_defined && !function->is_library) {
    return NULL;
  }
  if (!function->knows_intrinsic) {
    function->knows_intrinsic = true;
    function->intrinsic = fills_memory(function) ? NULL : find(function->name->text);
    if (!function->intrinsic && name_starts_with(function->name, "__builtin_")) {
      function->intrinsic = find(without_prefix(function->name));
    }
  }
  return function->intrinsic;
}

bool intrinsic_accepts(const Intrinsic *intrinsic, size_t argument_count) {
  return argument_count + 1 >= strlen(intrinsic->signature);
}

// NULL for the letters that stand for many types.
static const CType *type_of_letter(const Invocation *call, const Intrinsic *intrinsic,
                                   char letter) {
  static const char LETTERS[] = "vbiulLqQcs";
  static const Basic BASICS[] = {
      BASIC_VOID,          BASIC_BOOL,          BASIC_INT,       BASIC_UNSIGNED,
      BASIC_LONG,          BASIC_UNSIGNED_LONG, BASIC_LONG_LONG, BASIC_UNSIGNED_LONG_LONG,
      BASIC_UNSIGNED_CHAR, BASIC_UNSIGNED_SHORT};
  const Types *types = &call->checker->types;
  if (letter == 'r') {
    const char *suffix = strstr(call->name->text, intrinsic->name) + strlen(intrinsic->name);
    return types->basic[*suffix == 'f'   ? BASIC_FLOAT
                        : *suffix == 'l' ? BASIC_LONG_DOUBLE
                                         : BASIC_DOUBLE];
  }
  const char *found = strchr(LETTERS, letter);
  return found           ? types->basic[BASICS[found - LETTERS]]
         : letter == 'z' ? types->size
         : letter == 'p' ? types->void_pointer
                         : NULL;
}

static Node *convert_argument(Invocation *call, const Intrinsic *intrinsic, char letter,
                              Node *value) {
  Checker *checker = call->checker;
  const CType *type = type_of_letter(call, intrinsic, letter);
  if (letter == 'b') {
    value = convert_to_condition(checker, value);
  } else if (letter == '#' && value->type->kind != CTYPE_FLOAT) {
    type = basic_type(checker, BASIC_DOUBLE);
  } else if ((letter == 'n' && !ctype_is_integer(value->type)) ||
             (letter == '*' &&
              (value->type->kind != CTYPE_POINTER || !ctype_is_complete(value->type->target)))) {
    CHECK_ERROR(checker, value->location, "'%s' does not take a '%s' here", call->name->text,
                ctype_describe(&checker->types, value->type));
  }
  return type ? convert_as_assigned(checker, value, type) : value;
}

static bool is_fixed(const Node *node) {
  return node->kind == NODE_CONSTANT || literal_symbol(node);
}

// Where the order could show, arguments are evaluated last to first, as for any other call.
static void order_arguments(Invocation *call) {
  size_t varying = 0;
  unsigned effects = 0;
  for (size_t i = 0; i < call->count; i++) {
    varying += !is_fixed(call->arguments[i]);
    effects |= call->arguments[i]->effects;
  }
  for (size_t i = call->count; effects && varying > 1 && i-- > 0;) {
    if (!is_fixed(call->arguments[i]) && call->arguments[i]->type->kind != CTYPE_VOID) {
      call->arguments[i] = node_save(call->checker, &call->prefix, call->arguments[i]);
    }
  }
}

Node *intrinsic_expand(Checker *checker, const Intrinsic *intrinsic, const Name *name,
                       const CType *declared, NodeList arguments, Location location,
                       const Syntax *syntax) {
  if (!intrinsic_accepts(intrinsic, arguments.count)) {
    CHECK_ERROR(checker, location, "this call of '%s' has too few arguments", name->text);
  }
  Invocation call = {
      checker, name, arguments.items, arguments.count, intrinsic->detail, NULL, location,
      syntax,  NULL};
  const CType *result = type_of_letter(&call, intrinsic, intrinsic->signature[0]);
  call.result = result ? result : declared;
  for (size_t i = 0; intrinsic->signature[i + 1]; i++) {
    call.arguments[i] =
        convert_argument(&call, intrinsic, intrinsic->signature[i + 1], call.arguments[i]);
  }
  order_arguments(&call);
  Node *value = intrinsic->expand(&call);
  if (result) {
    value = convert_by_cast(checker, value, result, location);
  }
  if (declared && declared->kind != CTYPE_VOID && value->type->kind == CTYPE_VOID) {
    value = node_comma(checker, value, intrinsic_node(&call, NODE_ANY, declared, NULL));
  } else if (declared) {
    value = convert_by_cast(checker, value, declared, location);
  }
  return node_comma(checker, call.prefix, value);
}

Node *intrinsic_reusable(Invocation *call, size_t position) {
  call->arguments[position] =
      node_reusable(call->checker, &call->prefix, call->arguments[position]);
  return call->arguments[position];
}

Node *intrinsic_binary(Invocation *call, Node *left, Word word, Node *right) {
  return operator_binary(call->checker, word, left, right, call->location);
}

Node *intrinsic_node(Invocation *call, NodeKind kind, const CType *type, Node *first) {
  Node *node = node_new(call->checker, kind, type, call->location, first, NULL, NULL);
  if (kind == NODE_ALLOCATE) {
    node->text = without_prefix(call->name);
  }
  return node;
}

void intrinsic_ignore(Invocation *call, size_t position) {
  for (size_t i = position; i < call->count; i++) {
    if (!is_fixed(call->arguments[i])) {
      call->prefix = node_comma(call->checker, call->prefix, call->arguments[i]);
    }
  }
}

Node *intrinsic_set_errno(Invocation *call, int error) {
  static const char LOCATION[] = "__errno_location";
  Checker *checker = call->checker;
  if (!checker->at.function || !context_name(checker->context, LOCATION)->external) {
    return NULL;
  }
  Node *pointer = call_model(checker, LOCATION, (NodeList){0}, call->location);
  return operator_assign(checker, WORD_NONE,
                         operator_unary(checker, WORD_STAR, pointer, call->location),
                         node_int(checker, error, call->location), false, call->location);
}

Node *intrinsic_operator(Invocation *call) {
  Operator operation = (Operator)call->detail;
  bool has_mode = operation >= OPERATOR_FLOAT_CONVERT && operation <= OPERATOR_FLOAT_MULTIPLY_ADD;
  size_t count = operator_info(operation)->operand_count - has_mode;
  Node *node =
      node_new(call->checker, NODE_OPERATOR, call->result, call->location, call->arguments[0],
               count > 1 ? call->arguments[1] : NULL, count > 2 ? call->arguments[2] : NULL);
  node->operation = operation;
  return constant_fold(node);
}

Node *intrinsic_constant(Invocation *call) {
  intrinsic_ignore(call, 0);
  return node_int(call->checker, call->detail, call->location);
}
