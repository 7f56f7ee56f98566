// The explanation of contraction for programs, as docs/method.md describes it.
#pragma once

#include "contract/explain/explanation.h"

void explanation_write_json(FILE *stream, const Explanation *explanation);
