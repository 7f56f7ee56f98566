// The table of places, and the thresholds that coarse ones are widened to.
//
// A place starts forgotten, becomes exact when a refinement needs it, and coarse when it takes too
// many values. A threshold is the least value above a boundary: `i < 100` gives 100, and `i == 7`
// gives 7 and 8. With these three, a coarse i of 42 is kept as the range from 8 to 99.
#include "techniques/exhaust/precision.h"

#include "interpreter/code/code.h"
#include "support/memory.h"

enum {
  FIRST_ALLOWANCE = 48,
  ALLOWANCE_BITS_PER_PARDON = 4,
  MOST_PARDONS = 2,
  LAST_DISTINCT_OFFSET = 2048,
  MOST_PLACES_PER_SITE = 24,
};

static const Expression *without_casts(const Expression *expression) {
  while (expression->kind == OPERATOR_CAST) {
    expression = expression->operands[0];
  }
  return expression;
}

static void collect_thresholds(void *context, const Expression *comparison) {
  Tracking *precision = context;
  if (comparison->kind < OPERATOR_EQUAL || comparison->kind > OPERATOR_LESS_EQUAL ||
      !raw_value_is_narrow_integer(comparison->operands[0]->type)) {
    return;
  }
  for (unsigned side = 0; side < 2; side++) {
    const Expression *variable = without_casts(comparison->operands[side]);
    const Expression *constant = comparison->operands[!side];
    bool is_load = variable->kind == OPERATOR_LOAD;
    if ((variable->kind != OPERATOR_VARIABLE && !is_load) || constant->kind != OPERATOR_CONSTANT) {
      continue;
    }
    uint64_t value = raw_value_from_bits(constant->type, constant->value).low;
    uint32_t id = is_load ? UINT32_MAX : variable->variable->id;
    bool is_order = comparison->kind >= OPERATOR_LESS;
    bool cuts_below = (comparison->kind == OPERATOR_LESS) == (side == 0);
    if (!is_order || cuts_below) {
      VECTOR_PUSH(&precision->thresholds, (WideningBound){id, (int64_t)value});
    }
    if (!is_order || !cuts_below) {
      VECTOR_PUSH(&precision->thresholds, (WideningBound){id, (int64_t)(value + 1)});
    }
  }
}

static int compare_thresholds(const void *left, const void *right) {
  const WideningBound *first = left;
  const WideningBound *second = right;
  if (first->variable != second->variable) {
    return first->variable < second->variable ? -1 : 1;
  }
  return (first->value > second->value) - (first->value < second->value);
}

void precision_initialise(Tracking *precision, const Program *program) {
  *precision =
      (Tracking){.tracked_in_site = memory_allocate(program->site_count, sizeof(uint32_t))};
  for (int64_t value = 0; value <= 1; value++) {
    VECTOR_PUSH(&precision->thresholds, (WideningBound){UINT32_MAX, value});
  }
  code_visit_program(program, collect_thresholds, precision);
  qsort(precision->thresholds.items, precision->thresholds.count, sizeof(WideningBound),
        compare_thresholds);
}

void precision_free(Tracking *precision) {
  VECTOR_FREE(&precision->places);
  VECTOR_FREE(&precision->register_places);
  VECTOR_FREE(&precision->thresholds);
  map_free(&precision->memory_places);
  map_free(&precision->seen);
  free(precision->tracked_in_site);
}

void precision_start_round(Tracking *precision) {
  VECTOR_EACH(place, &precision->places) {
    place->values = 0;
  }
  map_free(&precision->seen);
  precision->seen = (Map){0};
  precision->has_changed = false;
}

uint32_t precision_register(Tracking *precision, uint32_t number) {
  if (number >= precision->register_places.count) {
    VECTOR_RESIZE(&precision->register_places, number + 1);
  }
  if (precision->register_places.items[number] == 0) {
    VECTOR_PUSH(&precision->places, (TrackedPlace){0});
    precision->register_places.items[number] = (uint32_t)precision->places.count;
  }
  return precision->register_places.items[number] - 1;
}

uint32_t precision_memory(Tracking *precision, uint32_t site, uint64_t offset) {
  uint64_t key =
      (uint64_t)site << 32 | (offset < LAST_DISTINCT_OFFSET ? offset : LAST_DISTINCT_OFFSET);
  uint64_t position = map_get(&precision->memory_places, key);
  if (position == 0) {
    VECTOR_PUSH(&precision->places, (TrackedPlace){0});
    position = precision->places.count;
    map_put(&precision->memory_places, key, position);
  }
  precision->places.items[position - 1].is_tracked |= precision_tracks_all(precision, site);
  return (uint32_t)position - 1;
}

bool precision_tracks_all(const Tracking *precision, uint32_t site) {
  return precision->tracked_in_site[site] >= MOST_PLACES_PER_SITE;
}

void precision_track_all(Tracking *precision, uint32_t site) {
  precision->tracked_in_site[site] = MOST_PLACES_PER_SITE;
}

void precision_observe(Tracking *precision, uint32_t place, uint64_t value) {
  uint64_t key = hash_combine(hash_mix(place), value);
  if (map_get(&precision->seen, key)) {
    return;
  }
  map_put(&precision->seen, key, 1);
  TrackedPlace *observed = &precision->places.items[place];
  if (++observed->values > (uint32_t)FIRST_ALLOWANCE
                               << (ALLOWANCE_BITS_PER_PARDON * observed->pardons)) {
    observed->is_coarse = precision->has_changed = true;
  }
}

bool precision_pardon(Tracking *precision, uint32_t place) {
  TrackedPlace *coarse = &precision->places.items[place];
  if (!coarse->is_coarse || coarse->pardons == MOST_PARDONS) {
    return false;
  }
  coarse->is_coarse = false;
  coarse->pardons++;
  return true;
}

// The position of the first threshold above `key`.
static size_t first_above(const Tracking *precision, WideningBound key) {
  size_t low = 0;
  size_t high = precision->thresholds.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (compare_thresholds(&precision->thresholds.items[middle], &key) <= 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void precision_widen(const Tracking *precision, const Variable *variable, int64_t *low,
                     int64_t *high) {
  const WideningBound *thresholds = precision->thresholds.items;
  uint32_t id = variable ? variable->id : UINT32_MAX;
  size_t below = first_above(precision, (WideningBound){id, *low});
  size_t above = first_above(precision, (WideningBound){id, *high});
  *low =
      below > 0 && thresholds[below - 1].variable == id ? thresholds[below - 1].value : INT64_MIN;
  *high = above < precision->thresholds.count && thresholds[above].variable == id
              ? thresholds[above].value - 1
              : INT64_MAX;
}
