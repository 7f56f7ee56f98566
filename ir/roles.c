// Says which of the models in frontend/library/models has which role.
#include "ir/roles.h"

#include <string.h>

enum {
  MOST_MODELS = 3,
};

static const struct {
  const char *name;
  uint32_t parameter_count;
  const char *models[MOST_MODELS];
} ROLES[ROLE_COUNT] = {
    [ROLE_START] = {"start", 1, {"__ctrbmc_start_with_arguments"}},
    [ROLE_ALLOCATE] = {"allocate", 0, {"malloc", "calloc"}},
    [ROLE_REALLOCATE] = {"reallocate", 2, {"realloc"}},
    [ROLE_DIVIDE] = {"divide", 0, {"div", "ldiv", "lldiv"}},
    [ROLE_FILL] = {"fill", 2, {"__VERIFIER_nondet_memory"}},
    [ROLE_SUPPORTED] = {"supported", 0, {"__ctrbmc_sprintf", "__ctrbmc_snprintf"}},
    [ROLE_NEXT_BYTE] = {"next-byte", 0, {"getchar"}},
    [ROLE_INPUT_BYTE] = {"input-byte", 1, {"__ctrbmc_input_byte"}},
    [ROLE_INPUT_INTEGER] = {"input-integer", 2, {"__ctrbmc_input_integer"}},
    [ROLE_INPUT_FLOAT] = {"input-float", 1, {"__ctrbmc_input_float"}},
};

const char *roles_name(FunctionRole role) {
  return ROLES[role].name;
}

bool roles_fit(FunctionRole role, const Function *function) {
  return function->is_library && function->parameter_count >= ROLES[role].parameter_count;
}

static FunctionRole role_of(const Function *function) {
  for (FunctionRole role = 0; role < (FunctionRole)ROLE_COUNT; role++) {
    for (size_t i = 0; i < MOST_MODELS && ROLES[role].models[i]; i++) {
      if (roles_fit(role, function) && strcmp(function->name, ROLES[role].models[i]) == 0) {
        return role;
      }
    }
  }
  return ROLE_NONE;
}

void roles_assign(Program *program) {
  VECTOR_EACH(function, &program->functions) {
    (*function)->role = role_of(*function);
  }
}
