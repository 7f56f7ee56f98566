// Keeps the statistics, without allocating.
#include "report/statistics.h"

#include "support/resources.h"

#include <assert.h>
#include <string.h>

void statistics_begin_stage(Statistics *statistics, const char *name) {
  statistics_end_stage(statistics);
  assert(statistics->stage_count < STATISTICS_MAXIMUM_STAGES);
  statistics->stages[statistics->stage_count++] =
      (StageRecord){.name = name, .start = resources_clock_seconds()};
}

void statistics_end_stage(Statistics *statistics) {
  if (statistics->stage_count == 0) {
    return;
  }
  StageRecord *stage = &statistics->stages[statistics->stage_count - 1];
  stage->end = resources_clock_seconds();
  if (statistics->measures_memory) {
    stage->peak_bytes = resources_peak_bytes();
  }
}

void statistics_count(Statistics *statistics, const char *name, uint64_t amount) {
  for (size_t row = 0; row < statistics->counter_count; row++) {
    if (strcmp(statistics->counters[row].name, name) == 0) {
      statistics->counters[row].value += amount;
      return;
    }
  }
  assert(statistics->counter_count < STATISTICS_MAXIMUM_COUNTERS);
  statistics->counters[statistics->counter_count++] = (NamedCount){name, amount};
}

void statistics_add_turn(Statistics *statistics, TechniqueRecord turn) {
  for (size_t row = 0; row < statistics->technique_count; row++) {
    if (strcmp(statistics->techniques[row].name, turn.name) == 0) {
      statistics->techniques[row].seconds += turn.seconds;
      statistics->techniques[row].work += turn.work;
      return;
    }
  }
  assert(statistics->technique_count < STATISTICS_MAXIMUM_TECHNIQUES);
  statistics->techniques[statistics->technique_count++] = turn;
}
