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
      [PREMISE_VARIABLE_LENGTH] = {"variable-length", "has a length that fits in memory", NULL,
                                   "use the default checks"},
      [PREMISE_OPERAND_ORDER] = {"operand-order", "is evaluated from left to right", NULL,
                                 "split the expression"},
      [PREMISE_WEAK_SYMBOL] = {"weak-symbol", "is weak, has no definition, and so is null", NULL,
                               "pass the file that defines it"},
      [PREMISE_REACH] = {"argument-reach",
                         "has no body, makes no calls, and follows only the first few pointers "
                         "from its arguments",
                         NULL, "pass the file that defines it"},
      [PREMISE_OTHER_WRITES] = {"other-writes",
                                "has no body and writes only through its pointer arguments, not to "
                                "globals, errno or addresses that it got otherwise",
                                NULL, "pass the file that defines it"},
      [PREMISE_INITIAL_WRAPPING] = {"initializer-wrap",
                                    "has an initializer that overflows and wraps", NULL,
                                    "compute it in a wider or unsigned type"},
  };
  return &table[kind];
}
