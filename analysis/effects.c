// May-write sets. Each function has a row of bits, closed under calls. The lists that users see can
// be much larger than the program in all, so each is built when it is first asked for.
#include "analysis/effects.h"

#include "analysis/call_order.h"
#include "support/map.h"
#include "support/memory.h"

#include <pthread.h>

// A row has these bits, then one for each global, then one for each written region.
enum {
  BIT_WRITES_MEMORY,
  BIT_ALLOCATES,
  BIT_FREES,
  BIT_FIRST_GLOBAL,
  WORD_BITS = 64,
};

typedef struct Cache {
  pthread_mutex_t lock;
  Map sets; // by function and loop
  VECTOR(WriteSet *) all;
} Cache;

struct Effects {
  const Program *program;
  PointsTo *points_to;
  uint32_t *region_bits; // by region; 0 if it is never written
  IndexList written_regions;
  size_t row_words;
  uint64_t *rows;
  VECTOR(uint64_t) loop_writes; // the write_key() of each assignment to a local in a loop; sorted
  Cache *cache;
};

static uint64_t *row_of(const Effects *effects, uint32_t function) {
  return effects->rows + function * effects->row_words;
}

static void set_bit(uint64_t *row, size_t bit) {
  row[bit / WORD_BITS] |= (uint64_t)1 << (bit % WORD_BITS);
}

static bool has_bit(const uint64_t *row, size_t bit) {
  return (row[bit / WORD_BITS] >> (bit % WORD_BITS)) & 1;
}

static bool merge_row(const Effects *effects, uint64_t *row, const uint64_t *other) {
  uint64_t added = 0;
  for (size_t i = 0; i < effects->row_words; i++) {
    added |= other[i] & ~row[i];
    row[i] |= other[i];
  }
  return added != 0;
}

static bool writes_through_pointer(const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_STORE || instruction->kind == INSTRUCTION_COPY ||
         instruction->kind == INSTRUCTION_FILL || instruction->kind == INSTRUCTION_FREE;
}

// The variable that the pointer is visibly derived from, or NULL.
static Variable *base_variable(const Expression *pointer) {
  while (pointer->kind == OPERATOR_POINTER_ADD) {
    pointer = pointer->operands[0];
  }
  return pointer->kind == OPERATOR_ADDRESS ? pointer->variable : NULL;
}

static uint32_t written_region(const Effects *effects, const Instruction *instruction) {
  if (!writes_through_pointer(instruction) || base_variable(instruction->operands[0])) {
    return REGION_NONE;
  }
  return points_to_region(effects->points_to, instruction->operands[0]);
}

static void number_written_regions(Effects *effects, const Function *function) {
  size_t first_bit = BIT_FIRST_GLOBAL + effects->program->globals.count;
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      uint32_t region = written_region(effects, instruction);
      if (region != REGION_NONE && effects->region_bits[region] == 0) {
        effects->region_bits[region] = (uint32_t)(first_bit + effects->written_regions.count);
        VECTOR_PUSH(&effects->written_regions, region);
      }
    }
  }
}

// Records all but what a callee does. `locals` may be NULL.
static void record_instruction(const Effects *effects, const Instruction *instruction,
                               uint64_t *row, VariableList *locals) {
  Variable *variable = instruction->target;
  if (writes_through_pointer(instruction)) {
    variable = base_variable(instruction->operands[0]);
    set_bit(row, BIT_WRITES_MEMORY);
  }
  if (instruction->kind == INSTRUCTION_ALLOCATE || (variable && variable->in_memory)) {
    set_bit(row, BIT_WRITES_MEMORY);
  }
  if (instruction->kind == INSTRUCTION_ALLOCATE || instruction->kind == INSTRUCTION_FREE) {
    set_bit(row, instruction->kind == INSTRUCTION_FREE ? BIT_FREES : BIT_ALLOCATES);
  }
  uint32_t region = written_region(effects, instruction);
  if (region != REGION_NONE) {
    set_bit(row, effects->region_bits[region]);
  }
  if (variable && !variable->owner) {
    set_bit(row, BIT_FIRST_GLOBAL + variable->slot);
  } else if (variable && locals) {
    VECTOR_PUSH(locals, variable);
  }
}

static void close_under_calls(Effects *effects) {
  const Program *program = effects->program;
  IndexList order = call_order_callees_first(program);
  for (bool changed = true; changed;) {
    changed = false;
    VECTOR_EACH(index, &order) {
      IndexList callees = call_order_callees(program->functions.items[*index]);
      VECTOR_EACH(callee, &callees) {
        changed |= merge_row(effects, row_of(effects, *index), row_of(effects, *callee));
      }
      VECTOR_FREE(&callees);
    }
  }
  VECTOR_FREE(&order);
}

static uint64_t write_key(const Variable *variable, uint32_t block) {
  return (uint64_t)variable->id << 32 | block;
}

static int compare_keys(const void *left, const void *right) {
  uint64_t first = *(const uint64_t *)left;
  uint64_t second = *(const uint64_t *)right;
  return (first > second) - (first < second);
}

Effects *effects_compute(const Program *program) {
  Effects *effects = memory_allocate(1, sizeof(*effects));
  effects->program = program;
  effects->points_to = points_to_compute(program);
  effects->region_bits =
      memory_allocate(points_to_region_count(effects->points_to), sizeof(*effects->region_bits));
  VECTOR_EACH(function, &program->functions) {
    number_written_regions(effects, *function);
  }
  effects->row_words =
      (BIT_FIRST_GLOBAL + program->globals.count + effects->written_regions.count) / WORD_BITS + 1;
  effects->rows = memory_allocate(program->functions.count * effects->row_words, sizeof(uint64_t));
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      VECTOR_EACH(instruction, &(*block)->instructions) {
        record_instruction(effects, instruction, row_of(effects, (*function)->index), NULL);
        if ((*block)->loop != LOOP_NONE && instruction->target && instruction->target->owner) {
          VECTOR_PUSH(&effects->loop_writes, write_key(instruction->target, (*block)->index));
        }
      }
    }
  }
  if (effects->loop_writes.count > 0) {
    qsort(effects->loop_writes.items, effects->loop_writes.count, sizeof(uint64_t), compare_keys);
  }
  close_under_calls(effects);
  effects->cache = memory_allocate(1, sizeof(*effects->cache));
  pthread_mutex_init(&effects->cache->lock, NULL);
  return effects;
}

void effects_free(Effects *effects) {
  VECTOR_EACH(set, &effects->cache->all) {
    VECTOR_FREE(&(*set)->variables);
    VECTOR_FREE(&(*set)->regions);
    free(*set);
  }
  VECTOR_FREE(&effects->cache->all);
  map_free(&effects->cache->sets);
  pthread_mutex_destroy(&effects->cache->lock);
  free(effects->cache);
  points_to_free(effects->points_to);
  free(effects->region_bits);
  VECTOR_FREE(&effects->written_regions);
  VECTOR_FREE(&effects->loop_writes);
  free(effects->rows);
  free(effects);
}

const PointsTo *effects_points_to(const Effects *effects) {
  return effects->points_to;
}

static int compare_variables(const void *left, const void *right) {
  uint32_t first = (*(Variable *const *)left)->id;
  uint32_t second = (*(Variable *const *)right)->id;
  return (first > second) - (first < second);
}

static int compare_indices(const void *left, const void *right) {
  uint32_t first = *(const uint32_t *)left;
  uint32_t second = *(const uint32_t *)right;
  return (first > second) - (first < second);
}

static void sort_set(WriteSet *set) {
  if (set->regions.count > 0) {
    qsort(set->regions.items, set->regions.count, sizeof(uint32_t), compare_indices);
  }
  VariableList *list = &set->variables;
  if (list->count == 0) {
    return;
  }
  qsort(list->items, list->count, sizeof(Variable *), compare_variables);
  size_t kept = 1;
  for (size_t i = 1; i < list->count; i++) {
    if (list->items[i] != list->items[kept - 1]) {
      list->items[kept++] = list->items[i];
    }
  }
  list->count = kept;
}

// In a recursion, a function's memory variable may stand for the object of an outer call.
static bool outlives_call(const Variable *variable, const Function *function) {
  return !function || variable->owner != function || function->is_recursive;
}

// Adds what the row says. `called` is the function whose own locals are left out, or NULL.
static void expand_row(const Effects *effects, const uint64_t *row, const Function *called,
                       WriteSet *set) {
  set->writes_memory = has_bit(row, BIT_WRITES_MEMORY);
  set->allocates = has_bit(row, BIT_ALLOCATES);
  set->frees = has_bit(row, BIT_FREES);
  VECTOR_EACH(global, &effects->program->globals) {
    if (has_bit(row, BIT_FIRST_GLOBAL + (*global)->slot)) {
      VECTOR_PUSH(&set->variables, *global);
    }
  }
  VECTOR_EACH(region, &effects->written_regions) {
    if (!has_bit(row, effects->region_bits[*region])) {
      continue;
    }
    VECTOR_PUSH(&set->regions, *region);
    set->writes_allocations |= points_to_has_allocations(effects->points_to, *region);
    VECTOR_EACH(variable, points_to_variables(effects->points_to, *region)) {
      if (!(*variable)->is_read_only && outlives_call(*variable, called)) {
        VECTOR_PUSH(&set->variables, *variable);
      }
    }
  }
  sort_set(set);
}

static void collect_loop(const Effects *effects, const Function *function, const Loop *loop,
                         WriteSet *set) {
  uint64_t *row = memory_allocate(effects->row_words, sizeof(*row));
  for (uint32_t i = loop->head; i < loop->end; i++) {
    VECTOR_EACH(instruction, &function->blocks.items[i]->instructions) {
      record_instruction(effects, instruction, row, &set->variables);
      if (instruction->kind == INSTRUCTION_CALL) {
        merge_row(effects, row, row_of(effects, instruction->callee->index));
      }
    }
  }
  expand_row(effects, row, NULL, set);
  free(row);
}

static const WriteSet *cached_set(const Effects *effects, const Function *function, int64_t loop) {
  Cache *cache = effects->cache;
  uint64_t key = (uint64_t)(function->index + 1) << 32 | (uint32_t)loop;
  pthread_mutex_lock(&cache->lock);
  WriteSet *set = map_get_pointer(&cache->sets, key);
  if (!set) {
    set = memory_allocate(1, sizeof(*set));
    if (loop == LOOP_NONE) {
      expand_row(effects, row_of(effects, function->index), function, set);
    } else {
      collect_loop(effects, function, &function->loops.items[loop], set);
    }
    map_put_pointer(&cache->sets, key, set);
    VECTOR_PUSH(&cache->all, set);
  }
  pthread_mutex_unlock(&cache->lock);
  return set;
}

const WriteSet *effects_of_loop(const Effects *effects, const Function *function, uint32_t loop) {
  return cached_set(effects, function, loop);
}

bool effects_loop_writes(const Effects *effects, const Function *function, uint32_t loop,
                         const Variable *variable) {
  if (variable->owner != function || variable->in_memory) {
    return write_set_contains(effects_of_loop(effects, function, loop), variable);
  }
  const uint64_t *keys = effects->loop_writes.items;
  size_t low = 0;
  size_t high = effects->loop_writes.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (keys[middle] < write_key(variable, function->loops.items[loop].head)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < effects->loop_writes.count &&
         keys[low] < write_key(variable, function->loops.items[loop].end);
}

const WriteSet *effects_of_call(const Effects *effects, const Function *function) {
  return cached_set(effects, function, LOOP_NONE);
}

bool effects_call_writes(const Effects *effects, const Function *function,
                         const Variable *variable) {
  const uint64_t *row = row_of(effects, function->index);
  if (!variable->owner && has_bit(row, BIT_FIRST_GLOBAL + variable->slot)) {
    return true;
  }
  if (!variable->in_memory || variable->is_read_only || !outlives_call(variable, function)) {
    return false;
  }
  uint32_t bit = effects->region_bits[points_to_region_of_variable(effects->points_to, variable)];
  return bit != 0 && has_bit(row, bit);
}

bool write_set_contains(const WriteSet *set, const Variable *variable) {
  return set->variables.count > 0 && bsearch(&variable, set->variables.items, set->variables.count,
                                             sizeof(Variable *), compare_variables) != NULL;
}
