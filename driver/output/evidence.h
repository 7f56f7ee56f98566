// The files that let others check a verdict: witnesses and the harness.
#pragma once

#include "driver/run.h"

// Writes those that were asked for, once there is a verdict.
void evidence_write(Run *run);
