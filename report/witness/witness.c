// The metadata and the constraints of a witness.
#include "report/witness/witness.h"

#include "support/resources.h"

#include <sha2.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>

enum {
  UUID_BYTES = 16,
  TIME_SIZE = 32,
};

const char *witness_hash_file(char hash[WITNESS_HASH_SIZE], const char *path) {
  if (!SHA256File(path, hash)) {
    memset(hash, '0', WITNESS_HASH_SIZE - 1);
    hash[WITNESS_HASH_SIZE - 1] = '\0';
  }
  return hash;
}

// Version 4 of RFC 4122.
static const char *make_uuid(Arena *arena) {
  uint8_t bytes[UUID_BYTES] = {0};
  if (getrandom(bytes, sizeof bytes, GRND_NONBLOCK) < 0) {
    double now = resources_clock_seconds();
    memcpy(bytes, &now, sizeof now);
  }
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const char *text = "";
  for (size_t position = 0; position < UUID_BYTES; position++) {
    bool starts_group = position == 4 || position == 6 || position == 8 || position == 10;
    text = arena_format(arena, "%s%s%02x", text, starts_group ? "-" : "", bytes[position]);
  }
  return text;
}

static const char *current_time(Arena *arena) {
  time_t now = time(NULL);
  struct tm parts;
  char text[TIME_SIZE];
  strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
  return arena_string(arena, text);
}

static void add_formulas(Witness *witness, const Specification *specification) {
  for (unsigned formula = 1; formula <= specification->formulas; formula <<= 1) {
    if (specification->formulas & formula) {
      VECTOR_PUSH(&witness->specification,
                  task_formula_line(&witness->arena, specification, (Formula)formula));
    }
  }
}

// Without a property file, the nearest formulas stand for what was violated, or else checked.
static void describe_checks(Witness *witness, const Result *result) {
  Specification specification = result->task->specification;
  if (!specification.error_function) {
    specification.error_function = "reach_error";
  }
  const char *other = "G def-behavior";
  if (result->verdict == VERDICT_FAILED) {
    PropertyKind kind = result->program->properties.items[result->property].kind;
    specification.formulas =
        task_formula_of(kind == PROPERTY_ARRAY_BOUNDS ? PROPERTY_DEREFERENCE : kind);
    other = kind == PROPERTY_ASSERTION ? "G assert" : other;
  }
  for (int kind = 0; kind < PROPERTY_KIND_COUNT && result->verdict != VERDICT_FAILED; kind++) {
    specification.formulas |= result->task->checks.enabled[kind] ? task_formula_of(kind) : 0;
  }
  add_formulas(witness, &specification);
  if (specification.formulas == 0) {
    VECTOR_PUSH(
        &witness->specification,
        arena_format(&witness->arena, "CHECK( init(%s()), LTL(%s) )", specification.entry, other));
  }
}

void witness_prepare(Witness *witness, const Result *result, const Execution *execution) {
  *witness = (Witness){.files = &result->task->files,
                       .pointer_width = result->task->pointer_width,
                       .execution = execution};
  Arena *arena = &witness->arena;
  witness->creation_time = current_time(arena);
  witness->uuid = make_uuid(arena);
  VECTOR_EACH(file, witness->files) {
    VECTOR_PUSH(&witness->hashes,
                witness_hash_file(arena_allocate(arena, WITNESS_HASH_SIZE), *file));
  }
  if (result->task->has_property_file) {
    add_formulas(witness, &result->task->specification);
  } else {
    describe_checks(witness, result);
  }
  if (!execution && result->invariants) {
    witness->claims = claims_collect(arena, result->searched, result->program, result->invariants);
  }
}

void witness_free(Witness *witness) {
  VECTOR_FREE(&witness->hashes);
  VECTOR_FREE(&witness->specification);
  VECTOR_FREE(&witness->claims);
  arena_free(&witness->arena);
}

const char *witness_constraint(Arena *arena, const ExecutionInput *input) {
  if (input->type.kind == TYPE_POINTER || !input->call->closing.line) {
    return NULL;
  }
  // No comparison with a constant singles out a NaN. This one at least holds of it.
  bool is_nan = input->type.kind == TYPE_FLOAT && floating_is_nan(input->value, input->type.width);
  return arena_format(arena, "\\result %s %s",
                      is_nan ? "!=" : "==", execution_literal(arena, input->type, input->value));
}
