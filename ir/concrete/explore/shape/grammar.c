// Adds rules, and derives shapes from others. A signature is only a name: what makes a shape cover
// a tree is that each of the tree's objects has been added as a rule.
#include "ir/concrete/explore/shape/grammar.h"

#include <assert.h>

enum {
  MOST_RULES = 4096,
  WORK_PER_RULE = 64,
};

void grammar_free(Grammar *grammar) {
  VECTOR_EACH(shape, &grammar->shapes) {
    VECTOR_FREE(&shape->rules);
    VECTOR_FREE(&shape->cuts);
  }
  VECTOR_FREE(&grammar->shapes);
  VECTOR_FREE(&grammar->rules);
  map_free(&grammar->shape_numbers);
  map_free(&grammar->joins);
  *grammar = (Grammar){0};
}

void grammar_start_round(Grammar *grammar) {
  VECTOR_EACH(shape, &grammar->shapes) {
    shape->is_used = shape->has_cuts = false;
    shape->cuts.count = 0;
  }
  map_free(&grammar->joins);
  grammar->joins = (Map){0};
  grammar->is_stale = false;
}

bool grammar_is_too_large(const Grammar *grammar) {
  return grammar->rules.count > MOST_RULES;
}

const Field *rule_way_to_hole(const Grammar *grammar, const Rule *rule) {
  for (const Field *field = rule->fields; field < rule->fields + rule->field_count; field++) {
    if (field->kind == FIELD_HOLE ||
        (field->kind == FIELD_CHILD && grammar->shapes.items[field->shape].signature.has_hole)) {
      return field;
    }
  }
  return NULL;
}

static void add_features(Signature *signature, uint64_t features, uint64_t repeated) {
  signature->repeated |= repeated | (signature->features & features);
  signature->features |= features;
}

static uint64_t feature_bit(uint64_t hash) {
  return (uint64_t)1 << hash % 64;
}

// Numbers are counted, so that "exactly one marked node" can be told; null pointers are only noted.
static void add_value(Signature *signature, const Field *field) {
  uint64_t hash = hash_combine(hash_combine(field->offset, field->kind), field->datum.cell.low);
  hash = hash_combine(hash_combine(hash, field->range.low), field->range.span);
  hash = hash_combine(hash_combine(hash, field->datum.cell.high), field->datum.tag);
  bool is_pointer = field->type.kind == TYPE_POINTER;
  add_features(signature, feature_bit(hash), is_pointer ? feature_bit(hash) : 0);
  signature->root = is_pointer ? signature->root : hash_combine(signature->root, hash);
}

static Signature signature_of(const Grammar *grammar, const Rule *rule) {
  Signature signature = {.root = rule->size};
  add_features(&signature, feature_bit(hash_combine(rule->size, rule->field_count)), 0);
  for (const Field *field = rule->fields; field < rule->fields + rule->field_count; field++) {
    if (field->kind == FIELD_CHILD) {
      const Signature *child = &grammar->shapes.items[field->shape].signature;
      add_features(&signature, child->features, child->repeated);
      signature.has_hole |= child->has_hole;
      signature.last |= child->last;
      signature.is_reversible |= child->is_reversible && child->has_owner;
    } else if (field->kind == FIELD_HOLE) {
      signature.has_hole = signature.is_reversible = true;
    } else if (field->kind == FIELD_OWNER) {
      signature.has_owner = true;
    } else {
      add_value(&signature, field);
    }
  }
  const Field *way = rule_way_to_hole(grammar, rule);
  signature.last = way && way->kind == FIELD_HOLE ? signature.root : signature.last;
  return signature;
}

static uint32_t find_shape(Grammar *grammar, Signature signature) {
  // The flags must be exact, whatever the hash does.
  uint64_t key =
      hash_combine(hash_combine(hash_combine(signature.root, signature.last), signature.features),
                   signature.repeated)
      << 3;
  key |= (uint64_t)signature.has_hole << 2 | (uint64_t)signature.has_owner << 1 |
         signature.is_reversible;
  if (map_get(&grammar->shape_numbers, key) == 0) {
    VECTOR_PUSH(&grammar->shapes, (Shape){.signature = signature});
    map_put(&grammar->shape_numbers, key, grammar->shapes.count);
  }
  return (uint32_t)map_get(&grammar->shape_numbers, key) - 1;
}

static bool are_same_field(const Field *left, const Field *right) {
  return left->offset == right->offset && type_equal(left->type, right->type) &&
         left->kind == right->kind && left->shape == right->shape &&
         left->datum.tag == right->datum.tag && left->datum.cell.low == right->datum.cell.low &&
         left->datum.cell.high == right->datum.cell.high && left->range.low == right->range.low &&
         left->range.span == right->range.span && left->range.hole == right->range.hole;
}

static bool are_same_rule(const Rule *left, const Rule *right) {
  bool is_same = left->size == right->size && left->site == right->site &&
                 left->flags == right->flags && left->field_count == right->field_count;
  for (uint32_t index = 0; is_same && index < left->field_count; index++) {
    is_same = are_same_field(&left->fields[index], &right->fields[index]);
  }
  return is_same;
}

uint32_t grammar_add_rule(Grammar *grammar, const Rule *rule) {
  uint32_t number = find_shape(grammar, signature_of(grammar, rule));
  Shape *shape = &grammar->shapes.items[number];
  grammar->work += WORK_PER_RULE + 2 * shape->rules.count;
  VECTOR_EACH(known, &shape->rules) {
    if (are_same_rule(&grammar->rules.items[*known], rule)) {
      return number;
    }
  }
  VECTOR_PUSH(&shape->rules, (uint32_t)grammar->rules.count);
  VECTOR_PUSH(&grammar->rules, *rule);
  grammar->is_stale |= shape->is_used;
  return number;
}

// A rule on the way to the hole, and the shape that it belongs to.
typedef struct Link {
  uint32_t shape;
  uint32_t rule;
  uint32_t field;
} Link;

typedef VECTOR(Link) LinkList;

// A shape on the way to the hole, and one that its trees turn into.
typedef struct Image {
  uint32_t original;
  uint32_t result;
} Image;

typedef struct Rewriter {
  Grammar *grammar;
  const LinkList *links;
  VECTOR(Image) images;
  Map is_listed;
} Rewriter;

static void list_links(Grammar *grammar, uint32_t start, IndexList *shapes, LinkList *links) {
  Map is_listed = {0};
  map_put(&is_listed, start, 1);
  VECTOR_PUSH(shapes, start);
  for (size_t position = 0; position < shapes->count; position++) {
    Shape *shape = &grammar->shapes.items[shapes->items[position]];
    shape->is_used = true;
    VECTOR_EACH(number, &shape->rules) {
      const Rule *rule = &grammar->rules.items[*number];
      const Field *way = rule_way_to_hole(grammar, rule);
      VECTOR_PUSH(links, (Link){shapes->items[position], *number, (uint32_t)(way - rule->fields)});
      if (way->kind == FIELD_CHILD && !map_get(&is_listed, way->shape)) {
        map_put(&is_listed, way->shape, 1);
        VECTOR_PUSH(shapes, way->shape);
      }
    }
  }
  map_free(&is_listed);
}

static const Field *field_of(const Grammar *grammar, const Link *link) {
  return &grammar->rules.items[link->rule].fields[link->field];
}

static void redirect(Rewriter *rewriter, const Link *link, FieldKind kind, uint32_t shape) {
  Rule rule = rewriter->grammar->rules.items[link->rule];
  rule.fields[link->field].kind = kind;
  rule.fields[link->field].shape = shape;
  Image image = {link->shape, grammar_add_rule(rewriter->grammar, &rule)};
  uint64_t key = (uint64_t)image.original << 32 | image.result;
  if (!map_get(&rewriter->is_listed, key)) {
    map_put(&rewriter->is_listed, key, 1);
    VECTOR_PUSH(&rewriter->images, image);
  }
}

// Carries the changes at the far end up through all that leads there.
static void propagate(Rewriter *rewriter) {
  for (size_t position = 0;
       position < rewriter->images.count && !grammar_is_too_large(rewriter->grammar); position++) {
    Image image = rewriter->images.items[position];
    rewriter->grammar->work += rewriter->links->count;
    VECTOR_EACH(link, rewriter->links) {
      const Field *field = field_of(rewriter->grammar, link);
      if (field->kind == FIELD_CHILD && field->shape == image.original) {
        redirect(rewriter, link, FIELD_CHILD, image.result);
      }
    }
  }
  map_free(&rewriter->is_listed);
}

// A signature follows from those of the parts, so all the joined trees have the same one.
uint32_t grammar_join(Grammar *grammar, uint32_t front, uint32_t back) {
  uint64_t key = (uint64_t)front << 32 | back;
  if (map_get(&grammar->joins, key) != 0) {
    return (uint32_t)map_get(&grammar->joins, key) - 1;
  }
  IndexList shapes = {0};
  LinkList links = {0};
  list_links(grammar, front, &shapes, &links);
  Rewriter rewriter = {.grammar = grammar, .links = &links};
  VECTOR_EACH(link, &links) {
    if (field_of(grammar, link)->kind == FIELD_HOLE) {
      redirect(&rewriter, link, FIELD_CHILD, back);
    }
  }
  propagate(&rewriter);
  uint32_t joined = front;
  size_t result_count = 0;
  VECTOR_EACH(image, &rewriter.images) {
    joined = image->original == front ? image->result : joined;
    result_count += image->original == front;
  }
  assert(result_count == 1 || grammar_is_too_large(grammar));
  map_put(&grammar->joins, key, joined + 1);
  VECTOR_FREE(&rewriter.images);
  VECTOR_FREE(&links);
  VECTOR_FREE(&shapes);
  return joined;
}

static void cut_before(Grammar *grammar, uint32_t shape, const LinkList *links, uint32_t back) {
  Rewriter rewriter = {.grammar = grammar, .links = links};
  bool holds_hole = false;
  VECTOR_EACH(link, links) {
    holds_hole |= link->shape == back && field_of(grammar, link)->kind == FIELD_HOLE;
  }
  VECTOR_EACH(link, links) {
    const Field *field = field_of(grammar, link);
    if (holds_hole && field->kind == FIELD_CHILD && field->shape == back) {
      redirect(&rewriter, link, FIELD_HOLE, 0);
    }
  }
  propagate(&rewriter);
  VECTOR_EACH(image, &rewriter.images) {
    if (image->original == shape) {
      VECTOR_PUSH(&grammar->shapes.items[shape].cuts, (Cut){image->result, back});
    }
  }
  VECTOR_FREE(&rewriter.images);
}

void grammar_find_cuts(Grammar *grammar, uint32_t shape) {
  if (grammar->shapes.items[shape].has_cuts) {
    return;
  }
  grammar->shapes.items[shape].has_cuts = true;
  IndexList shapes = {0};
  LinkList links = {0};
  list_links(grammar, shape, &shapes, &links);
  VECTOR_EACH(back, &shapes) {
    cut_before(grammar, shape, &links, *back);
  }
  VECTOR_FREE(&links);
  VECTOR_FREE(&shapes);
}
