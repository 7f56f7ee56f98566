// Splits a file into lines when it is first asked about, since a witness may ask a million times.
#include "support/source_lines.h"

#include "support/source.h"
#include "support/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct FileLines {
  size_t count;
  const char **texts;
} FileLines;

static void read_lines(Arena *arena, const char *path, FileLines *file) {
  // Reading a pipe a second time could block.
  struct stat status;
  Diagnostics silent = {0};
  SourceText source;
  if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
      !source_read(path, &source, &silent)) {
    return;
  }
  char *text = arena_string(arena, source.text);
  free(source.text);
  for (const char *end = text; (end = strchr(end, '\n')); end++) {
    file->count++;
  }
  file->texts = ARENA_ARRAY(arena, const char *, file->count);
  for (size_t line = 0; line < file->count; line++) {
    file->texts[line] = strsep(&text, "\n");
  }
}

void source_lines_free(SourceLines *lines) {
  string_map_free(&lines->files);
  arena_free(&lines->arena);
}

const char *source_lines_text(SourceLines *lines, Location location) {
  if (!location.file || !location.line) {
    return "";
  }
  size_t length = strlen(location.file);
  FileLines *file = string_map_get(&lines->files, location.file, length);
  if (!file) {
    file = ARENA_NEW(&lines->arena, FileLines);
    read_lines(&lines->arena, location.file, file);
    string_map_put(&lines->files, arena_string(&lines->arena, location.file), length, file);
  }
  return location.line <= file->count ? file->texts[location.line - 1] : "";
}

uint32_t source_lines_character_column(SourceLines *lines, Location in_bytes) {
  const char *text = source_lines_text(lines, in_bytes);
  uint32_t column = in_bytes.column;
  for (size_t offset = 0; offset + 1 < in_bytes.column && text[offset];) {
    size_t length = unicode_character_bytes(text + offset);
    offset += length;
    column -= offset < in_bytes.column ? (uint32_t)length - 1 : 0;
  }
  return column;
}

uint32_t source_lines_byte_column(SourceLines *lines, Location in_characters) {
  const char *text = source_lines_text(lines, in_characters);
  uint32_t column = in_characters.column;
  for (uint32_t passed = 1; passed < in_characters.column && *text; passed++) {
    size_t length = unicode_character_bytes(text);
    text += length;
    column += (uint32_t)length - 1;
  }
  return column;
}
