// Runs the guessers over every loop and recursive function.
#include "prove/guess/families.h"

#include "ir/fold.h"
#include "prove/guess/recursion.h"
#include "prove/guess/view.h"
#include "support/memory.h"

enum {
  GUESSES_PER_LOOP = 1200,
  GUESSES_PER_PROGRAM = 12000,
  FEWEST_GUESSES_PER_LOOP = 16,
};

static uint64_t guess_hash(const Invariant *guess) {
  uint64_t place = hash_combine(hash_combine(guess->function->index, guess->place), guess->loop);
  return hash_combine(place, expression_hash(guess->condition));
}

void guess_remove_duplicates(InvariantList *guesses) {
  Map positions = {0};
  size_t kept = 0;
  VECTOR_EACH(guess, guesses) {
    uint64_t position = map_get(&positions, guess_hash(guess));
    if (!position) {
      guesses->items[kept++] = *guess;
      map_put(&positions, guess_hash(guess), kept);
    } else if (guess->is_proved) {
      guesses->items[position - 1] = *guess;
    }
  }
  guesses->count = kept;
  map_free(&positions);
}

static bool is_known(const Map *proved, const Invariant *guess, const Expression *condition) {
  Invariant part = *guess;
  part.condition = condition;
  return map_get(proved, guess_hash(&part));
}

static bool is_settled(Arena *arena, const Map *proved, const Invariant *guess) {
  const Expression *condition = guess->condition;
  if (is_known(proved, guess, fold_not(arena, condition))) {
    return true;
  }
  return condition->kind == OPERATOR_OR && (is_known(proved, guess, condition->operands[0]) ||
                                            is_known(proved, guess, condition->operands[1]));
}

void guess_remove_implied(Arena *arena, InvariantList *guesses) {
  Map proved = {0};
  VECTOR_EACH(guess, guesses) {
    if (guess->is_proved) {
      map_put(&proved, guess_hash(guess), true);
    }
  }
  size_t kept = 0;
  VECTOR_EACH(guess, guesses) {
    bool is_needed = guess->is_proved && guess->condition->kind != OPERATOR_OR;
    if (is_needed || !is_settled(arena, &proved, guess)) {
      guesses->items[kept++] = *guess;
    }
  }
  guesses->count = kept;
  map_free(&proved);
}

static size_t budget_per_loop(const Program *program) {
  size_t loop_count = 1;
  VECTOR_EACH(function, &program->functions) {
    loop_count += (*function)->loops.count;
  }
  size_t share = FEWEST_GUESSES_PER_LOOP + GUESSES_PER_PROGRAM / loop_count;
  return share < GUESSES_PER_LOOP ? share : GUESSES_PER_LOOP;
}

static uint32_t *find_declarations(const Function *function) {
  uint32_t *declared_in = memory_allocate(function->locals.count, sizeof(uint32_t));
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (instruction->kind == INSTRUCTION_DECLARE && instruction->target->owner) {
        declared_in[instruction->target->slot] = (*block)->index;
      }
    }
  }
  return declared_in;
}

static void guess_at_loop(LoopView *view, unsigned families) {
  view_find_quantities(view);
  conditions_collect(view);
  if (families & GUESS_CONDITIONS) {
    conditions_guess(view);
  }
  if (families & GUESS_RELATIONS) {
    relations_guess(view);
  }
  if (families & GUESS_IMPLICATIONS) {
    conditions_guess_implications(view);
  }
  view_free(view);
}

void guess_from_families(const Program *program, const Effects *effects, unsigned families,
                         Arena *arena, InvariantList *guesses) {
  size_t budget = budget_per_loop(program);
  VECTOR_EACH(entry, &program->functions) {
    const Function *function = *entry;
    if (function->is_recursive && (families & GUESS_RELATIONS)) {
      recursion_guess(program, function, arena, guesses);
    }
    if (function->loops.count == 0) {
      continue;
    }
    Liveness *liveness = liveness_compute(function);
    Predecessors predecessors = predecessors_compute(function);
    uint32_t *declared_in = find_declarations(function);
    for (uint32_t loop = 0; loop < function->loops.count; loop++) {
      LoopView view = {
          .program = program,
          .function = function,
          .liveness = liveness,
          .predecessors = &predecessors,
          .declared_in = declared_in,
          .writes = effects_of_loop(effects, function, loop),
          .loop = &function->loops.items[loop],
          .place = {.place = INVARIANT_AT_LOOP, .function = function, .loop = loop},
          .arena = arena,
          .guesses = guesses,
          .budget = budget,
      };
      guess_at_loop(&view, families);
    }
    free(declared_in);
    predecessors_free(&predecessors);
    liveness_free(liveness);
  }
  guess_remove_duplicates(guesses);
}
