// string.h and strings.h. Comparisons give the difference of the bytes, as glibc's do.
typedef __typeof__(sizeof 0) size_t;

size_t __ctrbmc_strlen(const char *text) {
  size_t length = 0;
  while (text[length]) {
    length++;
  }
  return length;
}

size_t strnlen(const char *text, size_t limit) {
  size_t length = 0;
  while (length < limit && text[length]) {
    length++;
  }
  return length;
}

int memcmp(const void *left, const void *right, size_t size) {
  const unsigned char *one = left;
  const unsigned char *other = right;
  for (size_t i = 0; i < size; i++) {
    if (one[i] != other[i]) {
      return one[i] - other[i];
    }
  }
  return 0;
}

int bcmp(const void *left, const void *right, size_t size) {
  return memcmp(left, right, size);
}

void *memchr(const void *block, int wanted, size_t size) {
  const char *bytes = block;
  for (size_t i = 0; i < size; i++) {
    if (bytes[i] == (char)wanted) {
      return (void *)(bytes + i);
    }
  }
  return 0;
}

void *memrchr(const void *block, int wanted, size_t size) {
  const char *bytes = block;
  for (; size > 0; size--) {
    if (bytes[size - 1] == (char)wanted) {
      return (void *)(bytes + size - 1);
    }
  }
  return 0;
}

void *mempcpy(void *destination, const void *source, size_t size) {
  __builtin_memcpy(destination, source, size);
  return (char *)destination + size;
}

void *memccpy(void *destination, const void *source, int last, size_t size) {
  const char *found = memchr(source, last, size);
  size = found ? (size_t)(found - (const char *)source) + 1 : size;
  __builtin_memcpy(destination, source, size);
  return found ? (char *)destination + size : 0;
}

void bcopy(const void *source, void *destination, size_t size) {
  __builtin_memmove(destination, source, size);
}

void bzero(void *block, size_t size) {
  __builtin_memset(block, 0, size);
}

void explicit_bzero(void *block, size_t size) {
  __builtin_memset(block, 0, size);
}

char *stpcpy(char *destination, const char *source) {
  size_t i = 0;
  while ((destination[i] = source[i])) {
    i++;
  }
  return destination + i;
}

char *strcpy(char *destination, const char *source) {
  for (size_t i = 0; (destination[i] = source[i]); i++) {
  }
  return destination;
}

char *stpncpy(char *destination, const char *source, size_t size) {
  size_t i = 0;
  for (; i < size && source[i]; i++) {
    destination[i] = source[i];
  }
  __builtin_memset(destination + i, 0, size - i);
  return destination + i;
}

char *strncpy(char *destination, const char *source, size_t size) {
  stpncpy(destination, source, size);
  return destination;
}

char *strcat(char *destination, const char *source) {
  stpcpy(destination + __ctrbmc_strlen(destination), source);
  return destination;
}

char *strncat(char *destination, const char *source, size_t limit) {
  char *end = destination + __ctrbmc_strlen(destination);
  size_t i = 0;
  for (; i < limit && source[i]; i++) {
    end[i] = source[i];
  }
  end[i] = 0;
  return destination;
}

int strcmp(const char *left, const char *right) {
  size_t i = 0;
  while (left[i] && left[i] == right[i]) {
    i++;
  }
  return (unsigned char)left[i] - (unsigned char)right[i];
}

int strcoll(const char *left, const char *right) {
  return strcmp(left, right);
}

int strncmp(const char *left, const char *right, size_t limit) {
  for (size_t i = 0; i < limit; i++) {
    if (left[i] != right[i] || !left[i]) {
      return (unsigned char)left[i] - (unsigned char)right[i];
    }
  }
  return 0;
}

static int lower(char character) {
  return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : (unsigned char)character;
}

int strncasecmp(const char *left, const char *right, size_t limit) {
  for (size_t i = 0; i < limit; i++) {
    int difference = lower(left[i]) - lower(right[i]);
    if (difference || !left[i]) {
      return difference;
    }
  }
  return 0;
}

int strcasecmp(const char *left, const char *right) {
  return strncasecmp(left, right, (size_t)-1);
}

char *strchrnul(const char *text, int wanted) {
  size_t i = 0;
  while (text[i] && text[i] != (char)wanted) {
    i++;
  }
  return (char *)text + i;
}

char *strchr(const char *text, int wanted) {
  char *found = strchrnul(text, wanted);
  return *found == (char)wanted ? found : 0;
}

char *strrchr(const char *text, int wanted) {
  return memrchr(text, wanted, __ctrbmc_strlen(text) + 1);
}

char *index(const char *text, int wanted) {
  return strchr(text, wanted);
}

char *rindex(const char *text, int wanted) {
  return strrchr(text, wanted);
}

size_t strspn(const char *text, const char *accepted) {
  size_t length = 0;
  while (*strchrnul(accepted, text[length])) {
    length++;
  }
  return length;
}

size_t strcspn(const char *text, const char *rejected) {
  size_t length = 0;
  while (!strchr(rejected, text[length])) {
    length++;
  }
  return length;
}

char *strpbrk(const char *text, const char *wanted) {
  text += strcspn(text, wanted);
  return *text ? (char *)text : 0;
}

char *strstr(const char *text, const char *wanted) {
  size_t length = __ctrbmc_strlen(wanted);
  for (; strncmp(text, wanted, length) != 0; text++) {
    if (!*text) {
      return 0;
    }
  }
  return (char *)text;
}

char *strsep(char **rest, const char *separators) {
  char *token = *rest;
  if (token) {
    char *end = token + strcspn(token, separators);
    *rest = *end ? end + 1 : 0;
    if (*end) {
      *end = 0;
    }
  }
  return token;
}

char *strtok_r(char *text, const char *separators, char **rest) {
  text = text ? text : *rest;
  text += strspn(text, separators);
  char *end = text + strcspn(text, separators);
  *rest = *end ? end + 1 : end;
  if (*end) {
    *end = 0;
  }
  return end == text ? 0 : text;
}

char *strtok(char *text, const char *separators) {
  static char *rest;
  return strtok_r(text, separators, &rest);
}

char *strndup(const char *text, size_t limit) {
  size_t length = strnlen(text, limit);
  char *copy = __builtin_malloc(length + 1);
  if (copy) {
    __builtin_memcpy(copy, text, length);
    copy[length] = 0;
  }
  return copy;
}

char *strdup(const char *text) {
  return strndup(text, (size_t)-1);
}
