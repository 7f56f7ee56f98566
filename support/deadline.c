// Deadlines on a count of work.
#include "support/deadline.h"

#include <assert.h>

Work deadline_spent(Deadline deadline) {
  return deadline.pacer ? deadline.pacer->spent : 0;
}

Deadline deadline_within(Deadline outer, Work work) {
  assert(outer.pacer);
  Work end = outer.pacer->spent + (work > 0 ? work : 1);
  if (outer.end == 0 || end < outer.end) {
    outer.end = end;
  }
  return outer;
}

void deadline_charge(Deadline deadline, Work work) {
  if (deadline.pacer) {
    deadline.pacer->spent += work;
  }
}

bool deadline_passed(Deadline deadline) {
  Pacer *pacer = deadline.pacer;
  if (!pacer) {
    return false;
  }
  if (pacer->yield && !pacer->cancelled && pacer->spent >= pacer->turn_end) {
    pacer->yield(pacer);
  }
  return pacer->cancelled || (deadline.end != 0 && pacer->spent >= deadline.end);
}

bool deadline_passed_after(Deadline deadline, Work work) {
  deadline_charge(deadline, work);
  return deadline_passed(deadline);
}
