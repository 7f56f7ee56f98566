// Turns a crash or a failed assertion, in any thread, into one line and the exit code for internal
// errors.
#pragma once

#include <stdbool.h>

void crash_install_handlers(bool json);
