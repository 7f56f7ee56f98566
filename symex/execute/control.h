// Moves states along the control-flow graph.
#pragma once

#include "symex/execute/executor.h"

// A frame for a call from `caller`, which is NULL at the start.
Frame control_frame(const Executor *executor, const Frame *caller, const Function *function);

// Runs the function from `state`, and leaves there the merged states that return, with the result
// in its slot and the locals gone.
void control_run_function(Executor *executor, Frame *frame, SymbolicState *state);

// Runs each block of the loop once. States that come round again wait at its head afterwards.
void control_run_iteration(Executor *executor, Frame *frame, uint32_t loop);

// Merges and removes the states that wait at a block.
SymbolicState control_take(Executor *executor, Frame *frame, uint32_t block);
// Moves `state`, if it is reachable, to those that wait at a block.
void control_send(Frame *frame, uint32_t block, SymbolicState *state);
// Releases those that wait at a block.
void control_discard(Executor *executor, Frame *frame, uint32_t block);
