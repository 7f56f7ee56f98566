// The cone of influence of a program's properties.
#pragma once

#include "ir/program.h"

typedef struct Relevance Relevance;

Relevance *relevance_compute(const Program *program);
void relevance_free(Relevance *relevance);

bool relevance_of_variable(const Relevance *relevance, const Variable *variable);
bool relevance_of_result(const Relevance *relevance, const Function *function);
bool relevance_of_instruction(const Relevance *relevance, const Function *function,
                              const Block *block, size_t position);
// Where both sides of the block's branch meet, if nothing relevant lies on the way. Else NULL.
Block *relevance_shortcut(const Relevance *relevance, const Function *function, const Block *block);
