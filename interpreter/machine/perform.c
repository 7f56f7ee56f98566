// The operations that are too rare or too long for the main loop, and evaluation for onlookers.
#include "interpreter/machine/internal.h"

#include <assert.h>

enum {
  WIDEST_ADDRESS_SPACE = 47, // bits that processes can use
  SLOW_OPERATION_STEPS = 3,
};

static bool is_freeable(const Store *store, RawValue pointer) {
  const StoredObject *object = &store->objects.items[pointer.high];
  return pointer.low == 0 &&
         (pointer.high == 0 || (object->kind == OBJECT_HEAP && object->is_live));
}

static bool compare_pointers(Store *store, const Expression *comparison, RawValue left,
                             RawValue right) {
  if (comparison->kind == OPERATOR_EQUAL || comparison->kind == OPERATOR_NOT_EQUAL) {
    return store_pointers_are_equal(store, left, right) == (comparison->kind == OPERATOR_EQUAL);
  }
  unsigned width = comparison->operands[0]->type.width;
  bool by_offset = left.high == right.high && left.high != 0;
  uint64_t first = by_offset ? left.low : store_address_of(store, left);
  uint64_t second = by_offset ? right.low : store_address_of(store, right);
  return comparison->kind == OPERATOR_LESS ? bits_less(first, second, width, by_offset)
                                           : !bits_less(second, first, width, by_offset);
}

static uint64_t subtract_pointers(Store *store, RawValue left, RawValue right) {
  if (left.high == right.high) {
    return left.low - right.low;
  }
  uint64_t first = store_address_of(store, left);
  return first - store_address_of(store, right);
}

// The operators that take a pointer first and give a number.
static uint64_t inspect_pointer(Store *store, const Expression *expression,
                                const RawValue *operands) {
  switch (expression->kind) {
  case OPERATOR_CAST:
    return store_address_of(store, operands[0]);
  case OPERATOR_POINTER_DIFFERENCE:
    return subtract_pointers(store, operands[0], operands[1]);
  case OPERATOR_POINTER_OFFSET:
    return operands[0].low;
  case OPERATOR_OBJECT_SIZE:
    return store->objects.items[operands[0].high].size;
  case OPERATOR_SAME_OBJECT:
    return operands[0].high == operands[1].high;
  case OPERATOR_READABLE:
    return store_is_readable(store, operands[0], operands[1].low);
  case OPERATOR_WRITABLE:
    return store_is_writable(store, operands[0], operands[1].low);
  case OPERATOR_FREEABLE:
    return is_freeable(store, operands[0]);
  default:
    return compare_pointers(store, expression, operands[0], operands[1]);
  }
}

RawValue machine_operate(Machine *machine, const Expression *expression, const RawValue *operands) {
  Store *store = &machine->store;
  Type type = expression->type;
  if (expression->kind == OPERATOR_HEAP_IS_EMPTY) {
    return (RawValue){store->heap_count == 0, 0};
  }
  if (expression->kind == OPERATOR_HEAP_IS_TRACKED) {
    return (RawValue){machine_find_lost(machine) == 0, 0};
  }
  if (expression->kind == OPERATOR_POINTER_ADD) {
    return (RawValue){(uint64_t)bits_truncate(operands[0].low + operands[1].low, type.width),
                      operands[0].high};
  }
  if (type.kind == TYPE_POINTER) {
    assert(expression->kind == OPERATOR_CAST);
    return store_pointer_at(store, (uint64_t)bits_truncate(operands[0].low, type.width));
  }
  if (expression->operands[0]->type.kind == TYPE_POINTER) {
    return raw_value_from_bits(type, inspect_pointer(store, expression, operands));
  }
  return arithmetic_evaluate(expression, operands, &machine->doubts);
}

static uint32_t create_object(Machine *machine, ObjectKind kind, uint64_t size,
                              const Instruction *instruction) {
  Store *store = &machine->store;
  machine_collect(machine);
  uint32_t object = store_create(store, kind, size, instruction->site, instruction->is_zeroed);
  unsigned width = store->program->pointer_width - 1;
  if (store->live_bytes >> (width < WIDEST_ADDRESS_SPACE ? width : WIDEST_ADDRESS_SPACE)) {
    machine->doubts |= DOUBT_OVERSIZED;
  }
  return object;
}

// The operation that is running in the innermost function that the user wrote.
static uint32_t position_for_user(const Machine *machine) {
  uint32_t position = machine->stopped_at;
  for (size_t depth = machine->frames.count - 1;
       depth > 0 && machine->frames.items[depth].routine->function->is_library; depth--) {
    position = machine->frames.items[depth].call;
  }
  return machine->code.origins.items[position].function->is_library ? machine->stopped_at
                                                                    : position;
}

static RawValue allocate(Machine *machine, const Instruction *instruction, uint64_t size) {
  ObjectKind kind = instruction->is_on_stack ? OBJECT_STACK : OBJECT_HEAP;
  uint32_t object = create_object(machine, kind, size, instruction);
  machine->store.objects.items[object].allocation = position_for_user(machine);
  if (instruction->is_on_stack) {
    VECTOR_PUSH(&machine->allocations, object);
  }
  return (RawValue){0, object};
}

static RawValue declare(Machine *machine, const Instruction *instruction, uint64_t size) {
  const Variable *variable = instruction->target;
  uint32_t number = create_object(machine, OBJECT_STACK,
                                  instruction->operand_count ? size : variable->size, instruction);
  StoredObject *object = &machine->store.objects.items[number];
  object->is_read_only = variable->is_read_only;
  if (variable->alignment > 1U << object->alignment_bits) {
    object->alignment_bits = (uint8_t)bits_trailing_zeros(variable->alignment);
  }
  return (RawValue){0, number};
}

bool machine_perform(Machine *machine) {
  Store *store = &machine->store;
  const Operation *operation = machine_operation(machine);
  const Origin *origin = machine_origin(machine);
  RawValue *registers = machine->registers.items;
  RawValue *target = &registers[operation->target];
  store->work += SLOW_OPERATION_STEPS;
  if (operation->opcode == OPCODE_LOAD) {
    return store_load(store, registers[operation->left], operation->type, target);
  }
  if (operation->opcode == OPCODE_STORE) {
    return store_write(store, registers[operation->left], operation->type,
                       registers[operation->right]);
  }
  RawValue operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (uint32_t index = 0; index < operation->argument_count; index++) {
    operands[index] = registers[machine->code.arguments.items[operation->arguments + index]];
  }
  switch (operation->opcode) {
  case OPCODE_CHOOSE:
    store->is_open = true;
    if (origin->instruction->kind == INSTRUCTION_DECLARE && origin->instruction->text) {
      machine->doubts |= DOUBT_UNDEFINED;
    }
    *target = raw_value_from_bits(operation->type, store->chooser.value(store->chooser.context,
                                                                        origin->instruction->site,
                                                                        operation->type, origin));
    return true;
  case OPCODE_DECLARE:
    store_kill(store, (uint32_t)target->high);
    *target = declare(machine, origin->instruction, operands[0].low);
    return true;
  case OPCODE_DEAD:
    store_kill(store, (uint32_t)target->high);
    return true;
  case OPCODE_COPY:
    return store_copy(store, operands[0], operands[1], operands[2].low);
  case OPCODE_FILL:
    return store_fill(store, operands[0], (uint8_t)operands[1].low, operands[2].low);
  case OPCODE_ALLOCATE:
    *target = allocate(machine, origin->instruction, operands[0].low);
    return true;
  case OPCODE_FREE:
    if (!is_freeable(store, operands[0])) {
      return false;
    }
    store_kill(store, (uint32_t)operands[0].high);
    return true;
  default:
    *target = machine_operate(machine, origin->expression, operands);
    return true;
  }
}

typedef struct Evaluation {
  Machine *machine;
  EntryReader *read_entry;
  void *context;
} Evaluation;

static bool evaluate_variable(const Machine *machine, const Variable *variable, RawValue *value) {
  if (variable->owner && machine->activations[variable->owner->index] == 0) {
    return false;
  }
  *value = *machine_variable(machine, variable);
  // A pointer that nothing has assigned yet may be left over from an earlier run.
  return variable->type.kind != TYPE_POINTER || value->high < machine->store.objects.count;
}

static bool evaluate(const Evaluation *evaluation, const Expression *expression, RawValue *value) {
  Machine *machine = evaluation->machine;
  Operator kind = expression->kind;
  if (kind == OPERATOR_VARIABLE || (kind == OPERATOR_ADDRESS && expression->variable->owner)) {
    return evaluate_variable(machine, expression->variable, value);
  }
  if (kind <= OPERATOR_FUNCTION_ADDRESS) {
    *value = code_constant_value(machine->code.program, expression);
    return true;
  }
  if (kind == OPERATOR_AT_ENTRY) {
    return evaluation->read_entry && evaluation->read_entry(evaluation->context, expression, value);
  }
  if (kind == OPERATOR_AND || kind == OPERATOR_OR || kind == OPERATOR_CONDITIONAL) {
    if (!evaluate(evaluation, expression->operands[0], value)) {
      return false;
    }
    if (kind == OPERATOR_CONDITIONAL) {
      return evaluate(evaluation, expression->operands[value->low ? 1 : 2], value);
    }
    return value->low == (kind == OPERATOR_OR) ||
           evaluate(evaluation, expression->operands[1], value);
  }
  RawValue operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned index = 0; index < expression->operand_count; index++) {
    if (!evaluate(evaluation, expression->operands[index], &operands[index])) {
      return false;
    }
  }
  if (kind == OPERATOR_LOAD) {
    return store_load(&machine->store, operands[0], expression->type, value);
  }
  *value = machine_operate(machine, expression, operands);
  return true;
}

bool machine_evaluate(Machine *machine, const Expression *expression, EntryReader *read_entry,
                      void *context, RawValue *value) {
  unsigned doubts = machine->doubts;
  machine->store.is_peeking = true;
  machine->store.peek_failed = false;
  bool is_known = evaluate(&(Evaluation){machine, read_entry, context}, expression, value);
  machine->store.is_peeking = false;
  machine->doubts = doubts;
  return is_known && !machine->store.peek_failed;
}
