// string.h and strings.h.
typedef __typeof__(sizeof 0) size_t;

size_t __ctrbmc_strlen(const char *text) {
  size_t length = 0;
  while (text[length]) {
    length++;
  }
  return length;
}

// With any other size than 0, a null pointer is an invalid access.
void __ctrbmc_check_pointer(const void *block, size_t size) {
  __ctrbmc_require(size || block, "an argument is a null pointer");
}

void __ctrbmc_check_apart(void *target, size_t written, const void *source, size_t read) {
  __ctrbmc_rely(!__ctrbmc_overlap(target, written, source, read),
                "the source and target overlap");
}

// Any result that says which of two unequal things comes first.
int __ctrbmc_any_order(_Bool is_less) {
  unsigned choice;
  int magnitude = choice >> 1 ? choice >> 1 : 1;
  return is_less ? -magnitude : magnitude;
}

// On x86-64 glibc gives the difference of the bytes. On i386 it need not, nor does gcc, which
// compares constant strings itself. A choice in every call would slow down the proofs of most.
static int order(const char *left, const char *right, int difference) {
  _Bool are_constant = !__ctrbmc_writable(left, 1) && !__ctrbmc_writable(right, 1);
  _Bool is_open = sizeof(void *) == sizeof(int) || are_constant;
  return difference && is_open ? __ctrbmc_any_order(difference < 0) : difference;
}

size_t strnlen(const char *text, size_t limit) {
  __ctrbmc_check_pointer(text, limit);
  size_t length = 0;
  while (length < limit && text[length]) {
    length++;
  }
  return length;
}

int memcmp(const void *left, const void *right, size_t size) {
  __ctrbmc_check_pointer(left, size);
  __ctrbmc_check_pointer(right, size);
  __ctrbmc_check_access(__ctrbmc_readable(left, size) && __ctrbmc_readable(right, size),
                        "use of a block that is invalid or smaller than its given size");
  const unsigned char *one = left;
  const unsigned char *other = right;
  for (size_t i = 0; i < size; i++) {
    if (one[i] != other[i]) {
      return __ctrbmc_any_order(one[i] < other[i]);
    }
  }
  return 0;
}

int bcmp(const void *left, const void *right, size_t size) {
  return memcmp(left, right, size);
}

void *memchr(const void *block, int wanted, size_t size) {
  __ctrbmc_check_pointer(block, size);
  const char *bytes = block;
  for (size_t i = 0; i < size; i++) {
    if (bytes[i] == (char)wanted) {
      return (void *)(bytes + i);
    }
  }
  return 0;
}

void *memrchr(const void *block, int wanted, size_t size) {
  __ctrbmc_check_pointer(block, size);
  __ctrbmc_check_access(__ctrbmc_readable(block, size),
                        "use of a block that is invalid or smaller than its given size");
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

// Each byte is checked, because an overlap could overwrite the end of the source.
static char copy_byte(char *destination, const char *source, size_t i) {
  char character = destination[i] = source[i];
  __ctrbmc_check_apart(destination, i + 1, source, i + 1);
  return character;
}

char *stpcpy(char *destination, const char *source) {
  size_t i = 0;
  while (copy_byte(destination, source, i)) {
    i++;
  }
  return destination + i;
}

char *strcpy(char *destination, const char *source) {
  for (size_t i = 0; copy_byte(destination, source, i); i++) {
  }
  return destination;
}

char *stpncpy(char *destination, const char *source, size_t size) {
  __ctrbmc_check_pointer(destination, size);
  __ctrbmc_check_pointer(source, size);
  size_t i = 0;
  for (; i < size && source[i]; i++) {
    destination[i] = source[i];
  }
  __ctrbmc_fill(destination + i, 0, size - i);
  __ctrbmc_check_apart(destination, size, source, i + (i < size));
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
  __ctrbmc_check_pointer(source, limit);
  size_t start = __ctrbmc_strlen(destination);
  size_t i = 0;
  for (; i < limit && source[i]; i++) {
    destination[start + i] = source[i];
    __ctrbmc_check_apart(destination, start + i + 2, source, i + 1);
  }
  destination[start + i] = 0;
  __ctrbmc_check_apart(destination, start + i + 1, source, i + (i < limit));
  return destination;
}

int strcmp(const char *left, const char *right) {
  size_t i = 0;
  while (left[i] && left[i] == right[i]) {
    i++;
  }
  return order(left, right, (unsigned char)left[i] - (unsigned char)right[i]);
}

int strcoll(const char *left, const char *right) {
  return strcmp(left, right);
}

int strncmp(const char *left, const char *right, size_t limit) {
  __ctrbmc_check_pointer(left, limit);
  __ctrbmc_check_pointer(right, limit);
  for (size_t i = 0; i < limit; i++) {
    if (left[i] != right[i] || !left[i]) {
      return order(left, right, (unsigned char)left[i] - (unsigned char)right[i]);
    }
  }
  return 0;
}

int strncasecmp(const char *left, const char *right, size_t limit) {
  __ctrbmc_check_pointer(left, limit);
  __ctrbmc_check_pointer(right, limit);
  for (size_t i = 0; i < limit; i++) {
    int difference =
        __ctrbmc_lower((unsigned char)left[i]) - __ctrbmc_lower((unsigned char)right[i]);
    if (difference || !left[i]) {
      return order(left, right, difference);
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

// glibc reads all of a set before it looks at the text.
size_t strspn(const char *text, const char *accepted) {
  __ctrbmc_strlen(accepted);
  size_t length = 0;
  while (*strchrnul(accepted, text[length])) {
    length++;
  }
  return length;
}

size_t strcspn(const char *text, const char *rejected) {
  __ctrbmc_strlen(rejected);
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
  char *copy = malloc(length + 1); // the program's own, if it has one
  if (copy) {
    __ctrbmc_copy(copy, text, length);
    copy[length] = 0;
  }
  return copy;
}

char *strdup(const char *text) {
  return strndup(text, (size_t)-1);
}
