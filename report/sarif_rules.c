// The texts of the rules.
#include "report/sarif_rules.h"

const SarifRule *sarif_rule(PropertyKind kind) {
  static const SarifRule rules[PROPERTY_KIND_COUNT] = {
      [PROPERTY_ASSERTION] = {"An assertion can fail.",
                              "Some execution gets to an assertion whose condition is false.",
                              "Follow the code flow to see the inputs. Correct the code, or rule "
                              "out inputs that cannot occur with __VERIFIER_assume."},
      [PROPERTY_ERROR_CALL] = {"An error function can be called.",
                               "Some execution calls a function that marks an error, such as "
                               "reach_error.",
                               "Follow the code flow to see the inputs that lead to the call."},
      [PROPERTY_ARRAY_BOUNDS] = {"An array index can be out of bounds.",
                                 "Some execution uses an index that is negative, or not less than "
                                 "the array's length.",
                                 "Test the index against the length before the access."},
      [PROPERTY_DEREFERENCE] = {"An invalid pointer can be dereferenced.",
                                "Some execution reads or writes through a pointer that is null, "
                                "dangling or outside its object, or writes to read-only memory.",
                                "Test the pointer for NULL, and check the size and the lifetime of "
                                "the object that it points to."},
      [PROPERTY_FREE] = {"A pointer that cannot be freed can be passed to free.",
                         "Some execution frees a block twice, or frees a pointer that is not the "
                         "start of an allocated block.",
                         "Free each block once, by the pointer that the allocation returned."},
      [PROPERTY_DIVISION_BY_ZERO] = {"A divisor can be zero.",
                                     "Some execution divides an integer by zero, or the least "
                                     "signed value by -1. The machine stops the program at both.",
                                     "Test the divisor before the division."},
      [PROPERTY_OVERFLOW] = {"Signed arithmetic can overflow.",
                             "Some execution computes a signed result that does not fit its type, "
                             "which C leaves undefined.",
                             "Test the operands first, or use a wider or an unsigned type."},
      [PROPERTY_SHIFT] = {"A shift can be undefined.",
                          "Some execution shifts by a distance that is negative, or not less than "
                          "the width of the shifted type.",
                          "Test or mask the distance, or shift a wider type."},
      [PROPERTY_MEMORY_TRACKED] = {"The last pointer to heap memory can be lost.",
                                   "Some execution leaves an allocated block to which no pointer "
                                   "leads, so it can never be freed.",
                                   "Free the block before its last pointer is overwritten or goes "
                                   "out of scope."},
      [PROPERTY_MEMORY_CLEANED] = {"Heap memory can be left allocated when the program ends.",
                                   "Some execution ends while a block is still allocated.",
                                   "Free the block on every path, also on those for errors."},
      [PROPERTY_PRECONDITION] = {"A library function can get arguments that it does not allow.",
                                 "Some execution breaks a requirement of a library function or a "
                                 "builtin, so its behaviour is undefined.",
                                 "The message names the requirement. Make sure of it before the "
                                 "call."},
  };
  return &rules[kind];
}
