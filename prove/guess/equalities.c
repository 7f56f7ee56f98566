// Picks the variables to sample at each place, gathers rows of their values, and turns the
// relations among them into guesses. Rows are read as exact integers, so those after a wrap-around
// are left out; the guesses themselves wrap, which is what keeps them inductive.
#include "prove/guess/equalities.h"

#include "interpreter/code/code.h"
#include "ir/fold.h"
#include "ir/liveness.h"
#include "prove/guess/equalities_ideal.h"
#include "prove/guess/equalities_sampler.h"
#include "support/map.h"
#include "support/memory.h"

#include <string.h>

enum {
  MOST_PLACES = 64,
  MOST_VARIABLES = IDEAL_MOST_COLUMNS / 2,
  MOST_ROWS = 768,
  MOST_EARLY_ROWS_PER_RUN = 12,
  LATE_ITERATION = 64,
  HIGHEST_DEGREE = 6,
  MOST_COLUMNS_FOR_ENTRY_PRODUCTS = 9,
  MOST_PRODUCTS = 12, // guesses at one place
  FEWEST_VALUES_FOR_CONGRUENCE = 4,
  NARROWEST_WIDTH = 32,
};

// In the order in which they are columns, so that what changes is expressed by what does not.
typedef enum Role {
  ROLE_FIXED,
  ROLE_ON_ENTRY,
  ROLE_CHANGED,
} Role;

typedef struct Table {
  Invariant place;
  size_t column_count;
  const Expression *columns[IDEAL_MOST_COLUMNS];
  Role roles[IDEAL_MOST_COLUMNS];
  VECTOR(int64_t) values;
  size_t row_count;
  size_t offered_count;
  int64_t previous[IDEAL_MOST_COLUMNS];
  uint64_t run; // of that row
  size_t rows_in_run;
} Table;

typedef struct Guesser {
  const Program *program;
  const Effects *effects;
  Arena *arena;
  VECTOR(Table) tables;
  Map seen_rows;
  uint64_t spoiled_run;
  bool has_products;
  InvariantList *guesses;
} Guesser;

typedef struct Mentions {
  Map is_listed;
  VariableList variables;
} Mentions;

static bool is_sampled(Type type) {
  return type_is_integer(type) && type.width <= RAW_VALUE_NARROW_WIDTH;
}

static void mention(Mentions *mentions, Variable *variable) {
  if (variable && !variable->in_memory && is_sampled(variable->type) &&
      !map_get(&mentions->is_listed, variable->id)) {
    map_put(&mentions->is_listed, variable->id, 1);
    VECTOR_PUSH(&mentions->variables, variable);
  }
}

static void mention_read(void *context, const Expression *expression) {
  mention(context, expression->kind == OPERATOR_VARIABLE ? expression->variable : NULL);
}

static void mention_blocks(Mentions *mentions, const Function *function, size_t first, size_t end) {
  for (size_t index = first; index < end && index < function->blocks.count; index++) {
    const Block *block = function->blocks.items[index];
    VECTOR_EACH(instruction, &block->instructions) {
      mention(mentions, instruction->target);
      for (uint32_t operand = 0; operand < instruction->operand_count; operand++) {
        expression_visit(instruction->operands[operand], mention_read, mentions);
      }
    }
    if (block->exit.value) {
      expression_visit(block->exit.value, mention_read, mentions);
    }
  }
}

static void mentions_free(Mentions *mentions) {
  map_free(&mentions->is_listed);
  VECTOR_FREE(&mentions->variables);
}

static bool is_written(const WriteSet *writes, const Variable *variable) {
  VECTOR_EACH(written, &writes->variables) {
    if (*written == variable) {
      return true;
    }
  }
  return false;
}

static void add_column(Guesser *guesser, Table *table, Variable *variable, Role role) {
  const Expression *value = expression_variable(guesser->arena, variable);
  if (role == ROLE_ON_ENTRY) {
    value = expression_new(guesser->arena, OPERATOR_AT_ENTRY, variable->type, &value);
  }
  if (table->column_count < IDEAL_MOST_COLUMNS) {
    table->columns[table->column_count] = value;
    table->roles[table->column_count++] = role;
  }
}

static void add_variable(Guesser *guesser, Table *table, Variable *variable, bool is_changed,
                         bool has_entry) {
  add_column(guesser, table, variable, is_changed ? ROLE_CHANGED : ROLE_FIXED);
  if (is_changed && has_entry) {
    add_column(guesser, table, variable, ROLE_ON_ENTRY);
  }
}

static void add_table(Guesser *guesser, const Table *table) {
  for (size_t column = 0; column < table->column_count; column++) {
    if (table->roles[column] == ROLE_CHANGED && guesser->tables.count < MOST_PLACES) {
      VECTOR_PUSH(&guesser->tables, *table);
      return;
    }
  }
}

// The loop's own variables come first, in case there are too many.
static void plan_loop(Guesser *guesser, const Function *function, const Liveness *liveness,
                      uint32_t number) {
  const Loop *loop = &function->loops.items[number];
  const WriteSet *writes = effects_of_loop(guesser->effects, function, number);
  Mentions mentions = {0};
  mention_blocks(&mentions, function, loop->head, loop->end);
  VECTOR_EACH(written, &writes->variables) {
    mention(&mentions, *written);
  }
  mention_blocks(&mentions, function, loop->end, function->blocks.count);
  mention_blocks(&mentions, function, 0, loop->head);
  Table table = {.place = {.place = INVARIANT_AT_LOOP, .function = function, .loop = number}};
  size_t taken = 0;
  VECTOR_EACH(variable, &mentions.variables) {
    if (taken < MOST_VARIABLES &&
        liveness_is_live(liveness, function->blocks.items[loop->head], *variable)) {
      taken++;
      add_variable(guesser, &table, *variable, is_written(writes, *variable),
                   !loop->has_side_entry);
    }
  }
  add_table(guesser, &table);
  mentions_free(&mentions);
}

static void plan_recursion(Guesser *guesser, const Function *function) {
  Table entry = {.place = {.place = INVARIANT_AT_ENTRY, .function = function}};
  Table exit = {.place = {.place = INVARIANT_AT_EXIT, .function = function}};
  VECTOR_EACH(local, &function->locals) {
    if ((*local)->in_memory || !is_sampled((*local)->type)) {
      continue;
    }
    if (!exit.place.result && type_equal((*local)->type, function->result)) {
      exit.place.result = *local;
      add_column(guesser, &exit, *local, ROLE_CHANGED);
    }
    if ((*local)->slot < function->parameter_count) {
      add_column(guesser, &entry, *local, ROLE_CHANGED);
      add_column(guesser, &exit, *local, ROLE_ON_ENTRY);
    }
  }
  Mentions mentions = {0};
  mention_blocks(&mentions, function, 0, function->blocks.count);
  VECTOR_EACH(variable, &mentions.variables) {
    if (!(*variable)->owner && exit.column_count < MOST_VARIABLES) {
      bool is_changed = is_written(effects_of_call(guesser->effects, function), *variable);
      add_variable(guesser, &entry, *variable, is_changed, false);
      add_variable(guesser, &exit, *variable, is_changed, true);
    }
  }
  add_table(guesser, &entry);
  add_table(guesser, &exit);
  mentions_free(&mentions);
}

static void plan_function(Guesser *guesser, const Function *function) {
  if (function->is_recursive) {
    plan_recursion(guesser, function);
  }
  if (function->loops.count == 0) {
    return;
  }
  Liveness *liveness = liveness_compute(function);
  for (uint32_t loop = 0; loop < function->loops.count && loop < MOST_PLACES; loop++) {
    plan_loop(guesser, function, liveness, loop);
  }
  liveness_free(liveness);
}

// Unsigned arithmetic wraps without a sign, but small inputs rarely lead to long leaps otherwise.
static bool has_leapt(const Table *table, const int64_t *row) {
  for (size_t column = 0; column < table->column_count; column++) {
    unsigned width = table->columns[column]->type.width;
    SignedBits leap = (SignedBits)row[column] - table->previous[column];
    if (table->roles[column] == ROLE_CHANGED && width >= NARROWEST_WIDTH &&
        !type_is_signed(table->columns[column]->type) && (leap < 0 ? -leap : leap) >> (width - 8)) {
      return true;
    }
  }
  return false;
}

static bool read_row(const Table *table, const Visit *visit, int64_t *row) {
  for (size_t column = 0; column < table->column_count; column++) {
    RawValue value = {0};
    if (!sampler_evaluate(visit, visit->probes->items[column], &value)) {
      return false;
    }
    // A large unsigned value is more likely a small negative one that has wrapped.
    unsigned width = table->columns[column]->type.width;
    row[column] = width >= NARROWEST_WIDTH
                      ? (int64_t)bits_signed(bits_truncate(value.low, width), width)
                      : (int64_t)value.low;
  }
  return true;
}

// Keeps a fair sample of the distinct rows.
static void keep_row(Guesser *guesser, Table *table, const int64_t *row, uint64_t key) {
  if (map_get(&guesser->seen_rows, key)) {
    return;
  }
  map_put(&guesser->seen_rows, key, 1);
  table->rows_in_run++;
  size_t position =
      ++table->offered_count <= MOST_ROWS ? table->row_count++ : key % table->offered_count;
  VECTOR_RESIZE(&table->values, table->row_count * table->column_count);
  if (position < table->row_count) {
    memcpy(&table->values.items[position * table->column_count], row,
           table->column_count * sizeof(int64_t));
  }
}

static void take_row(void *context, const Visit *visit) {
  Guesser *guesser = context;
  Table *table = &guesser->tables.items[visit->place];
  if (table->run != visit->run) {
    table->run = visit->run;
    table->rows_in_run = 0;
  }
  int64_t row[IDEAL_MOST_COLUMNS] = {0};
  bool has_enough = table->rows_in_run >= MOST_EARLY_ROWS_PER_RUN &&
                    table->row_count >= MOST_ROWS / 4 && visit->iteration < LATE_ITERATION;
  if (visit->has_wrapped || guesser->spoiled_run == visit->run || !read_row(table, visit, row)) {
    return;
  }
  if (visit->iteration > 0 && has_leapt(table, row)) {
    guesser->spoiled_run = visit->run;
    return;
  }
  memcpy(table->previous, row, sizeof(row));
  if (!has_enough) {
    keep_row(guesser, table, row,
             hash_combine(hash_bytes(row, table->column_count * sizeof(int64_t)), visit->place));
  }
}

static void add_guess(Guesser *guesser, const Table *table, const Expression *left,
                      const Expression *right) {
  Invariant guess = table->place;
  guess.condition = fold_expression(guesser->arena,
                                    expression_binary(guesser->arena, OPERATOR_EQUAL, left, right));
  VECTOR_PUSH(guesser->guesses, guess);
}

static const Expression *build_summand(Arena *arena, const Table *table, const Points *points,
                                       const PowerProduct *monomial, uint64_t coefficient,
                                       Type type) {
  const Expression *product = NULL;
  for (size_t column = 0; column < points->column_count; column++) {
    for (unsigned power = 0; power < monomial->exponents[column]; power++) {
      const Expression *factor =
          expression_cast(arena, type, table->columns[points->columns[column]]);
      product = product ? expression_binary(arena, OPERATOR_MULTIPLY, product, factor) : factor;
    }
  }
  return expression_binary(arena, OPERATOR_MULTIPLY, product,
                           expression_constant(arena, type, coefficient));
}

static void add_relation(Guesser *guesser, const Table *table, const Points *points,
                         const Relation *relation, Type type) {
  Arena *arena = guesser->arena;
  const Expression *sides[2] = {expression_constant(arena, type, 0),
                                expression_constant(arena, type, 0)};
  for (size_t summand = 0; summand < relation->summand_count; summand++) {
    int64_t coefficient = relation->coefficients[summand];
    const Expression **side = &sides[coefficient < 0];
    *side = expression_binary(
        arena, OPERATOR_ADD, *side,
        build_summand(arena, table, points, &relation->monomials[summand],
                      (uint64_t)(coefficient < 0 ? -coefficient : coefficient), type));
  }
  add_guess(guesser, table, sides[0],
            expression_binary(arena, OPERATOR_ADD, sides[1],
                              expression_constant(arena, type, relation->constant)));
}

typedef struct Usage {
  unsigned roles; // bits
  unsigned variable_count;
  unsigned width;
} Usage;

static Usage usage_of(const Table *table, const Points *points, const Relation *relation) {
  Usage usage = {0};
  for (size_t column = 0; column < points->column_count; column++) {
    bool is_used = false;
    for (size_t summand = 0; summand < relation->summand_count; summand++) {
      is_used |= relation->monomials[summand].exponents[column] > 0;
    }
    unsigned width = table->columns[points->columns[column]]->type.width;
    if (is_used) {
      usage.roles |= 1U << table->roles[points->columns[column]];
      usage.variable_count++;
      usage.width = width > usage.width ? width : usage.width;
    }
  }
  return usage;
}

// What holds among fixed values was known before the loop, and a polynomial in one variable only
// lists the values that were sampled.
static void guess_relations(Guesser *guesser, const Table *table, bool uses_entries,
                            Deadline deadline) {
  Points points = {table->values.items, table->row_count, table->column_count, {0}, 0};
  for (Role role = ROLE_FIXED; role <= ROLE_CHANGED; role++) {
    for (uint32_t column = 0; column < table->column_count; column++) {
      if (table->roles[column] == role && (uses_entries || role != ROLE_ON_ENTRY)) {
        points.columns[points.column_count++] = column;
      }
    }
  }
  unsigned degree = !guesser->has_products ? 1
                    : !uses_entries        ? HIGHEST_DEGREE
                                    : 1 + (points.column_count <= MOST_COLUMNS_FOR_ENTRY_PRODUCTS);
  RelationList relations = {0};
  ideal_find_relations(&points, degree, deadline, &relations);
  unsigned needed = 1U << ROLE_CHANGED | (unsigned)uses_entries << ROLE_ON_ENTRY;
  size_t product_count = 0;
  VECTOR_EACH(relation, &relations) {
    Usage usage = usage_of(table, &points, relation);
    bool is_product = relation->monomials[0].degree > 1;
    if ((usage.roles & needed) == needed &&
        (!is_product || (usage.variable_count > 1 && product_count++ < MOST_PRODUCTS))) {
      add_relation(guesser, table, &points, relation, type_unsigned(usage.width));
    }
  }
  VECTOR_FREE(&relations);
}

static uint64_t greatest_common_divisor(uint64_t left, uint64_t right) {
  while (right != 0) {
    uint64_t rest = left % right;
    left = right;
    right = rest;
  }
  return left;
}

// The part of the modulus that is a power of two survives wrap-around, so it is offered apart.
static void guess_congruence(Guesser *guesser, const Table *table, size_t column) {
  const int64_t *values = &table->values.items[column];
  uint64_t modulus = 0;
  uint64_t widest = 0;
  for (size_t row = 1; row < table->row_count; row++) {
    SignedBits difference = (SignedBits)values[row * table->column_count] - values[0];
    uint64_t distance = (uint64_t)(difference < 0 ? -difference : difference);
    modulus = greatest_common_divisor(distance, modulus);
    widest = distance > widest ? distance : widest;
  }
  if (modulus < 2 || widest / modulus + 1 < FEWEST_VALUES_FOR_CONGRUENCE) {
    return;
  }
  Arena *arena = guesser->arena;
  const Expression *value = table->columns[column];
  uint64_t mask = (modulus & -modulus) - 1;
  if (mask != 0) {
    add_guess(guesser, table,
              expression_binary(arena, OPERATOR_BIT_AND, value,
                                expression_constant(arena, value->type, mask)),
              expression_constant(arena, value->type, (uint64_t)values[0] & mask));
  }
  if (modulus != mask + 1 && modulus <= type_maximum(value->type)) {
    add_guess(guesser, table,
              expression_binary(arena, OPERATOR_REMAINDER, value,
                                expression_constant(arena, value->type, modulus)),
              expression_constant(arena, value->type, (Bits)(values[0] % (SignedBits)modulus)));
  }
}

static void find_product(void *context, const Expression *expression) {
  bool *has_products = context;
  *has_products = *has_products ||
                  (expression->kind == OPERATOR_MULTIPLY && expression_is_nonlinear(expression));
}

void equalities_guess(const Program *program, const Effects *effects, Deadline deadline,
                      Arena *arena, InvariantList *guesses) {
  Guesser guesser = {.program = program, .effects = effects, .arena = arena, .guesses = guesses};
  for (size_t index = 0; index < program->functions.count && guesser.tables.count < MOST_PLACES;
       index++) {
    plan_function(&guesser, program->functions.items[index]);
  }
  code_visit_program(program, find_product, &guesser.has_products);
  InvariantList probes = {0};
  VECTOR_EACH(table, &guesser.tables) {
    for (size_t column = 0; column < table->column_count; column++) {
      VECTOR_PUSH(&probes, table->place);
      VECTOR_LAST(&probes).condition = table->columns[column];
    }
  }
  sampler_run(program, &probes, true, deadline, take_row, &guesser);
  VECTOR_EACH(table, &guesser.tables) {
    if (table->row_count > 0 && !deadline_passed(deadline)) {
      guess_relations(&guesser, table, false, deadline);
      guess_relations(&guesser, table, true, deadline);
      for (size_t column = 0; column < table->column_count; column++) {
        if (table->roles[column] == ROLE_CHANGED) {
          guess_congruence(&guesser, table, column);
        }
      }
    }
    VECTOR_FREE(&table->values);
  }
  VECTOR_FREE(&probes);
  VECTOR_FREE(&guesser.tables);
  map_free(&guesser.seen_rows);
}
