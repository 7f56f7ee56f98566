// Runs the cheap part of three techniques in turn, in the caller's thread.
#include "driver/assumptions/inquiry.h"

#include "analysis/slice/slice.h"
#include "interpreter/inputs/campaign.h"
#include "interpreter/replay.h"
#include "ir/edit.h"
#include "ir/nesting.h"
#include "ir/simplify/simplify.h"
#include "prove/contraction.h"
#include "symex/invariants.h"

enum {
  RUN_WORK = WORK_MILLISECONDS(1),
  UNROLLING_WORK = WORK_MILLISECONDS(3),
  INDUCTION_WORK = WORK_MILLISECONDS(6),
  CONFLICTS = 300,
  FUEL = 1 << 12,
  SHALLOW_BOUND = 2,
  BOUND_FACTOR = 4,
  LAST_BOUND = 32,
  LARGEST_SIMPLIFIED_PROGRAM = 5000, // in instructions
  LARGEST_SOLVED_PROGRAM = 1000,
  REPLAY_STEPS = 1 << 22,
};

static Deadline draw_on(Allowance *allowance) {
  return (Deadline){&allowance->pacer, allowance->limit};
}

static bool is_spent(Allowance *allowance) {
  return deadline_passed(draw_on(allowance));
}

void inquiry_fill_budget(InquiryBudget *budget, uint32_t scale) {
  *budget = (InquiryBudget){.runs.limit = (Work)RUN_WORK * scale,
                            .unrolling.limit = (Work)UNROLLING_WORK * scale,
                            .induction.limit = (Work)INDUCTION_WORK * scale};
}

bool inquiry_simplify(Program *program) {
  if (edit_program_size(program) > LARGEST_SIMPLIFIED_PROGRAM) {
    return false;
  }
  simplify_program(program, false);
  slice_program(program, false);
  return true;
}

// Takes over the choices.
static Inquiry confirm(const Program *program, Choices choices) {
  ReplayResult replay = replay_run_briefly(program, &choices, REPLAY_STEPS, (Deadline){0});
  if (replay.end == REPLAY_VIOLATED) {
    return (Inquiry){INQUIRY_VIOLATED, choices, replay.property};
  }
  choices_free(&choices);
  return (Inquiry){0};
}

Inquiry inquiry_run(const Program *program, InquiryBudget *budget) {
  if (is_spent(&budget->runs)) {
    return (Inquiry){0};
  }
  Campaign *campaign = campaign_create(program);
  CampaignResult result = campaign_next(campaign, draw_on(&budget->runs));
  campaign_free(campaign);
  if (result.status == CAMPAIGN_VIOLATED) {
    return confirm(program, result.choices);
  }
  return (Inquiry){.status = result.status == CAMPAIGN_SAFE ? INQUIRY_PROVED : INQUIRY_OPEN};
}

static Inquiry unroll(Bmc *bmc, uint32_t k, const Program *original, Allowance *allowance) {
  if (is_spent(allowance)) {
    return (Inquiry){0};
  }
  BmcResult result = bmc_check(bmc, &(Bounds){.k = k, .fuel = FUEL}, draw_on(allowance));
  if (result.status == BMC_VIOLATED) {
    return confirm(original, result.choices);
  }
  choices_free(&result.choices);
  return (Inquiry){.status = result.status == BMC_SAFE ? INQUIRY_PROVED : INQUIRY_OPEN};
}

static void note_product(void *found, const Expression *node) {
  bool is_product = node->kind == OPERATOR_MULTIPLY || node->kind == OPERATOR_MULTIPLY_OVERFLOWS;
  *(bool *)found |= is_product && node->operands[0]->kind != OPERATOR_CONSTANT &&
                    node->operands[1]->kind != OPERATOR_CONSTANT;
}

// Over a product of variables, a single query would take more than the whole budget.
static bool prove_by_induction(const Program *program, Allowance *allowance) {
  bool has_product = false;
  edit_visit_program(program, note_product, &has_product);
  if (has_product || nesting_is_excessive(program) || is_spent(allowance)) {
    return false;
  }
  ProofOptions options = {
      .solver = SOLVER_CADICAL, .deadline = draw_on(allowance), .conflicts = CONFLICTS};
  Arena arena = {0};
  InvariantList invariants = {0};
  contraction_add_invariants(program, true, options.deadline, &arena, &invariants);
  bool is_proved = invariants_prove(program, &invariants, &options);
  VECTOR_FREE(&invariants);
  arena_free(&arena);
  return is_proved;
}

Inquiry inquiry_solve(const Program *program, const Program *original, InquiryBudget *budget) {
  Bmc *bmc = bmc_create(program, SOLVER_CADICAL);
  Inquiry inquiry = unroll(bmc, SHALLOW_BOUND, original, &budget->unrolling);
  if (inquiry.status == INQUIRY_OPEN && edit_has_loop(program) &&
      prove_by_induction(program, &budget->induction)) {
    inquiry.status = INQUIRY_PROVED;
  }
  for (uint32_t k = SHALLOW_BOUND * BOUND_FACTOR; inquiry.status == INQUIRY_OPEN && k <= LAST_BOUND;
       k *= BOUND_FACTOR) {
    inquiry = unroll(bmc, k, original, &budget->unrolling);
  }
  bmc_free(bmc);
  return inquiry;
}

Inquiry inquiry_decide(const Program *checked, InquiryBudget *budget) {
  Inquiry inquiry = inquiry_run(checked, budget);
  if (inquiry.status == INQUIRY_OPEN) {
    Program *working = program_clone(checked);
    if (inquiry_simplify(working) && edit_program_size(working) <= LARGEST_SOLVED_PROGRAM) {
      inquiry = inquiry_solve(working, checked, budget);
    }
    program_free(working);
  }
  return inquiry;
}
