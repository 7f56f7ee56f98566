// Starts and ends the lives of local variables, on every route into and out of their scopes.
// Hidden objects die with their full expression, on whichever of its paths they were declared.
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

// Only objects and pointers matter to the checks on memory.
static SymbolList find_mortals(Lowerer *lowerer, const SymbolList *symbols) {
  SymbolList mortals = {0};
  VECTOR_EACH(item, symbols) {
    Symbol *symbol = *item;
    if (exists(symbol) && (symbol->is_addressed || !ctype_is_real(symbol->type))) {
      CONTEXT_PUSH(lowerer->context, &mortals, symbol);
    }
  }
  return mortals;
}

void lifetime_enter(Lowerer *lowerer, Scope *scope) {
  if (!scope->knows_mortals) {
    scope->knows_mortals = true;
    scope->mortal_variables = find_mortals(lowerer, &scope->variables);
    scope->mortal_hoisted = find_mortals(lowerer, &scope->hoisted);
  }
  VECTOR_EACH(symbol, &scope->hoisted) {
    declare(lowerer, *symbol);
  }
}

static void end_life(Lowerer *lowerer, Symbol *symbol) {
  if (symbol->cleanup) {
    size_t first = lowerer->temporaries.count;
    lower_effects(lowerer, symbol->cleanup);
    lifetime_leave_temporaries(lowerer, first);
    lowerer->temporaries.count = first;
  }
  emit(lowerer, INSTRUCTION_DEAD, lower_variable(lowerer, symbol), 0, NULL);
}

// How many of the variables are declared by `sequence`.
static size_t count_declared(const SymbolList *variables, uint32_t sequence) {
  size_t low = 0;
  size_t high = variables->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (variables->items[middle]->sequence <= sequence) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// Moves within a scope, between two sequence numbers.
static void move(Lowerer *lowerer, const Scope *scope, uint32_t from, uint32_t to) {
  const SymbolList *mortals = &scope->mortal_variables;
  for (size_t i = count_declared(mortals, from), kept = count_declared(mortals, to); i > kept;) {
    end_life(lowerer, mortals->items[--i]);
  }
  const SymbolList *all = &scope->variables;
  for (size_t i = count_declared(all, from), end = count_declared(all, to); i < end; i++) {
    declare(lowerer, all->items[i]);
  }
}

static void leave_from(Lowerer *lowerer, const Scope *scope, uint32_t sequence) {
  move(lowerer, scope, sequence, 0);
  VECTOR_EACH(symbol, &scope->mortal_hoisted) {
    end_life(lowerer, *symbol);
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
  Scope *entered = to.scope;
  while (left != entered) {
    if (left->depth >= entered->depth) {
      leave_from(lowerer, left, from.sequence);
      if (left->is_expression) {
        lifetime_leave_temporaries(lowerer, left->first_temporary);
      }
      left = left->parent;
    } else {
      entered = entered->parent;
    }
  }
  move(lowerer, left, from.sequence, to.sequence);
  for (entered = to.scope; entered != left; entered = entered->parent) {
    if (entered->is_expression) {
      context_error(lowerer->context, lowerer->statement, "this jumps into a statement expression");
    }
    lifetime_enter(lowerer, entered);
    move(lowerer, entered, 0, to.sequence);
  }
}

void lifetime_clean_up(Lowerer *lowerer, Position position) {
  for (const Scope *scope = position.scope; scope; scope = scope->parent) {
    for (size_t i = count_declared(&scope->mortal_variables, position.sequence); i-- > 0;) {
      if (scope->mortal_variables.items[i]->cleanup) {
        lower_effects(lowerer, scope->mortal_variables.items[i]->cleanup);
      }
    }
  }
}

void lifetime_start_temporary(Lowerer *lowerer, Variable *object) {
  emit_declare(lowerer, object, NULL);
  CONTEXT_PUSH(lowerer->context, &lowerer->temporaries, object);
}

void lifetime_end_temporary(Lowerer *lowerer, Variable *object) {
  emit(lowerer, INSTRUCTION_DEAD, object, 0, NULL);
  VariableList *temporaries = &lowerer->temporaries;
  for (size_t i = temporaries->count; i-- > lowerer->first_temporary;) {
    if (temporaries->items[i] == object) {
      temporaries->items[i] = temporaries->items[--temporaries->count];
      return;
    }
  }
}

void lifetime_leave_temporaries(Lowerer *lowerer, size_t first) {
  for (size_t i = lowerer->temporaries.count; lowerer->block && i-- > first;) {
    emit(lowerer, INSTRUCTION_DEAD, lowerer->temporaries.items[i], 0, NULL);
  }
}

void lifetime_end_expression(Lowerer *lowerer) {
  lifetime_leave_temporaries(lowerer, lowerer->first_temporary);
  lowerer->temporaries.count = lowerer->first_temporary;
}
