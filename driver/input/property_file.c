// Reads lines such as: CHECK( init(main()), LTL(G ! call(reach_error())) )
#include "driver/input/property_file.h"

#include "support/source.h"
#include "support/vector.h"

#include <ctype.h>
#include <string.h>

typedef struct Reader {
  const char *next;
  const char *line_start;
  Location location; // its column is set only for a message
  Arena *arena;
  Diagnostics *diagnostics;
} Reader;

static void skip_space(Reader *reader) {
  for (; isspace((unsigned char)*reader->next); reader->next++) {
    if (*reader->next == '\n') {
      reader->location.line++;
      reader->line_start = reader->next + 1;
    }
  }
}

static bool refuse(Reader *reader, const char *expected) {
  skip_space(reader);
  reader->location.column = (uint32_t)(reader->next - reader->line_start) + 1;
  diagnostics_error(reader->diagnostics, reader->location, "expected %s in this property file",
                    expected);
  return false;
}

// Reads all of `words` or nothing. Any space may come before each of them.
static bool accept(Reader *reader, const char *words) {
  Reader trial = *reader;
  while (*words) {
    size_t length = strcspn(words, " ");
    skip_space(&trial);
    if (strncmp(trial.next, words, length) != 0) {
      return false;
    }
    trial.next += length;
    words += length + (words[length] == ' ');
  }
  *reader = trial;
  return true;
}

static const char *accept_name(Reader *reader) {
  skip_space(reader);
  const char *start = reader->next;
  while (isalnum((unsigned char)*reader->next) || *reader->next == '_' || *reader->next == '$' ||
         (unsigned char)*reader->next >= 0x80) {
    reader->next++;
  }
  size_t length = (size_t)(reader->next - start);
  return length > 0 ? arena_substring(reader->arena, start, length) : NULL;
}

// Reads the rest of the line up to the ')' that closes the formula.
static bool read_unsupported(Reader *reader, Specification *specification) {
  skip_space(reader);
  const char *start = reader->next;
  for (size_t depth = 0; depth > 0 || *reader->next != ')'; reader->next++) {
    if (!*reader->next || *reader->next == '\n') {
      return refuse(reader, "')'");
    }
    depth += (size_t)(*reader->next == '(') - (size_t)(*reader->next == ')');
  }
  if (reader->next == start) {
    return refuse(reader, "a formula");
  }
  if (!specification->unsupported) {
    specification->unsupported =
        arena_substring(reader->arena, start, (size_t)(reader->next - start));
  }
  reader->next++;
  return true;
}

// Reads the formula and the ')' after it.
static bool read_formula(Reader *reader, Specification *specification) {
  for (unsigned formula = 1; formula <= FORMULA_VALID_MEMCLEANUP; formula <<= 1) {
    Reader trial = *reader;
    const char *text = task_formula_text((Formula)formula);
    if (text && accept(&trial, text) && accept(&trial, ")")) {
      specification->formulas |= formula;
      *reader = trial;
      return true;
    }
  }
  Reader trial = *reader;
  const char *name = accept(&trial, "G ! call (") ? accept_name(&trial) : NULL;
  const char *earlier = specification->error_function;
  if (name && accept(&trial, "( ) ) )") && (!earlier || strcmp(earlier, name) == 0)) {
    specification->formulas |= FORMULA_UNREACH_CALL;
    specification->error_function = name;
    *reader = trial;
    return true;
  }
  return read_unsupported(reader, specification);
}

static bool read_check(Reader *reader, Specification *specification) {
  // COVER and FQL are the test-generation goals that share task files with properties.
  bool is_goal = accept(reader, "COVER");
  if ((!is_goal && !accept(reader, "CHECK")) || !accept(reader, "( init (")) {
    return refuse(reader, "'CHECK( init('");
  }
  Reader before_name = *reader;
  const char *entry = accept_name(reader);
  if (!entry || (specification->entry && strcmp(specification->entry, entry) != 0)) {
    return refuse(&before_name, "the name of the one entry function");
  }
  specification->entry = entry;
  if (!accept(reader, is_goal ? "( ) ) , FQL (" : "( ) ) , LTL (")) {
    return refuse(reader, "'()), LTL('");
  }
  if (!(is_goal ? read_unsupported(reader, specification) : read_formula(reader, specification))) {
    return false;
  }
  return accept(reader, ")") || refuse(reader, "')'");
}

bool property_file_parse(const char *path, const char *text, Arena *arena,
                         Specification *specification, Diagnostics *diagnostics) {
  *specification = (Specification){0};
  Reader reader = {text, text, {path, 1, 0}, arena, diagnostics};
  do {
    if (!read_check(&reader, specification)) {
      return false;
    }
    skip_space(&reader);
  } while (*reader.next);
  return true;
}

bool property_file_read(const char *path, Arena *arena, Specification *specification,
                        Diagnostics *diagnostics) {
  SourceText source;
  if (!source_read(path, &source, diagnostics)) {
    return false;
  }
  bool is_read = property_file_parse(path, source.text, arena, specification, diagnostics);
  free(source.text);
  return is_read;
}
