// Walks each block backwards, to know which pointer temporaries are live across each call.
#include "ir/held_pointers.h"

#include "ir/edit.h"
#include "ir/liveness.h"

typedef struct Holder {
  Program *program;
  VariableList live;    // temporaries that hold a pointer which is still to be read
  InstructionList done; // of the block, last first
} Holder;

static bool is_hidden_pointer(const Variable *variable) {
  return variable->owner && variable->is_temporary && !variable->in_memory &&
         variable->type.kind == TYPE_POINTER;
}

static void set_dead(Holder *holder, const Variable *variable) {
  for (size_t i = 0; i < holder->live.count; i++) {
    if (holder->live.items[i] == variable) {
      holder->live.items[i] = holder->live.items[--holder->live.count];
    }
  }
}

static void set_live(Holder *holder, Variable *variable) {
  if (is_hidden_pointer(variable)) {
    set_dead(holder, variable);
    VECTOR_PUSH(&holder->live, variable);
  }
}

static void note_read(void *holder, const Expression *node) {
  if (node->kind == OPERATOR_VARIABLE) {
    set_live(holder, node->variable);
  }
}

static void surround_call(Holder *holder, const Instruction *call) {
  Program *program = holder->program;
  Type pointer = program_pointer_type(program);
  size_t first = program->globals.count;
  for (size_t i = 0; i < holder->live.count; i++) {
    Variable *keeper = program_add_temporary(program, NULL, pointer);
    VECTOR_PUSH(&holder->done,
                instruction_assign(program, call->location, keeper,
                                   expression_constant(&program->arena, pointer, 0)));
  }
  VECTOR_PUSH(&holder->done, *call);
  for (size_t i = 0; i < holder->live.count; i++) {
    VECTOR_PUSH(&holder->done,
                instruction_assign(program, call->location, program->globals.items[first + i],
                                   expression_variable(&program->arena, holder->live.items[i])));
  }
}

// Only the user's code ends or blocks a run.
static bool calls_user_code(const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_CALL && !instruction->callee->is_library;
}

static void keep_in_block(Holder *holder, const VariableList *hidden, const Liveness *liveness,
                          Block *block) {
  holder->live.count = holder->done.count = 0;
  for (unsigned side = 0; side < block_successor_count(block); side++) {
    VECTOR_EACH(variable, hidden) {
      if (liveness_is_live(liveness, block->exit.successors[side], *variable)) {
        set_live(holder, *variable);
      }
    }
  }
  if (block->exit.value) {
    expression_visit(block->exit.value, note_read, holder);
  }
  while (block->instructions.count > 0) {
    Instruction instruction = VECTOR_POP(&block->instructions);
    set_dead(holder, instruction.target);
    if (calls_user_code(&instruction)) {
      surround_call(holder, &instruction);
    } else {
      VECTOR_PUSH(&holder->done, instruction);
    }
    edit_visit_instruction(&instruction, note_read, holder);
  }
  for (size_t i = holder->done.count; i-- > 0;) {
    VECTOR_PUSH(&block->instructions, holder->done.items[i]);
  }
}

static bool has_user_call(const Block *block) {
  VECTOR_EACH(instruction, &block->instructions) {
    if (calls_user_code(instruction)) {
      return true;
    }
  }
  return false;
}

static void keep_in_function(Holder *holder, const Function *function) {
  VariableList hidden = {0};
  VECTOR_EACH(local, &function->locals) {
    if (is_hidden_pointer(*local)) {
      VECTOR_PUSH(&hidden, *local);
    }
  }
  if (hidden.count > 0) {
    Liveness *liveness = liveness_compute(function);
    VECTOR_EACH(block, &function->blocks) {
      if (has_user_call(*block)) {
        keep_in_block(holder, &hidden, liveness, *block);
      }
    }
    liveness_free(liveness);
  }
  VECTOR_FREE(&hidden);
}

void held_pointers_keep(Program *program) {
  Holder holder = {.program = program};
  VECTOR_EACH(function, &program->functions) {
    keep_in_function(&holder, *function);
  }
  VECTOR_FREE(&holder.live);
  VECTOR_FREE(&holder.done);
}
