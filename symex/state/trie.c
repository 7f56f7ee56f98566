// Big-endian Patricia trees with reference counts. A node with one owner is changed in place.
// Recursion is bounded by the 64 bits of a key.
#include "symex/state/trie.h"

typedef struct TrieNode {
  uint32_t references;
  uint32_t free_bits; // how many low bits the keys below differ in; 0 for a leaf
  uint64_t low;       // the key of a leaf; for a branch, the shared bits followed by zeros
  union {
    uint64_t value;
    struct TrieNode *children[2];
  };
} TrieNode;

static uint64_t low_bits(unsigned count) {
  return count == 64 ? UINT64_MAX : ((uint64_t)1 << count) - 1;
}

static uint64_t high_key(const TrieNode *node) {
  return node->low | low_bits(node->free_bits);
}

static bool covers(const TrieNode *node, uint64_t key) {
  return node->low <= key && key <= high_key(node);
}

static unsigned side(const TrieNode *node, uint64_t key) {
  return key >> (node->free_bits - 1) & 1;
}

static TrieNode *new_node(TriePool *pool, TrieNode contents) {
  TrieNode *node = pool->unused;
  if (node) {
    pool->unused = node->children[0];
  } else {
    node = ARENA_NEW(&pool->arena, TrieNode);
  }
  *node = contents;
  node->references = 1;
  return node;
}

Trie trie_share(Trie trie) {
  if (trie) {
    trie->references++;
  }
  return trie;
}

void trie_release(TriePool *pool, Trie trie) {
  if (!trie || --trie->references > 0) {
    return;
  }
  if (trie->free_bits) {
    trie_release(pool, trie->children[0]);
    trie_release(pool, trie->children[1]);
  }
  trie->children[0] = pool->unused;
  pool->unused = trie;
}

static TrieNode *make_private(TriePool *pool, Trie *place) {
  TrieNode *node = *place;
  if (node->references > 1) {
    node->references--;
    node = *place = new_node(pool, *node);
    if (node->free_bits) {
      trie_share(node->children[0]);
      trie_share(node->children[1]);
    }
  }
  return node;
}

uint64_t trie_get(Trie trie, uint64_t key) {
  if (!trie) {
    return 0;
  }
  while (trie->free_bits) {
    trie = trie->children[side(trie, key)];
  }
  return trie->low == key ? trie->value : 0;
}

TrieEntry trie_ceiling(Trie trie, uint64_t key) {
  if (!trie || high_key(trie) < key) {
    return (TrieEntry){0};
  }
  if (!trie->free_bits) {
    return (TrieEntry){trie->low, trie->value};
  }
  TrieEntry entry = trie_ceiling(trie->children[0], key);
  return entry.value ? entry : trie_ceiling(trie->children[1], key);
}

void trie_collect(Trie trie, uint64_t low, uint64_t high, TrieEntries *entries) {
  if (!trie || high_key(trie) < low || trie->low > high) {
    return;
  }
  if (!trie->free_bits) {
    VECTOR_PUSH(entries, (TrieEntry){trie->low, trie->value});
    return;
  }
  trie_collect(trie->children[0], low, high, entries);
  trie_collect(trie->children[1], low, high, entries);
}

// The part of `node` that lies on one side of `branch`, which covers it.
static Trie part(Trie node, const TrieNode *branch, unsigned wanted) {
  if (node && node->free_bits == branch->free_bits) {
    return node->children[wanted];
  }
  return node && side(branch, node->low) == wanted ? node : NULL;
}

void trie_compare(Trie left, Trie right, TrieDifferences *differences) {
  if (left == right) {
    return;
  }
  Trie wider = !right || (left && left->free_bits >= right->free_bits) ? left : right;
  if (left && right && !(covers(wider, left->low) && covers(wider, right->low))) {
    bool left_first = left->low < right->low;
    trie_compare(left_first ? left : NULL, left_first ? NULL : right, differences);
    trie_compare(left_first ? NULL : left, left_first ? right : NULL, differences);
  } else if (wider->free_bits) {
    trie_compare(part(left, wider, 0), part(right, wider, 0), differences);
    trie_compare(part(left, wider, 1), part(right, wider, 1), differences);
  } else {
    TrieDifference difference = {wider->low, left ? left->value : 0, right ? right->value : 0};
    if (difference.left != difference.right) {
      VECTOR_PUSH(differences, difference);
    }
  }
}

void trie_put(TriePool *pool, Trie *trie, uint64_t key, uint64_t value) {
  if (value == 0) {
    trie_remove_range(pool, trie, key, key);
    return;
  }
  while (*trie && covers(*trie, key)) {
    TrieNode *node = make_private(pool, trie);
    if (!node->free_bits) {
      node->value = value;
      return;
    }
    trie = &node->children[side(node, key)];
  }
  TrieNode *leaf = new_node(pool, (TrieNode){.low = key, .value = value});
  if (!*trie) {
    *trie = leaf;
    return;
  }
  unsigned free_bits = 64 - __builtin_clzll(key ^ (*trie)->low);
  TrieNode *branch =
      new_node(pool, (TrieNode){.free_bits = free_bits, .low = key & ~low_bits(free_bits)});
  branch->children[side(branch, key)] = leaf;
  branch->children[!side(branch, key)] = *trie;
  *trie = branch;
}

static void remove_overlap(TriePool *pool, Trie *trie, uint64_t low, uint64_t high) {
  TrieNode *node = *trie;
  if (high_key(node) < low || node->low > high) {
    return;
  }
  if (low <= node->low && high_key(node) <= high) {
    *trie = NULL;
    trie_release(pool, node);
    return;
  }
  node = make_private(pool, trie);
  remove_overlap(pool, &node->children[0], low, high);
  remove_overlap(pool, &node->children[1], low, high);
  if (!node->children[0] || !node->children[1]) {
    *trie = trie_share(node->children[0] ? node->children[0] : node->children[1]);
    trie_release(pool, node);
  }
}

void trie_remove_range(TriePool *pool, Trie *trie, uint64_t low, uint64_t high) {
  // Looking first keeps the nodes shared when there is nothing to remove.
  TrieEntry first = trie_ceiling(*trie, low);
  if (first.value && first.key <= high) {
    remove_overlap(pool, trie, low, high);
  }
}
