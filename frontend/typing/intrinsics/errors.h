// The intrinsics for errno.
#pragma once

#include "frontend/typing/intrinsics/intrinsic.h"

Expander errors_location;
// What strerror gives for a number that has a text.
Expander errors_text;
