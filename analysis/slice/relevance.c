// Builds a graph in which each part of the program points to those that it depends on, by data or
// by control. What the properties reach in it is relevant. The order of instructions is ignored.
#include "analysis/slice/relevance.h"

#include "analysis/points_to.h"
#include "ir/edit.h"
#include "support/memory.h"

// The nodes of a function are these, then those of each block.
enum {
  FUNCTION_RUNS,
  FUNCTION_RESULT,
  FUNCTION_NODES,
};

// The nodes of a block are these, then one for each instruction.
enum {
  BLOCK_RUNS,
  BLOCK_EXIT,
  BLOCK_NODES,
};

enum {
  REGION_CONTENTS,
  REGION_LIFETIMES,
  REGION_NODES,
};

enum {
  ROOT = 0,
};

typedef struct FunctionNodes {
  uint32_t first;
  uint32_t *blocks; // their first nodes
  // By block: the first one that all paths from it pass without taking a back edge, or the number
  // of blocks if there is none.
  uint32_t *meeting_points;
} FunctionNodes;

typedef struct Edge {
  uint32_t destination;
  uint32_t next; // of the same source; positions count from 1
} Edge;

struct Relevance {
  Arena arena;
  PointsTo *points_to;
  uint32_t first_variable;
  uint32_t first_site;
  uint32_t first_region;
  FunctionNodes *functions;
  uint32_t *last_edge; // by node
  VECTOR(Edge) edges;
  bool *is_relevant;
  uint32_t reader; // the node whose expressions are being visited
};

static void depend(Relevance *relevance, uint32_t node, uint32_t on) {
  VECTOR_PUSH(&relevance->edges, (Edge){on, relevance->last_edge[node]});
  relevance->last_edge[node] = (uint32_t)relevance->edges.count;
}

static uint32_t variable_node(const Relevance *relevance, const Variable *variable) {
  return relevance->first_variable + variable->id;
}

static uint32_t region_nodes(const Relevance *relevance, const Expression *pointer) {
  return relevance->first_region + REGION_NODES * points_to_region(relevance->points_to, pointer);
}

static void depend_on_contents(Relevance *relevance, uint32_t node, const Expression *pointer) {
  depend(relevance, node, region_nodes(relevance, pointer) + REGION_CONTENTS);
  depend(relevance, node, region_nodes(relevance, pointer) + REGION_LIFETIMES);
}

static void note_read(void *context, const Expression *node) {
  Relevance *relevance = context;
  if (node->kind == OPERATOR_VARIABLE || node->kind == OPERATOR_ADDRESS) {
    depend(relevance, relevance->reader, variable_node(relevance, node->variable));
  } else if (node->kind == OPERATOR_LOAD) {
    depend_on_contents(relevance, relevance->reader, node->operands[0]);
  } else if (node->kind == OPERATOR_CAST && node->type.kind == TYPE_POINTER) {
    depend(relevance, relevance->reader, region_nodes(relevance, node) + REGION_LIFETIMES);
  } else if (operator_info((Operator)node->kind)->reads_memory && node->operand_count > 0) {
    depend(relevance, relevance->reader,
           region_nodes(relevance, node->operands[0]) + REGION_LIFETIMES);
  }
}

static void depend_on_value(Relevance *relevance, uint32_t node, const Expression *value) {
  relevance->reader = node;
  expression_visit(value, note_read, relevance);
}

// A function runs for all its callers or for none, so its sites run as often as before.
static void link_call(Relevance *relevance, uint32_t node, const Instruction *call) {
  uint32_t callee = relevance->functions[call->callee->index].first;
  depend(relevance, callee + FUNCTION_RUNS, node);
  depend(relevance, node, callee + FUNCTION_RUNS);
  for (uint32_t i = 0; i < call->operand_count; i++) {
    depend_on_value(relevance, variable_node(relevance, call->callee->locals.items[i]),
                    call->operands[i]);
  }
  if (call->target) {
    depend(relevance, variable_node(relevance, call->target), callee + FUNCTION_RESULT);
  }
}

static void link_instruction(Relevance *relevance, uint32_t node, const Instruction *instruction) {
  const Expression *const *operands = instruction->operands;
  if (instruction->target) {
    depend(relevance, variable_node(relevance, instruction->target), node);
  }
  if (instruction->callee) {
    link_call(relevance, node, instruction);
    return;
  }
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    depend_on_value(relevance, node, operands[i]);
  }
  switch (instruction->kind) {
  case INSTRUCTION_INPUT:
  case INSTRUCTION_DECLARE:
  case INSTRUCTION_ALLOCATE:
    // The copies of a site share one sequence of choices.
    depend(relevance, node, relevance->first_site + instruction->site);
    depend(relevance, relevance->first_site + instruction->site, node);
    break;
  case INSTRUCTION_COPY:
  case INSTRUCTION_STORE:
  case INSTRUCTION_FILL:
    depend(relevance, region_nodes(relevance, operands[0]) + REGION_CONTENTS, node);
    if (instruction->kind == INSTRUCTION_COPY) {
      depend_on_contents(relevance, node, operands[1]);
    }
    break;
  case INSTRUCTION_FREE:
    depend(relevance, region_nodes(relevance, operands[0]) + REGION_LIFETIMES, node);
    // Without it, no later object could get the address.
    if (points_to_addresses_matter(relevance->points_to,
                                   points_to_region(relevance->points_to, operands[0]))) {
      depend(relevance, ROOT, node);
    }
    break;
  case INSTRUCTION_ASSUME:
  case INSTRUCTION_ASSERT:
  case INSTRUCTION_UNSUPPORTED:
    depend(relevance, ROOT, node);
    break;
  case INSTRUCTION_ASSIGN:
  case INSTRUCTION_DEAD:
  case INSTRUCTION_CALL:
    break;
  }
}

static void find_meeting_points(const Function *function, uint32_t *meeting_points) {
  uint32_t none = (uint32_t)function->blocks.count;
  for (uint32_t index = none; index-- > 0;) {
    const Block *block = function->blocks.items[index];
    unsigned count = block_successor_count(block);
    uint32_t left = count > 0 ? block->exit.successors[0]->index : none;
    uint32_t right = count > 1 ? block->exit.successors[1]->index : left;
    if (left <= index || right <= index) {
      left = right = none;
    }
    while (left != right && left != none && right != none) {
      uint32_t *earlier = left < right ? &left : &right;
      *earlier = meeting_points[*earlier];
    }
    meeting_points[index] = left == right ? left : none;
  }
}

static void link_exit(Relevance *relevance, const Function *function, const Block *block) {
  const FunctionNodes *nodes = &relevance->functions[function->index];
  uint32_t exit = nodes->blocks[block->index] + BLOCK_EXIT;
  uint32_t meeting_point = nodes->meeting_points[block->index];
  depend(relevance, exit, nodes->blocks[block->index] + BLOCK_RUNS);
  if (block->exit.value) {
    depend_on_value(relevance, exit, block->exit.value);
  }
  if (block->exit.kind == EXIT_HALT) {
    depend(relevance, ROOT, exit);
  } else if (block->exit.kind == EXIT_RETURN) {
    depend(relevance, nodes->first + FUNCTION_RESULT, exit);
  } else if (meeting_point == function->blocks.count) {
    depend(relevance, nodes->first + FUNCTION_RUNS, exit);
  } else if (block->exit.kind == EXIT_BRANCH) {
    for (unsigned side = 0; side < 2; side++) {
      for (uint32_t governed = block->exit.successors[side]->index; governed != meeting_point;
           governed = nodes->meeting_points[governed]) {
        depend(relevance, nodes->blocks[governed] + BLOCK_RUNS, exit);
      }
    }
  }
}

static void link_function(Relevance *relevance, const Program *program, const Function *function) {
  const FunctionNodes *nodes = &relevance->functions[function->index];
  // Whether a loop or a recursion ends decides whether what follows is reached.
  if (function == program->entry || function->loops.count > 0 || function->is_recursive) {
    depend(relevance, ROOT, nodes->first + FUNCTION_RUNS);
  }
  VECTOR_EACH(entry, &function->blocks) {
    const Block *block = *entry;
    uint32_t first = nodes->blocks[block->index];
    depend(relevance, first + BLOCK_RUNS, nodes->first + FUNCTION_RUNS);
    for (uint32_t i = 0; i < block->instructions.count; i++) {
      depend(relevance, first + BLOCK_NODES + i, first + BLOCK_RUNS);
      link_instruction(relevance, first + BLOCK_NODES + i, &block->instructions.items[i]);
    }
    link_exit(relevance, function, block);
  }
}

static uint32_t number_nodes(Relevance *relevance, const Program *program) {
  relevance->first_variable = ROOT + 1;
  relevance->first_site = relevance->first_variable + (uint32_t)program->variables.count;
  relevance->first_region = relevance->first_site + program->site_count;
  uint32_t count =
      relevance->first_region + REGION_NODES * points_to_region_count(relevance->points_to);
  relevance->functions = ARENA_ARRAY(&relevance->arena, FunctionNodes, program->functions.count);
  VECTOR_EACH(function, &program->functions) {
    FunctionNodes *nodes = &relevance->functions[(*function)->index];
    nodes->first = count;
    nodes->blocks = ARENA_ARRAY(&relevance->arena, uint32_t, (*function)->blocks.count);
    nodes->meeting_points = ARENA_ARRAY(&relevance->arena, uint32_t, (*function)->blocks.count);
    find_meeting_points(*function, nodes->meeting_points);
    count += FUNCTION_NODES;
    VECTOR_EACH(block, &(*function)->blocks) {
      nodes->blocks[(*block)->index] = count;
      count += BLOCK_NODES + (uint32_t)(*block)->instructions.count;
    }
  }
  return count;
}

static void mark_from_root(Relevance *relevance) {
  IndexList pending = {0};
  VECTOR_PUSH(&pending, ROOT);
  while (pending.count > 0) {
    for (uint32_t position = relevance->last_edge[VECTOR_POP(&pending)]; position;) {
      Edge edge = relevance->edges.items[position - 1];
      if (!relevance->is_relevant[edge.destination]) {
        relevance->is_relevant[edge.destination] = true;
        VECTOR_PUSH(&pending, edge.destination);
      }
      position = edge.next;
    }
  }
  VECTOR_FREE(&pending);
}

Relevance *relevance_compute(const Program *program) {
  Relevance *relevance = memory_allocate(1, sizeof(Relevance));
  relevance->points_to = points_to_compute(program);
  uint32_t count = number_nodes(relevance, program);
  relevance->last_edge = memory_allocate(count, sizeof(uint32_t));
  relevance->is_relevant = ARENA_ARRAY(&relevance->arena, bool, count);
  VECTOR_EACH(function, &program->functions) {
    link_function(relevance, program, *function);
  }
  mark_from_root(relevance);
  free(relevance->last_edge);
  VECTOR_FREE(&relevance->edges);
  points_to_free(relevance->points_to);
  return relevance;
}

void relevance_free(Relevance *relevance) {
  arena_free(&relevance->arena);
  free(relevance);
}

bool relevance_of_variable(const Relevance *relevance, const Variable *variable) {
  return relevance->is_relevant[variable_node(relevance, variable)];
}

bool relevance_of_result(const Relevance *relevance, const Function *function) {
  return relevance->is_relevant[relevance->functions[function->index].first + FUNCTION_RESULT];
}

bool relevance_of_instruction(const Relevance *relevance, const Function *function,
                              const Block *block, size_t position) {
  uint32_t first = relevance->functions[function->index].blocks[block->index];
  return relevance->is_relevant[first + BLOCK_NODES + position];
}

Block *relevance_shortcut(const Relevance *relevance, const Function *function,
                          const Block *block) {
  const FunctionNodes *nodes = &relevance->functions[function->index];
  uint32_t meeting_point = nodes->meeting_points[block->index];
  bool is_needless = block->exit.kind == EXIT_BRANCH && meeting_point < function->blocks.count &&
                     !relevance->is_relevant[nodes->blocks[block->index] + BLOCK_EXIT];
  return is_needless ? function->blocks.items[meeting_point] : NULL;
}
