// Evaluates terms with an explicit stack, visiting only the branches that the model takes.
#include "backend/solving/model.h"

#include "backend/terms/rewrite.h"

// A slot holds a small value plus one, or this flag and an index into `large_values`.
static const uint32_t SLOT_IS_LARGE = (uint32_t)1 << 31;

typedef struct ModelFrame {
  Term term;
  // For a read: how far the search for its element has come.
  Term array;
  Bits index;
} ModelFrame;

void model_clear(Model *model) {
  VECTOR_FREE(&model->elements);
  map_free(&model->element_by_index);
  term_map_free(&model->newest_element);
  term_map_free(&model->slots);
  VECTOR_FREE(&model->large_values);
  VECTOR_FREE(&model->frames);
}

// Returns the element, or NULL and the key at which to put it.
static const ArrayElement *find_element(const Model *model, Term array, Bits index, uint64_t *key) {
  *key = hash_combine(hash_combine(array, (uint64_t)index), (uint64_t)(index >> 64));
  for (uint64_t found; (found = map_get(&model->element_by_index, *key)) != 0; ++*key) {
    const ArrayElement *element = &model->elements.items[found - 1];
    if (element->array == array && element->index == index) {
      return element;
    }
  }
  return NULL;
}

const ArrayElement *model_set_element(Model *model, ArrayElement element) {
  uint64_t key;
  const ArrayElement *existing = find_element(model, element.array, element.index, &key);
  if (!existing) {
    element.next = term_map_get(&model->newest_element, element.array);
    VECTOR_PUSH(&model->elements, element);
    map_put(&model->element_by_index, key, model->elements.count);
    term_map_put(&model->newest_element, element.array, model->elements.count);
  }
  return existing;
}

void model_visit_elements(const Model *model, Term array, SolverElementVisitor *visit,
                          void *context) {
  for (uint32_t next = term_map_get(&model->newest_element, array); next;) {
    const ArrayElement *element = &model->elements.items[next - 1];
    next = element->next;
    visit(context, element->index, element->value);
  }
}

// Gives the value if it is known. Otherwise queues the term, which moves the frames.
static bool demand(Model *model, Term term, Bits *value) {
  const TermNode *node = node_of(model->store, term);
  if (node->kind == TERM_CONSTANT) {
    *value = node_value(node);
    return true;
  }
  uint32_t slot = term_map_get(&model->slots, term);
  if (!slot) {
    VECTOR_PUSH(&model->frames, (ModelFrame){.term = term});
    return false;
  }
  *value = slot & SLOT_IS_LARGE ? model->large_values.items[slot & ~SLOT_IS_LARGE] : slot - 1;
  return true;
}

// Moves a read's search to the next array. Returns false if it has to wait for a value.
static bool pass_array(Model *model, ModelFrame *frame, const Shape *array, Term *found) {
  const TermStore *store = model->store;
  const Term *operands = array->operands;
  Bits values[3] = {0};
  if (array->kind == TERM_ARRAY_CONSTANT) {
    *found = operands[0];
  } else if (array->kind == TERM_ITE) {
    if (!demand(model, operands[0], &values[0])) {
      return false;
    }
    frame->array = operands[values[0] ? 1 : 2];
  } else if (array->kind == TERM_ARRAY_WRITE) {
    WriteRun run = arrays_run_of(store, frame->array);
    if (run.base && !demand(model, run.base, &values[0])) {
      return false;
    }
    Bits offset = bits_truncate(frame->index - values[0], array->detail);
    Term write = arrays_find_in_run(store, frame->array, offset);
    *found = write ? node_of(store, write)->operands[2] : TERM_NONE;
    frame->array = write ? frame->array : run.below;
  } else {
    if (!demand(model, operands[1], &values[0]) || !demand(model, operands[2], &values[1]) ||
        !demand(model, operands[4], &values[2])) {
      return false;
    }
    Bits distance = bits_truncate(frame->index - values[0], array->detail);
    frame->array = operands[distance < values[1] ? 3 : 0];
    if (distance < values[1]) {
      frame->index = bits_truncate(distance + values[2], array->detail);
    }
  }
  return true;
}

static bool evaluate_read(Model *model, const Shape *read, Bits *result) {
  ModelFrame *frame = &VECTOR_LAST(&model->frames);
  if (!frame->array) {
    if (!demand(model, read->operands[1], result)) {
      return false;
    }
    *frame = (ModelFrame){frame->term, read->operands[0], *result};
  }
  while (!node_is(model->store, frame->array, TERM_ARRAY_VARIABLE)) {
    Shape array = shape_of(model->store, frame->array);
    Term found = TERM_NONE;
    if (!pass_array(model, frame, &array, &found)) {
      return false;
    }
    if (found) {
      return demand(model, found, result);
    }
  }
  uint64_t key;
  const ArrayElement *element = find_element(model, frame->array, frame->index, &key);
  *result = element ? element->value : 0;
  return true;
}

static Bits variable_value(const Model *model, Term variable) {
  Bits value;
  if (model->read_variable && model->read_variable(model->engine, variable, &value)) {
    return value;
  }
  return term_range(model->store, variable).unsigned_low;
}

// Evaluates the term of the last frame, or queues an operand and returns false.
static bool evaluate(Model *model, Term term, Bits *result) {
  Shape shape = shape_of(model->store, term);
  Bits values[SHAPE_MAXIMUM_OPERANDS] = {0};
  if (shape.kind == TERM_VARIABLE) {
    *result = variable_value(model, term);
    return true;
  }
  if (shape.kind == TERM_ARRAY_READ) {
    return evaluate_read(model, &shape, result);
  }
  if (shape.kind == TERM_ITE) {
    return demand(model, shape.operands[0], &values[0]) &&
           demand(model, shape.operands[values[0] ? 1 : 2], result);
  }
  for (unsigned i = 0; i < SHAPE_MAXIMUM_OPERANDS && shape.operands[i]; i++) {
    if (!demand(model, shape.operands[i], &values[i])) {
      return false;
    }
    if (shape.kind == TERM_AND && values[i] == 0) {
      break;
    }
  }
  *result = shape_evaluate(model->store, &shape, values);
  return true;
}

Bits model_value(Model *model, Term term) {
  Bits value = 0;
  demand(model, term, &value);
  while (model->frames.count > 0) {
    Term current = VECTOR_LAST(&model->frames).term;
    if (evaluate(model, current, &value)) {
      model->frames.count--;
      uint32_t slot = (uint32_t)value + 1;
      if (value >= SLOT_IS_LARGE - 1) {
        slot = SLOT_IS_LARGE | model->large_values.count;
        VECTOR_PUSH(&model->large_values, value);
      }
      term_map_put(&model->slots, current, slot);
    }
  }
  return value;
}

bool model_satisfies(Model *model, const Term *conditions, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (!model_value(model, conditions[i])) {
      return false;
    }
  }
  return true;
}
