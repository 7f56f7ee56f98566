// One bottom-up walk over the terms that have not been surveyed yet.
#include "backend/solving/survey.h"

#include "backend/terms/store.h"

static Arithmetic own_arithmetic(const TermStore *store, const Shape *shape) {
  if (shape->kind == TERM_FLOAT_ARITHMETIC) {
    return ARITHMETIC_FLOATS;
  }
  if (shape->kind < TERM_UNSIGNED_LESS || shape->kind > TERM_SIGNED_REMAINDER) {
    return ARITHMETIC_COUNTING;
  }
  if (!node_is(store, shape->operands[1], TERM_CONSTANT)) {
    return shape->kind >= TERM_MULTIPLY ? ARITHMETIC_PRODUCTS : ARITHMETIC_LINEAR;
  }
  return shape->kind <= TERM_ADD ? ARITHMETIC_COUNTING : ARITHMETIC_LINEAR;
}

Arithmetic survey_arithmetic(Survey *survey, const TermStore *store, Term term) {
  TermMap *known = &survey->known;
  TermList pending = {0};
  VECTOR_PUSH(&pending, term);
  while (pending.count > 0) {
    size_t count = pending.count;
    Shape shape = shape_of(store, VECTOR_LAST(&pending));
    uint32_t most = own_arithmetic(store, &shape);
    for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
      uint32_t below = term_map_get(known, shape.operands[i]);
      most = below > most ? below : most;
      if (!below) {
        VECTOR_PUSH(&pending, shape.operands[i]);
      }
    }
    if (pending.count == count) {
      survey->size++;
      term_map_put(known, VECTOR_POP(&pending), most);
    }
  }
  VECTOR_FREE(&pending);
  return term_map_get(known, term);
}
