// A sum over an array depends on all its cells, not on one. So where the cells' contents can be
// guessed, the sum is taken over the guess, and a new assertion, about one cell, backs that up.
#include "techniques/cell/cell.h"

#include "ir/edit.h"
#include "ir/fold.h"
#include "techniques/cell/match.h"

enum {
  MOST_RESOLUTIONS = 64,
  DEEPEST_CONTENTS = 24,
};

// The value that a register had during a loop, kept for later ones.
typedef struct Record {
  int32_t loop;
  const Expression *original;
  Variable *copy;
} Record;

typedef struct Resolver {
  CellSurvey survey;
  int32_t reader;  // the loop whose loads are being resolved
  int32_t storing; // the loop whose stored value is
  unsigned budget;
  VECTOR(Record) records;
  bool changed;
} Resolver;

void cell_add_lemma(Program *program, Block *block, Location location,
                    const Expression *condition) {
  uint32_t property =
      program_add_property(program, (Property){PROPERTY_ASSERTION, location, location,
                                               program->entry->name, "a lemma about a cell"});
  condition = edit_limit_depth(program, program->entry, block, location, condition);
  VECTOR_PUSH(&block->instructions, instruction_assert(program, location, condition, property));
}

static const Expression *use_record(void *context, const Expression *node) {
  Resolver *resolver = context;
  const CellSurvey *survey = &resolver->survey;
  if (node->kind != OPERATOR_VARIABLE || survey_is_stable(survey, node) ||
      survey_varies(survey, resolver->storing, node)) {
    return node;
  }
  VECTOR_EACH(record, &resolver->records) {
    if (record->loop == resolver->storing && record->original->variable == node->variable) {
      return expression_variable(survey->arena, record->copy);
    }
  }
  Variable *copy = program_add_temporary(survey->program, survey->function, node->type);
  VECTOR_PUSH(&resolver->records, (Record){resolver->storing, node, copy});
  return expression_variable(survey->arena, copy);
}

static const Expression *resolve_load(Resolver *resolver, const Expression *load, int32_t before);

static bool is_stored_since(const Resolver *resolver, const Expression *load, int32_t first) {
  bool found = false;
  for (int32_t loop = first; loop <= resolver->reader; loop++) {
    found |= survey_stores_to(&resolver->survey, loop, load);
  }
  return found;
}

// The value, which `loop` stored, in terms that still hold in the reader; or NULL.
static const Expression *resolve_loads(Resolver *resolver, const Expression *value, int32_t loop) {
  ExpressionList loads = {0};
  survey_collect_loads(value, &loads);
  for (size_t i = loads.count; value && i-- > 0;) {
    const Expression *contents = resolve_load(resolver, loads.items[i], loop);
    if (contents) {
      value = survey_replace(resolver->survey.arena, value, loads.items[i], contents);
    } else if (is_stored_since(resolver, loads.items[i], loop)) {
      value = NULL;
    }
  }
  VECTOR_FREE(&loads);
  return value && value->depth <= DEEPEST_CONTENTS ? value : NULL;
}

static void note_entry_value(void *found, const Expression *node) {
  *(bool *)found |= node->kind == OPERATOR_AT_ENTRY;
}

static const Expression *resolve_store(Resolver *resolver, const Match *match,
                                       const Expression *stored) {
  const CellSurvey *survey = &resolver->survey;
  int32_t loop = match->loops[0];
  Match anywhere = *match;
  for (unsigned i = 0; i < match->count; i++) {
    const Expression *iteration = match->iterations[i];
    anywhere.iterations[i] =
        iteration ? expression_constant(survey->arena, iteration->type, 1) : NULL;
  }
  if (survey_varies(survey, match->loops[match->count - 1],
                    match_apply(survey, &anywhere, stored))) {
    return NULL;
  }
  resolver->storing = match->loops[match->count - 1];
  const Expression *value =
      match_apply(survey, match, expression_rewrite(survey->arena, stored, use_record, resolver));
  bool has_entry_value = false;
  expression_visit(value, note_entry_value, &has_entry_value);
  return has_entry_value ? NULL : resolve_loads(resolver, value, loop);
}

// What the last loop before `before` that stores to the cell leaves in it, or NULL.
static const Expression *resolve_load(Resolver *resolver, const Expression *load, int32_t before) {
  const CellSurvey *survey = &resolver->survey;
  const Expression *contents = NULL;
  for (int32_t loop = before - 1; !contents && loop >= 0 && resolver->budget > 0; loop--) {
    VECTOR_EACH(change, &survey->loops[loop].end.changes) {
      Match match;
      if (change->place->kind != OPERATOR_LOAD ||
          !match_find(survey, loop, change->place, load, &match)) {
        continue;
      }
      resolver->budget -= resolver->budget > 0;
      const Expression *value = resolve_store(resolver, &match, change->value);
      if (!value) {
        return NULL;
      }
      contents =
          contents ? fold_conditional(survey->arena, match.condition, value, contents) : value;
    }
  }
  return contents;
}

static void substitute_in(Resolver *resolver, Block *block, const Expression **operand,
                          Location location) {
  Arena *arena = resolver->survey.arena;
  ExpressionList loads = {0};
  survey_collect_loads(*operand, &loads);
  VECTOR_EACH(load, &loads) {
    resolver->budget = MOST_RESOLUTIONS;
    bool is_eligible = type_is_integer((*load)->type) && (*operand)->depth <= DEEPEST_CONTENTS &&
                       !survey_stores_to(&resolver->survey, block->loop, *load);
    const Expression *contents = is_eligible ? resolve_load(resolver, *load, block->loop) : NULL;
    if (contents) {
      cell_add_lemma(resolver->survey.program, block, location,
                     fold_binary(arena, OPERATOR_EQUAL, *load, contents));
      *operand = survey_replace(arena, *operand, *load, contents);
      resolver->changed = true;
    }
  }
  VECTOR_FREE(&loads);
}

// Whether a register, or each cell in its turn, is made from its own earlier value and from memory.
static bool accumulates_cells(const CellSurvey *survey, int32_t loop) {
  VECTOR_EACH(change, &survey->loops[loop].end.changes) {
    if (change->place->kind == OPERATOR_LOAD
            ? survey_previous_cell(survey, loop, change) != NULL
            : change->value->reads_memory &&
                  expression_mentions(change->value, change->place->variable)) {
      return true;
    }
  }
  return false;
}

static void substitute_block(Resolver *resolver, Block *block) {
  InstructionList instructions = edit_take_instructions(block);
  resolver->reader = block->loop;
  VECTOR_EACH(instruction, &instructions) {
    if (instruction->kind == INSTRUCTION_ASSIGN || instruction->kind == INSTRUCTION_STORE) {
      substitute_in(resolver, block, &instruction->operands[instruction->operand_count - 1],
                    instruction->location);
    }
    VECTOR_PUSH(&block->instructions, *instruction);
  }
  VECTOR_FREE(&instructions);
  if (block->exit.kind == EXIT_BRANCH) {
    substitute_in(resolver, block, &block->exit.value, block->exit.location);
  }
}

static void keep_records(Resolver *resolver) {
  Program *program = resolver->survey.program;
  Block **blocks = program->entry->blocks.items;
  VECTOR_EACH(record, &resolver->records) {
    const Expression *zero = expression_constant(&program->arena, record->copy->type, 0);
    VECTOR_PUSH(&blocks[0]->instructions,
                instruction_assign(program, (Location){0}, record->copy, zero));
    VECTOR_PUSH(&blocks[program->entry->loops.items[record->loop].head]->instructions,
                instruction_assign(program, (Location){0}, record->copy, record->original));
  }
  VECTOR_FREE(&resolver->records);
}

bool cell_substitute_known(Program *program) {
  Resolver resolver = {0};
  if (!survey_compute(program, &resolver.survey)) {
    return false;
  }
  VECTOR_EACH(block, &program->entry->blocks) {
    if ((*block)->loop != LOOP_NONE && accumulates_cells(&resolver.survey, (*block)->loop)) {
      substitute_block(&resolver, *block);
    }
  }
  keep_records(&resolver);
  survey_free(&resolver.survey);
  return resolver.changed;
}
