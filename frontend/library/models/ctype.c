// ctype.h in the "C" locale. A test gives the bit that glibc's table has for it. glibc's macros
// index that table from -128 to 255.

enum {
  UPPER = 0x100,
  LOWER = 0x200,
  ALPHA = 0x400,
  DIGIT = 0x800,
  HEX_DIGIT = 0x1000,
  SPACE = 0x2000,
  PRINT = 0x4000,
  GRAPH = 0x8000,
  BLANK = 0x1,
  CONTROL = 0x2,
  ALPHANUMERIC = 0x8,
  PUNCTUATION = 0x4,

  VISIBLE = PRINT | GRAPH,
  MARK = VISIBLE | PUNCTUATION,
  LETTER = VISIBLE | ALPHA | ALPHANUMERIC,
  ORIGIN = 128,
  TABLE_SIZE = 384,
};

static const unsigned short classes[TABLE_SIZE] = {
    [ORIGIN... ORIGIN + ' ' - 1] = CONTROL,
    [ORIGIN + '\t'] = CONTROL | SPACE | BLANK,
    [ORIGIN + '\n' ... ORIGIN + '\r'] = CONTROL | SPACE,
    [ORIGIN + ' '] = PRINT | SPACE | BLANK,
    [ORIGIN + '!' ... ORIGIN + '~'] = MARK,
    [ORIGIN + '0' ... ORIGIN + '9'] = VISIBLE | ALPHANUMERIC | DIGIT | HEX_DIGIT,
    [ORIGIN + 'A' ... ORIGIN + 'F'] = LETTER | UPPER | HEX_DIGIT,
    [ORIGIN + 'G' ... ORIGIN + 'Z'] = LETTER | UPPER,
    [ORIGIN + 'a' ... ORIGIN + 'f'] = LETTER | LOWER | HEX_DIGIT,
    [ORIGIN + 'g' ... ORIGIN + 'z'] = LETTER | LOWER,
    [ORIGIN + '\177'] = CONTROL,
};

const unsigned short **__ctype_b_loc(void) {
  static const unsigned short *table = classes + ORIGIN;
  return &table;
}

int isupper(int character) {
  return character >= 'A' && character <= 'Z' ? UPPER : 0;
}

int islower(int character) {
  return character >= 'a' && character <= 'z' ? LOWER : 0;
}

int isalpha(int character) {
  return isupper(character) || islower(character) ? ALPHA : 0;
}

int isdigit(int character) {
  return character >= '0' && character <= '9' ? DIGIT : 0;
}

int isxdigit(int character) {
  return isdigit(character) || ((character | ' ') >= 'a' && (character | ' ') <= 'f') ? HEX_DIGIT
                                                                                      : 0;
}

int isspace(int character) {
  return character == ' ' || (character >= '\t' && character <= '\r') ? SPACE : 0;
}

int isprint(int character) {
  return character >= ' ' && character <= '~' ? PRINT : 0;
}

int isgraph(int character) {
  return character > ' ' && character <= '~' ? GRAPH : 0;
}

int isblank(int character) {
  return character == ' ' || character == '\t' ? BLANK : 0;
}

int iscntrl(int character) {
  return (character >= 0 && character < ' ') || character == '\177' ? CONTROL : 0;
}

int isalnum(int character) {
  return isalpha(character) || isdigit(character) ? ALPHANUMERIC : 0;
}

int ispunct(int character) {
  return isgraph(character) && !isalnum(character) ? PUNCTUATION : 0;
}

int isascii(int character) {
  return character >= 0 && character <= '\177';
}

int toascii(int character) {
  return character & '\177';
}

// glibc reads a negative char, other than EOF, as unsigned.
static int as_unsigned(int character) {
  return character >= -ORIGIN && character < -1 ? (unsigned char)character : character;
}

int tolower(int character) {
  return isupper(character) ? character - 'A' + 'a' : as_unsigned(character);
}

int toupper(int character) {
  return islower(character) ? character - 'a' + 'A' : as_unsigned(character);
}
