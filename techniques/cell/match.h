// In which iteration an access of a loop meets a given cell.
#pragma once

#include "techniques/cell/survey.h"

enum {
  MATCH_MOST_LEVELS = 4,
};

typedef struct Match {
  // The loop of the access, then those around it.
  int32_t loops[MATCH_MOST_LEVELS];
  // The value of each one's counter; NULL if the address does not depend on it.
  const Expression *iterations[MATCH_MOST_LEVELS];
  unsigned count;
  const Expression *condition; // that there is such an iteration, apart from the loops' ranges
} Match;

// `access` and `cell` are loads. Returns false if they never meet, or it cannot tell when.
bool match_find(const CellSurvey *survey, int32_t loop, const Expression *access,
                const Expression *cell, Match *match);
// An expression of the access's loop, in the matching iteration.
const Expression *match_apply(const CellSurvey *survey, const Match *match,
                              const Expression *expression);
// At the head of the loop at `level`: the matching iteration has run since that loop was entered.
const Expression *match_is_past(const CellSurvey *survey, const Match *match, unsigned level);
