// errno, and the changes to it that a call may make whatever its result.

enum {
  ENOMEM = 12,
  ERANGE = 34,
  LAST_ERROR = 133,
};

int __ctrbmc_errno = 0;

// Only for a pointer to this function: a call of it is expanded in place.
int *__errno_location(void) {
  return &__ctrbmc_errno;
}

void __ctrbmc_may_run_short(void) {
  _Bool runs_short;
  __ctrbmc_errno = runs_short ? ENOMEM : __ctrbmc_errno;
}

// Returns whether a write fails, as on a full disk.
_Bool __ctrbmc_write_fails(void) {
  unsigned char error;
  _Bool fails = error >= 1 && error <= LAST_ERROR;
  __ctrbmc_errno = fails ? error : __ctrbmc_errno;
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
  __ctrbmc_errno = !restores ? __ctrbmc_errno : __ctrbmc_errno == ERANGE ? earlier : 0;
}
