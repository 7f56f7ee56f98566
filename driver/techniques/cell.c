// Tries the guesses about cells alone first, since the general ones are many and arrays make each
// query dear.
#include "driver/techniques/cell.h"

#include "analysis/candidates/candidates.h"
#include "analysis/cell/cell.h"
#include "driver/techniques/induction.h"
#include "ir/edit.h"
#include "ir/simplify/simplify.h"
#include "ir/validate.h"
#include "symex/induction.h"

enum {
  CONFLICTS = 20000,
  LARGEST_PROGRAM = 2000,
};

typedef struct Variant {
  Program *program; // NULL if it does not apply
  InvariantList guesses;
} Variant;

// Returns whether that gave a new program.
static bool rewrite(Program *program, bool validate) {
  bool changed = cell_pad_rows(program);
  changed |= cell_substitute_known(program);
  // A guess may name what does not exist yet on every path.
  if (!changed || !validate_program(program, &(Diagnostics){0})) {
    return false;
  }
  simplify_program(program, validate);
  return true;
}

static Variant prepare(const Search *search, bool uses_lemmas) {
  bool validate = search->options->validate_passes;
  Variant variant = {.program = program_clone(search->working)};
  if (variant.program->functions.count > 1) {
    simplify_with_options(variant.program, (SimplifyOptions){validate, .flattens = true});
  }
  bool applies = !uses_lemmas || rewrite(variant.program, validate);
  if (!applies || !cell_focus(variant.program, &variant.guesses)) {
    program_free(variant.program);
    return (Variant){0};
  }
  candidates_remove_duplicates(&variant.guesses);
  return variant;
}

static bool prove(Search *search, Variant *variant, bool adds_guesses) {
  if (!variant->program || deadline_passed(search->deadline)) {
    return false;
  }
  uint32_t depth = 0;
  InductionOptions options = {.solver = search->options->proof_solver,
                              .deadline = search->deadline,
                              .conflicts = CONFLICTS};
  bool is_proved = adds_guesses
                       ? induction_attempt(search, variant->program, INDUCTION_THOROUGH,
                                           &variant->program->arena, &variant->guesses, &depth)
                       : induction_prove(variant->program, &variant->guesses, &options);
  if (is_proved) {
    // The invariants speak of the ghosts, so they mean nothing in the user's program.
    search_report_proof(search, "cell", depth, search->working, NULL);
  }
  return is_proved;
}

void technique_cell(Search *search) {
  if (search->working->tracks_leaks || !edit_has_loop(search->working) ||
      edit_program_size(search->working) > LARGEST_PROGRAM) {
    return;
  }
  Variant variants[] = {prepare(search, true), prepare(search, false)};
  bool is_proved = false;
  for (unsigned attempt = 0; attempt < 2 * ARRAY_LENGTH(variants) && !is_proved; attempt++) {
    is_proved = prove(search, &variants[attempt % ARRAY_LENGTH(variants)],
                      attempt >= ARRAY_LENGTH(variants));
  }
  for (size_t i = 0; i < ARRAY_LENGTH(variants); i++) {
    VECTOR_FREE(&variants[i].guesses);
    program_free(variants[i].program);
  }
}
