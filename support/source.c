// The one place where input files are decoded, so that all formats accept the same variations.
#include "support/source.h"

#include "support/memory.h"
#include "support/vector.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  READ_STEP = 64 << 10,
  // Room for a final newline and the terminator.
  SPARE_BYTES = 2,
};

// Each step returns what is wrong with the file, or NULL.
static const char *read_bytes(int descriptor, SourceText *source) {
  static const char too_large[] = "the file is larger than the limit of 256 MB";
  struct stat status;
  size_t expected = fstat(descriptor, &status) == 0 ? (size_t)status.st_size : 0;
  if (expected > SOURCE_MAXIMUM_BYTES) {
    return too_large;
  }
  size_t capacity = 0;
  for (;;) {
    if (source->length + SPARE_BYTES >= capacity) {
      size_t wanted = source->length + SPARE_BYTES + (expected ? expected + 1 : READ_STEP);
      source->text = vector_grow(source->text, &capacity, wanted, 1);
    }
    size_t room = capacity - source->length - SPARE_BYTES;
    ssize_t count = read(descriptor, source->text + source->length, room);
    if (count == 0) {
      return NULL;
    }
    if (count < 0 && errno != EINTR) {
      return strerror(errno);
    }
    source->length += count > 0 ? (size_t)count : 0;
    if (source->length > SOURCE_MAXIMUM_BYTES) {
      return too_large;
    }
  }
}

static bool starts_with(const SourceText *source, const char *prefix, size_t length) {
  return source->length >= length && memcmp(source->text, prefix, length) == 0;
}

static const char *wide_encoding(const SourceText *source) {
  if (starts_with(source, "\xff\xfe\0\0", 4) || starts_with(source, "\0\0\xfe\xff", 4)) {
    return "UTF-32";
  }
  if (starts_with(source, "\xff\xfe", 2) || starts_with(source, "\xfe\xff", 2)) {
    return "UTF-16";
  }
  // Without a mark, two leading ASCII characters give the byte order away.
  const char *text = source->text;
  if (source->length >= 4 && text[0] > 0 && !text[1] && text[2] > 0 && !text[3]) {
    return "UTF-16LE";
  }
  if (source->length >= 4 && !text[0] && text[1] > 0 && !text[2] && text[3] > 0) {
    return "UTF-16BE";
  }
  return NULL;
}

static const char *convert_to_utf8(SourceText *source, const char *encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) {
    return "the file is in UTF-16 or UTF-32; save it as UTF-8";
  }
  size_t room = 2 * source->length;
  char *converted = memory_allocate(room + SPARE_BYTES, 1);
  char *input = source->text;
  char *output = converted;
  size_t failed = iconv(converter, &input, &source->length, &output, &room);
  iconv_close(converter);
  free(source->text);
  *source = (SourceText){converted, (size_t)(output - converted), true};
  return failed == (size_t)-1 ? "the file is neither text nor valid UTF-16" : NULL;
}

static void normalise_lines(SourceText *source) {
  size_t start = starts_with(source, "\xef\xbb\xbf", 3) ? 3 : 0;
  if (start == 0 && !memchr(source->text, '\r', source->length)) {
    return;
  }
  size_t length = 0;
  bool after_return = false;
  for (size_t i = start; i < source->length; i++) {
    char character = source->text[i];
    if (character != '\n' || !after_return) {
      source->text[length++] = character == '\r' ? '\n' : character;
    }
    after_return = character == '\r';
  }
  source->length = length;
  source->was_changed = true;
}

static const char *decode(SourceText *source) {
  const char *encoding = wide_encoding(source);
  const char *problem = encoding ? convert_to_utf8(source, encoding) : NULL;
  if (problem) {
    return problem;
  }
  if (memchr(source->text, '\0', source->length)) {
    return "the file is binary, not text";
  }
  normalise_lines(source);
  // DOS editors end a file with Ctrl-Z.
  if (source->length > 0 && source->text[source->length - 1] == '\x1a') {
    source->length--;
    source->was_changed = true;
  }
  if (source->length == 0) {
    return "the file is empty";
  }
  if (source->text[source->length - 1] != '\n') {
    source->text[source->length++] = '\n';
  }
  source->text[source->length] = '\0';
  return NULL;
}

bool source_read(const char *path, SourceText *source, Diagnostics *diagnostics) {
  *source = (SourceText){0};
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  const char *problem = descriptor < 0 ? strerror(errno) : read_bytes(descriptor, source);
  if (descriptor >= 0) {
    close(descriptor);
  }
  if (!problem) {
    problem = decode(source);
  }
  if (problem) {
    diagnostics_error(diagnostics, (Location){.file = path}, "%s", problem);
    free(source->text);
    *source = (SourceText){0};
  }
  return !problem;
}

char *source_line(Location location) {
  // Reading a pipe a second time could block.
  struct stat status;
  if (!location.file || !location.line || stat(location.file, &status) != 0 ||
      !S_ISREG(status.st_mode)) {
    return NULL;
  }
  Diagnostics silent = {0};
  SourceText source;
  if (!source_read(location.file, &source, &silent)) {
    return NULL;
  }
  const char *start = source.text;
  for (uint32_t line = 1; line < location.line && *start; line++) {
    start = strchr(start, '\n') + 1;
  }
  char *text = NULL;
  if (*start) {
    size_t length = strcspn(start, "\n");
    text = memory_duplicate(start, length + 1, 1);
    text[length] = '\0';
  }
  free(source.text);
  return text;
}
