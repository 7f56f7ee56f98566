// Evaluates guessed invariants.
#include "symex/invariants/guesses.h"

#include "symex/execute/evaluate.h"
#include "symex/state/path_facts.h"

enum {
  WORK_PER_GUESS = 900,
};

uint64_t guesses_place(InvariantPlace place, const Function *function, uint32_t loop) {
  return (uint64_t)function->index << 34 | (uint64_t)(place == INVARIANT_AT_LOOP ? loop : 0) << 2 |
         place;
}

void guesses_index(Obligations *obligations) {
  for (uint32_t i = 0; i < obligations->guesses->count; i++) {
    const Invariant *guess = &obligations->guesses->items[i];
    uint64_t place = guesses_place(guess->place, guess->function, guess->loop);
    uint64_t position = map_get(&obligations->places, place);
    if (!position) {
      VECTOR_PUSH(&obligations->guess_lists, (IndexList){0});
      position = obligations->guess_lists.count;
      map_put(&obligations->places, place, position);
    }
    VECTOR_PUSH(&obligations->guess_lists.items[position - 1], i);
    // Only recursive functions are summarised, so nothing would check a guess on another.
    obligations->is_dropped[i] =
        guess->place != INVARIANT_AT_LOOP && !guess->function->is_recursive;
  }
}

GuessSite guesses_at(const Obligations *obligations, InvariantPlace place, const Frame *frame,
                     uint32_t loop, const SymbolicState *entry) {
  uint64_t position = map_get(&obligations->places, guesses_place(place, frame->function, loop));
  return (GuessSite){position ? &obligations->guess_lists.items[position - 1] : NULL, frame, entry};
}

static size_t guess_count(const GuessSite *site) {
  return site->guesses ? site->guesses->count : 0;
}

// NULL for one that has been dropped.
static const Invariant *guess_at(const Obligations *obligations, const GuessSite *site, size_t i) {
  uint32_t number = site->guesses->items[i];
  return obligations->is_dropped[number] ? NULL : &obligations->guesses->items[number];
}

static Term evaluate_guess(Executor *executor, const GuessSite *site, SymbolicState *state,
                           const Invariant *guess) {
  deadline_charge(executor->deadline, WORK_PER_GUESS);
  if (guess->result) {
    trie_put(&executor->pool, &state->registers, frame_slot(site->frame, guess->result),
             trie_get(state->registers, frame_result_slot(site->frame)));
  }
  return path_facts_simplify(
      executor, state,
      evaluate_guessed(executor, site->frame, state, site->entry, guess->condition));
}

void guesses_claim(Obligations *obligations, const GuessSite *site, SymbolicState *state) {
  Obligation obligation = {.first = obligations->claims.count};
  for (size_t i = 0; i < guess_count(site) && !obligations->is_assuming; i++) {
    const Invariant *guess = guess_at(obligations, site, i);
    if (guess && !guess->is_proved) {
      Term condition = evaluate_guess(&obligations->executor, site, state, guess);
      if (condition != TERM_TRUE) {
        VECTOR_PUSH(&obligations->claims, (Claim){site->guesses->items[i], condition});
      }
    }
  }
  obligation.end = obligations->claims.count;
  if (obligation.end > obligation.first) {
    obligation.arrival = executor_arrival(&obligations->executor, guard_term(state->guard));
    VECTOR_PUSH(&obligations->list, obligation);
  }
}

void guesses_assume(Obligations *obligations, const GuessSite *site, SymbolicState *state) {
  for (size_t i = 0; i < guess_count(site) && state->is_reachable; i++) {
    const Invariant *guess = guess_at(obligations, site, i);
    if (guess) {
      state_assume(&obligations->executor, state,
                   evaluate_guess(&obligations->executor, site, state, guess));
    }
  }
}

// The slot of the register that the expression is, if that is an arbitrary integer; else -1.
static int64_t arbitrary_slot(const GuessSite *site, const HavocPlan *plan,
                              const Expression *expression) {
  if (expression->kind != OPERATOR_VARIABLE || !type_is_integer(expression->type)) {
    return -1;
  }
  uint32_t slot = frame_slot(site->frame, expression->variable);
  return map_get(&plan->register_positions, slot) ? (int64_t)slot : -1;
}

// Renews the register with the range that the facts of `probe` give it.
static void bound_register(Executor *executor, const SymbolicState *probe, SymbolicState *state,
                           uint32_t slot, Type type) {
  Term value = (Term)trie_get(probe->registers, slot);
  if (trie_get(state->registers, slot) != value) {
    return;
  }
  TermRange range = path_facts_range(executor, probe, value);
  bool is_signed = type_is_signed(type);
  Bits low = is_signed ? bits_truncate((Bits)range.signed_low, type.width) : range.unsigned_low;
  Bits high = is_signed ? bits_truncate((Bits)range.signed_high, type.width) : range.unsigned_high;
  trie_put(&executor->pool, &state->registers, slot,
           term_bounded_variable(executor->terms, type.width, executor_fresh_key(executor),
                                 is_signed, low, high));
}

static void build_bounds(Obligations *obligations, const GuessSite *site, const HavocPlan *plan,
                         SymbolicState *state) {
  Executor *executor = &obligations->executor;
  SymbolicState probe = state_fork(state);
  guesses_assume(obligations, site, &probe);
  for (size_t i = 0; i < plan->registers.count && probe.is_reachable; i++) {
    const HavocPlace *place = &plan->registers.items[i];
    if (!place->is_dead && type_is_integer(place->variable->type)) {
      bound_register(executor, &probe, state, place->key, place->variable->type);
    }
  }
  state_release(executor, &probe);
}

typedef struct Marking {
  const Frame *frame;
  Map *slots;
} Marking;

static void mark_slot(void *context, const Expression *expression) {
  const Marking *marking = context;
  if (expression->kind == OPERATOR_VARIABLE) {
    map_put(marking->slots, frame_slot(marking->frame, expression->variable), true);
  }
}

// A register is defined at most once, and only while no definition has read it.
static void build_equations(Obligations *obligations, const GuessSite *site, const HavocPlan *plan,
                            SymbolicState *state) {
  Executor *executor = &obligations->executor;
  Map fixed = {0};
  Marking marking = {site->frame, &fixed};
  for (size_t i = 0; i < guess_count(site); i++) {
    const Invariant *guess = guess_at(obligations, site, i);
    for (unsigned side = 0; guess && guess->condition->kind == OPERATOR_EQUAL && side < 2; side++) {
      const Expression *defined = guess->condition->operands[side];
      const Expression *definition = guess->condition->operands[1 - side];
      int64_t slot = arbitrary_slot(site, plan, defined);
      if (slot < 0 || map_get(&fixed, slot)) {
        continue;
      }
      Term value = evaluate_guessed(executor, site->frame, state, site->entry, definition);
      trie_put(&executor->pool, &state->registers, slot, value);
      expression_visit(guess->condition, mark_slot, &marking);
      break;
    }
  }
  map_free(&fixed);
}

void guesses_shape(Obligations *obligations, const GuessSite *site, const HavocPlan *plan,
                   SymbolicState *state) {
  if (site->guesses) {
    build_bounds(obligations, site, plan, state);
    build_equations(obligations, site, plan, state);
  }
}
