// Guesses made from the conditions that the program itself tests.
#include "prove/guess/view.h"

#include "ir/fold.h"
#include "prove/guess/lookahead.h"

enum {
  MOST_PREDICATES = 160,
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

static void add_predicates(void *context, const Expression *expression) {
  LoopView *view = context;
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

static void add_goals(void *context, const Expression *assertion) {
  LoopView *view = context;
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

void conditions_collect(LoopView *view) {
  lookahead_from(&(Lookahead){view->arena, add_predicates, add_goals, view},
                 view->function->blocks.items[view->loop->head], 0);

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
