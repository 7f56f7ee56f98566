// Standard input: any bytes, and then its end. A byte is chosen when it is first looked at.
typedef __typeof__(sizeof 0) size_t;

enum {
  EOF = -1,
  NOTHING = -2,
  UNSIGNED_CHAR_COUNT = 256,
};

static int waiting = NOTHING; // chosen, but not yet read
static int pushed = NOTHING;  // by ungetc; comes before `waiting`
static _Bool is_unexamined;   // all that the program can know of `waiting` is that it is no space
static _Bool has_met_end;
// A float was read. What follows stands for any input to the next float, but not to other reads.
static _Bool is_adrift;

// The trace and the harness get the text of the input from the calls of these three. A number
// takes the place of the last byte.
void __ctrbmc_input_byte(int byte) {}
void __ctrbmc_input_integer(unsigned long long magnitude, _Bool is_negative) {}
void __ctrbmc_input_float(double value) {}

static void put_next(int byte) {
  __ctrbmc_assume(byte >= EOF && byte < UNSIGNED_CHAR_COUNT);
  __ctrbmc_input_byte(byte);
  waiting = byte;
}

static void require_position(void) {
  if (is_adrift) {
    _Bool is_elsewhere;
    if (is_elsewhere) {
      __ctrbmc_unsupported("reading other input after a float");
    }
  }
}

int __ctrbmc_peek(void) {
  if (pushed == NOTHING && waiting == NOTHING) {
    int byte;
    put_next(byte);
  }
  require_position();
  is_unexamined = 0;
  has_met_end |= pushed == NOTHING && waiting == EOF;
  return pushed == NOTHING ? waiting : pushed;
}

int __ctrbmc_take(void) {
  int byte = __ctrbmc_peek();
  if (pushed != NOTHING) {
    pushed = NOTHING;
  } else if (byte != EOF) {
    waiting = NOTHING;
  }
  return byte;
}

// More spaces would change nothing, so none are chosen, and this needs no loop.
void __ctrbmc_skip_spaces(void) {
  pushed = __ctrbmc_is_space(pushed) ? NOTHING : pushed;
  if (pushed != NOTHING) {
    return;
  }
  if (waiting == NOTHING || __ctrbmc_is_space(waiting)) {
    int byte;
    __ctrbmc_assume(!__ctrbmc_is_space(byte));
    put_next(byte);
    is_unexamined = 1;
  }
  has_met_end |= waiting == EOF;
}

_Bool __ctrbmc_has_met_end(void) {
  return has_met_end;
}

// Whether any number may still stand where the next byte is.
_Bool __ctrbmc_is_open(void) {
  return pushed == NOTHING && (waiting == NOTHING || is_unexamined);
}

// Reads all of a decimal number, whose first digit is waiting.
void __ctrbmc_take_integer(unsigned long long magnitude, _Bool is_negative, _Bool is_too_large) {
  __ctrbmc_input_integer(is_too_large ? -1ULL : magnitude, is_negative);
  if (is_too_large) {
    __ctrbmc_input_byte('0');
  }
  _Bool is_unusual;
  int byte;
  __ctrbmc_assume(!is_unusual || byte < '0' || byte > '9');
  put_next(is_unusual ? byte : '\n');
  has_met_end |= waiting == EOF;
}

// Returns 1 if it has read `value`, 0 if it found no number, or EOF. Spaces must have been skipped.
int __ctrbmc_take_float(double value) {
  if (pushed == NOTHING && waiting == EOF) {
    return EOF;
  }
  if (!__ctrbmc_is_open()) {
    __ctrbmc_unsupported("reading a float that follows other input without a space");
  }
  // A sign alone is read but is no number, so after either outcome all three are possible again.
  _Bool is_number = waiting != '-';
  if (is_number) {
    __ctrbmc_input_float(value);
  }
  put_next('\n');
  is_unexamined = 0;
  is_adrift = 1;
  return is_number;
}

void __ctrbmc_require_stdin(void *stream) {
  __ctrbmc_check_stream(stream);
  if (!__ctrbmc_is_stdin(stream)) {
    __ctrbmc_unsupported("reading a stream other than stdin");
  }
}

int getchar(void) {
  return __ctrbmc_take();
}

int fgetc(void *stream) {
  __ctrbmc_require_stdin(stream);
  return __ctrbmc_take();
}

int getc(void *stream) {
  __ctrbmc_require_stdin(stream);
  return __ctrbmc_take();
}

int ungetc(int byte, void *stream) {
  __ctrbmc_require_stdin(stream);
  if (byte == EOF) {
    return EOF;
  }
  if (pushed != NOTHING) {
    __ctrbmc_unsupported("a second ungetc");
  }
  has_met_end = 0;
  return pushed = (unsigned char)byte;
}

int feof(void *stream) {
  __ctrbmc_require_stdin(stream);
  require_position();
  return has_met_end;
}

char *fgets(char *buffer, int size, void *stream) {
  __ctrbmc_require_stdin(stream);
  if (size <= 0) {
    return 0;
  }
  int length = 0;
  for (int byte = 0; length < size - 1 && byte != '\n'; length++) {
    byte = __ctrbmc_take();
    if (byte == EOF) {
      break;
    }
    buffer[length] = byte;
  }
  if (length == 0 && size > 1) {
    return 0;
  }
  buffer[length] = 0;
  return buffer;
}

char *gets(char *buffer) {
  int byte = __ctrbmc_take();
  if (byte == EOF) {
    return 0;
  }
  size_t length = 0;
  for (; byte != EOF && byte != '\n'; byte = __ctrbmc_take()) {
    buffer[length++] = byte;
  }
  buffer[length] = 0;
  return buffer;
}

size_t fread(void *items, size_t size, size_t count, void *stream) {
  __ctrbmc_require_stdin(stream);
  for (size_t length = 0; length < size * count; length++) {
    int byte = __ctrbmc_take();
    if (byte == EOF) {
      return length / size;
    }
    ((char *)items)[length] = byte;
  }
  return size == 0 ? 0 : count;
}
