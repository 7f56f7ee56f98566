// Writes declarations, instructions and blocks in the text form.
#include "ir/roles.h"
#include "ir/text/text.h"
#include "ir/text/writer.h"

#include <inttypes.h>
#include <string.h>

typedef VECTOR(Location) LocationList;

static void attribute(Writer *writer, const char *name) {
  fprintf(writer->stream, "%s%s", writer->has_attributes ? ", " : "  {", name);
  writer->has_attributes = true;
}

static void end_attributes(Writer *writer) {
  fputs(writer->has_attributes ? "}" : "", writer->stream);
  writer->has_attributes = false;
}

static void end_line(Writer *writer) {
  end_attributes(writer);
  fputc('\n', writer->stream);
}

static bool is_nowhere(Location location) {
  return !location.file && location.line == 0 && location.column == 0;
}

static void write_location(Writer *writer, Location location) {
  if (is_nowhere(location)) {
    fputs(" -", writer->stream);
    return;
  }
  fputc(' ', writer->stream);
  if (!location.file) {
    fputs("-:", writer->stream);
  } else if (!writer->file || strcmp(writer->file, location.file) != 0) {
    writer->file = location.file;
    writer_string(writer, location.file);
    fputc(':', writer->stream);
  }
  fprintf(writer->stream, "%u:%u", location.line, location.column);
}

static void flag_attribute(Writer *writer, const char *name, bool is_set) {
  if (is_set) {
    attribute(writer, name);
  }
}

static void number_attribute(Writer *writer, const char *name, uint64_t number) {
  attribute(writer, name);
  fprintf(writer->stream, " %" PRIu64, number);
}

static void string_attribute(Writer *writer, const char *name, const char *text) {
  if (text) {
    attribute(writer, name);
    fputc(' ', writer->stream);
    writer_string(writer, text);
  }
}

static void location_attribute(Writer *writer, const char *name, Location location) {
  if (writer->writes_locations && !is_nowhere(location)) {
    attribute(writer, name);
    write_location(writer, location);
  }
}

static void collect_location(void *context, const Expression *node) {
  VECTOR_PUSH((LocationList *)context, node->location);
}

// The locations of all nodes, operands first. They stand apart so that the code stays legible.
static void nodes_attribute(Writer *writer, const Expression *const *roots, size_t count) {
  LocationList locations = {0};
  for (size_t i = 0; writer->writes_locations && i < count; i++) {
    expression_visit(roots[i], collect_location, &locations);
  }
  while (locations.count > 0 && is_nowhere(VECTOR_LAST(&locations))) {
    locations.count--;
  }
  flag_attribute(writer, "nodes", locations.count > 0);
  VECTOR_EACH(location, &locations) {
    write_location(writer, *location);
  }
  VECTOR_FREE(&locations);
}

static void write_call(Writer *writer, const Instruction *call) {
  uint32_t count = call->operand_count;
  fputs("call ", writer->stream);
  if (call->callee) {
    writer_function(writer, call->callee);
  } else {
    fputc('[', writer->stream);
    writer_expression(writer, call->operands[--count], type_void());
    fputc(']', writer->stream);
  }
  fputc('(', writer->stream);
  for (uint32_t i = 0; i < count; i++) {
    fputs(i > 0 ? ", " : "", writer->stream);
    writer_expression(writer, call->operands[i],
                      call->callee ? call->operands[i]->type : type_void());
  }
  fputc(')', writer->stream);
}

// For instructions whose operands have fixed types.
static void write_operands(Writer *writer, const char *prefix, const Instruction *instruction) {
  fputs(prefix, writer->stream);
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    fputs(i > 0 ? ", " : " ", writer->stream);
    writer_expression(writer, instruction->operands[i], instruction->operands[i]->type);
  }
}

static void write_store(Writer *writer, const Instruction *store) {
  writer_type(writer, store->operands[1]->type);
  fputc('[', writer->stream);
  writer_expression(writer, store->operands[0], type_void());
  fputs("] = ", writer->stream);
  writer_expression(writer, store->operands[1], store->operands[1]->type);
}

static void write_operation(Writer *writer, const Instruction *instruction) {
  static const char *const keywords[] = {
      [INSTRUCTION_INPUT] = "input",       [INSTRUCTION_COPY] = "copy",
      [INSTRUCTION_FILL] = "fill",         [INSTRUCTION_FREE] = "free",
      [INSTRUCTION_ASSUME] = "assume",     [INSTRUCTION_ASSERT] = "assert",
      [INSTRUCTION_ALLOCATE] = "allocate", [INSTRUCTION_UNSUPPORTED] = "unsupported",
  };
  InstructionKind kind = instruction->kind;
  if (kind == INSTRUCTION_DECLARE || kind == INSTRUCTION_DEAD) {
    fputs(kind == INSTRUCTION_DEAD ? "dead " : "declare ", writer->stream);
    writer_variable(writer, instruction->target);
    write_operands(writer, instruction->operand_count > 0 ? "," : "", instruction);
    return;
  }
  if (instruction->target) {
    writer_variable(writer, instruction->target);
    fputs(" = ", writer->stream);
  }
  if (kind == INSTRUCTION_ASSIGN) {
    writer_expression(writer, instruction->operands[0], instruction->operands[0]->type);
  } else if (kind == INSTRUCTION_STORE) {
    write_store(writer, instruction);
  } else if (kind == INSTRUCTION_CALL) {
    write_call(writer, instruction);
  } else {
    write_operands(writer, keywords[kind], instruction);
  }
}

void writer_instruction(Writer *writer, const Instruction *instruction) {
  InstructionKind kind = instruction->kind;
  write_operation(writer, instruction);
  if (kind == INSTRUCTION_INPUT || kind == INSTRUCTION_DECLARE || kind == INSTRUCTION_ALLOCATE) {
    number_attribute(writer, "site", instruction->site);
  } else if (kind == INSTRUCTION_ASSERT) {
    number_attribute(writer, "property", instruction->property);
  }
  flag_attribute(writer, "zeroed", instruction->is_zeroed);
  flag_attribute(writer, "stack", instruction->is_on_stack);
  flag_attribute(writer, "unaligned", instruction->is_unaligned);
  flag_attribute(writer, "cut", instruction->is_cut);
  string_attribute(writer, "text", instruction->text);
  location_attribute(writer, "at", instruction->location);
  location_attribute(writer, "closing", instruction->closing);
  nodes_attribute(writer, instruction->operands, instruction->operand_count);
  end_attributes(writer);
}

void writer_exit(Writer *writer, const Function *function, const BlockExit *exit) {
  switch (exit->kind) {
  case EXIT_GOTO:
    fprintf(writer->stream, "goto b%u", exit->successors[0]->index);
    break;
  case EXIT_BRANCH:
    fputs("if ", writer->stream);
    writer_expression(writer, exit->value, type_void());
    fprintf(writer->stream, " goto b%u else b%u", exit->successors[0]->index,
            exit->successors[1]->index);
    break;
  case EXIT_RETURN:
    fputs(exit->value ? "return " : "return", writer->stream);
    if (exit->value) {
      writer_expression(writer, exit->value, function->result);
    }
    break;
  case EXIT_HALT:
    fputs("halt", writer->stream);
    break;
  }
  location_attribute(writer, "at", exit->location);
  location_attribute(writer, "keyword", exit->keyword);
  nodes_attribute(writer, &exit->value, exit->value ? 1 : 0);
  end_attributes(writer);
}

static void write_block(Writer *writer, const Function *function, const Block *block) {
  fprintf(writer->stream, "b%u:", block->index);
  const LoopMark *mark = block->mark;
  if (mark) {
    attribute(writer, "loop ");
    fputs(syntax_loop_style_name(mark->style), writer->stream);
    string_attribute(writer, "name", mark->name);
    string_attribute(writer, "function", mark->function);
    location_attribute(writer, "keyword", mark->keyword);
    location_attribute(writer, "statement", mark->statement);
  }
  end_line(writer);
  VECTOR_EACH(instruction, &block->instructions) {
    fputs("  ", writer->stream);
    writer_instruction(writer, instruction);
    end_line(writer);
  }
  fputs("  ", writer->stream);
  writer_exit(writer, function, &block->exit);
  end_line(writer);
}

static void write_variable_attributes(Writer *writer, const Variable *variable) {
  if (variable->in_memory) {
    number_attribute(writer, "align", variable->alignment);
  }
  flag_attribute(writer, "temporary", variable->is_temporary);
  flag_attribute(writer, "read_only", variable->is_read_only);
  flag_attribute(writer, "external", variable->is_external);
  if (!variable->owner) {
    number_attribute(writer, "site", variable->site);
  }
  if (variable->byte_count > 0) {
    attribute(writer, "bytes ");
    syntax_write_quoted(writer->stream, (const char *)variable->bytes, variable->byte_count, '"');
  }
  location_attribute(writer, "at", variable->location);
  location_attribute(writer, "scope_end", variable->scope_end);
  end_line(writer);
}

static void write_declarator(Writer *writer, const Variable *variable) {
  writer_variable(writer, variable);
  fputs(": ", writer->stream);
  if (variable->in_memory) {
    fprintf(writer->stream, "memory %" PRIu64 " of ", variable->size);
  }
  writer_type(writer, variable->type);
}

static void write_global(Writer *writer, const Variable *global) {
  fputs("global ", writer->stream);
  write_declarator(writer, global);
  write_variable_attributes(writer, global);
  VECTOR_EACH(initializer, &global->initializers) {
    fprintf(writer->stream, "  initially %" PRIu64 ": ", initializer->offset);
    writer_expression(writer, initializer->value, global->type);
    nodes_attribute(writer, &initializer->value, 1);
    end_line(writer);
  }
}

static void write_function(Writer *writer, const Function *function) {
  fputs("\nfunction ", writer->stream);
  writer_function(writer, function);
  fputc('(', writer->stream);
  for (uint32_t i = 0; i < function->parameter_count; i++) {
    fputs(i > 0 ? ", " : "", writer->stream);
    write_declarator(writer, function->locals.items[i]);
  }
  fputc(')', writer->stream);
  if (function->result.kind != TYPE_VOID) {
    fputs(": ", writer->stream);
    writer_type(writer, function->result);
  }
  flag_attribute(writer, "library", function->is_library);
  flag_attribute(writer, "stub", function->is_stub);
  string_attribute(writer, "role", function->is_library ? roles_name(function->role) : NULL);
  location_attribute(writer, "at", function->location);
  end_line(writer);
  VECTOR_EACH(local, &function->locals) {
    if ((*local)->slot < function->parameter_count) {
      fputs("  parameter ", writer->stream);
      writer_variable(writer, *local);
    } else {
      fputs("  local ", writer->stream);
      write_declarator(writer, *local);
    }
    write_variable_attributes(writer, *local);
  }
  VECTOR_EACH(premise, &function->premises) {
    fputs("  premise ", writer->stream);
    writer_string(writer, premise_info(premise->kind)->name);
    string_attribute(writer, "text", premise->subject);
    location_attribute(writer, "at", premise->location);
    end_line(writer);
  }
  VECTOR_EACH(block, &function->blocks) {
    write_block(writer, function, *block);
  }
  fputs("end\n", writer->stream);
}

static void write_property(Writer *writer, size_t number, const Property *property) {
  fprintf(writer->stream, "property %zu: ", number);
  writer_string(writer, property_kind_name(property->kind));
  string_attribute(writer, "text", property->description);
  string_attribute(writer, "function", property->function);
  location_attribute(writer, "at", property->location);
  location_attribute(writer, "statement", property->statement);
  end_line(writer);
}

void text_write_program(FILE *stream, const Program *program) {
  Writer writer = writer_create(stream, program);
  writer.writes_locations = true;
  fprintf(stream, SYNTAX_MAGIC " %d\npointer_width %u\nsites %u\n%s%sentry ", SYNTAX_VERSION,
          program->pointer_width, program->site_count,
          program->tracks_leaks ? "tracks_leaks\n" : "",
          program->lacks_premises ? "lacks_premises\n" : "");
  writer_function(&writer, program->entry);
  fputs(program->properties.count > 0 ? "\n\n" : "\n", stream);
  for (size_t i = 0; i < program->properties.count; i++) {
    write_property(&writer, i, &program->properties.items[i]);
  }
  fputs(program->globals.count > 0 ? "\n" : "", stream);
  VECTOR_EACH(global, &program->globals) {
    write_global(&writer, *global);
  }
  VECTOR_EACH(function, &program->functions) {
    write_function(&writer, *function);
  }
  writer_free(&writer);
}

void text_write_instruction(FILE *stream, const Program *program, const Instruction *instruction) {
  writer_instruction(&(Writer){.stream = stream, .program = program}, instruction);
}
