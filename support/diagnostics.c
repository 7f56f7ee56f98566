// Diagnostics in the layout that editors know from GCC.
#include "support/diagnostics.h"

#include "support/source.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
  // Generated code has very long lines, of which only the part around the caret is shown.
  EXCERPT_BEFORE = 90,
  EXCERPT_WIDTH = 140,
};

static const char RED[] = "\x1b[1;31m";
static const char MAGENTA[] = "\x1b[1;35m";
static const char PLAIN[] = "\x1b[0m";

static bool continues_character(char byte) {
  return (byte & 0xc0) == 0x80;
}

static bool is_control(char byte) {
  return ((unsigned char)byte < ' ' && byte != '\t') || byte == '\x7f';
}

void diagnostics_print_excerpt(FILE *stream, Location location, bool colour) {
  char *line = source_line(location);
  if (!line) {
    return;
  }
  size_t length = strlen(line);
  size_t caret = location.column ? location.column - 1 : 0;
  caret = caret < length ? caret : length;
  size_t start = caret > EXCERPT_BEFORE ? caret - EXCERPT_BEFORE : 0;
  while (start < caret && continues_character(line[start])) {
    start++;
  }
  size_t end = length - start > EXCERPT_WIDTH ? start + EXCERPT_WIDTH : length;
  while (end < length && continues_character(line[end])) {
    end++;
  }

  fprintf(stream, "%5u | %s", location.line, start > 0 ? "..." : "");
  for (size_t i = start; i < end; i++) {
    fputc(is_control(line[i]) ? ' ' : line[i], stream);
  }
  fprintf(stream, "%s\n", end < length ? "..." : "");
  if (location.column) {
    fprintf(stream, "      | %s", start > 0 ? "   " : "");
    for (size_t i = start; i < caret; i++) {
      if (!continues_character(line[i])) {
        fputc(line[i] == '\t' ? '\t' : ' ', stream);
      }
    }
    fprintf(stream, "%s^%s\n", colour ? RED : "", colour ? PLAIN : "");
  }
  free(line);
}

static void format_place(char *text, size_t size, Location location) {
  const char *file = location.file ? location.file : "ctrbmc";
  if (location.line && location.column) {
    snprintf(text, size, "%s:%u:%u", file, location.line, location.column);
  } else if (location.line) {
    snprintf(text, size, "%s:%u", file, location.line);
  } else {
    snprintf(text, size, "%s", file);
  }
}

static void report(Diagnostics *diagnostics, bool is_error, Location location, const char *format,
                   va_list arguments) {
  char place[FILENAME_MAX];
  char message[DIAGNOSTICS_MESSAGE_SIZE];
  format_place(place, sizeof place, location);
  vsnprintf(message, sizeof message, format, arguments);
  if (is_error && diagnostics->error_count++ == 0) {
    snprintf(diagnostics->first_error, sizeof diagnostics->first_error, "%.200s: %.300s", place,
             message);
  }
  if (!diagnostics->stream) {
    return;
  }
  const char *colour = is_error ? RED : MAGENTA;
  fprintf(diagnostics->stream, "%s: %s%s:%s %s\n", place, diagnostics->colour ? colour : "",
          is_error ? "error" : "warning", diagnostics->colour ? PLAIN : "", message);
  if (is_error) {
    diagnostics_print_excerpt(diagnostics->stream, location, diagnostics->colour);
  }
}

void diagnostics_error(Diagnostics *diagnostics, Location location, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(diagnostics, true, location, format, arguments);
  va_end(arguments);
}

void diagnostics_warning(Diagnostics *diagnostics, Location location, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(diagnostics, false, location, format, arguments);
  va_end(arguments);
}
