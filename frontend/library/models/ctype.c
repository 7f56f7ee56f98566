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

static _Bool is_in_table(int character) {
  _Bool is_inside = character >= -ORIGIN && character < TABLE_SIZE - ORIGIN;
  __ctrbmc_require(is_inside, "the argument is no character");
  return is_inside;
}

// Comparisons are easier for the provers than the table, which only an invalid read needs.
static int test(int character, _Bool holds, int bit) {
  const unsigned short *table = classes + ORIGIN;
  return !is_in_table(character) ? table[character] & bit : holds ? bit : 0;
}

static _Bool is_between(int character, char first, char last) {
  return character >= first && character <= last;
}

static _Bool is_letter(int character) {
  return is_between(character, 'A', 'Z') || is_between(character, 'a', 'z');
}

static _Bool is_alphanumeric(int character) {
  return is_letter(character) || is_between(character, '0', '9');
}

_Bool __ctrbmc_is_space(int character) {
  return character == ' ' || is_between(character, '\t', '\r');
}

int __ctrbmc_lower(int character) {
  return is_between(character, 'A', 'Z') ? character - 'A' + 'a' : character;
}

int isupper(int character) {
  return test(character, is_between(character, 'A', 'Z'), UPPER);
}

int islower(int character) {
  return test(character, is_between(character, 'a', 'z'), LOWER);
}

int isalpha(int character) {
  return test(character, is_letter(character), ALPHA);
}

int isdigit(int character) {
  return test(character, is_between(character, '0', '9'), DIGIT);
}

int isxdigit(int character) {
  return test(character, is_between(character, '0', '9') || is_between(character | ' ', 'a', 'f'),
              HEX_DIGIT);
}

int isspace(int character) {
  return test(character, __ctrbmc_is_space(character), SPACE);
}

int isprint(int character) {
  return test(character, is_between(character, ' ', '~'), PRINT);
}

int isgraph(int character) {
  return test(character, is_between(character, '!', '~'), GRAPH);
}

int isblank(int character) {
  return test(character, character == ' ' || character == '\t', BLANK);
}

int iscntrl(int character) {
  return test(character, is_between(character, 0, ' ' - 1) || character == '\177', CONTROL);
}

int isalnum(int character) {
  return test(character, is_alphanumeric(character), ALPHANUMERIC);
}

int ispunct(int character) {
  return test(character, is_between(character, '!', '~') && !is_alphanumeric(character),
              PUNCTUATION);
}

int isascii(int character) {
  return character >= 0 && character <= '\177';
}

int toascii(int character) {
  return character & '\177';
}

// glibc reads a negative char, other than EOF, as unsigned, and leaves alone what is no character.
static int as_unsigned(int character) {
  return is_in_table(character) && character < -1 ? (unsigned char)character : character;
}

int tolower(int character) {
  return __ctrbmc_lower(as_unsigned(character));
}

int toupper(int character) {
  return is_between(character, 'a', 'z') ? character - 'a' + 'A' : as_unsigned(character);
}
