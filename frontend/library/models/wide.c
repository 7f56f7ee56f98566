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

// What printing "%ls" reads. glibc prints a null string as "(null)".
void __ctrbmc_read_wide(const wchar_t *text) {
  if (text) {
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
  for (size_t i = 0; i < count; i++) {
    destination[i] = value;
  }
  return destination;
}

wchar_t *wcscpy(wchar_t *destination, const wchar_t *source) {
  for (size_t i = 0; (destination[i] = source[i]); i++) {
  }
  return destination;
}

wchar_t *wcsncpy(wchar_t *destination, const wchar_t *source, size_t count) {
  size_t i = 0;
  for (; i < count && source[i]; i++) {
    destination[i] = source[i];
  }
  __builtin_memset(destination + i, 0, (count - i) * sizeof(wchar_t));
  return destination;
}

wchar_t *wcsncat(wchar_t *destination, const wchar_t *source, size_t limit) {
  wchar_t *end = destination + wcslen(destination);
  size_t i = 0;
  for (; i < limit && source[i]; i++) {
    end[i] = source[i];
  }
  end[i] = 0;
  return destination;
}

wchar_t *wcscat(wchar_t *destination, const wchar_t *source) {
  return wcsncat(destination, source, (size_t)-1);
}

int wcsncmp(const wchar_t *left, const wchar_t *right, size_t limit) {
  for (size_t i = 0; i < limit; i++) {
    if (left[i] != right[i] || !left[i]) {
      return (left[i] > right[i]) - (left[i] < right[i]);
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
