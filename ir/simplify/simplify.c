// The simplifier's passes, in order.
#include "ir/simplify/simplify.h"

#include "ir/edit.h"
#include "ir/fold.h"

static const Expression *fold(void *arena, const Expression *node) {
  return fold_node(arena, node);
}

void simplify_program(Program *program, bool validate) {
  (void)validate;
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      edit_rewrite_block(&program->arena, *block, fold, &program->arena);
    }
  }
}
