// SV-COMP witnesses: what both formats say, and their writers.
#pragma once

#include "report/evidence/execution.h"
#include "report/result.h"
#include "report/witness/claims.h"

// Tells our witnesses from those of releases that counted bytes, which have no description.
#define WITNESS_PRODUCER_DESCRIPTION "columns count characters"

enum {
  WITNESS_HASH_SIZE = 65,
};

typedef struct Witness {
  Arena arena;
  const TextList *files;
  TextList hashes;
  TextList specification; // lines of a property file
  unsigned pointer_width;
  const char *creation_time;
  const char *uuid;
  const Execution *execution; // NULL in a correctness witness
  WitnessClaimList claims;
} Witness;

void witness_prepare(Witness *witness, const Result *result, const Execution *execution);
void witness_free(Witness *witness);

void witness_write_yaml(FILE *stream, const Witness *witness);
void witness_write_graphml(FILE *stream, const Witness *witness);

// "\result == 7", or NULL if the witness says nothing about any execution of this call.
const char *witness_constraint(Arena *arena, const ExecutionInput *input);
// The SHA-256 of the file's bytes, in hexadecimal. Zeros if it cannot be read.
const char *witness_hash_file(char hash[WITNESS_HASH_SIZE], const char *path);
