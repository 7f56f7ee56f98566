// Chooses one arbitrary iteration for the assertions about arrays: a ghost value for the counter of
// each loop around them.
#include "techniques/cell/cell.h"

#include "ir/edit.h"
#include "ir/fold.h"
#include "support/memory.h"
#include "techniques/cell/guesses.h"
#include "techniques/cell/index_sum.h"
#include "techniques/cell/match.h"

enum {
  DEEPEST_PRODUCT = 10,
};

typedef struct Focus {
  CellSurvey survey;
  Program *program;
  Arena *arena;
  Map ghosts;            // by depth and type, so that all loops speak of the same cells
  VariableList declared; // the ghosts
  Variable **is_chosen;  // by loop: this is the iteration of the ghost
  TargetList targets;
} Focus;

static const Loop *loop_at(const Focus *focus, int32_t loop) {
  return &focus->survey.function->loops.items[loop];
}

static uint64_t ghost_key(const Focus *focus, int32_t loop) {
  Type type = survey_counter(&focus->survey, loop)->variable->type;
  uint64_t key = 0;
  for (int32_t outer = loop; outer != LOOP_NONE; outer = loop_at(focus, outer)->parent) {
    key++;
  }
  return key << 16 | (uint64_t)type.kind << 8 | type.width;
}

static const Expression *ghost_of(Focus *focus, int32_t loop) {
  Type type = survey_counter(&focus->survey, loop)->variable->type;
  uint64_t key = ghost_key(focus, loop);
  Variable *ghost = map_get_pointer(&focus->ghosts, key);
  if (!ghost) {
    ghost = program_add_temporary(focus->program, focus->survey.function, type);
    ghost->name = "ghost";
    map_put_pointer(&focus->ghosts, key, ghost);
    VECTOR_PUSH(&focus->declared, ghost);
  }
  return expression_variable(focus->arena, ghost);
}

// Without this, a ghost far outside the array could name one of its cells by wrapping.
static const Expression *cannot_wrap(Focus *focus, const Expression *claim,
                                     const Expression *ghost) {
  Arena *arena = focus->arena;
  ExpressionList loads = {0};
  survey_collect_loads(claim, &loads);
  int64_t stride = 1;
  VECTOR_EACH(load, &loads) {
    IndexSum offset = index_sum_of(fold_pointer_offset(arena, (*load)->operands[0]));
    int64_t own = llabs(index_sum_take(&offset, ghost->variable));
    stride = own > stride ? own : stride;
  }
  VECTOR_FREE(&loads);
  Bits limit = bits_mask(focus->program->pointer_width) / (Bits)stride;
  return limit >= type_maximum(ghost->type)
             ? expression_bool(arena, true)
             : fold_binary(arena, OPERATOR_LESS_EQUAL, ghost,
                           expression_constant(arena, ghost->type, limit));
}

static void add_premises(Focus *focus, const Match *chosen, const ExpressionList *guard,
                         Target *target) {
  Arena *arena = focus->arena;
  VECTOR_EACH(condition, guard) {
    const Expression *premise = match_apply(&focus->survey, chosen, *condition);
    if (!premise->reads_memory && survey_is_stable(&focus->survey, premise)) {
      // Outside loops there is no ghost, and the guard is all that limits the program's own index.
      bool limits_index = premise != *condition || chosen->count == 0;
      target->bounds = limits_index ? fold_and(arena, target->bounds, premise) : target->bounds;
    } else if (chosen->count == 0 ||
               !survey_varies(&focus->survey, chosen->loops[chosen->count - 1], premise)) {
      target->claim = fold_or(arena, fold_not(arena, premise), target->claim);
    }
  }
}

static Target make_target(Focus *focus, const CellGoal *goal, const Match *chosen) {
  Arena *arena = focus->arena;
  Target target = {goal->block->index, expression_bool(arena, true),
                   match_apply(&focus->survey, chosen, goal->condition), chosen->iterations[0]};
  add_premises(focus, chosen, &goal->guard, &target);
  for (unsigned i = 0; i < chosen->count; i++) {
    add_premises(focus, chosen, &focus->survey.loops[chosen->loops[i]].entry.guard, &target);
    const Expression *ghost = chosen->iterations[i];
    if (ghost) {
      const LoopCounter *counter = survey_counter(&focus->survey, chosen->loops[i]);
      const Expression *now = expression_variable(arena, counter->variable);
      const Expression *has_started =
          fold_binary(arena, OPERATOR_LESS_EQUAL, counter->step > 0 ? counter->start : now,
                      counter->step > 0 ? now : counter->start);
      add_premises(focus, chosen,
                   &(ExpressionList){&has_started, counter->start->kind != OPERATOR_AT_ENTRY, 0},
                   &target);
      target.bounds = fold_and(arena, target.bounds, cannot_wrap(focus, target.claim, ghost));
    }
  }
  return target;
}

static bool concerns_memory(const CellGoal *goal) {
  bool found = goal->condition->reads_memory;
  VECTOR_EACH(condition, &goal->guard) {
    found |= (*condition)->reads_memory;
  }
  return found;
}

// Returns when the assertion is checked.
static const Expression *focus_goal(Focus *focus, const CellGoal *goal) {
  Arena *arena = focus->arena;
  const Expression *is_checked = expression_bool(arena, true);
  Match chosen = {0};
  for (int32_t loop = goal->block->loop; loop != LOOP_NONE && chosen.count < MATCH_MOST_LEVELS;
       loop = loop_at(focus, loop)->parent) {
    if (survey_counter(&focus->survey, loop)) {
      chosen.iterations[chosen.count] = ghost_of(focus, loop);
      if (!focus->is_chosen[loop]) {
        focus->is_chosen[loop] =
            program_add_temporary(focus->program, focus->survey.function, type_bool());
      }
      is_checked = fold_and(arena, is_checked, expression_variable(arena, focus->is_chosen[loop]));
    }
    chosen.loops[chosen.count++] = loop;
  }
  chosen.loops[0] = goal->block->loop;
  VECTOR_PUSH(&focus->targets, make_target(focus, goal, &chosen));
  return is_checked;
}

static void insert(Block *block, size_t position, Instruction instruction) {
  InstructionList *instructions = &block->instructions;
  VECTOR_PUSH(instructions, instruction);
  for (size_t i = instructions->count - 1; i > position; i--) {
    instructions->items[i] = instructions->items[i - 1];
  }
  instructions->items[position] = instruction;
}

// Last first, so that the positions of the others stay.
static void focus_goals(Focus *focus) {
  for (size_t i = focus->survey.goals.count; i-- > 0;) {
    const CellGoal *goal = &focus->survey.goals.items[i];
    Instruction *assertion = &goal->block->instructions.items[goal->position];
    const Expression *condition = assertion->operands[0];
    if (!concerns_memory(goal) || condition->depth >= EXPRESSION_MAXIMUM_DEPTH) {
      continue;
    }
    assertion->operands[0] =
        fold_or(focus->arena, fold_not(focus->arena, focus_goal(focus, goal)), condition);
    insert(goal->block, goal->position + 1,
           instruction_assume(focus->program, assertion->location, condition));
  }
}

static void declare_ghosts(Focus *focus) {
  Program *program = focus->program;
  Block **blocks = program->entry->blocks.items;
  for (int32_t loop = 0; loop < (int32_t)program->entry->loops.count; loop++) {
    if (focus->is_chosen[loop]) {
      const Expression *now =
          expression_variable(focus->arena, survey_counter(&focus->survey, loop)->variable);
      insert(blocks[loop_at(focus, loop)->head], 0,
             instruction_assign(
                 program, (Location){0}, focus->is_chosen[loop],
                 fold_binary(focus->arena, OPERATOR_EQUAL, now, ghost_of(focus, loop))));
    }
  }
  VECTOR_EACH(ghost, &focus->declared) {
    Instruction declaration =
        instruction_make(program, INSTRUCTION_DECLARE, (Location){0}, 0, NULL);
    declaration.target = *ghost;
    declaration.site = program_add_site(program);
    insert(blocks[0], 0, declaration);
  }
}

typedef struct Specialiser {
  Arena *arena;
  const Expression *counter;
  const Expression *ghost;
} Specialiser;

// A solver is slow to see that equal factors give equal products. So in the chosen iteration, a
// product is written just as the guesses write it.
static const Expression *specialise(void *context, const Expression *node) {
  const Specialiser *specialiser = context;
  Arena *arena = specialiser->arena;
  bool is_product = node->kind == OPERATOR_MULTIPLY && node->operands[1]->kind != OPERATOR_CONSTANT;
  if (!is_product || node->depth > DEEPEST_PRODUCT ||
      !expression_mentions(node, specialiser->counter->variable)) {
    return node;
  }
  return expression_conditional(
      arena, expression_binary(arena, OPERATOR_EQUAL, specialiser->counter, specialiser->ghost),
      survey_replace(arena, node, specialiser->counter, specialiser->ghost), node);
}

static void specialise_products(Focus *focus) {
  VECTOR_EACH(block, &focus->survey.function->blocks) {
    int32_t loop = (*block)->loop;
    const LoopCounter *counter = loop == LOOP_NONE ? NULL : survey_counter(&focus->survey, loop);
    if (counter && map_get(&focus->ghosts, ghost_key(focus, loop))) {
      Specialiser specialiser = {focus->arena, expression_variable(focus->arena, counter->variable),
                                 ghost_of(focus, loop)};
      edit_rewrite_block(focus->arena, *block, specialise, &specialiser);
    }
  }
}

static bool is_indexed(const CellSurvey *survey, int32_t loop, const Expression *load) {
  return survey_counter(survey, loop) &&
         survey_varies(survey, loop, fold_pointer_offset(survey->arena, load->operands[0]));
}

bool cell_applies(Program *program) {
  CellSurvey survey;
  if (!survey_compute(program, &survey)) {
    return false;
  }
  bool found = false;
  for (int32_t loop = 0; loop < (int32_t)program->entry->loops.count; loop++) {
    const LoopSurvey *facts = &survey.loops[loop];
    VECTOR_EACH(load, &facts->loads) {
      found |= is_indexed(&survey, loop, *load);
    }
    VECTOR_EACH(change, &facts->end.changes) {
      found |= change->place->kind == OPERATOR_LOAD && is_indexed(&survey, loop, change->place);
    }
  }
  survey_free(&survey);
  return found;
}

static bool is_free_choice(const Instruction *instruction) {
  return (instruction->kind == INSTRUCTION_INPUT || instruction->kind == INSTRUCTION_DECLARE) &&
         !instruction->target->in_memory && instruction->target->owner &&
         type_is_integer(instruction->target->type);
}

// An index that the program chooses after its loops is a ghost already, once it is chosen before
// them. An arbitrary value that is a register's only one, and is chosen at most once, may be chosen
// at any time before its use, so the verdict stays.
static void choose_early(Function *function) {
  Map writes = {0};
  EACH_INSTRUCTION(instruction, function) {
    uint64_t count = instruction->target ? map_get(&writes, instruction->target->id) : 0;
    // The end of a scope counts if it comes before the choice.
    if (instruction->target && (instruction->kind != INSTRUCTION_DEAD || count == 0)) {
      map_put(&writes, instruction->target->id, count + 1);
    }
  }
  Block *first = function->blocks.items[0];
  VECTOR_EACH(block, &function->blocks) {
    if (*block == first || (*block)->loop != LOOP_NONE) {
      continue;
    }
    InstructionList instructions = edit_take_instructions(*block);
    VECTOR_EACH(instruction, &instructions) {
      bool moves = is_free_choice(instruction) && map_get(&writes, instruction->target->id) == 1;
      VECTOR_PUSH(&(moves ? first : *block)->instructions, *instruction);
    }
    VECTOR_FREE(&instructions);
  }
  map_free(&writes);
}

void cell_focus(Program *program, InvariantList *guesses) {
  Focus focus = {.program = program, .arena = &program->arena};
  choose_early(program->entry);
  if (!survey_compute(program, &focus.survey)) {
    return;
  }
  focus.is_chosen = memory_allocate(program->entry->loops.count, sizeof(Variable *));
  focus_goals(&focus);
  specialise_products(&focus);
  declare_ghosts(&focus);
  cell_guess_scalars(&focus.survey, guesses);
  cell_guess_cells(&focus.survey, &focus.targets, guesses);
  free(focus.is_chosen);
  map_free(&focus.ghosts);
  VECTOR_FREE(&focus.declared);
  VECTOR_FREE(&focus.targets);
  survey_free(&focus.survey);
}
