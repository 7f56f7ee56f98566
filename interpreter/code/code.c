// Compiles functions to bytecode: blocks, instructions and the notices between them.
#include "interpreter/code/compiler.h"
#include "support/map.h"
#include "support/memory.h"

#include <assert.h>

static void mark_variables(Code *code, const VariableList *variables) {
  VECTOR_RESIZE(&code->is_variable, code->registers.count);
  VECTOR_EACH(variable, variables) {
    code->is_variable.items[code_register(code, *variable)] = !(*variable)->in_memory;
  }
}

void code_initialise(Code *code, const Program *program, unsigned options) {
  *code = (Code){.program = program, .options = options};
  code->routines = memory_allocate(program->functions.count, sizeof(Routine));
  code->constants = memory_allocate(1, sizeof(Map));
  VECTOR_RESIZE(&code->registers, CODE_FIRST_GLOBAL + program->globals.count);
  mark_variables(code, &program->globals);
  VECTOR_EACH(entry, &program->globals) {
    const Variable *global = *entry;
    RawValue *value = &code->registers.items[code_register(code, global)];
    if (global->in_memory) {
      continue;
    }
    Bits bits = 0;
    for (uint64_t index = 0; index < global->byte_count && index < sizeof(bits); index++) {
      bits |= (Bits)global->bytes[index] << (8 * index);
    }
    *value = global->initializers.count > 0
                 ? code_constant_value(program, global->initializers.items[0].value)
                 : raw_value_from_bits(global->type, bits);
  }
}

void code_free(Code *code) {
  for (size_t index = 0; index < code->program->functions.count; index++) {
    VECTOR_FREE(&code->routines[index].objects);
  }
  free(code->routines);
  map_free(code->constants);
  free(code->constants);
  VECTOR_FREE(&code->operations);
  VECTOR_FREE(&code->origins);
  VECTOR_FREE(&code->arguments);
  VECTOR_FREE(&code->registers);
  VECTOR_FREE(&code->scratch);
  VECTOR_FREE(&code->is_variable);
}

Operation *compiler_emit(Compiler *compiler, Opcode opcode, const Expression *expression) {
  Code *code = compiler->code;
  compiler->origin.expression = expression;
  VECTOR_PUSH(&code->origins, compiler->origin);
  VECTOR_PUSH(&code->operations, (Operation){.opcode = opcode, .target = CODE_DISCARD});
  return &VECTOR_LAST(&code->operations);
}

void compiler_emit_jump(Compiler *compiler, CodeLabel label) {
  Operation *jump = compiler_emit(compiler, OPCODE_JUMP, NULL);
  jump->successors[0] = jump->successors[1] = label;
}

void compiler_emit_notice(Compiler *compiler, Notice notice, const Expression *expression,
                          uint32_t value) {
  Operation *operation = compiler_emit(compiler, OPCODE_NOTICE, expression);
  operation->notice = notice;
  operation->left = value;
}

Operation *compiler_emit_with_arguments(Compiler *compiler, Opcode opcode,
                                        const Expression *expression,
                                        const Expression *const *operands, uint32_t count) {
  IndexList *arguments = &compiler->code->arguments;
  uint32_t first = (uint32_t)arguments->count;
  VECTOR_RESIZE(arguments, first + count);
  for (uint32_t index = 0; index < count; index++) {
    uint32_t value = compile_value(compiler, operands[index]);
    arguments->items[first + index] = value;
  }
  Operation *operation = compiler_emit(compiler, opcode, expression);
  operation->arguments = first;
  operation->argument_count = count;
  return operation;
}

void compiler_set_type(Operation *operation, Type type) {
  operation->type = type;
  operation->mask = (uint64_t)bits_mask(type.width);
  operation->sign = type_is_signed(type) ? (uint64_t)bits_sign_bit(type.width) : 0;
  bool is_word = type.width == 8 || type.width == 16 || type.width == 32 || type.width == 64;
  operation->size = is_word && type.kind != TYPE_POINTER ? type_bytes(type) : 0;
}

CodeLabel compiler_new_label(Compiler *compiler) {
  VECTOR_PUSH(&compiler->labels, 0);
  return (CodeLabel)compiler->labels.count - 1;
}

void compiler_place_label(Compiler *compiler, CodeLabel label) {
  compiler->labels.items[label] = (uint32_t)compiler->code->operations.count;
}

static void notify(Compiler *compiler, CodeOption option, Notice notice, uint32_t value) {
  if (compiler->code->options & option) {
    compiler_emit_notice(compiler, notice, NULL, value);
  }
}

static void compile_guard(Compiler *compiler, const Expression *condition, Opcode failure) {
  CodeLabel holds = compiler_new_label(compiler);
  CodeLabel fails = compiler_new_label(compiler);
  compile_condition(compiler, condition, holds, fails);
  compiler_place_label(compiler, fails);
  compiler_emit(compiler, failure, NULL);
  compiler_place_label(compiler, holds);
}

static Operation *emit_instruction(Compiler *compiler, Opcode opcode, uint32_t target) {
  const Instruction *instruction = compiler->origin.instruction;
  Operation *operation = compiler_emit_with_arguments(compiler, opcode, NULL, instruction->operands,
                                                      instruction->operand_count);
  operation->target = target;
  operation->type = instruction->target ? instruction->target->type : type_void();
  return operation;
}

static void compile_store(Compiler *compiler, const Instruction *instruction) {
  uint32_t pointer = compile_value(compiler, instruction->operands[0]);
  uint32_t value = compile_value(compiler, instruction->operands[1]);
  Operation *operation = compiler_emit(compiler, OPCODE_STORE, NULL);
  compiler_set_type(operation, instruction->operands[1]->type);
  operation->left = pointer;
  operation->right = value;
  notify(compiler, CODE_EVENTS, NOTICE_VALUE, value);
}

static void compile_dead(Compiler *compiler, const Variable *variable, uint32_t target) {
  if (variable->in_memory) {
    emit_instruction(compiler, OPCODE_DEAD, target);
  } else if (compiler->code->program->tracks_leaks) {
    // Out of scope, it no longer keeps an object from being lost.
    Operation *operation = compiler_emit(compiler, OPCODE_MOVE, NULL);
    operation->target = target;
    operation->left = CODE_ZERO;
  }
}

static void compile_instruction(Compiler *compiler, const Instruction *instruction) {
  const Variable *variable = instruction->target;
  uint32_t target = variable ? code_register(compiler->code, variable) : CODE_DISCARD;
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN:
    compile_into(compiler, instruction->operands[0], target);
    break;
  case INSTRUCTION_INPUT:
    emit_instruction(compiler, OPCODE_CHOOSE, target);
    break;
  case INSTRUCTION_ALLOCATE:
    emit_instruction(compiler, OPCODE_ALLOCATE, target);
    break;
  case INSTRUCTION_CALL:
    emit_instruction(compiler, OPCODE_CALL, target)->left = instruction->callee->index;
    break;
  case INSTRUCTION_DECLARE:
    emit_instruction(compiler, variable->in_memory ? OPCODE_DECLARE : OPCODE_CHOOSE, target);
    return;
  case INSTRUCTION_DEAD:
    compile_dead(compiler, variable, target);
    return;
  case INSTRUCTION_STORE:
    compile_store(compiler, instruction);
    return;
  case INSTRUCTION_COPY:
    emit_instruction(compiler, OPCODE_COPY, target);
    return;
  case INSTRUCTION_FILL:
    emit_instruction(compiler, OPCODE_FILL, target);
    return;
  case INSTRUCTION_FREE:
    emit_instruction(compiler, OPCODE_FREE, target);
    return;
  case INSTRUCTION_ASSUME:
    compile_guard(compiler, instruction->operands[0], OPCODE_REJECT);
    return;
  case INSTRUCTION_ASSERT:
    compile_guard(compiler, instruction->operands[0], OPCODE_VIOLATE);
    return;
  case INSTRUCTION_UNSUPPORTED:
    compiler_emit(compiler, OPCODE_UNSUPPORTED, NULL);
    return;
  }
  if (variable) {
    notify(compiler, CODE_EVENTS, NOTICE_VALUE, target);
  }
}

// Each block has two labels: back edges skip the notice of a loop's entry.
static CodeLabel entry_label(const Block *block) {
  return 2 * block->index;
}

static CodeLabel edge_label(const Block *from, const Block *to) {
  return entry_label(to) + (to->index <= from->index);
}

static void compile_branch(Compiler *compiler, const Block *block) {
  CodeLabel then = edge_label(block, block->exit.successors[0]);
  CodeLabel otherwise = edge_label(block, block->exit.successors[1]);
  if (!(compiler->code->options & CODE_EVENTS)) {
    compile_condition(compiler, block->exit.value, then, otherwise);
    return;
  }
  uint32_t value = compile_value(compiler, block->exit.value);
  compiler_emit_notice(compiler, NOTICE_BRANCH, NULL, value);
  Operation *branch = compiler_emit(compiler, OPCODE_IF_EQUAL, NULL);
  branch->left = value;
  branch->right = CODE_ZERO;
  branch->successors[0] = otherwise;
  branch->successors[1] = then;
}

static void compile_exit(Compiler *compiler, const Block *block) {
  switch (block->exit.kind) {
  case EXIT_GOTO:
    if (block->exit.successors[0]->index != block->index + 1) {
      compiler_emit_jump(compiler, edge_label(block, block->exit.successors[0]));
    }
    break;
  case EXIT_BRANCH:
    compile_branch(compiler, block);
    break;
  case EXIT_RETURN: {
    uint32_t value = block->exit.value ? compile_value(compiler, block->exit.value) : CODE_ZERO;
    if (compiler->origin.function->is_recursive) {
      notify(compiler, CODE_RECURSION, NOTICE_FUNCTION_EXIT, value);
    }
    compiler_emit(compiler, OPCODE_RETURN, NULL)->left = value;
    break;
  }
  case EXIT_HALT:
    compiler_emit(compiler, OPCODE_HALT, NULL);
    break;
  }
}

static void start_step(Compiler *compiler, const Instruction *instruction) {
  compiler->origin.instruction = instruction;
  compiler->scratch_used = 0;
  notify(compiler, CODE_EVENTS, NOTICE_BEFORE, CODE_ZERO);
}

static void compile_block(Compiler *compiler, const Block *block, bool is_join) {
  const Function *function = compiler->origin.function;
  compiler->origin.block = block;
  compiler->origin.instruction = NULL;
  compiler_place_label(compiler, entry_label(block));
  if (block->index == 0) {
    notify(compiler, CODE_EVENTS, NOTICE_ENTER, CODE_ZERO);
    if (function->is_recursive) {
      notify(compiler, CODE_RECURSION, NOTICE_FUNCTION_ENTRY, CODE_ZERO);
    }
  }
  if (block_heads_loop(function, block)) {
    notify(compiler, CODE_LOOPS, NOTICE_LOOP_ENTRY, CODE_ZERO);
    compiler_place_label(compiler, entry_label(block) + 1);
    notify(compiler, CODE_LOOPS, NOTICE_LOOP_HEAD, CODE_ZERO);
  } else if (is_join) {
    notify(compiler, CODE_JOINS, NOTICE_JOIN, CODE_ZERO);
  }
  bool follows_join = false;
  VECTOR_EACH(instruction, &block->instructions) {
    start_step(compiler, instruction);
    if (follows_join) {
      notify(compiler, CODE_JOINS, NOTICE_JOIN, CODE_ZERO);
    }
    // A plain ASSUME or ASSERT takes two labels, and has one way out.
    size_t label_count = compiler->labels.count;
    compile_instruction(compiler, instruction);
    follows_join = compiler->labels.count > label_count + 2;
  }
  start_step(compiler, NULL);
  compile_exit(compiler, block);
}

static void resolve_labels(Compiler *compiler, uint32_t first) {
  Code *code = compiler->code;
  for (size_t index = first; index < code->operations.count; index++) {
    Operation *operation = &code->operations.items[index];
    if (operation->opcode == OPCODE_JUMP || operation_is_branch(operation)) {
      operation->successors[0] = compiler->labels.items[operation->successors[0]];
      operation->successors[1] = compiler->labels.items[operation->successors[1]];
    }
  }
}

// A jump back to a loop's test becomes that test, which saves a dispatch in each iteration.
static void rotate_loops(Code *code, uint32_t first) {
  for (size_t index = first; index < code->operations.count; index++) {
    Operation *operation = &code->operations.items[index];
    uint32_t head = operation->successors[0];
    if (operation->opcode == OPCODE_JUMP && head < index &&
        operation_is_branch(&code->operations.items[head])) {
      *operation = code->operations.items[head];
      code->origins.items[index] = code->origins.items[head];
    }
  }
}

static void compile_function(Code *code, const Function *function) {
  Compiler compiler = {.code = code, .origin.function = function};
  compiler.is_declared = memory_allocate(function->locals.count, sizeof(bool));
  uint32_t *predecessors = memory_allocate(function->blocks.count, sizeof(uint32_t));
  VECTOR_EACH(block, &function->blocks) {
    for (unsigned index = 0; index < block_successor_count(*block); index++) {
      // A compound condition has several edges to each successor.
      const Expression *condition = (*block)->exit.value;
      bool is_compound =
          condition && condition->kind >= OPERATOR_NOT && condition->kind <= OPERATOR_CONDITIONAL;
      predecessors[(*block)->exit.successors[index]->index] += 1 + is_compound;
    }
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (instruction->kind == INSTRUCTION_DECLARE && instruction->target->owner) {
        compiler.is_declared[instruction->target->slot] = true;
      }
      code->routines[function->index].allocates_on_stack |= instruction->is_on_stack;
    }
  }
  uint32_t first = (uint32_t)code->operations.count;
  VECTOR_RESIZE(&compiler.labels, 2 * function->blocks.count);
  VECTOR_EACH(block, &function->blocks) {
    compile_block(&compiler, *block, predecessors[(*block)->index] > 1);
  }
  resolve_labels(&compiler, first);
  rotate_loops(code, first);
  free(predecessors);
  free(compiler.is_declared);
  VECTOR_FREE(&compiler.labels);
}

const Routine *code_routine(Code *code, uint32_t function) {
  Routine *routine = &code->routines[function];
  if (routine->function) {
    return routine;
  }
  routine->function = code->program->functions.items[function];
  assert(routine->function->blocks.count > 0);
  routine->entry = (uint32_t)code->operations.count;
  routine->first_local = (uint32_t)code->registers.count;
  routine->local_count = (uint32_t)routine->function->locals.count;
  VECTOR_RESIZE(&code->registers, routine->first_local + routine->local_count);
  mark_variables(code, &routine->function->locals);
  VECTOR_EACH(local, &routine->function->locals) {
    if ((*local)->in_memory) {
      VECTOR_PUSH(&routine->objects, code_register(code, *local));
    }
  }
  compile_function(code, routine->function);
  return routine;
}

void code_visit_program(const Program *program, ExpressionVisitor *visit, void *context) {
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      VECTOR_EACH(instruction, &(*block)->instructions) {
        for (uint32_t index = 0; index < instruction->operand_count; index++) {
          expression_visit(instruction->operands[index], visit, context);
        }
      }
      if ((*block)->exit.value) {
        expression_visit((*block)->exit.value, visit, context);
      }
    }
  }
}
