// Numbers from text, sorting and searching, and division.
typedef __typeof__(sizeof 0) size_t;
typedef int Comparison(const void *, const void *);

enum {
  EINVAL = 22,
  LARGEST_BASE = 36,
};

typedef struct Number {
  unsigned long long magnitude;
  _Bool is_negative;
  _Bool is_too_large;
} Number;

static Number read_number(const char *text, char **end, int base) {
  Number number = {0};
  // C leaves another base undefined, but POSIX does not.
  if (base < 0 || base == 1 || base > LARGEST_BASE) {
    *__errno_location() = EINVAL;
    return number;
  }
  size_t i = 0;
  while (__ctrbmc_is_space(text[i])) {
    i++;
  }
  number.is_negative = text[i] == '-';
  i += text[i] == '-' || text[i] == '+';
  if ((base == 0 || base == 16) && text[i] == '0' && (text[i + 1] | ' ') == 'x' &&
      __ctrbmc_digit_value(text[i + 2]) < 16) {
    i += 2;
    base = 16;
  } else if (base == 0) {
    base = text[i] == '0' ? 8 : 10;
  }
  size_t first = i;
  for (; __ctrbmc_digit_value(text[i]) < (unsigned)base; i++) {
    number.is_too_large |=
        __ctrbmc_add_digit(&number.magnitude, base, __ctrbmc_digit_value(text[i]));
  }
  if (end) {
    *end = (char *)text + (i == first ? 0 : i);
  }
  return number;
}

static unsigned long long clamp(Number number, unsigned long long largest, _Bool is_signed) {
  return __ctrbmc_fit(number.magnitude, number.is_negative, number.is_too_large, largest,
                      is_signed);
}

long strtol(const char *text, char **end, int base) {
  return clamp(read_number(text, end, base), -1UL / 2, 1);
}

unsigned long strtoul(const char *text, char **end, int base) {
  return clamp(read_number(text, end, base), -1UL, 0);
}

long long strtoll(const char *text, char **end, int base) {
  return clamp(read_number(text, end, base), -1ULL / 2, 1);
}

unsigned long long strtoull(const char *text, char **end, int base) {
  return clamp(read_number(text, end, base), -1ULL, 0);
}

long long strtoimax(const char *text, char **end, int base) {
  return strtoll(text, end, base);
}

unsigned long long strtoumax(const char *text, char **end, int base) {
  return strtoull(text, end, base);
}

int atoi(const char *text) {
  return strtol(text, 0, 10);
}

long atol(const char *text) {
  return strtol(text, 0, 10);
}

long long atoll(const char *text) {
  return strtoll(text, 0, 10);
}

static _Bool is_array(const void *items, size_t count, size_t size) {
  size_t total;
  return !__builtin_mul_overflow(count, size, &total) && __ctrbmc_readable(items, total);
}

// Keeps the order of equal items, as glibc's merge sort does.
void qsort(void *items, size_t count, size_t size, Comparison *compare) {
  __ctrbmc_check_access(count < 2 || is_array(items, count, size),
                        "use of a block that is invalid or smaller than its given size");
  __ctrbmc_require(items && compare, "qsort gets a null pointer");
  __ctrbmc_require(count != 1 || __ctrbmc_readable(items, size),
                   "the array of qsort is not as large as the call says");
  char *held = __builtin_alloca(size);
  for (size_t i = 1; i < count; i++) {
    for (size_t j = i; j > 0; j--) {
      char *right = (char *)items + j * size;
      if (compare(right - size, right) <= 0) {
        break;
      }
      __ctrbmc_copy(held, right, size);
      __ctrbmc_copy(right, right - size, size);
      __ctrbmc_copy(right - size, held, size);
    }
  }
}

void *bsearch(const void *key, const void *items, size_t count, size_t size, Comparison *compare) {
  __ctrbmc_require(items && compare, "bsearch gets a null pointer");
  __ctrbmc_require(is_array(items, count, size),
                   "the array of bsearch is not as large as the call says");
  size_t low = 0;
  while (low < count) {
    size_t middle = low + (count - low) / 2;
    const char *item = (const char *)items + middle * size;
    int order = compare(key, item);
    if (order == 0) {
      return (void *)item;
    }
    if (order < 0) {
      count = middle;
    } else {
      low = middle + 1;
    }
  }
  return 0;
}

typedef struct {
  int quotient, remainder;
} div_t;

typedef struct {
  long quotient, remainder;
} ldiv_t;

typedef struct {
  long long quotient, remainder;
} lldiv_t;

// The divisions are checked like the program's own.
div_t div(int left, int right) {
  return (div_t){left / right, left % right};
}

ldiv_t ldiv(long left, long right) {
  return (ldiv_t){left / right, left % right};
}

lldiv_t lldiv(long long left, long long right) {
  return (lldiv_t){left / right, left % right};
}
