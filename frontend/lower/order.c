// The order of an operator's operands, which C leaves open. gcc goes from left to right, but first
// rewrites the expression, even without optimising: `g + f()` becomes `f() + g`, and `-f() + h()`
// becomes `h() - f()`. We follow it where the outcome is plain. Elsewhere, if a call in one operand
// may affect the other, both orders are explored.
#include "frontend/lower/lowerer.h"

enum {
  MOST_OPEN_ORDERS = 4, // each may double the code
  MOST_PLAIN_DEPTH = 8,
};

static const Node *without_conversions(const Node *node) {
  while (node->kind == NODE_CONVERT) {
    node = node->first;
  }
  return node;
}

static bool is_variable(const Node *node) {
  while (node->kind == NODE_CONVERT && node->type->width == node->first->type->width &&
         (node->type->kind == CTYPE_FLOAT) == (node->first->type->kind == CTYPE_FLOAT)) {
    node = node->first;
  }
  return node->kind == NODE_SYMBOL;
}

static bool is_subtraction(const Node *node) {
  return node->operation == OPERATOR_SUBTRACT || node->operation == OPERATOR_FLOAT_SUBTRACT ||
         node->operation == OPERATOR_POINTER_DIFFERENCE;
}

// Whether gcc may exchange its operands.
static bool commutes(const Node *node) {
  switch (node->operation) {
  case OPERATOR_ADD:
  case OPERATOR_MULTIPLY:
  case OPERATOR_BIT_AND:
  case OPERATOR_BIT_OR:
  case OPERATOR_BIT_XOR:
  case OPERATOR_FLOAT_ADD:
  case OPERATOR_FLOAT_MULTIPLY:
    return true;
  default:
    return node->operation >= OPERATOR_EQUAL && node->operation <= OPERATOR_LESS_EQUAL;
  }
}

// Whether it lacks the constants, signs and other forms that gcc's rewriting feeds on.
static bool is_plain(const Node *node, unsigned depth) {
  node = without_conversions(node);
  switch (node->kind) {
  case NODE_SYMBOL:
  case NODE_MEMBER:
  case NODE_CALL:
  case NODE_INPUT:
    return true;
  case NODE_INDEX:
    return tree_indexed_array(node) || without_conversions(node->first)->kind != NODE_ADDRESS;
  case NODE_DEREFERENCE:
    return without_conversions(node->first)->kind != NODE_ADDRESS;
  case NODE_OPERATOR:
    // Without a call, `g & g` or `(g ^ h) ^ h` may shrink to a variable.
    return (node->effects & EFFECT_CALL) && depth < MOST_PLAIN_DEPTH && node->second &&
           (node->operation == OPERATOR_ADD || node->operation == OPERATOR_FLOAT_ADD) &&
           is_plain(node->first, depth + 1) && is_plain(node->second, depth + 1);
  default:
    return false;
  }
}

static bool has_known_order(const Node *node) {
  // Whether a converted variable counts as a variable depends on the types around it.
  bool is_converted = without_conversions(node->first)->kind == NODE_SYMBOL &&
                      (!is_variable(node->first) || (node->flags & NODE_IS_NARROWED));
  return !is_subtraction(node) && !is_converted && is_plain(node->first, 0) &&
         is_plain(node->second, 0);
}

static void evaluate_if(Lowerer *lowerer, const Expression *condition, const Node *node,
                        Variable *target) {
  Block *then = emit_new_block(lowerer);
  Block *end = emit_new_block(lowerer);
  emit_exit(lowerer,
            (BlockExit){.kind = EXIT_BRANCH, .value = condition, .successors = {then, end}});
  emit_start(lowerer, then);
  lowerer->open_orders++;
  lower_into(lowerer, node, target);
  lowerer->open_orders--;
  emit_start(lowerer, end);
}

// One operand is lowered before and after the other, and a choice says where it runs. Statements
// hold labels, so they cannot be lowered twice.
static bool explore_both(Lowerer *lowerer, const Node *node, const Expression *values[2]) {
  const Node *operands[] = {node->first, node->second};
  size_t moved = operands[0]->effects >= operands[1]->effects;
  if ((operands[moved]->effects & EFFECT_STATEMENTS) || lowerer->open_orders == MOST_OPEN_ORDERS) {
    return false;
  }
  const Expression *is_exchanged = emit_any(lowerer, type_bool());
  const Expression *is_early = moved ? is_exchanged : scalar_not(lowerer, is_exchanged);
  Variable *result = emit_temporary(lowerer, ctype_value_type(operands[moved]->type));
  emit_assign(lowerer, result, scalar_constant(lowerer, result->type, 0));
  evaluate_if(lowerer, is_early, operands[moved], result);
  values[!moved] = emit_save(lowerer, lower_value(lowerer, operands[!moved]));
  evaluate_if(lowerer, scalar_not(lowerer, is_early), operands[moved], result);
  values[moved] = expression_variable(lowerer->arena, result);
  return true;
}

static void rely_on_order(Lowerer *lowerer, const Node *node) {
  char text[SYNTAX_SPELLING_SIZE];
  emit_premise(lowerer, PREMISE_OPERAND_ORDER, node->location,
               node->syntax ? syntax_spell(text, node->syntax) : "an expression");
}

// For `p[f()] += 1`, gcc reads p both before and after the call, which is no order that C allows.
void order_note_modified(Lowerer *lowerer, const Node *place) {
  for (const Node *node = place; node && (node->effects & EFFECT_CALL); node = node->first) {
    if ((node->kind == NODE_INDEX || node->kind == NODE_OPERATOR) && node->second &&
        footprint_conflict(lowerer, node->first, node->second)) {
      rely_on_order(lowerer, place);
      return;
    }
  }
}

void order_operands(Lowerer *lowerer, const Node *node, const Expression *values[2]) {
  const Node *left = node->first;
  const Node *right = node->second;
  bool is_open = ((left->effects | right->effects) & EFFECT_CALL) && !has_known_order(node);
  if (is_open && footprint_conflict(lowerer, left, right)) {
    if (explore_both(lowerer, node, values)) {
      return;
    }
    rely_on_order(lowerer, node);
  }
  if ((right->effects & EFFECT_CALL) && commutes(node) && is_variable(left)) {
    values[1] = lower_value(lowerer, right);
    values[0] = lower_value(lowerer, left);
  } else {
    values[0] = emit_protect(lowerer, lower_value(lowerer, left), right->effects);
    values[1] = lower_value(lowerer, right);
  }
}
