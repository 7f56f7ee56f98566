// Grows a pool of terms by applying random operators to earlier ones, mostly recent ones.
#include "random_terms.h"

#include "backend/terms/shape.h"

Bits random_edgy(Random *random, unsigned width) {
  Bits any = (Bits)random_next(random) << 64 | random_next(random);
  Bits small = random_below(random, 5);
  Bits power = (Bits)1 << random_below(random, width);
  Bits choices[] = {any,   any % 64, small, small, -small, bits_sign_bit(width) + 2 - small,
                    power, power - 1};
  return bits_truncate(choices[random_below(random, ARRAY_LENGTH(choices))], width);
}

static unsigned below(Samples *samples, size_t limit) {
  return random_below(&samples->random, limit);
}

static size_t add_sample(Samples *samples, const Sample *sample) {
  VECTOR_PUSH(&samples->all, *sample);
  return samples->all.count - 1;
}

static size_t add_constant(Samples *samples, unsigned width) {
  Bits value = random_edgy(&samples->random, width);
  Sample sample = {.term = term_constant(samples->store, width, value), .width = width};
  for (unsigned i = 0; i < ASSIGNMENTS; i++) {
    sample.values[i][0] = value;
  }
  return add_sample(samples, &sample);
}

static void add_variable(Samples *samples, unsigned width, bool is_bounded, bool is_array) {
  uint64_t key = samples->all.count;
  Sample sample = {term_variable(samples->store, width, key), width, is_array, {{0}}};
  bool is_signed = below(samples, 2);
  Bits low = random_edgy(&samples->random, width);
  Bits high = random_edgy(&samples->random, width);
  if (is_array) {
    sample.term = term_array_variable(samples->store, INDEX_WIDTH, width, key);
  } else if (is_bounded) {
    high = bits_less(high, low, width, is_signed) ? bits_mask(width - is_signed) : high;
    sample.term = term_bounded_variable(samples->store, width, key, is_signed, low, high);
  }
  for (unsigned i = 0; i < ASSIGNMENTS * CELLS; i++) {
    Bits value = random_edgy(&samples->random, width);
    if (is_bounded) {
      value = bits_less(value, low, width, is_signed) ? low : value;
      value = bits_less(high, value, width, is_signed) ? high : value;
    }
    sample.values[i / CELLS][i % CELLS] = value;
  }
  add_sample(samples, &sample);
}

static Bits cell_value(const Shape *shape, const Sample *const *operands, unsigned assignment,
                       unsigned element) {
  const Bits *elements[SHAPE_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < SHAPE_MAXIMUM_OPERANDS; i++) {
    elements[i] = operands[operands[i] ? i : 0]->values[assignment];
  }
  unsigned distance = (element - (unsigned)*elements[1]) % CELLS;
  switch (shape->kind) {
  case TERM_ITE:
    return elements[*elements[0] ? 1 : 2][element];
  case TERM_ARRAY_CONSTANT:
    return *elements[0];
  case TERM_ARRAY_WRITE:
    return distance == 0 ? *elements[2] : elements[0][element];
  case TERM_ARRAY_SPLICE:
    return distance < *elements[2] ? elements[3][(distance + *elements[4]) % CELLS]
                                   : elements[0][element];
  default:
    return elements[0][*elements[1]];
  }
}

static size_t add_shape(Samples *samples, Shape shape, const size_t *positions, unsigned count) {
  const Sample *operands[SHAPE_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < count; i++) {
    operands[i] = &samples->all.items[positions[i]];
    shape.operands[i] = operands[i]->term;
  }
  Sample sample = {.term = shape_build(samples->store, &shape), .width = shape.width};
  sample.is_array = term_index_width(samples->store, sample.term) != 0;
  for (unsigned assignment = 0; assignment < ASSIGNMENTS; assignment++) {
    if (sample.is_array || shape.kind == TERM_ARRAY_READ) {
      for (unsigned element = 0; element < CELLS; element++) {
        sample.values[assignment][element] = cell_value(&shape, operands, assignment, element);
      }
      continue;
    }
    Bits values[SHAPE_MAXIMUM_OPERANDS] = {0};
    for (unsigned i = 0; i < count; i++) {
      values[i] = operands[i]->values[assignment][0];
    }
    sample.values[assignment][0] = shape_evaluate(samples->store, &shape, values);
  }
  return add_sample(samples, &sample);
}

// An earlier sample. A width of 0 matches any.
static size_t pick_existing(Samples *samples, unsigned width, bool is_array) {
  const size_t recent = 12;
  size_t count = samples->all.count;
  size_t start = count - 1 - below(samples, below(samples, 3) && count > recent ? recent : count);
  for (size_t i = 0; i < count; i++) {
    size_t position = (start + count - i) % count;
    const Sample *sample = &samples->all.items[position];
    if (sample->is_array == is_array && (!width || sample->width == width) &&
        !term_is_constant(samples->store, sample->term)) {
      return position;
    }
  }
  return add_constant(samples, width ? width : 1);
}

static size_t pick(Samples *samples, unsigned width) {
  return below(samples, width == 1 ? 20 : 3) ? pick_existing(samples, width, false)
                                             : add_constant(samples, width);
}

static void add_resizing(Samples *samples, TermKind kind) {
  size_t operands[] = {pick_existing(samples, 0, false), 0};
  unsigned from_width = samples->all.items[operands[0]].width;
  unsigned widths[] = {samples->width, samples->width, (samples->width + 1) / 2, INDEX_WIDTH,
                       1 + below(samples, BITS_MAXIMUM_WIDTH) % (2 * samples->width)};
  unsigned width = widths[below(samples, ARRAY_LENGTH(widths))];
  if (width <= from_width) {
    unsigned low = below(samples, 2) ? 0 : below(samples, from_width - width + 1);
    add_shape(samples, (Shape){TERM_EXTRACT, width, low, {0}}, operands, 1);
  } else if (kind == TERM_CONCATENATE) {
    operands[1] = operands[0];
    operands[below(samples, 2)] = pick(samples, width - from_width);
    add_shape(samples, (Shape){kind, width, 0, {0}}, operands, 2);
  } else {
    kind = kind == TERM_SIGN_EXTEND ? kind : TERM_ZERO_EXTEND;
    add_shape(samples, (Shape){kind, width, 0, {0}}, operands, 1);
  }
}

static void add_array_operation(Samples *samples) {
  static const TermKind kinds[] = {TERM_ARRAY_READ,  TERM_ARRAY_READ,     TERM_ARRAY_READ,
                                   TERM_ARRAY_WRITE, TERM_ARRAY_WRITE,    TERM_ARRAY_WRITE,
                                   TERM_ITE,         TERM_ARRAY_CONSTANT, TERM_ARRAY_SPLICE};
  TermKind kind = kinds[below(samples, ARRAY_LENGTH(kinds))];
  Shape shape = {kind, samples->width, INDEX_WIDTH, {0}};
  size_t operands[] = {pick_existing(samples, 0, true), pick(samples, INDEX_WIDTH), 0, 0, 0};
  unsigned count = 2;
  if (kind == TERM_ARRAY_WRITE) {
    operands[count++] = pick(samples, samples->width);
  } else if (kind == TERM_ITE) {
    operands[1] = operands[0];
    operands[0] = pick(samples, 1);
    operands[count++] = pick_existing(samples, 0, true);
  } else if (kind == TERM_ARRAY_CONSTANT) {
    operands[0] = pick(samples, samples->width);
    count = 1;
  } else if (kind == TERM_ARRAY_SPLICE) {
    operands[count++] = pick(samples, INDEX_WIDTH);
    operands[count++] = pick_existing(samples, 0, true);
    operands[count++] = pick(samples, INDEX_WIDTH);
  }
  add_shape(samples, shape, operands, count);
}

static void add_operation(Samples *samples) {
  static const TermKind common[] = {TERM_ADD, TERM_ADD, TERM_SUBTRACT, TERM_MULTIPLY, TERM_ITE,
                                    TERM_ITE, TERM_AND, TERM_OR,       TERM_NOT,      TERM_EQUAL};
  if (below(samples, 7) == 0) {
    add_array_operation(samples);
    return;
  }
  TermKind kind = below(samples, 2) ? common[below(samples, ARRAY_LENGTH(common))]
                                    : TERM_NOT + below(samples, TERM_SIGN_EXTEND - TERM_NOT + 1);
  if (kind >= TERM_EXTRACT) {
    add_resizing(samples, kind);
    return;
  }
  size_t like = pick_existing(samples, below(samples, 2) ? samples->width : 0, false);
  unsigned width = kind <= TERM_XOR && below(samples, 2) ? 1 : samples->all.items[like].width;
  size_t operands[] = {pick(samples, kind == TERM_ITE ? 1 : width), 0, 0};
  operands[1] = pick(samples, width);
  operands[2] = pick(samples, width);
  bool is_test =
      (kind >= TERM_EQUAL && kind <= TERM_SIGNED_LESS) || kind >= TERM_UNSIGNED_MULTIPLY_OVERFLOWS;
  unsigned count = kind == TERM_NOT ? 1 : kind == TERM_ITE ? 3 : 2;
  add_shape(samples, (Shape){kind, is_test ? 1 : width, 0, {0}}, operands, count);
}

Samples samples_create(uint64_t seed, unsigned width, size_t count) {
  Samples samples = {.store = term_store_create(), .random = {seed}, .width = width};
  for (unsigned i = 0; i < 2; i++) {
    add_variable(&samples, width, false, false);
    add_variable(&samples, width, true, false);
    add_variable(&samples, 1, false, false);
    add_variable(&samples, INDEX_WIDTH, false, false);
    add_variable(&samples, width, false, true);
  }
  samples.variable_count = samples.all.count;
  while (samples.all.count < count) {
    add_operation(&samples);
  }
  return samples;
}

void samples_free(Samples *samples) {
  term_store_free(samples->store);
  VECTOR_FREE(&samples->all);
}

TermList samples_pin(Samples *samples, unsigned assignment) {
  TermStore *store = samples->store;
  TermList conditions = {0};
  for (size_t i = 0; i < samples->variable_count; i++) {
    const Sample *sample = &samples->all.items[i];
    for (unsigned element = 0; element < (sample->is_array ? CELLS : 1); element++) {
      Term index = term_constant(store, INDEX_WIDTH, element);
      Term place = sample->is_array ? term_array_read(store, sample->term, index) : sample->term;
      Term value = term_constant(store, sample->width, sample->values[assignment][element]);
      VECTOR_PUSH(&conditions, term_equal(store, place, value));
    }
  }
  return conditions;
}

uint64_t seed_count(uint64_t usual) {
  const char *wanted = getenv("CTRBMC_TEST_SEEDS");
  return wanted ? strtoull(wanted, NULL, 10) : usual;
}
