// Tries guesses on sampled states. One that is false in a real execution can never be proved.
#include "prove/guess/equalities.h"

#include "prove/guess/equalities_sampler.h"
#include "support/memory.h"

static void try_guesses(void *context, const Visit *visit) {
  bool *is_false = context;
  VECTOR_EACH(probe, visit->probes) {
    RawValue value = {0};
    if (!is_false[*probe] && sampler_evaluate(visit, *probe, &value)) {
      is_false[*probe] = value.low == 0;
    }
  }
}

void equalities_filter(const Program *program, Deadline deadline, InvariantList *guesses) {
  InvariantList probes = {0};
  VECTOR_EACH(guess, guesses) {
    if (!guess->is_proved) {
      VECTOR_PUSH(&probes, *guess);
    }
  }
  bool *is_false = memory_allocate(probes.count, sizeof(bool));
  sampler_run(program, &probes, false, deadline, try_guesses, is_false);
  size_t kept = 0;
  size_t probe = 0;
  VECTOR_EACH(guess, guesses) {
    if (guess->is_proved || !is_false[probe++]) {
      guesses->items[kept++] = *guess;
    }
  }
  guesses->count = kept;
  free(is_false);
  VECTOR_FREE(&probes);
}
