// A sum over an array depends on all its cells, not on one. So where the cells' contents can be
// guessed, the sum is taken over the guess, and a new assertion, about one cell, backs that up.
#include "analysis/cell/cell.h"

#include "analysis/cell/match.h"
#include "ir/edit.h"
#include "ir/fold.h"
#include "ir/liveness.h"

enum {
  MOST_RESOLUTIONS = 64,
  DEEPEST_CONTENTS = 24,
};

typedef struct Resolver {
  Survey survey;
  Liveness *liveness;
  unsigned budget;
  bool changed;
} Resolver;

static const Expression *resolve_load(Resolver *resolver, const Expression *load, int32_t before);

// The expression without loads, or NULL.
static const Expression *resolve_loads(Resolver *resolver, const Expression *value,
                                       int32_t before) {
  ExpressionList loads = {0};
  survey_collect_loads(value, &loads);
  for (size_t i = loads.count; value && i-- > 0;) {
    const Expression *contents = resolve_load(resolver, loads.items[i], before);
    value =
        contents ? survey_replace(resolver->survey.arena, value, loads.items[i], contents) : NULL;
  }
  VECTOR_FREE(&loads);
  return value && value->depth <= DEEPEST_CONTENTS ? value : NULL;
}

// What the last loop before `before` that stores to the cell leaves in it, or NULL.
static const Expression *resolve_load(Resolver *resolver, const Expression *load, int32_t before) {
  const Survey *survey = &resolver->survey;
  const Expression *contents = NULL;
  for (int32_t loop = before - 1; !contents && loop >= 0 && resolver->budget > 0; loop--) {
    VECTOR_EACH(change, &survey->loops[loop].end.changes) {
      Match match;
      if (change->place->kind != OPERATOR_LOAD ||
          !match_find(survey, loop, change->place, load, &match)) {
        continue;
      }
      resolver->budget -= resolver->budget > 0;
      const Expression *value =
          resolve_loads(resolver, match_apply(survey, &match, change->value), loop);
      if (!value) {
        return NULL;
      }
      contents =
          contents ? fold_conditional(survey->arena, match.condition, value, contents) : value;
    }
  }
  return contents;
}

typedef struct Availability {
  const Resolver *resolver;
  const Block *block;
  const Expression *load;
  bool holds;
} Availability;

static void check_available(void *context, const Expression *node) {
  Availability *availability = context;
  if (node->kind == OPERATOR_VARIABLE && !expression_mentions(availability->load, node->variable)) {
    availability->holds &=
        survey_is_stable(&availability->resolver->survey, node) &&
        liveness_is_live(availability->resolver->liveness, availability->block, node->variable);
  }
  availability->holds &= node->kind != OPERATOR_AT_ENTRY && node->kind != OPERATOR_ADDRESS;
}

static void substitute_in(Resolver *resolver, Block *block, const Expression **operand,
                          Location location) {
  Program *program = resolver->survey.program;
  ExpressionList loads = {0};
  survey_collect_loads(*operand, &loads);
  VECTOR_EACH(load, &loads) {
    resolver->budget = MOST_RESOLUTIONS;
    const Expression *contents = resolve_load(resolver, *load, block->loop);
    Availability availability = {resolver, block, *load, type_is_integer((*load)->type)};
    if (contents) {
      expression_visit(contents, check_available, &availability);
    }
    if (!contents || !availability.holds || (*operand)->depth > DEEPEST_CONTENTS) {
      continue;
    }
    uint32_t lemma =
        program_add_property(program, (Property){PROPERTY_ASSERTION, location, location,
                                                 program->entry->name, "contents of a cell"});
    VECTOR_PUSH(&block->instructions,
                instruction_assert(program, location,
                                   fold_binary(&program->arena, OPERATOR_EQUAL, *load, contents),
                                   lemma));
    *operand = survey_replace(&program->arena, *operand, *load, contents);
    resolver->changed = true;
  }
  VECTOR_FREE(&loads);
}

static bool accumulates_cells(const LoopSurvey *loop) {
  VECTOR_EACH(change, &loop->end.changes) {
    if (change->place->kind == OPERATOR_VARIABLE && change->value->reads_memory &&
        expression_mentions(change->value, change->place->variable)) {
      return true;
    }
  }
  return false;
}

static void substitute_block(Resolver *resolver, Block *block) {
  InstructionList instructions = edit_take_instructions(block);
  VECTOR_EACH(instruction, &instructions) {
    if (instruction->kind == INSTRUCTION_ASSIGN) {
      substitute_in(resolver, block, &instruction->operands[0], instruction->location);
    }
    VECTOR_PUSH(&block->instructions, *instruction);
  }
  VECTOR_FREE(&instructions);
  if (block->exit.kind == EXIT_BRANCH) {
    substitute_in(resolver, block, &block->exit.value, block->exit.location);
  }
}

bool cell_substitute_known(Program *program) {
  Resolver resolver = {0};
  if (!survey_compute(program, &resolver.survey)) {
    return false;
  }
  resolver.liveness = liveness_compute(program->entry);
  VECTOR_EACH(block, &program->entry->blocks) {
    if ((*block)->loop != LOOP_NONE && accumulates_cells(&resolver.survey.loops[(*block)->loop])) {
      substitute_block(&resolver, *block);
    }
  }
  liveness_free(resolver.liveness);
  survey_free(&resolver.survey);
  return resolver.changed;
}
