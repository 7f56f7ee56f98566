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

// Goes on where the condition holds, and returns the block for where it does not.
static Block *branch_on(Lowerer *lowerer, const Expression *condition) {
  Block *then = emit_new_block(lowerer);
  Block *otherwise = emit_new_block(lowerer);
  emit_exit(lowerer,
            (BlockExit){.kind = EXIT_BRANCH, .value = condition, .successors = {then, otherwise}});
  emit_start(lowerer, then);
  return otherwise;
}

static void evaluate_if(Lowerer *lowerer, const Expression *condition, const Node *node,
                        Variable *target) {
  Block *end = branch_on(lowerer, condition);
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
// It may also move a read in the operand ahead of that call.
void order_note_modified(Lowerer *lowerer, const Node *modification) {
  const Node *place = modification->first;
  if (footprint_address_conflict(lowerer, place, modification->second)) {
    rely_on_order(lowerer, place);
  }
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

static bool is_step(const Node *node) {
  return node->kind == NODE_CALL || (node->kind >= NODE_SYMBOL && node->kind <= NODE_MEMBER);
}

static bool adds_constant_to_step(const Node *node) {
  return (node->operation == OPERATOR_ADD || node->operation == OPERATOR_SUBTRACT) &&
         is_step(without_conversions(node->first)) && node->second->kind == NODE_CONSTANT &&
         (uint8_t)node->second->value != 0; // even if it is narrowed to a byte
}

// Typing has saved the scalar arguments, but not the function, nor where a struct lies.
static bool has_movable_part(Lowerer *lowerer, const Node *target, const Node *call) {
  bool is_movable = footprint_address_conflict(lowerer, target, call->first);
  VECTOR_EACH(argument, &call->call->arguments) {
    is_movable |=
        (*argument)->kind != NODE_SYMBOL && footprint_address_conflict(lowerer, target, *argument);
  }
  return is_movable;
}

// gcc finds the target before a value's last call or read only if nothing is left to compute after
// it. That depends on what it simplifies, as in `f() + 0` or `(int)(long)f()`.
static bool has_open_order(Lowerer *lowerer, const Node *assignment) {
  const Node *source = tree_without_renaming(assignment->second);
  const Node *core = without_conversions(source);
  if (source->kind == NODE_CALL) {
    return has_movable_part(lowerer, assignment->first, source);
  }
  switch (core->kind) {
  case NODE_OPERATOR:
    return !is_plain(core, 0) && !adds_constant_to_step(core);
  case NODE_COMMA:
    return core->flags & NODE_IS_WRITTEN;
  case NODE_CONDITIONAL:
    return ctype_is_aggregate(core->type) || !(core->effects & EFFECT_CALL);
  case NODE_STATEMENTS:
  case NODE_ADDRESS: // `&f()[0]` shrinks to the call
  case NODE_ASSIGN:
  case NODE_MODIFY:
    return true;
  case NODE_LITERAL:
    return core != source || !ctype_is_aggregate(core->type);
  default:
    return core != source && is_step(core) &&
           type_equal(ctype_value_type(core->type), ctype_value_type(source->type));
  }
}

static Place find_target(Lowerer *lowerer, const Node *node, Access access, Variable *address) {
  lowerer->open_orders++;
  Place place = lower_place(lowerer, node, access);
  lowerer->open_orders--;
  emit_assign(lowerer, address, place.address);
  place.address = expression_variable(lowerer->arena, address);
  return place;
}

bool order_explore_assignment(Lowerer *lowerer, const Node *assignment, Place *target,
                              const Expression **value) {
  const Node *left = assignment->first;
  const Node *right = assignment->second;
  if (!footprint_address_conflict(lowerer, left, right) || !has_open_order(lowerer, assignment)) {
    return false;
  }
  bool can_repeat = !(left->effects & EFFECT_STATEMENTS) && lowerer->open_orders < MOST_OPEN_ORDERS;
  // The target may also be found between two steps of the value, which is not explored.
  if (!can_repeat || !footprint_is_one_step(lowerer, right)) {
    rely_on_order(lowerer, left);
  }
  if (!can_repeat) {
    return false;
  }
  const Expression *is_early = emit_any(lowerer, type_bool());
  Variable *address = emit_temporary(lowerer, lowerer->pointer);
  emit_assign(lowerer, address, scalar_constant(lowerer, lowerer->pointer, 0));
  Variable *is_within = emit_temporary(lowerer, type_bool());
  emit_assign(lowerer, is_within, expression_bool(lowerer->arena, true));
  size_t waiting = lowerer->waiting.count;
  Block *middle = branch_on(lowerer, is_early);
  find_target(lowerer, left, right->effects & EFFECT_STATEMENTS ? ACCESS_NOW : ACCESS_AFTER_CALL,
              address);
  bounds_join_waiting(lowerer, waiting, is_within);
  emit_start(lowerer, middle);
  *value = emit_save(lowerer, lower_value(lowerer, right));
  Block *late = branch_on(lowerer, is_early);
  Block *end = emit_new_block(lowerer);
  bounds_check_waiting(lowerer, waiting);
  emit_goto(lowerer, end);
  emit_start(lowerer, late);
  *target = find_target(lowerer, left, ACCESS_NOW, address);
  emit_start(lowerer, end);
  return true;
}
