// The result for people, ending in the verdict line.
#pragma once

#include "driver/run.h"

void report_write_text(FILE *stream, const Run *run);
void report_write_statistics(FILE *stream, const Statistics *statistics);
