// The walker's main loop, which follows one path up to its next checkpoint.
#include "techniques/exhaust/walk/walker.h"

enum {
  LARGEST_STATE_BYTES = 24 << 20,
  SLOW_OPERATION_WORK = 8,
};

static bool is_too_large(const Walker *walker) {
  return walker->saved.count * sizeof(Datum) + walker->calls.count * sizeof(WalkerCall) +
             walker->symbols.count * sizeof(InputSymbol) + walker->regions.count * sizeof(Region) +
             walker->entry_count * sizeof(Entry) + walker->steps.count * sizeof(ForcedStep) +
             walker->inputs.count * sizeof(Input) + walker->outcomes.count >
         LARGEST_STATE_BYTES;
}

static Datum argument(const Walker *walker, const Operation *operation, uint32_t index) {
  return walker->registers.items[walker->code.arguments.items[operation->arguments + index]];
}

static void call(Walker *walker, uint32_t position) {
  Operation operation = walker->code.operations.items[position];
  const Function *callee = walker->code.program->functions.items[operation.left];
  // Arguments may be the callee's own locals, so they wait beyond what the call will save.
  size_t waiting = walker->saved.count + callee->locals.count;
  VECTOR_RESERVE(&walker->saved, waiting + operation.argument_count);
  Datum *arguments = &walker->saved.items[waiting];
  for (uint32_t index = 0; index < operation.argument_count; index++) {
    arguments[index] = argument(walker, &operation, index);
  }
  MemoKey key = memo_key(walker, callee, arguments);
  if (memo_find(walker, &key, &walker->registers.items[operation.target])) {
    return;
  }
  Datum *locals = walker_push_call(walker, operation.left, position);
  for (uint32_t index = 0; index < operation.argument_count; index++) {
    locals[index] = arguments[index];
  }
  VECTOR_LAST(&walker->calls).key = key;
  walker->next = VECTOR_LAST(&walker->calls).routine->entry;
}

static void leave(Walker *walker, Datum result) {
  WalkerCall ending = VECTOR_LAST(&walker->calls);
  VECTOR_EACH(variable, &ending.routine->objects) {
    region_kill(walker, (uint32_t)walker->registers.items[*variable].raw.high);
  }
  if (ending.routine->allocates_on_stack) {
    for (size_t number = walker->static_count; number < walker->regions.count; number++) {
      if (walker->regions.items[number].depth == walker->calls.count) {
        region_kill(walker, (uint32_t)number);
      }
    }
    walker->work += walker->regions.count - walker->static_count;
  }
  if (ending.decided == walker->decided) {
    memo_add(walker, &ending.key, result);
  }
  walker_pop_call(walker);
  walker->registers.items[walker->code.operations.items[ending.operation].target] = result;
  walker->next = ending.operation + 1;
}

static Datum allocate(Walker *walker, const Instruction *instruction, Datum size) {
  unsigned flags =
      (instruction->is_on_stack ? 0 : REGION_HEAP) | (instruction->is_zeroed ? REGION_ZEROED : 0);
  Datum pointer = region_create(walker, size, instruction->site, flags);
  VECTOR_LAST(&walker->regions).depth =
      instruction->is_on_stack ? (uint32_t)walker->calls.count : 0;
  return pointer;
}

static void perform_on_arguments(Walker *walker, const Operation *operation, const Origin *origin) {
  Datum operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (uint32_t index = 0; index < operation->argument_count; index++) {
    operands[index] = argument(walker, operation, index);
  }
  const Instruction *instruction = origin->instruction;
  Datum *target = &walker->registers.items[operation->target];
  switch (operation->opcode) {
  case OPCODE_CHOOSE:
    *target = walker_input(walker, (Input){.type = operation->type, .site = instruction->site});
    break;
  case OPCODE_DECLARE:
    region_kill(walker, (uint32_t)target->raw.high);
    *target = region_create(
        walker, instruction->operand_count ? operands[0] : datum_known(instruction->target->size),
        instruction->site, instruction->target->is_read_only ? REGION_READ_ONLY : 0);
    break;
  case OPCODE_DEAD:
    region_kill(walker, (uint32_t)target->raw.high);
    break;
  case OPCODE_COPY:
    contents_copy(walker, operands[0], operands[1], operands[2]);
    break;
  case OPCODE_FILL:
    contents_fill(walker, operands[0], operands[1], operands[2]);
    break;
  case OPCODE_ALLOCATE:
    *target = allocate(walker, instruction, operands[0]);
    break;
  case OPCODE_FREE:
    region_free(walker, operands[0]);
    break;
  default:
    *target = walker_operate(walker, origin->expression, operands);
    break;
  }
}

static void take_branch(Walker *walker, const Operation *branch, Datum left, Datum right) {
  bool outcome = walker_decide_branch(walker, branch, left, right);
  if (walker->is_forced) {
    bool wanted = walker->outcomes.items[walker->branch_count++];
    VECTOR_LAST(&walker->steps).is_infeasible = outcome != wanted;
    outcome = wanted;
  } else if (walker->is_traced) {
    VECTOR_PUSH(&walker->outcomes, outcome);
  }
  walker->next = branch->successors[!outcome];
}

// Paths that have forked are merged where they meet again, and cycles are found at loop heads.
static bool is_checkpoint(const Walker *walker, Notice notice) {
  if (!walker->takes_checkpoints || notice == NOTICE_LOOP_ENTRY || notice == NOTICE_FUNCTION_EXIT) {
    return false;
  }
  return walker->decided > 0 ||
         (notice == NOTICE_LOOP_HEAD && walker->work >= walker->loop_checkpoint_due);
}

static uint32_t site_accessed(const Walker *walker, Datum pointer) {
  const Region *region = &walker->regions.items[pointer.raw.high];
  return pointer.tag != DATUM_ANY && region->size > 0 ? region->site + 1 : 0;
}

static void log_step(Walker *walker, const Operation *operation) {
  ForcedStep step = {.operation = walker->next, .call = VECTOR_LAST(&walker->calls).operation};
  if (operation->opcode != OPCODE_CALL) {
    step.tags[0] = walker->registers.items[operation->left].tag;
    step.tags[1] = walker->registers.items[operation->right].tag;
  }
  if (operation->opcode == OPCODE_LOAD || operation->opcode == OPCODE_STORE) {
    Datum pointer = datum_settle(walker, walker->registers.items[operation->left]);
    step.sites[0] = site_accessed(walker, pointer);
    step.offset = pointer.raw.low;
  } else if (operation->opcode == OPCODE_COPY || operation->opcode == OPCODE_FILL) {
    step.sites[0] = site_accessed(walker, argument(walker, operation, 0));
    step.sites[1] = operation->opcode == OPCODE_COPY
                        ? site_accessed(walker, argument(walker, operation, 1))
                        : 0;
  }
  VECTOR_PUSH(&walker->steps, step);
}

// Performs any operation. WALK_PAUSED means that the path goes on.
static WalkStop perform(Walker *walker) {
  const Operation *operation = &walker->code.operations.items[walker->next];
  if (walker->is_forced && operation->opcode != OPCODE_NOTICE && operation->opcode != OPCODE_JUMP) {
    log_step(walker, operation);
  }
  uint32_t position = walker->next++;
  if (operation->opcode == OPCODE_CALL) {
    call(walker, position);
    return WALK_PAUSED;
  }
  Datum *target = &walker->registers.items[operation->target];
  Datum left = walker->registers.items[operation->left];
  Datum right = walker->registers.items[operation->right];
  switch (operation->opcode) {
  case OPCODE_MOVE:
    *target = left;
    break;
  case OPCODE_CONVERT ... OPCODE_MULTIPLY_OVERFLOWS:
    *target = walker_calculate(walker, operation, left, right);
    break;
  case OPCODE_POINTER_ADD:
    *target = pointer_add(walker, left, right, operation->scale);
    break;
  case OPCODE_READABLE:
  case OPCODE_WRITABLE:
    *target = pointer_check(walker, left, right, operation->opcode == OPCODE_WRITABLE);
    break;
  case OPCODE_LOAD:
    *target = contents_load(walker, left, operation->type);
    break;
  case OPCODE_STORE:
    contents_store(walker, left, operation->type, right);
    break;
  case OPCODE_JUMP:
    walker->next = operation->successors[0];
    break;
  case OPCODE_IF_EQUAL ... OPCODE_IF_FLOAT:
    if (walker->is_forced && walker->branch_count == walker->outcomes.count) {
      return WALK_ENDED;
    }
    take_branch(walker, operation, left, right);
    break;
  case OPCODE_RETURN:
    if (walker->calls.count == 1) {
      return WALK_ENDED;
    }
    leave(walker, left);
    break;
  case OPCODE_HALT:
  case OPCODE_REJECT:
    return WALK_ENDED;
  case OPCODE_VIOLATE:
    return WALK_VIOLATED;
  case OPCODE_UNSUPPORTED:
    return WALK_UNSUPPORTED;
  case OPCODE_NOTICE:
    return is_checkpoint(walker, operation->notice) ? WALK_CHECKPOINT : WALK_PAUSED;
  default:
    perform_on_arguments(walker, operation, &walker->code.origins.items[position]);
    break;
  }
  return WALK_PAUSED;
}

// Stays in one tight loop for as long as the operands are known integers. Returns the next
// operation if this one is done, or NULL.
ALWAYS_INLINE const Operation *perform_quickly(const Walker *walker, const Operation *operations,
                                               Datum *registers, const Operation *operation) {
  if (operation->opcode == OPCODE_CALL) {
    return NULL;
  }
  const Datum *left = &registers[operation->left];
  const Datum *right = &registers[operation->right];
  if (operation->opcode == OPCODE_MOVE) {
    registers[operation->target] = *left;
    return operation + 1;
  }
  if ((left->tag | right->tag) != DATUM_KNOWN) {
    return NULL;
  }
  uint64_t first = left->raw.low;
  uint64_t second = right->raw.low;
  unsigned doubts = 0;
  switch (operation->opcode) {
  case OPCODE_CONVERT ... OPCODE_MULTIPLY_OVERFLOWS:
    registers[operation->target] =
        datum_known(arithmetic_apply(operation->opcode, operation, first, second, &doubts));
    return operation + 1;
  case OPCODE_POINTER_ADD:
    registers[operation->target] = (Datum){
        {(first + second * operation->scale) & operation->mask, left->raw.high}, DATUM_KNOWN};
    return operation + 1;
  case OPCODE_JUMP:
    return &operations[operation->successors[0]];
  case OPCODE_IF_EQUAL:
    return &operations[operation->successors[first != second]];
  case OPCODE_IF_LESS:
    return &operations[operation->successors[first >= second]];
  case OPCODE_IF_SIGNED_LESS:
    return &operations[operation->successors[(int64_t)first >= (int64_t)second]];
  case OPCODE_NOTICE:
    return is_checkpoint(walker, operation->notice) ? NULL : operation + 1;
  default:
    return NULL;
  }
}

// A symbol that has come down to one value is written back as known, for the quick loop's sake.
static void settle_operands(Walker *walker, const Operation *operation) {
  if (operation->opcode != OPCODE_CALL) {
    Datum *registers = walker->registers.items;
    registers[operation->left] = datum_settle(walker, registers[operation->left]);
    registers[operation->right] = datum_settle(walker, registers[operation->right]);
  }
}

static void run_quickly(Walker *walker, uint64_t end) {
  const Operation *operations = walker->code.operations.items;
  const Operation *operation = &operations[walker->next];
  Datum *registers = walker->registers.items;
  uint64_t work = walker->work;
  for (; work < end; work++) {
    const Operation *next = perform_quickly(walker, operations, registers, operation);
    if (!next) {
      break;
    }
    operation = next;
  }
  walker->work = work;
  walker->next = (uint32_t)(operation - operations);
  settle_operands(walker, operation);
}

WalkStop walker_run(Walker *walker, uint64_t work) {
  uint64_t end = walker->work + work;
  while (walker->work < end) {
    if (!walker->is_traced && !walker->is_forced) {
      run_quickly(walker, end);
    }
    walker->work += SLOW_OPERATION_WORK;
    WalkStop stop = perform(walker);
    if (stop != WALK_PAUSED) {
      return stop;
    }
  }
  return is_too_large(walker) ? WALK_TOO_LARGE : WALK_PAUSED;
}
