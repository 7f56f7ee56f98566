// Calls a main that has parameters. An uninitialised variable stands for any value.
typedef __typeof__(sizeof 0) size_t;

// Linux allows less than these, and always passes at least one argument.
enum {
  MOST_ARGUMENTS = 1 << 24,
  LONGEST_ARGUMENT = 1 << 24,
};

enum {
  FEW_ARGUMENTS = 6,
};

// For a main that does not look at argv.
void __ctrbmc_start_with_count(void) {
  int count;
  __ctrbmc_assume(count >= 1);
  __ctrbmc_call_entry(count, (char **)0, (char **)0);
}

// How many of the first strings main can get at. frontend/library/start.c lowers this if it can.
size_t __ctrbmc_visible_arguments(void) {
  return MOST_ARGUMENTS;
}

static size_t any_length(void) {
  size_t length;
  __ctrbmc_assume(length <= LONGEST_ARGUMENT);
  return length;
}

// The caller makes the block, which must outlive this call.
static char *finish_string(char *text) {
  size_t length = __ctrbmc_object_size(text) - 1;
  // This adds no execution, but random bytes would seldom make a long string.
  _Bool is_filled;
  __ctrbmc_fill(text, 'a', is_filled ? length : 0);
  text[length] = 0;
  return text;
}

void __ctrbmc_start_with_arguments(int has_environment) {
  size_t count;
  size_t variables;
  __ctrbmc_assume(count >= 1 && count <= MOST_ARGUMENTS);
  __ctrbmc_assume(variables <= (has_environment ? MOST_ARGUMENTS : 0));
  __ctrbmc_note_arguments();
  char **arguments = __builtin_alloca((count + 1) * sizeof(char *));
  char **environment = __builtin_alloca((variables + 1) * sizeof(char *));
  size_t visible = __ctrbmc_visible_arguments();
  if (visible <= FEW_ARGUMENTS && !has_environment) {
    // A loop that allocates would stand in the way of every proof.
    if (visible > 0) {
      arguments[0] = finish_string(__builtin_alloca(any_length() + 1));
    }
    if (visible > 1 && count > 1) {
      arguments[1] = finish_string(__builtin_alloca(any_length() + 1));
    }
    if (visible > 2 && count > 2) {
      arguments[2] = finish_string(__builtin_alloca(any_length() + 1));
    }
    if (visible > 3 && count > 3) {
      arguments[3] = finish_string(__builtin_alloca(any_length() + 1));
    }
    if (visible > 4 && count > 4) {
      arguments[4] = finish_string(__builtin_alloca(any_length() + 1));
    }
    if (visible > 5 && count > 5) {
      arguments[5] = finish_string(__builtin_alloca(any_length() + 1));
    }
  } else {
    for (size_t i = 0; i < count + variables; i++) {
      char *text = finish_string(__builtin_alloca(any_length() + 1));
      if (i < count) {
        arguments[i] = text;
      } else {
        environment[i - count] = text;
      }
    }
  }
  arguments[count] = 0;
  environment[variables] = 0;
  __ctrbmc_call_entry((int)count, arguments, environment);
}
