// errno, and the changes to it that a call may make whatever its result.

enum {
  ENOMEM = 12,
  ERANGE = 34,
  LAST_ERROR = 133,
};

static int error_number;

int *__errno_location(void) {
  return &error_number;
}

void __ctrbmc_may_run_short(void) {
  _Bool runs_short;
  error_number = runs_short ? ENOMEM : error_number;
}

// Returns whether a write fails, as on a full disk.
_Bool __ctrbmc_write_fails(void) {
  unsigned char error;
  _Bool fails = error >= 1 && error <= LAST_ERROR;
  error_number = fails ? error : error_number;
  return fails;
}

void __ctrbmc_may_fail_writing(void) {
  __ctrbmc_write_fails();
}

// When glibc's scanf reads again after the end of its input, it brings back the errno of the moment
// at which it met that end: 0 while it skipped spaces, or the one from before a number's ERANGE.
void __ctrbmc_may_restore_errno(void) {
  _Bool restores;
  int earlier;
  error_number = !restores ? error_number : error_number == ERANGE ? earlier : 0;
}
