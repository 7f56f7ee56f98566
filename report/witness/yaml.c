// Writes witnesses in format 2.0.
#include "report/witness/witness.h"

#include "support/map.h"
#include "support/memory.h"
#include "support/source_lines.h"
#include "support/unicode.h"

#include <string.h>
#include <yaml.h>

typedef struct Writer {
  yaml_emitter_t emitter;
  const Witness *witness;
  SourceLines lines;
  FILE *stream;
  VECTOR(char) emitted; // and not yet written
  Arena arena;
  Map openings; // by call: the text of its segments, up to the constraint
} Writer;

static int collect(void *data, unsigned char *bytes, size_t size) {
  Writer *writer = data;
  size_t start = writer->emitted.count;
  VECTOR_RESIZE(&writer->emitted, start + size);
  memcpy(writer->emitted.items + start, bytes, size);
  return 1;
}

// The text since the last call. It is complete unless a list or a map has only just begun.
static const char *write_emitted(Writer *writer) {
  yaml_emitter_flush(&writer->emitter);
  VECTOR_PUSH(&writer->emitted, '\0');
  fputs(writer->emitted.items, writer->stream);
  writer->emitted.count = 0;
  return writer->emitted.items;
}

// The stream is in memory and all text is valid, so only an allocation can fail.
static void emit(Writer *writer, int is_initialised, yaml_event_t *event) {
  if (!is_initialised || !yaml_emitter_emit(&writer->emitter, event)) {
    memory_exhausted();
  }
}

static void scalar(Writer *writer, const char *text, yaml_scalar_style_t style) {
  yaml_event_t event;
  emit(writer,
       yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)text, -1, 1, 1, style),
       &event);
}

static void word(Writer *writer, const char *text) {
  scalar(writer, text, YAML_PLAIN_SCALAR_STYLE);
}

// Quoted, so that no reader takes it for a number, a date or a truth value.
static void string(Writer *writer, const char *text) {
  Arena arena = {0};
  scalar(writer, unicode_repair(&arena, text), YAML_SINGLE_QUOTED_SCALAR_STYLE);
  arena_free(&arena);
}

static void word_field(Writer *writer, const char *key, const char *value) {
  word(writer, key);
  word(writer, value);
}

static void string_field(Writer *writer, const char *key, const char *value) {
  word(writer, key);
  string(writer, value);
}

static void number_field(Writer *writer, const char *key, uint32_t value) {
  char text[BITS_TEXT_SIZE];
  word_field(writer, key, bits_format(text, value, 32, false));
}

// `key` is NULL for an item of a list.
static void begin_map(Writer *writer, const char *key, yaml_mapping_style_t style) {
  if (key) {
    word(writer, key);
  }
  yaml_event_t event;
  emit(writer, yaml_mapping_start_event_initialize(&event, NULL, NULL, 1, style), &event);
}

static void begin_block(Writer *writer, const char *key) {
  begin_map(writer, key, YAML_BLOCK_MAPPING_STYLE);
}

static void end_map(Writer *writer) {
  yaml_event_t event;
  emit(writer, yaml_mapping_end_event_initialize(&event), &event);
}

static void begin_list(Writer *writer, const char *key) {
  if (key) {
    word(writer, key);
  }
  yaml_event_t event;
  emit(writer,
       yaml_sequence_start_event_initialize(&event, NULL, NULL, 1, YAML_BLOCK_SEQUENCE_STYLE),
       &event);
}

static void end_list(Writer *writer) {
  yaml_event_t event;
  emit(writer, yaml_sequence_end_event_initialize(&event), &event);
}

static void write_specification(Writer *writer) {
  Arena arena = {0};
  const char *text = "";
  VECTOR_EACH(line, &writer->witness->specification) {
    text = arena_format(&arena, "%s%s%s", text, *text ? "\n" : "", *line);
  }
  word(writer, "specification");
  scalar(writer, unicode_repair(&arena, text), YAML_DOUBLE_QUOTED_SCALAR_STYLE);
  arena_free(&arena);
}

static void write_task(Writer *writer) {
  const Witness *witness = writer->witness;
  begin_block(writer, "task");
  begin_list(writer, "input_files");
  VECTOR_EACH(file, witness->files) {
    string(writer, *file);
  }
  end_list(writer);
  begin_block(writer, "input_file_hashes");
  for (size_t position = 0; position < witness->files->count; position++) {
    string(writer, witness->files->items[position]);
    string(writer, witness->hashes.items[position]);
  }
  end_map(writer);
  write_specification(writer);
  word_field(writer, "data_model", witness->pointer_width == 32 ? "ILP32" : "LP64");
  word_field(writer, "language", "C");
  end_map(writer);
}

static void write_metadata(Writer *writer) {
  begin_block(writer, "metadata");
  string_field(writer, "format_version", "2.0");
  string_field(writer, "uuid", writer->witness->uuid);
  string_field(writer, "creation_time", writer->witness->creation_time);
  begin_block(writer, "producer");
  word_field(writer, "name", "ctrbmc");
  string_field(writer, "version", CTRBMC_VERSION);
  string_field(writer, "description", WITNESS_PRODUCER_DESCRIPTION);
  end_map(writer);
  write_task(writer);
  end_map(writer);
}

static void write_location(Writer *writer, Location location) {
  begin_map(writer, "location", YAML_FLOW_MAPPING_STYLE);
  string_field(writer, "file_name",
               location.file ? location.file : writer->witness->files->items[0]);
  number_field(writer, "line", location.line ? location.line : 1);
  if (location.column) {
    number_field(writer, "column", source_lines_character_column(&writer->lines, location));
  }
  end_map(writer);
}

static void write_segment(Writer *writer, const char *type, Location location,
                          const char *constraint) {
  begin_block(writer, NULL);
  begin_list(writer, "segment");
  begin_block(writer, NULL);
  begin_block(writer, "waypoint");
  word_field(writer, "type", type);
  word_field(writer, "action", "follow");
  write_location(writer, location);
  if (constraint) {
    begin_map(writer, "constraint", YAML_FLOW_MAPPING_STYLE);
    word_field(writer, "format", "acsl_expression");
    string_field(writer, "value", constraint);
    end_map(writer);
  }
  end_map(writer);
  end_map(writer);
  end_list(writer);
  end_map(writer);
}

// The segments of one call differ only in the constraint, which comes last and needs no escapes.
// The emitter is slow, and is in the same state after each segment, so its text is used again.
static void write_input(Writer *writer, const Instruction *call, const char *constraint,
                        bool is_first) {
  static const char CLOSING[] = "'}";
  const char *opening = map_get_pointer(&writer->openings, (uintptr_t)call);
  if (opening) {
    fputs(opening, writer->stream);
    fputs(constraint, writer->stream);
    fputs(CLOSING, writer->stream);
    return;
  }
  write_segment(writer, "function_return", call->closing, constraint);
  const char *text = write_emitted(writer);
  // The first one comes with all that precedes it.
  if (!is_first) {
    size_t length = strlen(text) - strlen(constraint) - strlen(CLOSING);
    map_put_pointer(&writer->openings, (uintptr_t)call,
                    arena_substring(&writer->arena, text, length));
  }
}

static void write_segments(Writer *writer, const Execution *execution) {
  bool is_first = true;
  VECTOR_EACH(input, &execution->inputs) {
    Arena arena = {0};
    const char *constraint = witness_constraint(&arena, input);
    if (constraint) {
      write_input(writer, input->call, constraint, is_first);
      is_first = false;
    }
    arena_free(&arena);
  }
  write_segment(writer, "target", execution->target, NULL);
}

static void write_claim(Writer *writer, const WitnessClaim *claim) {
  begin_block(writer, NULL);
  begin_block(writer, "invariant");
  word_field(writer, "type", claim->is_at_condition ? "loop_invariant" : "location_invariant");
  write_location(writer, claim->location);
  string_field(writer, "value", claim->text);
  word_field(writer, "format", "c_expression");
  end_map(writer);
  end_map(writer);
}

static void write_entry(Writer *writer) {
  const Witness *witness = writer->witness;
  begin_block(writer, NULL);
  word_field(writer, "entry_type", witness->execution ? "violation_sequence" : "invariant_set");
  write_metadata(writer);
  begin_list(writer, "content");
  if (witness->execution) {
    write_segments(writer, witness->execution);
  }
  VECTOR_EACH(claim, &witness->claims) {
    write_claim(writer, claim);
  }
  end_list(writer);
  end_map(writer);
}

void witness_write_yaml(FILE *stream, const Witness *witness) {
  Writer writer = {.witness = witness, .stream = stream};
  yaml_emitter_initialize(&writer.emitter);
  yaml_emitter_set_output(&writer.emitter, collect, &writer);
  yaml_emitter_set_unicode(&writer.emitter, 1);
  yaml_emitter_set_width(&writer.emitter, -1);
  yaml_event_t event;
  emit(&writer, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING), &event);
  emit(&writer, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1), &event);
  begin_list(&writer, NULL);
  write_entry(&writer);
  end_list(&writer);
  emit(&writer, yaml_document_end_event_initialize(&event, 1), &event);
  emit(&writer, yaml_stream_end_event_initialize(&event), &event);
  write_emitted(&writer);
  yaml_emitter_delete(&writer.emitter);
  VECTOR_FREE(&writer.emitted);
  map_free(&writer.openings);
  arena_free(&writer.arena);
  source_lines_free(&writer.lines);
}
