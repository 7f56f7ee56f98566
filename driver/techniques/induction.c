// Offers the prover ever more guesses and ever deeper steps. What one stage proves, the next takes
// as given, and what it drops gets another chance beside the new guesses.
#include "driver/techniques/induction.h"

#include "analysis/candidates/candidates.h"
#include "analysis/candidates/equalities.h"
#include "driver/techniques/contraction.h"
#include "support/memory.h"
#include "symex/induction.h"

typedef struct Stage {
  unsigned families; // of guesses to add
  bool has_products; // polynomial guesses take part
  bool has_guesses;  // otherwise only what is proved does
  uint32_t depth;
  uint32_t conflicts;
} Stage;

static const Stage STAGES[] = {
    {0, false, true, 0, 500},
    {CANDIDATES_CONDITIONS | CANDIDATES_RELATIONS, false, true, 0, 1000},
    {0, true, true, 0, 1000},
    {0, false, false, 1, 1000},
    {CANDIDATES_IMPLICATIONS, false, true, 0, 2000},
    {0, false, false, 2, 2000},
    {0, true, true, 1, 8000},
    {0, false, false, 4, 8000},
    {0, false, false, 8, 16000},
    {0, true, true, 2, 64000},
    {0, false, false, 16, 64000},
    {0, false, false, 32, 256000},
    {0, false, false, 64, 1000000},
};

enum {
  QUICK_STAGES = 4,
};

typedef struct Attempt {
  Search *search;
  const Program *program;
  Effects *effects;
  Arena *arena;
  InvariantList *pool; // proved or not
} Attempt;

static bool takes_part(const Stage *stage, const Invariant *guess) {
  if (!guess->is_proved && !stage->has_guesses) {
    return false;
  }
  return stage->has_products || !stage->has_guesses || !expression_is_nonlinear(guess->condition);
}

static bool has_product(const InvariantList *guesses) {
  VECTOR_EACH(guess, guesses) {
    if (expression_is_nonlinear(guess->condition)) {
      return true;
    }
  }
  return false;
}

static bool run_stage(const Attempt *attempt, const Stage *stage) {
  if (stage->families & CANDIDATES_RELATIONS) {
    equalities_guess(attempt->program, attempt->effects, attempt->search->deadline, attempt->arena,
                     attempt->pool);
  }
  if (stage->families) {
    candidates_guess(attempt->program, attempt->effects, stage->families, attempt->arena,
                     attempt->pool);
    equalities_filter(attempt->program, attempt->search->deadline, attempt->pool);
  }
  if (stage->has_products && stage->depth == 0 && !has_product(attempt->pool)) {
    return false;
  }
  InvariantList offered = {0};
  IndexList positions = {0};
  for (size_t i = 0; i < attempt->pool->count; i++) {
    if (takes_part(stage, &attempt->pool->items[i])) {
      VECTOR_PUSH(&offered, attempt->pool->items[i]);
      VECTOR_PUSH(&positions, i);
    }
  }
  Search *search = attempt->search;
  InductionOptions options = {search->options->proof_solver, search->deadline, stage->conflicts,
                              stage->depth};
  bool is_proved = induction_prove(attempt->program, &offered, &options);
  for (size_t i = 0; i < offered.count; i++) {
    attempt->pool->items[positions.items[i]].is_proved = offered.items[i].is_proved;
  }
  VECTOR_FREE(&offered);
  VECTOR_FREE(&positions);
  return is_proved;
}

static void keep_proved(InvariantList *invariants) {
  size_t kept = 0;
  VECTOR_EACH(invariant, invariants) {
    if (invariant->is_proved) {
      invariants->items[kept++] = *invariant;
    }
  }
  invariants->count = kept;
}

bool induction_attempt(Search *search, const Program *program, InductionEffort effort, Arena *arena,
                       InvariantList *invariants, uint32_t *depth) {
  if (program->tracks_leaks) {
    return false;
  }
  Attempt attempt = {search, program, effects_compute(program), arena, invariants};
  contraction_add_invariants(program, true, search->deadline, arena, invariants);
  size_t stage_count = effort == INDUCTION_QUICK ? QUICK_STAGES : ARRAY_LENGTH(STAGES);
  uint32_t deepest = search->options->maximum_k ? search->options->maximum_k : UINT32_MAX;
  bool is_proved = false;
  for (size_t i = 0; i < stage_count && !is_proved && !deadline_passed(search->deadline); i++) {
    *depth = STAGES[i].depth;
    is_proved = *depth <= deepest && run_stage(&attempt, &STAGES[i]);
  }
  keep_proved(invariants);
  effects_free(attempt.effects);
  return is_proved;
}

static bool repeats(const Program *program) {
  VECTOR_EACH(function, &program->functions) {
    if ((*function)->is_recursive || (*function)->loops.count > 0) {
      return true;
    }
  }
  return false;
}

void technique_induction(Search *search) {
  // Without a loop, the one query would be that of bounded model checking.
  if (!repeats(search->working)) {
    return;
  }
  Arena arena = {0};
  InvariantList invariants = {0};
  uint32_t depth;
  if (induction_attempt(search, search->working, INDUCTION_THOROUGH, &arena, &invariants, &depth)) {
    search_report_proof(search, "induction", depth, search->working,
                        memory_duplicate(&invariants, 1, sizeof invariants));
    return;
  }
  VECTOR_FREE(&invariants);
  arena_free(&arena);
}
