// The symbolic executor: what one run over a program keeps, and what it finds.
//
// A run visits blocks in their order and merges all states that reach a block, so each block runs
// once per iteration and call. What happens at loops and recursive calls is left to a Policy:
// bounded model checking unrolls them, and induction replaces them by their invariants.
#pragma once

#include "ir/liveness.h"
#include "ir/program.h"
#include "support/attributes.h"
#include "support/deadline.h"
#include "support/map.h"
#include "symex/memory/objects.h"
#include "symex/state/state.h"

#include <stdio.h>

// One active call.
typedef struct Frame {
  const struct Frame *caller;
  const Function *function;
  uint32_t
      first_slot; // of its locals in SymbolicState.registers; the slot after them holds the result
  uint32_t depth;
  SymbolicStateList *waiting; // by block, and after the last block those that have returned
  IndexList objects;          // that die when it returns
} Frame;

typedef struct Policy {
  // Runs all iterations of the loop, leaving no state waiting in it.
  void (*run_loop)(Executor *executor, Frame *frame, uint32_t loop);
  // Runs `frame`, whose parameters are set in `state`, and leaves there the state after it.
  void (*run_recursion)(Executor *executor, Frame *frame, SymbolicState *state, Location call);
  // Some execution of `state` may violate `condition`. The state goes on as if it did not.
  void (*check)(Executor *executor, SymbolicState *state, const Instruction *assertion,
                Term condition);
  void *context;
} Policy;

// The executions that get to some point of a run.
typedef struct Arrival {
  Term guard;
  uint32_t address_count; // how many objects had been given addresses by then
} Arrival;

typedef VECTOR(Arrival) ArrivalList;

// A place beyond which some executions were not followed.
typedef struct Frontier {
  Arrival arrival;
  const char *name;
  Location location;
} Frontier;

typedef VECTOR(Frontier) FrontierList;

// A choice that the executions under `guard` make: a value, or else the contents of an object.
typedef struct SymbolicChoice {
  uint32_t site;
  Term guard;
  Term value;
  uint32_t object;
} SymbolicChoice;

struct Executor {
  // Kept from run to run, so that a later run builds the terms of an earlier one again.
  const Program *program;
  TermStore *terms;
  Objects objects;
  Liveness **liveness; // by function, made on demand

  // Set before a run.
  Policy policy;
  Deadline deadline;
  bool forgets_memory; // every load, and every question about a pointer, gives any value
  bool keeps_choices;  // needed only for counterexamples
  FILE *ssa_stream;

  // Of the current run.
  Arena arena;
  TriePool pool;
  VECTOR(TermRange) ranges;
  uint32_t *site_visits;
  uint32_t fresh_count;
  bool *ssa_written;
  size_t ssa_written_count;
  uint64_t steps;
  uint64_t merged_places; // in which two states differed, since the last poll
  uint64_t charged_steps;
  size_t charged_terms;
  uint64_t decisions; // branches, assumptions and checks that depend on a choice
  VECTOR(SymbolicChoice) choices;
  FrontierList unsupported;
  Term invalid_access; // some access so far was not valid
  bool is_approximate; // a model may not be a real execution
  bool has_products;   // of two unknowns
  bool must_restart;   // the layout of an object changed, so the run is void
  bool is_stopped;     // by the deadline, so the run is void
};

void executor_initialise(Executor *executor, const Program *program);
void executor_destroy(Executor *executor);

// Forgets the last run, and returns the state in which the program starts.
SymbolicState executor_begin(Executor *executor);
// Runs the whole program, again if need be. `reset` clears what the policy kept of a void run.
void executor_run(Executor *executor, void (*reset)(void *context));

// A value about which nothing is known, and which no choice determines.
Term executor_fresh(Executor *executor, unsigned width);
uint64_t executor_fresh_key(Executor *executor);
// The key of the choice that the site makes now.
uint64_t executor_visit_site(Executor *executor, uint32_t site);

// Charges the steps and terms since the last poll, and sets `is_stopped` if the deadline has
// passed.
void executor_poll(Executor *executor);

bool executor_is_live(Executor *executor, const Frame *frame, const Block *block,
                      const Variable *variable);

// The executions of `guard`, at the point that the run has reached.
static inline Arrival executor_arrival(const Executor *executor, Term guard) {
  return (Arrival){guard, (uint32_t)executor->objects.placed.count};
}

static inline uint32_t frame_slot(const Frame *frame, const Variable *variable) {
  return variable->owner ? frame->first_slot + variable->slot : variable->slot;
}

static inline uint32_t frame_result_slot(const Frame *frame) {
  return frame->first_slot + frame->function->locals.count;
}
