// Structs by value, variable arguments, old-style definitions and function pointers.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>
#include <stdarg.h>

struct Pair {
  int first;
  char second;
};

static struct Pair swapped(struct Pair pair) {
  pair = (struct Pair){pair.second, pair.first};
  return pair;
}

static double sum(int count, va_list arguments) {
  double total = 0;
  while (count--) {
    total += va_arg(arguments, double);
  }
  return total + va_arg(arguments, struct Pair).first + va_arg(arguments, long long);
}

static double twice_sum(int count, ...) {
  va_list first, second;
  va_start(first, count);
  va_copy(second, first);
  double total = sum(count, first) + sum(count, second);
  va_end(first);
  va_end(second);
  return total;
}

old_style(character, real, last) char character; float real; { return character + real + last; }

static int counter;
static int next(void) { return ++counter; }
static int difference(int left, int right) { return left - right; }
static int addressed(int value) { int *pointer = &value; return ++*pointer; }

int main(void) {
  struct Pair pair = {1, 2};
  assert(swapped(pair).first == 2 && pair.first == 1 && swapped(swapped(pair)).second == 2);
  double (*variadic)(int, ...) = twice_sum;
  assert(variadic(2, 1.5f, 2.5, pair, 1LL << 32) == 2 * (5 + 0x1p32));
  int (*unprototyped)() = old_style;
  assert(old_style(257, 2.0, 3) == 6 && unprototyped(1, 1.0, 1) == 3 && declared_later(4) == 5);
  assert(difference(next(), next()) == 1); // last to first
  assert(difference(next(), counter) == 1);
  counter += next();
  assert(counter == 8 && (**addressed)(1) == 2);
}

int declared_later(int value) { return value + 1; }
