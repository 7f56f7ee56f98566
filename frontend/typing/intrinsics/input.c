// Calls of scanf whose literal format has only plain integer conversions that fit. Each directive
// becomes one call of the model, which does the same as its loop over the format would. Without
// that loop and its argument list, a loop that reads numbers can be proved by induction.
#include "frontend/library/argument_kind.h"
#include "frontend/typing/intrinsics/intrinsic.h"
#include "frontend/typing/intrinsics/parts.h"
#include "frontend/typing/intrinsics/plain_format.h"

#include <string.h>

typedef struct Directive {
  char letter;   // of the conversion, or the byte to match
  uint64_t size; // of the target, or 0 if this is no conversion
} Directive;

// Returns what follows the directive, or NULL if it needs the full model.
static const char *read_directive(const char *format, uint64_t long_size, Directive *directive) {
  if (*format != '%') {
    *directive = (Directive){*format, 0};
    return format + 1;
  }
  const struct {
    const char *text;
    uint64_t size;
  } modifiers[] = {{"hh", 1}, {"h", 2}, {"ll", 8}, {"l", long_size}, {"z", long_size}, {"", 4}};
  size_t row = 0;
  while (strncmp(format + 1, modifiers[row].text, strlen(modifiers[row].text)) != 0) {
    row++;
  }
  format += 1 + strlen(modifiers[row].text);
  *directive = (Directive){*format, modifiers[row].size};
  return *format && strchr("diuoxX", *format) ? format + 1 : NULL;
}

static bool is_plain(const char *format, uint64_t long_size, NodeList targets) {
  size_t used = 0;
  while (format && *format) {
    Directive directive;
    format = read_directive(format, long_size, &directive);
    if (directive.size &&
        (used == targets.count || !argument_kind_fits(argument_kind_of(targets.items[used++]->type),
                                                      argument_kind_to_integer(directive.size)))) {
      return false;
    }
  }
  return format && used == targets.count;
}

static Node *call_with(Checker *checker, const Symbol *whole, const char *name, Node **items,
                       size_t count, Location location) {
  NodeList arguments = {0};
  for (size_t i = 0; i < count; i++) {
    CONTEXT_PUSH(checker->context, &arguments, items[i]);
  }
  return parts_call(checker, arena_string(&checker->context->program->arena, whole->name->text),
                    name, arguments, location);
}

Node *intrinsic_plain_format(Checker *checker, Symbol *function, NodeList arguments,
                             Location location) {
  Node *formatting = plain_format_call(checker, function, arguments, location);
  if (formatting) {
    return formatting;
  }
  bool has_stream = name_is(function->name, "fscanf");
  if ((!has_stream && !name_is(function->name, "scanf")) || arguments.count <= has_stream ||
      !checker->at.function || !link_resolve(checker, function)->is_library) {
    return NULL;
  }
  const char *format = intrinsic_format_text(checker, arguments.items[has_stream]);
  NodeList targets = {arguments.items + has_stream + 1, arguments.count - has_stream - 1, 0};
  uint64_t long_size = checker->context->options->pointer_width / 8;
  if (!format || !is_plain(format, long_size, targets)) {
    return NULL;
  }
  // The progress is the first argument of each call, so all targets are evaluated before any read.
  Node *progress =
      has_stream ? call_with(checker, function, "__ctrbmc_scan_start", arguments.items, 1, location)
                 : node_int(checker, 0, location);
  for (Node **target = targets.items; *format;) {
    Directive directive;
    format = read_directive(format, long_size, &directive);
    Node *items[] = {progress, node_int(checker, (unsigned char)directive.letter, location),
                     node_int(checker, (int)directive.size, location),
                     directive.size ? *target++ : NULL};
    progress = directive.size
                   ? call_with(checker, function, "__ctrbmc_scan_integer", items, 4, location)
                   : call_with(checker, function, "__ctrbmc_scan_byte", items, 2, location);
  }
  return call_with(checker, function, "__ctrbmc_scan_result", &progress, 1, location);
}
