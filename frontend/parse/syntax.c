// Queries on the syntax tree, and its printed forms.
#include "frontend/parse/syntax.h"

#include <string.h>

enum {
  SPELLING_DEPTH = 24,
  DUMP_DEPTH = 200,
};

Location syntax_start(const Syntax *expression) {
  for (;; expression = expression->first) {
    switch (expression->kind) {
    case SYNTAX_POSTFIX_STEP:
    case SYNTAX_BINARY:
    case SYNTAX_ASSIGN:
    case SYNTAX_CONDITIONAL:
    case SYNTAX_INDEX:
    case SYNTAX_MEMBER:
    case SYNTAX_CALL:
      break;
    default:
      return expression->location;
    }
  }
}

const Syntax *syntax_declared_name(const Syntax *declarator) {
  while (declarator && declarator->kind != SYNTAX_IDENTIFIER) {
    declarator = declarator->first;
  }
  return declarator;
}

const Syntax *syntax_own_parameters(const Syntax *declarator) {
  while (declarator && declarator->first && declarator->first->kind != SYNTAX_IDENTIFIER) {
    declarator = declarator->first;
  }
  return declarator && declarator->kind == SYNTAX_PARAMETERS ? declarator : NULL;
}

typedef struct Speller {
  char *text;
  size_t length;
  bool is_full;
} Speller;

static void put(Speller *speller, const char *text) {
  if (speller->is_full) {
    return;
  }
  if (speller->length + strlen(text) + sizeof("...") > SYNTAX_SPELLING_SIZE) {
    text = "...";
    speller->is_full = true;
  }
  speller->length = (size_t)(stpcpy(speller->text + speller->length, text) - speller->text);
}

static void spell(Speller *speller, const Syntax *syntax, unsigned depth);

static void spell_between(Speller *speller, const char *before, const Syntax *syntax,
                          const char *after, unsigned depth) {
  put(speller, before);
  if (syntax) {
    spell(speller, syntax, depth + 1);
  }
  put(speller, after);
}

static void spell_list(Speller *speller, const Syntax *list, const char *separator,
                       unsigned depth) {
  for (; list && !speller->is_full; list = list->next) {
    spell_between(speller, "", list, list->next ? separator : "", depth);
  }
}

static void spell(Speller *speller, const Syntax *syntax, unsigned depth) {
  if (depth > SPELLING_DEPTH || speller->is_full) {
    put(speller, "...");
    return;
  }
  const char *token = syntax->name->text;
  switch (syntax->kind) {
  case SYNTAX_IDENTIFIER:
  case SYNTAX_NUMBER:
  case SYNTAX_CHARACTER:
  case SYNTAX_STRING:
  case SYNTAX_KEYWORD:
  case SYNTAX_TYPEDEF_NAME:
    put(speller, token);
    break;
  case SYNTAX_PARENTHESES:
    spell_between(speller, "(", syntax->first, ")", depth);
    break;
  case SYNTAX_UNARY:
  case SYNTAX_PREFIX_STEP:
  case SYNTAX_POINTER:
    spell_between(speller, token, syntax->first, "", depth);
    break;
  case SYNTAX_POSTFIX_STEP:
    spell_between(speller, "", syntax->first, token, depth);
    break;
  case SYNTAX_BINARY:
  case SYNTAX_ASSIGN:
    spell_between(speller, "", syntax->first, syntax->name->word == WORD_COMMA ? "" : " ", depth);
    put(speller, token);
    spell_between(speller, " ", syntax->second, "", depth);
    break;
  case SYNTAX_CONDITIONAL:
    spell_between(speller, "", syntax->first, " ? ", depth);
    spell_between(speller, "", syntax->second, " : ", depth);
    spell_between(speller, "", syntax->third, "", depth);
    break;
  case SYNTAX_CAST:
    spell_between(speller, "(", syntax->first, ")", depth);
    spell_between(speller, "", syntax->second, "", depth);
    break;
  case SYNTAX_SIZEOF:
    put(speller, token);
    spell_between(speller, syntax->first->kind == SYNTAX_TYPE ? "(" : " ", syntax->first,
                  syntax->first->kind == SYNTAX_TYPE ? ")" : "", depth);
    break;
  case SYNTAX_INDEX:
  case SYNTAX_ARRAY:
    spell_between(speller, "", syntax->first, "", depth);
    spell_between(speller, "[", syntax->second, "]", depth);
    break;
  case SYNTAX_MEMBER:
    spell_between(speller, "", syntax->first, token, depth);
    put(speller, syntax->second->name->text);
    break;
  case SYNTAX_CALL:
    spell_between(speller, "", syntax->first, "(", depth);
    spell_list(speller, syntax->second, ", ", depth);
    put(speller, ")");
    break;
  case SYNTAX_TYPE:
    spell_list(speller, syntax->first, " ", depth);
    spell_between(speller, syntax->second ? " " : "", syntax->second, "", depth);
    break;
  case SYNTAX_RECORD:
  case SYNTAX_ENUM:
    put(speller, token);
    spell_between(speller, " ", syntax->first, "", depth);
    break;
  default:
    put(speller, "...");
    break;
  }
}

char *syntax_spell(char text[SYNTAX_SPELLING_SIZE], const Syntax *expression) {
  text[0] = '\0';
  spell(&(Speller){.text = text}, expression, 0);
  return text;
}

static void dump(FILE *stream, const Syntax *list, int depth) {
#define SYNTAX_LABEL_TEXT(kind, label) label,
  static const char *const LABELS[] = {SYNTAX_KINDS(SYNTAX_LABEL_TEXT)};
#undef SYNTAX_LABEL_TEXT
  SYNTAX_EACH(syntax, list) {
    (void)fprintf(stream, "%*s%s '%s' %u:%u\n", 2 * depth, "", LABELS[syntax->kind],
                  syntax->name->text, syntax->location.line, syntax->location.column);
    if (depth == DUMP_DEPTH) {
      (void)fprintf(stream, "%*s...\n", 2 * depth, "");
      return;
    }
    dump(stream, syntax->first, depth + 1);
    dump(stream, syntax->second, depth + 1);
    dump(stream, syntax->third, depth + 1);
  }
}

void syntax_dump(FILE *stream, const Syntax *list) {
  dump(stream, list, 0);
}
