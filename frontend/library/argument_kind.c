// Sorts types into the kinds that formats tell apart. Signs are not told apart, nor are integer
// types of one size.
#include "frontend/library/argument_kind.h"

ArgumentKind argument_kind_to_integer(uint64_t size) {
  return size <= sizeof(int64_t) ? (ArgumentKind)('0' + size) : ARGUMENT_TO_OTHER_SCALAR;
}

static ArgumentKind pointer_kind(const CType *target) {
  while (target->kind == CTYPE_ARRAY) {
    target = target->target;
  }
  if (!ctype_is_scalar(target) || !ctype_is_complete(target)) {
    return ARGUMENT_TO_ANYTHING;
  }
  if (ctype_is_integer(target)) {
    return argument_kind_to_integer(ctype_size(target));
  }
  return target->basic == BASIC_FLOAT    ? ARGUMENT_TO_FLOAT
         : target->basic == BASIC_DOUBLE ? ARGUMENT_TO_DOUBLE
                                         : ARGUMENT_TO_OTHER_SCALAR;
}

ArgumentKind argument_kind_of(const CType *type) {
  if (type->kind == CTYPE_POINTER) {
    return pointer_kind(type->target);
  }
  if (ctype_is_integer(type)) {
    return type->width <= INT_WIDTH              ? ARGUMENT_INT
           : ctype_size(type) == sizeof(int64_t) ? ARGUMENT_INT64
                                                 : ARGUMENT_OTHER;
  }
  if (type->kind != CTYPE_FLOAT || type->basic == BASIC_FLOAT128) {
    return ARGUMENT_OTHER;
  }
  return type->basic == BASIC_LONG_DOUBLE ? ARGUMENT_LONG_DOUBLE : ARGUMENT_DOUBLE;
}

static bool is_pointer(ArgumentKind kind) {
  return kind != ARGUMENT_INT && kind != ARGUMENT_INT64 && kind != ARGUMENT_DOUBLE &&
         kind != ARGUMENT_LONG_DOUBLE && kind != ARGUMENT_OTHER;
}

bool argument_kind_fits(ArgumentKind given, ArgumentKind wanted) {
  return given == wanted || (is_pointer(given) && is_pointer(wanted) &&
                             (given == ARGUMENT_TO_ANYTHING || wanted == ARGUMENT_TO_ANYTHING));
}
