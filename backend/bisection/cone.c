// Evaluates envelopes on demand, so a branch that the box decides costs nothing on its other side.
#include "backend/bisection/cone.h"

#include "backend/terms/store.h"

enum {
  MAXIMUM_NODES = 30000,
  FLOAT_WORK = 4,
};

static bool is_float_operand(const Shape *shape, unsigned position) {
  bool has_mode = shape->kind == TERM_FLOAT_ARITHMETIC || shape->kind == TERM_FLOAT_CONVERT;
  return has_mode ? position > 0
                  : shape->kind == TERM_FLOAT_EQUAL || shape->kind == TERM_FLOAT_LESS ||
                        shape->kind == TERM_FLOAT_TO_INTEGER;
}

// Its operands have their nodes.
static bool add_node(Cone *cone, Term term, TermMap *positions) {
  ConeNode node = {.shape = shape_of(cone->store, term),
                   .envelope = store_envelope(cone->store, term)};
  if (node.shape.kind == TERM_VARIABLE) {
    if (cone->variable_count == CONE_MAXIMUM_VARIABLES) {
      return false;
    }
    node.operands[0] = cone->variable_count;
    cone->variables[cone->variable_count++] = term;
  }
  for (unsigned i = 0; i < shape_operand_count(&node.shape); i++) {
    node.operands[i] = term_map_get(positions, node.shape.operands[i]) - 1;
    const ConeNode *operand = &cone->nodes.items[node.operands[i]];
    if (operand->shape.kind == TERM_VARIABLE && is_float_operand(&node.shape, i)) {
      cone->is_float[operand->operands[0]] = true;
    }
  }
  node.evaluated = node.shape.kind == TERM_CONSTANT ? UINT64_MAX : 0;
  VECTOR_PUSH(&cone->nodes, node);
  term_map_put(positions, term, cone->nodes.count);
  return node.shape.kind != TERM_ARRAY_VARIABLE && node.shape.kind != TERM_ARRAY_SPLICE;
}

static bool add_term(Cone *cone, Term root, TermMap *positions) {
  IndexList *pending = &cone->pending;
  VECTOR_PUSH(pending, root);
  while (pending->count > 0) {
    size_t count = pending->count;
    Term term = VECTOR_LAST(pending);
    Shape shape = shape_of(cone->store, term);
    for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
      if (!term_map_get(positions, shape.operands[i])) {
        VECTOR_PUSH(pending, shape.operands[i]);
      }
    }
    if (pending->count == count) {
      pending->count--;
      if (!term_map_get(positions, term) && !add_node(cone, term, positions)) {
        return false;
      }
    }
    if (cone->nodes.count + pending->count > MAXIMUM_NODES) {
      return false;
    }
  }
  VECTOR_PUSH(&cone->roots, term_map_get(positions, root) - 1);
  return true;
}

bool cone_build(Cone *cone, const TermStore *store, const Term *conditions, size_t count) {
  *cone = (Cone){.store = store};
  TermMap positions = {0};
  bool is_built = true;
  for (size_t i = 0; is_built && i < count; i++) {
    is_built = add_term(cone, conditions[i], &positions);
  }
  term_map_free(&positions);
  return is_built;
}

void cone_free(Cone *cone) {
  VECTOR_FREE(&cone->nodes);
  VECTOR_FREE(&cone->roots);
  VECTOR_FREE(&cone->pending);
}

// The envelope of a node, or NULL after queueing it.
static const Envelope *demand(Cone *cone, uint32_t position) {
  const ConeNode *node = &cone->nodes.items[position];
  if (node->evaluated < cone->boxes) {
    VECTOR_PUSH(&cone->pending, position);
    return NULL;
  }
  return &node->envelope;
}

// Joins the elements that the index can reach. A choice that the box leaves open ends the search
// with the envelope that all elements under it always have.
static bool evaluate_read(Cone *cone, ConeNode *read) {
  const Envelope *index = demand(cone, read->operands[1]);
  const ConeNode *array = &cone->nodes.items[read->operands[0]];
  Envelope seen;
  for (bool has_seen = false; index; cone->work++) {
    TermKind kind = array->shape.kind;
    const Envelope *key = demand(cone, array->operands[kind == TERM_ARRAY_WRITE]);
    if (!key) {
      return false;
    }
    if (kind == TERM_ITE && envelope_is_constant(key)) {
      array = &cone->nodes.items[array->operands[key->ones ? 1 : 2]];
      continue;
    }
    if (kind != TERM_ARRAY_WRITE || !envelope_is_disjoint(index, key)) {
      const Envelope *element = kind == TERM_ITE              ? &array->envelope
                                : kind == TERM_ARRAY_CONSTANT ? key
                                                              : demand(cone, array->operands[2]);
      if (!element) {
        return false;
      }
      seen = has_seen ? envelope_join(&seen, element) : *element;
      has_seen = true;
      if (kind != TERM_ARRAY_WRITE || (envelope_is_constant(index) && envelope_is_constant(key))) {
        read->envelope = seen;
        return true;
      }
    }
    array = &cone->nodes.items[array->operands[0]];
  }
  return false;
}

// False if an operand had to be queued.
static bool evaluate_operator(Cone *cone, ConeNode *node) {
  const Shape *shape = &node->shape;
  Envelope operands[SHAPE_MAXIMUM_OPERANDS];
  Bits values[SHAPE_MAXIMUM_OPERANDS] = {0};
  bool are_constants = true;
  for (unsigned i = 0; i < SHAPE_MAXIMUM_OPERANDS && shape->operands[i]; i++) {
    const Envelope *envelope = demand(cone, node->operands[i]);
    if (envelope && i == 0 && envelope_is_constant(envelope) &&
        (shape->kind == TERM_ITE || (shape->kind == TERM_AND && envelope->ones == 0))) {
      envelope =
          shape->kind == TERM_ITE ? demand(cone, node->operands[envelope->ones ? 1 : 2]) : envelope;
      node->envelope = envelope ? *envelope : node->envelope;
      return envelope != NULL;
    }
    if (!envelope) {
      return false;
    }
    operands[i] = *envelope;
    values[i] = envelope->range.unsigned_low;
    are_constants = are_constants && envelope_is_constant(envelope);
  }
  cone->work += shape->kind >= TERM_FLOAT_ARITHMETIC && !are_constants ? FLOAT_WORK : 1;
  node->envelope =
      are_constants ? envelope_of_constant(shape_evaluate(cone->store, shape, values), shape->width)
                    : envelope_of_shape(cone->store, shape, operands);
  return true;
}

static bool evaluate_node(Cone *cone, ConeNode *node, const PatternRange *box) {
  if (node->shape.kind == TERM_VARIABLE) {
    PatternRange interval = box[node->operands[0]];
    node->envelope =
        envelope_of_arc((Arc){interval.low, interval.high - interval.low}, node->shape.width);
    return true;
  }
  return node->shape.kind == TERM_ARRAY_READ ? evaluate_read(cone, node)
                                             : evaluate_operator(cone, node);
}

Term cone_evaluate(Cone *cone, const PatternRange *box) {
  cone->boxes++;
  cone->work++;
  Term verdict = TERM_TRUE;
  VECTOR_EACH(root, &cone->roots) {
    demand(cone, *root);
    while (cone->pending.count > 0) {
      ConeNode *node = &cone->nodes.items[VECTOR_LAST(&cone->pending)];
      if (evaluate_node(cone, node, box)) {
        node->evaluated = cone->boxes;
        cone->pending.count--;
      }
    }
    const Envelope *envelope = &cone->nodes.items[*root].envelope;
    if (envelope->range.unsigned_high == 0) {
      return TERM_FALSE;
    }
    verdict = envelope_is_constant(envelope) ? verdict : TERM_NONE;
  }
  return verdict;
}
