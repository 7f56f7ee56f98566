// An assignment to the variables, and the values of all terms under it. Evaluation does not involve
// an engine's encoding, so it can check the engine's answer.
#pragma once

#include "backend/solver.h"
#include "backend/terms/term_map.h"
#include "support/map.h"

typedef struct Cell {
  Bits index;
  Bits value;
  Term array;
  uint32_t tag;  // the engine's own
  uint32_t next; // the next older cell of the array, as index + 1
} Cell;

// A Model that is zeroed but for its store is ready.
typedef struct Model {
  const TermStore *store;
  // Asked once for each variable. Returns false for one that the engine does not know.
  bool (*read_variable)(void *engine, Term variable, Bits *value);
  void *engine;

  VECTOR(Cell) cells;
  Map cell_by_index;
  TermMap newest_cell;

  TermMap slots; // of the terms that have been evaluated
  VECTOR(Bits) large_values;
  VECTOR(struct ModelFrame) frames;
} Model;

// Forgets all values and frees their memory.
void model_clear(Model *model);

// Sets a cell of an array variable. If the cell is set already, it stays and is returned.
const Cell *model_set_cell(Model *model, Cell cell);
void model_visit_cells(const Model *model, Term array, SolverCellVisitor *visit, void *context);

Bits model_value(Model *model, Term term);
bool model_satisfies(Model *model, const Term *conditions, size_t count);
