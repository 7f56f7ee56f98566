// The table of techniques.
#include "driver/strategy.h"

#include "driver/techniques/bounded.h"
#include "driver/techniques/cell.h"
#include "driver/techniques/closed_form.h"
#include "driver/techniques/concrete.h"
#include "driver/techniques/induction.h"
#include "driver/techniques/shape.h"

static const StrategyEntry entries[] = {
    {"hunt", technique_hunt, 3, STRATEGY_DEFAULT},
    {"shape", technique_shape, 8, STRATEGY_DEFAULT},
    {"bounded", technique_bounded, 8,
     STRATEGY_DEFAULT | STRATEGY_INCREMENTAL | STRATEGY_K_INDUCTION | STRATEGY_UNWIND},
    {"induction", technique_induction, 6, STRATEGY_DEFAULT | STRATEGY_K_INDUCTION},
    {"exhaust", technique_exhaust, 4, STRATEGY_DEFAULT},
    {"closed-form", technique_closed_form, 4, STRATEGY_DEFAULT},
    {"cell", technique_cell, 6, STRATEGY_DEFAULT},
};

const StrategyEntry *strategy_entries(size_t *count) {
  *count = ARRAY_LENGTH(entries);
  return entries;
}
