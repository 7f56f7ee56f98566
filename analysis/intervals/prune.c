// Drops safe checks and dead edges.
#include "analysis/intervals/prune.h"

static bool is_safe_check(const Intervals *intervals, const Function *function, const Block *block,
                          size_t position) {
  InstructionKind kind = block->instructions.items[position].kind;
  return (kind == INSTRUCTION_ASSERT || kind == INSTRUCTION_UNSUPPORTED) &&
         !intervals_may_fail(intervals, function, block, position);
}

static bool has_dead_edge(const Intervals *intervals, const Function *function,
                          const Block *block) {
  for (unsigned i = 0; i < block_successor_count(block); i++) {
    if (!intervals_may_take(intervals, function, block, i)) {
      return true;
    }
  }
  return false;
}

static bool can_prune(const Intervals *intervals) {
  VECTOR_EACH(function, &intervals_program(intervals)->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      for (size_t i = 0; i < (*block)->instructions.count; i++) {
        if (is_safe_check(intervals, *function, *block, i)) {
          return true;
        }
      }
      if (has_dead_edge(intervals, *function, *block)) {
        return true;
      }
    }
  }
  return false;
}

// `block` is the clone of `original`.
static void prune_block(const Intervals *intervals, const Function *function, const Block *original,
                        Block *block) {
  size_t kept = 0;
  for (size_t i = 0; i < original->instructions.count; i++) {
    if (!is_safe_check(intervals, function, original, i)) {
      block->instructions.items[kept++] = block->instructions.items[i];
    }
  }
  block->instructions.count = kept;
  if (!has_dead_edge(intervals, function, original)) {
    return;
  }
  BlockExit exit = {.kind = EXIT_HALT, .location = block->exit.location};
  for (unsigned i = 0; i < block_successor_count(original); i++) {
    if (intervals_may_take(intervals, function, original, i)) {
      exit.kind = EXIT_GOTO;
      exit.successors[0] = block->exit.successors[i];
    }
  }
  block->exit = exit;
}

Program *prune_program(const Intervals *intervals) {
  const Program *original = intervals_program(intervals);
  if (original->tracks_leaks || !can_prune(intervals)) {
    return NULL;
  }
  Program *program = program_clone(original);
  VECTOR_EACH(function, &original->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      prune_block(intervals, *function, *block,
                  program->functions.items[(*function)->index]->blocks.items[(*block)->index]);
    }
  }
  program_normalise(program);
  return program;
}
