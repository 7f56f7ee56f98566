// Builds the float operators from an engine's words, with the meaning of support/floating.h.
#pragma once

#include "backend/solving/words.h"
#include "backend/terms/term_map.h"

typedef struct FloatExpander FloatExpander;

static inline bool float_expander_handles(TermKind kind) {
  return kind >= TERM_FLOAT_ARITHMETIC && kind <= TERM_FLOAT_TO_INTEGER;
}

// `words` maps each term that the engine has encoded to its word.
FloatExpander *float_expander_create(const TermStore *store, WordBuilder *builder,
                                     const TermMap *words);
void float_expander_free(FloatExpander *expander);

// All terms under `term` are encoded.
EngineWord float_expander_expand(FloatExpander *expander, Term term);
