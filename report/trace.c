// Follows a replay and keeps what a user can relate to the source: nothing from library models, and
// no temporaries.
#include "report/trace.h"

#include "interpreter/replay.h"
#include "report/evidence/execution.h"
#include "report/evidence/standard_input.h"
#include "report/reallocations.h"
#include "support/memory.h"

#include <stdio.h>
#include <string.h>

enum {
  FIRST_INPUTS = 30,
  LAST_INPUTS = 10,
  FIRST_STEPS = 8,
  LAST_STEPS = 24,
  MAXIMUM_EVENTS = 4000000,
  MAXIMUM_VALUES = 8,
  MAXIMUM_FRAMES = 8,
  MAXIMUM_INPUT_BYTES = 200,
  MAXIMUM_FILLED_BYTES = 32,
  VALUE_TEXT_SIZE = 160,
  SCRATCH_BYTES = 1 << 16,
};

// Most steps of a long run are dropped again, so numbers are formatted only at the end.
typedef struct Sample {
  ConcreteValue value;
  char text[VALUE_TEXT_SIZE]; // empty while `value` says it all
} Sample;

typedef struct PendingStep {
  TraceStep step;
  Sample sample;
} PendingStep;

// Keeps the `first` steps, and the `last` ones in a ring after them.
typedef struct Window {
  size_t first;
  size_t last;
  uint64_t count;
  VECTOR(PendingStep) steps;
} Window;

typedef struct Frame {
  const Function *function;
  const Instruction *call; // NULL for the start-up code
  uint32_t depth;
  Location location;
  uint32_t values_line;
  size_t value_count;
  const char *names[MAXIMUM_VALUES];
  Sample values[MAXIMUM_VALUES];
} Frame;

typedef struct Recorder {
  Trace *trace;
  uint32_t property;
  uint64_t events_left;
  Window inputs;
  Window steps;
  VECTOR(Frame) frames; // by call depth
  size_t active_frames;
  // The last input, while it is in a temporary that the next assignment may give a name to.
  const Variable *unnamed_target;
  PendingStep *unnamed_input;
  StandardInput standard_input;
  TraceStep first_read; // of standard input
  Reallocations reallocations;
  Replay *replay;
  Arena scratch;
} Recorder;

static void take_sample(Recorder *recorder, Sample *sample, ConcreteValue value) {
  sample->value = value;
  sample->text[0] = '\0';
  if (value.type.kind == TYPE_POINTER) {
    snprintf(sample->text, sizeof sample->text, "%s",
             replay_format_value(recorder->replay, &recorder->scratch, value));
  }
}

static const char *format_sample(Arena *arena, const Sample *sample) {
  Type type = sample->value.type;
  if (sample->text[0] || type.kind == TYPE_VOID) {
    return arena_string(arena, sample->text);
  }
  char text[FLOATING_TEXT_SIZE];
  return arena_string(
      arena, type.kind == TYPE_FLOAT
                 ? floating_format(text, sample->value.bits, type.width)
                 : bits_format(text, sample->value.bits, type.width, type_is_signed(type)));
}

static size_t window_slot(const Window *window, uint64_t number) {
  return number < window->first ? number : window->first + (number - window->first) % window->last;
}

static PendingStep *window_add(Window *window, TraceStep step) {
  size_t slot = window_slot(window, window->count++);
  if (slot == window->steps.count) {
    VECTOR_RESIZE(&window->steps, slot + 1);
  }
  window->steps.items[slot].step = step;
  return &window->steps.items[slot];
}

static void window_finish(Window *window, Arena *arena, TraceStepList *list) {
  list->omitted = window->count - window->steps.count;
  list->gap = list->omitted ? window->first : 0;
  for (size_t kept = 0; kept < window->steps.count; kept++) {
    uint64_t number = kept < window->first ? kept : kept + list->omitted;
    PendingStep *pending = &window->steps.items[window_slot(window, number)];
    pending->step.value = format_sample(arena, &pending->sample);
    VECTOR_PUSH(&list->steps, pending->step);
  }
  VECTOR_FREE(&window->steps);
}

static bool is_hidden(const Function *function) {
  return function->is_library || function->is_stub;
}

static Frame *current_frame(Recorder *recorder) {
  return &recorder->frames.items[recorder->active_frames - 1];
}

static void follow_calls(Recorder *recorder, const ReplayEvent *event) {
  size_t depth = event->call_depth;
  bool is_new = depth >= recorder->active_frames || event->kind == REPLAY_EVENT_ENTER;
  recorder->active_frames = depth + 1;
  if (!is_new) {
    return;
  }
  if (depth >= recorder->frames.count) {
    VECTOR_RESIZE(&recorder->frames, depth + 1);
  }
  Frame *frame = current_frame(recorder);
  const Frame *caller = depth > 0 ? frame - 1 : NULL;
  frame->function = event->function;
  frame->call = caller ? event->instruction : NULL;
  frame->depth = caller && caller->function ? caller->depth + !caller->function->is_library : 0;
  frame->location = event->function->location;
  frame->values_line = 0;
  frame->value_count = 0;
}

static TraceStep step_in(const Frame *frame, TraceStepKind kind, const char *name) {
  return (TraceStep){.kind = kind,
                     .depth = frame->depth,
                     .location = frame->location,
                     .function = frame->function->name,
                     .name = name};
}

static const char *name_of(const Expression *expression) {
  if (expression->kind == OPERATOR_VARIABLE) {
    return expression->variable->is_temporary ? NULL : expression->variable->name;
  }
  return expression->kind == OPERATOR_LOAD ? expression->spelling : NULL;
}

static void note_value(void *context, const Expression *expression) {
  Recorder *recorder = context;
  const char *name = name_of(expression);
  ConcreteValue value;
  if (!name || !replay_evaluate(recorder->replay, expression, &value)) {
    return;
  }
  Frame *frame = current_frame(recorder);
  if (frame->values_line != frame->location.line) {
    frame->values_line = frame->location.line;
    frame->value_count = 0;
  }
  size_t slot = 0;
  while (slot < frame->value_count && strcmp(frame->names[slot], name) != 0) {
    slot++;
  }
  if (slot < MAXIMUM_VALUES) {
    frame->value_count += slot == frame->value_count;
    frame->names[slot] = name;
    take_sample(recorder, &frame->values[slot], value);
  }
}

static bool may_explain_violation(const Recorder *recorder, const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_CALL ||
         (instruction->kind == INSTRUCTION_ASSERT && instruction->property == recorder->property) ||
         (instruction->kind == INSTRUCTION_ASSIGN && instruction->target->is_temporary);
}

// `target` gets the value, and may be NULL.
static void add_input(Recorder *recorder, const Frame *frame, const char *origin,
                      const Variable *target, ConcreteValue value) {
  TraceStep step =
      step_in(frame, STEP_INPUT, target && !target->is_temporary ? target->name : NULL);
  step.origin = origin;
  if (step.name || origin) {
    recorder->unnamed_input = window_add(&recorder->inputs, step);
    recorder->unnamed_target = target;
    take_sample(recorder, &recorder->unnamed_input->sample, value);
  }
}

static void add_filled_bytes(Recorder *recorder, const Frame *frame) {
  Replay *replay = recorder->replay;
  const Function *filler = frame->function;
  const char *start =
      replay_format_value(replay, &recorder->scratch, replay_parameter(replay, filler, 0));
  TraceStep step =
      step_in(frame - 1, STEP_INPUT, arena_format(&recorder->trace->arena, "bytes at %s", start));
  step.origin = filler->name;
  Bits size = replay_parameter(replay, filler, 1).bits;
  const char *text = "";
  uint8_t byte = 0;
  for (uint64_t offset = 0; offset < size && offset < MAXIMUM_FILLED_BYTES &&
                            replay_byte_behind(replay, filler, 0, offset, &byte);
       offset++) {
    text = arena_format(&recorder->scratch, "%s%s%02x", text, offset ? " " : "", byte);
  }
  Sample *sample = &window_add(&recorder->inputs, step)->sample;
  *sample = (Sample){0};
  snprintf(sample->text, sizeof sample->text, "%s%s", text,
           size > MAXIMUM_FILLED_BYTES ? " ..." : "");
  recorder->unnamed_target = NULL;
}

static void note_return(Recorder *recorder, const ReplayEvent *event) {
  const Frame *frame = current_frame(recorder);
  if (event->function->role == ROLE_FILL && frame->call) {
    add_filled_bytes(recorder, frame);
  }
  const Expression *result = event->block->exit.value;
  ConcreteValue value;
  if (result && frame->call && !is_hidden(frame[-1].function) &&
      execution_source_choice(event->function) &&
      replay_evaluate(recorder->replay, result, &value)) {
    add_input(recorder, frame - 1, event->function->name, frame->call->target, value);
  }
}

static void note_position(Recorder *recorder, const ReplayEvent *event) {
  const Instruction *instruction = event->instruction;
  const BlockExit *exit = &event->block->exit;
  Location location = instruction ? instruction->location : exit->location;
  if (is_hidden(event->function) && !instruction && exit->kind == EXIT_RETURN) {
    note_return(recorder, event);
  }
  if (is_hidden(event->function) || !location.line) {
    return;
  }
  current_frame(recorder)->location = location;
  if (!instruction && exit->kind == EXIT_BRANCH) {
    expression_visit(exit->value, note_value, recorder);
  } else if (instruction && may_explain_violation(recorder, instruction)) {
    for (size_t operand = 0; operand < instruction->operand_count; operand++) {
      expression_visit(instruction->operands[operand], note_value, recorder);
    }
  }
}

static bool copies_unnamed_input(const Recorder *recorder, const Instruction *instruction) {
  if (!recorder->unnamed_target) {
    return false;
  }
  if (instruction->kind != INSTRUCTION_ASSIGN && instruction->kind != INSTRUCTION_STORE) {
    return instruction->target == recorder->unnamed_target && instruction->callee &&
           is_hidden(instruction->callee);
  }
  const Expression *value = instruction->operands[instruction->operand_count - 1];
  while (value->kind == OPERATOR_CAST) {
    value = value->operands[0];
  }
  return value->kind == OPERATOR_VARIABLE && value->variable == recorder->unnamed_target &&
         value->variable->is_temporary;
}

static void note_write(Recorder *recorder, const ReplayEvent *event) {
  const Instruction *instruction = event->instruction;
  const Variable *target = instruction->target;
  if (instruction->kind == INSTRUCTION_INPUT) {
    add_input(recorder, current_frame(recorder), instruction->text, target, event->value);
    return;
  }
  const char *name = instruction->kind == INSTRUCTION_STORE ? instruction->text
                     : target && !target->is_temporary      ? target->name
                                                            : NULL;
  if (!name) {
    return;
  }
  bool names_input = copies_unnamed_input(recorder, instruction) &&
                     recorder->unnamed_input->sample.value.bits == event->value.bits;
  recorder->unnamed_target = NULL;
  if (names_input) {
    recorder->unnamed_input->step.name = name;
    return;
  }
  TraceStep step = step_in(current_frame(recorder), STEP_ASSIGNMENT, name);
  take_sample(recorder, &window_add(&recorder->steps, step)->sample, event->value);
}

// The start-up code chooses them, so they are inputs. The strings of main are not shown.
static void note_entry_arguments(Recorder *recorder, const Function *entry) {
  for (size_t slot = 0; slot < entry->parameter_count; slot++) {
    Variable *parameter = entry->locals.items[slot];
    if (parameter->type.kind != TYPE_POINTER || strcmp(entry->name, "main") != 0) {
      add_input(recorder, current_frame(recorder), NULL, parameter,
                replay_parameter(recorder->replay, entry, slot));
    }
  }
  recorder->unnamed_target = NULL;
}

static void note_call(Recorder *recorder, const Function *callee) {
  const Frame *caller = current_frame(recorder) - 1;
  if (is_hidden(callee) || !caller->function) {
    return;
  }
  if (caller->function->is_library && !caller->call) {
    note_entry_arguments(recorder, callee);
    return;
  }
  TraceStep step =
      step_in(caller->function->is_library ? caller + 1 : caller, STEP_CALL, callee->name);
  Sample *sample = &window_add(&recorder->steps, step)->sample;
  *sample = (Sample){0};
  size_t length = 0;
  for (size_t slot = 0; slot < callee->parameter_count && length < sizeof sample->text; slot++) {
    Variable *parameter = callee->locals.items[slot];
    if (!parameter->is_temporary) {
      ConcreteValue value = replay_parameter(recorder->replay, callee, slot);
      length += (size_t)snprintf(sample->text + length, sizeof sample->text - length, "%s%s = %s",
                                 length ? ", " : "", parameter->name,
                                 replay_format_value(recorder->replay, &recorder->scratch, value));
    }
  }
  if (length >= sizeof sample->text) {
    memcpy(sample->text + sizeof sample->text - sizeof "...", "...", sizeof "...");
  }
}

static void note_uninitialised(Recorder *recorder, const ReplayEvent *event) {
  const char *name = name_of(event->expression);
  if (name && !is_hidden(event->function)) {
    TraceStep step = step_in(current_frame(recorder), STEP_UNINITIALISED, name);
    recorder->unnamed_target = NULL;
    take_sample(recorder, &window_add(&recorder->inputs, step)->sample, event->value);
  }
}

static void note_standard_input(Recorder *recorder, const Function *callee) {
  standard_input_note_call(&recorder->standard_input, recorder->replay, callee);
  if (!recorder->standard_input.is_read || recorder->first_read.name) {
    return;
  }
  const Frame *reader = current_frame(recorder);
  while (reader > recorder->frames.items + 1 && is_hidden(reader[-1].function)) {
    reader--;
  }
  recorder->first_read = step_in(reader - 1, STEP_INPUT, "stdin");
  const Instruction *call = reader->call;
  recorder->first_read.origin = call && call->text ? call->text : reader->function->name;
}

static void add_standard_input(Recorder *recorder, bool is_full) {
  Arena *arena = &recorder->trace->arena;
  const StandardInput *input = &recorder->standard_input;
  size_t length = is_full ? input->text.count : MAXIMUM_INPUT_BYTES;
  TraceStep step = recorder->first_read;
  step.value = arena_format(arena, "%s%s", standard_input_literal(arena, input, 0, length),
                            length < input->text.count ? "..." : "");
  VECTOR_PUSH(&recorder->trace->inputs.steps, step);
}

static bool observe(void *context, Replay *replay, const ReplayEvent *event) {
  Recorder *recorder = context;
  recorder->replay = replay;
  follow_calls(recorder, event);
  switch (event->kind) {
  case REPLAY_EVENT_BEFORE:
    note_position(recorder, event);
    reallocations_observe(&recorder->reallocations, replay, event);
    break;
  case REPLAY_EVENT_VALUE:
    if (!is_hidden(event->function)) {
      note_write(recorder, event);
    }
    break;
  case REPLAY_EVENT_ENTER:
    if (event->call_depth > 0) {
      note_call(recorder, event->function);
      note_standard_input(recorder, event->function);
    }
    break;
  case REPLAY_EVENT_UNINITIALISED:
    note_uninitialised(recorder, event);
    break;
  case REPLAY_EVENT_BRANCH:
    break;
  }
  if (recorder->scratch.total > SCRATCH_BYTES) {
    arena_free(&recorder->scratch);
  }
  return --recorder->events_left > 0;
}

static void add_frame(Trace *trace, const Frame *frame) {
  if (trace->frames.count == MAXIMUM_FRAMES) {
    trace->omitted_frames++;
    return;
  }
  NamedValue *values = ARENA_ARRAY(&trace->arena, NamedValue, frame->value_count);
  for (size_t slot = 0; slot < frame->value_count; slot++) {
    values[slot] =
        (NamedValue){frame->names[slot], format_sample(&trace->arena, &frame->values[slot])};
  }
  VECTOR_PUSH(&trace->frames, (TraceFrame){frame->function->name, frame->location,
                                           frame->values_line, values, frame->value_count});
}

static const char *caveat_of(const ReplayResult *result) {
  if (result->is_oversized) {
    return "this run allocates more than the address space holds";
  }
  if (result->is_undefined) {
    return "this run picks one of the results that an undefined shift or conversion, or a NaN, may "
           "have";
  }
  return result->has_wrapped ? "signed arithmetic wraps around in this run; see --overflow-check"
                             : NULL;
}

Trace *trace_record(const Program *program, const Choices *choices, uint32_t property,
                    bool is_full) {
  Trace *trace = memory_allocate(1, sizeof(Trace));
  Recorder recorder = {
      .trace = trace,
      .property = property,
      .reallocations = {.property = property},
      .events_left = is_full ? UINT64_MAX : MAXIMUM_EVENTS,
      .inputs = {.first = is_full ? SIZE_MAX : FIRST_INPUTS, .last = LAST_INPUTS},
      .steps = {.first = is_full ? SIZE_MAX : FIRST_STEPS, .last = LAST_STEPS},
  };
  ReplayResult result = replay_run(program, choices, observe, &recorder, (Deadline){0});
  trace->is_cut_short = result.end != REPLAY_VIOLATED;
  trace->leaked = result.leaked;
  const char *stale = reallocations_finish(&recorder.reallocations, &trace->arena,
                                           program->properties.items[property].kind);
  trace->caveat = stale && !trace->is_cut_short ? stale : caveat_of(&result);
  trace->ends_in_library =
      recorder.active_frames > 0 && is_hidden(current_frame(&recorder)->function);
  window_finish(&recorder.inputs, &trace->arena, &trace->inputs);
  if (recorder.standard_input.is_read) {
    add_standard_input(&recorder, is_full);
  }
  window_finish(&recorder.steps, &trace->arena, &trace->steps);
  for (size_t depth = recorder.active_frames; depth-- > 0 && !trace->is_cut_short;) {
    const Frame *frame = &recorder.frames.items[depth];
    if (frame->function && !is_hidden(frame->function)) {
      add_frame(trace, frame);
    }
  }
  VECTOR_FREE(&recorder.frames);
  VECTOR_FREE(&recorder.standard_input.text);
  arena_free(&recorder.scratch);
  return trace;
}
