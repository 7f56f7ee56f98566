// Feeds given choices to the interpreter, and turns its notices into events.
#include "interpreter/replay.h"

#include "interpreter/machine/machine.h"
#include "ir/edit.h"
#include "support/memory.h"

#include <inttypes.h>

enum {
  STEPS_BETWEEN_POLLS = 1 << 16,
  STEPS_PER_EVENT = 16,
  MEMORY_LIMIT = 1 << 30,
  WORK_PER_STEP = 4,
  SCRATCH_BYTES = 1 << 16,
};

typedef struct SiteCursor {
  uint32_t next; // 1 + a position in the choices, or 0 when they are used up
  uint32_t taken;
} SiteCursor;

struct Replay {
  Machine machine;
  const Choices *choices;
  SiteCursor *cursors;
  uint32_t *following; // for each choice, the next one of its site, as in SiteCursor
  uint32_t heap_objects;
  const Variable **declared; // by site, for the names of stack objects
  Map unwritten;             // by register_key(): 1 + whether nothing has written the register
  ReplayObserver *observe;
  void *context;
  uint64_t most_steps;
  int64_t lost_property; // that the run has violated without getting to it, or -1
  Arena scratch;         // for expressions that are evaluated once
};

static void link_choices(Replay *replay, const Program *program) {
  const Choices *choices = replay->choices;
  replay->cursors = memory_allocate(program->site_count, sizeof(SiteCursor));
  replay->following = memory_allocate(choices->choices.count, sizeof(uint32_t));
  for (size_t position = choices->choices.count; position-- > 0;) {
    uint32_t site = choices->choices.items[position].site;
    if (site < program->site_count) {
      replay->following[position] = replay->cursors[site].next;
      replay->cursors[site].next = (uint32_t)position + 1;
    }
  }
}

static const Choice *take_choice(Replay *replay, uint32_t site) {
  SiteCursor *cursor = &replay->cursors[site];
  if (cursor->next == 0) {
    return NULL;
  }
  const Choice *choice = &replay->choices->choices.items[cursor->next - 1];
  if (cursor->taken++ == choice->repeats) {
    *cursor = (SiteCursor){replay->following[cursor->next - 1], 0};
  }
  return choice;
}

static Bits choose_value(void *context, uint32_t site, Type type, const Origin *origin) {
  (void)type;
  (void)origin;
  const Choice *choice = take_choice(context, site);
  return choice ? choice->value : 0;
}

static void choose_object(void *context, uint32_t number) {
  Replay *replay = context;
  Store *store = &replay->machine.store;
  StoredObject *object = &store->objects.items[number];
  if (object->kind == OBJECT_HEAP) {
    object->choice = ++replay->heap_objects;
  } else if (object->kind == OBJECT_STACK) {
    const Instruction *instruction = machine_origin(&replay->machine)->instruction;
    replay->declared[object->site] =
        instruction->kind == INSTRUCTION_DECLARE ? instruction->target : NULL;
  }
  const Choice *choice = take_choice(replay, object->site);
  if (!choice) {
    return;
  }
  object->address = (uint64_t)choice->value;
  for (uint32_t index = 0; index < choice->byte_count; index++) {
    const ChosenByte *byte = &replay->choices->bytes.items[choice->first_byte + index];
    store_preset(store, number, byte->offset, byte->value);
  }
}

static ConcreteValue concrete_value(Type type, RawValue raw) {
  return (ConcreteValue){type, raw_value_bits(type, raw),
                         type.kind == TYPE_POINTER ? (uint32_t)raw.high : 0};
}

static uint64_t register_key(const Replay *replay, const Variable *variable) {
  return (variable->owner ? (uint64_t)replay->machine.frames.count << 32 : 0) | variable->id;
}

static void set_unwritten(Replay *replay, const Variable *variable, bool is_unwritten) {
  uint64_t key = register_key(replay, variable);
  if (is_unwritten || variable->is_external || map_get(&replay->unwritten, key) != 0) {
    map_put(&replay->unwritten, key, 1 + (uint64_t)is_unwritten);
  }
}

// Each uninitialised value is reported once.
static bool is_first_uninitialised_read(Replay *replay, const Expression *expression) {
  if (expression->kind == OPERATOR_LOAD) {
    bool is_uninitialised = replay->machine.store.read_uninitialised;
    replay->machine.store.read_uninitialised = false;
    return is_uninitialised;
  }
  uint64_t known = map_get(&replay->unwritten, register_key(replay, expression->variable));
  set_unwritten(replay, expression->variable, false);
  return known == 0 ? expression->variable->is_external : known == 2;
}

// Returns false if the notice is no event.
static bool describe_notice(Replay *replay, ReplayEvent *event) {
  Machine *machine = &replay->machine;
  const Operation *notice = machine_operation(machine);
  const Instruction *instruction = event->instruction;
  RawValue value = machine->registers.items[notice->left];
  switch (notice->notice) {
  case NOTICE_BEFORE:
    if (instruction && instruction->kind == INSTRUCTION_DECLARE &&
        !instruction->target->in_memory) {
      set_unwritten(replay, instruction->target, true);
    }
    event->kind = REPLAY_EVENT_BEFORE;
    return true;
  case NOTICE_VALUE:
    if (instruction->target) {
      set_unwritten(replay, instruction->target, false);
    }
    event->kind = REPLAY_EVENT_VALUE;
    event->value = concrete_value(
        instruction->target ? instruction->target->type : instruction->operands[1]->type, value);
    return true;
  case NOTICE_ENTER:
    event->kind = REPLAY_EVENT_ENTER;
    event->instruction =
        machine->code.origins.items[VECTOR_LAST(&machine->frames).call].instruction;
    return machine->frames.count > 1;
  case NOTICE_BRANCH:
    event->kind = REPLAY_EVENT_BRANCH;
    event->value = concrete_value(type_bool(), value);
    return true;
  default:
    event->kind = REPLAY_EVENT_UNINITIALISED;
    event->value = concrete_value(event->expression->type, value);
    return is_first_uninitialised_read(replay, event->expression);
  }
}

static bool report_notice(Replay *replay) {
  const Origin *origin = machine_origin(&replay->machine);
  ReplayEvent event = {.function = origin->function,
                       .block = origin->block,
                       .instruction = origin->instruction,
                       .expression = origin->expression,
                       .call_depth = (uint32_t)replay->machine.frames.count - 1};
  return !describe_notice(replay, &event) || replay->observe(replay->context, replay, &event);
}

// A leak property, if the program asserts one and an object is lost; else -1.
static int64_t violated_by_loss(Machine *machine) {
  const Program *program = machine->code.program;
  if (!program->tracks_leaks || machine_find_lost(machine) == 0) {
    return -1;
  }
  int64_t found = -1;
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind != INSTRUCTION_ASSERT) {
        continue;
      }
      PropertyKind kind = program->properties.items[instruction->property].kind;
      if (kind == PROPERTY_MEMORY_TRACKED) {
        return instruction->property;
      }
      found = kind == PROPERTY_MEMORY_CLEANED ? instruction->property : found;
    }
  }
  return found;
}

static bool is_between_instructions(const Machine *machine) {
  const Operation *operation = machine_operation(machine);
  return operation->opcode != OPCODE_NOTICE || operation->notice == NOTICE_BEFORE;
}

// A run may lose an object and never end, so it is checked at ever longer intervals.
static MachineStop run_to_end(Replay *replay, Deadline deadline) {
  Machine *machine = &replay->machine;
  uint64_t next_poll = STEPS_BETWEEN_POLLS;
  uint64_t events = 0;
  uint64_t next_leak_check = STEPS_BETWEEN_POLLS;
  for (;;) {
    MachineStop stop = machine_run(machine, STEPS_BETWEEN_POLLS);
    if (stop != MACHINE_NOTICE && stop != MACHINE_PAUSED) {
      return stop;
    }
    if (stop == MACHINE_NOTICE && !report_notice(replay)) {
      return MACHINE_PAUSED;
    }
    if (machine->steps >= next_leak_check && is_between_instructions(machine)) {
      next_leak_check *= 2;
      replay->lost_property = violated_by_loss(machine);
      if (replay->lost_property >= 0) {
        return MACHINE_VIOLATED;
      }
    }
    uint64_t work = machine->steps + ++events * STEPS_PER_EVENT;
    if (work >= next_poll) {
      next_poll = work + STEPS_BETWEEN_POLLS;
      if (work > replay->most_steps ||
          deadline_passed_after(deadline, (Work)WORK_PER_STEP * STEPS_BETWEEN_POLLS)) {
        return MACHINE_PAUSED;
      }
    }
  }
}

static Location location_of(const Origin *origin) {
  return origin->instruction ? origin->instruction->location : origin->block->exit.location;
}

static uint32_t find_leak(Machine *machine, PropertyKind violated) {
  uint32_t lost = machine_find_lost(machine);
  for (uint32_t number = 0;
       !lost && violated == PROPERTY_MEMORY_CLEANED && number < machine->store.objects.count;
       number++) {
    const StoredObject *object = &machine->store.objects.items[number];
    lost = object->kind == OBJECT_HEAP && object->is_live ? number : 0;
  }
  return lost;
}

static bool is_unsafe_access(PropertyKind kind) {
  return kind == PROPERTY_DEREFERENCE || kind == PROPERTY_FREE || kind == PROPERTY_ARRAY_BOUNDS;
}

static void describe_violation(Replay *replay, ReplayResult *result) {
  Machine *machine = &replay->machine;
  const Property *properties = machine->code.program->properties.items;
  result->end = REPLAY_VIOLATED;
  result->property = replay->lost_property >= 0 ? (uint32_t)replay->lost_property
                                                : machine_origin(machine)->instruction->property;
  if (is_unsafe_access(properties[result->property].kind)) {
    // An object that is lost now was lost before the access.
    int64_t earlier = violated_by_loss(machine);
    if (earlier >= 0 && properties[earlier].kind == PROPERTY_MEMORY_TRACKED) {
      result->property = (uint32_t)earlier;
    } else if (machine->store.has_guessed_object) {
      result->end = REPLAY_INVALID_ACCESS;
    }
  }
  PropertyKind kind = properties[result->property].kind;
  uint32_t leaked = property_kind_is_leak(kind) ? find_leak(machine, kind) : 0;
  if (leaked) {
    uint32_t allocation = machine->store.objects.items[leaked].allocation;
    result->leaked = location_of(&machine->code.origins.items[allocation]);
  }
}

static ReplayResult describe_end(Replay *replay, MachineStop stop) {
  Machine *machine = &replay->machine;
  ReplayResult result = {.location = location_of(machine_origin(machine)),
                         .has_wrapped = machine->doubts & DOUBT_WRAPPED,
                         .is_undefined = machine->doubts & DOUBT_UNDEFINED,
                         .is_oversized = machine->doubts & DOUBT_OVERSIZED};
  switch (stop) {
  case MACHINE_FINISHED:
  case MACHINE_REJECTED:
    result.end = REPLAY_FINISHED;
    break;
  case MACHINE_VIOLATED:
    describe_violation(replay, &result);
    break;
  case MACHINE_INVALID_ACCESS:
    result.end = REPLAY_INVALID_ACCESS;
    break;
  case MACHINE_UNSUPPORTED:
    result.end = REPLAY_UNSUPPORTED;
    break;
  case MACHINE_PAUSED:
  case MACHINE_NOTICE:
  case MACHINE_FULL:
    result.end = REPLAY_STOPPED;
    break;
  }
  return result;
}

static ReplayResult run(Replay *replay, const Program *program, Deadline deadline) {
  replay->declared = memory_allocate(program->site_count, sizeof(Variable *));
  replay->lost_property = -1;
  link_choices(replay, program);
  Chooser chooser = {.context = replay, .value = choose_value, .object = choose_object};
  machine_initialise(&replay->machine, program, replay->observe ? CODE_EVENTS : 0, chooser,
                     MEMORY_LIMIT);
  machine_reset(&replay->machine);
  ReplayResult result = describe_end(replay, run_to_end(replay, deadline));
  machine_free(&replay->machine);
  map_free(&replay->unwritten);
  arena_free(&replay->scratch);
  free((void *)replay->declared);
  free(replay->cursors);
  free(replay->following);
  return result;
}

ReplayResult replay_run(const Program *program, const Choices *choices, ReplayObserver *observe,
                        void *context, Deadline deadline) {
  Replay replay = {
      .choices = choices, .observe = observe, .context = context, .most_steps = UINT64_MAX};
  return run(&replay, program, deadline);
}

ReplayResult replay_run_briefly(const Program *program, const Choices *choices, uint64_t steps,
                                Deadline deadline) {
  return run(&(Replay){.choices = choices, .most_steps = steps}, program, deadline);
}

bool replay_evaluate(Replay *replay, const Expression *expression, ConcreteValue *value) {
  RawValue raw = {0};
  bool is_known = machine_evaluate(&replay->machine, expression, NULL, NULL, &raw);
  *value = concrete_value(expression->type, raw);
  return is_known;
}

static Arena *fresh_scratch(Replay *replay) {
  if (replay->scratch.total > SCRATCH_BYTES) {
    arena_free(&replay->scratch);
  }
  return &replay->scratch;
}

ConcreteValue replay_parameter(Replay *replay, const Function *function, size_t slot) {
  ConcreteValue value;
  replay_evaluate(replay, expression_variable(fresh_scratch(replay), function->locals.items[slot]),
                  &value);
  return value;
}

bool replay_byte_behind(Replay *replay, const Function *function, size_t slot, uint64_t offset,
                        uint8_t *byte) {
  Arena *arena = fresh_scratch(replay);
  const Expression *start = expression_variable(arena, function->locals.items[slot]);
  if (start->type.kind != TYPE_POINTER) {
    return false;
  }
  const Expression *address = expression_binary(
      arena, OPERATOR_POINTER_ADD, start,
      expression_constant(arena, program_size_type(replay->machine.code.program), offset));
  ConcreteValue value;
  bool exists =
      replay_evaluate(replay, expression_load(arena, type_unsigned(8), address, NULL), &value);
  *byte = (uint8_t)value.bits;
  return exists;
}

uint32_t replay_heap_number(const Replay *replay, ConcreteValue value) {
  const StoredObject *object = &replay->machine.store.objects.items[value.object];
  return value.object != 0 && object->kind == OBJECT_HEAP ? object->choice : 0;
}

static const char *object_name(const Replay *replay, Arena *arena, uint32_t number) {
  const Program *program = replay->machine.code.program;
  const StoredObject *object = &replay->machine.store.objects.items[number];
  if (number <= program->globals.count) {
    return program->globals.items[number - 1]->name;
  }
  if (object->kind == OBJECT_STATIC) {
    return program->functions.items[number - 1 - program->globals.count]->name;
  }
  if (object->choice != 0) {
    return arena_format(arena, "heap#%" PRIu32, object->choice);
  }
  return replay->declared[object->site] ? replay->declared[object->site]->name : NULL;
}

static char *format_pointer(const Replay *replay, Arena *arena, ConcreteValue value) {
  if (value.object == 0) {
    return value.bits ? arena_format(arena, "0x%" PRIx64, (uint64_t)value.bits)
                      : arena_string(arena, "NULL");
  }
  const char *name = object_name(replay, arena, value.object);
  name = name ? name : "stack";
  if (value.bits == 0) {
    return arena_format(arena, "&%s", name);
  }
  SignedBits offset = bits_signed(value.bits, value.type.width);
  return arena_format(arena, "&%s %c %" PRIu64, name, offset < 0 ? '-' : '+',
                      (uint64_t)(offset < 0 ? -offset : offset));
}

char *replay_format_value(Replay *replay, Arena *arena, ConcreteValue value) {
  if (value.type.kind == TYPE_POINTER) {
    return format_pointer(replay, arena, value);
  }
  if (value.type.kind == TYPE_FLOAT) {
    char text[FLOATING_TEXT_SIZE];
    return arena_string(arena, floating_format(text, value.bits, value.type.width));
  }
  char text[BITS_TEXT_SIZE];
  return arena_string(arena,
                      bits_format(text, value.bits, value.type.width, type_is_signed(value.type)));
}
