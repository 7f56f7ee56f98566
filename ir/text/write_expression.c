// Writes names and expressions in the text form.
#include "ir/text/text.h"
#include "ir/text/writer.h"
#include "support/map.h"
#include "support/memory.h"

#include <inttypes.h>
#include <string.h>

// Numbers each variable that shares its name with an earlier one of the list, or with a global.
static void number_variables(Writer *writer, const VariableList *variables, StringMap *seen,
                             const StringMap *globals) {
  VECTOR_EACH(entry, variables) {
    const char *name = (*entry)->name;
    size_t length = strlen(name);
    bool is_taken = string_map_get(seen, name, length) || string_map_get(globals, name, length);
    writer->numbered_variables[(*entry)->id] = is_taken;
    string_map_put(seen, name, length, *entry);
  }
}

Writer writer_create(FILE *stream, const Program *program) {
  Writer writer = {
      .stream = stream,
      .program = program,
      .numbered_variables = memory_allocate(program->variables.count, sizeof(bool)),
      .numbered_functions = memory_allocate(program->functions.count, sizeof(bool)),
  };
  StringMap globals = {0};
  StringMap functions = {0};
  number_variables(&writer, &program->globals, &globals, &globals);
  VECTOR_EACH(entry, &program->functions) {
    const char *name = (*entry)->name;
    writer.numbered_functions[(*entry)->index] = string_map_get(&functions, name, strlen(name));
    string_map_put(&functions, name, strlen(name), *entry);
    StringMap locals = {0};
    number_variables(&writer, &(*entry)->locals, &locals, &globals);
    string_map_free(&locals);
  }
  string_map_free(&globals);
  string_map_free(&functions);
  return writer;
}

void writer_free(Writer *writer) {
  free(writer->numbered_variables);
  free(writer->numbered_functions);
}

void writer_type(Writer *writer, Type type) {
  char name[SYNTAX_TYPE_NAME_SIZE];
  fputs(syntax_type_name(name, type), writer->stream);
}

void writer_string(Writer *writer, const char *text) {
  syntax_write_quoted(writer->stream, text, strlen(text), '"');
}

void writer_variable(Writer *writer, const Variable *variable) {
  syntax_write_name(writer->stream, variable->name);
  if (writer->numbered_variables ? writer->numbered_variables[variable->id]
                                 : variable->is_temporary) {
    fprintf(writer->stream, "#%s%u", variable->owner ? "" : "g", variable->slot);
  }
}

void writer_function(Writer *writer, const Function *function) {
  syntax_write_name(writer->stream, function->name);
  if (writer->numbered_functions && writer->numbered_functions[function->index]) {
    fprintf(writer->stream, "#%u", function->index);
  }
}

static void write_float(Writer *writer, Bits value, Type type) {
  char text[FLOATING_TEXT_SIZE];
  floating_format(text, value, type.width);
  bool is_negative = text[0] == '-';
  const char *digits = text + is_negative;
  Bits sign = is_negative ? bits_sign_bit(type.width) : 0;
  if (digits[0] >= '0' && digits[0] <= '9' &&
      (floating_parse(digits, type.width) | sign) == value) {
    fprintf(writer->stream, "%sf%u", text, type.width);
    return;
  }
  uint64_t high = (uint64_t)(value >> 64);
  fprintf(writer->stream, "float_bits(f%u, 0x", type.width);
  if (high) {
    fprintf(writer->stream, "%" PRIx64 "%016" PRIx64 ")", high, (uint64_t)value);
  } else {
    fprintf(writer->stream, "%" PRIx64 ")", (uint64_t)value);
  }
}

static void write_constant(Writer *writer, const Expression *constant, Type expected) {
  Type type = constant->type;
  if (type.kind == TYPE_BOOL) {
    fputs(constant->value ? "true" : "false", writer->stream);
  } else if (type.kind == TYPE_FLOAT) {
    write_float(writer, constant->value, type);
  } else if (type.kind == TYPE_POINTER && constant->value == 0) {
    fputs("null", writer->stream);
  } else {
    // A huge unsigned number is nearly always a small step down, and reads best as one.
    bool is_step_down = type.width >= 64 && bits_signed(constant->value, type.width) < 0;
    char text[BITS_TEXT_SIZE];
    fputs(bits_format(text, constant->value, type.width, type_is_signed(type) || is_step_down),
          writer->stream);
    if (!type_equal(type, type_is_integer(expected) ? expected : type_signed(32))) {
      writer_type(writer, type);
    }
  }
}

static void write_within(Writer *writer, const Expression *expression, Type expected,
                         Precedence context);

// A bare number takes its type from the operands that are no constants, as the reader will.
static void write_operand(Writer *writer, const Expression *node, unsigned position,
                          Precedence context) {
  unsigned count = node->operand_count;
  bool is_shift = node->kind == OPERATOR_SHIFT_LEFT || node->kind == OPERATOR_SHIFT_RIGHT;
  Type worked_on = type_void();
  if (count >= 2 && node->kind != OPERATOR_FLOAT_CONVERT && !is_shift) {
    const Expression *last = node->operands[count - 1];
    worked_on = position + 1 == count || last->kind != OPERATOR_CONSTANT ? last->type : worked_on;
  }
  Type expected =
      syntax_operand_type((Operator)node->kind, position, worked_on, node->operands[0]->type.width);
  write_within(writer, node->operands[position], expected, context);
}

static void write_arguments(Writer *writer, const Expression *node) {
  fputc('(', writer->stream);
  for (unsigned i = 0; i < node->operand_count; i++) {
    fputs(i > 0 ? ", " : "", writer->stream);
    write_operand(writer, node, i, PRECEDENCE_CONDITIONAL);
  }
  fputc(')', writer->stream);
}

static void write_load(Writer *writer, const Expression *load) {
  writer_type(writer, load->type);
  fputc('[', writer->stream);
  writer_expression(writer, load->operands[0], type_void());
  if (load->spelling && writer->writes_locations) {
    fputs(", ", writer->stream);
    writer_string(writer, load->spelling);
  }
  fputc(']', writer->stream);
}

static void write_prefix(Writer *writer, const Expression *node, char symbol) {
  fputc(symbol, writer->stream);
  // Without parentheses, the negation of a constant would read as a negative constant.
  if (node->operands[0]->kind == OPERATOR_CONSTANT) {
    write_arguments(writer, node);
  } else {
    write_operand(writer, node, 0, PRECEDENCE_UNARY);
  }
}

static void write_conditional(Writer *writer, const Expression *node) {
  write_within(writer, node->operands[0], type_void(), PRECEDENCE_OR);
  fputs(" ? ", writer->stream);
  write_operand(writer, node, 1, PRECEDENCE_OR);
  fputs(" : ", writer->stream);
  write_operand(writer, node, 2, PRECEDENCE_CONDITIONAL);
}

static void write_infix(Writer *writer, const Expression *node, const Infix *infix) {
  write_operand(writer, node, 0, infix->precedence);
  fprintf(writer->stream, " %s ", infix->symbol);
  write_operand(writer, node, 1, (Precedence)(infix->precedence + 1));
}

static void write_primary(Writer *writer, const Expression *node, Type expected) {
  switch (node->kind) {
  case OPERATOR_CONSTANT:
    write_constant(writer, node, expected);
    break;
  case OPERATOR_VARIABLE:
  case OPERATOR_ADDRESS:
    fputs(node->kind == OPERATOR_ADDRESS ? "&" : "", writer->stream);
    writer_variable(writer, node->variable);
    break;
  case OPERATOR_FUNCTION_ADDRESS:
    fputc('&', writer->stream);
    writer_function(writer, node->function);
    fputs("()", writer->stream);
    break;
  case OPERATOR_LOAD:
    write_load(writer, node);
    break;
  case OPERATOR_NEGATE:
    write_prefix(writer, node, '-');
    break;
  case OPERATOR_BIT_NOT:
    write_prefix(writer, node, '~');
    break;
  case OPERATOR_NOT:
    write_prefix(writer, node, '!');
    break;
  case OPERATOR_CAST:
  case OPERATOR_FLOAT_CONVERT:
    writer_type(writer, node->type);
    write_arguments(writer, node);
    break;
  default:
    fputs(syntax_call_name((Operator)node->kind), writer->stream);
    write_arguments(writer, node);
    break;
  }
}

static void write_within(Writer *writer, const Expression *expression, Type expected,
                         Precedence context) {
  const Infix *infix = syntax_infix_of_operator((Operator)expression->kind);
  if (!infix && expression->kind != OPERATOR_CONDITIONAL) {
    write_primary(writer, expression, expected);
    return;
  }
  bool is_bracketed = (infix ? infix->precedence : PRECEDENCE_CONDITIONAL) < context;
  fputs(is_bracketed ? "(" : "", writer->stream);
  if (infix) {
    write_infix(writer, expression, infix);
  } else {
    write_conditional(writer, expression);
  }
  fputs(is_bracketed ? ")" : "", writer->stream);
}

void writer_expression(Writer *writer, const Expression *expression, Type expected) {
  write_within(writer, expression, expected, PRECEDENCE_CONDITIONAL);
}

void text_write_expression(FILE *stream, const Expression *expression) {
  writer_expression(&(Writer){.stream = stream}, expression, type_void());
}
