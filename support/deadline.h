// Budgets of work, and the points at which a long computation lets others run.
//
// Nothing here reads the clock, so a run takes the same course on a busy machine as on an idle one.
// Each computation charges its own steps, at a price that is about their cost in nanoseconds. Every
// loop that can run for long polls its deadline. The poll is also where the scheduler may pause the
// computation, even inside a solver, so nothing is lost when techniques take turns.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t Work;

// About as much work as that many milliseconds.
#define WORK_MILLISECONDS(count) ((Work)(count)*1000000)

// The account of one thread of computation.
typedef struct Pacer {
  // May be NULL. Called from a poll once `turn_end` is reached, and returns when work may go on.
  void (*yield)(struct Pacer *pacer);
  Work spent;
  _Atomic Work turn_end;
  _Atomic bool cancelled; // makes every deadline of this pacer pass
} Pacer;

// A zeroed Deadline counts nothing and never passes.
typedef struct Deadline {
  Pacer *pacer;
  Work end; // by Pacer.spent, or 0 for none
} Deadline;

Work deadline_spent(Deadline deadline);
// The earlier of `outer`, which has a pacer, and the point when `work` more is spent.
Deadline deadline_within(Deadline outer, Work work);
void deadline_charge(Deadline deadline, Work work);
// Polls.
bool deadline_passed(Deadline deadline);
// Charges, and then polls.
bool deadline_passed_after(Deadline deadline, Work work);
