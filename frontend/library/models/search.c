// Searching for one string in another.
typedef __typeof__(sizeof 0) size_t;

// Only whether they differ, which needs no choice. The name is that of its loop in --unwindset.
static _Bool strncmp(const char *left, const char *right, size_t limit) {
  for (size_t i = 0; i < limit; i++) {
    if (left[i] != right[i]) {
      return 1;
    }
  }
  return 0;
}

char *strstr(const char *text, const char *wanted) {
  size_t length = __ctrbmc_strlen(wanted);
  for (; strncmp(text, wanted, length); text++) {
    if (!*text) {
      return 0;
    }
  }
  // glibc may read ahead of a match.
  for (const char *rest = text + length; *rest; rest++) {
  }
  return (char *)text;
}
