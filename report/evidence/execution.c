// Records an execution's inputs from the events of its replay.
#include "report/evidence/execution.h"

#include "interpreter/replay.h"
#include "support/memory.h"

#include <inttypes.h>
#include <string.h>

typedef struct Recorder {
  Execution execution;
  const char *entry;
  bool *is_source; // by function
  bool has_entered;
  bool is_in_library;
  // The last call that the user's code made.
  const Instruction *call;
  const Function *caller;
  uint32_t call_depth;
  uint32_t allocation_count;
} Recorder;

const Instruction *execution_source_choice(const Function *function) {
  bool is_plain_model =
      function->is_library && function->parameter_count == 0 && type_is_integer(function->result);
  if (!function->is_stub && !is_plain_model) {
    return NULL;
  }
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (instruction->kind == INSTRUCTION_INPUT ||
          (instruction->kind == INSTRUCTION_DECLARE && !instruction->target->in_memory)) {
        return function->result.kind == TYPE_VOID ? NULL : instruction;
      }
      if (instruction->kind == INSTRUCTION_CALL && !instruction->callee->is_recursive) {
        return execution_source_choice(instruction->callee);
      }
    }
  }
  return NULL;
}

const char *execution_source_name(const Instruction *call) {
  return call->kind == INSTRUCTION_CALL ? call->callee->name : call->text;
}

static bool is_users(const Function *function) {
  return !function->is_library && !function->is_stub;
}

static bool is_users_local(const Variable *variable) {
  return variable->owner && !variable->is_temporary;
}

static bool is_allocator(const Function *function) {
  return function->role == ROLE_ALLOCATE || function->role == ROLE_REALLOCATE;
}

static void note_filled(Execution *execution, Replay *replay, const Function *filler) {
  Bits size = replay_parameter(replay, filler, 1).bits;
  uint8_t byte = 0;
  for (uint64_t offset = 0; offset < size && replay_byte_behind(replay, filler, 0, offset, &byte);
       offset++) {
    if (byte != 0) {
      VECTOR_PUSH(&execution->filled_bytes, (FilledByte){execution->filled_count + offset, byte});
    }
  }
  execution->filled_count += (uint64_t)size;
}

static void note_return(Recorder *recorder, Replay *replay, const ReplayEvent *event) {
  Execution *execution = &recorder->execution;
  if (event->function->role == ROLE_FILL) {
    note_filled(execution, replay, event->function);
  }
  const Expression *result = event->block->exit.value;
  bool is_source = recorder->is_source[event->function->index];
  ConcreteValue value;
  if (!result || !(is_source || is_allocator(event->function)) ||
      !replay_evaluate(replay, result, &value)) {
    return;
  }
  if (is_source) {
    VECTOR_PUSH(&execution->inputs,
                (ExecutionInput){value.bits, recorder->call, recorder->caller, value.type});
    return;
  }
  if (value.object == 0) {
    VECTOR_PUSH(&execution->failed_allocations, recorder->allocation_count);
  }
  recorder->allocation_count++;
}

static bool allocates_on_heap(const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_ALLOCATE && !instruction->is_on_stack;
}

// A call of malloc is lowered in place, as a branch on an arbitrary flag that skips the allocation.
static void note_branch(Recorder *recorder, const ReplayEvent *event) {
  const BlockExit *exit = &event->block->exit;
  const InstructionList *instructions = &event->block->instructions;
  const Instruction *last = instructions->count > 0 ? &VECTOR_LAST(instructions) : NULL;
  if (!event->value.bits || !last || last->kind != INSTRUCTION_DECLARE ||
      !last->target->is_temporary || last->target->type.kind != TYPE_BOOL ||
      !expression_mentions(exit->value, last->target)) {
    return;
  }
  VECTOR_EACH(instruction, &exit->successors[1]->instructions) {
    if (allocates_on_heap(instruction)) {
      VECTOR_PUSH(&recorder->execution.failed_allocations, recorder->allocation_count++);
    }
  }
}

static void note_position(Recorder *recorder, Replay *replay, const ReplayEvent *event) {
  const Instruction *instruction = event->instruction;
  recorder->is_in_library = !is_users(event->function);
  if (!recorder->is_in_library) {
    Location location = instruction ? instruction->location : event->block->exit.location;
    if (location.line) {
      recorder->execution.target = location;
    }
    recorder->call = instruction && instruction->kind == INSTRUCTION_CALL ? instruction : NULL;
    recorder->allocation_count += instruction && allocates_on_heap(instruction);
    recorder->caller = event->function;
    recorder->call_depth = event->call_depth;
  } else if (!instruction && event->block->exit.kind == EXIT_RETURN && recorder->call &&
             event->call_depth == recorder->call_depth + 1) {
    note_return(recorder, replay, event);
  }
}

static void note_entry(Recorder *recorder, Replay *replay, const Function *entry) {
  recorder->has_entered = true;
  for (size_t slot = 0; slot < entry->parameter_count; slot++) {
    ConcreteValue value = replay_parameter(replay, entry, slot);
    VECTOR_PUSH(&recorder->execution.entry_arguments,
                (ExecutionInput){.value = value.bits, .type = value.type});
  }
}

static bool observe(void *context, Replay *replay, const ReplayEvent *event) {
  Recorder *recorder = context;
  Execution *execution = &recorder->execution;
  const Instruction *instruction = event->instruction;
  switch (event->kind) {
  case REPLAY_EVENT_BEFORE:
    note_position(recorder, replay, event);
    break;
  case REPLAY_EVENT_VALUE:
    if (instruction->kind == INSTRUCTION_INPUT && instruction->text && is_users(event->function)) {
      VECTOR_PUSH(&execution->inputs, (ExecutionInput){event->value.bits, instruction,
                                                       event->function, event->value.type});
    }
    break;
  case REPLAY_EVENT_ENTER:
    standard_input_note_call(&execution->standard_input, replay, event->function);
    if (!recorder->has_entered && strcmp(event->function->name, recorder->entry) == 0) {
      note_entry(recorder, replay, event->function);
    }
    break;
  case REPLAY_EVENT_UNINITIALISED:
    if (!execution->uninitialised.line && is_users(event->function) &&
        (event->expression->kind == OPERATOR_LOAD || is_users_local(event->expression->variable))) {
      execution->uninitialised = execution->target;
    }
    break;
  case REPLAY_EVENT_BRANCH:
    if (is_users(event->function)) {
      note_branch(recorder, event);
    }
    break;
  }
  return true;
}

Execution execution_record(const Program *program, const Choices *choices, uint32_t property,
                           const char *entry) {
  Recorder recorder = {.entry = entry,
                       .is_source = memory_allocate(program->functions.count, sizeof(bool))};
  VECTOR_EACH(function, &program->functions) {
    recorder.is_source[(*function)->index] = execution_source_choice(*function) != NULL;
  }
  replay_run(program, choices, observe, &recorder, (Deadline){0});
  Location statement = program->properties.items[property].statement;
  if (!recorder.is_in_library && statement.line) {
    recorder.execution.target = statement;
  }
  free(recorder.is_source);
  return recorder.execution;
}

void execution_free(Execution *execution) {
  VECTOR_FREE(&execution->inputs);
  VECTOR_FREE(&execution->entry_arguments);
  VECTOR_FREE(&execution->failed_allocations);
  VECTOR_FREE(&execution->filled_bytes);
  VECTOR_FREE(&execution->standard_input.text);
}

static const char *float_literal(Arena *arena, unsigned width, Bits value) {
  bool is_negative = value & bits_sign_bit(width);
  if (floating_is_nan(value, width)) {
    return "(0.0 / 0.0)";
  }
  if ((value & ~bits_sign_bit(width)) == floating_infinity(width)) {
    return is_negative ? "(-1.0 / 0.0)" : "(1.0 / 0.0)";
  }
  char text[FLOATING_TEXT_SIZE];
  floating_format(text, value, width);
  const char *suffix = width == 32 ? "f" : width == 64 ? "" : width == 80 ? "L" : "Q";
  return arena_format(arena, "%s%s%s", text, strpbrk(text, ".e") ? "" : ".0", suffix);
}

const char *execution_literal(Arena *arena, Type type, Bits value) {
  if (type.kind == TYPE_FLOAT) {
    return float_literal(arena, type.width, value);
  }
  bool is_signed = type_is_signed(type);
  SignedBits number = is_signed ? bits_signed(value, type.width) : 0;
  if (is_signed && number > INT64_MIN && number <= INT64_MAX) {
    return arena_format(arena, "%" PRId64, (int64_t)number);
  }
  if (is_signed && number == INT64_MIN) {
    return arena_format(arena, "(%" PRId64 " - 1)", INT64_MIN + 1);
  }
  if (!is_signed && value <= UINT64_MAX) {
    return arena_format(arena, "%" PRIu64 "%s", (uint64_t)value, value > INT32_MAX ? "U" : "");
  }
  return arena_format(arena, "%s((unsigned __int128)%" PRIu64 "U << 64 | %" PRIu64 "U)",
                      is_signed ? "(__int128)" : "", (uint64_t)(value >> 64), (uint64_t)value);
}
