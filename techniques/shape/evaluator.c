// A question that the heap cannot answer is followed both ways, and an operator that is not known
// gives any value. Operands are evaluated one after the other, so that replay meets the same cases.
#include "techniques/shape/evaluator.h"

#include "analysis/intervals/operators.h"
#include "ir/addresses.h"
#include "techniques/shape/numbers.h"
#include "techniques/shape/outline.h"
#include "techniques/shape/single.h"

static HeapValue boolean(bool holds) {
  return number_constant(type_bool(), holds);
}

// True, or else any bool.
static HeapValue at_least(bool surely_holds) {
  return surely_holds ? boolean(true) : number_any(type_bool());
}

static bool has_offset(HeapValue pointer) {
  return pointer.kind == VALUE_POINTER || pointer.kind == VALUE_ABSOLUTE;
}

static bool in_one_object(HeapValue left, HeapValue right) {
  return has_offset(left) && left.kind == right.kind && left.node == right.node;
}

// Whether they surely lie in different objects.
static bool lie_apart(HeapValue left, HeapValue right) {
  if (left.kind == VALUE_ANY || right.kind == VALUE_ANY) {
    return false;
  }
  if (left.kind == VALUE_DANGLING || right.kind == VALUE_DANGLING) {
    return left.kind == VALUE_ABSOLUTE || right.kind == VALUE_ABSOLUTE;
  }
  return left.kind != right.kind || left.node != right.node ||
         (left.kind == VALUE_FUNCTION && left.offset != right.offset);
}

static bool is_marker(HeapValue pointer) {
  return pointer.kind == VALUE_ABSOLUTE && pointer.offset >= -ADDRESS_MARGIN &&
         (int64_t)pointer.offset + pointer.spread < ADDRESS_MARGIN;
}

// For pointers that lie apart, so neither dangles unless the other is a number.
static bool addresses_differ(const Heap *heap, HeapValue left, HeapValue right) {
  if (left.kind == VALUE_ABSOLUTE || right.kind == VALUE_ABSOLUTE) {
    return is_marker(left) || is_marker(right);
  }
  HeapValue sides[] = {left, right};
  uint64_t sizes[2] = {0};
  for (size_t i = 0; i < ARRAY_LENGTH(sides); i++) {
    if (sides[i].kind == VALUE_FUNCTION) {
      sides[i].offset = 0;
    } else {
      sizes[i] = heap_node(heap, sides[i].node)->size;
    }
  }
  int64_t lead = (int64_t)sides[0].offset - sides[1].offset;
  return addresses_must_differ(lead - sides[1].spread, lead + sides[0].spread, sizes[0], sizes[1]);
}

static HeapValue offset_of(HeapValue pointer) {
  return number_range(type_signed(64), pointer.offset, (int64_t)pointer.offset + pointer.spread);
}

static HeapValue move_pointer(HeapValue pointer, HeapValue distance) {
  if (!has_offset(pointer)) {
    return value_of_kind(pointer.kind == VALUE_DANGLING ? VALUE_DANGLING : VALUE_ANY);
  }
  distance = number_convert(distance, type_signed(distance.type.width));
  SignedBits low = distance.low + pointer.offset;
  SignedBits high = distance.high + pointer.offset + pointer.spread;
  if (low < -OFFSET_LIMIT || high > OFFSET_LIMIT) {
    return value_of_kind(VALUE_ANY);
  }
  pointer.offset = (int32_t)low;
  pointer.spread = (uint32_t)(high - low);
  return pointer;
}

static HeapValue constant(const Expression *expression) {
  if (expression->type.kind != TYPE_POINTER) {
    return number_constant(expression->type, expression->value);
  }
  return move_pointer(value_of_kind(VALUE_ABSOLUTE),
                      number_constant(type_unsigned(expression->type.width), expression->value));
}

static HeapValue compare(Heap *heap, Operator kind, HeapValue left, HeapValue right) {
  bool is_equality = kind == OPERATOR_EQUAL || kind == OPERATOR_NOT_EQUAL;
  if (in_one_object(left, right) && (is_equality || left.kind == VALUE_POINTER)) {
    left = offset_of(left);
    right = offset_of(right);
  }
  if (left.kind == VALUE_NUMBER && is_equality) {
    return boolean(number_test_equal(heap, left, right) == (kind == OPERATOR_EQUAL));
  }
  if (left.kind == VALUE_NUMBER) {
    return boolean(kind == OPERATOR_LESS ? number_test_less(heap, left, right)
                                         : !number_test_less(heap, right, left));
  }
  if (is_equality && lie_apart(left, right) && addresses_differ(heap, left, right)) {
    return boolean(kind == OPERATOR_NOT_EQUAL);
  }
  if (is_equality && left.kind == VALUE_FUNCTION && right.kind == VALUE_FUNCTION) {
    return boolean(kind == OPERATOR_EQUAL);
  }
  return number_any(type_bool());
}

static HeapValue calculate(const Expression *expression, const HeapValue *operands) {
  Interval ranges[EXPRESSION_MAXIMUM_OPERANDS];
  bool is_tracked = number_tracks(expression->type);
  for (unsigned i = 0; i < expression->operand_count && is_tracked; i++) {
    is_tracked = operands[i].kind == VALUE_NUMBER;
    if (is_tracked) {
      ranges[i] = interval_range(expression->operands[i]->type, operands[i].low, operands[i].high);
    }
  }
  if (!is_tracked) {
    return number_any(expression->type);
  }
  Interval result = operator_forward(expression, ranges);
  return number_range(expression->type, result.low, result.high);
}

// Only null passes between pointers and numbers.
static HeapValue cast(HeapValue operand, Type type) {
  if (operand.kind != VALUE_NUMBER) {
    return single_is_null(operand) ? number_constant(type, 0) : number_any(type);
  }
  if (type.kind == TYPE_POINTER) {
    return value_of_kind(operand.low == 0 && operand.high == 0 ? VALUE_ABSOLUTE : VALUE_ANY);
  }
  return type_is_integer(type) ? number_convert(operand, type) : number_any(type);
}

static HeapValue difference(HeapValue left, HeapValue right, Type type) {
  if (!in_one_object(left, right)) {
    return number_any(type);
  }
  left = offset_of(left);
  right = offset_of(right);
  return number_convert(number_range(left.type, left.low - right.high, left.high - right.low),
                        type);
}

static HeapValue object_size(const Heap *heap, HeapValue pointer, Type type) {
  HeapValue size = number_any(type);
  if (pointer.kind == VALUE_POINTER) {
    const HeapNode *node = heap_node(heap, pointer.node);
    size.low = node->size;
    size.high = node->may_be_larger ? size.high : size.low;
  }
  return size;
}

// Where leaks are tracked, no object is ever dropped from the heap.
static bool heap_is_empty(const HeapEvaluator *evaluator) {
  bool is_empty = evaluator->program->tracks_leaks;
  VECTOR_EACH(node, &evaluator->heap->nodes) {
    is_empty &= !node->is_on_heap;
  }
  return is_empty;
}

static bool heap_is_tracked(const HeapEvaluator *evaluator) {
  const Heap *heap = evaluator->heap;
  NodeSet roots = 0;
  VECTOR_EACH(field, &heap_node(heap, NODE_VARIABLES)->fields) {
    const Variable *variable = evaluator->program->variables.items[field->start];
    if (field->kind == VALUE_POINTER &&
        (variable->in_memory || !variable->owner || !variable->is_temporary)) {
      roots |= node_set_of(field->node);
    }
  }
  Outlines outlines;
  outlines_compute(heap, NULL, &outlines);
  NodeSet reached = outlines_reach(heap, &outlines, roots, true) | node_set_of(NODE_VARIABLES);
  return evaluator->program->tracks_leaks && reached == heap_nodes_of_kind(heap, NODE_SINGLE);
}

static HeapValue apply(const HeapEvaluator *evaluator, const Expression *expression,
                       const HeapValue *operands) {
  Heap *heap = evaluator->heap;
  Type type = expression->type;
  switch (expression->kind) {
  case OPERATOR_CONSTANT:
    return constant(expression);
  case OPERATOR_VARIABLE:
  case OPERATOR_ADDRESS:
    return single_get(heap, expression->variable);
  case OPERATOR_FUNCTION_ADDRESS: {
    HeapValue function = value_of_kind(VALUE_FUNCTION);
    function.offset = (int32_t)expression->function->index;
    return function;
  }
  case OPERATOR_LOAD:
    return single_load(heap, operands[0], type);
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    return compare(heap, expression->kind, operands[0], operands[1]);
  case OPERATOR_CAST:
    return cast(operands[0], type);
  case OPERATOR_POINTER_ADD:
    return move_pointer(operands[0], operands[1]);
  case OPERATOR_POINTER_DIFFERENCE:
    return difference(operands[0], operands[1], type);
  case OPERATOR_POINTER_OFFSET:
    return has_offset(operands[0]) ? number_convert(offset_of(operands[0]), type)
                                   : number_any(type);
  case OPERATOR_OBJECT_SIZE:
    return object_size(heap, operands[0], type);
  case OPERATOR_SAME_OBJECT:
    return lie_apart(operands[0], operands[1]) ? boolean(false)
                                               : at_least(in_one_object(operands[0], operands[1]));
  case OPERATOR_READABLE:
  case OPERATOR_WRITABLE:
    return at_least(
        single_is_valid(heap, operands[0], operands[1], expression->kind == OPERATOR_WRITABLE));
  case OPERATOR_FREEABLE:
    return at_least(single_is_freeable(heap, operands[0]));
  case OPERATOR_HEAP_IS_EMPTY:
    return at_least(heap_is_empty(evaluator));
  case OPERATOR_HEAP_IS_TRACKED:
    if (!heap_is_tracked(evaluator)) {
      path_stop(heap->path, STOP_MAY_LEAK);
    }
    return boolean(true);
  default:
    return calculate(expression, operands);
  }
}

HeapValue evaluator_value(const HeapEvaluator *evaluator, const Expression *expression) {
  const Expression *const *parts = expression->operands;
  evaluator->heap->path->work++;
  switch (expression->kind) {
  case OPERATOR_NOT:
    return boolean(!evaluator_holds(evaluator, parts[0]));
  case OPERATOR_AND:
    return boolean(evaluator_holds(evaluator, parts[0]) && evaluator_holds(evaluator, parts[1]));
  case OPERATOR_OR:
    return boolean(evaluator_holds(evaluator, parts[0]) || evaluator_holds(evaluator, parts[1]));
  case OPERATOR_CONDITIONAL:
    return evaluator_value(evaluator, parts[evaluator_holds(evaluator, parts[0]) ? 1 : 2]);
  default:
    break;
  }
  HeapValue operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < expression->operand_count; i++) {
    operands[i] = evaluator_value(evaluator, parts[i]);
  }
  return apply(evaluator, expression, operands);
}

bool evaluator_holds(const HeapEvaluator *evaluator, const Expression *condition) {
  return number_test_less(evaluator->heap, boolean(false), evaluator_value(evaluator, condition));
}
