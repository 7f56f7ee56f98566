// Merging keeps every execution: each value becomes a choice between the two paths, which exclude
// each other. Only what differs is visited.
#include "symex/state/merge.h"

#include "symex/memory/cells.h"
#include "symex/state/path_facts.h"

typedef struct Merge {
  Executor *executor;
  const Frame *frame;
  const Block *block;
  const SymbolicState *left;
  const SymbolicState *right;
  Term is_left;
  SymbolicState result;
  TrieDifferences differences;
} Merge;

static const TrieDifferences *compare(Merge *merge, Trie left, Trie right) {
  merge->differences.count = 0;
  trie_compare(left, right, &merge->differences);
  merge->executor->merged_places += 1 + merge->differences.count;
  return &merge->differences;
}

static SymbolicValue merge_values(Merge *merge, SymbolicValue left, SymbolicValue right) {
  SymbolicValue value = objects_choose(merge->executor, merge->is_left, left, right);
  path_facts_join_terms(merge->executor, &merge->result.facts, value.bits, merge->left, left.bits,
                        merge->right, right.bits);
  return value;
}

static bool is_dead(const Merge *merge, uint64_t slot) {
  const Frame *frame = merge->frame;
  // A pointer that is never read again still keeps its object from being lost.
  if (!merge->block || slot < frame->first_slot || merge->executor->program->tracks_leaks) {
    return false;
  }
  const Variable *local = frame->function->locals.items[slot - frame->first_slot];
  return !executor_is_live(merge->executor, frame, merge->block, local);
}

static void merge_registers(Merge *merge) {
  const TrieDifferences *differences =
      compare(merge, merge->left->registers, merge->right->registers);
  VECTOR_EACH(difference, differences) {
    uint64_t packed = 0;
    if (!is_dead(merge, difference->key)) {
      SymbolicValue left = value_unpack(difference->left);
      SymbolicValue right = value_unpack(difference->right);
      // A register that one path has not set is not read on it, and points nowhere.
      left.bits = left.bits ? left.bits : right.bits;
      right.bits = right.bits ? right.bits : left.bits;
      packed = value_pack(merge_values(merge, left, right));
    }
    trie_put(&merge->executor->pool, &merge->result.registers, difference->key, packed);
  }
}

static void merge_lives(Merge *merge) {
  Executor *executor = merge->executor;
  const TrieDifferences *differences = compare(merge, merge->left->lives, merge->right->lives);
  VECTOR_EACH(difference, differences) {
    Term live = term_ite(executor->terms, merge->is_left,
                         difference->left ? (Term)difference->left : TERM_FALSE,
                         difference->right ? (Term)difference->right : TERM_FALSE);
    trie_put(&executor->pool, &merge->result.lives, difference->key, live);
  }
}

// Contents matter only on the paths where the object is live. Returns false if that is both.
static bool keep_live_side(Merge *merge, uint32_t object, Trie *trie,
                           const TrieDifference *difference) {
  Executor *executor = merge->executor;
  if (objects_is_live(executor, merge->left, object) == TERM_FALSE) {
    trie_put(&executor->pool, trie, difference->key, difference->right);
    return true;
  }
  return objects_is_live(executor, merge->right, object) == TERM_FALSE;
}

static void merge_arrays(Merge *merge) {
  Executor *executor = merge->executor;
  const TrieDifferences *differences = compare(merge, merge->left->arrays, merge->right->arrays);
  VECTOR_EACH(difference, differences) {
    uint32_t object = (uint32_t)difference->key;
    if (!keep_live_side(merge, object, &merge->result.arrays, difference)) {
      SymbolicValue array =
          words_choose(executor, merge->is_left, words_of_object(executor, merge->left, object),
                       words_of_object(executor, merge->right, object));
      trie_put(&executor->pool, &merge->result.arrays, object, value_pack(array));
    }
  }
}

// The two states may divide the same bytes into different cells, so each side is read afresh.
static void merge_bytes(Merge *merge, uint64_t key, uint64_t packed) {
  Executor *executor = merge->executor;
  uint32_t object = cells_key_object(key);
  uint64_t offset = cells_key_offset(key);
  unsigned size = cells_value_size(executor, value_unpack(packed));
  SymbolicValue value = merge_values(merge, cells_read(executor, merge->left, object, offset, size),
                                     cells_read(executor, merge->right, object, offset, size));
  cells_write(executor, &merge->result, object, offset, value);
}

static void merge_cells(Merge *merge) {
  Executor *executor = merge->executor;
  const TrieDifferences *differences = compare(merge, merge->left->cells, merge->right->cells);
  VECTOR_EACH(difference, differences) {
    if (keep_live_side(merge, cells_key_object(difference->key), &merge->result.cells,
                       difference)) {
      continue;
    }
    unsigned left = cells_value_size(executor, value_unpack(difference->left));
    unsigned right = cells_value_size(executor, value_unpack(difference->right));
    merge_bytes(merge, difference->key, left >= right ? difference->left : difference->right);
  }
}

// Releases `right`, and leaves the result in `left`.
static void merge_pair(Merge *merge, SymbolicState *left, SymbolicState *right) {
  Executor *executor = merge->executor;
  GuardJoin join = guard_join(executor->terms, &executor->arena, left->guard, right->guard);
  merge->left = left;
  merge->right = right;
  merge->is_left = join.is_left;
  merge->result = state_fork(left);
  merge->result.guard = join.guard;
  trie_release(&executor->pool, merge->result.facts);
  merge->result.facts = path_facts_join(executor, left, right);

  merge_registers(merge);
  merge_lives(merge);
  merge_arrays(merge);
  merge_cells(merge);

  state_release(executor, left);
  state_release(executor, right);
  *left = merge->result;
}

// Neighbours that forked last merge first. That undoes the branches in order, so the conditions
// cancel and the guard shrinks back to what it was.
SymbolicState merge_states(Executor *executor, const Frame *frame, const Block *block,
                           SymbolicStateList *states) {
  SymbolicState *items = states->items;
  size_t count = states->count;
  states->count = 0;
  if (count <= 1) {
    return count ? items[0] : (SymbolicState){0};
  }
  Merge merge = {.executor = executor, .frame = frame, .block = block};
  IndexList forks = {0}; // between each state on the stack and the next
  size_t top = 0;
  for (size_t next = 1; next <= count; next++) {
    uint32_t fork = next < count ? guard_shared_length(items[top].guard, items[next].guard) : 0;
    while (top > 0 && VECTOR_LAST(&forks) >= fork) {
      merge_pair(&merge, &items[top - 1], &items[top]);
      top--;
      forks.count--;
      executor_poll(executor);
    }
    if (next < count) {
      items[++top] = items[next];
      VECTOR_PUSH(&forks, fork);
    }
  }
  VECTOR_FREE(&forks);
  VECTOR_FREE(&merge.differences);
  return items[0];
}
