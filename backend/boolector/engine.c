// The Boolector back end: one incremental instance, queried by assumptions. An instance that has
// been stopped never answers again, so it is dropped, and the next query fills a new one.
#include "backend/solving/engine.h"

#include "backend/boolector/library.h"
#include "backend/floats/expander.h"
#include "backend/terms/store.h"
#include "support/memory.h"

#include <assert.h>

enum {
  POLL_NODES = 4096,
  WORK_PER_TERM = 6500,
  WORK_PER_CALLBACK = 7000,
  WORK_PER_NODE_AND_CALLBACK = 2,
  WORK_PER_NODE_AND_QUERY = 1800,
};

typedef struct Instance {
  WordBuilder builder;
  const BoolectorLibrary *library;
  const TermStore *store;
  Btor *btor;
  VECTOR(BoolectorNode *) nodes; // by word
  TermMap words;
  TermList arrays; // the array variables
  TermList pending;
  FloatExpander *floats;
} Instance;

typedef struct BoolectorEngine {
  Engine engine;
  BoolectorLibrary library;
  TermStore *store;
  Instance instance;
  Deadline deadline;
  bool was_stopped;
} BoolectorEngine;

static EngineWord add_word(Instance *instance, BoolectorNode *node) {
  VECTOR_PUSH(&instance->nodes, node);
  return instance->nodes.count - 1;
}

static BoolectorNode *translation(const Instance *instance, Term term) {
  return instance->nodes.items[term_map_get(&instance->words, term)];
}

static BoolectorNode *make_constant(const Instance *instance, unsigned width, Bits value) {
  assert(width <= WORD_MAXIMUM_WIDTH);
  char digits[WORD_MAXIMUM_WIDTH + 1];
  digits[width] = '\0';
  for (; width > 0; value >>= 1) {
    digits[--width] = value & 1 ? '1' : '0';
  }
  return instance->library->constant(instance->btor, digits);
}

static BoolectorNode *make_binary(const Instance *instance, TermKind kind, BoolectorNode *left,
                                  BoolectorNode *right) {
  return instance->library->binary[kind](instance->btor, left, right);
}

static EngineWord build_constant(WordBuilder *builder, unsigned width, Bits value) {
  Instance *instance = (Instance *)builder;
  return add_word(instance, make_constant(instance, width, value));
}

static EngineWord build_application(WordBuilder *builder, const WordShape *shape) {
  Instance *instance = (Instance *)builder;
  const BoolectorLibrary *library = instance->library;
  Btor *btor = instance->btor;
  BoolectorNode *left = instance->nodes.items[shape->operands[0]];
  BoolectorNode *right = instance->nodes.items[shape->operands[1]];
  switch (shape->kind) {
  case TERM_NOT:
    return add_word(instance, library->complement(btor, left));
  case TERM_ITE:
    return add_word(instance,
                    library->cond(btor, left, right, instance->nodes.items[shape->operands[2]]));
  case TERM_EXTRACT:
    return add_word(instance,
                    library->slice(btor, left, shape->low + shape->width - 1, shape->low));
  case TERM_ZERO_EXTEND:
    return add_word(instance,
                    library->uext(btor, left, shape->width - library->get_width(btor, left)));
  case TERM_SIGN_EXTEND:
    return add_word(instance,
                    library->sext(btor, left, shape->width - library->get_width(btor, left)));
  default:
    return add_word(instance, make_binary(instance, shape->kind, left, right));
  }
}

static EngineWord keep_word(WordBuilder *builder, EngineWord word) {
  (void)builder;
  return word;
}

static BoolectorNode *make_variable(const Instance *instance, Term variable) {
  const BoolectorLibrary *library = instance->library;
  Btor *btor = instance->btor;
  unsigned width = term_width(instance->store, variable);
  BoolectorNode *node = library->var(btor, library->bitvec_sort(btor, width), NULL);
  TermRange range = term_range(instance->store, variable);
  for (unsigned is_signed = 0; is_signed < 2; is_signed++) {
    Bits low = range_low(&range, is_signed, width);
    Bits high = range_high(&range, is_signed, width);
    if (bits_truncate(high + 1, width) != low) {
      TermKind less = is_signed ? TERM_SIGNED_LESS : TERM_UNSIGNED_LESS;
      BoolectorNode *below = make_binary(instance, less, node, make_constant(instance, width, low));
      BoolectorNode *above =
          make_binary(instance, less, make_constant(instance, width, high), node);
      library->require(btor,
                       library->complement(btor, make_binary(instance, TERM_OR, below, above)));
    }
  }
  return node;
}

static BoolectorNode *make_read(const Instance *instance, Term array, BoolectorNode *index) {
  return instance->library->apply(instance->btor, &index, 1, translation(instance, array));
}

// The element at `index` of a constant array, a write, a splice or a choice.
static BoolectorNode *make_element(const Instance *instance, const Shape *array,
                                   BoolectorNode *index) {
  const Term *operands = array->operands;
  BoolectorNode *second = translation(instance, operands[1]);
  BoolectorNode *third = translation(instance, operands[2]);
  BoolectorTernary *choose = instance->library->cond;
  if (array->kind == TERM_ARRAY_CONSTANT) {
    return translation(instance, operands[0]);
  }
  if (array->kind == TERM_ITE) {
    BoolectorNode *then = make_read(instance, operands[1], index);
    return choose(instance->btor, translation(instance, operands[0]), then,
                  make_read(instance, operands[2], index));
  }
  BoolectorNode *below = make_read(instance, operands[0], index);
  if (array->kind == TERM_ARRAY_WRITE) {
    return choose(instance->btor, make_binary(instance, TERM_EQUAL, index, second), third, below);
  }
  BoolectorNode *distance = make_binary(instance, TERM_SUBTRACT, index, second);
  BoolectorNode *source =
      make_binary(instance, TERM_ADD, distance, translation(instance, operands[4]));
  BoolectorNode *copied = make_read(instance, operands[3], source);
  return choose(instance->btor, make_binary(instance, TERM_UNSIGNED_LESS, distance, third), copied,
                below);
}

// Boolector's own arrays serve where they can, and functions of the index elsewhere. No array is
// ever equated with another.
static BoolectorNode *make_array(Instance *instance, Term term, const Shape *shape) {
  const BoolectorLibrary *library = instance->library;
  Btor *btor = instance->btor;
  BoolectorSort *index_sort = library->bitvec_sort(btor, shape->detail);
  if (shape->kind == TERM_ARRAY_VARIABLE) {
    VECTOR_PUSH(&instance->arrays, term);
    BoolectorSort *element_sort = library->bitvec_sort(btor, shape->width);
    return library->array(btor, library->array_sort(btor, index_sort, element_sort), NULL);
  }
  BoolectorNode *first = translation(instance, shape->operands[0]);
  BoolectorNode *second = translation(instance, shape->operands[1]);
  BoolectorNode *third = translation(instance, shape->operands[2]);
  if (shape->kind == TERM_ARRAY_WRITE && library->is_array(btor, first)) {
    return library->write(btor, first, second, third);
  }
  if (shape->kind == TERM_ITE && library->is_array(btor, second) &&
      library->is_array(btor, third)) {
    return library->cond(btor, first, second, third);
  }
  BoolectorNode *index = library->param(btor, index_sort, NULL);
  return library->fun(btor, &index, 1, make_element(instance, shape, index));
}

// Its operands are translated.
static EngineWord translate_term(Instance *instance, Term term, const Shape *shape) {
  if (term_index_width(instance->store, term)) {
    return add_word(instance, make_array(instance, term, shape));
  }
  if (float_expander_handles(shape->kind)) {
    return float_expander_expand(instance->floats, term);
  }
  if (shape->kind == TERM_CONSTANT) {
    return build_constant(&instance->builder, shape->width, term_value(instance->store, term));
  }
  if (shape->kind == TERM_VARIABLE) {
    return add_word(instance, make_variable(instance, term));
  }
  if (shape->kind == TERM_ARRAY_READ) {
    BoolectorNode *index = translation(instance, shape->operands[1]);
    return add_word(instance, make_read(instance, shape->operands[0], index));
  }
  WordShape words = {shape->kind, shape->width, shape->detail, {0}};
  for (size_t i = 0; i < ARRAY_LENGTH(words.operands); i++) {
    words.operands[i] = term_map_get(&instance->words, shape->operands[i]);
  }
  return build_application(&instance->builder, &words);
}

// False if the deadline passed first.
static bool translate(Instance *instance, Term root, Deadline deadline) {
  TermList *pending = &instance->pending;
  pending->count = 0;
  VECTOR_PUSH(pending, root);
  size_t next_poll = instance->nodes.count + POLL_NODES;
  while (pending->count > 0) {
    if (instance->nodes.count >= next_poll) {
      next_poll = instance->nodes.count + POLL_NODES;
      if (deadline_passed(deadline)) {
        return false;
      }
    }
    size_t count = pending->count;
    Term term = VECTOR_LAST(pending);
    if (!translation(instance, term)) {
      Shape shape = shape_of(instance->store, term);
      for (unsigned i = shape_operand_count(&shape); i-- > 0;) {
        if (!translation(instance, shape.operands[i])) {
          VECTOR_PUSH(pending, shape.operands[i]);
        }
      }
      if (pending->count > count) {
        continue;
      }
      term_map_put(&instance->words, term, translate_term(instance, term, &shape));
      deadline_charge(deadline, WORK_PER_TERM);
    }
    pending->count--;
  }
  return true;
}

static int32_t should_stop(void *context) {
  BoolectorEngine *engine = context;
  deadline_charge(engine->deadline,
                  WORK_PER_CALLBACK + WORK_PER_NODE_AND_CALLBACK * engine->instance.nodes.count);
  engine->was_stopped |= deadline_passed(engine->deadline);
  return engine->was_stopped;
}

static void start_instance(BoolectorEngine *engine) {
  const BoolectorLibrary *library = &engine->library;
  Instance *instance = &engine->instance;
  *instance = (Instance){.builder = {build_constant, build_application, keep_word},
                         .library = library,
                         .store = engine->store,
                         .btor = library->create()};
  add_word(instance, NULL);
  instance->floats = float_expander_create(engine->store, &instance->builder, &instance->words);
  boolector_library_set_option(library, instance->btor, "incremental", 1);
  boolector_library_set_option(library, instance->btor, "model-gen", 1);
  boolector_library_set_option(library, instance->btor, "auto-cleanup", 1);
  library->set_sat_solver(instance->btor, "cadical");
  library->set_term(instance->btor, should_stop, engine);
}

static void drop_instance(Instance *instance) {
  if (instance->btor) {
    instance->library->destroy(instance->btor);
    VECTOR_FREE(&instance->nodes);
    term_map_free(&instance->words);
    VECTOR_FREE(&instance->arrays);
    VECTOR_FREE(&instance->pending);
    float_expander_free(instance->floats);
    instance->btor = NULL;
  }
}

static Bits parse_binary(const char *digits) {
  Bits value = 0;
  for (; *digits; digits++) {
    value = value << 1 | (*digits == '1');
  }
  return value;
}

static bool read_variable(void *context, Term variable, Bits *value) {
  const Instance *instance = context;
  BoolectorNode *node = translation(instance, variable);
  if (node) {
    const char *digits = instance->library->bv_assignment(instance->btor, node);
    *value = parse_binary(digits);
    instance->library->free_bv_assignment(instance->btor, digits);
  }
  return node != NULL;
}

static void fill_model(Instance *instance, Model *model) {
  model->read_variable = read_variable;
  model->engine = instance;
  VECTOR_EACH(array, &instance->arrays) {
    char **indices = NULL;
    char **values = NULL;
    uint32_t count = 0;
    instance->library->array_assignment(instance->btor, translation(instance, *array), &indices,
                                        &values, &count);
    for (uint32_t i = 0; i < count; i++) {
      model_set_element(model, (ArrayElement){.array = *array,
                                              .index = parse_binary(indices[i]),
                                              .value = parse_binary(values[i])});
    }
    if (count > 0) {
      instance->library->free_array_assignment(instance->btor, indices, values, count);
    }
  }
}

static SolverAnswer check(Engine *base, const Term *conditions, size_t count, SolverLimits limits,
                          Model *model) {
  BoolectorEngine *engine = (BoolectorEngine *)base;
  Instance *instance = &engine->instance;
  engine->deadline = limits.deadline;
  if (!instance->btor) {
    start_instance(engine);
  }
  for (size_t i = 0; i < count; i++) {
    if (!translate(instance, conditions[i], limits.deadline)) {
      return SOLVER_UNKNOWN;
    }
  }
  for (size_t i = 0; i < count; i++) {
    engine->library.assume(instance->btor, translation(instance, conditions[i]));
  }
  deadline_charge(limits.deadline, WORK_PER_NODE_AND_QUERY * instance->nodes.count);
  int32_t status = engine->library.sat(instance->btor);

  if (engine->was_stopped ||
      (status != BOOLECTOR_SATISFIABLE && status != BOOLECTOR_UNSATISFIABLE)) {
    drop_instance(instance);
    engine->was_stopped = false;
    return SOLVER_UNKNOWN;
  }
  if (status == BOOLECTOR_UNSATISFIABLE) {
    return SOLVER_UNSATISFIABLE;
  }
  fill_model(instance, model);
  return SOLVER_SATISFIABLE;
}

static void free_engine(Engine *base) {
  drop_instance(&((BoolectorEngine *)base)->instance);
  free(base);
}

Engine *boolector_engine_create(TermStore *store) {
  BoolectorEngine *engine = memory_allocate(1, sizeof(BoolectorEngine));
  *engine = (BoolectorEngine){.engine = {check, free_engine}, .store = store};
  if (!boolector_library_load(&engine->library)) {
    free(engine);
    return NULL;
  }
  return &engine->engine;
}
