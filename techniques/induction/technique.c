// Runs all stages of induction on the working program.
#include "techniques/induction/technique.h"

#include "prove/induction.h"
#include "support/memory.h"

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
