// Straightens the control-flow graph: decides branches, skips and merges blocks, and turns the
// smallest conditionals into expressions. Every execution does the same as before.
#include "ir/simplify/passes.h"
#include "support/memory.h"

enum {
  LONGEST_GUARDED_ARM = 2,
  DEEPEST_MERGED_EXPRESSION = 32,
  THREADING_DISTANCE = 8,
};

typedef struct Flow {
  Simplifier *simplifier;
  Function *function;
  uint32_t *entries; // by block: at least as many as there are edges to it
  bool changed;
} Flow;

static void count_entries(Flow *flow) {
  free(flow->entries);
  flow->entries = memory_allocate(flow->function->blocks.count, sizeof(uint32_t));
  IndexList pending = {0};
  VECTOR_PUSH(&pending, 0);
  while (pending.count > 0) {
    const Block *block = flow->function->blocks.items[VECTOR_POP(&pending)];
    for (unsigned i = 0; i < block_successor_count(block); i++) {
      uint32_t successor = block->exit.successors[i]->index;
      if (flow->entries[successor]++ == 0) {
        VECTOR_PUSH(&pending, successor);
      }
    }
  }
  VECTOR_FREE(&pending);
}

static bool is_bare(const Flow *flow, const Block *block) {
  return block->instructions.count == 0 && !block_heads_loop(flow->function, block);
}

typedef struct Known {
  Arena *arena;
  const Block *block;
} Known;

// Replaces a register by the constant that the block has just given it.
static const Expression *apply_last_assignments(void *context, const Expression *node) {
  const Known *known = context;
  const InstructionList *instructions = &known->block->instructions;
  for (size_t back = 1;
       node->kind == OPERATOR_VARIABLE && back <= instructions->count && back <= THREADING_DISTANCE;
       back++) {
    const Instruction *last = &instructions->items[instructions->count - back];
    if (last->target == node->variable || last->callee) {
      bool is_constant =
          last->kind == INSTRUCTION_ASSIGN && last->operands[0]->kind == OPERATOR_CONSTANT;
      return is_constant ? last->operands[0] : node;
    }
  }
  return fold_node(known->arena, node);
}

static void thread_jump(Flow *flow, Block *block) {
  const Block *test = block->exit.successors[0];
  if (block->instructions.count == 0 || !is_bare(flow, test) || test->exit.kind != EXIT_BRANCH) {
    return;
  }
  Arena scratch = {0};
  const Expression *outcome = expression_rewrite(&scratch, test->exit.value, apply_last_assignments,
                                                 &(Known){&scratch, block});
  if (outcome->kind == OPERATOR_CONSTANT) {
    block->exit.successors[0] = test->exit.successors[outcome->value ? 0 : 1];
    flow->changed = true;
  }
  arena_free(&scratch);
}

// Later blocks have had their turn, so one step skips a whole chain of empty ones.
static void shorten_edges(Flow *flow, Block *block) {
  BlockExit *exit = &block->exit;
  for (unsigned i = 0; i < block_successor_count(block); i++) {
    const Block *next = exit->successors[i];
    if (is_bare(flow, next) && next->exit.kind == EXIT_GOTO) {
      exit->successors[i] = next->exit.successors[0];
      flow->changed = true;
    }
  }
  if (exit->kind == EXIT_BRANCH &&
      (exit->value->kind == OPERATOR_CONSTANT || exit->successors[0] == exit->successors[1])) {
    edit_goto(block, exit->successors[expression_is_constant(exit->value, false)]);
    flow->changed = true;
  }
  if (exit->kind == EXIT_GOTO) {
    thread_jump(flow, block);
  }
}

static bool is_private_arm(const Flow *flow, const Block *arm) {
  return flow->entries[arm->index] == 1 && arm->exit.kind == EXIT_GOTO &&
         arm->instructions.count > 0 && arm->instructions.count <= LONGEST_GUARDED_ARM;
}

static bool is_shallow(const Expression *expression) {
  return expression->depth <= DEEPEST_MERGED_EXPRESSION;
}

// `if (c) assert(d);` becomes `assert(!c || d);`, unless `c` can be assumed instead.
static bool guard_arm(Flow *flow, Block *block, unsigned side) {
  Arena *arena = flow->simplifier->arena;
  Block *arm = block->exit.successors[side];
  Block *join = block->exit.successors[!side];
  bool only_halts = join->instructions.count == 0 && join->exit.kind == EXIT_HALT;
  if (only_halts || !is_private_arm(flow, arm) || arm->exit.successors[0] != join) {
    return false;
  }
  VECTOR_EACH(instruction, &arm->instructions) {
    if ((instruction->kind != INSTRUCTION_ASSERT && instruction->kind != INSTRUCTION_ASSUME) ||
        !is_shallow(instruction->operands[0]) || instruction->operands[0]->reads_memory) {
      return false;
    }
  }
  const Expression *skips = side == 0 ? fold_not(arena, block->exit.value) : block->exit.value;
  VECTOR_EACH(instruction, &arm->instructions) {
    instruction->operands[0] = fold_or(arena, skips, instruction->operands[0]);
    VECTOR_PUSH(&block->instructions, *instruction);
  }
  edit_goto(block, join);
  return true;
}

static bool is_flag(const Expression *value) {
  return (value->kind == OPERATOR_CONSTANT && value->value <= 1) ||
         (value->kind == OPERATOR_CAST && value->operands[0]->type.kind == TYPE_BOOL);
}

// `if (c) t = 1; else t = 0;` becomes `t = c;`.
static bool select_value(Flow *flow, Block *block) {
  Arena *arena = flow->simplifier->arena;
  Block *const *arms = block->exit.successors;
  const Expression *values[2];
  for (unsigned i = 0; i < 2; i++) {
    const Instruction *only = arms[i]->instructions.items;
    if (!is_private_arm(flow, arms[i]) || arms[i]->instructions.count != 1 ||
        only->kind != INSTRUCTION_ASSIGN || !is_shallow(only->operands[0]) ||
        !is_flag(only->operands[0])) {
      return false;
    }
    values[i] = only->operands[0];
  }
  Instruction assignment = arms[0]->instructions.items[0];
  Type type = assignment.target->type;
  if (arms[0]->exit.successors[0] != arms[1]->exit.successors[0] ||
      assignment.target != arms[1]->instructions.items[0].target || !type_is_integer(type)) {
    return false;
  }
  for (unsigned i = 0; i < 2; i++) {
    values[i] =
        fold_binary(arena, OPERATOR_NOT_EQUAL, values[i], expression_constant(arena, type, 0));
  }
  assignment.operands[0] =
      fold_cast(arena, type, fold_conditional(arena, block->exit.value, values[0], values[1]));
  VECTOR_PUSH(&block->instructions, assignment);
  edit_goto(block, arms[0]->exit.successors[0]);
  return true;
}

static void convert_branch(Flow *flow, Block *block) {
  if (block->exit.kind == EXIT_BRANCH && is_shallow(block->exit.value) &&
      (guard_arm(flow, block, 0) || guard_arm(flow, block, 1) || select_value(flow, block))) {
    flow->entries[block->exit.successors[0]->index]--;
    flow->changed = true;
  }
}

static void absorb_successors(Flow *flow, Block *block) {
  while (block->exit.kind == EXIT_GOTO) {
    Block *next = block->exit.successors[0];
    if (flow->entries[next->index] != 1 || next == block) {
      return;
    }
    VECTOR_EACH(instruction, &next->instructions) {
      VECTOR_PUSH(&block->instructions, *instruction);
    }
    VECTOR_FREE(&next->instructions);
    block->exit = next->exit;
    flow->entries[next->index] = 0;
    flow->changed = true;
  }
}

static bool is_reached(const Flow *flow, size_t block) {
  return block == 0 || flow->entries[block] > 0;
}

static void merge_blocks(Flow *flow) {
  count_entries(flow);
  for (size_t i = 0; i < flow->function->blocks.count; i++) {
    if (is_reached(flow, i)) {
      absorb_successors(flow, flow->function->blocks.items[i]);
    }
  }
}

bool simplify_flow(Simplifier *simplifier, Function *function) {
  Flow flow = {.simplifier = simplifier, .function = function};
  for (size_t i = function->blocks.count; i-- > 0;) {
    shorten_edges(&flow, function->blocks.items[i]);
  }
  merge_blocks(&flow);
  for (size_t i = function->blocks.count; i-- > 0;) {
    if (is_reached(&flow, i)) {
      convert_branch(&flow, function->blocks.items[i]);
    }
  }
  merge_blocks(&flow);
  free(flow.entries);
  if (flow.changed) {
    function_normalise(simplifier->program, function);
  }
  VECTOR_EACH(block, &function->blocks) {
    if ((*block)->loop == LOOP_NONE) {
      (*block)->mark = NULL;
    }
  }
  return flow.changed;
}
