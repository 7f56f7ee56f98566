// Runs once through the blocks symbolically, starting afresh at each loop head and merging at
// joins.
#include "techniques/cell/survey.h"

#include "ir/edit.h"
#include "ir/fold.h"
#include "support/memory.h"
#include "techniques/cell/index_sum.h"

enum {
  MOST_INSTRUCTIONS = 2000,
  MOST_LOOPS = 64,
  MOST_CHANGES = 48,
  MOST_GUARDS = 24,
  LARGEST_VALUE = 120,
};

typedef struct Walk {
  CellSurvey *survey;
  ProgramPoint *states; // by block
  ProgramPoint *current;
  ExpressionList *loads;
} Walk;

static void snapshot_free(ProgramPoint *snapshot) {
  VECTOR_FREE(&snapshot->guard);
  VECTOR_FREE(&snapshot->changes);
  snapshot->is_reached = false;
}

static ExpressionList copy_list(const ExpressionList *list) {
  return (ExpressionList){memory_duplicate(list->items, list->count, sizeof(*list->items)),
                          list->count, list->count};
}

static ProgramPoint snapshot_copy(const ProgramPoint *original) {
  ProgramPoint copy = {.is_reached = true, .guard = copy_list(&original->guard)};
  VECTOR_EACH(change, &original->changes) {
    VECTOR_PUSH(&copy.changes, *change);
  }
  return copy;
}

static Change *find_change(const ProgramPoint *snapshot, const Expression *place) {
  VECTOR_EACH(change, &snapshot->changes) {
    if (expression_equal(change->place, place)) {
      return change;
    }
  }
  return NULL;
}

static const Expression *value_in(const ProgramPoint *snapshot, const Expression *place) {
  const Change *change = find_change(snapshot, place);
  return change ? change->value : place;
}

static void count_node(void *count, const Expression *node) {
  (void)node;
  ++*(unsigned *)count;
}

static bool is_small(const Expression *expression) {
  unsigned size = 0;
  expression_visit(expression, count_node, &size);
  return size <= LARGEST_VALUE;
}

// A value that nothing is known about is a register that never holds still.
static const Expression *unknown(CellSurvey *survey, Type type) {
  Variable *variable = program_add_temporary(survey->program, survey->function, type);
  map_put(&survey->assignment_counts, variable->id, 2);
  for (size_t i = 0; i < survey->function->loops.count; i++) {
    map_put(&survey->loops[i].is_written, variable->id, true);
  }
  return expression_variable(survey->arena, variable);
}

static void set_value(CellSurvey *survey, ProgramPoint *snapshot, const Expression *place,
                      const Expression *value) {
  value = value && is_small(value) ? value : unknown(survey, place->type);
  Change *change = find_change(snapshot, place);
  if (change) {
    change->value = value;
  } else if (snapshot->changes.count < MOST_CHANGES) {
    VECTOR_PUSH(&snapshot->changes, (Change){place, value});
  }
}

static const Expression *look_up(void *context, const Expression *node) {
  Walk *walk = context;
  if (node->kind != OPERATOR_VARIABLE && node->kind != OPERATOR_LOAD) {
    return fold_node(walk->survey->arena, node);
  }
  const Expression *value = value_in(walk->current, node);
  if (value == node && node->kind == OPERATOR_LOAD && walk->loads) {
    survey_collect_loads(node, walk->loads);
  }
  return value;
}

static const Expression *evaluate(Walk *walk, const Expression *expression) {
  return is_small(expression) ? expression_rewrite(walk->survey->arena, expression, look_up, walk)
                              : unknown(walk->survey, expression->type);
}

static void add_guard(ProgramPoint *snapshot, const Expression *condition) {
  if (condition->kind == OPERATOR_AND) {
    add_guard(snapshot, condition->operands[0]);
    add_guard(snapshot, condition->operands[1]);
  } else if (snapshot->guard.count < MOST_GUARDS && is_small(condition)) {
    VECTOR_PUSH(&snapshot->guard, condition);
  }
}

// Consumes `arriving`.
static void merge(CellSurvey *survey, ProgramPoint *joined, ProgramPoint arriving) {
  if (!joined->is_reached) {
    *joined = arriving;
    return;
  }
  Arena *arena = survey->arena;
  size_t shared = 0;
  while (shared < joined->guard.count && shared < arriving.guard.count &&
         joined->guard.items[shared] == arriving.guard.items[shared]) {
    shared++;
  }
  joined->guard.count = shared;
  const Expression *came_this_way = expression_bool(arena, true);
  for (size_t i = shared; i < arriving.guard.count; i++) {
    came_this_way = fold_and(arena, came_this_way, arriving.guard.items[i]);
  }
  VECTOR_EACH(change, &arriving.changes) {
    set_value(survey, joined, change->place, value_in(joined, change->place));
  }
  VECTOR_EACH(change, &joined->changes) {
    set_value(
        survey, joined, change->place,
        fold_conditional(arena, came_this_way, value_in(&arriving, change->place), change->value));
  }
  snapshot_free(&arriving);
}

static void visit_instruction(Walk *walk, Block *block, size_t position) {
  CellSurvey *survey = walk->survey;
  const Instruction *instruction = &block->instructions.items[position];
  const Expression *first =
      instruction->operand_count > 0 ? evaluate(walk, instruction->operands[0]) : NULL;
  if (instruction->target && !instruction->target->in_memory) {
    // Outside loops, an input is as good a name as any.
    const Expression *place = expression_variable(survey->arena, instruction->target);
    set_value(survey, walk->current, place,
              instruction->kind == INSTRUCTION_ASSIGN ? first
              : block->loop == LOOP_NONE              ? place
                                                      : NULL);
  } else if (instruction->kind == INSTRUCTION_STORE) {
    const Expression *value = evaluate(walk, instruction->operands[1]);
    const Expression *cell = expression_load(survey->arena, value->type, first, NULL);
    set_value(survey, walk->current, cell, value);
    if (block->loop == LOOP_NONE) {
      VECTOR_PUSH(&survey->stores, (Change){cell, value});
    }
  } else if (instruction->kind == INSTRUCTION_ASSUME) {
    add_guard(walk->current, first);
  } else if (instruction->kind == INSTRUCTION_ASSERT) {
    VECTOR_PUSH(&survey->goals,
                (CellGoal){block, position, first, copy_list(&walk->current->guard)});
  }
}

// What was known before the loop, as far as it leaves that alone.
static ProgramPoint after_loop(const CellSurvey *survey, int32_t loop) {
  ProgramPoint state = {.is_reached = true};
  if (survey->function->loops.items[loop].parent != LOOP_NONE) {
    const LoopSurvey *left = &survey->loops[loop];
    state.guard = copy_list(&left->entry.guard);
    VECTOR_EACH(change, &left->entry.changes) {
      if (!survey_varies(survey, loop, change->place)) {
        VECTOR_PUSH(&state.changes, *change);
      }
    }
  }
  return state;
}

static void follow_edge(Walk *walk, const Block *block, const Block *successor,
                        const Expression *condition) {
  CellSurvey *survey = walk->survey;
  const Loop *loops = survey->function->loops.items;
  int32_t left = LOOP_NONE;
  for (int32_t loop = block->loop; loop != LOOP_NONE && !loop_contains(&loops[loop], successor);
       loop = loops[loop].parent) {
    left = loop;
  }
  ProgramPoint state = left == LOOP_NONE ? snapshot_copy(walk->current) : after_loop(survey, left);
  if (condition && left == LOOP_NONE) {
    add_guard(&state, condition);
  }
  ProgramPoint *destination = &walk->states[successor->index];
  if (block_heads_loop(survey->function, successor)) {
    LoopSurvey *loop = &survey->loops[successor->loop];
    destination = successor->index <= block->index ? &loop->end : &loop->entry;
  }
  merge(survey, destination, state);
}

static void visit_block(Walk *walk, Block *block) {
  CellSurvey *survey = walk->survey;
  walk->current = &walk->states[block->index];
  walk->loads = block->loop == LOOP_NONE ? NULL : &survey->loops[block->loop].loads;
  for (size_t i = 0; i < block->instructions.count; i++) {
    visit_instruction(walk, block, i);
  }
  const BlockExit *exit = &block->exit;
  if (exit->kind == EXIT_GOTO) {
    follow_edge(walk, block, exit->successors[0], NULL);
  } else if (exit->kind == EXIT_BRANCH) {
    const Expression *condition = evaluate(walk, exit->value);
    follow_edge(walk, block, exit->successors[0], condition);
    follow_edge(walk, block, exit->successors[1], fold_not(survey->arena, condition));
  }
  snapshot_free(walk->current);
}

static void note_writes(CellSurvey *survey, const Block *block, const Instruction *instruction) {
  const Variable *target = instruction->kind == INSTRUCTION_DEAD ? NULL : instruction->target;
  if (target) {
    uint64_t count = map_get(&survey->assignment_counts, target->id);
    map_put(&survey->assignment_counts, target->id, count + (block->loop == LOOP_NONE ? 1 : 2));
  }
  for (int32_t loop = block->loop; loop != LOOP_NONE;
       loop = survey->function->loops.items[loop].parent) {
    if (target) {
      map_put(&survey->loops[loop].is_written, target->id, true);
    } else if (instruction->kind == INSTRUCTION_STORE) {
      VECTOR_PUSH(&survey->loops[loop].stored_bases, fold_pointer_base(instruction->operands[0]));
    }
  }
}

// A step of one spares divisions, and the tested counter has the plainest bounds.
static unsigned merit(const LoopSurvey *loop, const LoopCounter *counter) {
  bool is_tested =
      loop->end.guard.count > 0 && expression_mentions(loop->end.guard.items[0], counter->variable);
  return 2U * (llabs(counter->step) == 1) + is_tested;
}

static void find_counters(CellSurvey *survey, int32_t index) {
  LoopSurvey *loop = &survey->loops[index];
  VECTOR_EACH(change, &loop->end.changes) {
    if (change->place->kind != OPERATOR_VARIABLE || !type_is_integer(change->place->type)) {
      continue;
    }
    IndexSum step = index_sum_difference(change->value, change->place);
    if (!index_sum_is_constant(&step) || step.constant == 0) {
      continue;
    }
    const Expression *start = value_in(&loop->entry, change->place);
    if (start->reads_memory || survey_varies(survey, index, start)) {
      start = expression_unary(survey->arena, OPERATOR_AT_ENTRY, change->place);
    }
    LoopCounter counter = {change->place->variable, step.constant, start};
    VECTOR_PUSH(&loop->counters, counter);
    if (merit(loop, &counter) > merit(loop, &loop->counters.items[0])) {
      VECTOR_LAST(&loop->counters) = loop->counters.items[0];
      loop->counters.items[0] = counter;
    }
  }
}

static bool is_tractable(const Function *function) {
  size_t size = function->blocks.count;
  VECTOR_EACH(block, &function->blocks) {
    size += (*block)->instructions.count;
  }
  bool is_regular = true;
  VECTOR_EACH(loop, &function->loops) {
    is_regular &= !loop->has_side_entry;
  }
  return is_regular && size <= MOST_INSTRUCTIONS && function->loops.count > 0 &&
         function->loops.count <= MOST_LOOPS;
}

bool survey_compute(Program *program, CellSurvey *survey) {
  Function *function = program->entry;
  if (!is_tractable(function)) {
    return false;
  }
  *survey = (CellSurvey){program, &program->arena, function,
                         .loops = memory_allocate(function->loops.count, sizeof(LoopSurvey))};
  EACH_INSTRUCTION(instruction, function) {
    note_writes(survey, *instruction_block, instruction);
  }
  Walk walk = {.survey = survey,
               .states = memory_allocate(function->blocks.count, sizeof(ProgramPoint))};
  VECTOR_EACH(block, &function->blocks) {
    visit_block(&walk, *block);
  }
  free(walk.states);
  for (int32_t i = 0; i < (int32_t)function->loops.count; i++) {
    find_counters(survey, i);
    survey_solve_recurrences(survey, i);
  }
  return true;
}

void survey_free(CellSurvey *survey) {
  for (size_t i = 0; i < survey->function->loops.count; i++) {
    LoopSurvey *loop = &survey->loops[i];
    snapshot_free(&loop->entry);
    snapshot_free(&loop->end);
    VECTOR_FREE(&loop->loads);
    VECTOR_FREE(&loop->recurrences);
    VECTOR_FREE(&loop->counters);
    VECTOR_FREE(&loop->stored_bases);
    map_free(&loop->is_written);
  }
  VECTOR_EACH(goal, &survey->goals) {
    VECTOR_FREE(&goal->guard);
  }
  VECTOR_FREE(&survey->goals);
  VECTOR_FREE(&survey->stores);
  map_free(&survey->assignment_counts);
  free(survey->loops);
}
