// Instructions on an abstract heap.
#pragma once

#include "techniques/shape/evaluator.h"

// Gives the globals their initial values, in a heap that has only NODE_VARIABLES.
void step_start(const HeapEvaluator *evaluator);
// All but calls. `function` holds the instruction.
void step_instruction(const HeapEvaluator *evaluator, const Function *function,
                      const Instruction *instruction);
// Ends the life of a variable's value, or of its object.
void step_end_variable(Heap *heap, const Variable *variable);
