// The executor lists choices in an order that agrees with every path, so those whose guard holds in
// the model are one execution's choices, in its order.
#include "symex/counterexample.h"

#include "symex/memory/words.h"

typedef struct Contents {
  Choices *choices;
  unsigned word_size;
  Bits object_size;
} Contents;

static void add_word(void *context, Bits index, Bits word) {
  const Contents *contents = context;
  if (index % contents->word_size != 0) {
    return;
  }
  for (unsigned i = 0; i < contents->word_size && index + i < contents->object_size; i++) {
    VECTOR_PUSH(&contents->choices->bytes,
                (ChosenByte){(uint64_t)index + i, (uint8_t)(word >> 8 * i)});
  }
}

static void read_object(Executor *executor, Solver *solver, uint32_t number, Choices *choices,
                        Choice *choice) {
  const SymbolicObject *object = objects_get(executor, number);
  choice->value = object->address ? solver_value(solver, object->address) : 0;
  choice->first_byte = choices->bytes.count;
  if (!object->is_zeroed && object->first_words) {
    Contents contents = {choices, object->word_size, solver_value(solver, object->size)};
    solver_visit_elements(solver, words_arbitrary(executor, number), add_word, &contents);
  }
  choice->byte_count = choices->bytes.count - choice->first_byte;
}

Choices counterexample_read(Executor *executor, Solver *solver) {
  Choices choices = {0};
  VECTOR_EACH(symbolic, &executor->choices) {
    if (!solver_value(solver, symbolic->guard)) {
      continue;
    }
    Choice choice = {.site = symbolic->site};
    if (symbolic->value) {
      choice.value = solver_value(solver, symbolic->value);
    } else {
      read_object(executor, solver, symbolic->object, &choices, &choice);
    }
    VECTOR_PUSH(&choices.choices, choice);
  }
  return choices;
}
