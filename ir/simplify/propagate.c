// Propagates constants, copies, expressions and tested conditions down the dominator tree.
//
// Each write stamps its place with the time of the walk, and so does each join at which the place
// may have changed. What was learnt at some time still holds if nothing that it reads has a later
// stamp. Assignments are never changed into others, so every variable keeps its values.
#include "ir/simplify/passes.h"
#include "ir/simplify/places.h"
#include "support/memory.h"

enum {
  // Sizes, in nodes, of the values that are copied to several uses, and moved to a single one.
  LARGEST_COPIED = 9,
  LARGEST_MOVED = 96,
};

typedef struct Binding {
  uint32_t stamp;
  uint32_t learnt; // when `value` was
  const Expression *value;
  int32_t loop; // the only one in which `value` may replace the variable, unless `is_cheap`
  bool is_cheap;
} Binding;

typedef struct Undo {
  uint32_t place;
  Binding binding;
} Undo;

// A comparison or test of memory, in one of its two polarities.
typedef struct Atom {
  Operator kind;
  const Expression *left;
  const Expression *right;
  bool holds;
} Atom;

typedef struct Fact {
  Atom atom;
  uint32_t learnt;
  uint64_t key;
  uint64_t shadowed;
} Fact;

typedef struct Propagator {
  Arena *arena;
  Places places;
  Binding *bindings;
  uint32_t *uses;
  VECTOR(Undo) undo;
  VECTOR(Fact) facts;
  Map fact_by_key;
  uint32_t clock;
  int32_t loop;
  bool changed;
} Propagator;

static void bind(Propagator *propagator, uint32_t place, Binding binding) {
  VECTOR_PUSH(&propagator->undo, (Undo){place, propagator->bindings[place]});
  propagator->bindings[place] = binding;
}

static void overwrite(Propagator *propagator, uint32_t place) {
  bind(propagator, place, (Binding){.stamp = ++propagator->clock});
}

static bool is_unchanged(const Propagator *propagator, const Expression *node, uint32_t since) {
  const Binding *bindings = propagator->bindings;
  if (node->kind == OPERATOR_VARIABLE || node->kind == OPERATOR_ADDRESS) {
    const Variable *variable = node->variable;
    if (!variable->owner && (variable->in_memory || bindings[PLACE_ALL_GLOBALS].stamp > since)) {
      return variable->in_memory;
    }
    return bindings[places_of_variable(&propagator->places, variable)].stamp <= since;
  }
  if (node->kind == OPERATOR_HEAP_IS_TRACKED ||
      (node->reads_memory &&
       bindings[node->kind == OPERATOR_LOAD ? PLACE_MEMORY : PLACE_LIFETIMES].stamp > since)) {
    return false;
  }
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (!is_unchanged(propagator, node->operands[i], since)) {
      return false;
    }
  }
  return true;
}

// Whether it is a constant that no other value equals. Zeros of two signs are equal, and a pointer
// into an object may equal a number.
static bool is_only_equal_value(const Expression *value) {
  return value->type.kind == TYPE_POINTER
             ? fold_is_marker(value)
             : value->kind == OPERATOR_CONSTANT && value->type.kind != TYPE_FLOAT;
}

static bool atom_of(const Expression *node, bool holds, Atom *atom) {
  Operator kind = (Operator)node->kind;
  bool is_comparison = kind >= OPERATOR_EQUAL && kind <= OPERATOR_LESS_EQUAL;
  if (!is_comparison && kind != OPERATOR_READABLE && kind != OPERATOR_WRITABLE) {
    return false;
  }
  *atom = (Atom){kind, node->operands[0], node->operands[1], holds};
  if (kind == OPERATOR_NOT_EQUAL) {
    *atom = (Atom){OPERATOR_EQUAL, atom->left, atom->right, !holds};
  } else if (kind == OPERATOR_LESS_EQUAL && atom->left->type.kind != TYPE_FLOAT) {
    *atom = (Atom){OPERATOR_LESS, atom->right, atom->left, !holds};
  }
  return true;
}

static uint64_t key_of(Atom atom) {
  return hash_combine(hash_combine(atom.kind, expression_hash(atom.left)),
                      expression_hash(atom.right));
}

static void add_fact(Propagator *propagator, Atom atom) {
  uint64_t key = key_of(atom);
  VECTOR_PUSH(&propagator->facts,
              (Fact){atom, propagator->clock, key, map_get(&propagator->fact_by_key, key)});
  map_put(&propagator->fact_by_key, key, propagator->facts.count);
}

static const Expression *apply_facts(Propagator *propagator, const Expression *node) {
  Atom atom;
  if (propagator->facts.count == 0 || !atom_of(node, true, &atom)) {
    return node;
  }
  uint64_t found = map_get(&propagator->fact_by_key, key_of(atom));
  const Fact *fact = found ? &propagator->facts.items[found - 1] : NULL;
  if (fact && fact->atom.kind == atom.kind && expression_equal(fact->atom.left, atom.left) &&
      expression_equal(fact->atom.right, atom.right) &&
      is_unchanged(propagator, node, fact->learnt)) {
    return expression_bool(propagator->arena, fact->atom.holds == atom.holds);
  }
  return node;
}

static void learn_value(Propagator *propagator, const Variable *variable, const Expression *value) {
  uint32_t place = places_of_variable(&propagator->places, variable);
  bind(propagator, place,
       (Binding){propagator->bindings[place].stamp, propagator->clock, value, .is_cheap = true});
}

static void learn(Propagator *propagator, const Expression *condition, bool holds) {
  Atom atom;
  if (condition->kind == OPERATOR_NOT) {
    learn(propagator, condition->operands[0], !holds);
  } else if (condition->kind == (holds ? OPERATOR_AND : OPERATOR_OR)) {
    learn(propagator, condition->operands[0], holds);
    learn(propagator, condition->operands[1], holds);
  } else if (condition->kind == OPERATOR_VARIABLE) {
    learn_value(propagator, condition->variable, expression_bool(propagator->arena, holds));
  } else if (atom_of(condition, holds, &atom)) {
    add_fact(propagator, atom);
    if (atom.kind == OPERATOR_WRITABLE && holds) {
      add_fact(propagator, (Atom){OPERATOR_READABLE, atom.left, atom.right, true});
    } else if (atom.kind == OPERATOR_EQUAL && atom.holds && atom.left->kind == OPERATOR_VARIABLE &&
               is_only_equal_value(atom.right)) {
      learn_value(propagator, atom.left->variable, atom.right);
    }
  }
}

static const Expression *value_of(const Propagator *propagator, const Expression *use) {
  const Binding *binding =
      &propagator->bindings[places_of_variable(&propagator->places, use->variable)];
  bool is_usable =
      binding->value && (binding->is_cheap || binding->loop == propagator->loop) &&
      (use->variable->owner || propagator->bindings[PLACE_ALL_GLOBALS].stamp <= binding->learnt) &&
      is_unchanged(propagator, binding->value, binding->learnt);
  return is_usable ? binding->value : use;
}

// A local that is named is alive, so only its bounds are in question.
static const Expression *fold_local_access(Arena *arena, const Expression *node) {
  if (node->kind != OPERATOR_READABLE && node->kind != OPERATOR_WRITABLE &&
      node->kind != OPERATOR_OBJECT_SIZE) {
    return node;
  }
  const Expression *base = fold_pointer_base(node->operands[0]);
  if (base->kind != OPERATOR_ADDRESS || base->variable->size == 0 || base->variable->is_read_only) {
    return node;
  }
  const Expression *size =
      expression_constant(arena, type_unsigned(base->type.width), base->variable->size);
  return node->kind == OPERATOR_OBJECT_SIZE
             ? size
             : fold_within(arena, fold_pointer_offset(arena, node->operands[0]), node->operands[1],
                           size);
}

static const Expression *rewrite_node(void *context, const Expression *node) {
  Propagator *propagator = context;
  if (node->kind == OPERATOR_VARIABLE) {
    return value_of(propagator, node);
  }
  return apply_facts(propagator,
                     fold_local_access(propagator->arena, fold_node(propagator->arena, node)));
}

static void rewrite(Propagator *propagator, const Expression **expression) {
  const Expression *result =
      expression_rewrite(propagator->arena, *expression, rewrite_node, propagator);
  if (result != *expression && result->depth <= EXPRESSION_MAXIMUM_DEPTH) {
    *expression = result;
    propagator->changed = true;
  }
}

typedef struct Cost {
  unsigned nodes;
  bool is_heavy;
} Cost;

static void add_cost(void *context, const Expression *node) {
  Cost *cost = context;
  cost->nodes++;
  cost->is_heavy |= node->reads_memory || node->kind == OPERATOR_DIVIDE ||
                    node->kind == OPERATOR_REMAINDER ||
                    (node->operand_count > 0 && node->type.kind == TYPE_FLOAT) ||
                    (node->kind == OPERATOR_MULTIPLY && node->operands[1]->operand_count > 0);
}

// The user's variables are what analyses and witnesses speak of, so one gives way only to a simpler
// thing, or where that is its only use.
static void offer_value(Propagator *propagator, const Variable *target, const Expression *value,
                        uint32_t learnt) {
  Cost cost = {0};
  expression_visit(value, add_cost, &cost);
  bool is_copy = value->kind == OPERATOR_VARIABLE;
  bool is_truth = value->kind == OPERATOR_CAST && value->operands[0]->type.kind == TYPE_BOOL;
  bool is_cheap = is_copy
                      ? target->is_temporary || !value->variable->is_temporary
                      : cost.nodes == 1 || (cost.nodes <= LARGEST_COPIED && !cost.is_heavy &&
                                            (target->is_temporary || is_truth ||
                                             fold_pointer_base(value)->kind == OPERATOR_ADDRESS));
  bool is_moved =
      target->owner && propagator->uses[target->slot] == 1 && cost.nodes <= LARGEST_MOVED;
  if (is_cheap || is_moved) {
    Binding *binding = &propagator->bindings[places_of_variable(&propagator->places, target)];
    *binding = (Binding){binding->stamp, learnt, value, propagator->loop, is_cheap};
  }
}

static void visit_instruction(Propagator *propagator, Instruction *instruction) {
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    rewrite(propagator, &instruction->operands[i]);
  }
  uint32_t before = propagator->clock;
  uint32_t written[PLACES_MOST_WRITTEN];
  unsigned count = places_written(&propagator->places, instruction, written);
  for (unsigned i = 0; i < count; i++) {
    overwrite(propagator, written[i]);
  }
  if (instruction->kind == INSTRUCTION_ASSIGN) {
    offer_value(propagator, instruction->target, instruction->operands[0], before);
  } else if (instruction->kind == INSTRUCTION_ASSERT || instruction->kind == INSTRUCTION_ASSUME) {
    learn(propagator, instruction->operands[0], true);
  }
}

static void visit_block(Propagator *propagator, const Function *function, Block *block) {
  const Places *places = &propagator->places;
  propagator->loop = block->loop;
  VECTOR_EACH(place, &places->merged[block->index]) {
    overwrite(propagator, *place);
  }
  if (predecessors_count(&places->predecessors, block->index) == 1) {
    const BlockExit *edge = &function->blocks.items[places->dominators[block->index]]->exit;
    if (edge->kind == EXIT_BRANCH) {
      learn(propagator, edge->value, edge->successors[0] == block);
    }
  }
  VECTOR_EACH(instruction, &block->instructions) {
    visit_instruction(propagator, instruction);
  }
  if (block->exit.value) {
    rewrite(propagator, &block->exit.value);
  }
}

// A block that is still to be visited, and how much was known at the end of its dominator.
typedef struct Visit {
  uint32_t block;
  size_t undo_count;
  size_t fact_count;
} Visit;

static void forget(Propagator *propagator, Visit visit) {
  while (propagator->undo.count > visit.undo_count) {
    Undo undo = VECTOR_POP(&propagator->undo);
    propagator->bindings[undo.place] = undo.binding;
  }
  while (propagator->facts.count > visit.fact_count) {
    Fact fact = VECTOR_POP(&propagator->facts);
    map_put(&propagator->fact_by_key, fact.key, fact.shadowed);
  }
}

static void walk_dominator_tree(Propagator *propagator, const Function *function) {
  uint32_t *first_child = memory_allocate(function->blocks.count, sizeof(uint32_t));
  uint32_t *next_sibling = memory_allocate(function->blocks.count, sizeof(uint32_t));
  for (uint32_t block = 1; block < function->blocks.count; block++) {
    next_sibling[block] = first_child[propagator->places.dominators[block]];
    first_child[propagator->places.dominators[block]] = block;
  }
  VECTOR(Visit) pending = {0};
  VECTOR_PUSH(&pending, (Visit){0});
  while (pending.count > 0) {
    Visit visit = VECTOR_POP(&pending);
    forget(propagator, visit);
    visit_block(propagator, function, function->blocks.items[visit.block]);
    for (uint32_t child = first_child[visit.block]; child; child = next_sibling[child]) {
      VECTOR_PUSH(&pending, (Visit){child, propagator->undo.count, propagator->facts.count});
    }
  }
  VECTOR_FREE(&pending);
  free(first_child);
  free(next_sibling);
}

bool simplify_propagate(Simplifier *simplifier, Function *function) {
  Propagator propagator = {.arena = simplifier->arena,
                           .places = places_compute(function),
                           .uses = simplify_count_uses(function)};
  propagator.bindings = memory_allocate(propagator.places.count, sizeof(Binding));
  walk_dominator_tree(&propagator, function);
  places_free(&propagator.places);
  free(propagator.bindings);
  free(propagator.uses);
  VECTOR_FREE(&propagator.undo);
  VECTOR_FREE(&propagator.facts);
  map_free(&propagator.fact_by_key);
  return propagator.changed;
}
