// Integers, floats, maps, graph components and file decoding.
#include "support/components.h"
#include "support/floating.h"
#include "support/map.h"
#include "support/source.h"
#include "unit.h"

#include <string.h>
#include <unistd.h>

static void integers_agree_with_c_at_eight_bits(void **state) {
  (void)state;
  for (int left = INT8_MIN; left <= INT8_MAX; left++) {
    for (int right = INT8_MIN; right <= INT8_MAX; right++) {
      Bits one = (uint8_t)left;
      Bits other = (uint8_t)right;
      int8_t ignored;
      assert_int_equal(bits_add_overflows(one, other, 8, true),
                       __builtin_add_overflow(left, right, &ignored));
      assert_int_equal(bits_subtract_overflows(one, other, 8, true),
                       __builtin_sub_overflow(left, right, &ignored));
      assert_int_equal(bits_multiply_overflows(one, other, 8, true),
                       __builtin_mul_overflow(left, right, &ignored));
      assert_int_equal(bits_multiply_overflows(one, other, 8, false), one * other > UINT8_MAX);
      if (right != 0) {
        assert_int_equal(bits_divide(one, other, 8, true), (uint8_t)(left / right));
        assert_int_equal(bits_remainder(one, other, 8, true), (uint8_t)(left % right));
      }
    }
  }
}

static void the_widest_integers_print(void **state) {
  (void)state;
  char text[BITS_TEXT_SIZE];
  assert_string_equal(bits_format(text, bits_sign_bit(128), 128, true),
                      "-170141183460469231731687303715884105728");
}

static void floats_round_in_the_given_direction(void **state) {
  (void)state;
  const unsigned widths[] = {32, 64, 80, 128};
  for (size_t i = 0; i < ARRAY_LENGTH(widths); i++) {
    unsigned width = widths[i];
    Bits operands[] = {floating_parse("1", width), floating_parse("3", width)};
    Bits down = floating_apply(FLOATING_DIVIDE, width, ROUNDING_DOWN, operands);
    assert_true(floating_apply(FLOATING_DIVIDE, width, ROUNDING_UP, operands) == down + 1);
    char text[FLOATING_TEXT_SIZE];
    assert_true(floating_parse(floating_format(text, down, width), width) == down);
    assert_false(floating_equal(floating_nan(width), floating_nan(width), width));
    assert_int_equal(floating_to_integer(floating_parse("-128.9", width), width, 8, true), 0x80);
    assert_int_equal(floating_to_integer(floating_parse("-0.9", width), width, 8, false), 0);
  }
}

static void a_map_keeps_every_key_as_it_grows(void **state) {
  (void)state;
  Map map = {0};
  for (uint64_t key = 0; key < 1000; key++) {
    map_put(&map, key << 40, key + 1);
  }
  for (uint64_t key = 0; key < 1000; key++) {
    assert_int_equal(map_get(&map, key << 40), key + 1);
  }
  assert_int_equal(map_get(&map, 1), 0);
  map_free(&map);
}

static void components_come_after_their_successors(void **state) {
  (void)state;
  const uint32_t successors[][2] = {{1, 1}, {2, 2}, {1, 3}, {3, 3}, {0, 0}};
  Graph graph = {0};
  for (size_t i = 0; i < ARRAY_LENGTH(successors); i++) {
    graph_add_node(&graph);
    VECTOR_PUSH(&graph.targets, successors[i][0]);
    VECTOR_PUSH(&graph.targets, successors[i][1]);
  }
  Components components = components_find(&graph, 1);
  const uint32_t expected[] = {2, 1, 1, 0, COMPONENT_UNREACHED};
  assert_memory_equal(components.of_node.items, expected, sizeof expected);
  components_free(&components);
  graph_free(&graph);
}

// `expected` is the decoded text, or else a part of the error.
static void expect_reading(const char *bytes, size_t length, const char *expected) {
  char path[] = "/tmp/ctrbmc-source-XXXXXX";
  int descriptor = mkstemp(path);
  assert_int_equal(write(descriptor, bytes, length), length);
  close(descriptor);
  Diagnostics diagnostics = {0};
  SourceText source;
  bool is_read = source_read(path, &source, &diagnostics);
  unlink(path);
  if (is_read) {
    assert_string_equal(source.text, expected);
  } else {
    assert_non_null(strstr(diagnostics.first_error, expected));
  }
  free(source.text);
}

static void files_read_alike_however_they_were_saved(void **state) {
  (void)state;
  expect_reading("\xef\xbb\xbfx\r\ny\rz", 9, "x\ny\nz\n");
  expect_reading("\xff\xfex\0\r\0\n\0", 8, "x\n");
  expect_reading("", 0, "empty");
  expect_reading("\177ELF\0", 5, "binary");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(integers_agree_with_c_at_eight_bits),
      cmocka_unit_test(the_widest_integers_print),
      cmocka_unit_test(floats_round_in_the_given_direction),
      cmocka_unit_test(a_map_keeps_every_key_as_it_grows),
      cmocka_unit_test(components_come_after_their_successors),
      cmocka_unit_test(files_read_alike_however_they_were_saved),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
