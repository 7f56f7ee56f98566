// Gives each property its own status, by running the strategy many times.
#pragma once

#include "driver/run.h"

// Fills in `run->properties` as it goes, and the findings for the program as a whole.
void all_properties_search(Run *run);
