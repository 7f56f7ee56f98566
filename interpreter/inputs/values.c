// Distributions of values that tend to reach bugs.
#include "interpreter/inputs/values.h"

#include "interpreter/code/arithmetic.h"

#include <float.h>
#include <math.h>

enum {
  LONGEST_SMALL_BITS = 7,
  LONGEST_WAIT_BITS = 21,
  LONGEST_ODDS_BITS = 12,
};

typedef struct Collector {
  Values *values;
  Map seen;
} Collector;

static void collect_constant(void *context, const Expression *expression) {
  Collector *collector = context;
  Type type = expression->type;
  if (expression->kind != OPERATOR_CONSTANT || type.width > RAW_VALUE_NARROW_WIDTH) {
    return;
  }
  uint64_t value = raw_value_from_bits(type, expression->value).low;
  uint64_t key = hash_combine(type.kind == TYPE_FLOAT, value);
  if (map_get(&collector->seen, key)) {
    return;
  }
  map_put(&collector->seen, key, 1);
  if (type.kind == TYPE_FLOAT) {
    VECTOR_PUSH(&collector->values->reals, arithmetic_to_double(type, value));
  } else {
    VECTOR_PUSH(&collector->values->integers, value);
  }
}

void values_initialise(Values *values, const Program *program) {
  *values = (Values){0};
  VECTOR_PUSH(&values->integers, 1);
  VECTOR_PUSH(&values->reals, 1.0);
  Collector collector = {.values = values};
  code_visit_program(program, collect_constant, &collector);
  map_free(&collector.seen);
}

void values_free(Values *values) {
  VECTOR_FREE(&values->integers);
  VECTOR_FREE(&values->reals);
}

Type values_drawn_type(Type type) {
  if (type.width > RAW_VALUE_NARROW_WIDTH) {
    return type.kind == TYPE_FLOAT ? type_float(RAW_VALUE_NARROW_WIDTH)
                                   : type_signed(RAW_VALUE_NARROW_WIDTH);
  }
  return type;
}

Bits values_bits(Type type, uint64_t value) {
  if (type.kind == TYPE_FLOAT && type.width > RAW_VALUE_NARROW_WIDTH) {
    return floating_convert(value, RAW_VALUE_NARROW_WIDTH, type.width, ROUNDING_NEAREST);
  }
  return bits_truncate((Bits)(SignedBits)(int64_t)value, type.width);
}

uint64_t values_fit(const Stream *stream, Type type, uint64_t value) {
  if (stream->has_range) {
    return value - stream->low <= stream->span ? value : stream->low + value % (stream->span + 1);
  }
  return raw_value_from_bits(values_drawn_type(type), value).low;
}

static bool one_in(Random *random, uint64_t odds) {
  return random_below(random, odds) == 0;
}

// Of up to `longest` bits, with each length as likely as any other.
static uint64_t any_magnitude(Random *random, unsigned longest) {
  unsigned length = 1 + (unsigned)random_below(random, longest);
  return random_next(random) >> (RAW_VALUE_NARROW_WIDTH - length);
}

static uint64_t nudge(Random *random, uint64_t value) {
  return one_in(random, 2) ? value : value + random_below(random, 5) - 2;
}

static uint64_t draw_boundary(const Stream *stream, Type type, Random *random) {
  uint64_t low =
      stream->has_range ? stream->low : raw_value_from_bits(type, type_minimum(type)).low;
  uint64_t high = stream->has_range ? low + stream->span : (uint64_t)type_maximum(type);
  uint64_t inset = one_in(random, 2) ? 0 : random_below(random, 3);
  switch (random_below(random, 6)) {
  case 0:
    return low + inset;
  case 1:
  case 2:
    return high - inset;
  case 3:
    return -inset;
  default:
    return ((uint64_t)1 << random_below(random, type.width)) - inset;
  }
}

static uint64_t draw_integer(const Values *values, const Stream *stream, Source source, Type type,
                             Random *random) {
  bool negates = type_is_signed(type) && one_in(random, 4);
  uint64_t value = 0;
  switch (source) {
  case SOURCE_TINY:
    value = random_below(random, 4);
    break;
  case SOURCE_SMALL:
    value = any_magnitude(random, LONGEST_SMALL_BITS);
    break;
  case SOURCE_NATURAL:
    return 1 + random_below(random, (uint64_t)4 << random_below(random, 5));
  case SOURCE_BOUNDARY:
    return draw_boundary(stream, type, random);
  case SOURCE_CONSTANT:
    return nudge(random, values->integers.items[random_below(random, values->integers.count)]);
  case SOURCE_MAGNITUDE:
    value = any_magnitude(random, type.width);
    break;
  case SOURCE_EARLIER:
    return nudge(
        random,
        values->recent[(values->recent_count - 1 - any_magnitude(random, 2)) % VALUES_RECENT]);
  default:
    return random_next(random);
  }
  return negates ? -value : value;
}

static double draw_fraction(Random *random) {
  return ldexp((double)(random_next(random) >> (RAW_VALUE_NARROW_WIDTH - DBL_MANT_DIG)),
               -DBL_MANT_DIG);
}

static uint64_t draw_float(const Values *values, Source source, Type type, Random *random) {
  const double special[] = {0.0, 1.0, 0.5, INFINITY, NAN, FLT_MAX, FLT_MIN, DBL_MAX, DBL_MIN};
  double constant = values->reals.items[random_below(random, values->reals.count)];
  double sign = one_in(random, 3) ? -1.0 : 1.0;
  switch (source) {
  case SOURCE_TINY:
    return arithmetic_from_double(type, sign * draw_fraction(random));
  case SOURCE_SMALL:
    return arithmetic_from_double(type, sign * (double)any_magnitude(random, LONGEST_SMALL_BITS));
  case SOURCE_BOUNDARY:
    return arithmetic_from_double(type,
                                  sign * special[random_below(random, ARRAY_LENGTH(special))]);
  case SOURCE_CONSTANT:
    return nudge(random, arithmetic_from_double(type, sign * constant));
  case SOURCE_MAGNITUDE:
    return arithmetic_from_double(
        type, sign * ldexp(draw_fraction(random), (int)random_below(random, 64) - 24));
  case SOURCE_UNIFORM:
    return random_next(random);
  default:
    return arithmetic_from_double(type, sign * constant * draw_fraction(random));
  }
}

uint64_t values_draw(const Values *values, const Stream *stream, Source source, Type type,
                     Random *random) {
  if (source == SOURCE_SURVIVOR && stream->survivor_count > 0) {
    return stream->survivors[random_below(random, stream->survivor_count)];
  }
  if (source >= SOURCE_MIXED) {
    source = (Source)random_below(random, SOURCE_MIXED);
  }
  type = values_drawn_type(type);
  if (type.kind == TYPE_BOOL) {
    return random_next(random) & 1;
  }
  return type.kind == TYPE_FLOAT ? draw_float(values, source, type, random)
                                 : draw_integer(values, stream, source, type, random);
}

static Source pick_source(Random *random, bool is_small) {
  const Source small[] = {SOURCE_SMALL, SOURCE_NATURAL, SOURCE_NATURAL, SOURCE_NATURAL};
  if (is_small) {
    return small[random_below(random, ARRAY_LENGTH(small))];
  }
  return one_in(random, 4) ? SOURCE_MIXED : (Source)random_below(random, SOURCE_MIXED);
}

static Pattern pick_pattern(Random *random) {
  return one_in(random, 3) ? PATTERN_INDEPENDENT
                           : (Pattern)random_below(random, PATTERN_SWITCH + 1);
}

static uint64_t pick_parameter(const Values *values, Stream *stream, bool is_small) {
  Random *random = &stream->random;
  if (stream->pattern == PATTERN_COUNTING) {
    return one_in(random, 2) ? 1 : UINT64_MAX;
  }
  if (stream->pattern != PATTERN_SWITCH) {
    return 2 + any_magnitude(random, is_small ? 4 : LONGEST_ODDS_BITS);
  }
  if (!is_small && one_in(random, 2)) {
    return draw_integer(values, stream, SOURCE_CONSTANT, type_unsigned(32), random);
  }
  return any_magnitude(random, is_small ? LONGEST_SMALL_BITS : LONGEST_WAIT_BITS);
}

// In half of the runs all streams behave alike, which independent picks would rarely bring about.
void values_plan(const Values *values, Stream *stream, uint32_t number, Type type, uint64_t seed,
                 bool is_small) {
  Random shared = {seed};
  stream->random = (Random){hash_combine(seed, number)};
  stream->drawn = 0;
  if (seed < VALUES_FIXED_SEEDS) {
    stream->pattern = PATTERN_CONSTANT;
    stream->base = type.kind == TYPE_FLOAT
                       ? arithmetic_from_double(values_drawn_type(type), (double)seed)
                       : seed;
    return;
  }
  Random *own = &stream->random;
  bool shares_source = one_in(&shared, 2);
  bool shares_pattern = one_in(&shared, 3);
  bool uses_survivors = one_in(&shared, 2);
  Source source = pick_source(&shared, is_small);
  Pattern pattern = pick_pattern(&shared);
  stream->source = shares_source ? source : pick_source(own, is_small);
  stream->pattern = shares_pattern ? pattern : pick_pattern(own);
  // Where many values survive, they teach nothing.
  if (uses_survivors && stream->survivor_count > 0 &&
      (stream->survivor_count < VALUES_SURVIVORS || one_in(own, 8))) {
    stream->source = SOURCE_SURVIVOR;
    stream->pattern = one_in(own, 4) ? PATTERN_MOSTLY_CONSTANT : PATTERN_INDEPENDENT;
  }
  if (type.kind == TYPE_FLOAT && stream->pattern > PATTERN_MOSTLY_CONSTANT) {
    stream->pattern = PATTERN_INDEPENDENT;
  }
  stream->base = stream->pattern >= PATTERN_COIN
                     ? !one_in(own, 3)
                     : values_draw(values, stream, stream->source, type, own);
  stream->parameter = pick_parameter(values, stream, is_small);
}

uint64_t values_next(const Values *values, Stream *stream, Type type) {
  Random *random = &stream->random;
  uint64_t position = stream->drawn++;
  switch (stream->pattern) {
  case PATTERN_INDEPENDENT:
    break;
  case PATTERN_CONSTANT:
    return stream->base;
  case PATTERN_MOSTLY_CONSTANT:
    if (!one_in(random, stream->parameter)) {
      return stream->base;
    }
    break;
  case PATTERN_COUNTING:
    return stream->base + position * stream->parameter;
  case PATTERN_COIN:
    // The first value may be a parameter of the run and not one of many decisions.
    if (position > 0 || one_in(random, 2)) {
      return stream->base ^ one_in(random, stream->parameter);
    }
    break;
  case PATTERN_SWITCH:
    if (position > 0 || one_in(random, 2)) {
      return stream->base ^ (position >= stream->parameter);
    }
    break;
  }
  return values_draw(values, stream, stream->source, type, random);
}

void values_remember(Values *values, Type type, uint64_t value) {
  if (type_is_integer(type)) {
    values->recent[values->recent_count++ % VALUES_RECENT] = value;
  }
}

void values_add_survivor(Stream *stream, uint64_t value, Random *random) {
  for (uint32_t index = 0; index < stream->survivor_count; index++) {
    if (stream->survivors[index] == value) {
      return;
    }
  }
  uint64_t position = stream->survivor_count < VALUES_SURVIVORS
                          ? stream->survivor_count++
                          : random_below(random, VALUES_SURVIVORS);
  stream->survivors[position] = value;
}
