// Draws the control-flow graphs for Graphviz: one cluster a function, one box a block.
#include "ir/text/text.h"
#include "ir/text/writer.h"
#include "support/memory.h"

// Text on its way into a label, which has to be escaped.
typedef struct BlockLabel {
  char *text;
  size_t length;
} BlockLabel;

static void begin_label(Writer *writer, BlockLabel *label) {
  writer->stream = open_memstream(&label->text, &label->length);
  if (!writer->stream) {
    memory_exhausted();
  }
}

static void end_label(Writer *writer, BlockLabel *label, FILE *stream) {
  fclose(writer->stream);
  fputs("label=\"", stream);
  for (size_t i = 0; i < label->length; i++) {
    char character = label->text[i];
    if (character == '\n') {
      fputs("\\l", stream);
    } else if (character == '&') {
      fputs("&amp;", stream);
    } else {
      fprintf(stream, character == '"' || character == '\\' ? "\\%c" : "%c", character);
    }
  }
  fputc('"', stream);
  free(label->text);
}

static void draw_block(FILE *stream, Writer *writer, const Function *function, const Block *block) {
  bool is_head = block_heads_loop(function, block);
  BlockLabel label;
  begin_label(writer, &label);
  fprintf(writer->stream, "b%u:", block->index);
  if (is_head && block->mark->name) {
    fputs(" loop ", writer->stream);
    syntax_write_name(writer->stream, block->mark->name);
  }
  fputc('\n', writer->stream);
  VECTOR_EACH(instruction, &block->instructions) {
    writer_instruction(writer, instruction);
    fputc('\n', writer->stream);
  }
  writer_exit(writer, function, &block->exit);
  fputc('\n', writer->stream);
  fprintf(stream, "    f%u_b%u [%s", function->index, block->index, is_head ? "penwidth=2, " : "");
  end_label(writer, &label, stream);
  fputs("];\n", stream);

  for (unsigned i = 0; i < block_successor_count(block); i++) {
    uint32_t destination = block->exit.successors[i]->index;
    const char *answer = block->exit.kind != EXIT_BRANCH ? "" : i == 0 ? "true" : "false";
    fprintf(stream, "    f%u_b%u -> f%u_b%u [label=\"%s\"%s];\n", function->index, block->index,
            function->index, destination, answer,
            destination <= block->index ? ", style=dashed" : "");
  }
}

void text_write_graph(FILE *stream, const Program *program) {
  Writer writer = writer_create(NULL, program);
  fputs("digraph program {\n  node [shape=box, fontname=\"monospace\"];\n", stream);
  VECTOR_EACH(function, &program->functions) {
    fprintf(stream, "  subgraph cluster_%u {\n    ", (*function)->index);
    BlockLabel label;
    begin_label(&writer, &label);
    writer_function(&writer, *function);
    end_label(&writer, &label, stream);
    fputs(";\n", stream);
    VECTOR_EACH(block, &(*function)->blocks) {
      draw_block(stream, &writer, *function, *block);
    }
    fputs("  }\n", stream);
  }
  fputs("}\n", stream);
  writer_free(&writer);
}
