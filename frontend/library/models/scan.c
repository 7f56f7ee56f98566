// The scanf family, as glibc has it. A decimal number on standard input is chosen whole, so it
// costs no loop; everything else is read byte by byte.
typedef __typeof__(sizeof 0) size_t;
typedef __builtin_va_list va_list;

enum {
  EOF = -1,
  ERANGE = 34,
  FAILED_WITH_NONE = -2,
};

typedef struct Input {
  const char *text; // or null for standard input
  size_t size;      // of `text`, with its terminator
  size_t count;     // of the bytes read from `text`
} Input;

typedef struct Conversion {
  _Bool is_discarded;
  size_t width; // or 0 for none
  size_t size;  // of an integer
  _Bool is_long;
  char letter;
} Conversion;

typedef enum Outcome {
  INPUT_ENDED = EOF,
  MISMATCHED,
  MATCHED,
} Outcome;

static int peek(Input input) {
  if (!input.text) {
    return __ctrbmc_peek();
  }
  return input.text[input.count] ? (unsigned char)input.text[input.count] : EOF;
}

static void advance(Input *input) {
  if (input->text) {
    input->count++;
  } else {
    __ctrbmc_take();
  }
}

static void skip_spaces(Input *input) {
  if (!input->text) {
    __ctrbmc_skip_spaces();
    return;
  }
  while (__ctrbmc_is_space(peek(*input))) {
    input->count++;
  }
}

static void check_apart(Input input, void *target, size_t size) {
  __ctrbmc_rely(!__ctrbmc_overlap(target, size, input.text, input.size),
                "the source and target overlap");
}

static void store(Input input, void *target, Conversion conversion, unsigned long long value) {
  if (conversion.is_discarded) {
    return;
  }
  if (conversion.size == sizeof(int)) {
    *(int *)target = value;
  } else if (conversion.size == sizeof(long long)) {
    *(long long *)target = value;
  } else if (conversion.size == sizeof(short)) {
    *(short *)target = value;
  } else {
    *(char *)target = value;
  }
  check_apart(input, target, conversion.size);
}

static _Bool is_signed(Conversion conversion) {
  return conversion.letter == 'd' || conversion.letter == 'i';
}

// A number is read as a long or a long long, and then cut to its type.
static unsigned long long fit(Conversion conversion, unsigned long long magnitude,
                              _Bool is_negative, _Bool is_too_large) {
  unsigned long long largest = conversion.size > sizeof(long) ? -1ULL : -1UL;
  return __ctrbmc_fit(magnitude, is_negative, is_too_large, largest >> is_signed(conversion),
                      is_signed(conversion));
}

// Any value of the type, with its sign.
static unsigned long long choose_integer(Conversion conversion) {
  unsigned long long value;
  unsigned unused = 64 - 8 * conversion.size;
  _Bool is_negative = is_signed(conversion) && (long long)(value << unused) < 0;
  __ctrbmc_take_integer((is_negative ? -value : value) << unused >> unused, is_negative, 0);
  return value;
}

// Where choose_integer could have been used, only a number that sets errno adds anything.
static unsigned long long choose_after_sign(Conversion conversion, int sign, _Bool was_open) {
  unsigned long long magnitude;
  _Bool is_too_large;
  __ctrbmc_take_integer(magnitude, 0, is_too_large || was_open);
  return fit(conversion, magnitude, sign == '-', is_too_large || was_open);
}

static Outcome scan_digits(Input *input, Conversion conversion, int sign, void *target) {
  size_t left = (conversion.width ? conversion.width : (size_t)-1) - (sign != 0);
  char letter = conversion.letter;
  unsigned base = letter == 'o' ? 8 : letter == 'x' || letter == 'X' ? 16 : 10;
  _Bool has_digit = left > 0 && peek(*input) == '0';
  if (has_digit) {
    advance(input);
    left--;
    base = letter == 'i' ? 8 : base;
    if (left > 0 && (letter == 'i' || base == 16) && (peek(*input) | ' ') == 'x') {
      advance(input);
      left--;
      base = 16;
    }
  }
  unsigned long long magnitude = 0;
  _Bool is_too_large = 0;
  for (unsigned digit; (digit = __ctrbmc_digit_value(peek(*input))) < base && left > 0; left--) {
    is_too_large |= __ctrbmc_add_digit(&magnitude, base, digit);
    has_digit = 1;
    advance(input);
  }
  if (!has_digit) {
    return MISMATCHED;
  }
  store(*input, target, conversion, fit(conversion, magnitude, sign == '-', is_too_large));
  return MATCHED;
}

static Outcome scan_integer(Input *input, Conversion conversion, void *target) {
  _Bool is_whole =
      !input->text && !conversion.width && (conversion.letter == 'd' || conversion.letter == 'u');
  _Bool was_open = is_whole && __ctrbmc_is_open();
  _Bool is_open = was_open;
  int byte = peek(*input);
  if (byte == EOF) {
    return INPUT_ENDED;
  }
  int sign = byte == '+' || byte == '-' ? byte : 0;
  if (sign) {
    advance(input);
    is_open = is_whole && __ctrbmc_is_open();
    byte = peek(*input);
  }
  if (is_whole && (byte < '0' || byte > '9')) {
    return MISMATCHED;
  }
  if (!is_open) {
    return scan_digits(input, conversion, sign, target);
  }
  store(*input, target, conversion,
        sign ? choose_after_sign(conversion, sign, was_open) : choose_integer(conversion));
  return MATCHED;
}

static Outcome scan_float(const Input *input, Conversion conversion, void *target) {
  if (input->text || conversion.width ||
      (!conversion.is_long && conversion.size != sizeof(int))) {
    __ctrbmc_unsupported("scanning a float from a string, with a width, or as a long double");
  }
  double wide;
  float narrow;
  double value = conversion.is_long ? wide : narrow;
  Outcome outcome = __ctrbmc_take_float(value);
  if (outcome != MATCHED) {
    return outcome;
  }
  _Bool is_normal = conversion.is_long ? __builtin_isnormal(wide) : __builtin_isnormal(narrow);
  _Bool was_out_of_range;
  if (was_out_of_range && !is_normal && value == value) {
    *__errno_location() = ERANGE;
  }
  if (!conversion.is_discarded && conversion.is_long) {
    *(double *)target = wide;
  } else if (!conversion.is_discarded) {
    *(float *)target = narrow;
  }
  return MATCHED;
}

// `set` comes after the `[`. Returns the `]`.
static const char *end_of_set(const char *set) {
  set += *set == '^';
  for (set += *set == ']'; *set != ']'; set++) {
    if (!*set) {
      __ctrbmc_unsupported("a scanf set without its ]");
    }
  }
  return set;
}

static _Bool is_in_set(int byte, const char *set) {
  _Bool is_negated = *set == '^';
  const unsigned char *first = (const unsigned char *)set + is_negated;
  _Bool is_listed = 0;
  for (const unsigned char *next = first; next == first || *next != ']'; next++) {
    _Bool is_range = *next == '-' && next != first && next[1] != ']' && next[-1] <= next[1];
    is_listed |= is_range ? next[-1] <= byte && byte <= next[1] : byte == *next;
  }
  return is_listed != is_negated;
}

static Outcome scan_bytes(Input *input, Conversion conversion, const char *set, char *target) {
  if (conversion.is_long || conversion.size > sizeof(int)) {
    __ctrbmc_unsupported("scanning wide characters");
  }
  if (peek(*input) == EOF) {
    return INPUT_ENDED;
  }
  char letter = conversion.letter;
  size_t limit = conversion.width ? conversion.width : letter == 'c' ? 1 : (size_t)-1;
  size_t length = 0;
  for (; length < limit; length++) {
    int byte = peek(*input);
    _Bool fits = letter == '[' ? is_in_set(byte, set) : letter == 'c' || !__ctrbmc_is_space(byte);
    if (byte == EOF || !fits) {
      break;
    }
    if (!conversion.is_discarded) {
      target[length] = byte;
      check_apart(*input, target + length, 1);
    }
    advance(input);
  }
  if (length > 0 && letter != 'c' && !conversion.is_discarded) {
    target[length] = 0;
    check_apart(*input, target + length, 1);
  }
  return length > 0 ? MATCHED : MISMATCHED;
}

static Outcome scan_literal(Input *input, unsigned char expected) {
  int byte = peek(*input);
  if (byte != expected) {
    return byte == EOF ? INPUT_ENDED : MISMATCHED;
  }
  advance(input);
  return MATCHED;
}

// `set` comes after the letter.
static Outcome convert(Input *input, Conversion conversion, const char *set, void *target) {
  char letter = conversion.letter;
  if (letter != 'c' && letter != '[' && letter != 'n') {
    skip_spaces(input);
  }
  switch (letter) {
  case '%':
    return scan_literal(input, '%');
  case 'd':
  case 'i':
  case 'u':
  case 'o':
  case 'x':
  case 'X':
    return scan_integer(input, conversion, target);
  case 'a':
  case 'A':
  case 'e' ... 'g':
  case 'E' ... 'G':
    return scan_float(input, conversion, target);
  case 'c':
  case 's':
  case '[':
    return scan_bytes(input, conversion, set, target);
  default: // %n, since target_kind refuses all others
    if (!input->text) {
      __ctrbmc_unsupported("%n on standard input");
    }
    store(*input, target, conversion, input->count);
    return MATCHED;
  }
}

static const char *read_conversion(const char *format, Conversion *conversion) {
  *conversion = (Conversion){.is_discarded = *format == '*', .size = sizeof(int)};
  for (format += conversion->is_discarded; *format >= '0' && *format <= '9'; format++) {
    conversion->width = 10 * conversion->width + (*format - '0');
  }
  for (;; format++) {
    if (*format == 'h') {
      conversion->size = conversion->size == sizeof(int) ? sizeof(short) : 1;
    } else if (*format == 'l' || *format == 'z' || *format == 't') {
      conversion->size = conversion->is_long ? sizeof(long long) : sizeof(long);
      conversion->is_long = !conversion->is_long;
    } else if (*format == 'j' || *format == 'q' || *format == 'L') {
      conversion->size = sizeof(long long);
    } else {
      conversion->letter = *format;
      return format + 1;
    }
  }
}

// The progress of a call is the count of its assignments. Once it has failed, the progress is
// negative and holds the result.
static int proceed(int progress, Outcome outcome, _Bool assigns) {
  if (outcome == MATCHED) {
    return progress + assigns;
  }
  if (outcome == INPUT_ENDED) {
    __ctrbmc_may_restore_errno();
  }
  return FAILED_WITH_NONE - (outcome == INPUT_ENDED && progress == 0 ? EOF : progress);
}

int __ctrbmc_scan_result(int progress) {
  return progress < 0 ? FAILED_WITH_NONE - progress : progress;
}

static Outcome scan_byte(Input *input, unsigned char byte) {
  if (!__ctrbmc_is_space(byte)) {
    return scan_literal(input, byte);
  }
  if (input->text ? peek(*input) == EOF : __ctrbmc_has_met_end()) {
    __ctrbmc_may_restore_errno();
  }
  skip_spaces(input);
  return MATCHED;
}

// The kind of pointer that a conversion needs; see arguments.c.
static char target_kind(Conversion conversion) {
  switch (conversion.letter) {
  case 'c':
  case 's':
  case '[':
    return conversion.is_long ? '4' : '1';
  case 'a':
  case 'A':
  case 'e' ... 'g':
  case 'E' ... 'G':
    return conversion.is_long ? 'g' : conversion.size == sizeof(int) ? 'f' : 's';
  case 'd':
  case 'i':
  case 'u':
  case 'o':
  case 'x':
  case 'X':
  case 'n':
    return '0' + conversion.size;
  case '%':
    return 0;
  default:
    __ctrbmc_unsupported("this scanf conversion");
    return 0;
  }
}

static int scan(Input input, const char *format, va_list given) {
  va_list arguments;
  __builtin_va_copy(arguments, given);
  int progress = 0;
  // The arguments must fit all of the format, so it is followed to its end even after a failure.
  while (*format) {
    if (*format != '%') {
      progress = progress < 0 ? progress : proceed(progress, scan_byte(&input, *format), 0);
      format++;
      continue;
    }
    Conversion conversion;
    const char *set = read_conversion(format + 1, &conversion);
    format = conversion.letter == '[' ? end_of_set(set) + 1 : set;
    _Bool has_target = !conversion.is_discarded && conversion.letter != '%';
    char kind = target_kind(conversion);
    if (progress >= 0) {
      void *target = has_target ? __ctrbmc_take_pointer(&arguments, kind) : 0;
      progress = proceed(progress, convert(&input, conversion, set, target),
                         has_target && conversion.letter != 'n');
    } else if (has_target && __ctrbmc_check_argument(&arguments, kind)) {
      (void)__builtin_va_arg(arguments, void *);
    }
  }
  __builtin_va_copy(given, arguments);
  return __ctrbmc_scan_result(progress);
}

// The front end spells out a plain format with these three.
int __ctrbmc_scan_start(void *stream) {
  __ctrbmc_require_stdin(stream);
  return 0;
}

int __ctrbmc_scan_byte(int progress, unsigned char byte) {
  Input input = {0};
  return progress < 0 ? progress : proceed(progress, scan_byte(&input, byte), 0);
}

int __ctrbmc_scan_integer(int progress, char letter, size_t size, void *target) {
  if (progress < 0) {
    return progress;
  }
  Input input = {0};
  skip_spaces(&input);
  Conversion conversion = {.size = size, .letter = letter};
  return proceed(progress, scan_integer(&input, conversion, target), 1);
}

int vscanf(const char *format, va_list arguments) {
  return scan((Input){0}, format, arguments);
}

int vfscanf(void *stream, const char *format, va_list arguments) {
  __ctrbmc_require_stdin(stream);
  return scan((Input){0}, format, arguments);
}

// glibc measures the whole string first.
int vsscanf(const char *text, const char *format, va_list arguments) {
  return scan((Input){text, __ctrbmc_strlen(text) + 1}, format, arguments);
}

int scanf(const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return scan((Input){0}, format, arguments);
}

int fscanf(void *stream, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  __ctrbmc_require_stdin(stream);
  return scan((Input){0}, format, arguments);
}

int sscanf(const char *text, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return scan((Input){text, __ctrbmc_strlen(text) + 1}, format, arguments);
}
