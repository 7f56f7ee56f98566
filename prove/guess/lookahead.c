// Substitutes assignments along each path. Only guesses are made from the result.
#include "prove/guess/lookahead.h"

#include "ir/fold.h"

enum {
  MOST_BLOCKS_WALKED = 120,
  MOST_PATH_CONDITIONS = 6,
  DEEPEST_VALUE = 10,
};

typedef struct Binding {
  const Variable *variable;
  const Expression *value; // NULL if unknown
} Binding;

typedef struct Walk {
  const Lookahead *lookahead;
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
    return fold_node(walk->lookahead->arena, expression);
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

// NULL if the state at the start does not determine it.
static const Expression *at_start(Walk *walk, const Expression *expression) {
  walk->is_lost = false;
  const Expression *value =
      expression_rewrite(walk->lookahead->arena, expression, substitute, walk);
  return walk->is_lost || value->depth > DEEPEST_VALUE ? NULL : value;
}

// What the state at the start says about the outcome, leaving out the parts that it does not fix.
static void note_path_condition(Walk *walk, const Expression *condition, bool holds) {
  if (condition->kind == (holds ? OPERATOR_AND : OPERATOR_OR)) {
    note_path_condition(walk, condition->operands[0], holds);
    note_path_condition(walk, condition->operands[1], holds);
    return;
  }
  const Expression *value = at_start(walk, condition);
  if (value && value->kind != OPERATOR_CONSTANT) {
    walk->lookahead->on_condition(walk->lookahead->context, value);
    VECTOR_PUSH(&walk->path, holds ? value : fold_not(walk->lookahead->arena, value));
  }
}

static void note_assertion(Walk *walk, const Expression *assertion) {
  const Lookahead *lookahead = walk->lookahead;
  const Expression *goal = at_start(walk, assertion);
  if (!goal) {
    return;
  }
  lookahead->on_goal(lookahead->context, goal);
  lookahead->on_condition(lookahead->context, goal);
  if (walk->path.count <= MOST_PATH_CONDITIONS) {
    for (size_t i = walk->path.count; i-- > 0;) {
      goal = fold_or(lookahead->arena, fold_not(lookahead->arena, walk->path.items[i]), goal);
    }
    lookahead->on_goal(lookahead->context, goal);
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
        (Binding){instruction->target, is_known ? at_start(walk, instruction->operands[0]) : NULL});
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

static void walk_from(Walk *walk, const Block *block, size_t first) {
  if (walk->budget == 0 || is_on_path(walk, block)) {
    return;
  }
  walk->budget--;
  size_t binding_count = walk->bindings.count;
  size_t outer_path_count = walk->path.count;
  bool had_stored = walk->has_stored;
  VECTOR_PUSH(&walk->blocks, block->index);
  for (size_t i = first; i < block->instructions.count && i < first + MOST_BLOCKS_WALKED; i++) {
    walk_instruction(walk, &block->instructions.items[i]);
  }
  size_t path_count = walk->path.count;
  // The way out of a loop is usually the second, and leads to the assertions that matter most.
  for (unsigned i = block_successor_count(block); i-- > 0;) {
    if (block->exit.kind == EXIT_BRANCH) {
      note_path_condition(walk, block->exit.value, i == 0);
    }
    walk_from(walk, block->exit.successors[i], 0);
    walk->path.count = path_count;
  }
  walk->blocks.count--;
  walk->bindings.count = binding_count;
  walk->path.count = outer_path_count;
  walk->has_stored = had_stored;
}

void lookahead_from(const Lookahead *lookahead, const Block *block, size_t position) {
  Walk walk = {.lookahead = lookahead, .budget = MOST_BLOCKS_WALKED};
  walk_from(&walk, block, position);
  VECTOR_FREE(&walk.bindings);
  VECTOR_FREE(&walk.path);
  VECTOR_FREE(&walk.blocks);
}
