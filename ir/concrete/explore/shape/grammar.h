// A tree grammar for the parts of the heap that are folded away: lists and trees of any size.
//
// A shape stands for a set of trees of objects. Each tree has at most one pointer that leaves it,
// the hole, and each of its objects may point back to the one that owns it. A shape is named by a
// signature that says roughly what its trees hold, and its rules grow as trees with that signature
// are met. Signatures are finite, so lists of all lengths come to share a few shapes.
#pragma once

#include "ir/concrete/explore/walk/walker.h"

typedef enum FieldKind {
  FIELD_VALUE, // `datum`, which points to no object but a static one
  FIELD_RANGE, // a new symbol with `range`
  // Pointers, with their offsets in `datum`.
  FIELD_CHILD, // to the root of a tree of `shape`
  FIELD_HOLE,
  FIELD_OWNER,
  FIELD_SELF,
  FIELD_DANGLING, // to a dead object of `range.low` bytes
} FieldKind;

typedef struct Field {
  uint64_t offset;
  Type type;
  FieldKind kind;
  uint32_t shape;
  Datum datum;
  Symbol range;
} Field;

enum {
  RULE_MOST_FIELDS = 16,
};

// One object.
typedef struct Rule {
  uint64_t size;
  uint32_t site;
  uint8_t flags;
  uint32_t field_count;
  Field fields[RULE_MOST_FIELDS];
} Rule;

typedef struct Signature {
  uint64_t root;     // a hash of the numbers in the root
  uint64_t last;     // the same for the object that holds the hole
  uint64_t features; // hashed to single bits: the kinds of objects and values in the tree
  uint64_t repeated; // those that it has more than once
  bool has_hole;
  bool has_owner;     // the root points back
  bool is_reversible; // so does each object after it on the way to the hole
} Signature;

// Splits a shape's trees before the object that holds the hole.
typedef struct Cut {
  uint32_t front; // a shape whose hole leads to the rest
  uint32_t back;  // a shape whose root holds the hole
} Cut;

typedef struct Shape {
  Signature signature;
  IndexList rules;
  VECTOR(Cut) cuts;
  bool has_cuts;
  bool is_used; // in this round, something has relied on its rules being all there are
} Shape;

typedef struct Grammar {
  VECTOR(Shape) shapes;
  VECTOR(Rule) rules;
  Map shape_numbers; // by a hash of the signature, plus 1
  Map joins;         // in this round, by the two shapes, plus 1
  bool is_stale;     // a shape has gained a rule after it was used, so the round proves nothing
  uint64_t work;     // for the walker to collect
} Grammar;

void grammar_free(Grammar *grammar);
void grammar_start_round(Grammar *grammar);
bool grammar_is_too_large(const Grammar *grammar);

// Returns the shape that has the rule now.
uint32_t grammar_add_rule(Grammar *grammar, const Rule *rule);
// The shape of the trees of `front` with one of `back` in the place of the hole.
uint32_t grammar_join(Grammar *grammar, uint32_t front, uint32_t back);
// Sets the shape's `cuts`. They cover its trees, but for those whose root holds the hole.
void grammar_find_cuts(Grammar *grammar, uint32_t shape);

// The field that is, or leads to, the hole, or NULL.
const Field *rule_way_to_hole(const Grammar *grammar, const Rule *rule);
