// The stages of a run, from the input files to the evidence for the verdict.
#pragma once

#include "driver/run.h"

void pipeline_run(Run *run);
