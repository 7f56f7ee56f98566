// The native side of generated programs: runs every execution of one, and prints a line with the
// extremes of each check and then "fine", "leak" or "bug".
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHOICE() choose(2)
#define INPUT(v, low, high) v = (low) + choose((high) - (low) + 1)

enum {
  MOST_CHOICES = 4096,
  MOST_CHECKS = 64,
  LONGEST_ARGUMENT = 4,
};

typedef struct Results {
  bool is_seen[MOST_CHECKS];
  long long least[MOST_CHECKS];
  long long most[MOST_CHECKS];
  bool leaks;
} Results;

// The macros in the programs have no way to pass these on.
static Results *results;
static int taken[MOST_CHOICES], options[MOST_CHOICES], depth, known;

size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static size_t allocated_bytes(void) {
  return __sanitizer_get_current_allocated_bytes ? __sanitizer_get_current_allocated_bytes() : 0;
}

static int choose(int count) {
  if (depth == known) {
    taken[known] = 0;
    options[known++] = count;
  }
  return taken[depth++];
}

static void observe(int check, long long value) {
  if (!results->is_seen[check] || value < results->least[check]) {
    results->least[check] = value;
  }
  if (!results->is_seen[check] || value > results->most[check]) {
    results->most[check] = value;
  }
  results->is_seen[check] = true;
}

static int run_with_arguments(int (*program)(int, char **)) {
  int length = choose(LONGEST_ARGUMENT + 2) - 1;
  char *arguments[] = {"program", length < 0 ? NULL : calloc(length + 1, 1), NULL};
  for (int i = 0; i < length; i++) {
    arguments[1][i] = choose(2) ? '-' : 'a';
  }
  int status = program(length < 0 ? 1 : 2, arguments);
  free(arguments[1]);
  return status;
}

// Tries all sequences of choices in turn, like an odometer whose length varies.
static void explore(int (*program)(void)) {
  do {
    depth = 0;
    size_t before = allocated_bytes();
    program();
    results->leaks |= allocated_bytes() != before;
    while (known > 0 && ++taken[known - 1] == options[known - 1]) {
      known--;
    }
  } while (known > 0);
}

// A sanitizer ends the child at the first bug.
static void judge(int (*program)(void), int checks) {
  results = mmap(NULL, sizeof *results, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  fflush(stdout);
  pid_t child = fork();
  if (child == 0) {
    explore(program);
    _exit(0);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0) {
    exit(1);
  }
  for (int i = 0; i < checks; i++) {
    printf(results->is_seen[i] ? "%lld,%lld " : "- ", results->least[i], results->most[i]);
  }
  puts(status != 0 ? "bug" : results->leaks ? "leak" : "fine");
}
