// Tries ever finer precisions. Each attempt is sound by itself, so their order bears only on cost.
#include "techniques/shape/shape.h"

#include "ir/edit.h"
#include "support/memory.h"
#include "techniques/shape/attempt.h"
#include "techniques/shape/numbers.h"

enum {
  MOST_LANDMARKS = 24,
  WORK_PER_ATTEMPT = 20000000,
  WORK_IN_ALL = 60000000,
};

typedef struct Setting {
  Precision precision;
  bool later_field_owns;
} Setting;

static const Setting settings[] = {
    {.precision = {.exact_limit = 1}},
    {.precision = {.exact_limit = 2, .tells_data = true, .tells_landmarks = true}},
    {.precision = {.exact_limit = 1}, .later_field_owns = true},
    {.precision = {.exact_limit = 1, .tells_sites = true}},
    {.precision = {.exact_limit = 1, .tells_data = true, .tells_contents = true}},
    {.precision =
         {.exact_limit = 2, .tells_data = true, .tells_landmarks = true, .tells_zones = true}},
    {.precision = {.exact_limit = 32, .tells_data = true, .tells_landmarks = true}},
    {.precision = {.exact_limit = 2,
                   .tells_data = true,
                   .tells_landmarks = true,
                   .tells_sites = true,
                   .tells_contents = true}},
    {.precision = {.exact_limit = 2, .tells_data = true, .tells_sites = true},
     .later_field_owns = true},
};

// Whether a heap allocation is in a loop, or in a function that a loop leads to.
static bool allocates_repeatedly(const Program *program) {
  bool *repeats = memory_allocate(program->functions.count, sizeof(bool));
  VECTOR(const Function *) pending = {0};
  VECTOR_EACH(function, &program->functions) {
    VECTOR_PUSH(&pending, *function);
  }
  bool found = false;
  while (pending.count > 0 && !found) {
    const Function *function = VECTOR_POP(&pending);
    VECTOR_EACH(block, &function->blocks) {
      if ((*block)->loop == LOOP_NONE && !repeats[function->index]) {
        continue;
      }
      VECTOR_EACH(instruction, &(*block)->instructions) {
        found |= instruction->kind == INSTRUCTION_ALLOCATE && !instruction->is_on_stack;
        if (instruction->callee && !repeats[instruction->callee->index]) {
          repeats[instruction->callee->index] = true;
          VECTOR_PUSH(&pending, instruction->callee);
        }
      }
    }
  }
  VECTOR_FREE(&pending);
  free(repeats);
  return found;
}

static void add_landmark(Landmarks *landmarks, const Expression *expression) {
  if (expression->kind != OPERATOR_CONSTANT || !number_tracks(expression->type)) {
    return;
  }
  SignedBits number = number_constant(expression->type, expression->value).low;
  bool is_new = landmarks->count < MOST_LANDMARKS;
  VECTOR_EACH(landmark, landmarks) {
    is_new &= *landmark != number;
  }
  if (is_new) {
    VECTOR_PUSH(landmarks, number);
  }
}

static void note_comparison(void *landmarks, const Expression *expression) {
  if (expression->kind >= OPERATOR_EQUAL && expression->kind <= OPERATOR_LESS_EQUAL) {
    add_landmark(landmarks, expression->operands[0]);
    add_landmark(landmarks, expression->operands[1]);
  }
}

static Landmarks find_landmarks(const Program *program) {
  Landmarks landmarks = {0};
  VECTOR_PUSH(&landmarks, 0);
  VECTOR_EACH(function, &program->functions) {
    edit_visit_function(*function, note_comparison, &landmarks);
  }
  return landmarks;
}

// Changes the attempt in the way that may get past `stop`. False if nothing is left to try.
static bool adapt(Attempt *attempt, size_t *level, PathStop stop) {
  if (stop == STOP_MAY_LEAK && !attempt->keeps_named_pointers) {
    attempt->keeps_named_pointers = true;
    return true;
  }

  return stop != STOP_FINISHED && stop != STOP_UNSUPPORTED && ++*level < ARRAY_LENGTH(settings);
}

ShapeResult shape_prove(const Program *program, Deadline deadline) {
  if (program->variables.count >= OFFSET_LIMIT || !allocates_repeatedly(program)) {
    return (ShapeResult){0};
  }
  Landmarks landmarks = find_landmarks(program);
  Attempt attempt = {.program = program, .landmarks = &landmarks, .deadline = deadline};
  AttemptResult result;
  size_t level = 0;
  uint64_t work = 0;
  do {
    attempt.precision = settings[level].precision;
    attempt.later_field_owns = settings[level].later_field_owns;
    attempt.work_limit =
        WORK_IN_ALL - work < WORK_PER_ATTEMPT ? WORK_IN_ALL - work : WORK_PER_ATTEMPT;
    result = attempt_run(&attempt);
    work += result.work;
  } while (work < WORK_IN_ALL && adapt(&attempt, &level, result.stop));
  VECTOR_FREE(&landmarks);
  return (ShapeResult){result.stop == STOP_FINISHED, result.heap_count};
}
