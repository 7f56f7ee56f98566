// Prints intervals. Registers that may hold anything, and temporaries, are left out.
#include "analysis/intervals/dump.h"

#include "analysis/intervals/relations.h"

typedef struct Writer {
  FILE *stream;
  Arena arena;
  const Intervals *intervals;
  const Function *function;
} Writer;

static void write_variables(Writer *writer, const VariableList *variables,
                            const IntervalState *state) {
  VECTOR_EACH(item, variables) {
    const Variable *variable = *item;
    if (!variable->in_memory && !variable->is_temporary &&
        !interval_is_top(state_value(state, variable))) {
      fprintf(writer->stream, "    %s in %s\n", variable->name,
              interval_format(&writer->arena, state_value(state, variable)));
    }
  }
}

static void write_relations(Writer *writer, const LinearList *relations,
                            const IntervalState *state) {
  for (uint32_t i = 0; relations && i < relations->count; i++) {
    Range range = relations_form(state, i);
    Range implied = linear_range(&relations->items[i], state);
    if (!range_includes(range, implied)) {
      range = range_meet(range, implied);
      Interval interval = interval_range(type_signed(LINEAR_WIDTH), range.low, range.high);
      fprintf(writer->stream, "    %s in %s\n", linear_format(&writer->arena, &relations->items[i]),
              interval_format(&writer->arena, interval));
    }
  }
}

static void write_state(Writer *writer, const IntervalState *state) {
  if (!state->is_reachable) {
    fputs("    unreachable\n", writer->stream);
    return;
  }
  write_variables(writer, &intervals_program(writer->intervals)->globals, state);
  write_variables(writer, &writer->function->locals, state);
  write_relations(writer, intervals_evaluator(writer->intervals, writer->function).relations,
                  state);
  arena_free(&writer->arena);
}

static void write_block(Writer *writer, const Block *block) {
  const Intervals *intervals = writer->intervals;
  IntervalState state = state_copy(intervals_at_block(intervals, writer->function, block));
  if (block_heads_loop(writer->function, block)) {
    fprintf(writer->stream, "  loop %s, line %u:\n", block->mark->name, block->mark->keyword.line);
    write_state(writer, &state);
  }
  Evaluator evaluator = intervals_evaluator(intervals, writer->function);
  for (size_t i = 0; i < block->instructions.count; i++) {
    const Instruction *instruction = &block->instructions.items[i];
    if (instruction->kind == INSTRUCTION_ASSERT) {
      const Property *property =
          &intervals_program(intervals)->properties.items[instruction->property];
      fprintf(writer->stream, "  %s, line %u: %s\n", property_kind_name(property->kind),
              property->location.line,
              intervals_may_fail(intervals, writer->function, block, i) ? "undecided" : "holds");
      write_state(writer, &state);
    }
    intervals_step(intervals, &evaluator, &state, instruction);
  }
  state_free(&state);
}

static void write_function(Writer *writer) {
  const Function *function = writer->function;
  fprintf(writer->stream, "function %s\n", function->name);
  if (function->parameter_count > 0) {
    fputs("  entry:\n", writer->stream);
    write_state(writer, intervals_at_block(writer->intervals, function, function->blocks.items[0]));
  }
  VECTOR_EACH(block, &function->blocks) {
    write_block(writer, *block);
  }
  if (interval_tracks(function->result)) {
    fprintf(writer->stream, "  result in %s\n",
            interval_format(&writer->arena, intervals_result(writer->intervals, function)));
  }
}

void intervals_write(FILE *stream, const Intervals *intervals) {
  Writer writer = {.stream = stream, .intervals = intervals};
  VECTOR_EACH(function, &intervals_program(intervals)->functions) {
    writer.function = *function;
    if (intervals_at_block(intervals, *function, (*function)->blocks.items[0])->is_reachable) {
      write_function(&writer);
    }
  }
  arena_free(&writer.arena);
}
