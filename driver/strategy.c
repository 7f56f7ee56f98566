// The table of techniques.
#include "driver/strategy.h"

#include "driver/techniques/bounded.h"

static const StrategyEntry entries[] = {
    {"bounded", technique_bounded, 8,
     STRATEGY_DEFAULT | STRATEGY_INCREMENTAL | STRATEGY_K_INDUCTION | STRATEGY_UNWIND},
};

const StrategyEntry *strategy_entries(size_t *count) {
  *count = ARRAY_LENGTH(entries);
  return entries;
}
