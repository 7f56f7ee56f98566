// Reads the labels, instructions and exits of a function's body.
#include "ir/text/reader.h"
#include "ir/validate.h"

#include <string.h>

static Block *current_block(Reader *reader) {
  if (!reader->block) {
    reader->block = program_add_block(reader->program, reader->function);
  }
  return reader->block;
}

static BlockLabel *read_label_name(Reader *reader) {
  TextToken name = reader_take(reader, TOKEN_NAME);
  BlockLabel *label = string_map_get(&reader->labels, name.text, name.length);
  if (!label) {
    label = ARENA_NEW(&reader->scratch, BlockLabel);
    label->block = program_add_block(reader->program, reader->function);
    label->first_use = name;
    string_map_put(&reader->labels, name.text, name.length, label);
    VECTOR_PUSH(&reader->label_order, label);
  }
  return label;
}

static void read_label(Reader *reader) {
  TextToken name = reader->token;
  BlockLabel *label = read_label_name(reader);
  reader_check(reader, name, label->is_defined ? "this label is defined twice" : NULL);
  label->is_defined = true;
  reader_expect(reader, ":");
  if (reader->block) {
    reader->block->exit = (BlockExit){.kind = EXIT_GOTO, .successors = {label->block}};
  }
  reader->block = label->block;

  LoopMark details = {0};
  const Attribute attributes[] = {
      {"loop", ATTRIBUTE_LOOP, &label->block->mark},
      {"name", ATTRIBUTE_STRING, &details.name},
      {"function", ATTRIBUTE_STRING, &details.function},
      {"keyword", ATTRIBUTE_LOCATION, &details.keyword},
      {"statement", ATTRIBUTE_LOCATION, &details.statement},
  };
  reader_end_line(reader, attributes, ARRAY_LENGTH(attributes));
  if (label->block->mark) {
    details.style = label->block->mark->style;
    *label->block->mark = details;
  }
}

static void read_operand(Reader *reader, Type expected) {
  const Expression *operand = reader_expression(reader, expected);
  VECTOR_PUSH(&reader->operands, operand);
}

static bool at_end_of_code(const Reader *reader) {
  return reader->token.kind == TOKEN_NEWLINE || reader->token.kind == TOKEN_END ||
         token_is(reader->token, "{");
}

static bool read_exit(Reader *reader) {
  TextToken start = reader->token;
  if (!token_is(start, "goto") && !token_is(start, "if") && !token_is(start, "return") &&
      !token_is(start, "halt")) {
    return false;
  }
  Block *block = current_block(reader);
  BlockExit exit = {.kind = EXIT_HALT};
  reader->block = NULL;
  reader_advance(reader);
  if (token_is(start, "goto")) {
    exit.kind = EXIT_GOTO;
    exit.successors[0] = read_label_name(reader)->block;
  } else if (token_is(start, "if")) {
    exit.kind = EXIT_BRANCH;
    read_operand(reader, type_void());
    reader_expect(reader, "goto");
    exit.successors[0] = read_label_name(reader)->block;
    exit.successors[1] =
        reader_accept(reader, "else") ? read_label_name(reader)->block : current_block(reader);
  } else if (token_is(start, "return")) {
    exit.kind = EXIT_RETURN;
    if (!at_end_of_code(reader)) {
      read_operand(reader, reader->function->result);
    }
  }
  exit.value = reader->operands.count > 0 ? reader->operands.items[0] : NULL;
  const Attribute attributes[] = {
      {"at", ATTRIBUTE_LOCATION, &exit.location},
      {"keyword", ATTRIBUTE_LOCATION, &exit.keyword},
      {"nodes", ATTRIBUTE_NODES, NULL},
  };
  reader_end_line(reader, attributes, ARRAY_LENGTH(attributes));
  reader_check(reader, start, validate_exit(reader->function, &exit));
  block->exit = exit;
  return true;
}

static void read_call(Reader *reader, Instruction *call) {
  const Expression *pointer = NULL;
  call->kind = INSTRUCTION_CALL;
  if (reader_accept(reader, "[")) {
    pointer = reader_expression(reader, type_void());
    reader_expect(reader, "]");
  } else {
    call->callee = reader_function(reader);
  }
  reader_expect(reader, "(");
  for (uint32_t i = 0; !reader_accept(reader, ")"); i++) {
    if (i > 0) {
      reader_expect(reader, ",");
    }
    bool is_known = call->callee && i < call->callee->parameter_count;
    read_operand(reader, is_known ? call->callee->locals.items[i]->type : type_void());
  }
  if (pointer) {
    VECTOR_PUSH(&reader->operands, pointer);
  }
}

static void read_assignment(Reader *reader, Instruction *instruction) {
  instruction->target = reader_variable(reader);
  reader_expect(reader, "=");
  if (reader_accept(reader, "input")) {
    instruction->kind = INSTRUCTION_INPUT;
  } else if (reader_accept(reader, "allocate")) {
    instruction->kind = INSTRUCTION_ALLOCATE;
    read_operand(reader, program_size_type(reader->program));
  } else if (reader_accept(reader, "call")) {
    read_call(reader, instruction);
  } else {
    instruction->kind = INSTRUCTION_ASSIGN;
    read_operand(reader, instruction->target->type);
  }
}

static void read_store(Reader *reader, Instruction *store) {
  TextToken start = reader->token;
  Type type = reader_type(reader);
  store->kind = INSTRUCTION_STORE;
  reader_expect(reader, "[");
  read_operand(reader, type_void());
  reader_expect(reader, "]");
  reader_expect(reader, "=");
  read_operand(reader, type);
  if (!type_equal(type, VECTOR_LAST(&reader->operands)->type)) {
    reader_fail(reader, start, "the stored value has another type");
  }
}

static void read_keyword_form(Reader *reader, Instruction *instruction) {
  static const struct {
    const char *keyword;
    InstructionKind kind;
    unsigned operand_count;
  } forms[] = {
      {"declare", INSTRUCTION_DECLARE, 0}, {"dead", INSTRUCTION_DEAD, 0},
      {"copy", INSTRUCTION_COPY, 3},       {"fill", INSTRUCTION_FILL, 3},
      {"free", INSTRUCTION_FREE, 1},       {"assume", INSTRUCTION_ASSUME, 1},
      {"assert", INSTRUCTION_ASSERT, 1},   {"unsupported", INSTRUCTION_UNSUPPORTED, 0},
  };
  size_t found = 0;
  while (found < ARRAY_LENGTH(forms) && !reader_accept(reader, forms[found].keyword)) {
    found++;
  }
  if (found == ARRAY_LENGTH(forms)) {
    reader_fail(reader, reader->token, "expected an instruction, a label or 'end'");
  }
  Type size = program_size_type(reader->program);
  instruction->kind = forms[found].kind;
  if (instruction->kind == INSTRUCTION_DECLARE || instruction->kind == INSTRUCTION_DEAD) {
    instruction->target = reader_variable(reader);
    if (reader_accept(reader, ",")) {
      read_operand(reader, size);
    }
  }
  for (unsigned i = 0; i < forms[found].operand_count; i++) {
    if (i > 0) {
      reader_expect(reader, ",");
    }
    read_operand(reader, i == 1 ? type_unsigned(8) : size);
  }
}

// An assertion that names no property is a property of its own, described by its line.
static uint32_t implicit_property(Reader *reader, TextToken start) {
  Location location = reader_position(reader, start);
  const char *text =
      arena_substring(&reader->program->arena, start.text, strcspn(start.text, "\n"));
  return program_add_property(reader->program, (Property){PROPERTY_ASSERTION, location, location,
                                                          reader->function->name, text});
}

static void complete_instruction(Reader *reader, TextToken start, Instruction *instruction) {
  InstructionKind kind = instruction->kind;
  instruction->operand_count = (uint32_t)reader->operands.count;
  instruction->operands = instruction_make(reader->program, kind, (Location){0},
                                           instruction->operand_count, reader->operands.items)
                              .operands;
  uint32_t site = UINT32_MAX;
  uint32_t property = UINT32_MAX;
  const Attribute attributes[] = {
      {"site", ATTRIBUTE_NUMBER, &site},
      {"property", ATTRIBUTE_NUMBER, &property},
      {"zeroed", ATTRIBUTE_FLAG, &instruction->is_zeroed},
      {"stack", ATTRIBUTE_FLAG, &instruction->is_on_stack},
      {"unaligned", ATTRIBUTE_FLAG, &instruction->is_unaligned},
      {"cut", ATTRIBUTE_FLAG, &instruction->is_cut},
      {"text", ATTRIBUTE_STRING, &instruction->text},
      {"at", ATTRIBUTE_LOCATION, &instruction->location},
      {"closing", ATTRIBUTE_LOCATION, &instruction->closing},
      {"nodes", ATTRIBUTE_NODES, NULL},
  };
  reader_end_line(reader, attributes, ARRAY_LENGTH(attributes));
  if (kind == INSTRUCTION_INPUT || kind == INSTRUCTION_DECLARE || kind == INSTRUCTION_ALLOCATE) {
    instruction->site = reader_site(reader, start, site);
  } else if (kind == INSTRUCTION_ASSERT) {
    instruction->property = property == UINT32_MAX ? implicit_property(reader, start) : property;
  }
  if (kind == INSTRUCTION_INPUT && !instruction->text) {
    instruction->text = "input";
  }
  reader_check(reader, start, validate_instruction(reader->program, instruction));
}

void reader_statement(Reader *reader) {
  TextToken start = reader->token;
  TextToken next = reader_peek(reader);
  Instruction instruction = {0};
  if (token_is(next, ":")) {
    read_label(reader);
    return;
  }
  if (token_is(next, "=")) {
    read_assignment(reader, &instruction);
  } else if (reader_accept(reader, "call")) {
    read_call(reader, &instruction);
  } else if (token_is(next, "[")) {
    read_store(reader, &instruction);
  } else if (read_exit(reader)) {
    return;
  } else {
    read_keyword_form(reader, &instruction);
  }
  complete_instruction(reader, start, &instruction);
  Block *block = current_block(reader);
  VECTOR_PUSH(&block->instructions, instruction);
}

void reader_finish_body(Reader *reader) {
  VECTOR_EACH(label, &reader->label_order) {
    reader_check(reader, (*label)->first_use, (*label)->is_defined ? NULL : "no such label");
  }
  if (reader->block || reader->function->blocks.count == 0) {
    BlockExit exit = {.kind = EXIT_RETURN};
    reader_check(reader, reader->token, validate_exit(reader->function, &exit));
    current_block(reader)->exit = exit;
  }
  reader->block = NULL;
  reader->label_order.count = 0;
  string_map_free(&reader->labels);
}
