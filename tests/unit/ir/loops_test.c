// Loops are found on the control-flow graph, whatever its shape.
#include "ir/liveness.h"
#include "ir/program.h"
#include "support/random.h"
#include "unit.h"

enum {
  GRAPH_COUNT = 3000,
  MOST_BLOCKS = 12,
};

static Function *random_function(Program *program, Random *random) {
  Function *function = program_add_function(program, "main", type_void());
  size_t count = 1 + random_below(random, MOST_BLOCKS);
  for (size_t i = 0; i < count; i++) {
    program_add_block(program, function);
  }
  VECTOR_EACH(block, &function->blocks) {
    const ExitKind kinds[] = {EXIT_GOTO, EXIT_BRANCH, EXIT_BRANCH, EXIT_BRANCH, EXIT_HALT};
    (*block)->exit.kind = kinds[random_below(random, ARRAY_LENGTH(kinds))];
    for (unsigned i = 0; i < block_successor_count(*block); i++) {
      (*block)->exit.successors[i] = function->blocks.items[random_below(random, count)];
    }
  }
  return function;
}

static void check_edge(const Function *function, const Block *source, const Block *target) {
  assert_ptr_equal(function->blocks.items[target->index], target);
  if (target->index <= source->index) {
    assert_true(block_heads_loop(function, target));
    assert_true(loop_contains(&function->loops.items[target->loop], source));
    assert_non_null(target->mark->name);
  }
  VECTOR_EACH(loop, &function->loops) {
    if (loop_contains(loop, target) && !loop_contains(loop, source) &&
        target->index != loop->head) {
      assert_true(loop->has_side_entry);
    }
  }
}

static void every_backward_edge_closes_a_loop(void **state) {
  (void)state;
  Random random = {7};
  for (unsigned round = 0; round < GRAPH_COUNT; round++) {
    Program *program = program_create(64);
    Function *function = random_function(program, &random);
    program_normalise(program);
    assert_int_equal(function->blocks.items[0]->loop, LOOP_NONE);
    VECTOR_EACH(block, &function->blocks) {
      for (unsigned i = 0; i < block_successor_count(*block); i++) {
        check_edge(function, *block, (*block)->exit.successors[i]);
      }
    }
    VECTOR_EACH(loop, &function->loops) {
      if (loop->parent != LOOP_NONE) {
        const Loop *parent = &function->loops.items[loop->parent];
        assert_true(parent < loop && parent->head < loop->head && loop->end <= parent->end);
      }
    }
    program_free(program);
  }
}

static bool reaches(const Block *block, const Block *reader, const Block *writer, bool *is_seen) {
  if (block == reader || block == writer || is_seen[block->index]) {
    return block == reader;
  }
  is_seen[block->index] = true;
  for (unsigned i = 0; i < block_successor_count(block); i++) {
    if (reaches(block->exit.successors[i], reader, writer, is_seen)) {
      return true;
    }
  }
  return false;
}

// Most loops mention neither variable, so liveness passes over them.
static void a_variable_is_live_where_a_path_reads_it_first(void **state) {
  (void)state;
  Random random = {11};
  for (unsigned round = 0; round < 4 * GRAPH_COUNT; round++) {
    Program *program = program_create(64);
    Function *function = random_function(program, &random);
    program_normalise(program);
    Variable *variable = program_add_variable(program, function, "x", type_signed(32));
    Variable *copy = program_add_variable(program, function, "y", type_signed(32));
    Block *reader = function->blocks.items[random_below(&random, function->blocks.count)];
    Block *writer = function->blocks.items[random_below(&random, function->blocks.count)];
    const Expression *read = expression_variable(&program->arena, variable);
    const Expression *zero = expression_constant(&program->arena, variable->type, 0);
    VECTOR_PUSH(&reader->instructions, instruction_assign(program, (Location){0}, copy, read));
    VECTOR_PUSH(&writer->instructions, instruction_assign(program, (Location){0}, variable, zero));
    Liveness *liveness = liveness_compute(function);
    VECTOR_EACH(block, &function->blocks) {
      bool is_seen[MOST_BLOCKS + 1] = {0};
      assert_int_equal(liveness_is_live(liveness, *block, variable),
                       reaches(*block, reader, writer, is_seen));
    }
    liveness_free(liveness);
    program_free(program);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_backward_edge_closes_a_loop),
      cmocka_unit_test(a_variable_is_live_where_a_path_reads_it_first),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
