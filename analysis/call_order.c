// A depth-first search of the call graph.
#include "analysis/call_order.h"

#include "support/memory.h"

typedef struct Visit {
  uint32_t function;
  IndexList callees; // not yet followed
} Visit;

IndexList call_order_callees(const Function *function) {
  IndexList callees = {0};
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (instruction->kind == INSTRUCTION_CALL) {
        VECTOR_PUSH(&callees, instruction->callee->index);
      }
    }
  }
  return callees;
}

static void visit_from(const Program *program, uint32_t root, bool *seen, IndexList *order) {
  VECTOR(Visit) stack = {0};
  seen[root] = true;
  VECTOR_PUSH(&stack, (Visit){root, call_order_callees(program->functions.items[root])});
  while (stack.count > 0) {
    Visit *visit = &VECTOR_LAST(&stack);
    if (visit->callees.count == 0) {
      VECTOR_PUSH(order, visit->function);
      VECTOR_FREE(&visit->callees);
      stack.count--;
      continue;
    }
    uint32_t callee = VECTOR_POP(&visit->callees);
    if (!seen[callee]) {
      seen[callee] = true;
      VECTOR_PUSH(&stack, (Visit){callee, call_order_callees(program->functions.items[callee])});
    }
  }
  VECTOR_FREE(&stack);
}

IndexList call_order_callees_first(const Program *program) {
  IndexList order = {0};
  bool *seen = memory_allocate(program->functions.count, sizeof(*seen));
  for (uint32_t i = 0; i < program->functions.count; i++) {
    if (!seen[i]) {
      visit_from(program, i, seen, &order);
    }
  }
  free(seen);
  return order;
}
