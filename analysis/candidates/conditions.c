// Guesses made from the conditions that the program itself tests.
#include "analysis/candidates/view.h"

#include "ir/fold.h"

enum {
  MOST_PREDICATES = 160,
  MOST_BLOCKS_WALKED = 120,
  MOST_PATH_CONDITIONS = 6,
  DEEPEST_VALUE = 10,
  MOST_PREMISES = 24,
  MOST_CONCLUSIONS = 40,
};

static void add_once(ExpressionList *list, const Expression *expression) {
  VECTOR_EACH(known, list) {
    if (expression_equal(*known, expression)) {
      return;
    }
  }
  if (list->count < MOST_PREDICATES) {
    VECTOR_PUSH(list, expression);
  }
}

static void add_predicates(LoopView *view, const Expression *expression) {
  Operator kind = expression->kind;
  bool is_connective = kind == OPERATOR_NOT || kind == OPERATOR_AND || kind == OPERATOR_OR;
  if (expression->type.kind == TYPE_BOOL && !is_connective && kind != OPERATOR_CONSTANT &&
      view_can_evaluate(view, expression)) {
    add_once(&view->predicates,
             kind == OPERATOR_NOT_EQUAL ? fold_not(view->arena, expression) : expression);
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    add_predicates(view, expression->operands[i]);
  }
}

static void add_goals(LoopView *view, const Expression *assertion) {
  if (assertion->kind == OPERATOR_AND) {
    add_goals(view, assertion->operands[0]);
    add_goals(view, assertion->operands[1]);
  } else if (view_can_evaluate(view, assertion)) {
    add_once(&view->goals, assertion);
  }
}

static void collect_from_block(LoopView *view, const Block *block) {
  VECTOR_EACH(instruction, &block->instructions) {
    if (instruction->kind == INSTRUCTION_ASSERT) {
      add_goals(view, instruction->operands[0]);
    }
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
      add_predicates(view, instruction->operands[i]);
    }
  }
  if (block->exit.value) {
    add_predicates(view, block->exit.value);
  }
}

// A walk along the paths from the head, which puts later conditions in terms of the state there.
typedef struct Binding {
  const Variable *variable;
  const Expression *value; // NULL if unknown
} Binding;

typedef struct Walk {
  LoopView *view;
  VECTOR(Binding) bindings;
  ExpressionList path;
  IndexList blocks; // on the path
  bool has_stored;
  bool is_lost;
  unsigned budget;
} Walk;

static const Expression *substitute(void *context, const Expression *expression) {
  Walk *walk = context;
  walk->is_lost |= walk->has_stored && expression->kind == OPERATOR_LOAD;
  if (expression->kind != OPERATOR_VARIABLE) {
    return fold_node(walk->view->arena, expression);
  }
  for (size_t i = walk->bindings.count; i-- > 0;) {
    const Binding *binding = &walk->bindings.items[i];
    if (binding->variable == expression->variable) {
      walk->is_lost |= !binding->value;
      return binding->value ? binding->value : expression;
    }
  }
  return expression;
}

// NULL if the state at the head does not determine it.
static const Expression *at_head(Walk *walk, const Expression *expression) {
  walk->is_lost = false;
  const Expression *value = expression_rewrite(walk->view->arena, expression, substitute, walk);
  return walk->is_lost || value->depth > DEEPEST_VALUE ? NULL : value;
}

// What the state at the head says about the outcome, leaving out the parts that it does not fix.
static void note_path_condition(Walk *walk, const Expression *condition, bool holds) {
  if (condition->kind == (holds ? OPERATOR_AND : OPERATOR_OR)) {
    note_path_condition(walk, condition->operands[0], holds);
    note_path_condition(walk, condition->operands[1], holds);
    return;
  }
  const Expression *value = at_head(walk, condition);
  if (value && value->kind != OPERATOR_CONSTANT) {
    add_predicates(walk->view, value);
    VECTOR_PUSH(&walk->path, holds ? value : fold_not(walk->view->arena, value));
  }
}

static void note_assertion(Walk *walk, const Expression *assertion) {
  LoopView *view = walk->view;
  const Expression *goal = at_head(walk, assertion);
  if (!goal) {
    return;
  }
  add_goals(view, goal);
  add_predicates(view, goal);
  if (walk->path.count <= MOST_PATH_CONDITIONS) {
    for (size_t i = walk->path.count; i-- > 0;) {
      goal = fold_or(view->arena, fold_not(view->arena, walk->path.items[i]), goal);
    }
    add_goals(view, goal);
  }
}

static void walk_instruction(Walk *walk, const Instruction *instruction) {
  if (instruction->kind == INSTRUCTION_ASSERT) {
    note_assertion(walk, instruction->operands[0]);
  } else if (instruction->kind == INSTRUCTION_ASSUME) {
    note_path_condition(walk, instruction->operands[0], true);
  } else if (instruction->target) {
    bool is_known = instruction->kind == INSTRUCTION_ASSIGN;
    VECTOR_PUSH(
        &walk->bindings,
        (Binding){instruction->target, is_known ? at_head(walk, instruction->operands[0]) : NULL});
  } else {
    walk->has_stored = true;
  }
}

static bool is_on_path(const Walk *walk, const Block *block) {
  VECTOR_EACH(index, &walk->blocks) {
    if (*index == block->index) {
      return true;
    }
  }
  return false;
}

static void walk_from(Walk *walk, const Block *block) {
  if (walk->budget == 0 || is_on_path(walk, block)) {
    return;
  }
  walk->budget--;
  size_t binding_count = walk->bindings.count;
  size_t outer_path_count = walk->path.count;
  bool had_stored = walk->has_stored;
  VECTOR_PUSH(&walk->blocks, block->index);
  for (size_t i = 0; i < block->instructions.count && i < MOST_BLOCKS_WALKED; i++) {
    walk_instruction(walk, &block->instructions.items[i]);
  }
  size_t path_count = walk->path.count;
  // The way out of a loop is usually the second, and leads to the assertions that matter most.
  for (unsigned i = block_successor_count(block); i-- > 0;) {
    if (block->exit.kind == EXIT_BRANCH) {
      note_path_condition(walk, block->exit.value, i == 0);
    }
    walk_from(walk, block->exit.successors[i]);
    walk->path.count = path_count;
  }
  walk->blocks.count--;
  walk->bindings.count = binding_count;
  walk->path.count = outer_path_count;
  walk->has_stored = had_stored;
}

void conditions_collect(LoopView *view) {
  Walk walk = {.view = view, .budget = MOST_BLOCKS_WALKED};
  walk_from(&walk, view->function->blocks.items[view->loop->head]);
  VECTOR_FREE(&walk.bindings);
  VECTOR_FREE(&walk.path);
  VECTOR_FREE(&walk.blocks);

  Loop around = view_neighbourhood(view);
  for (uint32_t i = view->loop->head; i < around.end; i++) {
    collect_from_block(view, view->function->blocks.items[i]);
  }
  for (uint32_t i = view->loop->head; i-- > around.head;) {
    collect_from_block(view, view->function->blocks.items[i]);
  }
}

static bool compares_integers(const Expression *predicate) {
  return predicate->kind >= OPERATOR_EQUAL && predicate->kind <= OPERATOR_LESS_EQUAL &&
         type_is_integer(predicate->operands[0]->type);
}

// A loop stops just past its bound, and a test for equality is often a bound in disguise.
static void add_variants(const LoopView *view, const Expression *predicate, ExpressionList *list) {
  Arena *arena = view->arena;
  add_once(list, predicate);
  add_once(list, fold_not(arena, predicate));
  if (!compares_integers(predicate) || expression_is_nonlinear(predicate)) {
    return;
  }
  const Expression *left = predicate->operands[0];
  const Expression *right = predicate->operands[1];
  add_once(list, fold_binary(arena, OPERATOR_LESS_EQUAL, left, right));
  add_once(list, fold_binary(arena, OPERATOR_LESS_EQUAL, right, left));
  if (predicate->kind == OPERATOR_LESS_EQUAL) {
    const Expression *one = expression_constant(arena, left->type, 1);
    add_once(list, fold_binary(arena, OPERATOR_LESS_EQUAL, left,
                               fold_binary(arena, OPERATOR_ADD, right, one)));
  }
}

// A bound may hold only once the loop has moved the quantity, as `i <= n` does for a negative n.
static void guess_unless_unmoved(LoopView *view, const Expression *bound) {
  Arena *arena = view->arena;
  for (size_t i = 0; i < view->changed_count && bound->kind == OPERATOR_LESS_EQUAL; i++) {
    const Quantity *quantity = &view->quantities.items[i];
    if (quantity->now->kind == OPERATOR_VARIABLE && quantity->steps.count > 0 &&
        expression_mentions(bound, quantity->now->variable)) {
      view_guess(view,
                 fold_or(arena, bound,
                         fold_binary(arena, OPERATOR_EQUAL, quantity->now, quantity->on_entry)));
    }
  }
}

void conditions_guess(LoopView *view) {
  VECTOR_EACH(goal, &view->goals) {
    view_guess(view, *goal);
  }
  VECTOR_EACH(predicate, &view->predicates) {
    ExpressionList variants = {0};
    add_variants(view, *predicate, &variants);
    VECTOR_EACH(variant, &variants) {
      view_guess(view, *variant);
      guess_unless_unmoved(view, *variant);
    }
    VECTOR_FREE(&variants);
  }
}

void conditions_guess_implications(LoopView *view) {
  Arena *arena = view->arena;
  ExpressionList conclusions = {0};
  VECTOR_EACH(goal, &view->goals) {
    add_once(&conclusions, *goal);
  }
  for (size_t i = 0; i < view->changed_count && i < MOST_PREMISES / 4; i++) {
    const Quantity *quantity = &view->quantities.items[i];
    add_once(&conclusions, fold_binary(arena, OPERATOR_EQUAL, quantity->now, quantity->on_entry));
  }
  VECTOR_EACH(predicate, &view->predicates) {
    if (view_is_changed(view, *predicate)) {
      add_variants(view, *predicate, &conclusions);
    }
  }
  for (size_t i = 0; i < conclusions.count && i < MOST_CONCLUSIONS; i++) {
    for (size_t j = 0; j < view->predicates.count && j < MOST_PREMISES; j++) {
      const Expression *premise = view->predicates.items[j];
      if (!expression_is_nonlinear(premise)) {
        view_guess(view, fold_or(arena, fold_not(arena, premise), conclusions.items[i]));
        view_guess(view, fold_or(arena, premise, conclusions.items[i]));
      }
    }
  }
  VECTOR_FREE(&conclusions);
}
