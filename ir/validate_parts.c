// The typing rules of single types, expression nodes, variables, instructions and exits.
#include "ir/validate.h"

static const char *require(bool holds, const char *problem) {
  return holds ? NULL : problem;
}

static bool is_storable(Type type) {
  return type.kind != TYPE_VOID && type.kind != TYPE_BOOL && type.width % 8 == 0;
}

const char *validate_type(const Program *program, Type type) {
  bool is_valid = false;
  switch ((TypeKind)type.kind) {
  case TYPE_VOID:
    is_valid = type.width == 0;
    break;
  case TYPE_BOOL:
    is_valid = type.width == 1;
    break;
  case TYPE_SIGNED:
  case TYPE_UNSIGNED:
    is_valid = type.width >= 1 && type.width <= BITS_MAXIMUM_WIDTH;
    break;
  case TYPE_FLOAT:
    is_valid = type.width == 32 || type.width == 64 || type.width == 80 || type.width == 128;
    break;
  case TYPE_POINTER:
    is_valid = type.width == program->pointer_width;
    break;
  }
  return require(is_valid, "no type has this width");
}

static bool operands_have_type(const Expression *node, unsigned first, Type type) {
  for (unsigned i = first; i < node->operand_count; i++) {
    if (!type_equal(node->operands[i]->type, type)) {
      return false;
    }
  }
  return true;
}

static bool cast_is_allowed(Type from, Type to) {
  if (from.kind == TYPE_POINTER || to.kind == TYPE_POINTER) {
    return from.width == to.width && (type_is_integer(from) || type_is_integer(to));
  }
  return type_is_integer(to);
}

static bool reinterpretation_is_allowed(Type from, Type to) {
  return from.width == to.width && ((from.kind == TYPE_FLOAT && to.kind == TYPE_UNSIGNED) ||
                                    (from.kind == TYPE_UNSIGNED && to.kind == TYPE_FLOAT));
}

static bool types_fit(const Program *program, const Expression *node) {
  Type pointer = program_pointer_type(program);
  Type size = program_size_type(program);
  Type type = node->type;
  Type first = node->operand_count > 0 ? node->operands[0]->type : type_void();
  bool has_mode = type_equal(first, type_unsigned(8));
  switch ((Operator)node->kind) {
  case OPERATOR_CONSTANT:
    return node->value == bits_truncate(node->value, type.width);
  case OPERATOR_VARIABLE:
    return !node->variable->in_memory && type_equal(type, node->variable->type);
  case OPERATOR_ADDRESS:
    return node->variable->in_memory && type_equal(type, pointer);
  case OPERATOR_FUNCTION_ADDRESS:
    return type_equal(type, pointer);
  case OPERATOR_LOAD:
    return type_equal(first, pointer) && is_storable(type);
  case OPERATOR_NEGATE:
  case OPERATOR_ADD:
  case OPERATOR_SUBTRACT:
  case OPERATOR_MULTIPLY:
  case OPERATOR_DIVIDE:
  case OPERATOR_REMAINDER:
  case OPERATOR_BIT_NOT:
  case OPERATOR_BIT_AND:
  case OPERATOR_BIT_OR:
  case OPERATOR_BIT_XOR:
    return type_is_integer(type) && operands_have_type(node, 0, type);
  case OPERATOR_SHIFT_LEFT:
  case OPERATOR_SHIFT_RIGHT:
    return type_is_integer(type) && type_equal(first, type) &&
           type_is_integer(node->operands[1]->type);
  case OPERATOR_ADD_OVERFLOWS:
  case OPERATOR_SUBTRACT_OVERFLOWS:
  case OPERATOR_MULTIPLY_OVERFLOWS:
    return type_is_integer(first) && operands_have_type(node, 0, first);
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    return operands_have_type(node, 0, first);
  case OPERATOR_NOT:
  case OPERATOR_AND:
  case OPERATOR_OR:
    return operands_have_type(node, 0, type_bool());
  case OPERATOR_CONDITIONAL:
    return first.kind == TYPE_BOOL && operands_have_type(node, 1, type);
  case OPERATOR_CAST:
    return cast_is_allowed(first, type);
  case OPERATOR_REINTERPRET:
    return reinterpretation_is_allowed(first, type);
  case OPERATOR_FLOAT_NEGATE:
  case OPERATOR_FLOAT_ABSOLUTE:
    return type.kind == TYPE_FLOAT && type_equal(first, type);
  case OPERATOR_FLOAT_CONVERT:
    return type.kind == TYPE_FLOAT && has_mode &&
           (node->operands[1]->type.kind == TYPE_FLOAT || type_is_integer(node->operands[1]->type));
  case OPERATOR_FLOAT_ADD:
  case OPERATOR_FLOAT_SUBTRACT:
  case OPERATOR_FLOAT_MULTIPLY:
  case OPERATOR_FLOAT_DIVIDE:
  case OPERATOR_FLOAT_SQUARE_ROOT:
  case OPERATOR_FLOAT_ROUND:
  case OPERATOR_FLOAT_MULTIPLY_ADD:
    return type.kind == TYPE_FLOAT && has_mode && operands_have_type(node, 1, type);
  case OPERATOR_POINTER_ADD:
    return type_equal(type, pointer) && type_equal(first, pointer) &&
           operands_have_type(node, 1, size);
  case OPERATOR_POINTER_DIFFERENCE:
  case OPERATOR_POINTER_OFFSET:
  case OPERATOR_OBJECT_SIZE:
    return type_equal(type, size) && operands_have_type(node, 0, pointer);
  case OPERATOR_SAME_OBJECT:
  case OPERATOR_FREEABLE:
    return operands_have_type(node, 0, pointer);
  case OPERATOR_READABLE:
  case OPERATOR_WRITABLE:
    return type_equal(first, pointer) && operands_have_type(node, 1, size);
  case OPERATOR_HEAP_IS_EMPTY:
  case OPERATOR_HEAP_IS_TRACKED:
    return true;
  case OPERATOR_AT_ENTRY:
    return false;
  }
  return false;
}

const char *validate_node(const Program *program, const Expression *node) {
  const OperatorInfo *info = operator_info((Operator)node->kind);
  if (node->operand_count != info->operand_count) {
    return "wrong number of operands";
  }
  if (node->depth > EXPRESSION_MAXIMUM_DEPTH) {
    return "expression is nested too deeply";
  }
  if (node->type.kind == TYPE_VOID || validate_type(program, node->type)) {
    return "expression has no valid type";
  }
  return require((!info->gives_bool || node->type.kind == TYPE_BOOL) && types_fit(program, node),
                 "the types do not fit the operator");
}

static void note_state(void *context, const Expression *node) {
  bool is_local_address = node->kind == OPERATOR_ADDRESS && node->variable->owner;
  if (node->kind == OPERATOR_VARIABLE || node->reads_memory || is_local_address) {
    *(bool *)context = true;
  }
}

static const char *check_initializer(const Variable *variable, const Initializer *initializer) {
  Type type = initializer->value->type;
  bool needs_state = false;
  expression_visit(initializer->value, note_state, &needs_state);
  if (needs_state) {
    return "an initial value must be a constant or the address of a global";
  }
  if (!variable->in_memory) {
    return require(variable->initializers.count == 1 && initializer->offset == 0 &&
                       type_equal(type, variable->type),
                   "a register has one initial value, of its own type");
  }
  return require(is_storable(type) && initializer->offset <= variable->size &&
                     type_bytes(type) <= variable->size - initializer->offset,
                 "an initial value must lie within its object");
}

const char *validate_variable(const Program *program, const Variable *variable) {
  if (validate_type(program, variable->type) ||
      (!variable->in_memory && variable->type.kind == TYPE_VOID)) {
    return "variable has no valid type";
  }
  if (variable->in_memory && (variable->alignment & (variable->alignment - 1)) != 0) {
    return "an alignment must be a power of two";
  }
  if (variable->in_memory && variable->size > type_maximum(type_signed(program->pointer_width))) {
    return "object is too large";
  }
  if (variable->byte_count > (variable->in_memory ? variable->size : type_bytes(variable->type))) {
    return "more initial bytes than the object holds";
  }
  if (variable->owner) {
    return require(variable->byte_count == 0 && variable->initializers.count == 0 &&
                       !variable->is_external,
                   "only a global has an initial value");
  }
  VECTOR_EACH(initializer, &variable->initializers) {
    const char *problem = check_initializer(variable, initializer);
    if (problem) {
      return problem;
    }
  }
  return require(variable->site < program->site_count, "no such site");
}

static bool has_operands(const Instruction *instruction, uint32_t count, const Type *types) {
  bool fits = instruction->operand_count == count;
  for (uint32_t i = 0; fits && i < count; i++) {
    fits = type_equal(instruction->operands[i]->type, types[i]);
  }
  return fits;
}

static bool call_fits(const Instruction *call) {
  const Function *callee = call->callee;
  if (call->target && call->target->in_memory) {
    return false;
  }
  if (!callee) {
    return call->operand_count > 0 &&
           call->operands[call->operand_count - 1]->type.kind == TYPE_POINTER;
  }
  bool fits = call->operand_count == callee->parameter_count &&
              (!call->target || type_equal(call->target->type, callee->result));
  for (uint32_t i = 0; fits && i < call->operand_count; i++) {
    fits = type_equal(call->operands[i]->type, callee->locals.items[i]->type);
  }
  return fits;
}

static const char *check_shape(const Program *program, const Instruction *instruction) {
  Type pointer = program_pointer_type(program);
  Type size = program_size_type(program);
  const Variable *target = instruction->target;
  bool sets_register = target && !target->in_memory;
  uint32_t count = instruction->operand_count;
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN:
    return require(sets_register && has_operands(instruction, 1, &target->type),
                   "an assignment needs a register and a value of its type");
  case INSTRUCTION_INPUT:
    return require(sets_register && count == 0, "an input needs a register");
  case INSTRUCTION_DECLARE:
    return require(target && target->owner &&
                       (count == 0 || (target->in_memory && has_operands(instruction, 1, &size))),
                   "a declaration needs a local, and only an object takes a size");
  case INSTRUCTION_DEAD:
    return require(target && target->owner && count == 0, "only a local leaves its scope");
  case INSTRUCTION_STORE:
    return require(!target && count == 2 && type_equal(instruction->operands[0]->type, pointer) &&
                       is_storable(instruction->operands[1]->type),
                   "a store needs a pointer and a value of whole bytes");
  case INSTRUCTION_COPY:
    return require(!target && has_operands(instruction, 3, (Type[]){pointer, pointer, size}),
                   "a copy needs two pointers and a size");
  case INSTRUCTION_FILL:
    return require(!target &&
                       has_operands(instruction, 3, (Type[]){pointer, type_unsigned(8), size}),
                   "a fill needs a pointer, a byte and a size");
  case INSTRUCTION_ALLOCATE:
    return require(sets_register && type_equal(target->type, pointer) &&
                       has_operands(instruction, 1, &size),
                   "an allocation needs a pointer register and a size");
  case INSTRUCTION_FREE:
    return require(!target && has_operands(instruction, 1, &pointer), "a free needs a pointer");
  case INSTRUCTION_CALL:
    return require(call_fits(instruction), "the call does not match its function");
  case INSTRUCTION_ASSUME:
  case INSTRUCTION_ASSERT:
    return require(!target && has_operands(instruction, 1, (Type[]){type_bool()}),
                   "a condition must be a bool");
  case INSTRUCTION_UNSUPPORTED:
    return require(!target && count == 0 && instruction->text,
                   "an unsupported construct needs a name");
  }
  return "unknown instruction";
}

const char *validate_instruction(const Program *program, const Instruction *instruction) {
  InstructionKind kind = instruction->kind;
  bool has_site =
      kind == INSTRUCTION_INPUT || kind == INSTRUCTION_DECLARE || kind == INSTRUCTION_ALLOCATE;
  if (has_site && instruction->site >= program->site_count) {
    return "no such site";
  }
  if (kind == INSTRUCTION_ASSERT && instruction->property >= program->properties.count) {
    return "no such property";
  }
  return check_shape(program, instruction);
}

const char *validate_exit(const Function *function, const BlockExit *exit) {
  switch (exit->kind) {
  case EXIT_GOTO:
  case EXIT_HALT:
    return require(!exit->value, "this exit takes no value");
  case EXIT_BRANCH:
    return require(exit->value && exit->value->type.kind == TYPE_BOOL,
                   "a condition must be a bool");
  case EXIT_RETURN:
    return require(type_equal(exit->value ? exit->value->type : type_void(), function->result),
                   "the returned value does not match the function's result");
  }
  return "unknown exit";
}
