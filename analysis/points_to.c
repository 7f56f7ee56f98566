// Points-to analysis by unification. Nodes alternate: a region leads to its contents, and contents
// lead to the region that the pointers among them point into.
#include "analysis/points_to.h"

#include "ir/fold.h"
#include "support/memory.h"

typedef enum Usage {
  USAGE_HOLDS_POINTER = 1, // these four on contents
  USAGE_HOLDS_NUMBER = 2,
  USAGE_READ_AS_POINTER = 4,
  USAGE_READ_AS_NUMBER = 8,
  USAGE_ALLOCATED = 16, // these three on a region
  USAGE_SHOWN = 32,     // the program may learn an address, or part of one
  USAGE_COMPARED = 64,
} Usage;

typedef struct Node {
  uint32_t parent;
  uint32_t next; // or 0
  uint8_t rank;
  uint8_t usage;
} Node;

// Node 0 is REGION_NONE. Then come the variables by id, the functions' results, and the rest.
struct PointsTo {
  const Program *program;
  VECTOR(Node) nodes;
  uint32_t exposed;      // the objects that a pointer made from a number may lead to
  bool makes_pointers;   // from numbers
  VariableList *members; // by node
};

static uint32_t add_node(PointsTo *graph) {
  uint32_t node = (uint32_t)graph->nodes.count;
  VECTOR_PUSH(&graph->nodes, (Node){.parent = node});
  return node;
}

static uint32_t variable_node(const Variable *variable) {
  return 1 + variable->id;
}

static uint32_t result_node(const PointsTo *graph, const Function *function) {
  return 1 + (uint32_t)graph->program->variables.count + function->index;
}

// Union by rank keeps the paths short, and queries need no write.
static uint32_t find(const PointsTo *graph, uint32_t node) {
  while (graph->nodes.items[node].parent != node) {
    node = graph->nodes.items[node].parent;
  }
  return node;
}

static uint32_t existing_next(const PointsTo *graph, uint32_t node) {
  return find(graph, graph->nodes.items[find(graph, node)].next);
}

static uint32_t next_of(PointsTo *graph, uint32_t node) {
  node = find(graph, node);
  if (node != REGION_NONE && graph->nodes.items[node].next == 0) {
    uint32_t next = add_node(graph);
    graph->nodes.items[node].next = next;
  }
  return existing_next(graph, node);
}

static void unify(PointsTo *graph, uint32_t left, uint32_t right) {
  while (left != REGION_NONE && right != REGION_NONE) {
    Node *kept = &graph->nodes.items[find(graph, left)];
    Node *merged = &graph->nodes.items[find(graph, right)];
    if (kept == merged) {
      return;
    }
    if (kept->rank < merged->rank) {
      Node *swapped = kept;
      kept = merged;
      merged = swapped;
    }
    kept->rank += kept->rank == merged->rank;
    kept->usage |= merged->usage;
    merged->parent = kept->parent;
    left = kept->next;
    right = merged->next;
    if (left == 0) {
      kept->next = right;
    }
  }
}

static void mark(PointsTo *graph, uint32_t node, Usage usage) {
  if (node != REGION_NONE) {
    graph->nodes.items[find(graph, node)].usage |= usage;
  }
}

// Adds the constraints of any expression. Returns its region if it is a pointer.
static uint32_t constrain(PointsTo *graph, const Expression *expression) {
  uint32_t operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < expression->operand_count; i++) {
    operands[i] = constrain(graph, expression->operands[i]);
  }
  bool is_pointer = expression->type.kind == TYPE_POINTER;
  switch (expression->kind) {
  case OPERATOR_VARIABLE:
  case OPERATOR_ADDRESS:
    return is_pointer ? variable_node(expression->variable) : REGION_NONE;
  case OPERATOR_LOAD: {
    uint32_t contents = next_of(graph, operands[0]);
    mark(graph, contents, is_pointer ? USAGE_READ_AS_POINTER : USAGE_READ_AS_NUMBER);
    return is_pointer ? next_of(graph, contents) : REGION_NONE;
  }
  case OPERATOR_CAST:
    mark(graph, operands[0], USAGE_SHOWN);
    graph->makes_pointers |= is_pointer;
    return is_pointer ? graph->exposed : REGION_NONE;
  case OPERATOR_POINTER_DIFFERENCE:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    mark(graph, operands[0], USAGE_SHOWN);
    mark(graph, operands[1], USAGE_SHOWN);
    return REGION_NONE;
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
    if (!fold_is_marker(expression->operands[0]) && !fold_is_marker(expression->operands[1])) {
      mark(graph, operands[0], USAGE_COMPARED);
      mark(graph, operands[1], USAGE_COMPARED);
    }
    return REGION_NONE;
  case OPERATOR_CONDITIONAL:
    unify(graph, operands[1], operands[2]);
    return operands[1] != REGION_NONE ? operands[1] : operands[2];
  default:
    return is_pointer ? operands[0] : REGION_NONE;
  }
}

static void constrain_store(PointsTo *graph, uint32_t region, const Expression *value,
                            uint32_t value_region) {
  uint32_t contents = next_of(graph, region);
  if (value->type.kind == TYPE_POINTER) {
    mark(graph, contents, USAGE_HOLDS_POINTER);
    unify(graph, next_of(graph, contents), value_region);
  } else {
    // Constants too: a table or a chain of tests can spell out an address that the program has
    // seen.
    mark(graph, contents, USAGE_HOLDS_NUMBER);
  }
}

static void constrain_call(PointsTo *graph, const Instruction *call) {
  for (uint32_t i = 0; i < call->operand_count; i++) {
    unify(graph, variable_node(call->callee->locals.items[i]), constrain(graph, call->operands[i]));
  }
  if (call->target && call->target->type.kind == TYPE_POINTER) {
    unify(graph, variable_node(call->target), result_node(graph, call->callee));
  }
}

static void constrain_instruction(PointsTo *graph, const Instruction *instruction) {
  if (instruction->kind == INSTRUCTION_CALL) {
    constrain_call(graph, instruction);
    return;
  }
  uint32_t operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    operands[i] = constrain(graph, instruction->operands[i]);
  }
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN:
    unify(graph, variable_node(instruction->target), operands[0]);
    break;
  case INSTRUCTION_STORE:
  case INSTRUCTION_FILL:
    constrain_store(graph, operands[0], instruction->operands[1], operands[1]);
    break;
  case INSTRUCTION_COPY: {
    uint32_t destination = next_of(graph, operands[0]);
    unify(graph, destination, next_of(graph, operands[1]));
    break;
  }
  case INSTRUCTION_INPUT:
    // Once it has been through memory, such a pointer is a number like any other.
    if (instruction->target->type.kind == TYPE_POINTER) {
      unify(graph, variable_node(instruction->target), graph->exposed);
      graph->makes_pointers = true;
    }
    break;
  case INSTRUCTION_ALLOCATE:
    mark(graph, variable_node(instruction->target), USAGE_ALLOCATED);
    break;
  default:
    break;
  }
}

static void constrain_function(PointsTo *graph, const Function *function) {
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      constrain_instruction(graph, instruction);
    }
    const BlockExit *exit = &(*block)->exit;
    if (exit->value) {
      unify(graph, result_node(graph, function), constrain(graph, exit->value));
    }
  }
}

static void constrain_global(PointsTo *graph, const Variable *global) {
  if (global->byte_count > 0) {
    mark(graph, next_of(graph, variable_node(global)), USAGE_HOLDS_NUMBER);
  }
  VECTOR_EACH(initializer, &global->initializers) {
    uint32_t region = constrain(graph, initializer->value);
    if (global->in_memory) {
      constrain_store(graph, variable_node(global), initializer->value, region);
    } else {
      unify(graph, variable_node(global), region);
    }
  }
}

static bool has_usages(const Node *node, unsigned usages) {
  return (node->usage & usages) == usages;
}

// Returns whether that is news.
static bool expose(PointsTo *graph, uint32_t region) {
  bool is_news = find(graph, region) != find(graph, graph->exposed);
  unify(graph, region, graph->exposed);
  graph->makes_pointers = true;
  return is_news;
}

// Memory that is written as one kind and read as the other works like a cast. Writing a number over
// part of a pointer is both.
static void expose_punned_pointers(PointsTo *graph) {
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = 0; i < graph->nodes.count; i++) {
      Node node = graph->nodes.items[i];
      if (node.parent != i) {
        continue;
      }
      if (has_usages(&node, USAGE_HOLDS_POINTER | USAGE_READ_AS_NUMBER)) {
        uint32_t region = next_of(graph, i);
        changed |= !has_usages(&graph->nodes.items[region], USAGE_SHOWN);
        mark(graph, region, USAGE_SHOWN);
      }
      if (has_usages(&node, USAGE_HOLDS_NUMBER | USAGE_READ_AS_POINTER)) {
        changed |= expose(graph, next_of(graph, i));
      }
      if (graph->makes_pointers && has_usages(&node, USAGE_SHOWN)) {
        changed |= expose(graph, i);
      }
    }
  }
}

PointsTo *points_to_compute(const Program *program) {
  PointsTo *graph = memory_allocate(1, sizeof(*graph));
  graph->program = program;
  for (size_t i = 0; i < 1 + program->variables.count + program->functions.count; i++) {
    add_node(graph);
  }
  graph->exposed = add_node(graph);
  VECTOR_EACH(global, &program->globals) {
    constrain_global(graph, *global);
  }
  VECTOR_EACH(function, &program->functions) {
    constrain_function(graph, *function);
  }
  expose_punned_pointers(graph);

  graph->members = memory_allocate(graph->nodes.count, sizeof(*graph->members));
  VECTOR_EACH(variable, &program->variables) {
    if ((*variable)->in_memory) {
      VECTOR_PUSH(&graph->members[find(graph, variable_node(*variable))], *variable);
    }
  }
  return graph;
}

void points_to_free(PointsTo *points_to) {
  for (size_t i = 0; i < points_to->nodes.count; i++) {
    VECTOR_FREE(&points_to->members[i]);
  }
  free(points_to->members);
  VECTOR_FREE(&points_to->nodes);
  free(points_to);
}

uint32_t points_to_region_count(const PointsTo *points_to) {
  return (uint32_t)points_to->nodes.count;
}

uint32_t points_to_region(const PointsTo *points_to, const Expression *pointer) {
  switch (pointer->kind) {
  case OPERATOR_VARIABLE:
  case OPERATOR_ADDRESS:
    return points_to_region_of_variable(points_to, pointer->variable);
  case OPERATOR_LOAD:
    return existing_next(
        points_to, existing_next(points_to, points_to_region(points_to, pointer->operands[0])));
  case OPERATOR_CAST:
    return find(points_to, points_to->exposed);
  case OPERATOR_CONDITIONAL: {
    uint32_t region = points_to_region(points_to, pointer->operands[1]);
    return region != REGION_NONE ? region : points_to_region(points_to, pointer->operands[2]);
  }
  case OPERATOR_POINTER_ADD:
    return points_to_region(points_to, pointer->operands[0]);
  default:
    return REGION_NONE;
  }
}

uint32_t points_to_region_of_variable(const PointsTo *points_to, const Variable *variable) {
  return find(points_to, variable_node(variable));
}

const VariableList *points_to_variables(const PointsTo *points_to, uint32_t region) {
  return &points_to->members[region];
}

bool points_to_has_allocations(const PointsTo *points_to, uint32_t region) {
  return has_usages(&points_to->nodes.items[region], USAGE_ALLOCATED);
}

bool points_to_addresses_matter(const PointsTo *points_to, uint32_t region) {
  return (points_to->nodes.items[region].usage & (USAGE_SHOWN | USAGE_COMPARED)) != 0;
}
