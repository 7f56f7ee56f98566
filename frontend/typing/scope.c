// Scopes, and the bindings of names within them.
#include "frontend/typing/checker.h"

static NameSpace space_of(BindingKind kind) {
  return kind == BINDING_TAG     ? NAME_SPACE_TAG
         : kind == BINDING_LABEL ? NAME_SPACE_LABEL
                                 : NAME_SPACE_ORDINARY;
}

Scope *scope_open(Checker *checker, Location end) {
  Scope *scope = ARENA_NEW(checker->arena, Scope);
  scope->parent = checker->at.scope;
  scope->depth = scope->parent ? scope->parent->depth + 1 : 0;
  scope->end = end;
  checker->at.scope = scope;
  return scope;
}

void scope_close(Checker *checker) {
  Scope *scope = checker->at.scope;
  for (Binding *binding = scope->bindings; binding; binding = binding->next_in_scope) {
    // A library file that was read meanwhile may have bound the name on top.
    Binding **link = &binding->name->bindings[space_of(binding->kind)];
    while (*link != binding) {
      link = &(*link)->shadowed;
    }
    *link = binding->shadowed;
  }
  checker->at.scope = scope->parent;
}

Binding *scope_bind(Checker *checker, Scope *scope, BindingKind kind, Name *name) {
  Binding *binding = ARENA_NEW(checker->arena, Binding);
  *binding = (Binding){.kind = kind,
                       .unit = checker->at.unit,
                       .sequence = ++checker->sequence,
                       .name = name,
                       .scope = scope,
                       .shadowed = name->bindings[space_of(kind)],
                       .next_in_scope = scope->bindings};
  name->bindings[space_of(kind)] = binding;
  scope->bindings = binding;
  return binding;
}

Binding *scope_find(const Checker *checker, NameSpace space, const Name *name) {
  // A body is typed after the whole file, but must not see what was declared after it.
  uint32_t horizon = checker->at.function ? checker->at.function->definition->sequence : UINT32_MAX;
  for (Binding *binding = name->bindings[space]; binding; binding = binding->shadowed) {
    if (binding->unit == checker->at.unit &&
        (binding->scope->depth > 0 || binding->sequence <= horizon)) {
      return binding;
    }
  }
  return NULL;
}

Binding *scope_find_in_file(uint32_t unit, const Name *name) {
  Binding *binding = name->bindings[NAME_SPACE_ORDINARY];
  while (binding && (binding->unit != unit || binding->scope->depth > 0)) {
    binding = binding->shadowed;
  }
  return binding;
}

Position scope_position(const Checker *checker) {
  return (Position){checker->at.scope, checker->sequence};
}

Symbol *symbol_new(Checker *checker, Name *name, const CType *type, Location location) {
  Symbol *symbol = ARENA_NEW(checker->arena, Symbol);
  symbol->name = name;
  symbol->type = type;
  symbol->location = location;
  return symbol;
}

Symbol *symbol_temporary(Checker *checker, const CType *type, Location location) {
  Symbol *symbol = symbol_new(checker, NULL, type->unqualified, location);
  symbol->is_temporary = true;
  symbol->is_defined = true;
  return symbol;
}

void scope_add_variable(Checker *checker, Symbol *symbol, bool is_hoisted) {
  Scope *scope = checker->at.scope;
  symbol->scope = scope;
  symbol->sequence = ++checker->sequence;
  symbol->is_hoisted = is_hoisted;
  SymbolList *list = is_hoisted ? &scope->hoisted : &scope->variables;
  CONTEXT_PUSH(checker->context, list, symbol);
}

void checker_descend(Checker *checker, Location location) {
  if (++checker->depth > LIMIT_TREE_DEPTH) {
    CHECK_ERROR(checker, location, "the nesting is deeper than the limit of %d", LIMIT_TREE_DEPTH);
  }
}

void checker_ascend(Checker *checker) {
  checker->depth--;
}
