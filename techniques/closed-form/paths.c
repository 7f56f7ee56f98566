// Executes a loop's body symbolically, forking at each decision. A path that is too long, or does
// anything but compute with registers, is left out; the loop itself still takes care of it.
#include "techniques/closed-form/paths.h"

#include "ir/fold.h"
#include "support/memory.h"

enum {
  MOST_STEPS = 4000,
  MOST_PATHS = 32,
  MOST_CONDITIONS = 24,
  MOST_VARIABLES = 64,
  // An inner loop needs one round for each of its phases, and one to leave.
  MOST_INNER_ROUNDS = 3,
  LARGEST_VALUE = 200,
  DEEPEST_VALUE = 40,
};

// A path in the making.
typedef struct Walker {
  LoopPath path;
  const Block *block;
  size_t position;
  IndexList open_loops; // the heads of inner loops, once for each round of their current visit
} Walker;

typedef struct Explorer {
  Arena *arena;
  const Function *function;
  const Loop *loop;
  const Map *probes;
  VECTOR(Walker) pending;
  PathList found;
  LoopPath *current;
} Explorer;

Update *path_update(const LoopPath *path, const Variable *variable) {
  VECTOR_EACH(update, &path->updates) {
    if (update->variable == variable) {
      return update;
    }
  }
  return NULL;
}

static void path_free(LoopPath *path) {
  VECTOR_FREE(&path->updates);
  VECTOR_FREE(&path->conditions);
  VECTOR_FREE(&path->checks);
}

void paths_free(PathList *paths) {
  VECTOR_EACH(path, paths) {
    path_free(path);
  }
  VECTOR_FREE(paths);
}

#define DETACH(vector)                                                                             \
  ((vector)->capacity = (vector)->count,                                                           \
   (vector)->items = memory_duplicate((vector)->items, (vector)->count, sizeof(*(vector)->items)))

static Walker fork_walker(const Walker *original) {
  Walker walker = *original;
  DETACH(&walker.path.updates);
  DETACH(&walker.path.conditions);
  DETACH(&walker.path.checks);
  DETACH(&walker.open_loops);
  return walker;
}

static void walker_free(Walker *walker) {
  path_free(&walker->path);
  VECTOR_FREE(&walker->open_loops);
}

// What the path has decided about a condition: a constant, or the condition itself.
static const Expression *decided(const Explorer *explorer, const Expression *condition) {
  const Expression *opposite = fold_not(explorer->arena, condition);
  VECTOR_EACH(known, &explorer->current->conditions) {
    if (expression_equal(*known, condition) || expression_equal(*known, opposite)) {
      return expression_bool(explorer->arena, expression_equal(*known, condition));
    }
  }
  return condition;
}

static const Expression *substitute(void *context, const Expression *node) {
  Explorer *explorer = context;
  if (node->kind == OPERATOR_VARIABLE) {
    if (map_get(explorer->probes, node->variable->id) == PROBE_FLAG) {
      return expression_bool(explorer->arena, false);
    }
    const Update *update = path_update(explorer->current, node->variable);
    if (!update) {
      VECTOR_PUSH(&explorer->current->updates, (Update){node->variable, NULL, true});
    }
    node = update && update->value ? update->value : node;
  } else {
    node = fold_node(explorer->arena, node);
  }
  bool is_atom = node->type.kind == TYPE_BOOL && node->kind != OPERATOR_CONSTANT &&
                 node->kind != OPERATOR_AND && node->kind != OPERATOR_OR;
  return is_atom ? decided(explorer, node) : node;
}

static bool is_within(const Expression *node, unsigned *budget) {
  if (*budget == 0) {
    return false;
  }
  --*budget;
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (!is_within(node->operands[i], budget)) {
      return false;
    }
  }
  return true;
}

// NULL if the value depends on memory or is too large.
static const Expression *evaluate(Explorer *explorer, Walker *walker,
                                  const Expression *expression) {
  unsigned budget = LARGEST_VALUE;
  if (expression->reads_memory || !is_within(expression, &budget)) {
    return NULL;
  }
  explorer->current = &walker->path;
  const Expression *value = expression_rewrite(explorer->arena, expression, substitute, explorer);
  budget = LARGEST_VALUE;
  return value->depth <= DEEPEST_VALUE && is_within(value, &budget) ? value : NULL;
}

static const Expression *first_atom(const Expression *condition) {
  while (condition->kind == OPERATOR_AND || condition->kind == OPERATOR_OR ||
         condition->kind == OPERATOR_CONDITIONAL) {
    condition = condition->operands[0];
  }
  return condition;
}

// Both sides will evaluate the same instruction again, and find one more atom decided.
static void decide(Explorer *explorer, Walker *walker, const Expression *condition) {
  const Expression *atom = first_atom(condition);
  Walker other = fork_walker(walker);
  VECTOR_PUSH(&other.path.conditions, fold_not(explorer->arena, atom));
  VECTOR_PUSH(&explorer->pending, other);
  VECTOR_PUSH(&walker->path.conditions, atom);
}

static void assign(Walker *walker, Variable *target, const Expression *value) {
  Update *update = path_update(&walker->path, target);
  if (update) {
    update->value = value;
  } else {
    VECTOR_PUSH(&walker->path.updates, (Update){target, value, false});
  }
}

// The condition of a choice between numbers within the value, or NULL.
static const Expression *find_choice(const Expression *value) {
  if (value->type.kind == TYPE_BOOL) {
    return NULL;
  }
  if (value->kind == OPERATOR_CONDITIONAL ||
      (value->kind == OPERATOR_CAST && value->operands[0]->type.kind == TYPE_BOOL)) {
    return value->operands[0];
  }
  const Expression *found = NULL;
  for (unsigned i = 0; !found && i < value->operand_count; i++) {
    found = find_choice(value->operands[i]);
  }
  return found;
}

// These return false if the path is given up.
static bool step_instruction(Explorer *explorer, Walker *walker, const Instruction *instruction) {
  InstructionKind kind = instruction->kind;
  Variable *target = instruction->target;
  ProbePart part = target ? (ProbePart)map_get(explorer->probes, target->id) : PROBE_NONE;
  // The flag of a loop that never ends is set for sure, and then nothing comes round again.
  if (part == PROBE_FLAG && expression_is_constant(instruction->operands[0], true)) {
    return false;
  }
  if (part != PROBE_NONE) {
    walker->path.has_inner_checks = true;
    if (part == PROBE_CHOICE) {
      assign(walker, target, expression_constant(explorer->arena, target->type, ~(Bits)0));
    }
    walker->position++;
    return true;
  }
  bool is_plain =
      kind == INSTRUCTION_ASSIGN || kind == INSTRUCTION_ASSUME || kind == INSTRUCTION_ASSERT;
  const Expression *value = is_plain ? evaluate(explorer, walker, instruction->operands[0]) : NULL;
  if (!value || (kind != INSTRUCTION_ASSIGN && expression_is_constant(value, false))) {
    return false;
  }
  const Expression *open = kind == INSTRUCTION_ASSUME ? value : find_choice(value);
  if (open && open->kind != OPERATOR_CONSTANT) {
    decide(explorer, walker, open);
    return true;
  }
  if (kind == INSTRUCTION_ASSIGN) {
    assign(walker, target, value);
  } else if (value->kind != OPERATOR_CONSTANT) {
    VECTOR_PUSH(&walker->path.checks, value);
  }
  walker->position++;
  return true;
}

static bool enter_block(Explorer *explorer, Walker *walker, const Block *block) {
  const Function *function = explorer->function;
  IndexList *open = &walker->open_loops;
  while (open->count > 0 &&
         !loop_contains(&function->loops.items[function->blocks.items[VECTOR_LAST(open)]->loop],
                        block)) {
    open->count--;
  }
  if (block_heads_loop(function, block)) {
    VECTOR_PUSH(open, block->index);
  }
  walker->block = block;
  walker->position = 0;
  bool goes_round_too_often = open->count > MOST_INNER_ROUNDS &&
                              open->items[open->count - 1 - MOST_INNER_ROUNDS] == block->index;
  return loop_contains(explorer->loop, block) && !goes_round_too_often;
}

static bool step_exit(Explorer *explorer, Walker *walker) {
  const BlockExit *exit = &walker->block->exit;
  const Block *next = exit->successors[0];
  if (exit->kind == EXIT_BRANCH) {
    const Expression *value = evaluate(explorer, walker, exit->value);
    if (!value) {
      return false;
    }
    if (value->kind != OPERATOR_CONSTANT) {
      decide(explorer, walker, value);
      return true;
    }
    next = exit->successors[value->value ? 0 : 1];
  }
  if (next->index == explorer->loop->head) {
    VECTOR_PUSH(&explorer->found, walker->path);
    walker->path = (LoopPath){0};
    return false;
  }
  return enter_block(explorer, walker, next);
}

static bool step(Explorer *explorer, Walker *walker) {
  const InstructionList *instructions = &walker->block->instructions;
  if (walker->path.conditions.count > MOST_CONDITIONS ||
      walker->path.updates.count > MOST_VARIABLES) {
    return false;
  }
  return walker->position < instructions->count
             ? step_instruction(explorer, walker, &instructions->items[walker->position])
             : step_exit(explorer, walker);
}

PathList paths_find(Arena *arena, const Function *function, const Loop *loop, const Map *probes) {
  Explorer explorer = {.arena = arena, .function = function, .loop = loop, .probes = probes};
  VECTOR_PUSH(&explorer.pending, (Walker){.block = function->blocks.items[loop->head]});
  unsigned steps = 0;
  while (explorer.pending.count > 0) {
    Walker walker = VECTOR_POP(&explorer.pending);
    while (steps < MOST_STEPS && explorer.found.count < MOST_PATHS && step(&explorer, &walker)) {
      steps++;
    }
    walker_free(&walker);
  }
  VECTOR_FREE(&explorer.pending);
  return explorer.found;
}
