// Constant expressions. As in gcc, those on floats round to nearest whatever the mode at run time.
#include "frontend/typing/checker.h"

static bool is_true(Type type, Bits value) {
  return type.kind == TYPE_FLOAT ? !floating_equal(value, 0, type.width) : value != 0;
}

bool constant_is_true(const Node *constant) {
  return is_true(ctype_value_type(constant->type), constant->value);
}

SignedBits constant_signed(const Node *constant) {
  if (constant->type->is_signed) {
    return bits_signed(constant->value, constant->type->width);
  }
  Bits largest = bits_mask(BITS_MAXIMUM_WIDTH - 1);
  return (SignedBits)(constant->value > largest ? largest : constant->value);
}

// C defines no result out of range. There gcc's constants saturate, unlike its code.
static Bits truncate_float(Bits value, unsigned width, Type to) {
  bool is_signed = type_is_signed(to);
  Bits lowest =
      floating_from_integer(type_minimum(to), to.width, is_signed, width, ROUNDING_TO_ZERO);
  Bits highest =
      floating_from_integer(type_maximum(to), to.width, is_signed, width, ROUNDING_TO_ZERO);
  return floating_is_nan(value, width)         ? 0
         : floating_less(value, lowest, width) ? type_minimum(to)
         : floating_less(highest, value, width)
             ? type_maximum(to)
             : floating_to_integer(value, width, to.width, is_signed);
}

static bool float_fits(Bits value, unsigned width, Type to) {
  Bits whole = floating_apply(FLOATING_ROUND, width, ROUNDING_TO_ZERO, &value);
  Bits back = floating_from_integer(truncate_float(value, width, to), to.width, type_is_signed(to),
                                    width, ROUNDING_TO_ZERO);
  return floating_equal(whole, back, width);
}

static Bits convert(Bits value, Type from, Type to) {
  if (to.kind == TYPE_BOOL) {
    return is_true(from, value);
  }
  if (from.kind == TYPE_FLOAT && to.kind == TYPE_FLOAT) {
    return from.width == to.width ? value
                                  : floating_convert(value, from.width, to.width, ROUNDING_NEAREST);
  }
  if (from.kind == TYPE_FLOAT) {
    return truncate_float(value, from.width, to);
  }
  if (to.kind == TYPE_FLOAT) {
    return floating_from_integer(value, from.width, type_is_signed(from), to.width,
                                 ROUNDING_NEAREST);
  }
  // gcc extends a pointer by its sign.
  bool extends_sign = type_is_signed(from) || from.kind == TYPE_POINTER;
  return bits_truncate(extends_sign ? (Bits)bits_signed(value, from.width) : value, to.width);
}

typedef enum Evaluation {
  EVALUATION_NONE,
  EVALUATION_EXACT,
  EVALUATION_SUSPECT, // has a value in a constant expression, but is checked or undefined at run
                      // time
} Evaluation;

static Evaluation apply_float(Operator operation, unsigned width, const Bits *values,
                              Bits *result) {
  switch (operation) {
  case OPERATOR_FLOAT_NEGATE:
    *result = values[0] ^ bits_sign_bit(width);
    break;
  case OPERATOR_FLOAT_ABSOLUTE:
    *result = values[0] & ~bits_sign_bit(width);
    break;
  case OPERATOR_FLOAT_ADD:
  case OPERATOR_FLOAT_SUBTRACT:
  case OPERATOR_FLOAT_MULTIPLY:
  case OPERATOR_FLOAT_DIVIDE:
    *result = floating_apply(FLOATING_ADD + (operation - OPERATOR_FLOAT_ADD), width,
                             ROUNDING_NEAREST, values);
    // The sign of such a NaN differs between gcc's constants and its code.
    return floating_is_nan(*result, width) ? EVALUATION_SUSPECT : EVALUATION_EXACT;
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
    *result = floating_equal(values[0], values[1], width) == (operation == OPERATOR_EQUAL);
    break;
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    *result = floating_less(values[0], values[1], width) ||
              (operation == OPERATOR_LESS_EQUAL && floating_equal(values[0], values[1], width));
    break;
  default:
    return EVALUATION_NONE;
  }
  return EVALUATION_EXACT;
}

static Evaluation apply_integer(Operator operation, Type type, Bits left, Bits right,
                                Bits *result) {
  unsigned width = type.width;
  bool is_signed = type_is_signed(type);
  bool is_suspect = false;
  switch (operation) {
  case OPERATOR_NEGATE:
    *result = -left;
    is_suspect = is_signed && left == type_minimum(type);
    break;
  case OPERATOR_ADD:
  case OPERATOR_POINTER_ADD:
    *result = left + right;
    is_suspect = is_signed && bits_add_overflows(left, right, width, true);
    break;
  case OPERATOR_SUBTRACT:
  case OPERATOR_POINTER_DIFFERENCE:
    *result = left - right;
    is_suspect = is_signed && bits_subtract_overflows(left, right, width, true);
    break;
  case OPERATOR_MULTIPLY:
    *result = left * right;
    is_suspect = is_signed && bits_multiply_overflows(left, right, width, true);
    break;
  case OPERATOR_DIVIDE:
  case OPERATOR_REMAINDER:
    if (right == 0) {
      return EVALUATION_NONE;
    }
    *result = (operation == OPERATOR_DIVIDE ? bits_divide : bits_remainder)(left, right, width,
                                                                            is_signed);
    is_suspect = is_signed && left == type_minimum(type) && right == bits_mask(width);
    break;
  case OPERATOR_BIT_NOT:
    *result = ~left;
    break;
  case OPERATOR_BIT_AND:
    *result = left & right;
    break;
  case OPERATOR_BIT_OR:
    *result = left | right;
    break;
  case OPERATOR_BIT_XOR:
    *result = left ^ right;
    break;
  case OPERATOR_SHIFT_LEFT:
    *result = bits_shift_left(left, right, width);
    is_suspect = right >= width || (is_signed && bits_length(left) + right >= width);
    break;
  case OPERATOR_SHIFT_RIGHT:
    *result = bits_shift_right(left, right, width, is_signed);
    is_suspect = right >= width;
    break;
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
    *result = (left == right) == (operation == OPERATOR_EQUAL);
    break;
  case OPERATOR_LESS:
    *result = bits_less(left, right, width, is_signed);
    break;
  case OPERATOR_LESS_EQUAL:
    *result = !bits_less(right, left, width, is_signed);
    break;
  default:
    return EVALUATION_NONE;
  }
  return is_suspect ? EVALUATION_SUSPECT : EVALUATION_EXACT;
}

static Evaluation apply(const Node *node, Bits first, Bits second, Bits *result) {
  Type type = ctype_value_type(node->first->type);
  bool is_swapped = node->flags & NODE_IS_SWAPPED;
  const Bits values[] = {is_swapped ? second : first, is_swapped ? first : second};
  Evaluation evaluation = EVALUATION_EXACT;
  *result = 0;
  if (node->kind == NODE_CONVERT) {
    *result = convert(first, type, ctype_value_type(node->type));
    if (type.kind == TYPE_FLOAT && node->type->kind == CTYPE_INTEGER &&
        !float_fits(first, type.width, ctype_value_type(node->type))) {
      evaluation = EVALUATION_SUSPECT;
    }
  } else if (node->operation == OPERATOR_NOT) {
    *result = !is_true(type, first);
  } else if (node->operation == OPERATOR_REINTERPRET) {
    *result = first;
  } else if (type.kind == TYPE_FLOAT) {
    evaluation = apply_float(node->operation, type.width, values, result);
  } else {
    evaluation = apply_integer(node->operation, type, values[0], values[1], result);
  }
  *result = bits_truncate(*result, node->type->width);
  return evaluation;
}

Node *constant_fold(Node *node) {
  Bits value = 0;
  if (ctype_is_scalar(node->type) && node->first && node->first->kind == NODE_CONSTANT &&
      (!node->second || node->second->kind == NODE_CONSTANT) &&
      apply(node, node->first->value, node->second ? node->second->value : 0, &value) ==
          EVALUATION_EXACT) {
    *node = (Node){.kind = NODE_CONSTANT,
                   .weight = 1,
                   .type = node->type,
                   .location = node->location,
                   .value = value};
  }
  return node;
}

static bool evaluate_address(const Node *place, bool reads, Constant *result) {
  Constant index;
  Constant size;
  switch (place->kind) {
  case NODE_SYMBOL:
    *result = (Constant){.base = place->symbol};
    return place->symbol->is_static;
  case NODE_DEREFERENCE:
    return constant_evaluate(place->first, reads, result);
  case NODE_MEMBER:
    if (!evaluate_address(place->first, reads, result)) {
      return false;
    }
    result->value += place->offset;
    return true;
  case NODE_INDEX:
    if (!constant_evaluate(place->first, reads, result) ||
        !constant_evaluate(place->second, reads, &index) || index.base ||
        !constant_evaluate(place->third, reads, &size)) {
      return false;
    }
    result->value += size.value * convert(index.value, ctype_value_type(place->second->type),
                                          ctype_value_type(place->third->type));
    return true;
  default:
    return false;
  }
}

// gcc lets an initializer read a constant scalar, or a character of a string.
static bool evaluate_read(const Node *place, Constant *result) {
  Constant address;
  if (!ctype_is_scalar(place->type) || !evaluate_address(place, true, &address) || !address.base ||
      !address.base->contents) {
    return false;
  }
  const Symbol *symbol = address.base;
  if (symbol->is_read_only && place->type->size == 1 && address.value < symbol->contents->extent) {
    *result = (Constant){.value = symbol->contents->bytes[address.value]};
    return true;
  }
  if (place->kind != NODE_SYMBOL || !ctype_is_scalar(symbol->type) ||
      !(symbol->is_temporary || symbol->type->qualifiers == QUALIFIER_CONST) ||
      symbol->contents->values.count == 0) {
    return false;
  }
  *result = symbol->contents->values.items[0].constant;
  return true;
}

// Only an offset can be added to an address, and only offsets into one object can be compared.
static bool evaluate_operator(const Node *node, bool reads, Constant *result) {
  Constant first;
  Constant second = {0};
  if (!node->first || !ctype_is_scalar(node->type) ||
      !constant_evaluate(node->first, reads, &first) ||
      (node->second && !constant_evaluate(node->second, reads, &second))) {
    return false;
  }
  *result = (Constant){0};
  Operator operation = node->kind == NODE_CONVERT ? OPERATOR_CAST : node->operation;
  if (first.base && (operation == OPERATOR_NOT || node->type->kind == CTYPE_BOOL)) {
    first.value = 1;
  } else if (operation == OPERATOR_CAST) {
    result->base = first.base;
    if (first.base &&
        (node->type->kind == CTYPE_FLOAT || node->type->width != node->first->type->width)) {
      return false;
    }
  } else if (operation == OPERATOR_ADD || operation == OPERATOR_POINTER_ADD) {
    result->base = first.base ? first.base : second.base;
    if (first.base && second.base) {
      return false;
    }
  } else if (operation == OPERATOR_SUBTRACT && !second.base) {
    result->base = first.base;
  } else if (first.base || second.base) {
    bool is_equality = operation == OPERATOR_EQUAL || operation == OPERATOR_NOT_EQUAL;
    if (is_equality && first.base && !second.base && second.value == 0) {
      first.value = 1;
    } else if (first.base != second.base ||
               !(operator_info(operation)->gives_bool || operation == OPERATOR_SUBTRACT ||
                 operation == OPERATOR_POINTER_DIFFERENCE)) {
      return false;
    }
  }
  return apply(node, first.value, second.value, &result->value) != EVALUATION_NONE;
}

static bool evaluate_truth(const Node *node, bool reads, bool *truth) {
  Constant constant;
  if (!constant_evaluate(node, reads, &constant)) {
    return false;
  }
  *truth = constant.base || is_true(ctype_value_type(node->type), constant.value);
  return true;
}

bool constant_evaluate(const Node *node, bool reads_const_variables, Constant *result) {
  bool reads = reads_const_variables;
  bool truth = false;
  switch (node->kind) {
  case NODE_CONSTANT:
    *result = (Constant){.value = node->value};
    return true;
  case NODE_ANY:
    *result = (Constant){0};
    return node->flags & NODE_MAY_BE_ZERO;
  case NODE_SYMBOL:
  case NODE_INDEX:
  case NODE_DEREFERENCE:
    return reads && evaluate_read(node, result);
  case NODE_ADDRESS:
    if (!evaluate_address(node->first, reads, result)) {
      return false;
    }
    result->value = bits_truncate(result->value, node->type->width);
    return true;
  case NODE_CONVERT:
  case NODE_OPERATOR:
    return evaluate_operator(node, reads, result);
  case NODE_AND:
  case NODE_OR:
    if (!evaluate_truth(node->first, reads, &truth) ||
        (truth == (node->kind == NODE_AND) && !evaluate_truth(node->second, reads, &truth))) {
      return false;
    }
    *result = (Constant){.value = truth};
    return true;
  case NODE_CONDITIONAL:
    return evaluate_truth(node->first, reads, &truth) &&
           constant_evaluate(truth ? node->second : node->third, reads, result);
  default:
    return false;
  }
}

Node *check_integer_constant(Checker *checker, const Syntax *syntax, const char *what) {
  Node *lengths = check_take_lengths(checker);
  const Node *node = check_value(checker, syntax);
  checker->at.lengths = lengths;
  Constant constant;
  if (!ctype_is_integer(node->type) || !constant_evaluate(node, true, &constant) || constant.base) {
    CHECK_ERROR(checker, syntax_start(syntax), "%s must be an integer constant", what);
  }
  return node_constant(checker, node->type, constant.value, node->location);
}
