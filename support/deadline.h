// Time budgets, and the points at which a long computation lets others run.
//
// Every loop that can run for more than a few milliseconds polls deadline_passed(). The poll is
// also where the scheduler may pause the computation, even inside a solver, so no work is lost
// when techniques take turns. Time spent paused does not count against a deadline.
#pragma once

#include <stdbool.h>

typedef struct Pacer {
  // Called from a poll once `turn_end` has passed. Returns when the computation may go on.
  void (*yield)(struct Pacer *pacer);
  _Atomic double turn_end; // by clock_seconds()
  _Atomic bool cancelled;  // makes every deadline of this pacer pass
  double paused_seconds;
} Pacer;

// A zeroed Deadline never passes.
typedef struct Deadline {
  Pacer *pacer;
  double end; // by deadline_now(), or 0 for none
} Deadline;

double clock_seconds(void);

// A clock that stands still while the computation is paused.
double deadline_now(Deadline deadline);
// The earlier of `outer` and `seconds` from now.
Deadline deadline_within(Deadline outer, double seconds);
// Reads the clock, so tight loops call it every few thousand steps.
bool deadline_passed(Deadline deadline);
