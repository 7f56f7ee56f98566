// Splits the negation of each check into cases, and contracts a state to one case.
#include "contract/search/violations.h"

#include "analysis/intervals/transfer.h"
#include "contract/csp/csp.h"

enum {
  MAXIMUM_CASES = 6,
  FIXED_POINT_ROUNDS = 3,
  SHAVING_BUDGET = 4000,
};

static ExpressionList cases_of(Arena *arena, const Expression *condition, bool holds);

// Returns an empty list if there would be too many.
static ExpressionList cases_of_connective(Arena *arena, const Expression *node, bool holds) {
  ExpressionList left = cases_of(arena, node->operands[0], holds);
  ExpressionList right = cases_of(arena, node->operands[1], holds);
  ExpressionList cases = {0};
  bool needs_both = holds == (node->kind == OPERATOR_AND);
  if (needs_both && left.count * right.count <= MAXIMUM_CASES) {
    VECTOR_EACH(first, &left) {
      VECTOR_EACH(second, &right) {
        VECTOR_PUSH(&cases, expression_binary(arena, OPERATOR_AND, *first, *second));
      }
    }
  } else if (!needs_both && left.count + right.count <= MAXIMUM_CASES) {
    for (size_t i = 0; i < left.count + right.count; i++) {
      VECTOR_PUSH(&cases, i < left.count ? left.items[i] : right.items[i - left.count]);
    }
  }
  VECTOR_FREE(&left);
  VECTOR_FREE(&right);
  return cases;
}

// Conditions of which one holds exactly if `condition` has the value `holds`.
static ExpressionList cases_of(Arena *arena, const Expression *condition, bool holds) {
  const Expression *const *operands = condition->operands;
  ExpressionList cases = {0};
  if (condition->kind == OPERATOR_NOT) {
    return cases_of(arena, operands[0], !holds);
  }
  if (condition->kind == OPERATOR_AND || condition->kind == OPERATOR_OR) {
    cases = cases_of_connective(arena, condition, holds);
  } else if (condition->kind == (holds ? OPERATOR_NOT_EQUAL : OPERATOR_EQUAL) &&
             type_is_integer(operands[0]->type) && !condition->reads_memory) {
    VECTOR_PUSH(&cases, expression_binary(arena, OPERATOR_LESS, operands[0], operands[1]));
    VECTOR_PUSH(&cases, expression_binary(arena, OPERATOR_LESS, operands[1], operands[0]));
  }
  if (cases.count == 0) {
    VECTOR_PUSH(&cases, holds ? condition : expression_unary(arena, OPERATOR_NOT, condition));
  }
  return cases;
}

static void add_violations(Arena *arena, Point point, ViolationList *violations) {
  const Instruction *check = &point.block->instructions.items[point.position];
  const Expression *condition =
      check->kind == INSTRUCTION_ASSERT ? check->operands[0] : expression_bool(arena, false);
  ExpressionList cases = cases_of(arena, condition, false);
  VECTOR_EACH(failure, &cases) {
    VECTOR_PUSH(violations, (Violation){point, *failure});
  }
  VECTOR_FREE(&cases);
}

ViolationList violations_find(Arena *arena, const Intervals *intervals) {
  ViolationList violations = {0};
  VECTOR_EACH(function, &intervals_program(intervals)->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      for (size_t i = 0; i < (*block)->instructions.count; i++) {
        if (intervals_may_fail(intervals, *function, *block, i)) {
          add_violations(arena, (Point){*function, *block, i}, &violations);
        }
      }
    }
  }
  return violations;
}

IntervalState violation_states(Evaluator *evaluator, const Violation *violation,
                               const IntervalState *state) {
  IntervalState failing = state_copy(state);
  for (unsigned round = 0; round < FIXED_POINT_ROUNDS; round++) {
    transfer_assume(evaluator, &failing, violation->condition, true);
  }
  Csp csp = csp_make(violation->condition, &failing);
  if (failing.is_reachable && csp.repeats_variable && !violation->condition->reads_memory &&
      !evaluator_is_exhausted(evaluator)) {
    csp.budget = SHAVING_BUDGET;
    evaluator->work += SHAVING_BUDGET;
    Box box = csp_contract_outer(&csp, &csp.domain);
    if (!box.is_inhabited) {
      state_free(&failing);
    }
    for (unsigned i = 0; i < box.count; i++) {
      state_narrow(&failing, csp.variables[i], box.sides[i]);
    }
  }
  return failing;
}
