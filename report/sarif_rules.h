// What SARIF's readers are told about each kind of property.
#pragma once

#include "ir/program.h"

typedef struct SarifRule {
  const char *summary;
  const char *description;
  const char *help;
} SarifRule;

const SarifRule *sarif_rule(PropertyKind kind);
