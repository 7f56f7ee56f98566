// Constructors of arrays. A read skips the writes that provably miss it, and a run of writes at
// constant distances from each other is skipped in one step.
#include "backend/terms/rewrite.h"

#include <assert.h>

enum {
  READ_STEPS = 128,
  MERGED_WRITES = 16,
};

static uint64_t element_key(uint32_t run, Bits offset) {
  return hash_combine(hash_combine(run, (uint64_t)offset), (uint64_t)(offset >> 64));
}

WriteRun arrays_run_of(const TermStore *store, Term write) {
  return store->runs.items[term_map_get(&store->run_of_write, write) - 1];
}

Term arrays_find_in_run(const TermStore *store, Term write, Bits offset) {
  uint32_t run = term_map_get(&store->run_of_write, write);
  Term found = map_get(&store->latest_write, element_key(run, offset));
  for (; found; found = term_map_get(&store->shadowed_write, found)) {
    Bits written;
    term_split_offset(store, node_right(store, found), &written);
    if (found <= write && written == offset && term_map_get(&store->run_of_write, found) == run) {
      break;
    }
  }
  return found;
}

static void add_to_run(TermStore *store, Term write) {
  Term array = node_left(store, write);
  Bits offset;
  Term base = term_split_offset(store, node_right(store, write), &offset);
  uint32_t run = term_map_get(&store->run_of_write, array);
  if (!run || store->runs.items[run - 1].last != array || store->runs.items[run - 1].base != base) {
    VECTOR_PUSH(&store->runs, (WriteRun){.below = array, .base = base});
    run = store->runs.count;
  }
  store->runs.items[run - 1].last = write;
  term_map_put(&store->run_of_write, write, run);
  uint64_t key = element_key(run, offset);
  Term shadowed = map_get(&store->latest_write, key);
  if (shadowed) {
    term_map_put(&store->shadowed_write, write, shadowed);
  }
  map_put(&store->latest_write, key, write);
}

Term term_array_constant(TermStore *store, unsigned index_width, Term value) {
  return store_intern(
      store, &(Shape){TERM_ARRAY_CONSTANT, term_width(store, value), index_width, {value}});
}

Term term_array_write(TermStore *store, Term array, Term index, Term value) {
  unsigned index_width = term_index_width(store, array);
  unsigned width = term_width(store, array);
  assert(index_width == term_width(store, index) && width == term_width(store, value));
  if (node_is(store, array, TERM_ARRAY_WRITE) && node_right(store, array) == index) {
    if (node_of(store, array)->operands[2] == value) {
      return array;
    }
    // Dropping the overwritten value would start a new run, which only a short one is worth.
    if (arrays_run_of(store, array).below == node_left(store, array)) {
      array = node_left(store, array);
    }
  }
  if ((node_is(store, array, TERM_ARRAY_CONSTANT) && node_left(store, array) == value) ||
      (node_is(store, value, TERM_ARRAY_READ) && node_left(store, value) == array &&
       node_right(store, value) == index)) {
    return array;
  }
  Term write =
      store_intern(store, &(Shape){TERM_ARRAY_WRITE, width, index_width, {array, index, value}});
  if (!term_map_get(&store->run_of_write, write)) {
    add_to_run(store, write);
  }
  return write;
}

Term term_array_splice(TermStore *store, Term array, Term start, Term count, Term source,
                       Term source_start) {
  unsigned index_width = term_index_width(store, array);
  unsigned width = term_width(store, array);
  assert(index_width == term_index_width(store, source) && width == term_width(store, source));
  assert(index_width == term_width(store, start) && index_width == term_width(store, count) &&
         index_width == term_width(store, source_start));
  if (node_is(store, source, TERM_ARRAY_CONSTANT)) {
    source_start = start;
  }
  if (node_is_value(store, count, 0) || (array == source && start == source_start)) {
    return array;
  }
  return store_intern(
      store,
      &(Shape){TERM_ARRAY_SPLICE, width, index_width, {array, start, count, source, source_start}});
}

// A element that is being looked for. Once it is found, `value` is set.
typedef struct Cursor {
  Term array;
  Term index;
  Term value;
} Cursor;

static bool pass_write(TermStore *store, Cursor *cursor) {
  Term write = cursor->array;
  WriteRun run = arrays_run_of(store, write);
  Bits offset;
  if (term_split_offset(store, cursor->index, &offset) == run.base) {
    Term found = arrays_find_in_run(store, write, offset);
    cursor->value = found ? node_of(store, found)->operands[2] : TERM_NONE;
    cursor->array = run.below;
    return true;
  }
  Term hits = term_equal(store, cursor->index, node_right(store, write));
  if (hits == TERM_TRUE) {
    cursor->value = node_of(store, write)->operands[2];
  } else if (hits == TERM_FALSE) {
    cursor->array = node_left(store, write);
  }
  return node_is(store, hits, TERM_CONSTANT);
}

static bool pass_splice(TermStore *store, Cursor *cursor) {
  Shape splice = shape_of(store, cursor->array);
  Term distance = term_subtract(store, cursor->index, splice.operands[1]);
  Term hits = term_less(store, false, distance, splice.operands[2]);
  if (hits == TERM_TRUE) {
    cursor->array = splice.operands[3];
    cursor->index = term_add(store, distance, splice.operands[4]);
  } else if (hits == TERM_FALSE) {
    cursor->array = splice.operands[0];
  }
  return node_is(store, hits, TERM_CONSTANT);
}

// Reads both branches. That pays at a constant index, where most reads end at a write.
static bool pass_choice(TermStore *store, Cursor *cursor) {
  uint64_t key = (uint64_t)cursor->array << 32 | cursor->index;
  cursor->value = map_get(&store->reads, key);
  if (!cursor->value && node_is(store, cursor->index, TERM_CONSTANT) && rewrite_enter(store)) {
    TermNode choice = *node_of(store, cursor->array);
    Term then = term_array_read(store, choice.operands[1], cursor->index);
    Term otherwise = term_array_read(store, choice.operands[2], cursor->index);
    cursor->value = rewrite_leave(store, term_ite(store, choice.operands[0], then, otherwise));
    map_put(&store->reads, key, cursor->value);
  }
  return cursor->value != TERM_NONE;
}

static bool advance(TermStore *store, Cursor *cursor) {
  switch (term_kind(store, cursor->array)) {
  case TERM_ARRAY_CONSTANT:
    cursor->value = node_left(store, cursor->array);
    return true;
  case TERM_ARRAY_WRITE:
    return pass_write(store, cursor);
  case TERM_ARRAY_SPLICE:
    return pass_splice(store, cursor);
  case TERM_ITE:
    return pass_choice(store, cursor);
  default:
    return false;
  }
}

Term term_array_read(TermStore *store, Term array, Term index) {
  assert(term_index_width(store, array) == term_width(store, index));
  Cursor cursor = {array, index, TERM_NONE};
  for (unsigned step = 0; step < READ_STEPS && advance(store, &cursor); step++) {
    if (cursor.value) {
      return cursor.value;
    }
  }
  return store_intern(
      store, &(Shape){TERM_ARRAY_READ, term_width(store, array), 0, {cursor.array, cursor.index}});
}

Term arrays_unfold_read(TermStore *store, Term read) {
  Shape array = shape_of(store, node_left(store, read));
  const Term *operands = array.operands;
  Term index = node_right(store, read);
  if (array.kind == TERM_ARRAY_CONSTANT) {
    return operands[0];
  }
  if (array.kind == TERM_ITE) {
    Term then = term_array_read(store, operands[1], index);
    return term_ite(store, operands[0], then, term_array_read(store, operands[2], index));
  }
  Term below = term_array_read(store, operands[0], index);
  if (array.kind == TERM_ARRAY_WRITE) {
    return term_ite(store, term_equal(store, index, operands[1]), operands[2], below);
  }
  Term distance = term_subtract(store, index, operands[1]);
  Term copied = term_array_read(store, operands[3], term_add(store, distance, operands[4]));
  return term_ite(store, term_less(store, false, distance, operands[2]), copied, below);
}

// The array that both were made from by a few writes at constant indices, which are listed. Else
// TERM_NONE.
static Term list_differences(const TermStore *store, Term left, Term right, Term *indices,
                             size_t *count) {
  while (left != right) {
    Term *newer = left > right ? &left : &right;
    if (*count == MERGED_WRITES || !node_is(store, *newer, TERM_ARRAY_WRITE) ||
        !node_is(store, node_right(store, *newer), TERM_CONSTANT)) {
      return TERM_NONE;
    }
    indices[(*count)++] = node_right(store, *newer);
    *newer = node_left(store, *newer);
  }
  return left;
}

// A choice between elements, rather than between arrays, keeps the writes in one run.
Term arrays_merge(TermStore *store, Term condition, Term then, Term otherwise) {
  Term indices[MERGED_WRITES];
  size_t count = 0;
  Term common = list_differences(store, then, otherwise, indices, &count);
  if (!common) {
    return store_intern(store, &(Shape){TERM_ITE,
                                        term_width(store, then),
                                        term_index_width(store, then),
                                        {condition, then, otherwise}});
  }
  // The branch that wrote first has extended the common run.
  Term older = then < otherwise ? then : otherwise;
  Term merged = older != common ? older : (then < otherwise ? otherwise : then);
  while (count > 0) {
    Term index = indices[--count];
    Term first = term_array_read(store, then, index);
    Term value = term_ite(store, condition, first, term_array_read(store, otherwise, index));
    if (term_array_read(store, merged, index) != value) {
      merged = term_array_write(store, merged, index, value);
    }
  }
  return merged;
}
