// Makes a loop's state arbitrary in all that its iterations can change.
//
// The may-write analysis names the registers. Memory is followed more finely than it can: a plan
// starts empty, and every state that reaches the head is compared with the one that entered. What
// differs and is not in the plan is added, and the run is repeated. A run in which no plan grows
// has shown, by induction, that nothing else ever changes.
#pragma once

#include "analysis/effects.h"
#include "symex/execute/executor.h"

// What is known of the values of a place that changes.
typedef struct HavocPlace {
  uint64_t key;             // a slot, a cell, or an object
  const Variable *variable; // of a register
  unsigned width;
  const Targets *targets;
  unsigned zeros; // low bits of a pointer's offset
  bool is_pointer;
  bool is_dead;
} HavocPlace;

typedef VECTOR(HavocPlace) HavocPlaces;

typedef struct HavocPlan {
  HavocPlaces registers;
  HavocPlaces cells;
  HavocPlaces objects; // all of their contents
  HavocPlaces lives;
  HavocPlaces addresses; // that an iteration shows, so that a later one can find their objects
  Map register_positions;
  bool is_long; // the loop has proved too long to unroll
} HavocPlan;

// Why a run proves nothing. Faults are only ever added, and no function returns one, so none can be
// dropped on its way to the code that judges the run.
typedef struct HavocFaults {
  bool has_grown;    // a plan did, so the run must be repeated
  bool has_given_up; // no plan fits, as when a loop keeps objects that it makes
} HavocFaults;

static inline void havoc_note_growth(HavocFaults *faults) {
  faults->has_grown = true;
}

static inline void havoc_give_up(HavocFaults *faults) {
  faults->has_given_up = true;
}

// One visit of a loop.
typedef struct HavocSite {
  Executor *executor;
  const Frame *frame;
  const Block *head;
  const SymbolicState *entry;
  uint32_t first_new_serial; // objects from this one on were made inside the loop
  size_t shown_before;       // addresses
  uint64_t guesses_before;   // searches for an address
  HavocPlan *plan;
  HavocFaults *faults;
} HavocSite;

void havoc_add_registers(const HavocSite *site, const WriteSet *writes);
// Extends the plan until it allows `state`.
void havoc_cover(const HavocSite *site, const SymbolicState *state);
// A state that stands for every one that the plan allows, on the path of `path`.
SymbolicState havoc_apply(const HavocSite *site, const SymbolicState *path);
void havoc_free(HavocPlan *plan);
