// Intervals and contraction, as steps of the bounded technique. Programs that these functions
// return are never freed, since a report may refer to them.
#pragma once

#include "contract/plan.h"
#include "prove/technique.h"

// The working program without what forward intervals rule out. Returns NULL if they prove it, which
// has then been reported. Under --check-invariants, the result asserts all claims instead.
const Program *contraction_simplify(Search *search);
// That program with its proved cuts, or the same pointer if it gets none. Returns NULL if backward
// contraction proves it, which has then been reported.
const Program *contraction_cut(Search *search, const Program *program);
// Looks briefly for a counterexample in S_out. Returns true if that settles the verdict.
bool contraction_search_outside(Search *search, const Program *program);

// What the intervals say about the loops and recursive functions of a program. With `guesses`, the
// bounds that trip counts give are added, unproved.
void contraction_add_invariants(const Program *program, bool guesses, Deadline deadline,
                                Arena *arena, InvariantList *invariants);

// The plain analysis of one program.
typedef struct Analysis {
  Effects *effects;
  Intervals *intervals; // NULL if they cost too much
} Analysis;

Analysis contraction_analyse(const Program *program, Deadline deadline);
void contraction_free_analysis(Analysis *analysis);
// The program without safe checks and dead edges, and without what only those needed; or NULL.
Program *contraction_prune(const Analysis *analysis, const SearchOptions *options);
// Plans with the solver as the prover. The plan is empty if there are no intervals. A dump
// waits longer for a proof, and gets the cuts even of a program that is proved without them.
Plan contraction_plan(const Analysis *analysis, const SearchOptions *options, Deadline deadline,
                      bool for_dump);
