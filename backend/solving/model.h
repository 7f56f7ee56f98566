// An assignment to the variables, and the values of all terms under it. Evaluation does not involve
// an engine's encoding, so it can check the engine's answer.
#pragma once

#include "backend/solver.h"
#include "backend/terms/term_map.h"
#include "support/map.h"

typedef struct ArrayElement {
  Bits index;
  Bits value;
  Term array;
  uint32_t tag;  // the engine's own
  uint32_t next; // the next older element of the array, as index + 1
} ArrayElement;

// A Model that is zeroed but for its store is ready.
typedef struct Model {
  const TermStore *store;
  // Asked once for each variable. Returns false for one that the engine does not know.
  bool (*read_variable)(void *engine, Term variable, Bits *value);
  void *engine;

  VECTOR(ArrayElement) elements;
  Map element_by_index;
  TermMap newest_element;

  TermMap slots; // of the terms that have been evaluated
  VECTOR(Bits) large_values;
  VECTOR(struct ModelFrame) frames;
} Model;

// Forgets all values and frees their memory.
void model_clear(Model *model);

// Sets a element of an array variable. If the element is set already, it stays and is returned.
const ArrayElement *model_set_element(Model *model, ArrayElement element);
void model_visit_elements(const Model *model, Term array, SolverElementVisitor *visit,
                          void *context);

Bits model_value(Model *model, Term term);
bool model_satisfies(Model *model, const Term *conditions, size_t count);
