// Deadlines on a monotonic clock.
#include "support/deadline.h"

#include <time.h>

double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double deadline_now(Deadline deadline) {
  return clock_seconds() - (deadline.pacer ? deadline.pacer->paused_seconds : 0);
}

Deadline deadline_within(Deadline outer, double seconds) {
  double end = deadline_now(outer) + seconds;
  if (outer.end == 0 || end < outer.end) {
    outer.end = end;
  }
  return outer;
}

bool deadline_passed(Deadline deadline) {
  Pacer *pacer = deadline.pacer;
  if (pacer) {
    double now = clock_seconds();
    if (pacer->yield && !pacer->cancelled && now >= pacer->turn_end) {
      pacer->yield(pacer);
      pacer->paused_seconds += clock_seconds() - now;
    }
    if (pacer->cancelled) {
      return true;
    }
  }
  return deadline.end != 0 && deadline_now(deadline) >= deadline.end;
}
