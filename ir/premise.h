// What a proof leans on beyond the program's text and the chosen checks. Users see a premise as an
// "assumption"; the IR keeps that word for `assume`.
#pragma once

#include "support/location.h"
#include "support/vector.h"

typedef enum PremiseKind {
  PREMISE_UNDEFINED_FUNCTION, // a function without a body writes nothing
  PREMISE_VOLATILE,           // a volatile object changes only when the program writes it
  PREMISE_WRAPPING,           // signed arithmetic that overflows wraps
  PREMISE_ALLOCATION,         // allocation succeeds
  PREMISE_EXTERN_LENGTH,      // an array that no file defines has the length that we gave it
  PREMISE_VARIABLE_LENGTH,    // the length of a variable array fits in memory
  PREMISE_OPERAND_ORDER,      // two operands that affect each other are evaluated left to right
  PREMISE_WEAK_SYMBOL,        // a weak symbol that no file defines is null
  PREMISE_REACH, // a function without a body writes no further than we followed its arguments
  PREMISE_OTHER_WRITES,     // a function without a body writes only through its pointer arguments
  PREMISE_INITIAL_WRAPPING, // a signed overflow in a static initializer wraps
} PremiseKind;

enum {
  PREMISE_KIND_COUNT = PREMISE_INITIAL_WRAPPING + 1,
};

typedef struct Premise {
  PremiseKind kind;
  Location location;
  const char *subject; // the function, object or operator, as the user wrote it
} Premise;

typedef VECTOR(Premise) PremiseList;

typedef struct PremiseInfo {
  const char *name;   // in the text form, JSON and SARIF
  const char *claim;  // follows the quoted subject
  const char *flag;   // the option that lifts it, or NULL
  const char *remedy; // what lifts it if no option does
} PremiseInfo;

const PremiseInfo *premise_info(PremiseKind kind);
