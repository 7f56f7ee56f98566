// The proof obligation of a set of cuts. In a copy of the program, a cut ends no execution but sets
// a ghost flag, and a check counts only once the flag is set. If that copy is safe, then no failing
// execution meets a cut, so all of them are left in the cut program.
#include "contract/cuts.h"

#include <string.h>

typedef struct Obligation {
  Program *program;
  Variable *was_cut;
  InvariantList guesses;
} Obligation;

static Block *block_in(const Program *program, const Function *function, const Block *block) {
  return program->functions.items[function->index]->blocks.items[block->index];
}

static void insert(Block *block, size_t position, Instruction instruction) {
  VECTOR_PUSH(&block->instructions, instruction);
  Instruction *place = &block->instructions.items[position];
  memmove(place + 1, place, (block->instructions.count - 1 - position) * sizeof(*place));
  *place = instruction;
}

static const Expression *copy_leaf(void *arena, const Expression *node) {
  return node->operand_count == 0 ? arena_duplicate(arena, node, sizeof(*node)) : node;
}

const Expression *cuts_copy_condition(Arena *arena, const Expression *condition) {
  return expression_rewrite(arena, condition, copy_leaf, arena);
}

// An import alone would share the constants, but the result outlives the search that made them.
static const Expression *import(Program *program, const Expression *condition) {
  Arena *arena = &program->arena;
  return program_import_expression(program, arena, cuts_copy_condition(arena, condition));
}

static Location location_of(const Cut *cut) {
  if (cut->position > 0) {
    return cut->block->instructions.items[cut->position - 1].location;
  }
  return cut->block->mark ? cut->block->mark->keyword : cut->block->exit.location;
}

Program *cuts_apply(const Program *program, const CutList *cuts) {
  Program *result = program_clone(program);
  // From the last, so that the positions of the others stay valid.
  for (size_t i = cuts->count; i-- > 0;) {
    const Cut *cut = &cuts->items[i];
    Instruction assume =
        instruction_assume(result, location_of(cut), import(result, cut->condition));
    assume.is_cut = true;
    insert(block_in(result, cut->function, cut->block), cut->position, assume);
  }
  return result;
}

static const Expression *unless_uncut(const Obligation *obligation, const Expression *condition) {
  Arena *arena = &obligation->program->arena;
  const Expression *uncut =
      expression_unary(arena, OPERATOR_NOT, expression_variable(arena, obligation->was_cut));
  return expression_binary(arena, OPERATOR_OR, uncut, condition);
}

static void add_guesses(Obligation *obligation, const InvariantList *lemmas, bool after_cut) {
  Program *program = obligation->program;
  VECTOR_EACH(lemma, lemmas) {
    Invariant guess = *lemma;
    guess.function = program->functions.items[lemma->function->index];
    guess.result = lemma->result ? program->variables.items[lemma->result->id] : NULL;
    guess.condition = import(program, lemma->condition);
    guess.condition = after_cut ? unless_uncut(obligation, guess.condition) : guess.condition;
    guess.is_proved = false;
    VECTOR_PUSH(&obligation->guesses, guess);
  }
}

static Obligation flag_cuts(const Program *original, const CutList *cuts, const Lemmas *lemmas) {
  Program *program = program_clone(original);
  Arena *arena = &program->arena;
  Obligation obligation = {program, program_add_temporary(program, NULL, type_bool()), {0}};
  for (size_t i = cuts->count; i-- > 0;) {
    const Cut *cut = &cuts->items[i];
    const Expression *flag =
        expression_binary(arena, OPERATOR_OR, expression_variable(arena, obligation.was_cut),
                          expression_unary(arena, OPERATOR_NOT, import(program, cut->condition)));
    insert(block_in(program, cut->function, cut->block), cut->position,
           instruction_assign(program, location_of(cut), obligation.was_cut, flag));
  }
  add_guesses(&obligation, &lemmas->always, false);
  add_guesses(&obligation, &lemmas->after_cut, true);
  return obligation;
}

// A failed check still ends the execution, so it is assumed afterwards.
static void weaken_checks(const Obligation *obligation, Block *block, uint32_t property) {
  Program *program = obligation->program;
  InstructionList weakened = {0};
  VECTOR_EACH(instruction, &block->instructions) {
    if (instruction->kind != INSTRUCTION_ASSERT && instruction->kind != INSTRUCTION_UNSUPPORTED) {
      VECTOR_PUSH(&weakened, *instruction);
      continue;
    }
    const Expression *condition = instruction->kind == INSTRUCTION_ASSERT
                                      ? instruction->operands[0]
                                      : expression_bool(&program->arena, false);
    VECTOR_PUSH(&weakened, instruction_assert(program, instruction->location,
                                              unless_uncut(obligation, condition), property));
    VECTOR_PUSH(&weakened, instruction_assume(program, instruction->location, condition));
  }
  VECTOR_FREE(&block->instructions);
  block->instructions = weakened;
}

static uint32_t add_property(Program *program, const char *description) {
  return program_add_property(program, (Property){.kind = PROPERTY_ASSERTION,
                                                  .function = program->entry->name,
                                                  .description = description});
}

bool cuts_prove(const Program *program, const CutList *cuts, const Lemmas *lemmas, Prover prover) {
  if (program->tracks_leaks) {
    return false;
  }
  Obligation obligation = flag_cuts(program, cuts, lemmas);
  uint32_t property = add_property(obligation.program, "no check fails after a cut");
  VECTOR_EACH(function, &obligation.program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      weaken_checks(&obligation, *block, property);
    }
  }
  bool is_proved = prover.prove(prover.context, obligation.program, &obligation.guesses);
  VECTOR_FREE(&obligation.guesses);
  program_free(obligation.program);
  return is_proved;
}

Program *cuts_assert_lemmas(const Program *program, const CutList *cuts, const Lemmas *lemmas) {
  Obligation obligation = flag_cuts(program, cuts, lemmas);
  Program *result = obligation.program;
  uint32_t property = add_property(result, "a claim of the analyses holds");
  VECTOR_EACH(guess, &obligation.guesses) {
    const Function *function = guess->function;
    if (guess->place != INVARIANT_AT_EXIT) {
      bool at_loop = guess->place == INVARIANT_AT_LOOP;
      Block *block = function->blocks.items[at_loop ? function->loops.items[guess->loop].head : 0];
      insert(block, 0, instruction_assert(result, function->location, guess->condition, property));
    }
  }
  VECTOR_FREE(&obligation.guesses);
  return result;
}

void lemmas_free(Lemmas *lemmas) {
  VECTOR_FREE(&lemmas->always);
  VECTOR_FREE(&lemmas->after_cut);
}
