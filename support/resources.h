// What this process has used.
#pragma once

#include <stdint.h>

// On a monotonic clock. Only limits, the progress line and reported timings may read it.
double resources_clock_seconds(void);
uint64_t resources_resident_bytes(void);
uint64_t resources_peak_bytes(void);

static inline double resources_megabytes(uint64_t bytes) {
  return (double)bytes / (1 << 20);
}
