// The interpreter's main loop, with the fast paths of the common operations.
#include "interpreter/machine/internal.h"

#include <string.h>

static const uint64_t EACH_BYTE = 0x0101010101010101U;

// What the loop keeps in the processor's registers.
typedef struct Processor {
  Machine *machine;
  Operation *operations;
  RawValue *registers;
  int64_t fuel;
} Processor;

ALWAYS_INLINE uint64_t read_word(const uint8_t *bytes, unsigned size) {
  uint64_t word = 0;
  memcpy(&word, bytes, size);
  return word;
}

ALWAYS_INLINE uint64_t in_each_byte(ByteState state, unsigned size) {
  return (EACH_BYTE * state) >> (64 - 8 * size);
}

ALWAYS_INLINE bool fits(uint64_t position, unsigned size, uint32_t length) {
  return position < length && position + size <= length;
}

ALWAYS_INLINE bool load_number(const StoredObject *object, uint64_t position, unsigned size,
                               const Operation *operation, RawValue *target) {
  if (!fits(position, size, object->readable) ||
      read_word(object->bytes + object->readable + position, size) !=
          in_each_byte(BYTE_PLAIN, size)) {
    return false;
  }
  target->low = operation_wrap(operation, read_word(object->bytes + position, size));
  return true;
}

ALWAYS_INLINE bool load_pointer(const Store *store, const StoredObject *object, uint64_t position,
                                unsigned size, RawValue *target) {
  if (!fits(position, size, object->readable)) {
    return false;
  }
  const uint8_t *states = object->bytes + object->readable + position;
  uint64_t offset = read_word(object->bytes + position, size);
  if (*states == BYTE_POINTER) {
    *target = (RawValue){offset, *store_target(store, object->bytes, object->readable, position)};
    return true;
  }
  if (offset == 0 && read_word(states, size) == in_each_byte(BYTE_PLAIN, size)) {
    *target = (RawValue){0};
    return true;
  }
  return false;
}

ALWAYS_INLINE bool try_load(const Processor *processor, const Operation *operation) {
  const Store *store = &processor->machine->store;
  const RawValue *pointer = &processor->registers[operation->left];
  const StoredObject *object = &store->objects.items[pointer->high];
  uint64_t position = pointer->low - object->start;
  RawValue *target = &processor->registers[operation->target];
  if (operation->size == 4) {
    return load_number(object, position, 4, operation, target);
  }
  if (operation->type.kind == TYPE_POINTER) {
    return store->pointer_bytes == 4 ? load_pointer(store, object, position, 4, target)
                                     : load_pointer(store, object, position, 8, target);
  }
  return operation->size == 1 ? load_number(object, position, 1, operation, target)
         : operation->size == 8
             ? load_number(object, position, 8, operation, target)
             : operation->size == 2 && load_number(object, position, 2, operation, target);
}

ALWAYS_INLINE bool write_number(const StoredObject *object, uint64_t position, unsigned size,
                                uint64_t value) {
  if (!fits(position, size, object->writable)) {
    return false;
  }
  uint8_t *bytes = object->bytes + position;
  uint8_t *states = bytes + object->writable;
  if (read_word(states, size) & in_each_byte(BYTE_POINTER, size)) {
    return false;
  }
  memcpy(bytes, &value, size);
  memset(states, BYTE_PLAIN, size);
  return true;
}

ALWAYS_INLINE bool write_pointer(const Store *store, const StoredObject *object, uint64_t position,
                                 unsigned size, RawValue value) {
  if (!fits(position, size, object->writable)) {
    return false;
  }
  uint8_t *states = object->bytes + object->writable + position;
  if (*states != BYTE_POINTER && (read_word(states, size) & in_each_byte(BYTE_POINTER, size))) {
    return false;
  }
  uint64_t pattern = in_each_byte(BYTE_POINTER_REST, size) << 8 | BYTE_POINTER;
  memcpy(object->bytes + position, &value.low, size);
  memcpy(states, &pattern, size);
  *store_target(store, object->bytes, object->writable, position) = (uint32_t)value.high;
  return true;
}

ALWAYS_INLINE bool try_store(const Processor *processor, const Operation *operation) {
  const Store *store = &processor->machine->store;
  const RawValue *pointer = &processor->registers[operation->left];
  const StoredObject *object = &store->objects.items[pointer->high];
  uint64_t position = pointer->low - object->start;
  const RawValue *value = &processor->registers[operation->right];
  if (operation->size == 4) {
    return write_number(object, position, 4, value->low);
  }
  if (operation->type.kind == TYPE_POINTER) {
    return store->pointer_bytes == 4 ? write_pointer(store, object, position, 4, *value)
                                     : write_pointer(store, object, position, 8, *value);
  }
  return operation->size == 1 ? write_number(object, position, 1, value->low)
         : operation->size == 8
             ? write_number(object, position, 8, value->low)
             : operation->size == 2 && write_number(object, position, 2, value->low);
}

ALWAYS_INLINE void calculate(const Processor *processor, Opcode opcode,
                             const Operation *operation) {
  RawValue *registers = processor->registers;
  registers[operation->target].low =
      arithmetic_apply(opcode, operation, registers[operation->left].low,
                       registers[operation->right].low, &processor->machine->doubts);
}

ALWAYS_INLINE void calculate_float(const Processor *processor, const Operation *operation) {
  Machine *machine = processor->machine;
  const uint32_t *arguments = &machine->code.arguments.items[operation->arguments];
  RawValue operands[3];
  for (size_t index = 0; index < ARRAY_LENGTH(operands); index++) {
    operands[index] = (RawValue){processor->registers[arguments[index]].low, 0};
  }
  const Origin *origin = &machine->code.origins.items[operation - processor->operations];
  processor->registers[operation->target].low =
      arithmetic_evaluate(origin->expression, operands, &machine->doubts).low;
}

// An unsigned number that is ordered as the float is.
static uint64_t float_rank(Type type, uint64_t bits) {
  uint64_t sign = (uint64_t)bits_sign_bit(type.width);
  return bits & sign ? sign - (bits ^ sign) : sign + bits;
}

static void watch_branch(Machine *machine, Operation *branch, unsigned outcome) {
  uint64_t left = machine->registers.items[branch->left].low;
  uint64_t right = machine->registers.items[branch->right].low;
  if (branch->opcode == OPCODE_IF_FLOAT) {
    left = float_rank(branch->type, left);
    right = float_rank(branch->type, right);
  }
  bool is_less = type_is_signed(branch->type) ? (int64_t)left < (int64_t)right : left < right;
  uint64_t distance = is_less ? right - left : left - right;
  if ((branch->unseen >> outcome & 1) || distance < branch->closest) {
    machine->watch(machine->store.chooser.context, branch, outcome, distance);
  }
}

ALWAYS_INLINE Operation *follow(Processor *processor, Operation *branch, unsigned outcome) {
  if (__builtin_expect(branch->unseen, 0)) {
    watch_branch(processor->machine, branch, outcome);
  }
  processor->fuel--;
  return &processor->operations[branch->successors[outcome]];
}

// Two copies keep this a real branch, which the processor predicts better than a computed target.
ALWAYS_INLINE Operation *take_branch(Processor *processor, Operation *branch, bool holds) {
  if (holds) {
    return follow(processor, branch, 0);
  }
  return follow(processor, branch, 1);
}

ALWAYS_INLINE bool floats_are_related(const Processor *processor, const Operation *branch) {
  const Origin *origin = &processor->machine->code.origins.items[branch - processor->operations];
  return arithmetic_compare_floats(origin->expression->kind, branch->type,
                                   processor->registers[branch->left].low,
                                   processor->registers[branch->right].low);
}

ALWAYS_INLINE bool pointers_are_equal(Store *store, const RawValue *left, const RawValue *right) {
  if (left->high == right->high) {
    return left->low == right->low;
  }
  return (right->high | right->low) != 0 && store_pointers_are_equal(store, *left, *right);
}

ALWAYS_INLINE MachineStop stop(const Processor *processor, const Operation *operation,
                               MachineStop reason) {
  Machine *machine = processor->machine;
  machine->stopped_at = (uint32_t)(operation - processor->operations);
  machine->next = machine->stopped_at + (reason == MACHINE_NOTICE);
  machine->steps -= (uint64_t)processor->fuel;
  return reason;
}

ALWAYS_INLINE Operation *resume(Processor *processor) {
  processor->operations = processor->machine->code.operations.items;
  processor->registers = processor->machine->registers.items;
  processor->fuel--;
  return &processor->operations[processor->machine->next];
}

// Each case has its own opcode as a constant, so that it holds only its own arithmetic.
#define ARITHMETIC_CASE(opcode)                                                                    \
  case opcode:                                                                                     \
    calculate(&processor, opcode, operation++);                                                    \
    continue

// A case continues if it has no need to look at the fuel, and breaks if it has.
MachineStop machine_run(Machine *machine, uint64_t steps) {
  Store *store = &machine->store;
  Processor processor = {.machine = machine, .fuel = (int64_t)steps};
  machine->steps += steps;
  Operation *operation = resume(&processor);
  for (;;) {
    RawValue *registers = processor.registers;
    const RawValue *left = &registers[operation->left];
    const RawValue *right = &registers[operation->right];
    switch ((Opcode)operation->opcode) {
      ARITHMETIC_CASE(OPCODE_CONVERT);
      ARITHMETIC_CASE(OPCODE_ADD);
      ARITHMETIC_CASE(OPCODE_SUBTRACT);
      ARITHMETIC_CASE(OPCODE_MULTIPLY);
      ARITHMETIC_CASE(OPCODE_DIVIDE);
      ARITHMETIC_CASE(OPCODE_REMAINDER);
      ARITHMETIC_CASE(OPCODE_SHIFT_RIGHT);
      ARITHMETIC_CASE(OPCODE_SIGNED_ADD);
      ARITHMETIC_CASE(OPCODE_SIGNED_SUBTRACT);
      ARITHMETIC_CASE(OPCODE_SIGNED_MULTIPLY);
      ARITHMETIC_CASE(OPCODE_SIGNED_DIVIDE);
      ARITHMETIC_CASE(OPCODE_SIGNED_REMAINDER);
      ARITHMETIC_CASE(OPCODE_SIGNED_SHIFT_RIGHT);
      ARITHMETIC_CASE(OPCODE_SHIFT_LEFT);
      ARITHMETIC_CASE(OPCODE_AND);
      ARITHMETIC_CASE(OPCODE_OR);
      ARITHMETIC_CASE(OPCODE_XOR);
      ARITHMETIC_CASE(OPCODE_ADD_OVERFLOWS);
      ARITHMETIC_CASE(OPCODE_SUBTRACT_OVERFLOWS);
      ARITHMETIC_CASE(OPCODE_MULTIPLY_OVERFLOWS);
    case OPCODE_MOVE:
      raw_value_copy(&registers[operation++->target], left);
      continue;
    case OPCODE_POINTER_ADD:
      registers[operation->target].low =
          (left->low + right->low * operation->scale) & operation->mask;
      registers[operation++->target].high = left->high;
      continue;
    case OPCODE_READABLE:
      registers[operation++->target].low = store_is_readable(store, *left, right->low);
      continue;
    case OPCODE_WRITABLE:
      registers[operation++->target].low = store_is_writable(store, *left, right->low);
      continue;
    case OPCODE_FLOAT:
      calculate_float(&processor, operation++);
      processor.fuel--;
      continue;
    case OPCODE_JUMP:
      operation = &processor.operations[operation->successors[0]];
      processor.fuel--;
      break;
    case OPCODE_IF_EQUAL:
      operation = take_branch(&processor, operation, left->low == right->low);
      break;
    case OPCODE_IF_LESS:
      operation = take_branch(&processor, operation, left->low < right->low);
      break;
    case OPCODE_IF_SIGNED_LESS:
      operation = take_branch(&processor, operation, (int64_t)left->low < (int64_t)right->low);
      break;
    case OPCODE_IF_SAME_POINTER:
      operation = take_branch(&processor, operation, pointers_are_equal(store, left, right));
      break;
    case OPCODE_IF_FLOAT:
      operation = take_branch(&processor, operation, floats_are_related(&processor, operation));
      break;
    case OPCODE_CALL:
      machine_enter(machine, operation->left, (uint32_t)(operation - processor.operations));
      operation = resume(&processor);
      if (store->is_full) {
        return stop(&processor, operation, MACHINE_FULL);
      }
      break;
    case OPCODE_RETURN:
      if (machine->frames.count == 1) {
        return stop(&processor, operation, MACHINE_FINISHED);
      }
      machine_leave(machine, left);
      operation = resume(&processor);
      break;
    case OPCODE_HALT:
      return stop(&processor, operation, MACHINE_FINISHED);
    case OPCODE_REJECT:
      return stop(&processor, operation, MACHINE_REJECTED);
    case OPCODE_VIOLATE:
      return stop(&processor, operation,
                  store_has_impossible_layout(store) ? MACHINE_FULL : MACHINE_VIOLATED);
    case OPCODE_UNSUPPORTED:
      return stop(&processor, operation, MACHINE_UNSUPPORTED);
    case OPCODE_NOTICE:
      return stop(&processor, operation, MACHINE_NOTICE);
    case OPCODE_LOAD:
    case OPCODE_STORE:
      if (operation->opcode == OPCODE_LOAD ? try_load(&processor, operation)
                                           : try_store(&processor, operation)) {
        operation++;
        continue;
      }
      __attribute__((fallthrough));
    case OPCODE_GENERIC:
    case OPCODE_CHOOSE:
    case OPCODE_DECLARE:
    case OPCODE_DEAD:
    case OPCODE_COPY:
    case OPCODE_FILL:
    case OPCODE_ALLOCATE:
    case OPCODE_FREE:
      machine->stopped_at = (uint32_t)(operation - processor.operations);
      if (!machine_perform(machine)) {
        return stop(&processor, operation, MACHINE_INVALID_ACCESS);
      }
      processor.fuel -= (int64_t)store->work;
      store->work = 0;
      if (store->is_full) {
        return stop(&processor, operation, MACHINE_FULL);
      }
      operation++;
      break;
    default:
      __builtin_unreachable();
    }
    if (processor.fuel < 0) {
      return stop(&processor, operation, MACHINE_PAUSED);
    }
  }
}
