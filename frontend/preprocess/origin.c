// The preprocessor keeps lines but not columns. So each of its lines is matched against the tokens
// of the original line: those that survive get their own column, and those that a macro made get
// the column of the macro's name.
#include "frontend/preprocess/origin.h"

#include "support/source.h"

#include <string.h>

enum {
  // These bound the search for the end of each expansion, which keeps matching linear.
  ANCHOR_TOKENS = 8,
  FRUITLESS_SEARCHES = 64,
};

typedef struct OriginFile {
  const char *path; // in the program's arena
  bool is_system;
  bool is_loaded;
  TokenList tokens;
} OriginFile;

typedef struct Span {
  Token *tokens;
  size_t count;
} Span;

static void load(OriginReader *reader, OriginFile *file) {
  file->is_loaded = true;
  SourceText source = {0};
  bool is_main = strcmp(file->path, reader->main_path) == 0;
  if (!is_main && !source_read(file->path, &source, &(Diagnostics){0})) {
    return;
  }
  Lexer lexer =
      lexer_start(&reader->context->names, is_main ? reader->main_text : source.text, file->path);
  for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
    if (token.kind != TOKEN_DIRECTIVE && token.kind != TOKEN_SPLICE) {
      VECTOR_PUSH(&file->tokens, token);
    }
  }
  free(source.text);
}

static size_t first_token_from_line(const TokenList *tokens, uint32_t line) {
  size_t low = 0;
  size_t high = tokens->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (tokens->items[middle].location.line < line) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static int bracket_change(const Token *token) {
  return (token->kind == TOKEN_LEFT_PAREN) - (token->kind == TOKEN_RIGHT_PAREN);
}

// The length of the name at the start of `original`, with its arguments if it has any.
static size_t invocation_length(Span original) {
  size_t length = 1;
  if (original.count > 1 && original.tokens[1].kind == TOKEN_LEFT_PAREN) {
    int depth = 0;
    do {
      depth += bracket_change(&original.tokens[length++]);
    } while (depth > 0 && length < original.count);
  }
  return length;
}

static size_t common_prefix(const Token *left, const Token *right, size_t limit) {
  size_t length = 0;
  while (length < limit && left[length].name == right[length].name) {
    length++;
  }
  return length;
}

static size_t smaller(size_t left, size_t right) {
  return left < right ? left : right;
}

// Where in `output` the expansion ends and `rest` resumes: the first place outside parentheses at
// which the two agree up to something that may be the next macro.
static size_t expansion_length(Span output, Span rest) {
  if (rest.count == 0) {
    return output.count;
  }
  size_t wanted = smaller(rest.count, ANCHOR_TOKENS);
  if (rest.count == wanted && wanted <= output.count &&
      common_prefix(output.tokens + output.count - wanted, rest.tokens, wanted) == wanted) {
    return output.count - wanted;
  }
  int depth = 0;
  for (size_t i = 0; i < output.count; depth += bracket_change(&output.tokens[i++])) {
    size_t same = common_prefix(output.tokens + i, rest.tokens, smaller(wanted, output.count - i));
    bool resumes = same == wanted ? wanted < rest.count : rest.tokens[same].kind == TOKEN_NAME;
    if (depth <= 0 && same > 0 && resumes) {
      return i;
    }
  }
  return rest.tokens[0].kind == TOKEN_NAME ? 0 : output.count;
}

static Span skip(Span span, size_t count) {
  return (Span){span.tokens + count, span.count - count};
}

static void place_expansion(Span expansion, Span invocation) {
  for (size_t i = 0; i < expansion.count; i++) {
    expansion.tokens[i].location.column = invocation.tokens[0].location.column;
  }
  // A macro that only renames a function leaves the arguments where they were.
  size_t count = invocation.count - 1;
  if (count < expansion.count) {
    Token *tail = expansion.tokens + expansion.count - count;
    if (common_prefix(tail, invocation.tokens + 1, count) == count) {
      for (size_t i = 0; i < count; i++) {
        tail[i].location.column = invocation.tokens[i + 1].location.column;
      }
    }
  }
}

static void align(Span output, Span original) {
  unsigned fruitless = 0;
  while (output.count > 0 && original.count > 0 && fruitless < FRUITLESS_SEARCHES) {
    if (output.tokens[0].name == original.tokens[0].name) {
      output.tokens[0].location.column = original.tokens[0].location.column;
      output = skip(output, 1);
      original = skip(original, 1);
    } else if (original.tokens[0].kind != TOKEN_NAME) {
      original = skip(original, 1); // the end of an invocation that began on an earlier line
    } else {
      Span invocation = {original.tokens, invocation_length(original)};
      original = skip(original, invocation.count);
      Span expansion = {output.tokens, expansion_length(output, original)};
      fruitless += expansion.count == 0;
      output = skip(output, expansion.count);
      place_expansion(expansion, invocation);
    }
  }
}

static OriginFile *find_file(OriginReader *reader, const char *path, size_t length) {
  OriginFile *file = string_map_get(&reader->files, path, length);
  if (!file) {
    file = ARENA_NEW(&reader->context->arena, OriginFile);
    file->path = arena_substring(&reader->context->program->arena, path, length);
    file->is_system = reader->in_system_text;
    string_map_put(&reader->files, file->path, length, file);
    VECTOR_PUSH(&reader->opened, file);
  }
  return file;
}

// Follows `12 "file" flags`, where the flag 3 marks text from a system header.
static void follow_marker(OriginReader *reader, const char *marker) {
  reader->lexer.line = (uint32_t)strtoul(marker + strcspn(marker, "0123456789"), NULL, 10) - 1;
  const char *next = strchr(marker, '"');
  if (!next) {
    return;
  }
  VECTOR(char) path = {0};
  VECTOR_RESERVE(&path, strlen(next));
  for (next++; *next && *next != '"'; next++) {
    bool is_escaped = *next == '\\' && next[1];
    next += is_escaped;
    path.items[path.count++] = is_escaped && *next == 'n' ? '\n' : *next;
  }
  reader->in_system_text = strchr(next, '3') != NULL;
  reader->file = find_file(reader, path.items, path.count);
  reader->lexer.file = reader->file->path;
  VECTOR_FREE(&path);
}

static void advance(OriginReader *reader) {
  reader->next = lexer_next(&reader->lexer);
  while (reader->next.kind == TOKEN_DIRECTIVE && lexer_is_line_marker(reader->next.name->text)) {
    follow_marker(reader, reader->next.name->text);
    reader->next = lexer_next(&reader->lexer);
  }
  reader->next.is_system = reader->file->is_system;
}

static void read_line(OriginReader *reader) {
  OriginFile *file = reader->file;
  uint32_t line = reader->next.location.line;
  reader->line.count = 0;
  reader->served = 0;
  do {
    VECTOR_PUSH(&reader->line, reader->next);
    advance(reader);
  } while (reader->next.kind != TOKEN_END && reader->file == file &&
           reader->next.location.line == line);
  if (file->is_system) {
    return;
  }
  if (!file->is_loaded) {
    load(reader, file);
  }
  size_t first = first_token_from_line(&file->tokens, line);
  size_t end = first_token_from_line(&file->tokens, line + 1);
  if (first < end) {
    align((Span){reader->line.items, reader->line.count},
          (Span){file->tokens.items + first, end - first});
  }
}

void origin_start(OriginReader *reader, Context *context, const char *output, const char *main_path,
                  const char *main_text) {
  *reader = (OriginReader){.context = context, .main_path = main_path, .main_text = main_text};
  reader->file = find_file(reader, main_path, strlen(main_path));
  reader->lexer = lexer_start(&context->names, output, reader->file->path);
  advance(reader);
}

Token origin_next(OriginReader *reader) {
  if (reader->served == reader->line.count) {
    read_line(reader);
  }
  return reader->line.items[reader->served++];
}

void origin_free(OriginReader *reader) {
  VECTOR_EACH(file, &reader->opened) {
    VECTOR_FREE(&(*file)->tokens);
  }
  VECTOR_FREE(&reader->opened);
  VECTOR_FREE(&reader->line);
  string_map_free(&reader->files);
}
