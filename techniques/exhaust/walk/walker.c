// A walker's state as a whole: its start, its calls, and its inputs.
#include "techniques/exhaust/walk/walker.h"

#include "support/memory.h"

#include <string.h>

static void adopt_new_registers(Walker *walker) {
  while (walker->registers.count < walker->code.registers.count) {
    VECTOR_PUSH(&walker->registers,
                (Datum){walker->code.registers.items[walker->registers.count], DATUM_KNOWN});
  }
}

static void find_heap_check(void *context, const Expression *expression) {
  bool *checks_heap = context;
  *checks_heap |=
      expression->kind == OPERATOR_HEAP_IS_EMPTY || expression->kind == OPERATOR_HEAP_IS_TRACKED;
}

void walker_initialise(Walker *walker, const Program *program) {
  *walker = (Walker){.static_count = code_static_object_count(program)};
  code_initialise(&walker->code, program, CODE_LOOPS | CODE_RECURSION | CODE_JOINS);
  // The check itself is gone from a program that never ends.
  walker->checks_heap = program->tracks_leaks;
  code_visit_program(program, find_heap_check, &walker->checks_heap);
  walker->live = live_sets_create(&walker->code);
  walker->youngest = memory_allocate(program->functions.count, sizeof(uint32_t));
  walker->images = memory_allocate(1 + program->globals.count, sizeof(Region));
  VECTOR_RESERVE(&walker->saved, 1);
  VECTOR_RESERVE(&walker->code.arguments, 1);
  VECTOR_RESIZE(&walker->regions, walker->static_count);
  for (uint32_t number = 1; number < walker->static_count; number++) {
    walker->regions.items[number].flags = REGION_LIVE;
  }
  VECTOR_EACH(global, &program->globals) {
    Region *region = &walker->regions.items[code_global_object(*global)];
    region->size = (*global)->in_memory ? (*global)->size : 0;
    region->site = (*global)->site;
    region->flags |= (*global)->is_read_only ? REGION_READ_ONLY : 0;
  }
  adopt_new_registers(walker);
}

void walker_clear(Walker *walker) {
  walker->made[0] = walker->made[1] = 0;
  VECTOR_EACH(call, &walker->calls) {
    walker->youngest[call->routine->function->index] = 0;
  }
  VECTOR_EACH(number, &walker->written) {
    walker->regions.items[*number].entries.count = 0;
    walker->regions.items[*number].is_written = false;
  }
  for (size_t number = walker->static_count; number < walker->regions.count; number++) {
    VECTOR_FREE(&walker->regions.items[number].entries);
  }
  walker->regions.count = walker->static_count;
  walker->calls.count = walker->saved.count = walker->symbols.count = walker->written.count = 0;
  walker->has_shown = walker->has_forgotten_globals = walker->has_lost_heap = false;
  walker->decided = 0;
  walker->entry_count = 0;
}

void walker_free(Walker *walker) {
  walker_clear(walker);
  region_drop_images(walker);
  VECTOR_EACH(region, &walker->regions) {
    VECTOR_FREE(&region->entries);
  }
  memo_free(walker);
  live_sets_free(walker->live);
  code_free(&walker->code);
  free(walker->youngest);
  free(walker->images);
  VECTOR_FREE(&walker->registers);
  VECTOR_FREE(&walker->saved);
  VECTOR_FREE(&walker->calls);
  VECTOR_FREE(&walker->symbols);
  VECTOR_FREE(&walker->regions);
  VECTOR_FREE(&walker->written);
  VECTOR_FREE(&walker->decisions);
  VECTOR_FREE(&walker->outcomes);
  VECTOR_FREE(&walker->steps);
  VECTOR_FREE(&walker->inputs);
  VECTOR_FREE(&walker->restored_symbols);
}

void walker_start(Walker *walker) {
  const Program *program = walker->code.program;
  walker_clear(walker);
  VECTOR_EACH(entry, &program->globals) {
    const Variable *global = *entry;
    uint32_t number = code_register(&walker->code, global);
    walker->registers.items[number] =
        global->is_external && !global->in_memory
            ? walker_input(walker, (Input){.type = global->type, .site = global->site})
            : (Datum){walker->code.registers.items[number], DATUM_KNOWN};
  }
  walker_push_call(walker, program->entry->index, 0);
  walker->next = walker->calls.items[0].routine->entry;
}

Datum *walker_locals(const Walker *walker, const WalkerCall *call) {
  return call->saved ? &walker->saved.items[call->saved - 1]
                     : &walker->registers.items[call->routine->first_local];
}

Datum *walker_push_call(Walker *walker, uint32_t function, uint32_t operation) {
  const Routine *routine = code_routine(&walker->code, function);
  adopt_new_registers(walker);
  Datum *locals = &walker->registers.items[routine->first_local];
  uint32_t previous = walker->youngest[function];
  if (previous != 0) {
    walker->calls.items[previous - 1].saved = (uint32_t)walker->saved.count + 1;
    VECTOR_RESERVE(&walker->saved, walker->saved.count + routine->local_count);
    memcpy(&walker->saved.items[walker->saved.count], locals, routine->local_count * sizeof(Datum));
    walker->saved.count += routine->local_count;
    walker->work += routine->local_count / 4;
  }
  if (walker->code.program->tracks_leaks) {
    memset(locals, 0, routine->local_count * sizeof(Datum));
  }
  VECTOR_EACH(variable, &routine->objects) {
    walker->registers.items[*variable] = datum_known(0);
  }
  VECTOR_PUSH(&walker->calls, (WalkerCall){.routine = routine,
                                           .operation = operation,
                                           .previous = previous,
                                           .decided = walker->decided});
  walker->youngest[function] = (uint32_t)walker->calls.count;
  return locals;
}

void walker_pop_call(Walker *walker) {
  const WalkerCall *call = &VECTOR_POP(&walker->calls);
  const Routine *routine = call->routine;
  walker->youngest[routine->function->index] = call->previous;
  if (call->previous != 0) {
    walker->calls.items[call->previous - 1].saved = 0;
    walker->saved.count -= routine->local_count;
    memcpy(&walker->registers.items[routine->first_local],
           &walker->saved.items[walker->saved.count], routine->local_count * sizeof(Datum));
  }
}

Datum walker_input(Walker *walker, Input input) {
  input.datum = datum_unknown(walker, input.type);
  if (walker->recorder) {
    VECTOR_PUSH(&walker->inputs, input);
  }
  return input.datum;
}

// Values near zero read best, and are the least likely to overflow.
static uint64_t pick_value(const Walker *walker, Datum datum) {
  if (!datum_is_symbolic(datum)) {
    return 0;
  }
  const InputSymbol *symbol = &walker->symbols.items[datum.tag - DATUM_FIRST_SYMBOL];
  uint64_t zero = -symbol->low;
  if (zero <= symbol->span) {
    return zero != 0 && zero == symbol->hole;
  }
  return (int64_t)symbol->low < 0 ? symbol->low + symbol->span : symbol->low;
}

Choices walker_finish_recording(Walker *walker) {
  Recorder *recorder = walker->recorder;
  VECTOR_EACH(input, &walker->inputs) {
    Bits value = bits_truncate(pick_value(walker, input->datum), input->type.width);
    if (!input->is_in_memory) {
      recorder_add_value(recorder, input->site, value);
    }
    for (unsigned index = 0; input->is_in_memory && index < type_bytes(input->type); index++) {
      recorder_add_byte(recorder, input->site, input->occurrence, input->offset + index,
                        (uint8_t)(value >> (8 * index)));
    }
  }
  walker->inputs.count = 0;
  walker->recorder = NULL;
  return recorder_finish(recorder);
}
