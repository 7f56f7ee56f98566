// Pulls the linear constraints of the checks back through a function. An assignment puts its value
// in, and a loop adds the multiple of its own condition that cancels the drift: `k > 0` under
// `while (j < n) { j++; k--; }` becomes k + j - n. Any choice of relations is sound.
#include "contract/search/sides.h"

#include "analysis/intervals/relations.h"
#include "analysis/monotonicity.h"
#include "support/memory.h"

enum {
  MAXIMUM_RELATIONS = 36,
  MAXIMUM_PULLED = 20,
  MAXIMUM_TRIP_RELATIONS = 12,
  MAXIMUM_ATOMS = 64,
};

typedef struct Puller {
  const Intervals *intervals;
  const Function *function;
  const VariableStepList *steps;
  LinearList wanted;  // what the code from here on needs to know
  LinearList pulled;  // all that was ever wanted
  LinearList context; // conditions and definitions, which help only if they touch the pulled forms
} Puller;

static Linear form_of(const Expression *expression) {
  IntervalState top = state_top();
  return relations_wrapped_form(&(Evaluator){.limit = UINT64_MAX}, &top, expression);
}

// Nothing is learnt from a form with a part that is not linear.
static bool is_useful(const Linear *form) {
  return form->count > 0 && form->offset.low == form->offset.high;
}

static void collect_atom(void *context, const Expression *node) {
  LinearList *atoms = context;
  if (node->kind < OPERATOR_EQUAL || node->kind > OPERATOR_LESS_EQUAL ||
      !relations_cover(node->operands[0]->type)) {
    return;
  }
  Linear difference = form_of(node->operands[0]);
  Linear right = form_of(node->operands[1]);
  if (linear_accumulate(&difference, &right, -1) && is_useful(&difference) &&
      atoms->count < MAXIMUM_ATOMS) {
    VECTOR_PUSH(atoms, difference);
  }
}

static void want(Puller *puller, Linear form) {
  size_t known = puller->pulled.count;
  if (form.count == 0 || known >= MAXIMUM_PULLED || puller->wanted.count >= MAXIMUM_ATOMS) {
    return;
  }
  linear_list_add(&puller->pulled, form);
  linear_normalise(&form);
  VECTOR_EACH(other, &puller->wanted) {
    if (linear_equal(other, &form)) {
      return;
    }
  }
  VECTOR_PUSH(&puller->wanted, form);
}

static void pull_through_assignment(Puller *puller, Variable *target, const Expression *value) {
  Linear form = form_of(value);
  if (form.offset.low != form.offset.high || linear_coefficient(&form, target) != 0) {
    return;
  }
  // The old forms stay wanted, since another path may not pass the assignment.
  for (size_t i = 0, count = puller->wanted.count; i < count; i++) {
    Linear changed = puller->wanted.items[i];
    if (linear_coefficient(&changed, target) != 0 && linear_substitute(&changed, target, &form)) {
      want(puller, changed);
    }
  }
  Linear definition = linear_of_variable(target);
  if (puller->context.count < MAXIMUM_ATOMS && linear_accumulate(&definition, &form, -1)) {
    VECTOR_PUSH(&puller->context, definition);
  }
}

static void pull_through_block(Puller *puller, const Block *block) {
  if (block->exit.kind == EXIT_BRANCH) {
    expression_visit(block->exit.value, collect_atom, &puller->context);
  }
  for (size_t i = block->instructions.count; i-- > 0;) {
    const Instruction *instruction = &block->instructions.items[i];
    if (instruction->kind == INSTRUCTION_ASSIGN && relations_cover(instruction->target->type)) {
      pull_through_assignment(puller, instruction->target, instruction->operands[0]);
    } else if (instruction->kind == INSTRUCTION_ASSUME) {
      expression_visit(instruction->operands[0], collect_atom, &puller->context);
    } else if (instruction->kind == INSTRUCTION_ASSERT &&
               intervals_may_fail(puller->intervals, puller->function, block, i)) {
      LinearList atoms = {0};
      expression_visit(instruction->operands[0], collect_atom, &atoms);
      VECTOR_EACH(atom, &atoms) {
        want(puller, *atom);
      }
      VECTOR_FREE(&atoms);
    }
  }
}

// How much the form changes in each iteration; 0 if that varies.
static SignedBits drift_of(const Linear *form, const VariableStepList *steps) {
  SignedBits drift = 0;
  VECTOR_EACH(step, steps) {
    int64_t coefficient = linear_coefficient(form, step->variable);
    if (coefficient != 0 && step->change.low != step->change.high) {
      return 0;
    }
    drift += coefficient * step->change.low;
  }
  return drift;
}

static LinearList exit_conditions(const Function *function, const Loop *loop) {
  LinearList atoms = {0};
  for (uint32_t i = loop->head; i < loop->end; i++) {
    const BlockExit *exit = &function->blocks.items[i]->exit;
    if (exit->kind == EXIT_BRANCH &&
        !(loop_contains(loop, exit->successors[0]) && loop_contains(loop, exit->successors[1]))) {
      expression_visit(exit->value, collect_atom, &atoms);
    }
  }
  return atoms;
}

static void pull_through_loop(Puller *puller, uint32_t loop) {
  LinearList guards = exit_conditions(puller->function, &puller->function->loops.items[loop]);
  LinearList later = puller->wanted;
  puller->wanted = (LinearList){0};
  VECTOR_EACH(form, &later) {
    SignedBits drift = drift_of(form, &puller->steps[loop]);
    bool is_replaced = false;
    VECTOR_EACH(guard, &guards) {
      SignedBits guard_drift = drift_of(guard, &puller->steps[loop]);
      Linear steady = {0};
      if (drift != 0 && guard_drift != 0 && linear_accumulate(&steady, form, guard_drift) &&
          linear_accumulate(&steady, guard, -drift) && steady.count > 0) {
        want(puller, steady);
        is_replaced = true;
      }
    }
    if (!is_replaced) {
      want(puller, *form);
    }
  }
  VECTOR_FREE(&later);
  VECTOR_FREE(&guards);
}

static bool touches(const Linear *form, const LinearList *list) {
  VECTOR_EACH(other, list) {
    for (unsigned i = 0; i < form->count; i++) {
      if (linear_coefficient(other, form->parts[i].variable) != 0) {
        return true;
      }
    }
  }
  return false;
}

static void add_property_relations(Puller *puller, LinearList *relations) {
  const Function *function = puller->function;
  for (size_t i = function->blocks.count; i-- > 0;) {
    const Block *block = function->blocks.items[i];
    pull_through_block(puller, block);
    if (block_heads_loop(function, block)) {
      pull_through_loop(puller, (uint32_t)block->loop);
    }
  }
  VECTOR_EACH(form, &puller->pulled) {
    linear_list_add(relations, *form);
  }
  // Twice, so that a chain of conditions is followed in either direction.
  for (size_t i = 0; i < 2 * puller->context.count && relations->count < MAXIMUM_RELATIONS; i++) {
    const Linear *form = &puller->context.items[i % puller->context.count];
    if (touches(form, relations) || touches(form, &puller->wanted)) {
      linear_list_add(relations, *form);
    }
  }
}

static void choose_for_function(const Intervals *plain, const Function *function, SideChoice choice,
                                LinearList *relations) {
  VariableStepList *steps = monotonicity_steps(plain, function);
  for (size_t i = 0; i < function->loops.count; i++) {
    monotonicity_add_relations(&steps[i], relations, MAXIMUM_TRIP_RELATIONS);
  }
  if (choice == SIDES_OF_PROPERTIES) {
    Puller puller = {.intervals = plain, .function = function, .steps = steps};
    add_property_relations(&puller, relations);
    VECTOR_FREE(&puller.wanted);
    VECTOR_FREE(&puller.pulled);
    VECTOR_FREE(&puller.context);
  }
  monotonicity_free(steps, function);
}

LinearList *sides_choose(const Intervals *plain, SideChoice choice) {
  const Program *program = intervals_program(plain);
  LinearList *relations = memory_allocate(program->functions.count, sizeof(*relations));
  VECTOR_EACH(function, &program->functions) {
    if ((*function)->loops.count > 0) {
      choose_for_function(plain, *function, choice, &relations[(*function)->index]);
    }
  }
  return relations;
}

size_t sides_count(const LinearList *relations, const Program *program) {
  size_t count = 0;
  for (size_t i = 0; i < program->functions.count; i++) {
    count += relations[i].count;
  }
  return count;
}

void sides_free(LinearList *relations, const Program *program) {
  for (size_t i = 0; relations && i < program->functions.count; i++) {
    VECTOR_FREE(&relations[i]);
  }
  free(relations);
}
