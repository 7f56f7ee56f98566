// Arithmetic on linear forms and on their bounds.
#include "analysis/intervals/linear.h"

#include <inttypes.h>

Range range_add(Range left, Range right) {
  return (Range){left.low + right.low, left.high + right.high};
}

Range range_scale(Range range, SignedBits factor) {
  return factor < 0 ? (Range){range.high * factor, range.low * factor}
                    : (Range){range.low * factor, range.high * factor};
}

Range range_divide(Range range, SignedBits factor) {
  if (factor < 0) {
    range = range_scale(range, -1);
    factor = -factor;
  }
  return (Range){-key_floor_divide(-range.low, factor), key_floor_divide(range.high, factor)};
}

Range range_meet(Range left, Range right) {
  return (Range){key_maximum(left.low, right.low), key_minimum(left.high, right.high)};
}

Range range_join(Range left, Range right) {
  return (Range){key_minimum(left.low, right.low), key_maximum(left.high, right.high)};
}

bool range_includes(Range outer, Range inner) {
  return outer.low <= inner.low && inner.high <= outer.high;
}

Linear linear_of_variable(Variable *variable) {
  return (Linear){.count = 1, .parts = {{variable, 1}}};
}

int64_t linear_coefficient(const Linear *form, const Variable *variable) {
  for (unsigned i = 0; i < form->count; i++) {
    if (form->parts[i].variable == variable) {
      return form->parts[i].coefficient;
    }
  }
  return 0;
}

static uint32_t id_at(const Linear *form, unsigned position) {
  return position < form->count ? form->parts[position].variable->id : UINT32_MAX;
}

bool linear_accumulate(Linear *form, const Linear *other, SignedBits factor) {
  if (key_magnitude(factor) > LINEAR_MAXIMUM_COEFFICIENT) {
    return false;
  }
  Linear sum = {.offset = range_add(form->offset, range_scale(other->offset, factor))};
  SignedBits limit = (SignedBits)1 << (LINEAR_WIDTH - 2);
  if (!range_includes((Range){-limit, limit}, sum.offset)) {
    return false;
  }
  for (unsigned left = 0, right = 0; left < form->count || right < other->count;) {
    uint32_t left_id = id_at(form, left);
    uint32_t right_id = id_at(other, right);
    LinearPart part = left_id <= right_id ? form->parts[left++] : (LinearPart){0};
    if (right_id <= left_id) {
      part.variable = other->parts[right].variable;
      part.coefficient += other->parts[right++].coefficient * (int64_t)factor;
    }
    if (part.coefficient == 0) {
      continue;
    }
    if (sum.count == LINEAR_MAXIMUM_PARTS ||
        key_magnitude(part.coefficient) > LINEAR_MAXIMUM_COEFFICIENT) {
      return false;
    }
    sum.parts[sum.count++] = part;
  }
  *form = sum;
  return true;
}

bool linear_substitute(Linear *form, Variable *variable, const Linear *value) {
  Linear change = *value;
  Linear old = linear_of_variable(variable);
  return linear_accumulate(&change, &old, -1) &&
         linear_accumulate(form, &change, linear_coefficient(form, variable));
}

int64_t linear_normalise(Linear *form) {
  form->offset = (Range){0, 0};
  if (form->count == 0) {
    return 1;
  }
  int64_t divisor = 0;
  for (unsigned i = 0; i < form->count; i++) {
    divisor = (int64_t)key_common_divisor(divisor, form->parts[i].coefficient);
  }
  if (form->parts[0].coefficient < 0) {
    divisor = -divisor;
  }
  for (unsigned i = 0; i < form->count; i++) {
    form->parts[i].coefficient /= divisor;
  }
  return divisor;
}

bool linear_equal(const Linear *left, const Linear *right) {
  Linear difference = *left;
  return linear_accumulate(&difference, right, -1) && difference.count == 0;
}

void linear_list_add(LinearList *list, Linear form) {
  if (form.count < 2) {
    return;
  }
  linear_normalise(&form);
  VECTOR_EACH(known, list) {
    if (linear_equal(known, &form)) {
      return;
    }
  }
  VECTOR_PUSH(list, form);
}

Range linear_range(const Linear *form, const IntervalState *state) {
  Range range = form->offset;
  for (unsigned i = 0; i < form->count; i++) {
    Interval value = state_value(state, form->parts[i].variable);
    range =
        range_add(range, range_scale((Range){value.low, value.high}, form->parts[i].coefficient));
  }
  return range;
}

const char *linear_format(Arena *arena, const Linear *form) {
  const char *text = "";
  for (unsigned i = 0; i < form->count; i++) {
    int64_t coefficient = form->parts[i].coefficient;
    const char *sign = coefficient < 0 ? (i ? " - " : "-") : (i ? " + " : "");
    int64_t size = (int64_t)key_magnitude(coefficient);
    text = arena_format(arena, "%s%s%s%s", text, sign,
                        size == 1 ? "" : arena_format(arena, "%" PRId64 " * ", size),
                        form->parts[i].variable->name);
  }
  return text;
}
