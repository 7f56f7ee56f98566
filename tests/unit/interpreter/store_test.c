// The interpreter's memory behaves like plain bytes in which pointers are addresses, and stays
// cheap.
#include "interpreter/store/store.h"
#include "support/random.h"
#include "unit.h"

#include <string.h>

enum {
  MEMORY_LIMIT = 64 << 20,
  // Accesses fall on both sides of a page boundary.
  WINDOW_SIZE = 96,
  WINDOW_START = 3 * STORE_PAGE_SIZE - WINDOW_SIZE / 2,
  OPERATIONS = 40000,
};

static void check_random_accesses(unsigned pointer_width) {
  Program *program = program_create(pointer_width);
  Store store;
  store_initialise(&store, program, (Chooser){0}, MEMORY_LIMIT);
  const uint32_t objects[] = {
      store_create(&store, OBJECT_HEAP, WINDOW_START + WINDOW_SIZE, 0, false),
      store_create(&store, OBJECT_HEAP, 2 * STORE_CONTIGUOUS_LIMIT, 0, true)};
  uint8_t expected[2][WINDOW_SIZE] = {0};
  Random random = {pointer_width};
  for (unsigned operation = 0; operation < OPERATIONS; operation++) {
    size_t to = random_below(&random, 2);
    size_t from = random_below(&random, 2);
    size_t offset = random_below(&random, WINDOW_SIZE / 3 * 2);
    size_t source = random_below(&random, WINDOW_SIZE / 3 * 2);
    size_t size = random_below(&random, WINDOW_SIZE / 3);
    RawValue place = {WINDOW_START + offset, objects[to]};
    RawValue other = {WINDOW_START + source, objects[from]};
    Type type = type_unsigned(8 << random_below(&random, 4));
    uint64_t value = random_next(&random);
    switch (random_below(&random, 6)) {
    case 0:
      assert_true(store_write(&store, place, type, raw_value_from_bits(type, value)));
      memcpy(&expected[to][offset], &value, type_bytes(type));
      break;
    case 1:
    case 2:
      assert_true(store_write(&store, place, type_pointer(pointer_width), other));
      value = store_address_of(&store, other);
      memcpy(&expected[to][offset], &value, pointer_width / 8);
      break;
    case 3:
      assert_true(store_fill(&store, place, (uint8_t)value, size / 4));
      memset(&expected[to][offset], (uint8_t)value, size / 4);
      break;
    default:
      assert_true(store_copy(&store, place, other, size));
      memmove(&expected[to][offset], &expected[from][source], size);
      break;
    }
    type = operation % 2 ? type : type_pointer(pointer_width);
    RawValue loaded = {0};
    assert_true(store_load(&store, other, type, &loaded));
    value = 0;
    memcpy(&value, &expected[from][source], type_bytes(type));
    assert_int_equal(operation % 2 ? loaded.low : store_address_of(&store, loaded), value);
  }
  store_free(&store);
  program_free(program);
}

static void test_random_accesses(void **state) {
  (void)state;
  check_random_accesses(32);
  check_random_accesses(64);
}

static void test_huge_objects_are_cheap(void **state) {
  (void)state;
  Program *program = program_create(64);
  Store store;
  store_initialise(&store, program, (Chooser){0}, MEMORY_LIMIT);
  uint64_t size = (uint64_t)1 << 30;
  uint32_t first = store_create(&store, OBJECT_HEAP, size, 0, false);
  uint32_t second = store_create(&store, OBJECT_HEAP, size, 0, false);
  assert_true(store_fill(&store, (RawValue){1, first}, 7, size - 1));
  assert_true(
      store_write(&store, (RawValue){size / 2, first}, type_pointer(64), (RawValue){5, second}));
  assert_true(store_copy(&store, (RawValue){0, second}, (RawValue){0, first}, size));
  RawValue value = {0};
  assert_true(store_load(&store, (RawValue){size - 2, second}, type_unsigned(16), &value));
  assert_int_equal(value.low, 0x707);
  assert_true(store_load(&store, (RawValue){size / 2, second}, type_pointer(64), &value));
  assert_true(value.low == 5 && value.high == second);
  assert_false(store_load(&store, (RawValue){size - 1, second}, type_unsigned(16), &value));
  assert_false(store.is_full);
  assert_false(store.is_open);
  store_free(&store);
  program_free(program);
}

static void test_dead_objects_stay_dead_while_pointed_to(void **state) {
  (void)state;
  Program *program = program_create(64);
  Store store;
  store_initialise(&store, program, (Chooser){0}, MEMORY_LIMIT);
  uint32_t holder = store_create(&store, OBJECT_STACK, 8, 0, false);
  uint32_t dangling = store_create(&store, OBJECT_HEAP, 8, 0, false);
  uint32_t lost = store_create(&store, OBJECT_HEAP, 8, 0, false);
  assert_true(
      store_write(&store, (RawValue){0, holder}, type_pointer(64), (RawValue){0, dangling}));
  IndexList roots = {0};
  assert_int_equal(store_find_lost(&store, &roots), lost);
  store_kill(&store, dangling);
  store_kill(&store, lost);
  store_collect(&store, &roots);
  assert_int_equal(store_create(&store, OBJECT_HEAP, 8, 0, false), lost);
  assert_int_not_equal(store_create(&store, OBJECT_HEAP, 8, 0, false), dangling);
  assert_false(store_is_readable(&store, (RawValue){0, dangling}, 1));
  store_free(&store);
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_random_accesses),
      cmocka_unit_test(test_huge_objects_are_cheap),
      cmocka_unit_test(test_dead_objects_stay_dead_while_pointed_to),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
