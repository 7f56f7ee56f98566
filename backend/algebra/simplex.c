// The bounded simplex method with Bland's rule. Each row is an integer equation with a common
// denominator, and the unknown of a column always has an integer value.
#include "backend/algebra/simplex.h"

enum {

  MAXIMUM_BRANCHES = 150,
};

static const SignedBits LARGEST_VALUE = (SignedBits)1 << SIMPLEX_VALUE_BITS;
static const SignedBits LARGEST_COEFFICIENT = (SignedBits)1 << SIMPLEX_COEFFICIENT_BITS;

typedef struct Bound {
  bool exists;
  SignedBits limit;
  Reasons reasons;
} Bound;

typedef struct UnknownState {
  Bound bounds[2]; // lower, upper
  SignedBits step;
  SignedBits value; // if it has a column
  bool has_row;
  unsigned position;
} UnknownState;

// denominator * unknown = the sum of coefficient * column
typedef struct Row {
  Unknown unknown;
  int64_t denominator; // positive
  int64_t coefficients[SIMPLEX_COLUMNS];
} Row;

typedef struct WideRow {
  SignedBits denominator;
  SignedBits coefficients[SIMPLEX_COLUMNS];
} WideRow;

typedef struct Exclusion {
  Unknown unknown;
  SignedBits value;
  Reasons reasons;
} Exclusion;

typedef enum Outcome {
  OUTCOME_FEASIBLE,
  OUTCOME_REFUTED,
  OUTCOME_UNDECIDED,
} Outcome;

void simplex_free(Simplex *simplex) {
  VECTOR_FREE(&simplex->unknowns);
  VECTOR_FREE(&simplex->rows);
  VECTOR_FREE(&simplex->exclusions);
}

static UnknownState *state_of(const Simplex *simplex, Unknown unknown) {
  return &simplex->unknowns.items[unknown - 1];
}

static SignedBits magnitude(SignedBits value) {
  return value < 0 ? -value : value;
}

static SignedBits common_divisor(SignedBits left, SignedBits right) {
  while (right != 0 && left != 1) {
    SignedBits rest = left % right;
    left = right;
    right = rest;
  }
  return magnitude(left);
}

static SignedBits floor_divide(SignedBits value, SignedBits divisor) {
  return value / divisor - (value % divisor < 0);
}

// Cancels the row into `row`. False if its numbers stay too large.
static bool store_row(const Simplex *simplex, const WideRow *wide, Row *row) {
  SignedBits divisor = magnitude(wide->denominator);
  for (unsigned i = 0; divisor != 1 && i < simplex->column_count; i++) {
    divisor = common_divisor(divisor, wide->coefficients[i]);
  }
  divisor = wide->denominator < 0 ? -divisor : divisor;
  bool fits = wide->denominator / divisor <= LARGEST_COEFFICIENT;
  row->denominator = (int64_t)(wide->denominator / divisor);
  for (unsigned i = 0; i < simplex->column_count; i++) {
    SignedBits coefficient = wide->coefficients[i];
    coefficient = divisor == 1 || coefficient == 0 ? coefficient : coefficient / divisor;
    fits = fits && magnitude(coefficient) <= LARGEST_COEFFICIENT;
    row->coefficients[i] = (int64_t)coefficient;
  }
  return fits;
}

Unknown simplex_add_unknown(Simplex *simplex, SignedBits step) {
  if (simplex->column_count == SIMPLEX_COLUMNS) {
    return 0;
  }
  VECTOR_PUSH(&simplex->unknowns, (UnknownState){.step = step, .position = simplex->column_count});
  simplex->columns[simplex->column_count++] = simplex->unknowns.count;
  return simplex->unknowns.count;
}

// Adds coefficient * unknown to the row.
static bool add_to_row(const Simplex *simplex, Row *row, Addend addend) {
  const UnknownState *state = state_of(simplex, addend.unknown);
  Row single = {.denominator = 1};
  const Row *added = state->has_row ? &simplex->rows.items[state->position] : &single;
  if (!state->has_row) {
    single.coefficients[state->position] = 1;
  }
  SignedBits scale = (SignedBits)addend.coefficient * row->denominator;
  WideRow wide = {.denominator = (SignedBits)row->denominator * added->denominator};
  for (unsigned i = 0; i < simplex->column_count; i++) {
    wide.coefficients[i] =
        (SignedBits)row->coefficients[i] * added->denominator + scale * added->coefficients[i];
  }
  return store_row(simplex, &wide, row);
}

Unknown simplex_add_sum(Simplex *simplex, const Addend *addends, size_t count) {
  Row row = {.unknown = simplex->unknowns.count + 1, .denominator = 1};
  SignedBits step = 0;
  for (size_t i = 0; i < count; i++) {
    if (simplex->rows.count == SIMPLEX_ROWS || !addends[i].unknown ||
        magnitude(addends[i].coefficient) > LARGEST_COEFFICIENT ||
        !add_to_row(simplex, &row, addends[i])) {
      return 0;
    }
    step =
        common_divisor(step, addends[i].coefficient * state_of(simplex, addends[i].unknown)->step);
    simplex->work += simplex->column_count;
  }
  VECTOR_PUSH(&simplex->unknowns, (UnknownState){.step = step && step <= LARGEST_VALUE ? step : 1,
                                                 .has_row = true,
                                                 .position = simplex->rows.count});
  VECTOR_PUSH(&simplex->rows, row);
  return row.unknown;
}

static bool is_beyond(const Bound *bound, bool is_upper, SignedBits numerator,
                      int64_t denominator) {
  return bound->exists && (is_upper ? numerator > bound->limit * denominator
                                    : numerator < bound->limit * denominator);
}

void simplex_bound(Simplex *simplex, Unknown unknown, bool is_upper, SignedBits limit,
                   Reasons reasons) {
  if (!unknown || limit > LARGEST_VALUE || limit < -LARGEST_VALUE) {
    return;
  }
  UnknownState *state = state_of(simplex, unknown);
  if (state->step != 1) {
    limit = (is_upper ? floor_divide(limit, state->step) : -floor_divide(-limit, state->step)) *
            state->step;
  }
  Bound *bound = &state->bounds[is_upper];
  if (magnitude(limit) <= LARGEST_VALUE &&
      (!bound->exists || is_beyond(bound, !is_upper, limit, 1))) {
    *bound = (Bound){true, limit, reasons};
  }
}

void simplex_exclude(Simplex *simplex, Unknown unknown, SignedBits value, Reasons reasons) {
  if (unknown && value < LARGEST_VALUE && value > -LARGEST_VALUE) {
    VECTOR_PUSH(&simplex->exclusions, (Exclusion){unknown, value, reasons});
  }
}

static SignedBits numerator_of(const Simplex *simplex, const Row *row) {
  SignedBits sum = 0;
  for (unsigned i = 0; i < simplex->column_count; i++) {
    if (row->coefficients[i]) {
      sum += row->coefficients[i] * state_of(simplex, simplex->columns[i])->value;
    }
  }
  return sum;
}

// Exchanges the row's unknown with that of the column.
static void pivot(Simplex *simplex, Row *row, unsigned column) {
  Unknown leaving = row->unknown;
  Unknown entering = simplex->columns[column];
  WideRow wide = {.denominator = row->coefficients[column]};
  for (unsigned i = 0; i < simplex->column_count; i++) {
    wide.coefficients[i] = i == column ? row->denominator : -row->coefficients[i];
  }
  store_row(simplex, &wide, row);
  row->unknown = entering;
  simplex->columns[column] = leaving;
  state_of(simplex, entering)->has_row = true;
  state_of(simplex, entering)->position = row - simplex->rows.items;
  state_of(simplex, leaving)->has_row = false;
  state_of(simplex, leaving)->position = column;
  VECTOR_EACH(other, &simplex->rows) {
    int64_t coefficient = other->coefficients[column];
    if (other == row || coefficient == 0) {
      continue;
    }
    other->coefficients[column] = 0;
    wide.denominator = (SignedBits)other->denominator * row->denominator;
    for (unsigned i = 0; i < simplex->column_count; i++) {
      wide.coefficients[i] = (SignedBits)other->coefficients[i] * row->denominator +
                             (SignedBits)coefficient * row->coefficients[i];
    }
    simplex->has_overflowed |= !store_row(simplex, &wide, other);
    simplex->work += simplex->column_count;
  }
}

// Moves the row's unknown to the bound that it is beyond. False if no column can give way.
static bool repair(Simplex *simplex, Row *row, bool is_upper, Reasons *conflict) {
  UnknownState *state = state_of(simplex, row->unknown);
  *conflict = state->bounds[is_upper].reasons;
  Unknown chosen = 0;
  for (unsigned i = 0; i < simplex->column_count; i++) {
    if (row->coefficients[i] == 0) {
      continue;
    }
    const UnknownState *column = state_of(simplex, simplex->columns[i]);
    const Bound *obstacle = &column->bounds[(row->coefficients[i] > 0) != is_upper];
    if (obstacle->exists && obstacle->limit == column->value) {
      reasons_add(conflict, &obstacle->reasons);
    } else if (!chosen || simplex->columns[i] < chosen) {
      chosen = simplex->columns[i];
    }
  }
  if (chosen) {
    state->value = state->bounds[is_upper].limit;
    pivot(simplex, row, state_of(simplex, chosen)->position);
  }
  return chosen != 0;
}

// Puts the columns within their bounds. False if the bounds of some unknown cross.
static bool settle_columns(Simplex *simplex, Reasons *conflict) {
  VECTOR_EACH(state, &simplex->unknowns) {
    if (state->bounds[0].exists && is_beyond(&state->bounds[1], true, state->bounds[0].limit, 1)) {
      *conflict = state->bounds[0].reasons;
      reasons_add(conflict, &state->bounds[1].reasons);
      return false;
    }
    for (unsigned is_upper = 0; is_upper < 2; is_upper++) {
      if (!state->has_row && is_beyond(&state->bounds[is_upper], is_upper, state->value, 1)) {
        state->value = state->bounds[is_upper].limit;
      }
    }
  }
  return true;
}

static Row *find_violated_row(Simplex *simplex, bool *is_upper) {
  VECTOR_EACH(state, &simplex->unknowns) {
    if (state->has_row) {
      Row *row = &simplex->rows.items[state->position];
      SignedBits numerator = numerator_of(simplex, row);
      simplex->work += 1 + simplex->column_count / 4;
      *is_upper = is_beyond(&state->bounds[1], true, numerator, row->denominator);
      if (*is_upper || is_beyond(&state->bounds[0], false, numerator, row->denominator)) {
        return row;
      }
    }
  }
  return NULL;
}

static Outcome solve_over_rationals(Simplex *simplex, Reasons *conflict) {
  if (!settle_columns(simplex, conflict)) {
    return OUTCOME_REFUTED;
  }
  while (simplex->work < simplex->work_limit && !simplex->has_overflowed) {
    bool is_upper;
    Row *row = find_violated_row(simplex, &is_upper);
    if (!row) {
      return OUTCOME_FEASIBLE;
    }
    if (!repair(simplex, row, is_upper, conflict)) {
      return OUTCOME_REFUTED;
    }
  }
  return OUTCOME_UNDECIDED;
}

// Every solution has unknown <= below or unknown >= above, for these reasons.
typedef struct BoxSplit {
  Unknown unknown;
  SignedBits below;
  SignedBits above;
  Reasons reasons;
} BoxSplit;

// Rounds the present value down. Returns whether it was an integer.
static bool present_value(const Simplex *simplex, const UnknownState *state, SignedBits *value) {
  if (!state->has_row) {
    *value = state->value;
    return true;
  }
  const Row *row = &simplex->rows.items[state->position];
  SignedBits numerator = numerator_of(simplex, row);
  *value = floor_divide(numerator, row->denominator);
  return *value * row->denominator == numerator;
}

// Prefers the unknown with the largest step: those count wrap-arounds and have few values.
static BoxSplit choose_split(const Simplex *simplex) {
  BoxSplit split = {0};
  SignedBits largest_step = 0;
  SignedBits value;
  VECTOR_EACH(state, &simplex->unknowns) {
    if (state->step > largest_step &&
        (!present_value(simplex, state, &value) || value % state->step != 0)) {
      largest_step = state->step;
      split = (BoxSplit){.unknown = state - simplex->unknowns.items + 1, value, value + 1};
    }
  }
  VECTOR_EACH(exclusion, &simplex->exclusions) {
    if (largest_step <= 1 &&
        present_value(simplex, state_of(simplex, exclusion->unknown), &value) &&
        value == exclusion->value) {
      return (BoxSplit){exclusion->unknown, value - 1, value + 1, exclusion->reasons};
    }
  }
  return split;
}

static bool refute_below(Simplex *simplex, unsigned depth, unsigned *branches, Reasons *conflict);

static bool refute_split(Simplex *simplex, const BoxSplit *split, unsigned depth,
                         unsigned *branches, Reasons *conflict) {
  *conflict = split->reasons;
  // The side away from zero is usually the one that is refuted at once.
  bool starts_upper = split->below < 0;
  for (unsigned side = 0; side < 2; side++) {
    bool is_upper = (side == 0) == starts_upper;
    Bound saved = state_of(simplex, split->unknown)->bounds[is_upper];
    simplex_bound(simplex, split->unknown, is_upper, is_upper ? split->below : split->above,
                  reasons_of(depth));
    Reasons found;
    bool is_refuted = refute_below(simplex, depth + 1, branches, &found);
    state_of(simplex, split->unknown)->bounds[is_upper] = saved;
    if (!is_refuted) {
      return false;
    }
    if (!reasons_have(&found, depth)) {
      *conflict = found;
      return true;
    }
    reasons_remove(&found, depth);
    reasons_add(conflict, &found);
  }
  return true;
}

// `depth` is also the reason that stands for the next branch.
static bool refute_below(Simplex *simplex, unsigned depth, unsigned *branches, Reasons *conflict) {
  Outcome outcome = solve_over_rationals(simplex, conflict);
  if (outcome != OUTCOME_FEASIBLE) {
    return outcome == OUTCOME_REFUTED;
  }
  BoxSplit split = choose_split(simplex);
  return split.unknown && depth < MAXIMUM_REASONS && ++*branches <= MAXIMUM_BRANCHES &&
         refute_split(simplex, &split, depth, branches, conflict);
}

bool simplex_refutes(Simplex *simplex, Reasons *conflict) {
  unsigned branches = 0;
  return refute_below(simplex, MAXIMUM_FACTS, &branches, conflict);
}

bool simplex_implies(Simplex *simplex, Unknown unknown, SignedBits value, Reasons *reasons) {
  unsigned branches = 0;
  BoxSplit split = {unknown, value - 1, value + 1, {{0}}};
  return unknown && refute_split(simplex, &split, MAXIMUM_FACTS, &branches, reasons);
}
