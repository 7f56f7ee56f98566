// The table of techniques.
#include "driver/strategy.h"

#include "driver/techniques/bounded.h"
#include "driver/techniques/induction.h"

static const StrategyEntry entries[] = {
    {"bounded", technique_bounded, 8,
     STRATEGY_DEFAULT | STRATEGY_INCREMENTAL | STRATEGY_K_INDUCTION | STRATEGY_UNWIND},
    {"induction", technique_induction, 6, STRATEGY_DEFAULT | STRATEGY_K_INDUCTION},
};

const StrategyEntry *strategy_entries(size_t *count) {
  *count = ARRAY_LENGTH(entries);
  return entries;
}
