// The printf family. Integers, characters and strings are formatted exactly. Floats and addresses
// are unsupported, unless nothing can see the text or its length.
typedef __typeof__(sizeof 0) size_t;
typedef __typeof__(L'a') wchar_t;
typedef __builtin_va_list va_list;

enum {
  MOST_DIGITS = 22, // of 64 bits in octal
};

typedef struct Output {
  char *buffer;
  size_t room; // for characters and the terminator
  size_t count;
  _Bool is_unseen;
  _Bool is_inexact; // `count` misses something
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
  char letter;
} Conversion;

static size_t fitting(const Output *output, size_t count) {
  size_t left = output->count < output->room ? output->room - 1 - output->count : 0;
  return count < left ? count : left;
}

static void repeat(Output *output, char character, size_t count) {
  __builtin_memset(output->buffer + output->count, character, fitting(output, count));
  output->count += count;
}

static void append(Output *output, const char *text, size_t count) {
  __builtin_memcpy(output->buffer + output->count, text, fitting(output, count));
  output->count += count;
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
  text = text ? text : limit < 6 ? "" : "(null)";
  size_t length = 0;
  while (length < limit && text[length]) {
    length++;
  }
  conversion->pads_with_zeros = 0;
  put_field(output, conversion, "", 0, 0, text, length);
}

static const char *read_count(const char *format, va_list *arguments, int *count) {
  if (*format == '*') {
    *count = __builtin_va_arg(*arguments, int);
    return format + 1;
  }
  for (*count = 0; *format >= '0' && *format <= '9'; format++) {
    *count = 10U * *count + (*format - '0');
  }
  return format;
}

static const char *read_conversion(const char *format, va_list *arguments, Conversion *conversion) {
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
  format = read_count(format, arguments, &width);
  conversion->is_left |= width < 0;
  conversion->width = width < 0 ? -(unsigned)width : width;
  if (*format == '.') {
    format = read_count(format + 1, arguments, &conversion->precision);
  }
  for (;; format++) {
    if (*format == 'h') {
      conversion->size = conversion->size == sizeof(int) ? sizeof(short) : 1;
    } else if (*format == 'l' || *format == 'z' || *format == 't') {
      conversion->size = conversion->is_long ? sizeof(long long) : sizeof(long);
      conversion->is_long = 1;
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
    put_integer(output, conversion,
                conversion->size == sizeof(long long) ? __builtin_va_arg(*arguments, long long)
                                                      : __builtin_va_arg(*arguments, int));
    break;
  case 'c': {
    char character = __builtin_va_arg(*arguments, int);
    if (conversion->is_long) {
      skip(output);
    }
    conversion->pads_with_zeros = 0;
    put_field(output, conversion, "", 0, 0, &character, 1);
    break;
  }
  case 's':
    if (conversion->is_long) {
      __ctrbmc_unsupported("formatting a wide string");
    }
    put_string(output, conversion, __builtin_va_arg(*arguments, const char *));
    break;
  case 'p':
    (void)__builtin_va_arg(*arguments, void *);
    skip(output);
    break;
  case 'a':
  case 'A':
  case 'e' ... 'g':
  case 'E' ... 'G':
    if (conversion->size == sizeof(long long) && !conversion->is_long) {
      (void)__builtin_va_arg(*arguments, long double);
    } else {
      (void)__builtin_va_arg(*arguments, double);
    }
    skip(output);
    break;
  case 'n': {
    if (output->is_inexact) {
      __ctrbmc_unsupported("%n after a float or an address");
    }
    long long count = output->count;
    __builtin_memcpy(__builtin_va_arg(*arguments, void *), &count, conversion->size);
    break;
  }
  default:
    __ctrbmc_unsupported("this printf conversion");
  }
}

static int print(Output output, const char *format, va_list given) {
  va_list arguments;
  __builtin_va_copy(arguments, given);
  while (*format) {
    if (*format == '%') {
      Conversion conversion;
      format = read_conversion(format + 1, &arguments, &conversion);
      convert(&output, &conversion, &arguments);
    } else {
      append(&output, format++, 1);
    }
  }
  if (output.room > 0) {
    output.buffer[output.count < output.room ? output.count : output.room - 1] = 0;
  }
  return output.count;
}

// For calls of vprintf and printf whose results are not used.
void __ctrbmc_vprint_unseen(const char *format, va_list arguments) {
  print((Output){.is_unseen = 1}, format, arguments);
}

void __ctrbmc_print_unseen(const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  __ctrbmc_vprint_unseen(format, arguments);
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments) {
  return print((Output){buffer, size}, format, arguments);
}

int vsprintf(char *buffer, const char *format, va_list arguments) {
  return vsnprintf(buffer, (size_t)-1, format, arguments);
}

// A program that checks the count is not blamed for a full disk, but is not proved either.
int vprintf(const char *format, va_list arguments) {
  int count = vsnprintf(0, 0, format, arguments);
  _Bool fails;
  if (fails) {
    __ctrbmc_unsupported("the result of a printf that fails");
  }
  return count;
}

int vfprintf(void *stream, const char *format, va_list arguments) {
  return vprintf(format, arguments);
}

int snprintf(char *buffer, size_t size, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vsnprintf(buffer, size, format, arguments);
}

int sprintf(char *buffer, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vsprintf(buffer, format, arguments);
}

int printf(const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vprintf(format, arguments);
}

int fprintf(void *stream, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vprintf(format, arguments);
}

// Only for a format and a result that are plain ASCII, where narrow and wide text agree.
int swprintf(wchar_t *buffer, size_t size, const wchar_t *format, ...) {
  size_t length = __builtin_wcslen(format);
  char *narrow = __builtin_alloca(length + 1);
  for (size_t i = 0; i <= length; i++) {
    if (format[i] < 0 || format[i] > '\177') {
      __ctrbmc_unsupported("swprintf of text that is not ASCII");
    }
    narrow[i] = format[i];
  }
  va_list arguments;
  __builtin_va_start(arguments, format);
  char *text = __builtin_alloca(size);
  size_t count = vsnprintf(text, size, narrow, arguments);
  for (size_t i = 0; i <= count && i < size; i++) {
    if (text[i] < 0) {
      __ctrbmc_unsupported("swprintf of text that is not ASCII");
    }
    buffer[i] = text[i];
  }
  return count < size ? (int)count : -1;
}
