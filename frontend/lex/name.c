// The table of names, and the keywords and punctuators that it starts with.
#include "frontend/lex/name.h"

#include "frontend/lex/lexer.h"

#include <string.h>

typedef struct Reserved {
  const char *text;
  uint8_t token;
  uint8_t word;
} Reserved;

static const Reserved RESERVED[] = {
    {"(", TOKEN_LEFT_PAREN, WORD_NONE},
    {")", TOKEN_RIGHT_PAREN, WORD_NONE},
    {"[", TOKEN_LEFT_BRACKET, WORD_NONE},
    {"<:", TOKEN_LEFT_BRACKET, WORD_NONE},
    {"]", TOKEN_RIGHT_BRACKET, WORD_NONE},
    {":>", TOKEN_RIGHT_BRACKET, WORD_NONE},
    {"{", TOKEN_LEFT_BRACE, WORD_NONE},
    {"<%", TOKEN_LEFT_BRACE, WORD_NONE},
    {"}", TOKEN_RIGHT_BRACE, WORD_NONE},
    {"%>", TOKEN_RIGHT_BRACE, WORD_NONE},
    {";", TOKEN_SEMICOLON, WORD_NONE},
    {":", TOKEN_COLON, WORD_NONE},
    {"?", TOKEN_QUESTION, WORD_NONE},
    {"...", TOKEN_ELLIPSIS, WORD_NONE},
    {".", TOKEN_DOT, WORD_NONE},
    {"=", TOKEN_ASSIGN, WORD_NONE},
    {"->", TOKEN_ARROW, WORD_ARROW},
    {",", TOKEN_COMMA, WORD_COMMA},
    {"+", TOKEN_SIGN, WORD_PLUS},
    {"+=", TOKEN_MODIFY, WORD_PLUS},
    {"-", TOKEN_SIGN, WORD_MINUS},
    {"-=", TOKEN_MODIFY, WORD_MINUS},
    {"*", TOKEN_STAR, WORD_STAR},
    {"*=", TOKEN_MODIFY, WORD_STAR},
    {"/", TOKEN_DIVISION, WORD_SLASH},
    {"/=", TOKEN_MODIFY, WORD_SLASH},
    {"%", TOKEN_DIVISION, WORD_PERCENT},
    {"%=", TOKEN_MODIFY, WORD_PERCENT},
    {"&", TOKEN_AMPERSAND, WORD_AMPERSAND},
    {"&=", TOKEN_MODIFY, WORD_AMPERSAND},
    {"|", TOKEN_BAR, WORD_BAR},
    {"|=", TOKEN_MODIFY, WORD_BAR},
    {"^", TOKEN_CARET, WORD_CARET},
    {"^=", TOKEN_MODIFY, WORD_CARET},
    {"<<", TOKEN_SHIFT, WORD_SHIFT_LEFT},
    {"<<=", TOKEN_MODIFY, WORD_SHIFT_LEFT},
    {">>", TOKEN_SHIFT, WORD_SHIFT_RIGHT},
    {">>=", TOKEN_MODIFY, WORD_SHIFT_RIGHT},
    {"++", TOKEN_STEP, WORD_PLUS},
    {"--", TOKEN_STEP, WORD_MINUS},
    {"==", TOKEN_EQUALITY, WORD_EQUAL},
    {"!=", TOKEN_EQUALITY, WORD_NOT_EQUAL},
    {"<", TOKEN_RELATION, WORD_LESS},
    {"<=", TOKEN_RELATION, WORD_LESS_EQUAL},
    {">", TOKEN_RELATION, WORD_GREATER},
    {">=", TOKEN_RELATION, WORD_GREATER_EQUAL},
    {"&&", TOKEN_AND, WORD_AND},
    {"||", TOKEN_OR, WORD_OR},
    {"!", TOKEN_PREFIX, WORD_NOT},
    {"~", TOKEN_PREFIX, WORD_TILDE},
    {"__real", TOKEN_PREFIX, WORD_REAL},
    {"__real__", TOKEN_PREFIX, WORD_REAL},
    {"__imag", TOKEN_PREFIX, WORD_IMAGINARY},
    {"__imag__", TOKEN_PREFIX, WORD_IMAGINARY},
    {"sizeof", TOKEN_SIZEOF, WORD_SIZEOF},
    {"_Alignof", TOKEN_SIZEOF, WORD_ALIGNOF},
    {"__alignof", TOKEN_SIZEOF, WORD_PREFERRED_ALIGNOF},
    {"__alignof__", TOKEN_SIZEOF, WORD_PREFERRED_ALIGNOF},
    {"typedef", TOKEN_STORAGE, WORD_TYPEDEF},
    {"extern", TOKEN_STORAGE, WORD_EXTERN},
    {"static", TOKEN_STORAGE, WORD_STATIC},
    {"auto", TOKEN_STORAGE, WORD_AUTOMATIC},
    {"register", TOKEN_STORAGE, WORD_AUTOMATIC},
    {"_Thread_local", TOKEN_STORAGE, WORD_THREAD_LOCAL},
    {"__thread", TOKEN_STORAGE, WORD_THREAD_LOCAL},
    {"inline", TOKEN_STORAGE, WORD_INLINE},
    {"__inline", TOKEN_STORAGE, WORD_INLINE},
    {"__inline__", TOKEN_STORAGE, WORD_INLINE},
    {"_Noreturn", TOKEN_STORAGE, WORD_NORETURN},
    {"const", TOKEN_QUALIFIER, WORD_CONST},
    {"__const", TOKEN_QUALIFIER, WORD_CONST},
    {"__const__", TOKEN_QUALIFIER, WORD_CONST},
    {"volatile", TOKEN_QUALIFIER, WORD_VOLATILE},
    {"__volatile", TOKEN_QUALIFIER, WORD_VOLATILE},
    {"__volatile__", TOKEN_QUALIFIER, WORD_VOLATILE},
    {"restrict", TOKEN_QUALIFIER, WORD_RESTRICT},
    {"__restrict", TOKEN_QUALIFIER, WORD_RESTRICT},
    {"__restrict__", TOKEN_QUALIFIER, WORD_RESTRICT},
    {"_Atomic", TOKEN_ATOMIC, WORD_ATOMIC},
    {"_Complex", TOKEN_QUALIFIER, WORD_COMPLEX},
    {"__complex", TOKEN_QUALIFIER, WORD_COMPLEX},
    {"__complex__", TOKEN_QUALIFIER, WORD_COMPLEX},
    {"void", TOKEN_BASIC_TYPE, WORD_VOID},
    {"char", TOKEN_BASIC_TYPE, WORD_CHAR},
    {"short", TOKEN_BASIC_TYPE, WORD_SHORT},
    {"int", TOKEN_BASIC_TYPE, WORD_INT},
    {"long", TOKEN_BASIC_TYPE, WORD_LONG},
    {"float", TOKEN_BASIC_TYPE, WORD_FLOAT},
    {"double", TOKEN_BASIC_TYPE, WORD_DOUBLE},
    {"unsigned", TOKEN_BASIC_TYPE, WORD_UNSIGNED},
    {"signed", TOKEN_BASIC_TYPE, WORD_SIGNED},
    {"__signed", TOKEN_BASIC_TYPE, WORD_SIGNED},
    {"__signed__", TOKEN_BASIC_TYPE, WORD_SIGNED},
    {"_Bool", TOKEN_BASIC_TYPE, WORD_BOOL},
    {"__int128", TOKEN_BASIC_TYPE, WORD_INT128},
    {"__int128__", TOKEN_BASIC_TYPE, WORD_INT128},
    {"__auto_type", TOKEN_BASIC_TYPE, WORD_AUTO_TYPE},
    {"struct", TOKEN_RECORD, WORD_STRUCT},
    {"union", TOKEN_RECORD, WORD_UNION},
    {"enum", TOKEN_ENUM, WORD_NONE},
    {"if", TOKEN_IF, WORD_NONE},
    {"else", TOKEN_ELSE, WORD_NONE},
    {"switch", TOKEN_SWITCH, WORD_NONE},
    {"case", TOKEN_CASE, WORD_NONE},
    {"default", TOKEN_DEFAULT, WORD_NONE},
    {"while", TOKEN_WHILE, WORD_NONE},
    {"do", TOKEN_DO, WORD_NONE},
    {"for", TOKEN_FOR, WORD_NONE},
    {"goto", TOKEN_GOTO, WORD_NONE},
    {"break", TOKEN_BREAK, WORD_NONE},
    {"continue", TOKEN_CONTINUE, WORD_NONE},
    {"return", TOKEN_RETURN, WORD_NONE},
    {"typeof", TOKEN_TYPEOF, WORD_NONE},
    {"__typeof", TOKEN_TYPEOF, WORD_NONE},
    {"__typeof__", TOKEN_TYPEOF, WORD_NONE},
    {"asm", TOKEN_ASM, WORD_NONE},
    {"__asm", TOKEN_ASM, WORD_NONE},
    {"__asm__", TOKEN_ASM, WORD_NONE},
    {"_Alignas", TOKEN_ALIGNAS, WORD_NONE},
    {"_Generic", TOKEN_GENERIC, WORD_NONE},
    {"_Static_assert", TOKEN_STATIC_ASSERT, WORD_NONE},
    {"__label__", TOKEN_LOCAL_LABEL, WORD_NONE},
    {"__builtin_va_arg", TOKEN_VA_ARG, WORD_NONE},
    {"__builtin_offsetof", TOKEN_OFFSETOF, WORD_NONE},
    {"__builtin_types_compatible_p", TOKEN_TYPES_COMPATIBLE, WORD_NONE},
    {"__attribute", TOKEN_ATTRIBUTE_LIST, WORD_NONE},
    {"__attribute__", TOKEN_ATTRIBUTE_LIST, WORD_NONE},
    {"__extension__", TOKEN_EXTENSION, WORD_NONE},
    {"_Float32", 0, WORD_TYPE_FLOAT},
    {"_Float64", 0, WORD_TYPE_DOUBLE},
    {"_Float32x", 0, WORD_TYPE_DOUBLE},
    {"_Float64x", 0, WORD_TYPE_LONG_DOUBLE},
    {"__float80", 0, WORD_TYPE_LONG_DOUBLE},
    {"_Float128", 0, WORD_TYPE_FLOAT128},
    {"__float128", 0, WORD_TYPE_FLOAT128},
    {"__int128_t", 0, WORD_TYPE_INT128},
    {"__uint128_t", 0, WORD_TYPE_UINT128},
    {"__builtin_va_list", 0, WORD_TYPE_VA_LIST},
    {"__func__", 0, WORD_FUNCTION_NAME},
    {"__FUNCTION__", 0, WORD_FUNCTION_NAME},
    {"__PRETTY_FUNCTION__", 0, WORD_FUNCTION_NAME},
};

// Errs towards yes, which only costs a run of the preprocessor.
static bool may_be_predefined_macro(const Name *name) {
  static const char *const PREFIXES[] = {"__ATOMIC_", "__GCC_",   "__x86_64", "__amd64", "__i386",
                                         "__linux__", "__unix__", "_Pragma",  "_LP64",   "_ILP32"};
  if (name->text[0] != '_') {
    return false;
  }
  for (size_t i = 0; i < ARRAY_LENGTH(PREFIXES); i++) {
    if (name->text[1] == PREFIXES[i][1] && name_starts_with(name, PREFIXES[i])) {
      return true;
    }
  }
  return name->text[1] == '_' &&
         strspn(name->text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == name->length &&
         (strcmp(name->text + name->length - 2, "__") == 0 ||
          strcmp(name->text + name->length - 2, "_C") == 0);
}

Name *name_make(Arena *arena, const char *text, size_t length) {
  Name *name = arena_allocate(arena, sizeof(Name) + length + 1);
  memcpy(name->text, text, length);
  name->length = (uint32_t)length;
  return name;
}

Name *name_intern(NameTable *table, const char *text, size_t length) {
  bool is_character = length == 1 && (unsigned char)text[0] < NAME_ASCII_COUNT;
  Name *name = is_character ? table->characters[(unsigned char)text[0]]
                            : string_map_get(&table->map, text, length);
  if (name) {
    return name;
  }
  name = name_make(table->arena, text, length);
  name->may_be_predefined_macro = may_be_predefined_macro(name);
  if (is_character) {
    table->characters[(unsigned char)text[0]] = name;
  } else {
    string_map_put(&table->map, name->text, length, name);
  }
  return name;
}

void name_table_start(NameTable *table, Arena *arena) {
  *table = (NameTable){.arena = arena};
  for (size_t i = 0; i < ARRAY_LENGTH(RESERVED); i++) {
    Name *name = name_intern(table, RESERVED[i].text, strlen(RESERVED[i].text));
    name->token = RESERVED[i].token;
    name->word = RESERVED[i].word;
    name->is_typedef = name->word >= WORD_TYPE_FLOAT && name->word <= WORD_TYPE_VA_LIST;
    name->may_be_predefined_macro = false;
  }
}

void name_table_free(NameTable *table) {
  arena_free(&table->scratch);
  string_map_free(&table->map);
}

bool name_is(const Name *name, const char *text) {
  return name->text[0] == text[0] && strcmp(name->text, text) == 0;
}

bool name_starts_with(const Name *name, const char *prefix) {
  return strncmp(name->text, prefix, strlen(prefix)) == 0;
}

bool name_is_attribute(const Name *name, const char *text) {
  size_t length = strlen(text);
  if (name->length == length + 4 && name_starts_with(name, "__")) {
    return memcmp(name->text + 2, text, length) == 0 && strcmp(name->text + 2 + length, "__") == 0;
  }
  return name_is(name, text);
}
