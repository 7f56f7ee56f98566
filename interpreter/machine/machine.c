// The interpreter's state between operations: its start, its calls, and the roots of its heap.
#include "interpreter/code/live.h"
#include "interpreter/machine/internal.h"
#include "support/memory.h"

#include <string.h>

enum {
  FEWEST_DEAD_TO_COLLECT = 4096,
};

static void adopt_new_registers(Machine *machine) {
  while (machine->registers.count < machine->code.registers.count) {
    VECTOR_PUSH(&machine->registers, machine->code.registers.items[machine->registers.count]);
  }
}

void machine_initialise(Machine *machine, const Program *program, unsigned options, Chooser chooser,
                        uint64_t memory_limit) {
  *machine = (Machine){0};
  code_initialise(&machine->code, program, options);
  store_initialise(&machine->store, program, chooser, memory_limit);
  machine->activations = memory_allocate(program->functions.count, sizeof(uint32_t));
  VECTOR_RESERVE(&machine->saved, 1);
  VECTOR_RESERVE(&machine->code.arguments, 1);
  adopt_new_registers(machine);
  VECTOR_EACH(global, &program->globals) {
    if ((*global)->is_external && !(*global)->in_memory) {
      VECTOR_PUSH(&machine->externals, (*global)->slot);
    }
  }
}

void machine_free(Machine *machine) {
  store_free(&machine->store);
  code_free(&machine->code);
  free(machine->activations);
  VECTOR_FREE(&machine->registers);
  VECTOR_FREE(&machine->frames);
  VECTOR_FREE(&machine->saved);
  VECTOR_FREE(&machine->allocations);
  VECTOR_FREE(&machine->externals);
}

void machine_reset(Machine *machine) {
  const Program *program = machine->code.program;
  VECTOR_EACH(frame, &machine->frames) {
    machine->activations[frame->routine->function->index] = 0;
  }
  machine->frames.count = machine->saved.count = machine->allocations.count = 0;
  machine->steps = program->globals.count / 8;
  machine->doubts = 0;
  store_reset(&machine->store);
  memcpy(machine->registers.items, machine->code.registers.items,
         (CODE_FIRST_GLOBAL + program->globals.count) * sizeof(RawValue));
  const Chooser *chooser = &machine->store.chooser;
  VECTOR_EACH(slot, &machine->externals) {
    const Variable *global = program->globals.items[*slot];
    Bits value = chooser->value(chooser->context, global->site, global->type, NULL);
    *machine_variable(machine, global) = raw_value_from_bits(global->type, value);
    machine->store.is_open = true;
  }
  machine_enter(machine, program->entry->index, 0);
}

static void save_locals(Machine *machine, const RawValue *locals, uint32_t count) {
  VECTOR_RESERVE(&machine->saved, machine->saved.count + count);
  for (uint32_t slot = 0; slot < count; slot++) {
    raw_value_copy(&machine->saved.items[machine->saved.count + slot], &locals[slot]);
  }
  machine->saved.count += count;
  uint64_t stack =
      machine->saved.count * sizeof(RawValue) + machine->frames.count * sizeof(MachineFrame);
  machine->store.is_full |= stack + machine->store.used > machine->store.limit;
}

void machine_enter(Machine *machine, uint32_t function, uint32_t call) {
  const Routine *routine = &machine->code.routines[function];
  if (!routine->function) {
    code_routine(&machine->code, function);
    adopt_new_registers(machine);
  }
  RawValue *registers = machine->registers.items;
  RawValue *locals = &registers[routine->first_local];
  if (machine->activations[function]++ > 0) {
    save_locals(machine, locals, routine->local_count);
  }
  uint32_t count = routine->function->parameter_count;
  for (uint32_t index = 0; index < count; index++) {
    uint32_t argument =
        machine->code.arguments.items[machine->code.operations.items[call].arguments + index];
    // An argument that is one of the callee's own locals has just been saved.
    uint32_t slot = argument - routine->first_local;
    raw_value_copy(&locals[index],
                   slot < routine->local_count
                       ? &machine->saved.items[machine->saved.count - routine->local_count + slot]
                       : &registers[argument]);
  }
  if (machine->code.program->tracks_leaks) {
    memset(&locals[count], 0, (routine->local_count - count) * sizeof(RawValue));
  }
  VECTOR_EACH(variable, &routine->objects) {
    registers[*variable] = (RawValue){0};
  }
  VECTOR_RESERVE(&machine->frames, machine->frames.count + 1);
  MachineFrame *frame = &machine->frames.items[machine->frames.count++];
  frame->routine = routine;
  frame->call = call;
  frame->first_allocation = (uint32_t)machine->allocations.count;
  machine->next = routine->entry;
}

void machine_leave(Machine *machine, const RawValue *value) {
  RawValue result;
  raw_value_copy(&result, value);
  MachineFrame frame = VECTOR_POP(&machine->frames);
  const Routine *routine = frame.routine;
  VECTOR_EACH(variable, &routine->objects) {
    store_kill(&machine->store, (uint32_t)machine->registers.items[*variable].high);
  }
  while (machine->allocations.count > frame.first_allocation) {
    store_kill(&machine->store, VECTOR_POP(&machine->allocations));
  }
  if (--machine->activations[routine->function->index] > 0) {
    machine->saved.count -= routine->local_count;
    memcpy(&machine->registers.items[routine->first_local],
           &machine->saved.items[machine->saved.count], routine->local_count * sizeof(RawValue));
  }
  machine->registers.items[machine->code.operations.items[frame.call].target] = result;
  machine->next = frame.call + 1;
}

static void add_root(Machine *machine, IndexList *roots, const Variable *variable, RawValue value) {
  if (variable->in_memory || variable->type.width != machine->code.program->pointer_width) {
    return;
  }
  if (variable->type.kind != TYPE_POINTER) {
    value = store_pointer_at(&machine->store, (uint64_t)raw_value_bits(variable->type, value));
  }
  if (value.high != 0 && value.high < machine->store.objects.count) {
    VECTOR_PUSH(roots, (uint32_t)value.high);
  }
}

static void add_frame_roots(Machine *machine, IndexList *roots, LiveSets *live) {
  const Program *program = machine->code.program;
  bool *is_seen = memory_allocate(program->functions.count, sizeof(bool));
  size_t saved = machine->saved.count;
  uint32_t position = machine->stopped_at;
  // The locals of a call were saved by the next call of its function, further up the stack.
  const RawValue **earlier = memory_allocate(program->functions.count, sizeof(RawValue *));
  uint32_t *left = memory_duplicate(machine->activations, program->functions.count, sizeof(*left));
  for (size_t depth = machine->frames.count; depth-- > 0;) {
    const MachineFrame *frame = &machine->frames.items[depth];
    const Function *function = frame->routine->function;
    const RawValue *locals = is_seen[function->index]
                                 ? earlier[function->index]
                                 : &machine->registers.items[frame->routine->first_local];
    is_seen[function->index] = true;
    if (--left[function->index] > 0) {
      saved -= frame->routine->local_count;
      earlier[function->index] = &machine->saved.items[saved];
    }
    VECTOR_EACH(local, &function->locals) {
      if (!(*local)->is_temporary) {
        add_root(machine, roots, *local, locals[(*local)->slot]);
      }
    }
    if (live) {
      VECTOR_EACH(slot, live_sets_at(live, position)) {
        add_root(machine, roots, function->locals.items[*slot], locals[*slot]);
      }
    }
    position = frame->call;
  }
  free(is_seen);
  free((void *)earlier);
  free(left);
}

static uint32_t find_lost(Machine *machine, LiveSets *live) {
  IndexList roots = {0};
  VECTOR_EACH(global, &machine->code.program->globals) {
    add_root(machine, &roots, *global, *machine_variable(machine, *global));
  }
  add_frame_roots(machine, &roots, live);
  const Operation *next = machine_operation(machine);
  for (uint32_t index = 0; next->opcode == OPCODE_CALL && index < next->argument_count; index++) {
    uint32_t argument = machine->code.arguments.items[next->arguments + index];
    add_root(machine, &roots,
             machine->code.program->functions.items[next->left]->locals.items[index],
             machine->registers.items[argument]);
  }
  uint32_t lost = store_find_lost(&machine->store, &roots);
  VECTOR_FREE(&roots);
  return lost;
}

// Liveness costs more than the search, and is seldom needed.
uint32_t machine_find_lost(Machine *machine) {
  if (machine->store.heap_count == 0 || find_lost(machine, NULL) == 0) {
    return 0;
  }
  LiveSets *live = live_sets_create(&machine->code);
  uint32_t lost = find_lost(machine, live);
  live_sets_free(live);
  return lost;
}

static void add_possible_roots(const Store *store, IndexList *roots, const RawValue *raws,
                               size_t count) {
  for (size_t index = 0; index < count; index++) {
    if (raws[index].high != 0 && raws[index].high < store->objects.count) {
      VECTOR_PUSH(roots, (uint32_t)raws[index].high);
    }
  }
}

void machine_collect(Machine *machine) {
  Store *store = &machine->store;
  size_t cost = machine->registers.count + machine->saved.count + store->objects.count;
  if (store->dead_count < FEWEST_DEAD_TO_COLLECT + cost / 2 +
                              (store->used + store->used_by_pages) / (4 * sizeof(StoredObject))) {
    return;
  }
  IndexList roots = {0};
  add_possible_roots(store, &roots, machine->registers.items, machine->registers.count);
  add_possible_roots(store, &roots, machine->saved.items, machine->saved.count);
  store_collect(store, &roots);
  VECTOR_FREE(&roots);
}
