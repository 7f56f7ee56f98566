// Proofs by visiting every state. Two searches take turns: one forgets nothing, and the other keeps
// only the variables that the paths it has had to rule out depend on.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"
#include "support/attributes.h"
#include "support/deadline.h"

typedef enum ExhaustSearches {
  EXHAUST_EXACT = 1,
  EXHAUST_ABSTRACT = 2,
  EXHAUST_BOTH = 3,
} ExhaustSearches;

typedef enum ExhaustStatus {
  EXHAUST_STOPPED,   // by the deadline, or because neither search can succeed
  EXHAUST_SAFE,      // no execution violates a property, loses an object or is unsupported
  EXHAUST_CANDIDATE, // `choices` lead to a violation
} ExhaustStatus;

typedef struct ExhaustResult {
  ExhaustStatus status;
  Choices choices; // the caller frees them
  uint64_t states; // of the search that gave the result
  uint64_t refinements;
} ExhaustResult;

typedef struct Exhaust Exhaust;

// `program` is checked or working, and must outlive the result.
Exhaust *exhaust_create(const Program *program, ExhaustSearches searches);
void exhaust_free(Exhaust *exhaust);

// May be called again after a candidate, to find another.
MUST_USE ExhaustResult exhaust_next(Exhaust *exhaust, Deadline deadline);
