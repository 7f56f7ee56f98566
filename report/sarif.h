// The result as SARIF 2.1.0, for code scanning services and editors.
#pragma once

#include "report/result.h"

void report_write_sarif(FILE *stream, const Result *result);
