// Puts a shortcut at the head of a loop for each path that has a closed form:
//
//   head: if (the path is taken) { n = how many more iterations surely take it; state = state(n); }
//         the loop's own body
//
// The shortcut leads to a state that the loop would have reached anyway, so it loses no execution
// and adds none. If the skipped iterations assert something, an input may pick one of them instead
// of the last; the execution then runs that one iteration and ends.
#include "techniques/closed-form/closed_form.h"

#include "ir/edit.h"
#include "ir/fold.h"
#include "support/memory.h"
#include "techniques/closed-form/series.h"

enum {
  MOST_SHORTCUTS = 8,
  DEEPEST_NEST = 8,
  WORK_PER_LOOP = 100000,
};

typedef struct Accelerator {
  Program *program;
  Arena *arena;
  Function *function;
  Map probes;
  Location location;
  Block *block;       // being filled
  Block *body;        // what the head was
  Variable *flag;     // of this loop: an iteration was picked
  VariableList flags; // of this function
} Accelerator;

static const Expression *bounded(Accelerator *accelerator, const Expression *value) {
  return edit_limit_depth(accelerator->program, accelerator->function, accelerator->block,
                          accelerator->location, value);
}

static void assign(Accelerator *accelerator, Variable *target, const Expression *value) {
  value = bounded(accelerator, value);
  VECTOR_PUSH(&accelerator->block->instructions,
              instruction_assign(accelerator->program, accelerator->location, target, value));
}

static Variable *temporary(Accelerator *accelerator, Type type) {
  return program_add_temporary(accelerator->program, accelerator->function, type);
}

static const Expression *hold(Accelerator *accelerator, const Expression *value) {
  if (value->kind == OPERATOR_CONSTANT) {
    return value;
  }
  Variable *held = temporary(accelerator, value->type);
  assign(accelerator, held, value);
  return expression_variable(accelerator->arena, held);
}

static const Expression *least(Accelerator *accelerator, const Expression *left,
                               const Expression *right) {
  Arena *arena = accelerator->arena;
  return hold(accelerator,
              fold_conditional(arena, fold_binary(arena, OPERATOR_LESS, left, right), left, right));
}

static const Expression *least_limit(Accelerator *accelerator, const Summary *summary) {
  unsigned width = 0;
  VECTOR_EACH(limit, &summary->limits) {
    width = (*limit)->type.width > width ? (*limit)->type.width : width;
  }
  const Expression *result = NULL;
  VECTOR_EACH(limit, &summary->limits) {
    const Expression *value =
        hold(accelerator, fold_cast(accelerator->arena, type_unsigned(width), *limit));
    result = result ? least(accelerator, value, result) : value;
  }
  return result;
}

static const Expression *pick(Accelerator *accelerator, Type type) {
  if (!accelerator->flag) {
    accelerator->flag = temporary(accelerator, type_bool());
    map_put(&accelerator->probes, accelerator->flag->id, PROBE_FLAG);
    VECTOR_PUSH(&accelerator->flags, accelerator->flag);
  }
  Instruction choice =
      instruction_make(accelerator->program, INSTRUCTION_DECLARE, accelerator->location, 0, NULL);
  choice.target = temporary(accelerator, type);
  choice.site = program_add_site(accelerator->program);
  map_put(&accelerator->probes, choice.target->id, PROBE_CHOICE);
  VECTOR_PUSH(&accelerator->block->instructions, choice);
  return expression_variable(accelerator->arena, choice.target);
}

// The width of a count after which all series are back at their start.
static unsigned period_width(const Summary *summary) {
  unsigned width = 1;
  VECTOR_EACH(solved, &summary->solved) {
    unsigned own = solved->variable->type.width + (series_degree(&solved->series) > 1);
    width = own > width ? own : width;
  }
  return width;
}

// Returns false if no execution gets beyond the shortcut.
static bool emit_skip(Accelerator *accelerator, const Summary *summary) {
  Arena *arena = accelerator->arena;
  const Expression *count = least_limit(accelerator, summary);
  if (!count && !summary->needs_probe) {
    return false;
  }
  if (!count) {
    count = pick(accelerator, type_unsigned(period_width(summary)));
    assign(accelerator, accelerator->flag, expression_bool(arena, true));
  } else if (summary->needs_probe) {
    const Expression *picked = pick(accelerator, count->type);
    assign(accelerator, accelerator->flag, fold_binary(arena, OPERATOR_LESS, picked, count));
    count = least(accelerator, picked, count);
  }
  ExpressionList values = {0};
  VECTOR_EACH(solved, &summary->solved) {
    VECTOR_PUSH(&values, hold(accelerator, series_at(arena, &solved->series, count)));
  }
  for (size_t i = 0; i < values.count; i++) {
    assign(accelerator, summary->solved.items[i].variable, values.items[i]);
  }
  VECTOR_FREE(&values);
  return true;
}

static void emit_shortcut(Accelerator *accelerator, const Summary *summary) {
  const Expression *applies = expression_bool(accelerator->arena, true);
  VECTOR_EACH(condition, &summary->conditions) {
    applies = bounded(accelerator, fold_and(accelerator->arena, applies, *condition));
  }
  Block *skip = program_add_block(accelerator->program, accelerator->function);
  Block *next = program_add_block(accelerator->program, accelerator->function);
  edit_branch(accelerator->block, applies, skip, next);
  accelerator->block = skip;
  if (emit_skip(accelerator, summary)) {
    edit_goto(skip, accelerator->body);
  }
  accelerator->block = next;
}

static void open_head(Accelerator *accelerator, Block *head) {
  accelerator->body = program_add_block(accelerator->program, accelerator->function);
  accelerator->body->instructions = edit_take_instructions(head);
  accelerator->body->exit = head->exit;
  accelerator->block = program_add_block(accelerator->program, accelerator->function);
  accelerator->location = head->mark->keyword;
  accelerator->flag = NULL;
  edit_goto(head, accelerator->block);
}

static void close_head(Accelerator *accelerator, Block *head) {
  Arena *arena = accelerator->arena;
  edit_goto(accelerator->block, accelerator->body);
  if (accelerator->flag) {
    const Expression *goes_on = fold_not(arena, expression_variable(arena, accelerator->flag));
    VECTOR_PUSH(&head->instructions,
                instruction_assume(accelerator->program, accelerator->location, goes_on));
  }
}

static bool is_useful(const Summary *summary) {
  VECTOR_EACH(limit, &summary->limits) {
    if (expression_is_constant(*limit, 0)) {
      return false;
    }
  }
  return summary->limits.count > 0 || period_width(summary) <= BITS_MAXIMUM_WIDTH;
}

static bool accelerate_loop(Accelerator *accelerator, const Loop *loop) {
  Block *head = accelerator->function->blocks.items[loop->head];
  PathList paths =
      paths_find(accelerator->arena, accelerator->function, loop, &accelerator->probes);
  unsigned shortcuts = 0;
  VECTOR_EACH(path, &paths) {
    Summary summary;
    if (summary_compute(accelerator->arena, path, &summary) && is_useful(&summary) &&
        shortcuts < MOST_SHORTCUTS) {
      if (shortcuts++ == 0) {
        open_head(accelerator, head);
      }
      emit_shortcut(accelerator, &summary);
    }
    summary_free(&summary);
  }
  if (shortcuts > 0) {
    close_head(accelerator, head);
  }
  paths_free(&paths);
  return shortcuts > 0;
}

// How many levels of loops each loop has inside it. The caller frees the result.
static unsigned *loop_heights(const Function *function) {
  unsigned *heights = memory_allocate(function->loops.count, sizeof(unsigned));
  for (size_t i = function->loops.count; i-- > 0;) {
    int32_t parent = function->loops.items[i].parent;
    if (parent != LOOP_NONE && heights[parent] <= heights[i]) {
      heights[parent] = heights[i] + 1;
    }
  }
  return heights;
}

static unsigned accelerate_function(Accelerator *accelerator, Deadline deadline) {
  Function *function = accelerator->function;
  unsigned total = 0;
  for (unsigned height = 0; height < DEEPEST_NEST; height++) {
    unsigned *heights = loop_heights(function);
    unsigned before = total;
    for (size_t i = 0; i < function->loops.count; i++) {
      if (heights[i] == height && !deadline_passed_after(deadline, WORK_PER_LOOP)) {
        total += accelerate_loop(accelerator, &function->loops.items[i]);
      }
    }
    free(heights);
    if (total != before) {
      function_normalise(accelerator->program, function);
    }
  }
  accelerator->block = function->blocks.items[0];
  while (accelerator->flags.count > 0) {
    assign(accelerator, VECTOR_POP(&accelerator->flags),
           expression_bool(accelerator->arena, false));
  }
  return total;
}

unsigned closed_form_apply(Program *program, Deadline deadline) {
  // A loop that never ends would turn into a halt, with no leak check.
  if (program->tracks_leaks) {
    return 0;
  }
  Accelerator accelerator = {.program = program, .arena = &program->arena};
  unsigned total = 0;
  VECTOR_EACH(function, &program->functions) {
    accelerator.function = *function;
    total += accelerate_function(&accelerator, deadline);
  }
  map_free(&accelerator.probes);
  VECTOR_FREE(&accelerator.flags);
  return total;
}
