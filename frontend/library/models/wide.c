// The simplest functions of wchar.h.
typedef __typeof__(sizeof 0) size_t;
typedef __typeof__(L'a') wchar_t;

size_t wcslen(const wchar_t *text) {
  size_t length = 0;
  while (text[length]) {
    length++;
  }
  return length;
}

// What printing "%ls" reads.
void __ctrbmc_read_wide(const wchar_t *text) {
  if (__ctrbmc_check_printed(text)) {
    wcslen(text);
  }
}

wchar_t *wmemcpy(wchar_t *destination, const wchar_t *source, size_t count) {
  return __builtin_memcpy(destination, source, count * sizeof(wchar_t));
}

wchar_t *wmemmove(wchar_t *destination, const wchar_t *source, size_t count) {
  return __builtin_memmove(destination, source, count * sizeof(wchar_t));
}

wchar_t *wmemset(wchar_t *destination, wchar_t value, size_t count) {
  __ctrbmc_check_pointer(destination, count);
  for (size_t i = 0; i < count; i++) {
    destination[i] = value;
  }
  return destination;
}

static void check_apart(wchar_t *target, size_t written, const wchar_t *source, size_t read) {
  __ctrbmc_check_apart(target, written * sizeof(wchar_t), source, read * sizeof(wchar_t));
}

wchar_t *wcscpy(wchar_t *destination, const wchar_t *source) {
  for (size_t i = 0;; i++) {
    wchar_t character = destination[i] = source[i];
    check_apart(destination, i + 1, source, i + 1);
    if (!character) {
      return destination;
    }
  }
}

wchar_t *wcsncpy(wchar_t *destination, const wchar_t *source, size_t count) {
  __ctrbmc_check_pointer(destination, count);
  __ctrbmc_check_pointer(source, count);
  size_t i = 0;
  for (; i < count && source[i]; i++) {
    destination[i] = source[i];
  }
  __ctrbmc_fill(destination + i, 0, (count - i) * sizeof(wchar_t));
  check_apart(destination, count, source, i + (i < count));
  return destination;
}

wchar_t *wcsncat(wchar_t *destination, const wchar_t *source, size_t limit) {
  __ctrbmc_check_pointer(source, limit);
  size_t start = wcslen(destination);
  size_t i = 0;
  for (; i < limit && source[i]; i++) {
    destination[start + i] = source[i];
    check_apart(destination, start + i + 2, source, i + 1);
  }
  destination[start + i] = 0;
  check_apart(destination, start + i + 1, source, i + (i < limit));
  return destination;
}

wchar_t *wcscat(wchar_t *destination, const wchar_t *source) {
  return wcsncat(destination, source, (size_t)-1);
}

int wcsncmp(const wchar_t *left, const wchar_t *right, size_t limit) {
  __ctrbmc_check_pointer(left, limit);
  __ctrbmc_check_pointer(right, limit);
  for (size_t i = 0; i < limit; i++) {
    if (left[i] != right[i] || !left[i]) {
      return left[i] == right[i] ? 0 : __ctrbmc_any_order(left[i] < right[i]);
    }
  }
  return 0;
}

int wcscmp(const wchar_t *left, const wchar_t *right) {
  return wcsncmp(left, right, (size_t)-1);
}

wchar_t *wcschr(const wchar_t *text, wchar_t wanted) {
  for (; *text != wanted; text++) {
    if (!*text) {
      return 0;
    }
  }
  return (wchar_t *)text;
}
