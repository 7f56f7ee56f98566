// Reads the C expression of a waypoint into the IR.
#pragma once

#include "ir/scopes.h"

typedef struct ConstraintContext {
  Program *program; // its arena holds the result
  const Scopes *scopes;
  const Function *function;
  Location place;
  Variable *result; // what \result means, or NULL
} ConstraintContext;

// A bool with its constants folded, or NULL if the text is not C or uses more than scalars and the
// lvalues that the function itself reads.
const Expression *constraint_read(const ConstraintContext *context, const char *text);
