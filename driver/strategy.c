// The table of techniques.
#include "driver/strategy.h"

#include "techniques/bounded/technique.h"
#include "techniques/cell/technique.h"
#include "techniques/closed-form/technique.h"
#include "techniques/exhaust/technique.h"
#include "techniques/hunt/technique.h"
#include "techniques/induction/technique.h"
#include "techniques/shape/technique.h"

static const StrategyEntry entries[] = {
    {"hunt", technique_hunt, 3, STRATEGY_DEFAULT},
    {"shape", technique_shape, 8, STRATEGY_DEFAULT},
    {"bounded", technique_bounded, 8,
     STRATEGY_DEFAULT | STRATEGY_INCREMENTAL | STRATEGY_K_INDUCTION | STRATEGY_UNWIND},
    {"induction", technique_induction, 6, STRATEGY_DEFAULT | STRATEGY_K_INDUCTION},
    {"exhaust", technique_exhaust, 4, STRATEGY_DEFAULT},
    {"closed-form", technique_closed_form, 4, STRATEGY_DEFAULT},
    {"cell", technique_cell, 10, STRATEGY_DEFAULT},
};

const StrategyEntry *strategy_entries(size_t *count) {
  *count = ARRAY_LENGTH(entries);
  return entries;
}
