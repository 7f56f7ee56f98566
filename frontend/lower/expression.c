// Splits expressions into instructions, for their effects, and a value without effects.
#include "frontend/lower/lowerer.h"

#include <assert.h>

static bool is_action(const Node *node) {
  return node->kind == NODE_CALL || node->kind >= NODE_EXIT_HANDLERS;
}

static const Expression *as_type_of(Lowerer *lowerer, const Node *node, const Expression *value) {
  return scalar_convert(lowerer, value, ctype_value_type(node->type));
}

static bool takes_rounding_mode(const Node *node, unsigned count) {
  return count < operator_info(node->operation)->operand_count;
}

static const Expression *build_operator(Lowerer *lowerer, const Node *node, const Expression *first,
                                        const Expression *second, const Expression *third) {
  if (node->operation == OPERATOR_POINTER_ADD && second->kind == OPERATOR_CONSTANT) {
    return scalar_offset(lowerer, first, second->value);
  }
  bool is_swapped = node->flags & NODE_IS_SWAPPED;
  const Expression *operands[] = {NULL, is_swapped ? second : first, is_swapped ? first : second,
                                  third};
  bool has_mode = takes_rounding_mode(node, 1U + (second != NULL) + (third != NULL));
  operands[0] = has_mode ? scalar_rounding_mode(lowerer) : NULL;
  Type type =
      operator_info(node->operation)->gives_bool ? type_bool() : ctype_value_type(node->type);
  Expression *result = expression_new(lowerer->arena, node->operation, type, operands + !has_mode);
  result->location = node->location;
  return result;
}

// `(a < b) != 0` and `(a < b) == 0` are the comparison itself, or its negation.
static const Expression *compare_truth(Lowerer *lowerer, const Node *node, const Expression *first,
                                       const Expression *second) {
  bool is_equal = node->operation == OPERATOR_EQUAL;
  if ((!is_equal && node->operation != OPERATOR_NOT_EQUAL) || first->kind != OPERATOR_CAST ||
      first->operands[0]->type.kind != TYPE_BOOL || !expression_is_constant(second, 0)) {
    return NULL;
  }
  return is_equal ? scalar_not(lowerer, first->operands[0]) : first->operands[0];
}

// Gives a bool for an operator that does.
static const Expression *lower_operator(Lowerer *lowerer, const Node *node) {
  if (node->operation == OPERATOR_NOT) {
    return scalar_not(lowerer, lower_condition(lowerer, node->first));
  }
  if (!node->second) {
    return build_operator(lowerer, node, lower_value(lowerer, node->first), NULL, NULL);
  }
  const Expression *values[2];
  order_operands(lowerer, node, values);
  if (node->third) {
    values[0] = emit_protect(lowerer, values[0], node->third->effects);
    values[1] = emit_protect(lowerer, values[1], node->third->effects);
    return build_operator(lowerer, node, values[0], values[1], lower_value(lowerer, node->third));
  }
  const Expression *truth = compare_truth(lowerer, node, values[0], values[1]);
  return truth ? truth : build_operator(lowerer, node, values[0], values[1], NULL);
}

static const Expression *lower_guarded(Lowerer *lowerer, const Expression *condition,
                                       bool is_negated, const Node *node, bool as_condition) {
  Guard guard = {.outer = lowerer->guard, .condition = condition, .is_negated = is_negated};
  lowerer->guard = &guard;
  const Expression *value =
      as_condition ? lower_condition(lowerer, node) : lower_value(lowerer, node);
  lowerer->guard = guard.outer;
  return value;
}

// For `&&` and `||` whose right side has effects. The truth goes to `result`, if that is given.
static void branch_logical(Lowerer *lowerer, const Node *node, Variable *result) {
  Block *right = emit_new_block(lowerer);
  Block *end = emit_new_block(lowerer);
  bool is_or = node->kind == NODE_OR;
  if (result) {
    emit_assign(lowerer, result, expression_bool(lowerer->arena, is_or));
  }
  lower_branch(lowerer, node->first, is_or ? end : right, is_or ? right : end, (Location){0});
  emit_start(lowerer, right);
  if (result) {
    emit_assign(lowerer, result, lower_condition(lowerer, node->second));
  } else {
    lower_effects(lowerer, node->second);
  }
  emit_start(lowerer, end);
}

static const Expression *lower_logical(Lowerer *lowerer, const Node *node) {
  if (node->second->effects) {
    Variable *result = emit_temporary(lowerer, type_bool());
    branch_logical(lowerer, node, result);
    return expression_variable(lowerer->arena, result);
  }
  bool is_or = node->kind == NODE_OR;
  const Expression *left = lower_condition(lowerer, node->first);
  const Expression *right = lower_guarded(lowerer, left, is_or, node->second, true);
  if (expression_is_constant(left, !is_or)) {
    return right;
  }
  return scalar_binary(lowerer, is_or ? OPERATOR_OR : OPERATOR_AND, left, right);
}

// For `?:` as control flow. The value goes to `result`, if that is given.
static void branch_conditional(Lowerer *lowerer, const Node *node, Variable *result) {
  Block *blocks[] = {emit_new_block(lowerer), emit_new_block(lowerer)};
  Block *end = emit_new_block(lowerer);
  lower_branch(lowerer, node->first, blocks[0], blocks[1], node->location);
  for (size_t i = 0; i < ARRAY_LENGTH(blocks); i++) {
    const Node *side = i == 0 ? node->second : node->third;
    emit_start(lowerer, blocks[i]);
    if (result) {
      lower_into(lowerer, side, result);
    } else {
      lower_effects(lowerer, side);
    }
    emit_goto(lowerer, end);
  }
  emit_start(lowerer, end);
}

static bool sides_have_effects(const Node *conditional) {
  return conditional->second->effects || conditional->third->effects;
}

static const Expression *lower_conditional(Lowerer *lowerer, const Node *node) {
  if (sides_have_effects(node)) {
    bool is_void = node->type->kind == CTYPE_VOID;
    Variable *result =
        is_void ? NULL : emit_temporary(lowerer, lower_passed_type(lowerer, node->type));
    branch_conditional(lowerer, node, result);
    return result ? expression_variable(lowerer->arena, result) : NULL;
  }
  const Expression *condition = lower_condition(lowerer, node->first);
  const Expression *then = lower_guarded(lowerer, condition, false, node->second, false);
  const Expression *otherwise = lower_guarded(lowerer, condition, true, node->third, false);
  if (!then) {
    emit_discard(lowerer, condition);
    return NULL;
  }
  Expression *result = expression_conditional(lowerer->arena, condition, then, otherwise);
  result->location = node->location;
  return result;
}

// The value must outlive the variables of the block.
static const Expression *lower_statement_value(Lowerer *lowerer, const Node *node, bool is_used) {
  Location statement = lowerer->statement;
  Scope *scope = node->statement->position.scope;
  const Expression *value = NULL;
  lifetime_enter(lowerer, scope);
  scope->first_temporary = lowerer->first_temporary;
  lowerer->first_temporary = lowerer->temporaries.count;
  lower_statements(lowerer, node->statement->body);
  lowerer->first_temporary = scope->first_temporary;
  lowerer->statement = statement;
  if (node->first && (!is_used || node->type->kind == CTYPE_VOID)) {
    lower_effects(lowerer, node->first);
  } else if (node->first && ctype_is_aggregate(node->type)) {
    const Expression *source = lower_value(lowerer, node->first);
    value = emit_object(lowerer, ctype_size(node->type), node->type);
    emit_copy(lowerer, value, source, ctype_size(node->type), NULL);
  } else if (node->first) {
    // Even an address is saved, since an object that has died cannot be named.
    value = lower_value(lowerer, node->first);
    if (value->kind != OPERATOR_CONSTANT) {
      Variable *saved = emit_temporary(lowerer, value->type);
      emit_assign(lowerer, saved, value);
      value = expression_variable(lowerer->arena, saved);
    }
  }
  lifetime_leave(lowerer, scope);
  lowerer->statement = statement;
  return value;
}

static const Expression *lower_read(Lowerer *lowerer, const Node *node) {
  Place place = lower_place(lowerer, node, ACCESS_NOW);
  if (node->type->kind == CTYPE_VOID) {
    emit_discard(lowerer, place.address);
    return NULL;
  }
  return volatile_read(lowerer, place);
}

static const Expression *lower_conversion(Lowerer *lowerer, const Node *node) {
  if (node->type->kind == CTYPE_VOID) {
    lower_effects(lowerer, node->first);
    return NULL;
  }
  volatile_note_conversion(lowerer, node);
  return as_type_of(lowerer, node, lower_value(lowerer, node->first));
}

static const Expression *lower_address(Lowerer *lowerer, const Node *node) {
  return lower_place(lowerer, node->first, ACCESS_NONE).address;
}

static const Expression *lower_node(Lowerer *lowerer, const Node *node) {
  switch ((NodeKind)node->kind) {
  case NODE_CONSTANT:
    return scalar_constant(lowerer, ctype_value_type(node->type), node->value);
  case NODE_SYMBOL:
  case NODE_LITERAL:
  case NODE_DEREFERENCE:
  case NODE_INDEX:
  case NODE_MEMBER:
    return lower_read(lowerer, node);
  case NODE_ADDRESS:
    return lower_address(lowerer, node);
  case NODE_CONVERT:
    return lower_conversion(lowerer, node);
  case NODE_OPERATOR:
    return as_type_of(lowerer, node, lower_operator(lowerer, node));
  case NODE_AND:
  case NODE_OR:
    return as_type_of(lowerer, node, lower_logical(lowerer, node));
  case NODE_CONDITIONAL:
    return lower_conditional(lowerer, node);
  case NODE_COMMA:
    lower_effects(lowerer, node->first);
    return lower_value(lowerer, node->second);
  case NODE_ASSIGN:
  case NODE_MODIFY:
    return lower_assignment(lowerer, node, true);
  case NODE_OLD_VALUE:
    return lowerer->old_value;
  case NODE_STATEMENTS:
    return lower_statement_value(lowerer, node, true);
  case NODE_ROUNDING_MODE:
    return scalar_rounding_mode(lowerer);
  default:
    assert(is_action(node));
    return lower_action(lowerer, node, NULL, true);
  }
}

const Expression *lower_value(Lowerer *lowerer, const Node *node) {
  return emit_limit_depth(lowerer, lower_node(lowerer, node));
}

const Expression *lower_condition(Lowerer *lowerer, const Node *node) {
  return scalar_truth(lowerer, lower_value(lowerer, node));
}

// An aggregate is read at both of its ends, which is valid just if reading all of it is.
static void discard(Lowerer *lowerer, const Node *node) {
  const Expression *value = lower_value(lowerer, node);
  uint64_t size = ctype_size(node->type);
  if (!ctype_is_aggregate(node->type) || size == 0 || value->kind == OPERATOR_ADDRESS) {
    emit_discard(lowerer, value);
    return;
  }
  Place end = {.node = node, .type = lowerer->typed->types->basic[BASIC_CHAR], .address = value};
  emit_discard(lowerer, place_read(lowerer, end));
  end.address = scalar_offset(lowerer, value, size - 1);
  emit_discard(lowerer, place_read(lowerer, end));
}

void lower_effects(Lowerer *lowerer, const Node *node) {
  for (; node->kind == NODE_COMMA || node->kind == NODE_CONVERT;
       node = node->kind == NODE_COMMA ? node->second : node->first) {
    if (node->kind == NODE_COMMA) {
      lower_effects(lowerer, node->first);
    }
  }
  if (node->kind == NODE_ASSIGN || node->kind == NODE_MODIFY) {
    lower_assignment(lowerer, node, false);
  } else if (is_action(node)) {
    lower_action(lowerer, node, NULL, false);
  } else if (node->kind == NODE_STATEMENTS) {
    lower_statement_value(lowerer, node, false);
  } else if ((node->kind == NODE_AND || node->kind == NODE_OR) && node->second->effects) {
    branch_logical(lowerer, node, NULL);
  } else if (node->kind == NODE_CONDITIONAL && sides_have_effects(node)) {
    branch_conditional(lowerer, node, NULL);
  } else if (node->kind == NODE_LITERAL) {
    lower_place(lowerer, node, ACCESS_NONE);
  } else if (node->kind != NODE_CONSTANT && node->kind != NODE_SYMBOL) {
    discard(lowerer, node);
  }
}

void lower_into(Lowerer *lowerer, const Node *node, Variable *target) {
  while (node->kind == NODE_COMMA ||
         (node->kind == NODE_CONVERT &&
          type_equal(ctype_value_type(node->first->type), target->type))) {
    if (node->kind == NODE_COMMA) {
      lower_effects(lowerer, node->first);
    } else {
      volatile_note_conversion(lowerer, node);
    }
    node = node->kind == NODE_COMMA ? node->second : node->first;
  }
  if (is_action(node) && ctype_is_scalar(node->type)) {
    lower_action(lowerer, node, target, true);
  } else if (node->kind == NODE_CONDITIONAL && sides_have_effects(node)) {
    branch_conditional(lowerer, node, target);
  } else {
    emit_assign(lowerer, target, lower_value(lowerer, node));
  }
}

static bool needs_branches(const Node *node) {
  return (node->kind == NODE_AND || node->kind == NODE_OR) && node->second->effects;
}

void lower_branch(Lowerer *lowerer, const Node *node, Block *then, Block *otherwise,
                  Location keyword) {
  bool stays_whole = keyword.line != 0 && lowerer->context->options->keeps_branches;
  if (needs_branches(node) && !stays_whole) {
    Block *right = emit_new_block(lowerer);
    lower_branch(lowerer, node->first, node->kind == NODE_AND ? right : then,
                 node->kind == NODE_AND ? otherwise : right, (Location){0});
    emit_start(lowerer, right);
    lower_branch(lowerer, node->second, then, otherwise, (Location){0});
    return;
  }
  if (node->kind == NODE_OPERATOR && node->operation == OPERATOR_NOT &&
      needs_branches(node->first) && !stays_whole) {
    lower_branch(lowerer, node->first, otherwise, then, (Location){0});
    return;
  }
  const Expression *condition = lower_condition(lowerer, node);
  if (condition->kind == OPERATOR_CONSTANT && !stays_whole) {
    emit_goto(lowerer, condition->value ? then : otherwise);
    return;
  }
  emit_exit(lowerer, (BlockExit){.kind = EXIT_BRANCH,
                                 .value = condition,
                                 .successors = {then, otherwise},
                                 .keyword = keyword});
}
