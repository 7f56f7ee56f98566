// Why there is no verdict, and what the user can do about it.
#pragma once

#include "driver/run.h"

Reason reason_for_unknown(const Run *run, Arena *arena);
