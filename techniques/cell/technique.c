// Tries the guesses about cells alone first, since the general ones are many and arrays make each
// query dear.
#include "techniques/cell/technique.h"

#include "analysis/slice/slice.h"
#include "ir/edit.h"
#include "ir/simplify/simplify.h"
#include "ir/validate.h"
#include "prove/guess/families.h"
#include "prove/induction.h"
#include "symex/invariants.h"
#include "techniques/cell/cell.h"

enum {
  CONFLICTS = 20000,
  LARGEST_PROGRAM = 2000,
};

// A program that is to be proved safe.
typedef struct Part {
  Program *program; // NULL if there is nothing to try
  InvariantList guesses;
  bool is_proved;
} Part;

// The plain program is safe if it is proved, or if both parts of the rewritten one are.
enum {
  PART_LEMMAS,
  PART_REST,
  PART_PLAIN,
  PART_COUNT,
};

static Part make_part(Program *program) {
  Part part = {.program = program};
  cell_focus(program, &part.guesses);
  guess_remove_duplicates(&part.guesses);
  return part;
}

// Without the other assertions an execution only goes further, so each kind may be proved alone.
// The rest often no longer depends on the arrays at all.
static Part split(const Search *search, const Program *rewritten, bool keeps_lemmas) {
  Program *program = program_clone(rewritten);
  EACH_INSTRUCTION(instruction, program->entry) {
    if (instruction->kind == INSTRUCTION_ASSERT &&
        (instruction->property >= search->working->properties.count) != keeps_lemmas) {
      instruction->operands[0] = expression_bool(&program->arena, true);
    }
  }
  simplify_program(program, search->options->validate_passes);
  slice_program(program, search->options->validate_passes);
  return make_part(program);
}

static bool prove(Search *search, Part *part, bool adds_guesses) {
  if (part->is_proved || !part->program || deadline_passed(search->deadline)) {
    return part->is_proved;
  }
  uint32_t depth = 0;
  ProofOptions options = {.solver = search->options->proof_solver,
                          .deadline = search->deadline,
                          .conflicts = CONFLICTS};
  part->is_proved = adds_guesses ? induction_attempt(search, part->program, INDUCTION_THOROUGH,
                                                     &part->program->arena, &part->guesses, &depth)
                                 : invariants_prove(part->program, &part->guesses, &options);
  return part->is_proved;
}

static bool prove_either(Search *search, Part *parts, bool adds_guesses) {
  return (prove(search, &parts[PART_LEMMAS], adds_guesses) &&
          prove(search, &parts[PART_REST], adds_guesses)) ||
         prove(search, &parts[PART_PLAIN], adds_guesses);
}

static void prove_flat(Search *search, const Program *flat) {
  Part parts[PART_COUNT] = {[PART_PLAIN] = make_part(program_clone(flat))};
  Program *rewritten = program_clone(flat);
  bool changed = cell_pad_rows(rewritten);
  changed |= cell_substitute_known(rewritten);
  // A guess may name what does not exist yet on every path.
  if (changed && validate_program(rewritten, &(Diagnostics){0})) {
    parts[PART_LEMMAS] = split(search, rewritten, true);
    parts[PART_REST] = split(search, rewritten, false);
  }
  if (prove_either(search, parts, false) || prove_either(search, parts, true)) {
    // The invariants speak of the ghosts, so they mean nothing in the user's program.
    search_report_proof(search, "cell", 0, search->working, NULL);
  }
  for (size_t i = 0; i < PART_COUNT; i++) {
    VECTOR_FREE(&parts[i].guesses);
    program_free(parts[i].program);
  }
  program_free(rewritten);
}

void technique_cell(Search *search) {
  const Program *working = search->working;
  if (working->tracks_leaks || !edit_has_loop(working) ||
      edit_program_size(working) > LARGEST_PROGRAM) {
    return;
  }
  search_charge_pass(search, working);
  Program *flat = program_clone(working);
  if (flat->functions.count > 1) {
    simplify_with_options(flat,
                          (SimplifyOptions){search->options->validate_passes, .flattens = true});
  }
  bool is_split = cell_split_pointers(flat);
  bool is_valid = !is_split || validate_program(flat, &(Diagnostics){0});
  if (is_split && is_valid) {
    simplify_program(flat, search->options->validate_passes);
  }
  if (is_valid && cell_applies(flat)) {
    prove_flat(search, flat);
  }
  program_free(flat);
}
