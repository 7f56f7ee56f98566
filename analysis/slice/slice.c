// Removes the instructions, arguments, results and branches outside the cone of influence.
#include "analysis/slice/slice.h"

#include "analysis/slice/relevance.h"
#include "ir/edit.h"
#include "ir/simplify/simplify.h"

typedef struct Slicer {
  Program *program;
  Relevance *relevance;
  bool changed;
} Slicer;

static void discard_value(Slicer *slicer, const Expression **value) {
  if ((*value)->kind != OPERATOR_CONSTANT) {
    *value = expression_constant(&slicer->program->arena, (*value)->type, 0);
    slicer->changed = true;
  }
}

static void slice_call(Slicer *slicer, Instruction *call) {
  for (uint32_t i = 0; i < call->operand_count; i++) {
    if (!relevance_of_variable(slicer->relevance, call->callee->locals.items[i])) {
      discard_value(slicer, &call->operands[i]);
    }
  }
  if (call->target && !relevance_of_variable(slicer->relevance, call->target)) {
    call->target = NULL;
  }
}

static void slice_block(Slicer *slicer, const Function *function, Block *block) {
  InstructionList *instructions = &block->instructions;
  size_t kept = 0;
  for (size_t i = 0; i < instructions->count; i++) {
    if (relevance_of_instruction(slicer->relevance, function, block, i)) {
      if (instructions->items[i].callee) {
        slice_call(slicer, &instructions->items[i]);
      }
      instructions->items[kept++] = instructions->items[i];
    }
  }
  slicer->changed |= kept != instructions->count;
  instructions->count = kept;

  Block *shortcut = relevance_shortcut(slicer->relevance, function, block);
  if (shortcut) {
    edit_goto(block, shortcut);
    slicer->changed = true;
  } else if (block->exit.kind == EXIT_RETURN && block->exit.value &&
             !relevance_of_result(slicer->relevance, function)) {
    discard_value(slicer, &block->exit.value);
  }
}

static void note_heap_test(void *found, const Expression *node) {
  *(bool *)found |= node->kind == OPERATOR_HEAP_IS_EMPTY || node->kind == OPERATOR_HEAP_IS_TRACKED;
}

void slice_program(Program *program, bool validate) {
  // A leak check depends on every pointer and allocation.
  bool tests_heap = program->tracks_leaks;
  edit_visit_program(program, note_heap_test, &tests_heap);
  if (tests_heap) {
    return;
  }
  Slicer slicer = {program, relevance_compute(program), false};
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      slice_block(&slicer, *function, *block);
    }
  }
  relevance_free(slicer.relevance);
  if (slicer.changed) {
    program_normalise(program);
    edit_drop_unused(program);
    simplify_program(program, validate);
  }
}
