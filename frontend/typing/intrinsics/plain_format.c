// A literal format of integers, characters and strings, with arguments that fit, never gets to
// anything unsupported in models/format.c. Such a call goes to a model with the role that says so.
// A prover could seldom see that by itself, and would have to keep all of the formatting in view.
#include "frontend/typing/intrinsics/plain_format.h"

#include "frontend/library/argument_kind.h"

#include <string.h>

enum {
  MOST_DIGITS = 6, // of a width or a precision
};

static bool takes(NodeList *rest, ArgumentKind wanted) {
  if (rest->count == 0) {
    return false;
  }
  rest->count--;
  return argument_kind_fits(argument_kind_of((*rest->items++)->type), wanted);
}

// These two return what follows, or NULL if it is not plain.
static const char *skip_count(const char *format, NodeList *rest) {
  if (*format == '*') {
    return takes(rest, ARGUMENT_INT) ? format + 1 : NULL;
  }
  size_t digits = strspn(format, "0123456789");
  return digits <= MOST_DIGITS ? format + digits : NULL;
}

static const char *skip_conversion(const char *format, NodeList *rest, ArgumentKind long_kind) {
  format = skip_count(format + strspn(format, "-+ #0"), rest);
  if (format && *format == '.') {
    format = skip_count(format + 1, rest);
  }
  if (!format) {
    return NULL;
  }
  if (*format == 'c' || *format == 's') {
    return takes(rest, *format == 'c' ? ARGUMENT_INT : ARGUMENT_TO_BYTE) ? format + 1 : NULL;
  }
  const struct {
    const char *text;
    ArgumentKind kind;
  } modifiers[] = {{"hh", ARGUMENT_INT}, {"h", ARGUMENT_INT}, {"ll", ARGUMENT_INT64},
                   {"l", long_kind},     {"z", long_kind},    {"", ARGUMENT_INT}};
  size_t row = 0;
  while (strncmp(format, modifiers[row].text, strlen(modifiers[row].text)) != 0) {
    row++;
  }
  format += strlen(modifiers[row].text);
  return *format && strchr("diouxX", *format) && takes(rest, modifiers[row].kind) ? format + 1
                                                                                  : NULL;
}

Node *plain_format_call(Checker *checker, Symbol *function, NodeList arguments, Location location) {
  bool has_size = name_is(function->name, "snprintf");
  size_t fixed = has_size ? 3 : 2;
  if ((!has_size && !name_is(function->name, "sprintf")) || arguments.count < fixed ||
      !checker->at.function || !link_resolve(checker, function)->is_library) {
    return NULL;
  }
  ArgumentKind long_kind =
      checker->context->options->pointer_width > INT_WIDTH ? ARGUMENT_INT64 : ARGUMENT_INT;
  NodeList rest = {arguments.items + fixed, arguments.count - fixed, 0};
  const char *format = literal_text(arguments.items[fixed - 1]);
  while (format && *format) {
    format = format[0] != '%'   ? format + 1
             : format[1] == '%' ? format + 2
                                : skip_conversion(format + 1, &rest, long_kind);
  }
  return format ? call_model(checker, has_size ? "__ctrbmc_snprintf" : "__ctrbmc_sprintf",
                             arguments, location)
                : NULL;
}
