// Where the time and the memory went.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  STATISTICS_MAXIMUM_STAGES = 16,
  STATISTICS_MAXIMUM_TECHNIQUES = 32,
  STATISTICS_MAXIMUM_COUNTERS = 64,
};

typedef struct StageRecord {
  const char *name;
  double start;
  double end;          // 0 while it lasts
  uint64_t peak_bytes; // at its end, if measured
} StageRecord;

typedef struct NamedCount {
  const char *name;
  uint64_t value;
} NamedCount;

typedef struct TechniqueRecord {
  const char *name;
  double seconds;
  double work; // in the seconds that it is meant to take
} TechniqueRecord;

typedef struct Statistics {
  double start; // by resources_clock_seconds()
  bool measures_memory;
  StageRecord stages[STATISTICS_MAXIMUM_STAGES];
  size_t stage_count;
  NamedCount counters[STATISTICS_MAXIMUM_COUNTERS];
  size_t counter_count;
  TechniqueRecord techniques[STATISTICS_MAXIMUM_TECHNIQUES]; // in the order of their first turns
  size_t technique_count;
  const char *running_technique; // or NULL outside a search
  uint32_t bound;
} Statistics;

// Ends the stage before it. Names are not copied.
void statistics_begin_stage(Statistics *statistics, const char *name);
void statistics_end_stage(Statistics *statistics);
void statistics_count(Statistics *statistics, const char *name, uint64_t amount);
void statistics_add_turn(Statistics *statistics, TechniqueRecord turn);
