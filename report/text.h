// The result for people, ending in the verdict line.
#pragma once

#include "report/result.h"

void report_write_text(FILE *stream, const Result *result);
void report_write_statistics(FILE *stream, const Statistics *statistics);
