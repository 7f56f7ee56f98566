// Persistent ordered maps from 64-bit keys to 64-bit values. Copies share structure, so forking a
// state takes constant time and comparing two takes time in proportion to their difference.
#pragma once

#include "support/arena.h"
#include "support/vector.h"

#include <stdbool.h>

// NULL is the empty map. Each Trie variable owns one reference.
typedef struct TrieNode *Trie;

typedef struct TriePool {
  Arena arena;
  struct TrieNode *unused;
} TriePool;

// A value of zero means that the key is absent.
typedef struct TrieEntry {
  uint64_t key;
  uint64_t value;
} TrieEntry;

typedef struct TrieDifference {
  uint64_t key;
  uint64_t left;
  uint64_t right;
} TrieDifference;

typedef VECTOR(TrieEntry) TrieEntries;
typedef VECTOR(TrieDifference) TrieDifferences;

Trie trie_share(Trie trie);
void trie_release(TriePool *pool, Trie trie);

uint64_t trie_get(Trie trie, uint64_t key);
// The entry with the least key that is at least `key`.
TrieEntry trie_ceiling(Trie trie, uint64_t key);
// Appends the entries with keys from `low` to `high`, in order.
void trie_collect(Trie trie, uint64_t low, uint64_t high, TrieEntries *entries);
// Appends the keys whose values differ, in order.
void trie_compare(Trie left, Trie right, TrieDifferences *differences);

void trie_put(TriePool *pool, Trie *trie, uint64_t key, uint64_t value);
void trie_remove_range(TriePool *pool, Trie *trie, uint64_t low, uint64_t high);
