// Inline assembly. Apart from a trap, only a statement without instructions has a meaning: it
// leaves each operand as it was, or copies an input to the output that shares its register.
#include "frontend/typing/checker.h"

#include <ctype.h>
#include <string.h>

static const char *text_of(Checker *checker, const Syntax *string) {
  const char *text = literal_text(check_string(checker, string));
  return text ? text : "?";
}

static bool does_nothing(const char *code) {
  static const char *const IDLE[] = {"nop", "mfence", "lfence", "sfence", "pause"};
  for (;;) {
    code += strspn(code, " \t\n;");
    size_t length = *code == '#' ? strcspn(code, "\n") : 0;
    for (size_t i = 0; i < ARRAY_LENGTH(IDLE) && length == 0; i++) {
      length = strncmp(code, IDLE[i], strlen(IDLE[i])) == 0 ? strlen(IDLE[i]) : 0;
    }
    if (length == 0) {
      return *code == '\0';
    }
    code += length;
  }
}

// Kernels stop on `ud2`, which may have a label before it and data after it.
static bool traps(const char *code) {
  return strncmp(code + strspn(code, " \t\n0123456789:"), "ud2", strlen("ud2")) == 0;
}

// The input that is tied to the output at `position`, or NULL.
static const Syntax *tied_input(Checker *checker, const Syntax *inputs, size_t position) {
  SYNTAX_EACH(input, inputs) {
    const char *constraint =
        input->kind == SYNTAX_ASM_OPERAND ? text_of(checker, input->first) : "";
    if (isdigit((unsigned char)*constraint) && strtoul(constraint, NULL, 10) == position) {
      return input;
    }
  }
  return NULL;
}

// The effects of the operands, or NULL if an output is left undefined.
static Node *check_operands(Checker *checker, const Syntax *syntax) {
  const Syntax *outputs = syntax->second ? syntax->second->first : NULL;
  const Syntax *inputs =
      syntax->second && syntax->second->next ? syntax->second->next->first : NULL;
  Node *reads = node_nothing(checker, syntax->location);
  Node *writes = NULL;
  SYNTAX_EACH(input, inputs) {
    if (input->kind == SYNTAX_ASM_OPERAND &&
        !isdigit((unsigned char)*text_of(checker, input->first))) {
      Node *value = check_value(checker, input->second);
      reads = node_comma(checker, reads, value->effects ? value : NULL);
    }
  }
  size_t position = 0;
  SYNTAX_EACH(output, outputs) {
    if (output->kind != SYNTAX_ASM_OPERAND) {
      return NULL;
    }
    const char *constraint = text_of(checker, output->first);
    Node *place = check_expression(checker, output->second);
    const Syntax *input = tied_input(checker, inputs, position++);
    if (input) {
      Node *value = node_save(checker, &reads, check_value(checker, input->second));
      writes =
          node_comma(checker, writes,
                     operator_assign(checker, WORD_NONE, place, value, false, place->location));
    } else if (strchr(constraint, '+') || strcmp(constraint, "=m") == 0) {
      reads = node_comma(checker, reads, place->effects ? node_value(checker, place) : NULL);
    } else {
      return NULL;
    }
  }
  return node_comma(checker, reads, writes);
}

void check_asm(Checker *checker, const Syntax *syntax, StatementList *list) {
  const CType *nothing = basic_type(checker, BASIC_VOID);
  const char *code = text_of(checker, syntax->first);
  Node *effects = does_nothing(code) ? check_operands(checker, syntax) : NULL;
  if (traps(code)) {
    effects = node_new(checker, NODE_HALT, nothing, syntax->location, NULL, NULL, NULL);
  } else if (!effects) {
    effects = node_unsupported(checker, nothing, syntax->location, "inline assembly");
  }
  statement_add(checker, list, STATEMENT_EXPRESSION, syntax->location, effects);
}
