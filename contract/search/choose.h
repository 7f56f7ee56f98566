// Picks the cuts that are worth a proof.
#pragma once

#include "contract/search/danger.h"

typedef enum CutReason {
  CUT_CHOSEN,
  CUT_LOOP_IS_SHORT,
  CUT_NOTHING_IS_SAFE,   // a violation may follow from every state
  CUT_WOULD_NOT_SHORTEN, // the safe states are few, or not where the loop is heading
  CUT_INPUT_ONLY_SELECTS,
  CUT_INPUT_STAYS_WIDE,
} CutReason;

// What was decided at one lookout.
typedef struct CutChoice {
  CutReason reason;
  const Expression *condition; // if chosen
} CutChoice;

// One for each lookout; they live as long as `danger`.
CutChoice *choose_cuts(Danger *danger);
const char *cut_reason_text(CutReason reason);
