// An abstract heap: some single objects, with trees of further objects hanging from their fields.
//
// The trees are described by a grammar. Each of its patterns stands for any number of heap objects,
// and a VALUE_CHILD field owns a new object that fits one of a set of patterns. So no two such
// fields lead to one object, and every tree is finite. The other kinds of value add the pointers
// that do not own: to single objects, and upwards in a tree. See docs/shapes.md.
//
// A list of two or more elements from the variable `head` takes one single object and two patterns:
//
//   head = POINTER to A     A = {next: CHILD of P or Q}
//   P = {next: CHILD of P or Q}     Q = {next: null}
#pragma once

#include "ir/type.h"
#include "techniques/shape/path.h"

typedef Bits NodeSet;

enum {
  // Node 0 holds the variables, each at the offset of its id. A memory variable holds a pointer.
  NODE_VARIABLES = 0,
  NODE_LIMIT = 127,
  // As the target of a pointer in a pattern: the nearest object further up that `is_anchor`.
  NODE_ANCHOR = NODE_LIMIT,
  // Offsets and sizes stay below this, so they never wrap.
  OFFSET_LIMIT = 1 << 29,
  // Fields from here on are marks: POINTERs with a `back_field` that the object does not really
  // hold. With one, a field can point to an object further down in a tree.
  FIRST_MARK = 1 << 30,
  SYMBOL_NONE = 0,
  SYMBOL_LIMIT = 64,
};

typedef enum HeapValueKind {
  VALUE_ANY, // never stored: bytes that no field covers hold anything
  VALUE_NUMBER,
  VALUE_ZEROS,    // only as a field, of any size
  VALUE_ABSOLUTE, // a pointer into no object, such as null
  VALUE_FUNCTION, // `offset` is its index
  VALUE_DANGLING, // into an object that has died
  VALUE_POINTER,  // into the single object `node`
  VALUE_CHILD,    // into an object of its own, which fits one of `children`
  VALUE_SELF,     // in a pattern: into the same object
  VALUE_PARENT,   // in a pattern, at most once: into the object whose child this is
  VALUE_HOLDER,   // into the one object in a tree whose pointer to this one names this field
} HeapValueKind;

typedef struct HeapValue {
  union {
    struct {
      SignedBits low;
      SignedBits high;
    };
    struct {
      NodeSet children;
      int32_t offset;      // the least that the pointer may have
      uint32_t spread;     // how much greater it may be
      uint32_t back_field; // POINTER in a pattern: 1 + the offset of the target's HOLDER, or 0
      uint32_t node;
    };
  };
  uint8_t kind;   // a HeapValueKind
  uint8_t symbol; // NUMBER: its name in Heap.orders, or SYMBOL_NONE
  Type type;      // NUMBER only
  // Where it lies, if it is a field of a node.
  uint32_t start;
  uint32_t size;
} HeapValue;

typedef enum HeapNodeKind {
  NODE_UNUSED,
  NODE_SINGLE, // exactly one live object
  NODE_PATTERN,
} HeapNodeKind;

typedef struct HeapNode {
  uint8_t kind; // a HeapNodeKind
  bool is_on_heap;
  bool is_read_only;
  bool is_anchor;
  bool may_be_larger;
  uint32_t size;
  uint32_t site; // stands for where it was allocated, and through which calls; only for keys
  uint64_t key;  // in a joined heap: which patterns are merged into this one
  VECTOR(HeapValue) fields; // sorted and disjoint
} HeapNode;

// The symbols that one is known not to exceed, and to be less than. A symbol in a pattern stands
// for each of its objects, and is compared with another of that pattern within one object.
typedef struct Order {
  uint64_t at_most;
  uint64_t below;
} Order;

typedef struct Heap {
  VECTOR(HeapNode) nodes;
  VECTOR(Order) orders; // by symbol
  uint64_t pattern_symbols;
  CasePath *path;
} Heap;

// Loops with `index` at each member of a NodeSet, which is read once.
#define NODE_SET_EACH(index, set)                                                                  \
  for (NodeSet index##_rest = (set); index##_rest; index##_rest = 0)                               \
    for (uint32_t index = 0; index##_rest && ((index) = node_set_first(index##_rest), true);       \
         index##_rest &= index##_rest - 1)

static inline NodeSet node_set_of(uint32_t node) {
  return (NodeSet)1 << node;
}

static inline bool node_set_has(NodeSet set, uint32_t node) {
  return (set >> node) & 1U;
}

static inline uint32_t node_set_first(NodeSet set) {
  return (uint64_t)set ? __builtin_ctzll((uint64_t)set)
                       : 64 + __builtin_ctzll((uint64_t)(set >> 64));
}

static inline uint32_t node_set_count(NodeSet set) {
  return __builtin_popcountll((uint64_t)set) + __builtin_popcountll((uint64_t)(set >> 64));
}

static inline HeapNode *heap_node(const Heap *heap, uint32_t node) {
  return &heap->nodes.items[node];
}

static inline HeapValue value_of_kind(HeapValueKind kind) {
  return (HeapValue){.kind = kind};
}

static inline HeapValue value_pointer(uint32_t node) {
  HeapValue value = value_of_kind(VALUE_POINTER);
  value.node = node;
  return value;
}

static inline bool value_points_to(const HeapValue *value, uint32_t node) {
  return value->kind == VALUE_POINTER && value->node == node;
}

// Changes the object that a pointer leads into, and keeps its offset.
static inline void value_redirect(HeapValue *value, HeapValueKind kind, uint32_t node,
                                  NodeSet children) {
  value->kind = kind;
  value->node = node;
  value->children = children;
  value->back_field = 0;
}

// Replaces `heap`. Its nodes then stay in place while others are added.
void heap_copy(Heap *heap, const Heap *original);
void heap_free(Heap *heap);

// Adds a copy of `model`, or gives up.
uint32_t heap_add_node(Heap *heap, const HeapNode *model);
void heap_remove_nodes(Heap *heap, NodeSet nodes);
NodeSet heap_nodes_of_kind(const Heap *heap, HeapNodeKind kind);
// The field that starts there, or NULL.
HeapValue *node_field(const HeapNode *node, uint32_t start);
// The first field of that kind, or NULL.
HeapValue *node_field_of_kind(const HeapNode *node, HeapValueKind kind);

// `nodes`, and all patterns below them.
NodeSet heap_descendants(const Heap *heap, NodeSet nodes);
// The patterns that may be what the HOLDER `field` of the single `node` points into.
NodeSet heap_holders(const Heap *heap, uint32_t node, const HeapValue *field);
// Removes the patterns that hang from no single object.
void heap_remove_unused_patterns(Heap *heap);
