// Bounded model checking: the base case and the completeness check, at any number of bounds, on one
// solver.
#pragma once

#include "backend/solver.h"
#include "ir/choices.h"
#include "ir/program.h"
#include "support/attributes.h"

#include <stdio.h>

// The bound of one loop, by LoopMark.name, or of one recursive function, by its name.
typedef struct LoopBound {
  const char *name;
  uint32_t bound;
} LoopBound;

typedef struct Bounds {
  uint32_t k; // a loop's head is reached at most k times a visit; a function nests at most k deep
  // For this many steps, iterations and recursive calls that decide nothing symbolic go uncounted.
  uint64_t fuel;
  const LoopBound *exceptions;
  size_t exception_count;
} Bounds;

typedef enum BmcStatus {
  BMC_STOPPED,     // the deadline passed; first, so that a result that nobody set is no proof
  BMC_SAFE,        // every execution ends within the bounds, and none violates a property
  BMC_VIOLATED,    // `choices` lead to a violation
  BMC_INCOMPLETE,  // no violation within the bounds, but the loop or recursion `obstacle` goes on
  BMC_UNSUPPORTED, // as SAFE, except that some execution reaches the construct `obstacle`
} BmcStatus;

typedef struct BmcResult {
  BmcStatus status;
  Choices choices; // the caller frees them
  const char *obstacle;
  Location location; // of the obstacle
  // VIOLATED: the choices may not replay, for one because they need an invalid access.
  bool is_candidate;
  // What the run took, for choosing the next bounds.
  uint64_t decisions;
  bool ran_out_of_fuel;
  bool can_deepen; // some path was stopped at a bound that k governs
} BmcResult;

typedef struct Bmc Bmc;

// `program` is checked or working, and must outlive the result.
Bmc *bmc_create(const Program *program, SolverKind solver);
void bmc_free(Bmc *bmc);

MUST_USE BmcResult bmc_check(Bmc *bmc, const Bounds *bounds, Deadline deadline);

// The executed assignments and checks in single-assignment form, and the base case as SMT-LIB.
void bmc_write_ssa(Bmc *bmc, const Bounds *bounds, FILE *stream);
void bmc_write_smt(Bmc *bmc, const Bounds *bounds, FILE *stream);
