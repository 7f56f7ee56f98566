// Whatever may violate a property, or is not modelled, stops the analysis.
#include "techniques/shape/step.h"

#include "techniques/shape/numbers.h"
#include "techniques/shape/single.h"

enum {
  MOST_INITIALIZERS = 64,
};

static HeapValue exact_size(uint64_t size) {
  return number_constant(type_unsigned(64), size);
}

// Clears as much of a new object as it surely has.
static void clear_object(Heap *heap, HeapValue pointer) {
  single_store(heap, pointer, exact_size(heap_node(heap, pointer.node)->size),
               value_of_kind(VALUE_ZEROS));
}

static void start_object(const HeapEvaluator *evaluator, const Variable *global) {
  Heap *heap = evaluator->heap;
  HeapValue pointer = single_get(heap, global);
  if (!global->is_external && global->initializers.count <= MOST_INITIALIZERS &&
      global->size < OFFSET_LIMIT) {
    clear_object(heap, pointer);
    single_store(heap, pointer, exact_size(global->byte_count), value_of_kind(VALUE_ANY));
    VECTOR_EACH(initializer, &global->initializers) {
      pointer.offset = (int32_t)initializer->offset;
      single_store(heap, pointer, exact_size(type_bytes(initializer->value->type)),
                   evaluator_value(evaluator, initializer->value));
    }
  }
  heap_node(heap, pointer.node)->is_read_only = global->is_read_only;
}

static HeapValue initial_value(const HeapEvaluator *evaluator, const Variable *global) {
  if (global->is_external || global->byte_count > 0) {
    return number_any(global->type);
  }
  if (global->initializers.count > 0) {
    return evaluator_value(evaluator, global->initializers.items[0].value);
  }
  return global->type.kind == TYPE_POINTER ? value_of_kind(VALUE_ABSOLUTE)
                                           : number_constant(global->type, 0);
}

void step_start(const HeapEvaluator *evaluator) {
  Heap *heap = evaluator->heap;
  VECTOR_EACH(global, &evaluator->program->globals) {
    if ((*global)->in_memory) {
      single_set(heap, *global, single_allocate(heap, exact_size((*global)->size), false));
    }
  }
  VECTOR_EACH(global, &evaluator->program->globals) {
    if ((*global)->in_memory) {
      start_object(evaluator, *global);
    } else {
      single_set(heap, *global, initial_value(evaluator, *global));
    }
  }
}

void step_end_variable(Heap *heap, const Variable *variable) {
  HeapValue value = single_get(heap, variable);
  if (variable->in_memory && value.kind == VALUE_POINTER) {
    single_release(heap, value.node);
  }
  single_set(heap, variable, value_of_kind(VALUE_ANY));
}

static void declare(Heap *heap, const Instruction *instruction, const HeapValue *operands) {
  const Variable *target = instruction->target;
  step_end_variable(heap, target);
  if (!target->in_memory) {
    single_set(heap, target, number_any(target->type));
    return;
  }
  HeapValue size = instruction->operand_count ? operands[0] : exact_size(target->size);
  HeapValue pointer = single_allocate(heap, size, false);
  heap_node(heap, pointer.node)->is_read_only = target->is_read_only;
  single_set(heap, target, pointer);
}

static void allocate(const HeapEvaluator *evaluator, const Function *function,
                     const Instruction *instruction, HeapValue size) {
  // Objects on the stack are not released, which is right only where no return follows.
  if (instruction->is_on_stack && function != evaluator->program->entry) {
    path_stop(evaluator->heap->path, STOP_UNSUPPORTED);
  }
  HeapValue pointer = single_allocate(evaluator->heap, size, !instruction->is_on_stack);

  if (instruction->is_zeroed) {
    clear_object(evaluator->heap, pointer);
  }
  single_set(evaluator->heap, instruction->target, pointer);
}

static void release(Heap *heap, HeapValue pointer) {
  if (!single_is_freeable(heap, pointer)) {
    path_stop(heap->path, STOP_UNPROVED);
  }
  if (!single_is_null(pointer)) {
    single_release(heap, pointer.node);
  }
}

void step_instruction(const HeapEvaluator *evaluator, const Function *function,
                      const Instruction *instruction) {
  Heap *heap = evaluator->heap;
  HeapValue operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (uint32_t i = 0; i < instruction->operand_count && i < ARRAY_LENGTH(operands); i++) {
    operands[i] = evaluator_value(evaluator, instruction->operands[i]);
  }
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN:
    single_set(heap, instruction->target, operands[0]);
    break;
  case INSTRUCTION_INPUT:
  case INSTRUCTION_DECLARE:
    declare(heap, instruction, operands);
    break;
  case INSTRUCTION_DEAD:
    step_end_variable(heap, instruction->target);
    break;
  case INSTRUCTION_STORE:
    single_store(heap, operands[0], exact_size(type_bytes(instruction->operands[1]->type)),
                 operands[1]);
    break;
  case INSTRUCTION_COPY:
    single_copy(heap, operands[0], operands[1], operands[2]);
    break;
  case INSTRUCTION_FILL:
    single_store(heap, operands[0], operands[2],
                 value_of_kind(operands[1].high == 0 ? VALUE_ZEROS : VALUE_ANY));
    break;
  case INSTRUCTION_ALLOCATE:
    allocate(evaluator, function, instruction, operands[0]);
    break;
  case INSTRUCTION_FREE:
    release(heap, operands[0]);
    break;
  case INSTRUCTION_ASSUME:
  case INSTRUCTION_ASSERT:
    if (!number_test_less(heap, number_constant(type_bool(), false), operands[0])) {
      path_stop(heap->path,
                instruction->kind == INSTRUCTION_ASSUME ? STOP_FINISHED : STOP_UNPROVED);
    }
    break;
  case INSTRUCTION_CALL:
  case INSTRUCTION_UNSUPPORTED:
    path_stop(heap->path, STOP_UNPROVED);
  }
}
