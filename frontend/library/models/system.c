// The state of the process, and what comes from outside it. An uninitialised variable stands for
// any value. Where only some outcomes are modelled, the others are unsupported: a bug on a modelled
// one is real, and no proof passes over the rest.
typedef __typeof__(sizeof 0) size_t;

enum {
  MOST_EXIT_HANDLERS = 32,
  LAST_ERROR = 133,
};

static void (*exit_handlers[MOST_EXIT_HANDLERS])(void);
static unsigned exit_handler_count;

int atexit(void (*handler)(void)) {
  __ctrbmc_rely(handler, "atexit gets a null pointer");
  if (exit_handler_count == MOST_EXIT_HANDLERS) {
    __ctrbmc_unsupported("more than 32 calls of atexit");
  }
  exit_handlers[exit_handler_count++] = handler;
  return 0;
}

void __ctrbmc_run_atexit(void) {
  while (exit_handler_count > 0) {
    exit_handlers[--exit_handler_count]();
  }
}

int optind = 1;
int opterr = 1;
int optopt = '?';
char *optarg;

// Two environments are modelled: one without variables, and one in which each is "1".
char *getenv(const char *name) {
  static _Bool is_chosen;
  static _Bool is_full;
  static char value[] = "1";
  _Bool is_other;
  _Bool choice;
  size_t length = __ctrbmc_strlen(name);
  if (is_other) {
    __ctrbmc_unsupported("getenv");
  }
  is_full = is_chosen ? is_full : choice;
  is_chosen = 1;
  return is_full && length > 0 ? value : 0;
}

// The text for a number that is no error may be any that is no longer than glibc's.
char *strerror(int number) {
  static char other[sizeof "Unknown error -2147483648"];
  static _Bool is_taken;
  if (number >= 0 && number <= LAST_ERROR) {
    return __ctrbmc_error_text(number);
  }
  if (is_taken) { // glibc frees the earlier text, which the program may still hold
    __ctrbmc_unsupported("a second strerror of a number that is no error");
  }
  is_taken = 1;
  __ctrbmc_overwrite(other, sizeof other - 1);
  other[sizeof other - 1] = 0;
  return other;
}

long time(long *result) {
  long now;
  __ctrbmc_assume(now >= 0);
  if (result) {
    *result = now;
  }
  return now;
}

long clock(void) {
  static long last;
  long now;
  __ctrbmc_assume(now >= last);
  return last = now;
}

double difftime(long later, long earlier) {
  return (double)((long double)later - earlier);
}

unsigned sleep(unsigned seconds) {
  return 0;
}

int usleep(unsigned microseconds) {
  return 0;
}

static _Bool has_drawn;

int rand(void) {
  has_drawn = 1;
  int value;
  __ctrbmc_assume(value >= 0);
  return value;
}

long random(void) {
  return rand();
}

// A second seed could make values repeat, which independent ones would not show.
void srand(unsigned seed) {
  if (has_drawn) {
    __ctrbmc_unsupported("srand after rand");
  }
}

void srandom(unsigned seed) {
  srand(seed);
}
