// Calls that print and whose result is not used. All that such a call can do to a verdict is read
// a string that is not there, so only those reads are kept.
#include "frontend/typing/intrinsics/intrinsic.h"

#include <string.h>

enum {
  NO_ARGUMENT = -1,
};

typedef struct Printer {
  const char *name;
  int text; // the position of the string or the format
  bool is_format;
} Printer;

static const Printer PRINTERS[] = {
    {"vprintf", 0, true},
    {"vfprintf", 1, true},
    {"printf", 0, true},
    {"fprintf", 1, true},
    {"dprintf", 1, true},
    {"wprintf", 0, true},
    {"fwprintf", 1, true},
    {"puts", 0, false},
    {"fputs", 0, false},
    {"putchar", NO_ARGUMENT, false},
    {"putc", NO_ARGUMENT, false},
    {"fputc", NO_ARGUMENT, false},
    {"fflush", NO_ARGUMENT, false},
    {"putwchar", NO_ARGUMENT, false},
};

static const Printer *find_printer(const Symbol *function) {
  const char *name = function->name->text;
  name += name_starts_with(function->name, "__builtin_") ? strlen("__builtin_") : 0;
  for (size_t i = 0; i < ARRAY_LENGTH(PRINTERS); i++) {
    if (strcmp(name, PRINTERS[i].name) == 0) {
      return function->is_defined && !function->is_library ? NULL : &PRINTERS[i];
    }
  }
  return NULL;
}

const char *intrinsic_format_text(Checker *checker, const Node *format) {
  const Symbol *literal = literal_symbol(format);
  if (!literal) {
    return NULL;
  }
  char *text = arena_allocate(checker->arena, literal->type->length);
  for (uint64_t i = 0; i < literal->type->length; i++) {
    text[i] = (char)literal->contents->bytes[i * literal->type->target->size];
  }
  return text;
}

// Names the model that reads each argument. Returns false if the format needs the full model.
static bool find_readers(const char *format, size_t next, size_t count, const char **readers) {
  while ((format = strchr(format, '%'))) {
    size_t length = 1 + strspn(format + 1, "-+ #'0123456789.*hlLqjzt");
    char conversion = format[length];
    for (size_t i = 0; i < length; i++) {
      next += format[i] == '*';
    }
    if (conversion != '%' && conversion != 'm') {
      if (!conversion || !strchr("diouxXeEfFgGaAcps", conversion) ||
          (conversion == 's' && (memchr(format, '.', length) || next >= count))) {
        return false;
      }
      if (conversion == 's') {
        readers[next] = format[length - 1] == 'l' ? "__ctrbmc_read_wide" : "__ctrbmc_read_string";
      }
      next++;
    }
    format += length + 1;
  }
  return true;
}

Node *intrinsic_discarded_output(Checker *checker, const Symbol *function, NodeList arguments,
                                 Location location) {
  const Printer *printer = find_printer(function);
  if (!printer || printer->text >= (int)arguments.count) {
    return NULL;
  }
  const char **readers = ARENA_ARRAY(checker->arena, const char *, arguments.count + 1);
  size_t text = (size_t)printer->text;
  if (printer->is_format) {
    const char *format = intrinsic_format_text(checker, arguments.items[text]);
    bool takes_list = printer->name[0] == 'v';
    if (!format || takes_list || !find_readers(format, text + 1, arguments.count, readers)) {
      if (strchr(printer->name, 'w')) {
        return NULL;
      }
      NodeList rest = {arguments.items + text, arguments.count - text, 0};
      return node_comma(checker, text > 0 ? arguments.items[0] : NULL,
                        call_model(checker,
                                   takes_list ? "__ctrbmc_vprint_unseen" : "__ctrbmc_print_unseen",
                                   rest, location));
    }
  } else if (printer->text != NO_ARGUMENT) {
    readers[text] = "__ctrbmc_strlen";
  }
  Node *effects = node_nothing(checker, location);
  Node *reads = NULL;
  for (size_t i = arguments.count; i-- > 0;) {
    Node **argument = &arguments.items[i];
    if (readers[i] && !literal_symbol(*argument)) {
      *argument = node_save(checker, &effects, *argument);
      reads = node_comma(checker, reads,
                         call_model(checker, readers[i], (NodeList){argument, 1, 1}, location));
    } else if (!literal_symbol(*argument)) {
      effects = node_comma(checker, effects, *argument);
    }
  }
  return node_comma(checker, node_comma(checker, effects, reads), node_nothing(checker, location));
}
