// Types calls, and decides whether a callee is the user's, an intrinsic, a model or unknown.
#include "frontend/typing/checker.h"
#include "frontend/typing/intrinsics/intrinsic.h"

#include <string.h>

static const char BUILTIN_PREFIX[] = "__builtin_";

static const CType *unprototyped(Checker *checker, const CType *result) {
  return ctype_new(&checker->types,
                   (CType){.kind = CTYPE_FUNCTION, .size = 1, .alignment = 1, .target = result});
}

static Symbol *declare_implicitly(Checker *checker, Name *name, Location location) {
  const Binding *later = scope_find_in_file(checker->at.unit, name);
  Symbol *symbol = later && later->kind == BINDING_SYMBOL ? later->symbol : name->external;
  if (symbol && symbol->type->kind == CTYPE_FUNCTION) {
    return symbol;
  }
  if (symbol) {
    CHECK_ERROR(checker, location, "'%s' is not a function", name->text);
  }
  return link_external(checker, name, unprototyped(checker, basic_type(checker, BASIC_INT)),
                       location);
}

static void convert_to_parameters(Checker *checker, const CType *type, NodeList arguments,
                                  Location location) {
  size_t count = type->parameters.count;
  if (arguments.count < count ||
      (arguments.count > count && type->has_prototype && !type->is_variadic)) {
    CHECK_ERROR(checker, location, "this call has %zu arguments, but the function takes %zu",
                arguments.count, count);
  }
  for (size_t i = 0; i < count; i++) {
    arguments.items[i] =
        convert_as_assigned(checker, arguments.items[i], type->parameters.items[i]);
  }
}

Node *call_pointer(Checker *checker, Node *pointer, NodeList arguments, Location location,
                   Location closing) {
  if (pointer->type->kind != CTYPE_POINTER || pointer->type->target->kind != CTYPE_FUNCTION) {
    CHECK_ERROR(checker, location, "a value of type '%s' cannot be called",
                ctype_describe(&checker->types, pointer->type));
  }
  const CType *type = pointer->type->target;
  if (type->target->kind != CTYPE_VOID && !ctype_is_complete(type->target)) {
    CHECK_ERROR(checker, location, "the result of this call has an incomplete type");
  }
  convert_to_parameters(checker, type, arguments, location);
  Node *node =
      node_new(checker, NODE_CALL, type->target->unqualified, location, pointer, NULL, NULL);
  for (size_t i = 0; i < arguments.count; i++) {
    if (i >= type->parameters.count) {
      arguments.items[i] = convert_as_argument(checker, arguments.items[i]);
    }
    node->effects |= arguments.items[i]->effects;
  }
  node->weight = UINT8_MAX;
  node->call = ARENA_NEW(checker->arena, Call);
  *node->call = (Call){arguments, closing, NULL};
  return node;
}

static bool is_error_function(const Checker *checker, const char *name) {
  const char *error_function = checker->context->options->error_function;
  return error_function && strcmp(name, error_function) == 0;
}

// gcc turns a builtin that it does not expand into a call of the function without the prefix.
static Symbol *without_builtin_prefix(Checker *checker, Symbol *function, Location location) {
  if (function->is_defined || !name_starts_with(function->name, BUILTIN_PREFIX)) {
    return function;
  }
  Name *plain = context_name(checker->context, function->name->text + strlen(BUILTIN_PREFIX));
  if (plain->external && plain->external->type->kind != CTYPE_FUNCTION) {
    return function;
  }
  Symbol *other = link_resolve(checker, declare_implicitly(checker, plain, location));
  return other->is_defined || is_error_function(checker, plain->text) ? other : function;
}

static Node *call_unmodelled(Checker *checker, const Symbol *function, const CType *result,
                             NodeList arguments, Location location) {
  Node *effects = NULL;
  for (size_t i = arguments.count; i-- > 0;) {
    effects = node_comma(checker, effects, arguments.items[i]);
  }
  return node_comma(checker, effects,
                    node_unsupported(checker, result, location, function->name->text));
}

static const Intrinsic *intrinsic_for_call(Checker *checker, Symbol *function) {
  const char *name = function->name->text;
  name += name_starts_with(function->name, BUILTIN_PREFIX) ? strlen(BUILTIN_PREFIX) : 0;
  return is_error_function(checker, name) ? NULL : intrinsic_find(function);
}

Node *call_symbol(Checker *checker, Symbol *function, const CType *type, NodeList arguments,
                  Location location, const Syntax *syntax) {
  // An alias may lead to an intrinsic, or away from one.
  Symbol *target = function->alias_name ? link_resolve(checker, function) : function;
  Symbol *named = function->is_system && !target->is_defined ? function : target;
  const Intrinsic *intrinsic = intrinsic_for_call(checker, named);
  if (intrinsic) {
    if (type) {
      convert_to_parameters(checker, type, arguments, location);
    }
    return intrinsic_expand(checker, intrinsic, named->name, type ? type->target : NULL, arguments,
                            location, syntax);
  }
  // A weak name may be null though its target is merely undefined, so the call keeps the name.
  bool may_be_absent = (function->weak_unit || function->is_weak_reference) && target != function &&
                       !target->is_defined;
  if (checker->at.function && !may_be_absent) {
    function = without_builtin_prefix(checker, link_resolve(checker, function), location);
  }
  if (!type) {
    type = function->is_library ? function->type : unprototyped(checker, function->type->target);
  }
  if (link_is_unmodelled(function) && !is_error_function(checker, function->name->text)) {
    return call_unmodelled(checker, function, type->target, arguments, location);
  }
  Node *callee = node_symbol(checker, function, location);
  callee->type = type;
  Node *effects = havoc_applies(checker, function)
                      ? havoc_hidden_arguments(checker, function, arguments)
                      : NULL;
  return node_comma(checker, effects,
                    call_pointer(checker, node_value(checker, callee), arguments, location,
                                 syntax ? syntax->location : location));
}

Node *call_model(Checker *checker, const char *name, NodeList arguments, Location location) {
  Symbol *function = declare_implicitly(checker, context_name(checker->context, name), location);
  return call_symbol(checker, function, NULL, arguments, location, NULL);
}

static Node *choose_expression(Checker *checker, const Syntax *call) {
  const Syntax *first = call->second;
  if (!first || !first->next || !first->next->next) {
    CHECK_ERROR(checker, call->location, "__builtin_choose_expr takes three arguments");
  }
  bool holds = check_integer_constant(checker, first, "this condition")->value != 0;
  return check_expression(checker, holds ? first->next : first->next->next);
}

static NodeList check_arguments(Checker *checker, const Syntax *list) {
  NodeList arguments = {0};
  SYNTAX_EACH(argument, list) {
    CONTEXT_PUSH(checker->context, &arguments, check_value(checker, argument));
  }
  return arguments;
}

Node *check_call(Checker *checker, const Syntax *syntax, bool is_discarded) {
  const Syntax *callee = syntax->first;
  while (callee->kind == SYNTAX_PARENTHESES) {
    callee = callee->first;
  }
  bool is_named = callee->kind == SYNTAX_IDENTIFIER;
  const Binding *binding = is_named ? scope_find(checker, NAME_SPACE_ORDINARY, callee->name) : NULL;
  if (!is_named ||
      (binding && (binding->kind != BINDING_SYMBOL || binding->type->kind != CTYPE_FUNCTION))) {
    Node *pointer = check_value(checker, callee);
    return call_pointer(checker, pointer, check_arguments(checker, syntax->second),
                        callee->location, syntax->location);
  }
  if (name_is(callee->name, "__builtin_choose_expr")) {
    return choose_expression(checker, syntax);
  }
  Symbol *function =
      binding ? binding->symbol : declare_implicitly(checker, callee->name, callee->location);
  NodeList arguments = check_arguments(checker, syntax->second);
  if (name_is(callee->name, "__builtin_tgmath")) {
    return intrinsic_generic_math(checker, arguments, callee->location, syntax);
  }
  if (!is_error_function(checker, function->name->text)) {
    Node *simpler = intrinsic_plain_format(checker, function, arguments, callee->location);
    if (!simpler && is_discarded) {
      simpler = intrinsic_discarded_output(checker, function, arguments, callee->location);
    }
    if (simpler) {
      return simpler;
    }
  }
  return call_symbol(checker, function, binding ? binding->type : NULL, arguments, callee->location,
                     syntax);
}
