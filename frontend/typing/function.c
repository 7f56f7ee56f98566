// Gives every reached function a typed body: its own, or one that stands in for a missing one.
#include "frontend/typing/checker.h"
#include "frontend/typing/intrinsics/intrinsic.h"

Statement *function_open(Checker *checker, Symbol *function, Location end) {
  if (!function->definition) {
    function->definition = ARENA_NEW(checker->arena, Definition);
  }
  Definition *definition = function->definition;
  checker->at = (Environment){
      .unit = definition->unit, .is_library = function->is_library, .function = function};
  scope_open(checker, (Location){0});
  checker->at.function_scope = scope_open(checker, end);
  definition->result = function->type->target->unqualified;
  if (function->type->is_variadic) {
    definition->variadic =
        symbol_temporary(checker, checker->types.void_pointer, function->location);
  }
  definition->body =
      statement_add(checker, &(StatementList){0}, STATEMENT_BLOCK, function->location, NULL);
  return definition->body;
}

static Symbol *bind_parameter(Checker *checker, const Syntax *identifier, const CType *type) {
  Binding *binding = scope_bind(checker, checker->at.scope, BINDING_SYMBOL, identifier->name);
  binding->type = type;
  binding->symbol = symbol_new(checker, identifier->name, type, identifier->location);
  binding->symbol->is_defined = true;
  binding->symbol->scope = checker->at.scope;
  return binding->symbol;
}

// An old-style parameter arrives promoted, unless there is a prototype, and is then converted.
static Symbol *receive_old_parameter(Checker *checker, Symbol *declared, StatementList *body) {
  Node *value = convert_as_argument(
      checker, node_new(checker, NODE_ANY, declared->type, declared->location, NULL, NULL, NULL));
  if (checker->at.function->type->has_prototype ||
      type_equal(ctype_value_type(value->type), ctype_value_type(declared->type))) {
    return declared;
  }
  Symbol *promoted = symbol_temporary(checker, value->type, declared->location);
  declared->contents = contents_of_value(
      checker,
      node_convert(checker, node_symbol(checker, promoted, declared->location), declared->type));
  statement_add(checker, body, STATEMENT_DECLARE, declared->location, NULL)->symbol = declared;
  return promoted;
}

static SymbolList check_old_parameters(Checker *checker, const Syntax *names,
                                       const Syntax *declarations, StatementList *body) {
  SYNTAX_EACH(declaration, declarations) {
    if (declaration->kind != SYNTAX_DECLARATION) {
      continue;
    }
    Specifiers specifiers = check_specifiers(checker, declaration->first, false);
    SYNTAX_EACH(declared, declaration->second) {
      Attributes attributes;
      const CType *type =
          check_declarator(checker, &specifiers, declared->first, declared->second, &attributes);
      bind_parameter(checker, declared, check_parameter_type(checker, type));
    }
  }
  SymbolList parameters = {0};
  SYNTAX_EACH(identifier, names) {
    const Binding *binding = scope_find(checker, NAME_SPACE_ORDINARY, identifier->name);
    bool is_declared =
        binding && binding->scope == checker->at.scope && binding->kind == BINDING_SYMBOL;
    Symbol *declared = is_declared
                           ? binding->symbol
                           : bind_parameter(checker, identifier, basic_type(checker, BASIC_INT));
    if (declared->is_reached) {
      CHECK_ERROR(checker, identifier->location, "this parameter is named twice");
    }
    declared->is_reached = true;
    CONTEXT_PUSH(checker->context, &parameters, receive_old_parameter(checker, declared, body));
  }
  for (const Binding *binding = checker->at.scope->bindings; binding;
       binding = binding->next_in_scope) {
    if (binding->kind == BINDING_SYMBOL && !binding->symbol->is_reached) {
      CHECK_ERROR(checker, binding->symbol->location, "this declares no parameter");
    }
  }
  return parameters;
}

static void require_complete_signature(Checker *checker, const Symbol *function) {
  const Definition *definition = function->definition;
  bool is_complete =
      definition->result->kind == CTYPE_VOID || ctype_is_complete(definition->result);
  VECTOR_EACH(parameter, &definition->parameters) {
    is_complete &= ctype_is_complete((*parameter)->type);
  }
  if (!is_complete) {
    CHECK_ERROR(checker, function->location, "'%s' takes or returns an incomplete type",
                function->name->text);
  }
}

static void check_function_body(Checker *checker, Symbol *function) {
  Definition *definition = function->definition;
  const Syntax *block = definition->syntax->third;
  const Syntax *list = syntax_own_parameters(definition->syntax->first->second->first)->second;
  Statement *outer = function_open(checker, function, block->second->location);
  StatementList body = {0};
  definition->parameters =
      list && list->kind == SYNTAX_TYPE
          ? check_parameters(checker, list)
          : check_old_parameters(checker, list, definition->syntax->second, &body);
  require_complete_signature(checker, function);
  if (checker->at.lengths) {
    statement_add(checker, &body, STATEMENT_EXPRESSION, function->location,
                  check_take_lengths(checker));
  }
  check_items(checker, block->first, &body);
  if (name_is(function->name, "main") && ctype_is_integer(definition->result)) {
    statement_add(checker, &body, STATEMENT_RETURN, block->second->location,
                  node_constant(checker, definition->result, 0, block->second->location));
  }
  VECTOR_EACH(label, &checker->at.labels) {
    if (!(*label)->is_defined) {
      CHECK_ERROR(checker, (*label)->location, "there is no label '%s'", (*label)->name->text);
    }
  }
  outer->body = body.first;
}

static bool is_error_function(const Checker *checker, const Symbol *function) {
  const char *error_function = checker->context->options->error_function;
  return link_signals_error(function) ||
         (error_function && name_is(function->name, error_function));
}

static Node *missing_body(Checker *checker, Symbol *function, NodeList arguments) {
  const CType *result = function->definition->result;
  const CType *nothing = basic_type(checker, BASIC_VOID);
  Location location = function->location;
  const Intrinsic *intrinsic = intrinsic_find(function);
  function->is_library = true;
  if (intrinsic && intrinsic_accepts(intrinsic, arguments.count)) {
    return intrinsic_expand(checker, intrinsic, function->name, result, arguments, location, NULL);
  }
  if (intrinsic || link_is_unmodelled(function)) {
    return node_unsupported(checker, nothing, location, function->name->text);
  }
  function->is_library = false;
  function->definition->is_stub = true;
  function->definition->needs_warning = !is_error_function(checker, function);
  if (function->is_noreturn || link_signals_error(function)) {
    return node_new(checker, NODE_HALT, nothing, location, NULL, NULL, NULL);
  }
  Node *value = intrinsic_input(checker, function->name, result, location, NULL);
  if (!havoc_applies(checker, function)) {
    return value;
  }
  // The result is chosen first, where witnesses look for it.
  Node *effects = NULL;
  value = result->kind == CTYPE_VOID ? value : node_save(checker, &effects, value);
  VECTOR_EACH(argument, &arguments) {
    effects = node_comma(checker, effects, havoc_reach(checker, function, *argument));
  }
  return node_comma(checker, effects, value);
}

static void make_up_body(Checker *checker, Symbol *function) {
  Statement *outer = function_open(checker, function, function->location);
  NodeList arguments = {0};
  VECTOR_EACH(type, &function->type->parameters) {
    Symbol *parameter = symbol_temporary(checker, *type, function->location);
    CONTEXT_PUSH(checker->context, &function->definition->parameters, parameter);
    CONTEXT_PUSH(checker->context, &arguments, node_symbol(checker, parameter, function->location));
  }
  Node *value = missing_body(checker, function, arguments);
  bool returns = value->type->kind != CTYPE_VOID;
  outer->body =
      statement_add(checker, &(StatementList){0}, returns ? STATEMENT_RETURN : STATEMENT_EXPRESSION,
                    function->location, value);
}

void function_complete(Checker *checker, Symbol *function) {
  if (function->definition && function->definition->body) {
    return;
  }
  Environment outer = checker->at;
  if (function->definition) {
    check_function_body(checker, function);
  } else {
    make_up_body(checker, function);
  }
  scope_close(checker);
  checker->at = outer;
}
