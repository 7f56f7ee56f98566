// Bounded model checking of the program with closed forms for its counting loops.
#pragma once

#include "prove/technique.h"

void technique_closed_form(Search *search);
