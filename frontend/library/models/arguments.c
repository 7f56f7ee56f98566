// Checks the arguments behind `...` against what a format wants. frontend/lower/variadic.c lays
// them out, and frontend/library/argument_kind.h explains the letters for their kinds.
typedef __typeof__(sizeof 0) size_t;
typedef __builtin_va_list va_list;

// Or 0 if there is no next argument.
static char next_kind(va_list *arguments) {
  const char *next = *(const char **)arguments;
  if (!__ctrbmc_readable(next, 1)) {
    return 0;
  }
  size_t offset = __ctrbmc_offset(next);
  const char *kinds = *(const char **)(next - offset);
  return kinds[offset / sizeof(void *)];
}

static _Bool is_pointer(char kind) {
  return kind && kind != 'i' && kind != 'q' && kind != 'd' && kind != 'D' && kind != '?';
}

static _Bool is_word(char kind) {
  return is_pointer(kind) || kind == 'i' || (kind == 'q' && sizeof(void *) == sizeof(long long));
}

// Returns whether va_arg then reads what it would on the machine. It does for a misfit as well, if
// both kinds travel in one integer register.
_Bool __ctrbmc_check_argument(va_list *arguments, char wanted) {
  char given = next_kind(arguments);
  if (given == wanted) {
    return 1;
  }
  __ctrbmc_require(given, "a format needs more arguments than it gets");
  __ctrbmc_require(is_pointer(given) && is_pointer(wanted) && (given == 'p' || wanted == 'p'),
                   "an argument does not have the type that its format needs");
  return is_word(given) && is_word(wanted);
}

void *__ctrbmc_take_pointer(va_list *arguments, char wanted) {
  if (!__ctrbmc_check_argument(arguments, wanted)) {
    __ctrbmc_unsupported("a pointer that a format needs but does not get");
  }
  return __builtin_va_arg(*arguments, void *);
}
