// Global registers that are never written become constants, those never read go, and those that
// only the entry function mentions become its locals, since it runs just once.
#include "ir/simplify/passes.h"
#include "support/memory.h"

typedef struct GlobalUse {
  bool is_read;
  bool is_written;
  bool is_shared; // mentioned outside the entry
} GlobalUse;

typedef struct Globals {
  Simplifier *simplifier;
  const Function *function;
  GlobalUse *uses; // by slot
  bool changed;
} Globals;

static GlobalUse *mention(Globals *globals, const Variable *variable) {
  GlobalUse *use = &globals->uses[variable->slot];
  use->is_shared |= globals->function != globals->simplifier->program->entry;
  return use;
}

static void note_read(void *globals, const Expression *node) {
  if (node->kind == OPERATOR_VARIABLE && !node->variable->owner) {
    mention(globals, node->variable)->is_read = true;
  }
}

static const Expression *first_value(Arena *arena, const Variable *global) {
  return fold_initial_value(arena, global, 0, global->type);
}

static const Expression *replace_constant(void *context, const Expression *node) {
  Globals *globals = context;
  if (node->kind != OPERATOR_VARIABLE || node->variable->owner ||
      globals->uses[node->variable->slot].is_written) {
    return node;
  }
  const Expression *value = first_value(globals->simplifier->arena, node->variable);
  if (!value || value->depth > 1 + (value->kind == OPERATOR_POINTER_ADD)) {
    return node;
  }
  simplify_touch(globals->simplifier, globals->function);
  globals->changed = true;
  return value;
}

static void rewrite_block(Globals *globals, Block *block) {
  Simplifier *simplifier = globals->simplifier;
  size_t kept = 0;
  VECTOR_EACH(instruction, &block->instructions) {
    const Variable *target = instruction->target;
    if (instruction->kind == INSTRUCTION_ASSIGN && !target->owner &&
        !globals->uses[target->slot].is_read &&
        !simplify_is_leak_root(simplifier->program, target)) {
      simplify_touch(simplifier, globals->function);
      globals->changed = true;
    } else {
      block->instructions.items[kept++] = *instruction;
    }
  }
  block->instructions.count = kept;
  edit_rewrite_block(simplifier->arena, block, replace_constant, globals);
}

// Returns false if no instruction can give the global its first value.
static bool initialise(Program *program, Variable *global, InstructionList *start) {
  const Expression *value = first_value(&program->arena, global);
  if (value) {
    VECTOR_PUSH(start, instruction_assign(program, global->location, global, value));
  } else if (global->is_external) {
    Instruction declaration =
        instruction_make(program, INSTRUCTION_DECLARE, global->location, 0, NULL);
    declaration.target = global;
    declaration.site = global->site;
    VECTOR_PUSH(start, declaration);
  }
  return value || global->is_external;
}

static void localise(Globals *globals) {
  Program *program = globals->simplifier->program;
  Function *entry = program->entry;
  InstructionList start = {0};
  size_t kept = 0;
  VECTOR_EACH(listed, &program->globals) {
    Variable *global = *listed;
    const GlobalUse *use = &globals->uses[global->slot];
    if (use->is_read && use->is_written && !use->is_shared &&
        !simplify_is_leak_root(program, global) && initialise(program, global, &start)) {
      VECTOR_FREE(&global->initializers);
      global->is_external = false;
      global->byte_count = 0;
      global->owner = entry;
      global->slot = (uint32_t)entry->locals.count;
      VECTOR_PUSH(&entry->locals, global);
    } else {
      global->slot = (uint32_t)kept;
      program->globals.items[kept++] = global;
    }
  }
  program->globals.count = kept;
  if (start.count > 0) {
    Block *first = entry->blocks.items[0];
    VECTOR_EACH(instruction, &first->instructions) {
      VECTOR_PUSH(&start, *instruction);
    }
    VECTOR_FREE(&first->instructions);
    first->instructions = start;
    simplify_touch(globals->simplifier, entry);
    globals->changed = true;
  }
}

bool simplify_globals(Simplifier *simplifier) {
  const Program *program = simplifier->program;
  Globals globals = {simplifier,
                     .uses = memory_allocate(program->globals.count, sizeof(GlobalUse))};
  VECTOR_EACH(function, &program->functions) {
    globals.function = *function;
    edit_visit_function(*function, note_read, &globals);
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->target && !instruction->target->owner) {
        mention(&globals, instruction->target)->is_written = true;
      }
    }
  }
  VECTOR_EACH(function, &program->functions) {
    globals.function = *function;
    VECTOR_EACH(block, &(*function)->blocks) {
      rewrite_block(&globals, *block);
    }
  }
  localise(&globals);
  free(globals.uses);
  return globals.changed;
}
