// Calls a main that has parameters. An uninitialised variable stands for any value.
typedef __typeof__(sizeof 0) size_t;

// Linux allows less than these, and always passes at least one argument.
enum {
  MOST_ARGUMENTS = 1 << 24,
  LONGEST_ARGUMENT = 1 << 24,
};

// For a main that does not look at argv.
void __ctrbmc_start_with_count(void) {
  int count;
  __ctrbmc_assume(count >= 1);
  __ctrbmc_call_entry(count, (char **)0, (char **)0);
}

void __ctrbmc_start_with_arguments(int has_environment) {
  size_t count;
  size_t variables;
  __ctrbmc_assume(count >= 1 && count <= MOST_ARGUMENTS);
  __ctrbmc_assume(variables <= (has_environment ? MOST_ARGUMENTS : 0));
  char **arguments = __builtin_alloca((count + 1) * sizeof(char *));
  char **environment = __builtin_alloca((variables + 1) * sizeof(char *));
  for (size_t i = 0; i < count + variables; i++) {
    size_t length;
    __ctrbmc_assume(length <= LONGEST_ARGUMENT);
    char *text = __builtin_alloca(length + 1);
    // This adds no execution, but random bytes would seldom make a long string.
    _Bool is_filled;
    __ctrbmc_fill(text, 'a', is_filled ? length : 0);
    text[length] = 0;
    if (i < count) {
      arguments[i] = text;
    } else {
      environment[i - count] = text;
    }
  }
  arguments[count] = 0;
  environment[variables] = 0;
  __ctrbmc_call_entry((int)count, arguments, environment);
}
