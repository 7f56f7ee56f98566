// What one iteration of each loop of the entry function does, in terms of the values at its
// head. Cells are told apart by how their address is written, so all this is only fit for guessing.
#pragma once

#include "ir/program.h"
#include "support/map.h"

// A register or a cell, as the expression that reads it, and its new value.
typedef struct Change {
  const Expression *place;
  const Expression *value;
} Change;

typedef struct ProgramPoint {
  bool is_reached;
  ExpressionList guard; // conditions that hold on the way here
  VECTOR(Change) changes;
} ProgramPoint;

typedef struct LoopCounter {
  Variable *variable;
  int64_t step;
  const Expression *start;
} LoopCounter;

typedef struct LoopSurvey {
  ProgramPoint
      entry;        // as seen from the enclosing loop's head, or from the end of the previous loop
  ProgramPoint end; // on coming round
  ExpressionList loads;
  ExpressionList recurrences;   // what the cell that was stored last holds
  VECTOR(LoopCounter) counters; // the first one names the iteration
  Map is_written;               // by variable id; inner loops count
  ExpressionList stored_bases;  // likewise
} LoopSurvey;

typedef struct CellGoal {
  Block *block;
  size_t position;
  const Expression *condition;
  ExpressionList guard;
} CellGoal;

typedef struct CellSurvey {
  Program *program;
  Arena *arena;
  Function *function;
  LoopSurvey *loops;
  VECTOR(CellGoal) goals;
  VECTOR(Change) stores; // outside all loops
  Map assignment_counts; // by variable id; one in a loop counts twice
} CellSurvey;

// Returns false, with nothing to free, if the function is too large or has irregular loops.
bool survey_compute(Program *program, CellSurvey *survey);
void survey_free(CellSurvey *survey);

// The loop's first counter, or NULL.
const LoopCounter *survey_counter(const CellSurvey *survey, int32_t loop);
// The counter's value in the iteration where the loop's first counter is `iteration`.
const Expression *survey_counter_at(const CellSurvey *survey, int32_t loop,
                                    const LoopCounter *counter, const Expression *iteration);
// Writes the other counters of the loop, and of those around it, in terms of the first.
const Expression *survey_by_iteration(const CellSurvey *survey, int32_t loop,
                                      const Expression *expression);
// Whether the expression reads a register that the loop writes.
bool survey_varies(const CellSurvey *survey, int32_t loop, const Expression *expression);
// Whether each register in the expression is assigned at most once in an execution.
bool survey_is_stable(const CellSurvey *survey, const Expression *expression);
bool survey_stores_to(const CellSurvey *survey, int32_t loop, const Expression *load);

// The number of iterations so far, in a loop that has a counter.
const Expression *survey_rounds(const CellSurvey *survey, int32_t loop, Type type);
const Expression *survey_in_previous_iteration(const CellSurvey *survey, int32_t loop,
                                               const Expression *expression);

// On two loads.
bool survey_is_same_array(const Expression *left, const Expression *right);
bool survey_is_same_cell(const CellSurvey *survey, const Expression *left, const Expression *right);
// The load in the stored value that reads what the iteration before stored, or NULL.
const Expression *survey_previous_cell(const CellSurvey *survey, int32_t loop, const Change *store);
// A step of survey_compute().
void survey_solve_recurrences(CellSurvey *survey, int32_t loop);

const Expression *survey_replace(Arena *arena, const Expression *expression, const Expression *part,
                                 const Expression *replacement);
// Appends those that the list does not hold yet.
void survey_collect_loads(const Expression *expression, ExpressionList *loads);
