// Evaluates expressions at loop heads, entries and exits during short random runs.
#pragma once

#include "interpreter/code/raw_value.h"
#include "ir/invariant.h"
#include "support/deadline.h"

typedef struct Sampler Sampler;

// One arrival at a place.
typedef struct Visit {
  Sampler *sampler;
  uint32_t place;          // places are numbered by their first probes
  const IndexList *probes; // those at the place, in order
  uint64_t run;
  uint64_t iteration; // arrivals since the loop was entered
  bool has_wrapped;   // a signed operation, earlier in the run
} Visit;

typedef void VisitHandler(void *context, const Visit *visit);

// The condition of a probe may have any type. Long loops are visited ever more rarely. Unless
// `is_small`, half of the runs have inputs of any size.
void sampler_run(const Program *program, const InvariantList *probes, bool is_small,
                 Deadline deadline, VisitHandler *handle, void *context);

// False if the probe has no definite value here.
bool sampler_evaluate(const Visit *visit, uint32_t probe, RawValue *value);
