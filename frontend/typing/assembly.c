// Inline assembly. Only three kinds of statement have a meaning: a trap, an instruction that
// changes one bit of memory, and none at all. The last leaves each operand as it was, or copies an
// input to the output that shares its register.
#include "frontend/parse/extensions.h"
#include "frontend/typing/checker.h"

#include <ctype.h>
#include <string.h>

static const char *text_of(Checker *checker, const Syntax *string) {
  const char *text = literal_text(check_string(checker, string));
  return text ? text : "?";
}

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

// The next line without its blanks and numeric label. `*code` moves past it.
static const char *read_line(Arena *arena, const char **code) {
  const char *text = *code + strspn(*code, " \t");
  size_t digits = strspn(text, "0123456789");
  text += text[digits] == ':' ? digits + 1 : 0;
  size_t length = strcspn(text, "\n;#");
  *code = text + (text[length] == '#' ? strcspn(text, "\n") : length);
  *code += **code != '\0';
  char *line = arena_allocate(arena, length + 1);
  for (size_t i = 0, kept = 0; i < length; i++) {
    if (!isblank((unsigned char)text[i])) {
      line[kept++] = text[i];
    }
  }
  return line;
}

static bool is_idle(const char *line) {
  static const char *const IDLE[] = {"", "nop", "lock", "mfence", "lfence", "sfence", "pause"};
  for (size_t i = 0; i < ARRAY_LENGTH(IDLE); i++) {
    if (strcmp(line, IDLE[i]) == 0) {
      return true;
    }
  }
  return false;
}

// The next instruction that does something, or NULL. What goes to another section does not run.
static const char *read_instruction(Arena *arena, const char **code) {
  bool is_elsewhere = false;
  while (**code) {
    const char *line = read_line(arena, code);
    if (starts_with(line, ".section") || starts_with(line, ".pushsection")) {
      const char *name = strstr(line, "section") + strlen("section");
      name += *name == '"';
      if (extension_section_runs(arena_substring(arena, name, strcspn(name, ",")))) {
        return line;
      }
      is_elsewhere = true;
    } else if (is_elsewhere) {
      is_elsewhere = strcmp(line, ".previous") != 0 && strcmp(line, ".popsection") != 0;
    } else if (!is_idle(line)) {
      return line;
    }
  }
  return is_elsewhere ? "?" : NULL;
}

static const Syntax *outputs_of(const Syntax *statement) {
  return statement->second ? statement->second->first : NULL;
}

static const Syntax *inputs_of(const Syntax *statement) {
  return statement->second && statement->second->next ? statement->second->next->first : NULL;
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
  Node *reads = node_nothing(checker, syntax->location);
  Node *writes = NULL;
  SYNTAX_EACH(input, inputs_of(syntax)) {
    if (input->kind == SYNTAX_ASM_OPERAND &&
        !isdigit((unsigned char)*text_of(checker, input->first))) {
      Node *value = check_value(checker, input->second);
      reads = node_comma(checker, reads, value->effects ? value : NULL);
    }
  }
  size_t position = 0;
  SYNTAX_EACH(output, outputs_of(syntax)) {
    if (output->kind != SYNTAX_ASM_OPERAND) {
      return NULL;
    }
    const char *constraint = text_of(checker, output->first);
    Node *place = check_expression(checker, output->second);
    const Syntax *input = tied_input(checker, inputs_of(syntax), position++);
    if (input) {
      Node *value = check_value(checker, input->second);
      value = node_save(checker, &reads, convert_as_assigned(checker, value, place->type));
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

static bool is_single_operand(const Syntax *list) {
  return list && !list->next && list->kind == SYNTAX_ASM_OPERAND;
}

// bts, btr and btc on memory, with a bit number that may lead past the operand. Else NULL.
static Node *check_bit_change(Checker *checker, const Syntax *syntax, const char *instruction) {
  Word word = strcmp(instruction, "bts%1,%0") == 0   ? WORD_BAR
              : strcmp(instruction, "btr%1,%0") == 0 ? WORD_AMPERSAND
              : strcmp(instruction, "btc%1,%0") == 0 ? WORD_CARET
                                                     : WORD_NONE;
  const Syntax *output = outputs_of(syntax);
  const Syntax *input = inputs_of(syntax);
  if (!word || !is_single_operand(output) || !is_single_operand(input) ||
      strcmp(text_of(checker, output->first), "+m") != 0 ||
      strcmp(text_of(checker, input->first), "Ir") != 0) {
    return NULL;
  }
  Location location = syntax->location;
  Node *bit = check_value(checker, input->second);
  if (bit->type->kind != CTYPE_INTEGER) {
    return NULL;
  }
  Node *prefix = NULL;
  const CType *signed_type = ctype_integer(&checker->types, bit->type->size, true);
  bit = node_save(checker, &prefix, node_convert(checker, bit, signed_type));
  Node *bytes = node_convert(
      checker,
      operator_unary(checker, WORD_AMPERSAND, check_expression(checker, output->second), location),
      ctype_pointer(&checker->types, basic_type(checker, BASIC_UNSIGNED_CHAR)));
  Node *byte =
      operator_binary(checker, WORD_SHIFT_RIGHT, bit, node_int(checker, 3, location), location);
  Node *shift =
      operator_binary(checker, WORD_AMPERSAND, bit, node_int(checker, 7, location), location);
  Node *mask =
      operator_binary(checker, WORD_SHIFT_LEFT, node_int(checker, 1, location), shift, location);
  mask = word == WORD_AMPERSAND ? operator_unary(checker, WORD_TILDE, mask, location) : mask;
  Node *place = operator_index(checker, bytes, byte, location);
  return node_comma(checker, prefix, operator_assign(checker, word, place, mask, false, location));
}

void check_asm(Checker *checker, const Syntax *syntax, StatementList *list) {
  const CType *nothing = basic_type(checker, BASIC_VOID);
  const char *code = text_of(checker, syntax->first);
  const char *instruction = read_instruction(checker->arena, &code);
  Node *effects = NULL;
  if (!instruction) {
    effects = check_operands(checker, syntax);
  } else if (strcmp(instruction, "ud2") == 0) {
    effects = node_new(checker, NODE_HALT, nothing, syntax->location, NULL, NULL, NULL);
  } else if (!read_instruction(checker->arena, &code)) {
    effects = check_bit_change(checker, syntax, instruction);
  }
  if (!effects) {
    effects = node_unsupported(checker, nothing, syntax->location, "inline assembly");
  }
  statement_add(checker, list, STATEMENT_EXPRESSION, syntax->location, effects);
}
