// Finds the quantities of a loop, how it steps them, and their values on entry.
#include "prove/guess/view.h"

#include "ir/edit.h"
#include "ir/fold.h"

enum {
  MOST_QUANTITIES = 256,
  MOST_STEPS = 6,
  NEIGHBOURING_BLOCKS = 200,
  MOST_INSTRUCTIONS_BEFORE = 200,
  DEEPEST_GUESS = 24,
};

bool view_can_evaluate(const LoopView *view, const Expression *expression) {
  if (expression->kind == OPERATOR_VARIABLE) {
    return liveness_is_live(view->liveness, view->function->blocks.items[view->loop->head],
                            expression->variable);
  }
  if (expression->kind == OPERATOR_ADDRESS && expression->variable->owner) {
    return view->declared_in[expression->variable->slot] < view->loop->head;
  }
  if (expression->kind == OPERATOR_HEAP_IS_EMPTY || expression->kind == OPERATOR_HEAP_IS_TRACKED) {
    return false;
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    if (!view_can_evaluate(view, expression->operands[i])) {
      return false;
    }
  }
  return true;
}

static bool is_overwritten(const LoopView *view, const Expression *pointer) {
  const Expression *base = fold_pointer_base(pointer);
  return base->kind == OPERATOR_ADDRESS ? write_set_contains(view->writes, base->variable)
                                        : view->writes->writes_memory;
}

bool view_is_changed(const LoopView *view, const Expression *expression) {
  if (expression->kind == OPERATOR_VARIABLE) {
    return write_set_contains(view->writes, expression->variable);
  }
  if (expression->kind == OPERATOR_AT_ENTRY) {
    return false;
  }
  if (expression->kind == OPERATOR_LOAD && is_overwritten(view, expression->operands[0])) {
    return true;
  }
  if (expression->kind != OPERATOR_LOAD && operator_info(expression->kind)->reads_memory &&
      view->writes->frees) {
    return true;
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    if (view_is_changed(view, expression->operands[i])) {
      return true;
    }
  }
  return false;
}

Loop view_neighbourhood(const LoopView *view) {
  uint32_t head = view->loop->head;
  uint32_t end = view->loop->end + NEIGHBOURING_BLOCKS;
  return (Loop){.head = head > NEIGHBOURING_BLOCKS ? head - NEIGHBOURING_BLOCKS : 0,
                .end = end < view->function->blocks.count ? end : view->function->blocks.count};
}

void view_guess(LoopView *view, const Expression *condition) {
  if (view->budget == 0 || condition->kind == OPERATOR_CONSTANT ||
      condition->depth > DEEPEST_GUESS || !view_is_changed(view, condition) ||
      map_get(&view->seen, expression_hash(condition))) {
    return;
  }
  map_put(&view->seen, expression_hash(condition), true);
  view->budget--;
  Invariant guess = view->place;
  guess.condition = condition;
  VECTOR_PUSH(view->guesses, guess);
}

Type view_wide_type(Type left, Type right) {
  Type wider = left.width >= right.width ? left : right;
  return wider.width <= 32 ? type_signed(wider.width <= 16 ? 32 : 64) : wider;
}

const Expression *view_compare(Arena *arena, Operator kind, const Expression *left,
                               const Expression *right) {
  Type type = left->type;
  if (left->type.kind != right->type.kind) {
    type = view_wide_type(left->type, right->type);
  } else if (right->type.width > type.width) {
    type = right->type;
  }
  return fold_binary(arena, kind, fold_cast(arena, type, left), fold_cast(arena, type, right));
}

static Quantity *find_quantity(const LoopView *view, const Expression *expression) {
  VECTOR_EACH(quantity, &view->quantities) {
    if (expression_equal(quantity->now, expression)) {
      return quantity;
    }
  }
  return NULL;
}

// A load counts if the loop leaves its address alone, even when that is loaded too.
static bool has_fixed_address(const LoopView *view, const Expression *expression) {
  if (expression->kind == OPERATOR_VARIABLE) {
    return !write_set_contains(view->writes, expression->variable);
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    if (!has_fixed_address(view, expression->operands[i])) {
      return false;
    }
  }
  return true;
}

static void note_quantity(void *context, const Expression *expression) {
  LoopView *view = context;
  if (expression->kind == OPERATOR_VARIABLE && expression->type.kind == TYPE_POINTER &&
      view_is_changed(view, expression)) {
    expression = expression_unary(view->arena, OPERATOR_POINTER_OFFSET, expression);
  } else if (expression->kind != OPERATOR_VARIABLE &&
             !(expression->kind == OPERATOR_LOAD && has_fixed_address(view, expression))) {
    return;
  }
  if (!type_is_integer(expression->type) || !view_can_evaluate(view, expression)) {
    return;
  }
  Quantity *known = find_quantity(view, expression);
  if (known) {
    known->uses++;
  } else if (view->quantities.count < MOST_QUANTITIES) {
    VECTOR_PUSH(&view->quantities, (Quantity){.now = expression,
                                              .on_entry = expression,
                                              .is_changed = view_is_changed(view, expression)});
  }
}

static const Expression *without_casts(const Expression *expression) {
  while (expression->kind == OPERATOR_CAST && type_is_integer(expression->operands[0]->type)) {
    expression = expression->operands[0];
  }
  return expression;
}

// What `value` adds to `old`, or NULL.
static const Expression *step_of(LoopView *view, const Expression *old, const Expression *value) {
  value = without_casts(value);
  bool adds = value->kind == OPERATOR_ADD || value->kind == OPERATOR_POINTER_ADD;
  if (!adds && value->kind != OPERATOR_SUBTRACT) {
    return NULL;
  }
  for (unsigned side = 0; side < (adds ? 2U : 1U); side++) {
    const Expression *other = value->operands[1 - side];
    if (expression_equal(without_casts(value->operands[side]), old) &&
        !view_is_changed(view, other) && view_can_evaluate(view, other)) {
      return adds ? other : fold_unary(view->arena, OPERATOR_NEGATE, other);
    }
  }
  return NULL;
}

static void note_write(LoopView *view, const Expression *place, const Expression *value) {
  const Expression *key = place->type.kind == TYPE_POINTER
                              ? expression_unary(view->arena, OPERATOR_POINTER_OFFSET, place)
                              : place;
  Quantity *quantity = find_quantity(view, key);
  if (!quantity) {
    return;
  }
  const Expression *step = value ? step_of(view, place, value) : NULL;
  if (step && quantity->steps.count < MOST_STEPS) {
    VECTOR_PUSH(&quantity->steps, fold_cast(view->arena, key->type, step));
  } else {
    quantity->is_irregular = true;
  }
}

static void find_steps(LoopView *view) {
  for (uint32_t i = view->loop->head; i < view->loop->end; i++) {
    VECTOR_EACH(instruction, &view->function->blocks.items[i]->instructions) {
      if (instruction->kind == INSTRUCTION_STORE) {
        const Expression *value = instruction->operands[1];
        note_write(view, expression_load(view->arena, value->type, instruction->operands[0], NULL),
                   value);
      } else if (instruction->target && !instruction->target->in_memory) {
        note_write(view, expression_variable(view->arena, instruction->target),
                   instruction->kind == INSTRUCTION_ASSIGN ? instruction->operands[0] : NULL);
      }
    }
  }
}

// The block before `block` outside the loop, if there is only one.
static const Block *only_way_in(const LoopView *view, const Block *block) {
  const Block *found = NULL;
  for (uint32_t i = 0; i < predecessors_count(view->predecessors, block->index); i++) {
    const Block *source =
        view->function->blocks.items[predecessors_at(view->predecessors, block->index, i)];
    if (block->index != view->loop->head || !loop_contains(view->loop, source)) {
      if (found) {
        return NULL;
      }
      found = source;
    }
  }
  return found;
}

typedef struct Replacement {
  const Variable *variable;
  const Expression *value;
  Arena *arena;
} Replacement;

static const Expression *replace(void *context, const Expression *expression) {
  const Replacement *replacement = context;
  if (expression->kind == OPERATOR_VARIABLE && expression->variable == replacement->variable) {
    return replacement->value;
  }
  return fold_node(replacement->arena, expression);
}

// Follows the code before the loop backwards until the value is in terms that the loop leaves
// alone. Such a value makes a simpler guess than OPERATOR_AT_ENTRY, and one that C can express.
static const Expression *trace_entry_value(LoopView *view, const Expression *value) {
  unsigned steps = 0;
  VariableList written = {0};
  const Expression *found = NULL;
  bool is_lost = view->loop->has_side_entry || value->reads_memory;
  const Block *block = only_way_in(view, view->function->blocks.items[view->loop->head]);
  for (; block && !is_lost && !found; block = only_way_in(view, block)) {
    for (size_t i = block->instructions.count; i-- > 0 && !is_lost && !found;) {
      const Instruction *instruction = &block->instructions.items[i];
      is_lost = ++steps > MOST_INSTRUCTIONS_BEFORE || instruction->kind == INSTRUCTION_CALL;
      if (instruction->target && expression_mentions(value, instruction->target)) {
        if (instruction->kind != INSTRUCTION_ASSIGN || value->depth > DEEPEST_GUESS) {
          is_lost = true;
          break;
        }
        Replacement replacement = {instruction->target, instruction->operands[0], view->arena};
        value = expression_rewrite(view->arena, value, replace, &replacement);
        is_lost |= value->reads_memory;
        bool is_stable =
            !is_lost && !view_is_changed(view, value) && view_can_evaluate(view, value);
        VECTOR_EACH(variable, &written) {
          is_stable &= !expression_mentions(value, *variable);
        }
        found = is_stable ? value : NULL;
      }
      if (instruction->target) {
        VECTOR_PUSH(&written, instruction->target);
      }
    }
  }
  VECTOR_FREE(&written);
  return found;
}

static bool ranks_before(const Quantity *left, const Quantity *right) {
  return left->is_changed != right->is_changed ? left->is_changed : left->uses > right->uses;
}

// An insertion sort, since equal ranks must keep their order.
static void rank_quantities(LoopView *view) {
  Quantity *items = view->quantities.items;
  for (size_t i = 1; i < view->quantities.count; i++) {
    Quantity moved = items[i];
    size_t position = i;
    for (; position > 0 && ranks_before(&moved, &items[position - 1]); position--) {
      items[position] = items[position - 1];
    }
    items[position] = moved;
  }
}

void view_find_quantities(LoopView *view) {
  Loop around = view_neighbourhood(view);
  for (uint32_t i = view->loop->head; i < around.end; i++) {
    edit_visit_block(view->function->blocks.items[i], note_quantity, view);
  }
  for (uint32_t i = view->loop->head; i-- > around.head;) {
    edit_visit_block(view->function->blocks.items[i], note_quantity, view);
  }
  // What a callee changes may not be named anywhere near the loop.
  VECTOR_EACH(variable, &view->writes->variables) {
    if (!(*variable)->in_memory && !(*variable)->owner) {
      note_quantity(view, expression_variable(view->arena, *variable));
    }
  }
  find_steps(view);
  rank_quantities(view);
  VECTOR_EACH(quantity, &view->quantities) {
    if (quantity->is_changed) {
      view->changed_count++;
      const Expression *value = trace_entry_value(view, quantity->now);
      quantity->on_entry =
          value ? value : expression_unary(view->arena, OPERATOR_AT_ENTRY, quantity->now);
    }
  }
}

void view_free(LoopView *view) {
  VECTOR_EACH(quantity, &view->quantities) {
    VECTOR_FREE(&quantity->steps);
  }
  VECTOR_FREE(&view->quantities);
  VECTOR_FREE(&view->predicates);
  VECTOR_FREE(&view->goals);
  map_free(&view->seen);
}
