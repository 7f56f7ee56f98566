// Persistent maps against plain arrays, under random edits of shared copies.
#include "symex/state/trie.h"

#include "support/random.h"
#include "unit.h"

enum {
  KEY_COUNT = 48,
  COPY_COUNT = 4,
  EDITS = 20000,
};

typedef struct Copy {
  Trie trie;
  uint64_t values[KEY_COUNT];
} Copy;

// Rising keys that use the lowest and the highest bits.
static uint64_t key_of(size_t position) {
  return (uint64_t)(position / 12) << 62 | (position % 12) * 3;
}

static void check_against(const Copy *left, const Copy *right) {
  TrieDifferences differences = {0};
  TrieEntries entries = {0};
  trie_compare(left->trie, right->trie, &differences);
  trie_collect(left->trie, 0, UINT64_MAX, &entries);
  size_t different = 0;
  size_t present = 0;
  for (size_t i = 0; i < KEY_COUNT; i++) {
    assert_int_equal(trie_get(left->trie, key_of(i)), left->values[i]);
    uint64_t next = present < entries.count ? entries.items[present].value : 0;
    assert_int_equal(trie_ceiling(left->trie, key_of(i)).value, next);
    if (left->values[i]) {
      assert_int_equal(entries.items[present++].key, key_of(i));
    }
    if (left->values[i] != right->values[i]) {
      assert_in_range(different, 0, differences.count - 1);
      TrieDifference expected = {key_of(i), left->values[i], right->values[i]};
      assert_memory_equal(&differences.items[different++], &expected, sizeof expected);
    }
  }
  assert_int_equal(different, differences.count);
  assert_int_equal(present, entries.count);
  VECTOR_FREE(&differences);
  VECTOR_FREE(&entries);
}

static void edits_of_one_copy_leave_the_others_alone(void **state) {
  (void)state;
  TriePool pool = {0};
  Copy copies[COPY_COUNT] = {0};
  Random random = {1};
  for (unsigned edit = 0; edit < EDITS; edit++) {
    Copy *copy = &copies[random_below(&random, COPY_COUNT)];
    Copy *other = &copies[random_below(&random, COPY_COUNT)];
    size_t position = random_below(&random, KEY_COUNT);
    uint64_t action = random_below(&random, 16);
    if (action == 0) {
      trie_share(other->trie);
      trie_release(&pool, copy->trie);
      *copy = *other;
    } else if (action == 1) {
      size_t last = position + random_below(&random, KEY_COUNT - position);
      trie_remove_range(&pool, &copy->trie, key_of(position), key_of(last));
      for (size_t i = position; i <= last; i++) {
        copy->values[i] = 0;
      }
    } else {
      copy->values[position] = random_below(&random, 5);
      trie_put(&pool, &copy->trie, key_of(position), copy->values[position]);
    }
    check_against(copy, other);
  }
  arena_free(&pool.arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(edits_of_one_copy_leave_the_others_alone)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
