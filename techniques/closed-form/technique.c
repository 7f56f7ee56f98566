// With closed forms a loop needs about one round for each of its phases, so small bounds suffice.
#include "techniques/closed-form/technique.h"

#include "interpreter/replay.h"
#include "ir/edit.h"
#include "ir/simplify/simplify.h"
#include "techniques/closed-form/closed_form.h"

static const char NAME[] = "closed-form";
static const uint32_t BOUNDS[] = {2, 3, 4, 6, 10, 18, 34};
static const Work PLAIN_REPLAY_WORK = WORK_MILLISECONDS(50);

enum {
  FUEL = 1 << 14,
  // In a larger one, counting loops are seldom what stands in the way.
  LARGEST_PROGRAM = 20000,
};

// The checked program gives the better trace, if it gets to the violation in good time.
static bool report_violation(Search *search, uint32_t k, const Program *program,
                             const BmcResult *result) {
  Choices plain = {.bytes = result->choices.bytes};
  VECTOR_EACH(choice, &result->choices.choices) {
    if (choice->site < search->checked->site_count) {
      VECTOR_PUSH(&plain.choices, *choice);
    }
  }
  ReplayResult replay = replay_run(search->checked, &plain, NULL, NULL,
                                   deadline_within(search->deadline, PLAIN_REPLAY_WORK));
  bool is_too_long = replay.end == REPLAY_STOPPED;
  bool is_settled = search_report_counterexample(
      search, NAME, k, is_too_long ? program : search->checked,
      is_too_long ? &result->choices : &plain,
      result->is_candidate ? COUNTEREXAMPLE_CANDIDATE : COUNTEREXAMPLE_EXACT);
  VECTOR_FREE(&plain.choices);
  return is_settled;
}

// Returns true if the verdict is settled.
static bool deepen(Search *search, const Program *program) {
  Bmc *bmc = bmc_create(program, search->options->solver);
  uint32_t last = search->options->maximum_k ? search->options->maximum_k : UINT32_MAX;
  for (size_t i = 0; i < ARRAY_LENGTH(BOUNDS) && BOUNDS[i] <= last; i++) {
    BmcResult result = bmc_check(bmc, &(Bounds){.k = BOUNDS[i], .fuel = FUEL}, search->deadline);
    bool is_settled = result.status == BMC_SAFE;
    if (is_settled) {
      search_report_proof(search, NAME, BOUNDS[i], program, NULL);
    } else if (result.status == BMC_VIOLATED) {
      is_settled = report_violation(search, BOUNDS[i], program, &result);
    }
    choices_free(&result.choices);
    if (is_settled) {
      return true;
    }
    if (result.status != BMC_INCOMPLETE) {
      break;
    }
  }
  bmc_free(bmc);
  return false;
}

void technique_closed_form(Search *search) {
  if (!edit_has_loop(search->working) || edit_program_size(search->checked) > LARGEST_PROGRAM) {
    return;
  }
  // Trying the working program first is cheap, and spares most programs a second simplification.
  Program *trial = program_clone(search->working);
  bool applies = closed_form_apply(trial, search->deadline) > 0;
  program_free(trial);
  if (!applies) {
    return;
  }
  search_charge_pass(search, search->checked);
  bool validate = search->options->validate_passes;
  Program *program = program_clone(search->checked);
  simplify_with_options(program,
                        (SimplifyOptions){validate, .flattens = true, .keeps_inputs = true});
  unsigned count = closed_form_apply(program, search->deadline);
  search_report_count(search, "closed-forms", count);
  if (count == 0 || !deepen(search, program)) {
    program_free(program);
  }
}
