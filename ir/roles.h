// The roles that library models play, so that no later stage needs to know a model by its name.
#pragma once

#include "ir/program.h"

// In the text form; NULL for ROLE_NONE.
const char *roles_name(FunctionRole role);
// Whether the function is a model that has the parameters of the role.
bool roles_fit(FunctionRole role, const Function *function);
// Gives each model the role that goes with its name. For the front end, and for version 1 of the
// text form, which has no roles.
void roles_assign(Program *program);
