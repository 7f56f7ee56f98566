// Encodes the connectives, and reads off each solution only the comparisons that it needs.
#include "backend/algebra/skeleton.h"

#include "backend/terms/store.h"

enum {
  // Of a long path, a case keeps the end, where the property is, and the first assumptions.
  NEWEST_FACTS = 96,
  OLDEST_FACTS = 24,
  WORK_PER_CASE = 2000,
  WORK_PER_CONNECTIVE = 8,
};

void skeleton_initialize(Skeleton *skeleton, TermStore *store) {
  *skeleton = (Skeleton){.store = store};
  circuit_initialize(&skeleton->circuit);
  skeleton->cnf = cnf_create(&skeleton->circuit);
  term_map_put(&skeleton->literals, TERM_FALSE, LITERAL_FALSE + 1);
  term_map_put(&skeleton->literals, TERM_TRUE, LITERAL_TRUE + 1);
}

void skeleton_free(Skeleton *skeleton) {
  cnf_free(skeleton->cnf);
  circuit_free(&skeleton->circuit);
  term_map_free(&skeleton->literals);
  VECTOR_FREE(&skeleton->pending);
  VECTOR_FREE(&skeleton->facts);
  term_map_free(&skeleton->explained);
}

static bool is_connective(TermKind kind) {
  return kind >= TERM_NOT && kind <= TERM_ITE;
}

static bool is_comparison(TermKind kind) {
  return kind >= TERM_EQUAL && kind <= TERM_SIGNED_LESS;
}

static Literal build_gate(Circuit *circuit, TermKind kind, const Literal *operands) {
  switch (kind) {
  case TERM_NOT:
    return literal_not(operands[0]);
  case TERM_AND:
    return circuit_and(circuit, operands[0], operands[1]);
  case TERM_XOR:
    return circuit_xor(circuit, operands[0], operands[1]);
  case TERM_ITE:
    return circuit_ite(circuit, operands[0], operands[1], operands[2]);
  default:
    return circuit_input(circuit, 0, 0);
  }
}

static Literal encode(Skeleton *skeleton, Term condition) {
  TermList *pending = &skeleton->pending;
  VECTOR_PUSH(pending, condition);
  while (pending->count > 0) {
    size_t count = pending->count;
    Term term = VECTOR_LAST(pending);
    if (!term_map_get(&skeleton->literals, term)) {
      Shape shape = shape_of(skeleton->store, term);
      Literal operands[SHAPE_MAXIMUM_OPERANDS] = {0};
      for (unsigned i = 0; is_connective(shape.kind) && shape.operands[i]; i++) {
        operands[i] = term_map_get(&skeleton->literals, shape.operands[i]);
        if (operands[i]-- == 0) {
          VECTOR_PUSH(pending, shape.operands[i]);
        }
      }
      if (pending->count > count) {
        continue;
      }
      term_map_put(&skeleton->literals, term,
                   build_gate(&skeleton->circuit, shape.kind, operands) + 1);
    }
    pending->count--;
  }
  return term_map_get(&skeleton->literals, condition) - 1;
}

void skeleton_assert(Skeleton *skeleton, Term condition) {
  cnf_assert(skeleton->cnf, encode(skeleton, condition));
}

static bool holds_now(const Skeleton *skeleton, Term encoded) {
  return circuit_lanes(&skeleton->circuit, term_map_get(&skeleton->literals, encoded) - 1) & 1;
}

static Term as_fact(Skeleton *skeleton, Term encoded) {
  return holds_now(skeleton, encoded) ? encoded : term_not(skeleton->store, encoded);
}

// Lists the comparisons, not explained yet, that give an encoded condition its present value.
// `passed` gains the true halves of false conjunctions, unless it is NULL.
static void explain(Skeleton *skeleton, Term condition, TermList *comparisons, TermList *passed) {
  TermList *pending = &skeleton->pending;
  VECTOR_PUSH(pending, condition);
  while (pending->count > 0) {
    Term term = VECTOR_POP(pending);
    if (term_map_get(&skeleton->explained, term)) {
      continue;
    }
    term_map_put(&skeleton->explained, term, 1);
    skeleton->work += WORK_PER_CONNECTIVE;
    Shape shape = shape_of(skeleton->store, term);
    const Term *operands = shape.operands;
    if (is_comparison(shape.kind)) {
      VECTOR_PUSH(comparisons, term);
    } else if (shape.kind == TERM_AND && !holds_now(skeleton, term)) {
      unsigned culprit = holds_now(skeleton, operands[0]);
      VECTOR_PUSH(pending, operands[culprit]);
      if (passed && holds_now(skeleton, operands[1 - culprit])) {
        VECTOR_PUSH(passed, operands[1 - culprit]);
      }
    } else if (shape.kind == TERM_ITE) {
      VECTOR_PUSH(pending, operands[0]);
      VECTOR_PUSH(pending, operands[holds_now(skeleton, operands[0]) ? 1 : 2]);
    } else if (is_connective(shape.kind)) {
      VECTOR_PUSH(pending, operands[0]);
      VECTOR_PUSH(pending, operands[shape.kind != TERM_NOT]);
    }
  }
}

// In "some assertion fails", the case is that of the first to fail. It does not need the equalities
// that were asserted before it, but they are what proves the next one in a single step.
static TermList explain_case(Skeleton *skeleton, const Term *conditions, size_t count) {
  TermList comparisons = {0};
  TermList passed = {0};
  TermList extra = {0};
  for (size_t i = 0; i < count; i++) {
    explain(skeleton, conditions[i], &comparisons, &passed);
  }
  VECTOR_EACH(condition, &passed) {
    explain(skeleton, *condition, &extra, NULL);
  }
  Term newest = TERM_NONE;
  VECTOR_EACH(comparison, &comparisons) {
    newest = *comparison > newest ? *comparison : newest;
  }
  VECTOR_EACH(comparison, &extra) {
    if (*comparison < newest && node_is(skeleton->store, *comparison, TERM_EQUAL) &&
        holds_now(skeleton, *comparison)) {
      VECTOR_PUSH(&comparisons, *comparison);
    }
  }
  term_map_free(&skeleton->explained);
  VECTOR_FREE(&passed);
  VECTOR_FREE(&extra);
  return comparisons;
}

static int compare_newest_first(const void *left, const void *right) {
  Term first = *(const Term *)left;
  Term second = *(const Term *)right;
  return (first < second) - (first > second);
}

SolverAnswer skeleton_next_case(Skeleton *skeleton, const Term *conditions, size_t count,
                                Deadline deadline, uint64_t *conflicts) {
  SolverAnswer answer = cnf_solve(skeleton->cnf, NULL, 0, deadline, conflicts);
  if (answer != SOLVER_SATISFIABLE) {
    return answer;
  }
  cnf_store_solution(skeleton->cnf, 0);
  skeleton->work += WORK_PER_CASE + WORK_PER_CONNECTIVE * skeleton->circuit.gates.count;
  skeleton->facts.count = 0;
  term_map_free(&skeleton->explained);
  TermList comparisons = explain_case(skeleton, conditions, count);
  if (comparisons.count > 0) {
    qsort(comparisons.items, comparisons.count, sizeof(Term), compare_newest_first);
  }
  for (size_t i = 0; i < comparisons.count; i++) {
    if (i < NEWEST_FACTS || i + OLDEST_FACTS >= comparisons.count) {
      VECTOR_PUSH(&skeleton->facts, as_fact(skeleton, comparisons.items[i]));
    }
  }
  VECTOR_FREE(&comparisons);
  return answer;
}

Term skeleton_exclude(Skeleton *skeleton, const Reasons *reasons) {
  Term together = TERM_TRUE;
  Literal literal = LITERAL_TRUE;
  for (size_t i = 0; i < skeleton->facts.count; i++) {
    if (reasons_have(reasons, i)) {
      Term fact = skeleton->facts.items[i];
      literal = circuit_and(&skeleton->circuit, literal, encode(skeleton, fact));
      together = term_and(skeleton->store, together, fact);
    }
  }
  cnf_assert(skeleton->cnf, literal_not(literal));
  return term_not(skeleton->store, together);
}

// False if there is no room.
static bool add_fact(Skeleton *skeleton, Term fact, size_t *position) {
  TermList *facts = &skeleton->facts;
  *position = 0;
  while (*position < facts->count && facts->items[*position] != fact) {
    ++*position;
  }
  if (*position == facts->count && facts->count < MAXIMUM_FACTS) {
    VECTOR_PUSH(facts, fact);
  }
  return *position < facts->count;
}

Term skeleton_choose(Skeleton *skeleton, Term choice, Reasons *reasons) {
  Term condition = node_left(skeleton->store, choice);
  encode(skeleton, condition);
  size_t position;
  if (!add_fact(skeleton, as_fact(skeleton, condition), &position)) {
    return TERM_NONE;
  }
  *reasons = reasons_of(position);
  TermList comparisons = {0};
  explain(skeleton, condition, &comparisons, NULL);
  VECTOR_EACH(comparison, &comparisons) {
    add_fact(skeleton, as_fact(skeleton, *comparison), &position);
  }
  VECTOR_FREE(&comparisons);
  return term_operand(skeleton->store, choice, holds_now(skeleton, condition) ? 1 : 2);
}

bool skeleton_comparison(const Skeleton *skeleton, size_t fact, Shape *comparison, bool *holds) {
  Term term = skeleton->facts.items[fact];
  *holds = !node_is(skeleton->store, term, TERM_NOT);
  *comparison = shape_of(skeleton->store, *holds ? term : node_left(skeleton->store, term));
  return is_comparison(comparison->kind);
}
