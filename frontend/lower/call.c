// Calls, and the intrinsics that become one instruction.
//
// An aggregate argument is the address of a copy. An aggregate result goes where a hidden first
// argument points. The arguments for `...` lie in a buffer that a hidden last argument points to.
#include "frontend/lower/lowerer.h"
#include "frontend/lower/variadic.h"

#include <assert.h>

// What the callee takes and gives: by its definition if that is known, else by the pointer's type.
typedef struct Signature {
  Function *function;
  const Definition *definition;
  const CType *result;
  size_t count;
  bool is_variadic;
} Signature;

static bool is_fresh_object(const Node *node) {
  return node->kind == NODE_CALL || (node->kind == NODE_LITERAL && !node->is_lvalue);
}

static const Expression *copy_of(Lowerer *lowerer, const CType *type, const Expression *source) {
  const Expression *copy = emit_object(lowerer, ctype_size(type), type);
  emit_copy(lowerer, copy, source, ctype_size(type), NULL);
  return copy;
}

// Last to first, as gcc does on x86, so that a harness sees the inputs in our order.
static const Expression **evaluate_arguments(Lowerer *lowerer, Node *const *nodes, size_t count) {
  const Expression **values = ARENA_ARRAY(&lowerer->context->arena, const Expression *, count + 1);
  uint8_t *effects_left = arena_allocate(&lowerer->context->arena, count + 1);
  for (size_t i = 0; i < count; i++) {
    effects_left[i + 1] = effects_left[i] | nodes[i]->effects;
  }
  for (size_t i = count; i-- > 0;) {
    const CType *type = nodes[i]->type;
    const Expression *value = lower_value(lowerer, nodes[i]);
    bool is_copied = ctype_is_aggregate(type) && !is_fresh_object(nodes[i]) && !nodes[i]->is_lvalue;
    values[i] =
        is_copied ? copy_of(lowerer, type, value) : emit_protect(lowerer, value, effects_left[i]);
  }
  // gcc finds an aggregate in its turn, but copies it last.
  for (size_t i = count; i-- > 0;) {
    if (ctype_is_aggregate(nodes[i]->type) && nodes[i]->is_lvalue) {
      values[i] = copy_of(lowerer, nodes[i]->type, values[i]);
    }
  }
  return values;
}

static Signature signature_of(Lowerer *lowerer, const Node *call) {
  const Node *pointer = call->first;
  // A cast does not hide which function is called.
  while ((pointer->kind == NODE_CONVERT && pointer->first->type->kind == CTYPE_POINTER) ||
         (pointer->kind == NODE_ADDRESS && pointer->first->kind == NODE_DEREFERENCE)) {
    pointer = pointer->kind == NODE_CONVERT ? pointer->first : pointer->first->first;
  }
  if (pointer->kind == NODE_ADDRESS && pointer->first->kind == NODE_SYMBOL &&
      pointer->first->type->kind == CTYPE_FUNCTION && !pointer->first->symbol->is_absent) {
    Symbol *symbol = pointer->first->symbol;
    const Definition *definition = (symbol->alias ? symbol->alias : symbol)->definition;
    return (Signature){lower_function(lowerer, symbol), definition, definition->result,
                       definition->parameters.count, definition->variadic != NULL};
  }
  const CType *type = call->first->type->target;
  return (Signature){.result = call->type,
                     .count =
                         type->has_prototype ? type->parameters.count : call->call->arguments.count,
                     .is_variadic = type->is_variadic};
}

// Integers and pointers share registers on x86; floats and aggregates travel in other ways.
static bool travel_alike(const CType *left, const CType *right) {
  if (ctype_is_aggregate(left) || ctype_is_aggregate(right)) {
    return ctype_is_aggregate(left) && ctype_is_aggregate(right) &&
           ctype_size(left) == ctype_size(right);
  }
  return (left->kind == CTYPE_FLOAT) == (right->kind == CTYPE_FLOAT);
}

static const Expression *any_value(Lowerer *lowerer, const CType *type) {
  return ctype_is_aggregate(type) ? emit_object(lowerer, ctype_size(type), type)
                                  : emit_any(lowerer, ctype_value_type(type));
}

// Where a declaration disagrees with the definition, the value is made to fit.
static const Expression *adapt(Lowerer *lowerer, const Expression *value, const CType *from,
                               const CType *to) {
  if (!value) {
    return any_value(lowerer, to);
  }
  if (travel_alike(from, to)) {
    return scalar_convert(lowerer, value, lower_passed_type(lowerer, to));
  }
  if (from->kind == CTYPE_RECORD && from->record->is_transparent && ctype_is_scalar(to)) {
    return place_read(lowerer, (Place){.type = to, .address = value});
  }
  if (to->kind == CTYPE_RECORD && to->record->is_transparent && ctype_is_scalar(from)) {
    const Expression *object = emit_object(lowerer, ctype_size(to), to);
    place_write(lowerer, (Place){.type = from, .address = object}, value);
    return object;
  }
  emit_unsupported(lowerer, "a call that does not match the function's definition");
  return any_value(lowerer, to);
}

static const Expression *deliver(Lowerer *lowerer, const Expression *value, Variable *target) {
  if (target) {
    emit_assign(lowerer, target, value);
  }
  return value;
}

// Appends the callee's parameters, and returns how many there are.
static uint32_t pass_arguments(Lowerer *lowerer, const NodeList *nodes, const Signature *signature,
                               const Expression **operands) {
  const Expression **values = evaluate_arguments(lowerer, nodes->items, nodes->count);
  uint32_t count = 0;
  for (; count < signature->count; count++) {
    const Expression *value = count < nodes->count ? values[count] : NULL;
    operands[count] = signature->definition
                          ? adapt(lowerer, value, value ? nodes->items[count]->type : NULL,
                                  signature->definition->parameters.items[count]->type)
                          : value;
  }
  size_t fixed = count < nodes->count ? count : nodes->count;
  // A stub cannot look at its arguments, so they need no buffer.
  bool packs = signature->is_variadic && !(signature->function && signature->function->is_stub);
  for (size_t i = fixed; !packs && i < nodes->count; i++) {
    emit_discard(lowerer, values[i]);
  }
  if (signature->is_variadic) {
    operands[count++] = variadic_pack(lowerer, nodes->items ? nodes->items + fixed : NULL,
                                      values + fixed, packs ? nodes->count - fixed : 0);
  }
  return count;
}

// The callee's aggregate parameters die when it returns.
static void end_copies(Lowerer *lowerer, const Node *call, const Signature *signature,
                       const Expression *const *parameters) {
  const NodeList *arguments = &call->call->arguments;
  for (size_t i = 0; i < signature->count && i < arguments->count; i++) {
    if (ctype_is_aggregate(arguments->items[i]->type) && parameters[i]->kind == OPERATOR_ADDRESS) {
      lifetime_end_temporary(lowerer, parameters[i]->variable);
    }
  }
}

static const Expression *lower_call(Lowerer *lowerer, const Node *node, Variable *target,
                                    bool is_used) {
  enum {
    HIDDEN_OPERANDS = 3
  };
  Signature signature = signature_of(lowerer, node);
  const Expression *pointer = NULL;
  if (!signature.function) {
    pointer = lower_value(lowerer, node->first);
    unsigned effects = 0;
    VECTOR_EACH(argument, &node->call->arguments) {
      effects |= (*argument)->effects;
    }
    pointer = emit_protect(lowerer, pointer, effects);
  }
  const Expression **operands =
      ARENA_ARRAY(&lowerer->context->arena, const Expression *, signature.count + HIDDEN_OPERANDS);
  uint32_t count = ctype_is_aggregate(signature.result);
  count += pass_arguments(lowerer, &node->call->arguments, &signature, operands + count);
  const Expression *result = NULL;
  if (ctype_is_aggregate(signature.result)) {
    result = operands[0] = any_value(lowerer, signature.result);
  }
  operands[count] = pointer;
  is_used &= node->type->kind != CTYPE_VOID;
  Type type = ctype_value_type(signature.result);
  Variable *receiver = target && type_equal(target->type, type) ? target
                       : is_used && type.kind != TYPE_VOID      ? emit_temporary(lowerer, type)
                                                                : NULL;
  Instruction *call =
      emit(lowerer, INSTRUCTION_CALL, receiver, count + (pointer != NULL), operands);
  call->callee = signature.function;
  call->closing = node->call->closing;
  call->text = node->call->whole;
  end_copies(lowerer, node, &signature, operands + ctype_is_aggregate(signature.result));
  if (!is_used || (target && receiver == target)) {
    return NULL;
  }
  result = receiver ? expression_variable(lowerer->arena, receiver) : result;
  return deliver(lowerer, adapt(lowerer, result, signature.result, node->type), target);
}

static const Expression *lower_choice(Lowerer *lowerer, const Node *node, Variable *target) {
  const Expression *size = node->first ? lower_value(lowerer, node->first) : NULL;
  target = target ? target : emit_temporary(lowerer, ctype_value_type(node->type));
  if (size) {
    Instruction *allocation = emit(lowerer, INSTRUCTION_ALLOCATE, target, 1, &size);
    allocation->is_zeroed = node->flags & NODE_IS_ZEROED;
    allocation->is_on_stack = node->flags & NODE_IS_ON_STACK;
    allocation->is_unaligned = allocation->is_on_stack && lowerer->function->is_library;
    if (!allocation->is_on_stack && !lowerer->context->options->malloc_may_fail) {
      emit_premise(lowerer, PREMISE_ALLOCATION, node->location, node->text ? node->text : "malloc");
    }
  } else {
    Instruction *input = emit(lowerer, INSTRUCTION_INPUT, target, 0, NULL);
    input->text = arena_string(lowerer->arena, node->text);
    input->closing = node->closing ? *node->closing : (Location){0};
  }
  return expression_variable(lowerer->arena, target);
}

static const Expression *lower_block_operation(Lowerer *lowerer, const Node *node, bool is_used) {
  Node *const nodes[] = {node->first, node->second, node->third};
  const Expression **operands = evaluate_arguments(lowerer, nodes, ARRAY_LENGTH(nodes));
  operands[0] = is_used ? emit_save(lowerer, operands[0]) : operands[0];
  emit(lowerer, node->kind == NODE_COPY ? INSTRUCTION_COPY : INSTRUCTION_FILL, NULL,
       ARRAY_LENGTH(nodes), operands);
  return operands[0];
}

const Expression *lower_action(Lowerer *lowerer, const Node *node, Variable *target, bool is_used) {
  assert(!lowerer->guard);
  const Expression *operand = NULL;
  switch (node->kind) {
  case NODE_CALL:
    return lower_call(lowerer, node, target, is_used);
  case NODE_INPUT:
  case NODE_ALLOCATE:
    return lower_choice(lowerer, node, target);
  case NODE_COPY:
  case NODE_FILL:
    return deliver(lowerer, lower_block_operation(lowerer, node, is_used), target);
  case NODE_FREE:
    operand = lower_value(lowerer, node->first);
    emit(lowerer, INSTRUCTION_FREE, NULL, 1, &operand);
    break;
  case NODE_ASSUME:
    operand = lower_condition(lowerer, node->first);
    emit(lowerer, INSTRUCTION_ASSUME, NULL, 1, &operand);
    break;
  case NODE_ASSERT:
    emit_assert(lowerer, (PropertyKind)node->operation, lower_condition(lowerer, node->first),
                node->location, arena_string(lowerer->arena, node->text));
    break;
  case NODE_EXIT_HANDLERS:
    VECTOR_EACH(handler, &lowerer->typed->exit_handlers) {
      lower_effects(lowerer, *handler);
    }
    break;
  case NODE_PREMISE:
    emit_premise(lowerer, (PremiseKind)node->operation, node->location, node->text);
    break;
  case NODE_HALT:
    emit_exit(lowerer, (BlockExit){.kind = EXIT_HALT, .location = node->location});
    break;
  case NODE_UNSUPPORTED:
    emit_unsupported(lowerer, node->text);
    break;
  default:
    assert(node->kind == NODE_ANY);
    break;
  }
  bool has_value = is_used && node->type->kind != CTYPE_VOID;
  return has_value ? deliver(lowerer, any_value(lowerer, node->type), target) : NULL;
}
