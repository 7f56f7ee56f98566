// Starts and ends the lives of local variables, on every route into and out of their scopes.
#include "frontend/lower/lowerer.h"

static bool exists(const Symbol *symbol) {
  return symbol->is_used || symbol->contents;
}

static void declare(Lowerer *lowerer, Symbol *symbol) {
  if (symbol->is_barrier || symbol->type->is_variable) {
    context_error(lowerer->context, lowerer->statement,
                  "this jumps into the scope of an array of variable length");
  }
  if (exists(symbol)) {
    emit_declare(lowerer, lower_variable(lowerer, symbol), NULL);
  }
}

void lifetime_declare(Lowerer *lowerer, const Statement *declaration) {
  Symbol *symbol = declaration->symbol;
  const Expression *size = declaration->value ? lower_value(lowerer, declaration->value) : NULL;
  if (!exists(symbol)) {
    return;
  }
  Variable *variable = lower_variable(lowerer, symbol);
  if (variable->in_memory ? !symbol->is_hoisted : !symbol->contents || symbol->is_self_reading) {
    emit_declare(lowerer, variable, size);
  }
  if (symbol->contents) {
    lower_initializer(lowerer, symbol);
  }
}

void lifetime_enter(Lowerer *lowerer, const Scope *scope) {
  VECTOR_EACH(symbol, &scope->hoisted) {
    declare(lowerer, *symbol);
  }
}

// Only objects and pointers matter to the checks on memory.
static void kill(Lowerer *lowerer, Symbol *symbol) {
  if (exists(symbol)) {
    Variable *variable = lower_variable(lowerer, symbol);
    if (variable->in_memory || variable->type.kind == TYPE_POINTER) {
      emit(lowerer, INSTRUCTION_DEAD, variable, 0, NULL);
    }
  }
}

// How many of the scope's variables are declared by `sequence`.
static size_t count_declared(const Scope *scope, uint32_t sequence) {
  size_t low = 0;
  size_t high = scope->variables.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (scope->variables.items[middle]->sequence <= sequence) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// Moves within a scope, from where `from` of its variables are declared to where `to` are.
static void move(Lowerer *lowerer, const Scope *scope, size_t from, size_t to) {
  while (from > to) {
    Symbol *symbol = scope->variables.items[--from];
    if (symbol->cleanup) {
      lower_effects(lowerer, symbol->cleanup);
    }
    kill(lowerer, symbol);
  }
  while (from < to) {
    declare(lowerer, scope->variables.items[from++]);
  }
}

static void leave_from(Lowerer *lowerer, const Scope *scope, uint32_t sequence) {
  move(lowerer, scope, count_declared(scope, sequence), 0);
  VECTOR_EACH(symbol, &scope->hoisted) {
    kill(lowerer, *symbol);
  }
}

void lifetime_leave(Lowerer *lowerer, const Scope *scope) {
  if (lowerer->block) {
    lowerer->statement = scope->end;
    leave_from(lowerer, scope, UINT32_MAX);
  }
}

void lifetime_jump(Lowerer *lowerer, Position from, Position to) {
  const Scope *left = from.scope;
  const Scope *entered = to.scope;
  while (left != entered) {
    if (left->depth >= entered->depth) {
      leave_from(lowerer, left, from.sequence);
      left = left->parent;
    } else {
      entered = entered->parent;
    }
  }
  move(lowerer, left, count_declared(left, from.sequence), count_declared(left, to.sequence));
  for (entered = to.scope; entered != left; entered = entered->parent) {
    if (entered->is_expression) {
      context_error(lowerer->context, lowerer->statement, "this jumps into a statement expression");
    }
    lifetime_enter(lowerer, entered);
    move(lowerer, entered, 0, count_declared(entered, to.sequence));
  }
}

void lifetime_clean_up(Lowerer *lowerer, Position position) {
  for (const Scope *scope = position.scope; scope; scope = scope->parent) {
    for (size_t i = count_declared(scope, position.sequence); i-- > 0;) {
      if (scope->variables.items[i]->cleanup) {
        lower_effects(lowerer, scope->variables.items[i]->cleanup);
      }
    }
  }
}
