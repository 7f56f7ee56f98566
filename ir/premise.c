// The names of the premises, and what users are told about each.
#include "ir/premise.h"

#include <stddef.h>

const PremiseInfo *premise_info(PremiseKind kind) {
  static const PremiseInfo table[PREMISE_KIND_COUNT] = {
      [PREMISE_UNDEFINED_FUNCTION] = {"undefined-function", "has no body and writes nothing",
                                      "--havoc-undefined-functions", NULL},
      [PREMISE_VOLATILE] = {"volatile", "is volatile but changes only in the program",
                            "--nondet-volatile", NULL},
      [PREMISE_WRAPPING] = {"signed-wrap", "wraps on signed overflow", "--signed-overflow-check",
                            NULL},
      [PREMISE_ALLOCATION] = {"allocation", "always succeeds", "--malloc-may-fail", NULL},
      [PREMISE_EXTERN_LENGTH] = {"extern-length",
                                 "is extern, has no stated length, and is long enough", NULL,
                                 "pass the file that defines it"},
      [PREMISE_VARIABLE_LENGTH] = {"variable-length",
                                   "has a length that is neither negative nor too large", NULL,
                                   "use the default checks"},
  };
  return &table[kind];
}
