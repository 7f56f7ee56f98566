// A cache of the results of pure recursive functions. A call that made no fork and returned has
// violated nothing, and would do the same again.
#include "techniques/exhaust/walk/walker.h"

#include "support/memory.h"

#include <string.h>

enum {
  CACHE_SIZE = 1 << 16,
};

typedef enum Purity {
  PURITY_UNSEEN,
  PURITY_PURE,
  PURITY_IMPURE,
} Purity;

typedef struct Result {
  MemoKey key;
  uint64_t value;
} Result;

typedef struct Memo {
  uint8_t *purity; // by function
  Result *results;
} Memo;

static void find_impurity(void *context, const Expression *expression) {
  bool *is_impure = context;
  *is_impure |= expression->reads_memory || expression->type.kind == TYPE_POINTER ||
                (expression->kind == OPERATOR_VARIABLE && !expression->variable->owner);
}

static bool is_pure_itself(const Function *function, IndexList *callees) {
  bool is_impure = false;
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      const Variable *target = instruction->target;
      is_impure |= instruction->kind == INSTRUCTION_ALLOCATE ||
                   (target && (target->in_memory || !target->owner));
      for (uint32_t index = 0; index < instruction->operand_count; index++) {
        expression_visit(instruction->operands[index], find_impurity, &is_impure);
      }
      if (instruction->kind == INSTRUCTION_CALL) {
        VECTOR_PUSH(callees, instruction->callee->index);
      }
    }
    if ((*block)->exit.value) {
      expression_visit((*block)->exit.value, find_impurity, &is_impure);
    }
  }
  return !is_impure;
}

static bool is_pure(const Program *program, uint8_t *purity, uint32_t function) {
  if (purity[function] != PURITY_UNSEEN) {
    return purity[function] == PURITY_PURE;
  }
  IndexList pending = {0};
  IndexList visited = {0};
  VECTOR_PUSH(&pending, function);
  bool holds = true;
  while (holds && pending.count > 0) {
    uint32_t next = VECTOR_POP(&pending);
    holds = purity[next] != PURITY_IMPURE;
    if (purity[next] == PURITY_UNSEEN) {
      purity[next] = PURITY_PURE;
      VECTOR_PUSH(&visited, next);
      holds = is_pure_itself(program->functions.items[next], &pending);
    }
  }
  VECTOR_EACH(next, &visited) {
    purity[*next] = holds ? PURITY_PURE : PURITY_IMPURE;
  }
  VECTOR_FREE(&pending);
  VECTOR_FREE(&visited);
  return holds;
}

MemoKey memo_key(Walker *walker, const Function *function, const Datum *arguments) {
  // A path that is traced must take every branch, and an abstract one every checkpoint.
  if (!function->is_recursive || walker->precision || walker->recorder ||
      function->parameter_count > MEMO_MOST_ARGUMENTS ||
      !raw_value_is_narrow_integer(function->result)) {
    return (MemoKey){0};
  }
  const Program *program = walker->code.program;
  if (!walker->memo) {
    walker->memo = memory_allocate(1, sizeof(Memo));
    walker->memo->purity = memory_allocate(program->functions.count, sizeof(uint8_t));
    walker->memo->results = memory_allocate(CACHE_SIZE, sizeof(Result));
  }
  MemoKey key = {.function = function->index + 1};
  for (uint32_t index = 0; index < function->parameter_count; index++) {
    Datum argument = datum_settle(walker, arguments[index]);
    if (argument.tag != DATUM_KNOWN ||
        !raw_value_is_narrow_integer(function->locals.items[index]->type)) {
      return (MemoKey){0};
    }
    key.arguments[index] = argument.raw.low;
  }
  return is_pure(program, walker->memo->purity, function->index) ? key : (MemoKey){0};
}

static Result *slot_of(const Walker *walker, const MemoKey *key) {
  uint64_t hash = key->function;
  for (size_t index = 0; index < MEMO_MOST_ARGUMENTS; index++) {
    hash = hash_combine(hash, key->arguments[index]);
  }
  return &walker->memo->results[hash % CACHE_SIZE];
}

bool memo_find(const Walker *walker, const MemoKey *key, Datum *result) {
  const Result *slot = key->function ? slot_of(walker, key) : NULL;
  if (!slot || memcmp(&slot->key, key, sizeof(*key)) != 0) {
    return false;
  }
  *result = datum_known(slot->value);
  return true;
}

void memo_add(Walker *walker, const MemoKey *key, Datum result) {
  if (key->function && result.tag == DATUM_KNOWN) {
    *slot_of(walker, key) = (Result){*key, result.raw.low};
  }
}

void memo_free(Walker *walker) {
  if (walker->memo) {
    free(walker->memo->purity);
    free(walker->memo->results);
    free(walker->memo);
  }
}
