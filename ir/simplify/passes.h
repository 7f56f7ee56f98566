// The simplifier's passes. Each returns whether it changed anything, and leaves functions
// normalised.
//
// All keep two things beside the verdict. A memory variable is alive wherever an expression names
// it. And up to the last check of an execution, a site runs either as often as it does in the
// checked program or never, so that its choices replay there.
#pragma once

#include "ir/edit.h"
#include "ir/fold.h"
#include "ir/simplify/simplify.h"
#include "support/map.h"

typedef struct FunctionSummary {
  uint32_t calls;         // at least as many as the program has of it
  uint32_t size;          // instructions and blocks
  uint32_t height;        // how many levels of large functions this round has inlined into it
  bool is_silent;         // known to check nothing, callees included
  bool needs_stack_frame; // allocates on the stack
} FunctionSummary;

typedef struct Simplifier {
  Program *program;
  Arena *arena;
  SimplifyOptions options;
  size_t growth_left;         // for the copies that flattening makes
  FunctionSummary *summaries; // by function
  IndexList site_copies;      // by site: at least as many as there are instructions with it
  Map is_clean;               // by a function's address: the local passes have nothing to do
} Simplifier;

// On one function.
bool simplify_inline_calls(Simplifier *simplifier, Function *function);
bool simplify_coalesce(Simplifier *simplifier, Function *function);
bool simplify_propagate(Simplifier *simplifier, Function *function);
bool simplify_dead_code(Simplifier *simplifier, Function *function);
bool simplify_endings(Simplifier *simplifier, Function *function);
bool simplify_flow(Simplifier *simplifier, Function *function);
bool simplify_recursion(Simplifier *simplifier, Function *function);
bool simplify_hoist_assumptions(Simplifier *simplifier, Function *function);

// On the whole program.
bool simplify_globals(Simplifier *simplifier);
bool simplify_allocations(Simplifier *simplifier);
bool simplify_promote(Simplifier *simplifier);

// Whether the instruction can violate a property or is not modelled, in itself or in a callee.
bool simplify_may_fail(const Simplifier *simplifier, const Instruction *instruction);
// How often each local is read, by slot. The caller frees the result.
uint32_t *simplify_count_uses(const Function *function);

static inline void simplify_touch(Simplifier *simplifier, const Function *function) {
  map_put(&simplifier->is_clean, (uintptr_t)function, false);
}

static inline bool simplify_is_kept_input(const Simplifier *simplifier,
                                          const Instruction *instruction) {
  return simplifier->options.keeps_inputs && instruction->kind == INSTRUCTION_INPUT;
}

// The leak check reads such a register although no expression names it.
static inline bool simplify_is_leak_root(const Program *program, const Variable *variable) {
  return program->tracks_leaks && !variable->in_memory &&
         (!variable->is_temporary || !variable->owner) && variable->type.kind != TYPE_FLOAT &&
         variable->type.width >= program->pointer_width;
}
