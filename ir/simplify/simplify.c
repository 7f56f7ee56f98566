// The simplifier's passes, in order. Callees go first, so that each is inlined at its smallest.
// Every repetition has a fixed limit, which keeps the whole near linear.
#include "ir/simplify/passes.h"
#include "ir/validate.h"
#include "support/components.h"
#include "support/memory.h"

enum {
  LOCAL_ROUNDS = 6,
  PROGRAM_ROUNDS = 6,
  FLATTENING_GROWTH = 4000,
};

typedef bool LocalPass(Simplifier *simplifier, Function *function);

static void check(const Simplifier *simplifier, const Function *function, const char *pass) {
  Diagnostics diagnostics = {.stream = stderr};
  if (simplifier->options.validate &&
      !(function ? validate_function(simplifier->program, function, &diagnostics)
                 : validate_program(simplifier->program, &diagnostics))) {
    fprintf(stderr, "after the simplifier's pass \"%s\"\n", pass);
    abort();
  }
}

static bool run(Simplifier *simplifier, Function *function, LocalPass *pass, const char *name) {
  bool changed = pass(simplifier, function);
  if (changed) {
    check(simplifier, function, name);
  }
  return changed;
}

static void simplify_function(Simplifier *simplifier, Function *function) {
  run(simplifier, function, simplify_endings, "endings");
  run(simplifier, function, simplify_flow, "flow");
  bool changed = true;
  for (unsigned round = 0; changed && round < LOCAL_ROUNDS; round++) {
    run(simplifier, function, simplify_coalesce, "coalesce");
    run(simplifier, function, simplify_propagate, "propagate");
    changed = run(simplifier, function, simplify_dead_code, "dead code");
    changed |= run(simplifier, function, simplify_endings, "endings");
    changed |= run(simplifier, function, simplify_flow, "flow");
    if (!changed && function->is_recursive) {
      changed = run(simplifier, function, simplify_recursion, "recursion");
    }
  }
  run(simplifier, function, simplify_hoist_assumptions, "assumptions");
  map_put(&simplifier->is_clean, (uintptr_t)function, true);
}

bool simplify_may_fail(const Simplifier *simplifier, const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_ASSERT || instruction->kind == INSTRUCTION_UNSUPPORTED ||
         (instruction->callee && !simplifier->summaries[instruction->callee->index].is_silent);
}

static void record_summary(Simplifier *simplifier, const Function *function) {
  FunctionSummary *summaries = &simplifier->summaries[function->index];
  bool may_fail = false;
  summaries->size = (uint32_t)function->blocks.count;
  EACH_INSTRUCTION(instruction, function) {
    summaries->size++;
    summaries->needs_stack_frame |= instruction->is_on_stack;
    may_fail |= instruction->callee != function && simplify_may_fail(simplifier, instruction);
  }
  summaries->is_silent = !may_fail;
}

// Counts calls and sites, and finds the call graph's components.
static Components survey(Simplifier *simplifier) {
  const Program *program = simplifier->program;
  simplifier->site_copies.count = 0;
  VECTOR_RESIZE(&simplifier->site_copies, program->site_count);
  Graph calls = {0};
  VECTOR_EACH(function, &program->functions) {
    graph_add_node(&calls);
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->callee) {
        VECTOR_PUSH(&calls.targets, instruction->callee->index);
        simplifier->summaries[instruction->callee->index].calls++;
      } else if (edit_has_site(instruction)) {
        simplifier->site_copies.items[instruction->site]++;
      }
    }
  }
  Components components = components_find(&calls, (uint32_t)program->functions.count);
  graph_free(&calls);
  return components;
}

static bool calls_itself(const Function *function) {
  EACH_INSTRUCTION(instruction, function) {
    if (instruction->callee == function) {
      return true;
    }
  }
  return false;
}

static bool simplify_functions(Simplifier *simplifier) {
  Program *program = simplifier->program;
  simplifier->summaries = memory_allocate(program->functions.count, sizeof(FunctionSummary));
  Components components = survey(simplifier);
  bool changed = false;
  uint32_t begin = 0;
  VECTOR_EACH(end, &components.ends) {
    for (uint32_t i = begin; i != *end; i++) {
      Function *function = program->functions.items[components.nodes.items[i]];
      if (run(simplifier, function, simplify_inline_calls, "inline") ||
          !map_get(&simplifier->is_clean, (uintptr_t)function)) {
        simplify_function(simplifier, function);
        changed = true;
      }
      function->is_recursive = *end - begin > 1 || calls_itself(function);
      record_summary(simplifier, function);
    }
    begin = *end;
  }
  components_free(&components);
  free(simplifier->summaries);
  return changed;
}

static void simplify_all(Simplifier *simplifier) {
  Program *program = simplifier->program;
  simplify_globals(simplifier);
  for (unsigned round = 1; simplify_functions(simplifier) && round < PROGRAM_ROUNDS; round++) {
    edit_drop_unused(program);
    simplify_globals(simplifier);
    check(simplifier, NULL, "globals");
    simplify_allocations(simplifier);
    simplify_promote(simplifier);
    check(simplifier, NULL, "promote");
  }
  edit_drop_unused(program);
  check(simplifier, NULL, "the last");
  VECTOR_FREE(&simplifier->site_copies);
  map_free(&simplifier->is_clean);
}

void simplify_with_options(Program *program, SimplifyOptions options) {
  simplify_all(&(Simplifier){.program = program,
                             .arena = &program->arena,
                             .options = options,
                             .growth_left = options.flattens ? FLATTENING_GROWTH : 0});
}

void simplify_program(Program *program, bool validate) {
  simplify_with_options(program, (SimplifyOptions){.validate = validate});
}
