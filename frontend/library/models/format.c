// Follows a format of printf. Integers, characters and strings are formatted exactly. Floats and
// addresses are unsupported, unless nothing can see the text or its length.
typedef __typeof__(sizeof 0) size_t;
typedef __builtin_va_list va_list;

enum {
  MOST_DIGITS = 22, // of 64 bits in octal
  INT_MAX = 0x7fffffff,
  EOVERFLOW = 75,
};

typedef struct Output {
  char *buffer;
  size_t room; // for characters and the terminator
  size_t count;
  _Bool is_unseen;
  _Bool is_inexact; // `count` misses something, which only unseen output may
  _Bool is_adrift;  // an argument did not fit, so those after it may come from anywhere
  _Bool has_source; // the format or a string lies in the buffer, from `source_start` on
  size_t source_start;
} Output;

typedef struct Conversion {
  _Bool is_left;
  _Bool pads_with_zeros;
  _Bool is_alternative;
  char positive_sign;
  size_t width;
  int precision; // negative if there is none
  size_t size;   // of the argument
  _Bool is_long;
  _Bool is_alone; // gcc may call puts, fputs or strcpy for it, which do not look for null
  char letter;
} Conversion;

static size_t fitting(const Output *output, size_t count) {
  size_t left = output->count < output->room ? output->room - 1 - output->count : 0;
  return count < left ? count : left;
}

static void repeat(Output *output, char character, size_t count) {
  __ctrbmc_fill(output->buffer + output->count, character, fitting(output, count));
  output->count += count;
}

static void append(Output *output, const char *text, size_t count) {
  __ctrbmc_copy(output->buffer + output->count, text, fitting(output, count));
  output->count += count;
}

static _Bool check_apart(const Output *output) {
  _Bool are_apart = !output->has_source || output->count < output->source_start;
  __ctrbmc_require(are_apart, "the source and target overlap");
  return are_apart;
}

// How much is written is known only at the end, so the first byte that must be spared is kept.
static void note_source(Output *output, const char *text, size_t size) {
  size_t room = output->room < (size_t)-1 / 2 ? output->room : (size_t)-1 / 2;
  if (__ctrbmc_overlap(output->buffer, room, text, size)) {
    size_t start = text > output->buffer ? text - output->buffer : 0;
    if (!output->has_source || start < output->source_start) {
      output->source_start = start;
    }
    output->has_source = 1;
    check_apart(output);
  }
}

// Returns whether the next argument can be read as the kind `wanted`; see arguments.c.
static _Bool has_argument(Output *output, va_list *arguments, char wanted) {
  if (output->is_adrift || !__ctrbmc_check_argument(arguments, wanted)) {
    if (!output->is_unseen) {
      __ctrbmc_unsupported("the text of an argument that does not fit its format");
    }
    output->is_adrift = 1;
    output->is_inexact = 1;
  }
  return !output->is_adrift;
}

static void *take_pointer(const Output *output, va_list *arguments, char wanted) {
  if (output->is_adrift) {
    __ctrbmc_unsupported("a pointer after an argument that does not fit its format");
  }
  return __ctrbmc_take_pointer(arguments, wanted);
}

static int take_int(Output *output, va_list *arguments) {
  return has_argument(output, arguments, 'i') ? __builtin_va_arg(*arguments, int) : 0;
}

static void skip(Output *output) {
  if (!output->is_unseen) {
    __ctrbmc_unsupported("formatting a float, an address or a wide string");
  }
  output->is_inexact = 1;
}

static void put_field(Output *output, const Conversion *conversion, const char *prefix,
                      size_t prefix_length, size_t zeros, const char *text, size_t length) {
  size_t used = prefix_length + zeros + length;
  size_t padding = conversion->width > used ? conversion->width - used : 0;
  _Bool fills = conversion->pads_with_zeros && !conversion->is_left;
  repeat(output, ' ', conversion->is_left || fills ? 0 : padding);
  append(output, prefix, prefix_length);
  repeat(output, '0', fills ? zeros + padding : zeros);
  append(output, text, length);
  repeat(output, ' ', conversion->is_left ? padding : 0);
}

static void put_integer(Output *output, Conversion *conversion, unsigned long long value) {
  if (output->is_inexact) {
    return;
  }
  char letter = conversion->letter;
  _Bool is_signed = letter == 'd' || letter == 'i';
  unsigned unused = 64 - 8 * conversion->size;
  _Bool is_negative = is_signed && (long long)(value << unused) < 0;
  value = (is_negative ? -value : value) << unused >> unused;
  unsigned base = letter == 'o' ? 8 : letter == 'x' || letter == 'X' ? 16 : 10;
  char prefix[2] = {is_negative ? '-' : is_signed ? conversion->positive_sign : 0, letter};
  size_t prefix_length = prefix[0] != 0;
  if (base == 16 && conversion->is_alternative && value != 0) {
    prefix[0] = '0';
    prefix_length = 2;
  }
  char digits[MOST_DIGITS];
  size_t length = 0;
  for (; value != 0; value /= base) {
    unsigned digit = value % base;
    digits[MOST_DIGITS - ++length] = digit < 10 ? '0' + digit : letter - 'x' + 'a' + digit - 10;
  }
  size_t wanted = conversion->precision < 0 ? 1 : conversion->precision;
  size_t zeros = wanted > length ? wanted - length : base == 8 && conversion->is_alternative;
  conversion->pads_with_zeros &= conversion->precision < 0;
  put_field(output, conversion, prefix, prefix_length, zeros, digits + MOST_DIGITS - length,
            length);
}

static void put_string(Output *output, Conversion *conversion, const char *text) {
  size_t limit = conversion->precision < 0 ? (size_t)-1 : conversion->precision;
  if (!__ctrbmc_check_printed(text) && !conversion->is_alone) {
    text = limit < 6 ? "" : "(null)";
  }
  note_source(output, text, limit > 0);
  size_t length = 0;
  while (length < limit && text[length]) {
    length++;
  }
  note_source(output, text, length + (length < limit));
  conversion->pads_with_zeros = 0;
  put_field(output, conversion, "", 0, 0, text, length);
}

static const char *read_count(Output *output, const char *format, va_list *arguments, int *count) {
  if (*format == '*') {
    *count = take_int(output, arguments);
    return format + 1;
  }
  for (*count = 0; *format >= '0' && *format <= '9'; format++) {
    if (10ULL * *count + (*format - '0') > INT_MAX) {
      __ctrbmc_unsupported("a width or precision above INT_MAX");
    }
    *count = 10 * *count + (*format - '0');
  }
  return format;
}

static const char *read_conversion(Output *output, const char *format, va_list *arguments,
                                   Conversion *conversion) {
  *conversion = (Conversion){.precision = -1, .size = sizeof(int)};
  for (; *format == '-' || *format == '0' || *format == '#' || *format == '+' || *format == ' ';
       format++) {
    conversion->is_left |= *format == '-';
    conversion->pads_with_zeros |= *format == '0';
    conversion->is_alternative |= *format == '#';
    if (*format == '+' || (*format == ' ' && !conversion->positive_sign)) {
      conversion->positive_sign = *format;
    }
  }
  int width;
  format = read_count(output, format, arguments, &width);
  conversion->is_left |= width < 0;
  conversion->width = width < 0 ? -(unsigned)width : width;
  if (*format == '.') {
    format = read_count(output, format + 1, arguments, &conversion->precision);
  }
  for (;; format++) {
    if (*format == 'h') {
      conversion->size = conversion->size == sizeof(int) ? sizeof(short) : 1;
    } else if (*format == 'l' || *format == 'z' || *format == 't') {
      conversion->size = conversion->is_long ? sizeof(long long) : sizeof(long);
      conversion->is_long = !conversion->is_long;
    } else if (*format == 'j' || *format == 'q' || *format == 'L') {
      conversion->size = sizeof(long long);
      conversion->is_long = 0;
    } else {
      conversion->letter = *format;
      return format + 1;
    }
  }
}

static void convert(Output *output, Conversion *conversion, va_list *arguments) {
  switch (conversion->letter) {
  case '%':
    repeat(output, '%', 1);
    break;
  case 'd':
  case 'i':
  case 'u':
  case 'o':
  case 'x':
  case 'X':
    if (conversion->size != sizeof(long long)) {
      put_integer(output, conversion, take_int(output, arguments));
    } else if (has_argument(output, arguments, 'q')) {
      put_integer(output, conversion, __builtin_va_arg(*arguments, long long));
    }
    break;
  case 'c': {
    char character = take_int(output, arguments);
    if (conversion->is_long || conversion->size > sizeof(int)) {
      skip(output);
    }
    conversion->pads_with_zeros = 0;
    put_field(output, conversion, "", 0, 0, &character, 1);
    break;
  }
  case 's':
    if (conversion->is_long || conversion->size > sizeof(int)) {
      __ctrbmc_unsupported("formatting a wide string");
    }
    put_string(output, conversion, take_pointer(output, arguments, '1'));
    break;
  case 'p':
    if (has_argument(output, arguments, 'p')) {
      (void)__builtin_va_arg(*arguments, void *);
    }
    skip(output);
    break;
  case 'a':
  case 'A':
  case 'e' ... 'g':
  case 'E' ... 'G':
    if (conversion->size != sizeof(long long) || conversion->is_long) {
      if (has_argument(output, arguments, 'd')) {
        (void)__builtin_va_arg(*arguments, double);
      }
    } else if (has_argument(output, arguments, 'D')) {
      (void)__builtin_va_arg(*arguments, long double);
    }
    skip(output);
    break;
  case 'n': {
    if (output->is_inexact) {
      __ctrbmc_unsupported("%n after a float or an address");
    }
    long long count = output->count;
    __ctrbmc_copy(take_pointer(output, arguments, '0' + conversion->size), &count,
                  conversion->size);
    break;
  }
  default:
    __ctrbmc_unsupported("this printf conversion");
  }
}

static int print(Output output, const char *format, va_list given) {
  va_list arguments;
  __builtin_va_copy(arguments, given);
  if (output.room > 0 && __ctrbmc_same_object(format, output.buffer)) {
    note_source(&output, format, __ctrbmc_strlen(format) + 1);
  }
  const char *start = format;
  while (*format) {
    if (*format == '%') {
      Conversion conversion;
      format = read_conversion(&output, format + 1, &arguments, &conversion);
      conversion.is_alone = format == start + 2 && (!*format || (*format == '\n' && !format[1]));
      convert(&output, &conversion, &arguments);
    } else if (output.is_inexact) {
      format++;
    } else {
      append(&output, format++, 1);
    }
  }
  if (output.room > 0) {
    output.buffer[output.count < output.room ? output.count : output.room - 1] = 0;
  }
  // On x86-64 the caller's list is used up, so a second call finds no arguments in it.
  __builtin_va_copy(given, arguments);
  if (!check_apart(&output)) {
    int any_count;
    __ctrbmc_spoil(output.buffer, output.room);
    return any_count;
  }
  if (output.count > INT_MAX) {
    *__errno_location() = EOVERFLOW;
    return -1;
  }
  return output.count;
}

// It may say yes for a format without %n, as for "%%n".
static _Bool stores_count(const char *format) {
  _Bool is_open = 0;
  for (; *format && !(is_open && *format == 'n'); format++) {
    char next = *format;
    _Bool is_modifier = next == 'h' || next == 'l' || next == 'z' || next == 't' || next == 'j' ||
                        next == 'q' || next == 'L';
    is_open = next == '%' || (is_open && (next <= '9' || is_modifier));
  }
  return *format;
}

// For calls of vprintf and printf whose results are not used. Without %n, digits need no counting.
void __ctrbmc_vprint_unseen(const char *format, va_list arguments) {
  print((Output){.is_unseen = 1, .is_inexact = !stores_count(format)}, format, arguments);
}

int __ctrbmc_format(char *buffer, size_t size, const char *format, va_list arguments) {
  return print((Output){buffer, size}, format, arguments);
}
