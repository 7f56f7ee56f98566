// Offers the prover ever more guesses and ever deeper steps. What one stage proves, the next takes
// as given, and what it drops gets another chance beside the new guesses.
#include "prove/induction.h"

#include "ir/edit.h"
#include "ir/nesting.h"
#include "prove/contraction.h"
#include "prove/guess/equalities.h"
#include "prove/guess/families.h"
#include "support/memory.h"
#include "symex/invariants.h"

#include <assert.h>

// Which of the unproved guesses take part in a stage.
typedef enum Offer {
  OFFER_NONE,
  OFFER_EQUALITIES,
  OFFER_LINEAR,
  OFFER_PRODUCTS, // all, but the stage is skipped if all are linear
  OFFER_ALL,
} Offer;

typedef struct Stage {
  unsigned families; // of guesses to add
  Offer offer;
  uint32_t conflicts;
  uint32_t depth;
  bool unrolls;
  bool gives_up_early;
} Stage;

static const Stage STAGES[] = {
    {.offer = OFFER_LINEAR, .conflicts = 300},
    {GUESS_CONDITIONS | GUESS_RELATIONS, OFFER_EQUALITIES, .conflicts = 300},
    {.offer = OFFER_NONE, .conflicts = 300, .unrolls = true},
    {.offer = OFFER_LINEAR, .conflicts = 1000},
    {.offer = OFFER_PRODUCTS, .conflicts = 1000},
    {.offer = OFFER_NONE, .conflicts = 1000, .depth = 1},
    {GUESS_IMPLICATIONS, OFFER_LINEAR, .conflicts = 2000, .gives_up_early = true},
    {.offer = OFFER_NONE, .conflicts = 2000, .depth = 2},
    {.offer = OFFER_ALL, .conflicts = 2000, .unrolls = true, .gives_up_early = true},
    {.offer = OFFER_NONE, .conflicts = 8000, .depth = 4},
    {.offer = OFFER_ALL, .conflicts = 8000, .depth = 1},
    {.offer = OFFER_NONE, .conflicts = 16000, .depth = 8},
    {.offer = OFFER_ALL, .conflicts = 64000, .depth = 2, .gives_up_early = true},
    {.offer = OFFER_NONE, .conflicts = 64000, .depth = 16},
    {.offer = OFFER_NONE, .conflicts = 256000, .depth = 32},
    {.offer = OFFER_NONE, .conflicts = 1000000, .depth = 64},
};

enum {
  QUICK_STAGES = 6,
  WORK_PER_POOLED_GUESS = 300,
  WORK_PER_GUESSED_INSTRUCTION = 4400,
};

typedef struct Attempt {
  Search *search;
  const Program *program;
  Effects *effects;
  Arena *arena;
  InvariantList *pool; // proved or not
} Attempt;

static bool takes_part(Offer offer, const Invariant *guess) {
  switch (offer) {
  case OFFER_NONE:
    return guess->is_proved;
  case OFFER_EQUALITIES:
    return guess->is_proved || guess->condition->kind == OPERATOR_EQUAL;
  case OFFER_LINEAR:
    return !expression_is_nonlinear(guess->condition);
  case OFFER_PRODUCTS:
  case OFFER_ALL:
    break;
  }
  return true;
}

static bool has_product(const InvariantList *guesses) {
  VECTOR_EACH(guess, guesses) {
    if (expression_is_nonlinear(guess->condition)) {
      return true;
    }
  }
  return false;
}

static void check_on_samples(const Attempt *attempt) {
  InvariantList claims = {0};
  VECTOR_EACH(invariant, attempt->pool) {
    if (invariant->is_proved) {
      VECTOR_PUSH(&claims, *invariant);
      VECTOR_LAST(&claims).is_proved = false;
    }
  }
  size_t proved_count = claims.count;
  equalities_filter(attempt->program, attempt->search->deadline, &claims);
  assert(claims.count == proved_count && "an execution breaks a proved invariant");
  VECTOR_FREE(&claims);
}

static bool run_stage(const Attempt *attempt, const Stage *stage) {
  if (stage->families & GUESS_RELATIONS) {
    equalities_guess(attempt->program, attempt->effects, attempt->search->deadline, attempt->arena,
                     attempt->pool);
  }
  if (stage->families) {
    guess_from_families(attempt->program, attempt->effects, stage->families, attempt->arena,
                        attempt->pool);
  }
  // A check of the prover is sharper if the false guesses reach it.
  if (stage->families && !attempt->search->options->check_invariants) {
    equalities_filter(attempt->program, attempt->search->deadline, attempt->pool);
  }
  deadline_charge(attempt->search->deadline,
                  WORK_PER_POOLED_GUESS * attempt->pool->count +
                      WORK_PER_GUESSED_INSTRUCTION * edit_program_size(attempt->program));
  guess_remove_implied(attempt->arena, attempt->pool);
  if (stage->offer == OFFER_PRODUCTS && !has_product(attempt->pool)) {
    return false;
  }
  InvariantList offered = {0};
  IndexList positions = {0};
  for (size_t i = 0; i < attempt->pool->count; i++) {
    if (takes_part(stage->offer, &attempt->pool->items[i])) {
      VECTOR_PUSH(&offered, attempt->pool->items[i]);
      VECTOR_PUSH(&positions, i);
    }
  }
  Search *search = attempt->search;
  ProofOptions options = {
      .solver = search->options->proof_solver,
      .deadline = search->deadline,
      .conflicts = stage->conflicts,
      .depth = stage->depth,
      .unrolls = stage->unrolls,
      .gives_up_early = stage->gives_up_early,
  };
  bool is_proved = invariants_prove(attempt->program, &offered, &options);
  for (size_t i = 0; i < offered.count; i++) {
    attempt->pool->items[positions.items[i]].is_proved = offered.items[i].is_proved;
  }
  if (search->options->check_invariants) {
    check_on_samples(attempt);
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
  // Each loop has guesses and a havoc for all that its inner loops write, and neither can pause.
  if (nesting_is_excessive(program)) {
    keep_proved(invariants);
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
