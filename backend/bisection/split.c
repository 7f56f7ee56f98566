// Only variables that reach an undecided condition are cut: first at the sign and at the constants
// they are compared with, and then the widest in the middle.
#include "backend/bisection/split.h"

#include "backend/terms/store.h"

#include <assert.h>
#include <math.h>

enum {
  DOUBLE_WIDTH = 64,
  // A float interval whose ends are further apart than this factor is halved by its exponent.
  WIDE_RATIO = 1024,
};

static double as_double(Bits pattern, unsigned width) {
  uint64_t bits = floating_convert(pattern, width, DOUBLE_WIDTH, ROUNDING_NEAREST);
  double value;
  memcpy(&value, &bits, sizeof value);
  return fabs(value);
}

// Returns the size of the interval, and sets where its middle is.
static double measure(PatternRange interval, unsigned width, bool is_float, Bits *middle) {
  Bits sign = bits_sign_bit(width);
  if (interval.low < sign && interval.high >= sign) {
    *middle = sign - 1;
    return INFINITY;
  }
  if (!is_float) {
    // Aligned halves fix one more bit.
    *middle = interval.low | bits_mask(bits_length(interval.low ^ interval.high) - 1);
    return (double)(interval.high - interval.low);
  }
  *middle = interval.low + (interval.high - interval.low) / 2;
  double low = as_double(interval.low, width);
  double high = as_double(interval.high, width);
  if (high <= WIDE_RATIO * (low > 1 ? low : 1)) {
    double centre = low + (high - low) / 2;
    uint64_t bits;
    memcpy(&bits, &centre, sizeof bits);
    Bits pattern = floating_convert(bits, DOUBLE_WIDTH, width, ROUNDING_NEAREST) | (*middle & sign);
    *middle = pattern >= interval.low && pattern < interval.high ? pattern : *middle;
  }
  return isfinite(high) ? high - low : INFINITY;
}

// If the node compares a variable with a constant inside its interval, cuts there.
static bool split_at_constant(const Cone *cone, const ConeNode *node, const PatternRange *box,
                              BoxSplit *split) {
  TermKind kind = node->shape.kind;
  bool is_comparison = (kind >= TERM_EQUAL && kind <= TERM_SIGNED_LESS) ||
                       kind == TERM_FLOAT_EQUAL || kind == TERM_FLOAT_LESS;
  for (unsigned side = 0; is_comparison && side < 2; side++) {
    const ConeNode *variable = &cone->nodes.items[node->operands[side]];
    const ConeNode *constant = &cone->nodes.items[node->operands[1 - side]];
    bool is_converted = variable->shape.kind == TERM_FLOAT_CONVERT;
    variable = is_converted ? &cone->nodes.items[variable->operands[1]] : variable;
    if (variable->shape.kind != TERM_VARIABLE || constant->shape.kind != TERM_CONSTANT) {
      continue;
    }
    Bits value = constant->envelope.ones;
    if (is_converted) {
      value =
          floating_convert(value, constant->shape.width, variable->shape.width, ROUNDING_NEAREST);
    }
    PatternRange interval = box[variable->operands[0]];
    if (value >= interval.low && value <= interval.high && interval.low < interval.high) {
      *split = (BoxSplit){variable->operands[0], value > interval.low ? value - 1 : value};
      return true;
    }
  }
  return false;
}

// Queues the operands that were evaluated and are not constant, and arrays, which never are.
static void queue_open_operands(Cone *cone, const ConeNode *node) {
  for (unsigned i = shape_operand_count(&node->shape); i-- > 0;) {
    const ConeNode *operand = &cone->nodes.items[node->operands[i]];
    if (term_index_width(cone->store, node->shape.operands[i]) ||
        (operand->evaluated == cone->boxes && !envelope_is_constant(&operand->envelope))) {
      VECTOR_PUSH(&cone->pending, node->operands[i]);
    }
  }
}

BoxSplit split_choose(Cone *cone, const PatternRange *box) {
  BoxSplit split = {0};
  double widest = -1;
  VECTOR_EACH(root, &cone->roots) {
    if (!envelope_is_constant(&cone->nodes.items[*root].envelope)) {
      VECTOR_PUSH(&cone->pending, *root);
    }
  }
  while (cone->pending.count > 0) {
    ConeNode *node = &cone->nodes.items[VECTOR_POP(&cone->pending)];
    if (node->visited == cone->boxes) {
      continue;
    }
    node->visited = cone->boxes;
    if (split_at_constant(cone, node, box, &split)) {
      cone->pending.count = 0;
      return split;
    }
    queue_open_operands(cone, node);
    if (node->shape.kind == TERM_VARIABLE) {
      unsigned variable = node->operands[0];
      Bits middle;
      double size = measure(box[variable], node->shape.width, cone->is_float[variable], &middle);
      if (size > widest) {
        widest = size;
        split = (BoxSplit){variable, middle};
      }
    }
  }
  assert(widest >= 0);
  return split;
}
