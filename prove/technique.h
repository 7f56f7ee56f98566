// What a verification technique gets, and how it reports. Each technique is one function that runs
// in a thread of its own until it has an answer, gives up, or its deadline passes. The scheduler
// pauses it whenever it polls the deadline.
#pragma once

#include "backend/solver.h"
#include "prove/findings.h"
#include "symex/bmc.h"

// The options that techniques heed.
typedef struct SearchOptions {
  SolverKind solver;       // for bounded model checking
  SolverKind proof_solver; // for cuts and invariants
  uint32_t unwind;         // one run at this bound, or 0 to deepen
  uint32_t maximum_k;      // or 0 for none
  uint32_t k_step;         // or 0 to grow geometrically
  const LoopBound *loop_bounds;
  size_t loop_bound_count;
  bool contract;
  bool check_invariants; // assert all that the analyses claim
  bool validate_passes;  // check the IR after each pass
} SearchOptions;

typedef struct Search Search;

// Whoever runs the techniques.
typedef struct SearchHost {
  // Locks the findings. Returns NULL if they may no longer change.
  Findings *(*open_findings)(Search *search);
  // Unlocks them, and may pause the technique for good.
  void (*close_findings)(Search *search);
  void (*add_to_count)(Search *search, const char *name, uint64_t amount); // while they are open
} SearchHost;

struct Search {
  const SearchOptions *options;
  const Program *checked;
  const Program *working;
  Deadline deadline;
  const SearchHost *host;
  struct Worker *worker; // the host's record of this technique
};

typedef void Technique(Search *search);

// No property can be violated. `invariants`, which may be NULL, are those that the proof used; they
// hold in the uncut program. They and `program`, which they speak of, must never be freed.
void search_report_proof(Search *search, const char *technique, uint32_t k, const Program *program,
                         const InvariantList *invariants);

typedef enum CounterexampleKind {
  COUNTEREXAMPLE_EXACT,     // an internal error if it does not replay
  COUNTEREXAMPLE_CANDIDATE, // from an abstraction, so dropped if it does not replay
} CounterexampleKind;

// Replays `choices`, and returns true if that settles the verdict. `program` is the checked
// program, or a form of it with proved closed forms, which must never be freed. A run that makes an
// invalid access before its violation settles nothing.
bool search_report_counterexample(Search *search, const char *technique, uint32_t k,
                                  const Program *program, const Choices *choices,
                                  CounterexampleKind kind);
// The same for a run of the working program, from which slicing may have removed an endless loop or
// an invalid access. Frees the choices.
bool search_report_candidate(Search *search, const char *technique, Choices *choices);

// No violation exists up to bound k. `loop`, which may be NULL, names what goes on beyond it.
void search_report_bound(Search *search, uint32_t k, const char *loop, Location location);
// No execution violates a property, but one reaches a construct that is not modelled. No technique
// can get past that, so the search ends.
void search_report_unsupported(Search *search, const char *construct, Location location);
// Charges for a pass over the program that does not count its own work, such as the simplifier.
void search_charge_pass(Search *search, const Program *program);
// Adds to a counter that --stats and --json show, such as "cuts".
void search_report_count(Search *search, const char *name, uint64_t amount);
