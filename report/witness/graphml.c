// Writes witnesses in format 1.0: automata in GraphML.
#include "report/witness/witness.h"

#include "support/unicode.h"

#include <string.h>

static const struct {
  const char *name;
  const char *place;
  const char *type;
} keys[] = {
    {"witness-type", "graph", "string"},
    {"sourcecodelang", "graph", "string"},
    {"producer", "graph", "string"},
    {"specification", "graph", "string"},
    {"programfile", "graph", "string"},
    {"programhash", "graph", "string"},
    {"architecture", "graph", "string"},
    {"creationtime", "graph", "string"},
    {"entry", "node", "boolean"},
    {"violation", "node", "boolean"},
    {"invariant", "node", "string"},
    {"invariant.scope", "node", "string"},
    {"startline", "edge", "int"},
    {"enterLoopHead", "edge", "boolean"},
    {"assumption", "edge", "string"},
    {"assumption.scope", "edge", "string"},
    {"assumption.resultfunction", "edge", "string"},
};

// XML has no way to write most control characters, nor U+FFFE and U+FFFF.
static bool is_forbidden(const char *character) {
  return (unsigned char)*character < ' ' || strncmp(character, "\xef\xbf\xbe", 3) == 0 ||
         strncmp(character, "\xef\xbf\xbf", 3) == 0;
}

static bool is_plain(const char *text) {
  while (*text >= ' ' && *text <= '~' && *text != '<' && *text != '>' && *text != '&') {
    text++;
  }
  return *text == '\0';
}

static void write_text(FILE *stream, const char *text) {
  if (is_plain(text)) {
    fputs(text, stream);
    return;
  }
  Arena arena = {0};
  for (const char *next = unicode_repair(&arena, text); *next;
       next += unicode_character_bytes(next)) {
    if (*next == '<' || *next == '>' || *next == '&') {
      fputs(*next == '<' ? "&lt;" : *next == '>' ? "&gt;" : "&amp;", stream);
    } else if (*next == '\t' || *next == '\n' || *next == '\r') {
      fprintf(stream, "&#%d;", *next);
    } else if (is_forbidden(next)) {
      fputc('?', stream);
    } else {
      fwrite(next, 1, unicode_character_bytes(next), stream);
    }
  }
  arena_free(&arena);
}

static void write_data(FILE *stream, const char *key, const char *value) {
  fprintf(stream, "      <data key=\"%s\">", key);
  write_text(stream, value);
  fputs("</data>\n", stream);
}

static void write_header(FILE *stream, const Witness *witness) {
  fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\" "
        "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n",
        stream);
  for (size_t row = 0; row < ARRAY_LENGTH(keys); row++) {
    fprintf(stream, "  <key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"%s\n",
            keys[row].name, keys[row].place, keys[row].name, keys[row].type,
            keys[row].type[0] == 'b' ? "><default>false</default></key>" : "/>");
  }
  fputs("  <graph edgedefault=\"directed\">\n", stream);
  write_data(stream, "witness-type",
             witness->execution ? "violation_witness" : "correctness_witness");
  write_data(stream, "sourcecodelang", "C");
  write_data(stream, "producer", "ctrbmc " CTRBMC_VERSION);
  VECTOR_EACH(line, &witness->specification) {
    write_data(stream, "specification", *line);
  }
  write_data(stream, "programfile", witness->files->items[0]);
  write_data(stream, "programhash", witness->hashes.items[0]);
  write_data(stream, "architecture", witness->pointer_width == 32 ? "32bit" : "64bit");
  write_data(stream, "creationtime", witness->creation_time);
}

static void write_marked_node(FILE *stream, size_t node, const char *mark) {
  fprintf(stream, "    <node id=\"n%zu\">\n", node);
  write_data(stream, mark, "true");
  fputs("    </node>\n", stream);
}

static void begin_edge(FILE *stream, size_t source, size_t target, uint32_t line) {
  fprintf(stream, "    <edge source=\"n%zu\" target=\"n%zu\">\n", source, target);
  if (line) {
    fprintf(stream, "      <data key=\"startline\">%u</data>\n", line);
  }
}

static void end_edge(FILE *stream) {
  fputs("    </edge>\n", stream);
}

// A chain with one edge for each input, and one to the violation.
static void write_violation(FILE *stream, const Execution *execution) {
  size_t node = 0;
  VECTOR_EACH(input, &execution->inputs) {
    Arena arena = {0};
    const char *constraint = witness_constraint(&arena, input);
    if (constraint) {
      fprintf(stream, "    <node id=\"n%zu\"/>\n", ++node);
      begin_edge(stream, node - 1, node, input->call->closing.line);
      write_data(stream, "assumption", constraint);
      write_data(stream, "assumption.scope", input->caller->name);
      write_data(stream, "assumption.resultfunction", execution_source_name(input->call));
      end_edge(stream);
    }
    arena_free(&arena);
  }
  write_marked_node(stream, node + 1, "violation");
  begin_edge(stream, node, node + 1, execution->target.line);
  end_edge(stream);
}

// The automaton is in the claim's node only from the loop's head to the next operation.
static void write_claim(FILE *stream, size_t node, const WitnessClaim *claim) {
  fprintf(stream, "    <node id=\"n%zu\">\n", node);
  write_data(stream, "invariant", claim->text);
  write_data(stream, "invariant.scope", claim->function);
  fputs("    </node>\n", stream);
  begin_edge(stream, 0, node, claim->keyword.line);
  write_data(stream, "enterLoopHead", "true");
  end_edge(stream);
  begin_edge(stream, node, 0, claim->location.line);
  end_edge(stream);
}

void witness_write_graphml(FILE *stream, const Witness *witness) {
  write_header(stream, witness);
  write_marked_node(stream, 0, "entry");
  if (witness->execution) {
    write_violation(stream, witness->execution);
  }
  for (size_t position = 0; position < witness->claims.count; position++) {
    write_claim(stream, position + 1, &witness->claims.items[position]);
  }
  fputs("  </graph>\n</graphml>\n", stream);
}
