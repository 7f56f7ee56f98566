// Replaces calls by a copy of the callee. The copy keeps its sites, properties and loop marks, and
// its objects die where the call would have returned.
#include "ir/simplify/passes.h"
#include "support/memory.h"

enum {
  SMALL_SIZE = 24,
  // Each level of inlining simplifies the callee's code once more.
  GREATEST_HEIGHT = 6,
};

typedef struct Copy {
  Simplifier *simplifier;
  Function *caller;
  Function *callee;
  bool is_only_call;
  Variable **variables; // by the callee's slots, made on demand
  Block **blocks;
} Copy;

static bool is_small(const Simplifier *simplifier, const Function *function) {
  return function->loops.count == 0 && simplifier->summaries[function->index].size <= SMALL_SIZE;
}

// `ends_program`: nothing runs after the call, so no one could miss the callee's stack frame.
static bool should_inline(const Simplifier *simplifier, const Function *caller,
                          const Function *callee, bool ends_program) {
  const FunctionSummary *summaries = &simplifier->summaries[callee->index];
  if (callee->is_recursive || callee == caller || (summaries->needs_stack_frame && !ends_program)) {
    return false;
  }
  return is_small(simplifier, callee) || summaries->size <= simplifier->growth_left ||
         (summaries->calls == 1 &&
          (summaries->height < GREATEST_HEIGHT || caller == simplifier->program->entry));
}

static Variable *copy_variable(Copy *copy, Variable *original) {
  if (!original || !original->owner) {
    return original;
  }
  Variable **known = &copy->variables[original->slot];
  if (!*known) {
    *known = program_add_temporary(copy->simplifier->program, copy->caller, original->type);
    Variable details = *original;
    details.id = (*known)->id;
    details.slot = (*known)->slot;
    details.owner = copy->caller;
    **known = details;
  }
  return *known;
}

static const Expression *copy_leaf(void *context, const Expression *node) {
  Copy *copy = context;
  if ((node->kind != OPERATOR_VARIABLE && node->kind != OPERATOR_ADDRESS) ||
      !node->variable->owner) {
    return node;
  }
  Expression *leaf = arena_duplicate(copy->simplifier->arena, node, sizeof(Expression));
  leaf->variable = copy_variable(copy, node->variable);
  return leaf;
}

static void copy_block(Copy *copy, const Block *original) {
  Simplifier *simplifier = copy->simplifier;
  Block *block = copy->blocks[original->index];
  if (original->mark) {
    block->mark = arena_duplicate(simplifier->arena, original->mark, sizeof(LoopMark));
  }
  VECTOR_RESERVE(&block->instructions, original->instructions.count);
  VECTOR_EACH(source, &original->instructions) {
    Instruction instruction = edit_copy_instruction(simplifier->program, source);
    instruction.target = copy_variable(copy, source->target);
    VECTOR_PUSH(&block->instructions, instruction);
    if (!copy->is_only_call && source->callee) {
      simplifier->summaries[source->callee->index].calls++;
    } else if (!copy->is_only_call && edit_has_site(source)) {
      simplifier->site_copies.items[source->site]++;
    }
  }
  block->exit = original->exit;
  edit_rewrite_block(simplifier->arena, block, copy_leaf, copy);
  for (unsigned i = 0; i < block_successor_count(original); i++) {
    block->exit.successors[i] = copy->blocks[original->exit.successors[i]->index];
  }
}

static void end_frame(Copy *copy, Block *after, Location location) {
  Program *program = copy->simplifier->program;
  for (size_t slot = 0; slot < copy->callee->locals.count; slot++) {
    Variable *local = copy->variables[slot];
    if (local && local->in_memory) {
      Instruction dead = instruction_make(program, INSTRUCTION_DEAD, location, 0, NULL);
      dead.target = local;
      VECTOR_PUSH(&after->instructions, dead);
    } else if (local && simplify_is_leak_root(program, local)) {
      VECTOR_PUSH(&after->instructions,
                  instruction_assign(program, location, local,
                                     expression_constant(&program->arena, local->type, 0)));
    }
  }
}

// The start-up code becomes the user's function that it calls.
static void adopt_identity(Function *caller, const Function *callee) {
  caller->name = callee->name;
  caller->location = callee->location;
  caller->is_library = false;
}

static void discard_body(Program *program, Function *function) {
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_FREE(&(*block)->instructions);
  }
  function->blocks.count = 0;
  function->loops.count = 0;
  program_add_block(program, function);
}

// Continues `block` with the callee's body, and returns the block that follows it.
static Block *inline_call(Simplifier *simplifier, Function *caller, Block *block,
                          const Instruction *call) {
  Program *program = simplifier->program;
  Function *callee = call->callee;
  FunctionSummary *summaries = &simplifier->summaries[callee->index];
  Copy copy = {simplifier,
               caller,
               callee,
               summaries->calls == 1,
               memory_allocate(callee->locals.count, sizeof(Variable *)),
               memory_allocate(callee->blocks.count, sizeof(Block *))};
  for (uint32_t i = 0; i < call->operand_count; i++) {
    Variable *parameter = copy_variable(&copy, callee->locals.items[i]);
    VECTOR_PUSH(&block->instructions,
                instruction_assign(program, call->location, parameter, call->operands[i]));
  }
  for (size_t i = 0; i < callee->blocks.count; i++) {
    copy.blocks[i] = program_add_block(program, caller);
  }
  Block *after = program_add_block(program, caller);
  edit_goto(block, copy.blocks[0]);
  VECTOR_EACH(original, &callee->blocks) {
    copy_block(&copy, *original);
    Block *made = copy.blocks[(*original)->index];
    if (made->exit.kind == EXIT_RETURN) {
      if (call->target) {
        VECTOR_PUSH(&made->instructions,
                    instruction_assign(program, call->location, call->target, made->exit.value));
      }
      edit_goto(made, after);
    }
  }
  end_frame(&copy, after, call->location);
  free(copy.variables);
  free(copy.blocks);

  if (!is_small(simplifier, callee)) {
    uint32_t *height = &simplifier->summaries[caller->index].height;
    *height = *height > summaries->height ? *height : summaries->height + 1;
    simplifier->growth_left -=
        simplifier->options.flattens && !copy.is_only_call ? summaries->size : 0;
  }
  if (caller == program->entry && caller->is_library && !callee->is_library) {
    adopt_identity(caller, callee);
  }
  if (copy.is_only_call) {
    discard_body(program, callee);
  }
  return after;
}

static bool inline_block(Simplifier *simplifier, Function *function, Block *block) {
  InstructionList instructions = edit_take_instructions(block);
  BlockExit exit = block->exit;
  bool is_last = function == simplifier->program->entry && block_successor_count(block) == 0;
  bool changed = false;
  VECTOR_EACH(instruction, &instructions) {
    bool ends_program = is_last && instruction == &VECTOR_LAST(&instructions);
    if (instruction->callee &&
        should_inline(simplifier, function, instruction->callee, ends_program)) {
      block = inline_call(simplifier, function, block, instruction);
      changed = true;
    } else {
      VECTOR_PUSH(&block->instructions, *instruction);
    }
  }
  block->exit = exit;
  VECTOR_FREE(&instructions);
  return changed;
}

static bool has_call(const Block *block) {
  VECTOR_EACH(instruction, &block->instructions) {
    if (instruction->callee) {
      return true;
    }
  }
  return false;
}

bool simplify_inline_calls(Simplifier *simplifier, Function *function) {
  bool changed = false;
  for (size_t i = 0, count = function->blocks.count; i < count; i++) {
    Block *block = function->blocks.items[i];
    changed |= has_call(block) && inline_block(simplifier, function, block);
  }
  if (changed) {
    function_normalise(simplifier->program, function);
  }
  return changed;
}
