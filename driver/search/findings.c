// The one place where the verdict is computed.
#include "driver/search/findings.h"

#include <stdio.h>

Verdict findings_verdict(const Findings *findings) {
  if (findings->is_violated) {
    return VERDICT_FAILED;
  }
  return findings->is_proved ? VERDICT_SUCCESSFUL : VERDICT_UNKNOWN;
}

bool findings_are_final(const Findings *findings) {
  return findings_verdict(findings) != VERDICT_UNKNOWN || findings->failed_replay.exists;
}

void obstacle_set(Obstacle *obstacle, const char *name, Location location) {
  *obstacle = (Obstacle){.exists = true, .location = location};
  snprintf(obstacle->name, sizeof obstacle->name, "%s", name);
}
