// Writes a sample of what the back end holds to be unsatisfiable, each as an SMT-LIB script
// METHOD-NUMBER.smt2 in the folder that the variable CTRBMC_CLAIMS names.
#pragma once

#include "mirror.h"

// The conditions are terms of the plain store. The more claims of one method and `variety` there
// have been, the less likely this one is written.
void claims_add(Mirror *mirror, const char *method, unsigned variety, const Term *conditions,
                size_t count);
