// Compiles expressions to bytecode. Every comparison and connective becomes a branch, so operands
// that C would not evaluate are not evaluated, and searches see each comparison on its own.
#include "interpreter/code/compiler.h"
#include "support/map.h"

#include <assert.h>

RawValue code_constant_value(const Program *program, const Expression *expression) {
  switch (expression->kind) {
  case OPERATOR_CONSTANT:
    return raw_value_from_bits(expression->type, expression->value);
  case OPERATOR_ADDRESS:
    return (RawValue){0, code_global_object(expression->variable)};
  case OPERATOR_FUNCTION_ADDRESS:
    return (RawValue){0, 1 + program->globals.count + expression->function->index};
  default:
    assert(expression->kind == OPERATOR_POINTER_ADD);
    RawValue pointer = code_constant_value(program, expression->operands[0]);
    pointer.low += code_constant_value(program, expression->operands[1]).low;
    pointer.low &= (uint64_t)bits_mask(program->pointer_width);
    return pointer;
  }
}

static uint32_t add_register(Code *code, RawValue value) {
  VECTOR_PUSH(&code->registers, value);
  return (uint32_t)code->registers.count - 1;
}

static uint32_t constant_register(Code *code, RawValue value) {
  uint64_t key = hash_combine(value.high, value.low);
  uint32_t known = (uint32_t)map_get(code->constants, key);
  if (code->registers.items[known].low == value.low &&
      code->registers.items[known].high == value.high) {
    return known;
  }
  uint32_t added = add_register(code, value);
  map_put(code->constants, key, added);
  return added;
}

static uint32_t take_scratch(Compiler *compiler) {
  Code *code = compiler->code;
  if (compiler->scratch_used == code->scratch.count) {
    VECTOR_PUSH(&code->scratch, add_register(code, (RawValue){0}));
  }
  return code->scratch.items[compiler->scratch_used++];
}

static bool is_integer_cast(const Expression *expression) {
  return expression->kind == OPERATOR_CAST && raw_value_is_narrow_integer(expression->type) &&
         raw_value_is_narrow_integer(expression->operands[0]->type);
}

static bool is_cast_without_effect(const Expression *expression) {
  if (!is_integer_cast(expression)) {
    return false;
  }
  Type from = expression->operands[0]->type;
  Type to = expression->type;
  if (to.width == RAW_VALUE_NARROW_WIDTH) {
    return true;
  }
  return type_is_signed(from) == type_is_signed(to) ? to.width >= from.width
                                                    : type_is_signed(to) && to.width > from.width;
}

static bool needs_no_operation(const Expression *expression) {
  return expression->kind <= OPERATOR_FUNCTION_ADDRESS || is_cast_without_effect(expression);
}

static bool is_host_float(Type type) {
  return type.kind == TYPE_FLOAT && type.width <= RAW_VALUE_NARROW_WIDTH;
}

static bool is_comparison(const Expression *expression) {
  return expression->kind >= OPERATOR_EQUAL && expression->kind <= OPERATOR_LESS_EQUAL;
}

static bool has_branch_opcode(const Expression *expression) {
  if (!is_comparison(expression)) {
    return false;
  }
  Type type = expression->operands[0]->type;
  return raw_value_is_narrow_integer(type) || is_host_float(type) ||
         (type.kind == TYPE_POINTER && expression->kind <= OPERATOR_NOT_EQUAL);
}

static uint32_t compile_variable(Compiler *compiler, const Expression *expression) {
  const Variable *variable = expression->variable;
  uint32_t value = code_register(compiler->code, variable);
  if ((compiler->code->options & CODE_EVENTS) &&
      (variable->owner ? compiler->is_declared[variable->slot] : variable->is_external)) {
    compiler_emit_notice(compiler, NOTICE_READ, expression, value);
  }
  return value;
}

uint32_t compile_value(Compiler *compiler, const Expression *expression) {
  Code *code = compiler->code;
  if (!needs_no_operation(expression)) {
    uint32_t target = take_scratch(compiler);
    compile_into(compiler, expression, target);
    return target;
  }
  if (expression->kind == OPERATOR_CAST) {
    return compile_value(compiler, expression->operands[0]);
  }
  if (expression->kind == OPERATOR_VARIABLE) {
    return compile_variable(compiler, expression);
  }
  if (expression->kind == OPERATOR_ADDRESS && expression->variable->owner) {
    return code_register(code, expression->variable);
  }
  return constant_register(code, code_constant_value(code->program, expression));
}

static void emit_branch(Compiler *compiler, Opcode opcode, const Expression *expression,
                        const uint32_t operands[2], CodeLabel then, CodeLabel otherwise) {
  Operation *operation = compiler_emit(compiler, opcode, expression);
  operation->type = has_branch_opcode(expression) ? expression->operands[0]->type : type_bool();
  operation->left = operands[0];
  operation->right = operands[1];
  operation->successors[0] = then;
  operation->successors[1] = otherwise;
  if (compiler->code->options & CODE_WATCHED) {
    operation->unseen = CODE_BOTH_OUTCOMES;
  }
}

static void compile_comparison(Compiler *compiler, const Expression *comparison, CodeLabel then,
                               CodeLabel otherwise) {
  Type type = comparison->operands[0]->type;
  uint32_t left = compile_value(compiler, comparison->operands[0]);
  uint32_t right = compile_value(compiler, comparison->operands[1]);
  const uint32_t operands[] = {left, right};
  const uint32_t swapped[] = {right, left};
  Opcode equal = type.kind == TYPE_POINTER ? OPCODE_IF_SAME_POINTER : OPCODE_IF_EQUAL;
  Opcode less = type_is_signed(type) ? OPCODE_IF_SIGNED_LESS : OPCODE_IF_LESS;
  CodeLabel unless = otherwise;
  CodeLabel failing = then;
  if (type.kind == TYPE_FLOAT) {
    emit_branch(compiler, OPCODE_IF_FLOAT, comparison, operands, then, otherwise);
  } else if (comparison->kind == OPERATOR_EQUAL) {
    emit_branch(compiler, equal, comparison, operands, then, otherwise);
  } else if (comparison->kind == OPERATOR_NOT_EQUAL) {
    emit_branch(compiler, equal, comparison, operands, unless, failing);
  } else if (comparison->kind == OPERATOR_LESS) {
    emit_branch(compiler, less, comparison, operands, then, otherwise);
  } else {
    emit_branch(compiler, less, comparison, swapped, unless, failing);
  }
}

static void compile_connective(Compiler *compiler, const Expression *condition, CodeLabel if_true,
                               CodeLabel if_false) {
  CodeLabel second = compiler_new_label(compiler);
  bool is_and = condition->kind == OPERATOR_AND;
  compile_condition(compiler, condition->operands[0], is_and ? second : if_true,
                    is_and ? if_false : second);
  compiler_place_label(compiler, second);
  compile_condition(compiler, condition->operands[1], if_true, if_false);
}

void compile_condition(Compiler *compiler, const Expression *condition, CodeLabel then,
                       CodeLabel otherwise) {
  uint32_t scratch_used = compiler->scratch_used;
  CodeLabel if_zero = otherwise;
  CodeLabel if_one = then;
  if (condition->kind == OPERATOR_CONSTANT) {
    compiler_emit_jump(compiler, condition->value ? then : otherwise);
  } else if (condition->kind == OPERATOR_NOT) {
    compile_condition(compiler, condition->operands[0], if_zero, if_one);
  } else if (condition->kind == OPERATOR_AND || condition->kind == OPERATOR_OR) {
    compile_connective(compiler, condition, then, otherwise);
  } else if (has_branch_opcode(condition)) {
    compile_comparison(compiler, condition, then, otherwise);
  } else {
    const uint32_t operands[] = {compile_value(compiler, condition), CODE_ZERO};
    emit_branch(compiler, OPCODE_IF_EQUAL, condition, operands, if_zero, if_one);
  }
  compiler->scratch_used = scratch_used;
}

static Operation *emit_binary(Compiler *compiler, Opcode opcode, const Expression *expression,
                              uint32_t target, uint32_t left, uint32_t right) {
  Operation *operation = compiler_emit(compiler, opcode, expression);
  compiler_set_type(operation, expression->type);
  operation->target = target;
  operation->left = left;
  operation->right = right;
  return operation;
}

static void compile_arm(Compiler *compiler, const Expression *expression, bool outcome,
                        uint32_t target) {
  if (expression->kind == OPERATOR_CONDITIONAL) {
    compile_into(compiler, expression->operands[outcome ? 1 : 2], target);
  } else {
    uint32_t value = constant_register(compiler->code, (RawValue){outcome, 0});
    emit_binary(compiler, OPCODE_MOVE, expression, target, value, CODE_ZERO);
  }
}

static void compile_by_branching(Compiler *compiler, const Expression *expression,
                                 uint32_t target) {
  CodeLabel then = compiler_new_label(compiler);
  CodeLabel otherwise = compiler_new_label(compiler);
  CodeLabel end = compiler_new_label(compiler);
  bool is_conditional = expression->kind == OPERATOR_CONDITIONAL;
  compile_condition(compiler, is_conditional ? expression->operands[0] : expression, then,
                    otherwise);
  compiler_place_label(compiler, then);
  compile_arm(compiler, expression, true, target);
  compiler_emit_jump(compiler, end);
  compiler_place_label(compiler, otherwise);
  compile_arm(compiler, expression, false, target);
  compiler_place_label(compiler, end);
}

// Offsets wrap, so the index's scale and its cast to the size type fold into the addition.
static void compile_pointer_add(Compiler *compiler, const Expression *expression, uint32_t target) {
  const Expression *index = expression->operands[1];
  uint64_t scale = 1;
  if (index->kind == OPERATOR_MULTIPLY && index->operands[1]->kind == OPERATOR_CONSTANT) {
    scale = (uint64_t)index->operands[1]->value;
    index = index->operands[0];
  }
  if (is_integer_cast(index)) {
    index = index->operands[0];
  }
  uint32_t left = compile_value(compiler, expression->operands[0]);
  uint32_t right = compile_value(compiler, index);
  emit_binary(compiler, OPCODE_POINTER_ADD, expression, target, left, right)->scale = scale;
}

// A negative distance is read as a long one, which its extension is too unless the type is tiny.
static bool is_plain_distance(Type type) {
  return raw_value_is_narrow_integer(type) && (!type_is_signed(type) || type.width >= 8);
}

static Opcode integer_opcode(const Expression *expression) {
  bool is_signed = type_is_signed(expression->operands[0]->type);
  switch (expression->kind) {
  case OPERATOR_ADD:
    return is_signed ? OPCODE_SIGNED_ADD : OPCODE_ADD;
  case OPERATOR_NEGATE:
  case OPERATOR_SUBTRACT:
    return is_signed ? OPCODE_SIGNED_SUBTRACT : OPCODE_SUBTRACT;
  case OPERATOR_MULTIPLY:
    return is_signed ? OPCODE_SIGNED_MULTIPLY : OPCODE_MULTIPLY;
  case OPERATOR_DIVIDE:
    return is_signed ? OPCODE_SIGNED_DIVIDE : OPCODE_DIVIDE;
  case OPERATOR_REMAINDER:
    return is_signed ? OPCODE_SIGNED_REMAINDER : OPCODE_REMAINDER;
  case OPERATOR_BIT_AND:
    return OPCODE_AND;
  case OPERATOR_BIT_OR:
    return OPCODE_OR;
  case OPERATOR_BIT_NOT:
  case OPERATOR_BIT_XOR:
    return OPCODE_XOR;
  case OPERATOR_SHIFT_LEFT:
    return is_plain_distance(expression->operands[1]->type) ? OPCODE_SHIFT_LEFT : OPCODE_GENERIC;
  case OPERATOR_SHIFT_RIGHT:
    if (!is_plain_distance(expression->operands[1]->type)) {
      return OPCODE_GENERIC;
    }
    return is_signed ? OPCODE_SIGNED_SHIFT_RIGHT : OPCODE_SHIFT_RIGHT;
  case OPERATOR_ADD_OVERFLOWS:
    return is_signed ? OPCODE_ADD_OVERFLOWS : OPCODE_GENERIC;
  case OPERATOR_SUBTRACT_OVERFLOWS:
    return is_signed ? OPCODE_SUBTRACT_OVERFLOWS : OPCODE_GENERIC;
  case OPERATOR_MULTIPLY_OVERFLOWS:
    return is_signed ? OPCODE_MULTIPLY_OVERFLOWS : OPCODE_GENERIC;
  default:
    return is_integer_cast(expression) ? OPCODE_CONVERT : OPCODE_GENERIC;
  }
}

static Opcode select_opcode(const Expression *expression) {
  switch (expression->kind) {
  case OPERATOR_LOAD:
    return OPCODE_LOAD;
  case OPERATOR_READABLE:
    return OPCODE_READABLE;
  case OPERATOR_WRITABLE:
    return OPCODE_WRITABLE;
  case OPERATOR_FLOAT_ADD:
  case OPERATOR_FLOAT_SUBTRACT:
  case OPERATOR_FLOAT_MULTIPLY:
  case OPERATOR_FLOAT_DIVIDE:
    return is_host_float(expression->type) ? OPCODE_FLOAT : OPCODE_GENERIC;
  default:
    return expression->operand_count > 0 &&
                   raw_value_is_narrow_integer(expression->operands[0]->type)
               ? integer_opcode(expression)
               : OPCODE_GENERIC;
  }
}

static void compile_operator(Compiler *compiler, const Expression *expression, uint32_t target) {
  Opcode opcode = select_opcode(expression);
  if (opcode == OPCODE_GENERIC || opcode == OPCODE_FLOAT) {
    Operation *operation = compiler_emit_with_arguments(
        compiler, opcode, expression, expression->operands, expression->operand_count);
    operation->type = expression->type;
    operation->target = target;
    return;
  }
  uint32_t left = compile_value(compiler, expression->operands[0]);
  uint32_t right = CODE_ZERO;
  if (expression->operand_count > 1) {
    right = compile_value(compiler, expression->operands[1]);
  } else if (expression->kind == OPERATOR_BIT_NOT) {
    right = constant_register(compiler->code, raw_value_from_bits(expression->type, ~(Bits)0));
  } else if (expression->kind == OPERATOR_NEGATE) {
    right = left;
    left = CODE_ZERO;
  }
  Operation *operation = emit_binary(compiler, opcode, expression, target, left, right);
  if (opcode >= OPCODE_ADD_OVERFLOWS && opcode <= OPCODE_MULTIPLY_OVERFLOWS) {
    compiler_set_type(operation, expression->operands[0]->type);
  }
  if (opcode == OPCODE_LOAD && (compiler->code->options & CODE_EVENTS)) {
    compiler_emit_notice(compiler, NOTICE_READ, expression, target);
  }
}

void compile_into(Compiler *compiler, const Expression *expression, uint32_t target) {
  uint32_t scratch_used = compiler->scratch_used;
  if (needs_no_operation(expression)) {
    emit_binary(compiler, OPCODE_MOVE, expression, target, compile_value(compiler, expression),
                CODE_ZERO);
  } else if (has_branch_opcode(expression) ||
             (expression->kind >= OPERATOR_NOT && expression->kind <= OPERATOR_CONDITIONAL)) {
    compile_by_branching(compiler, expression, target);
  } else if (expression->kind == OPERATOR_POINTER_ADD) {
    compile_pointer_add(compiler, expression, target);
  } else {
    compile_operator(compiler, expression, target);
  }
  compiler->scratch_used = scratch_used;
}
