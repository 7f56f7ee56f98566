// Calls that print and whose result is not used. All that such a call can do to a verdict is break
// a precondition, read a string that is not there, or set errno, so only that is kept. Whatever is
// not simple to say goes to the full model in models/format.c.
#include "frontend/library/argument_kind.h"
#include "frontend/typing/intrinsics/memory.h"
#include "frontend/typing/intrinsics/parts.h"

#include <string.h>

enum {
  NO_ARGUMENT = -1,
};

typedef struct Printer {
  const char *name;
  int stream; // its position
  int text;   // the position of the string or the format
  bool is_format;
} Printer;

static const Printer PRINTERS[] = {
    {"vprintf", NO_ARGUMENT, 0, true},
    {"vfprintf", 0, 1, true},
    {"printf", NO_ARGUMENT, 0, true},
    {"fprintf", 0, 1, true},
    {"dprintf", NO_ARGUMENT, 1, true},
    {"wprintf", NO_ARGUMENT, 0, true},
    {"fwprintf", 0, 1, true},
    {"puts", NO_ARGUMENT, 0, false},
    {"fputs", 1, 0, false},
    {"putchar", NO_ARGUMENT, NO_ARGUMENT, false},
    {"putc", 1, NO_ARGUMENT, false},
    {"fputc", 1, NO_ARGUMENT, false},
    {"fflush", 0, NO_ARGUMENT, false},
    {"putwchar", NO_ARGUMENT, NO_ARGUMENT, false},
};

// What a call does with its arguments.
typedef struct Plan {
  NodeList arguments;
  const char **readers; // for each argument, the model that looks at it, or NULL
  size_t next;          // the first that the format has not used
  const char *fault;    // why they do not fit the format, or NULL
} Plan;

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
  uint64_t size = literal->type->target->size;
  char *text = arena_allocate(checker->arena, literal->type->length);
  for (uint64_t i = 0; i < literal->type->length; i++) {
    const uint8_t *character = &literal->contents->bytes[i * size];
    text[i] = (char)character[0];
    for (uint64_t byte = 1; byte < size; byte++) {
      if (character[byte]) {
        text[i] = '?';
      }
    }
  }
  return text;
}

static void use_argument(Plan *plan, ArgumentKind wanted) {
  if (plan->fault) {
    return;
  }
  if (plan->next == plan->arguments.count) {
    plan->fault = "a format needs more arguments than it gets";
  } else if (!argument_kind_fits(argument_kind_of(plan->arguments.items[plan->next++]->type),
                                 wanted)) {
    plan->fault = "an argument does not have the type that its format needs";
  }
}

// `modifier` is what stands between the precision and the letter, which ends it.
static ArgumentKind wanted_kind(const char *modifier, char letter, unsigned pointer_width) {
  bool is_longest = strchr("Lqj", *modifier) || strncmp(modifier, "ll", 2) == 0;
  bool is_long = strchr("lzt", *modifier);
  if (strchr("diouxX", letter)) {
    return is_longest || (is_long && pointer_width > INT_WIDTH) ? ARGUMENT_INT64 : ARGUMENT_INT;
  }
  switch (letter) {
  case 'c':
    return ARGUMENT_INT;
  case 'p':
    return ARGUMENT_TO_ANYTHING;
  case 's':
    return is_long ? ARGUMENT_TO_INT : ARGUMENT_TO_BYTE;
  default:
    return is_longest ? ARGUMENT_LONG_DOUBLE : ARGUMENT_DOUBLE;
  }
}

// Returns false if the format needs the full model.
static bool plan_format(Plan *plan, const char *format, unsigned pointer_width) {
  // gcc turns these into puts or fputs, which do not look for null.
  bool is_lone_string = strcmp(format, "%s") == 0 || strcmp(format, "%s\n") == 0;
  while ((format = strchr(format, '%'))) {
    const char *modifier = format + 1 + strspn(format + 1, "-+ #'0123456789.*");
    const char *letter = modifier + strspn(modifier, "hlLqjzt");
    bool has_precision = memchr(format, '.', (size_t)(modifier - format));
    for (; format < modifier; format++) {
      if (*format == '*') {
        use_argument(plan, ARGUMENT_INT);
      }
    }
    if (!*letter || !strchr("%mdiouxXeEfFgGaAcps", *letter)) {
      return false;
    }
    ArgumentKind wanted = wanted_kind(modifier, *letter, pointer_width);
    if (*letter != '%' && *letter != 'm') {
      use_argument(plan, wanted);
    }
    if (*letter == 's') {
      if (has_precision || plan->fault) {
        return false;
      }
      plan->readers[plan->next - 1] = wanted == ARGUMENT_TO_INT ? "__ctrbmc_read_wide"
                                      : is_lone_string          ? "__ctrbmc_read_lone_string"
                                                                : "__ctrbmc_read_string";
    }
    format = letter + 1;
  }
  return true;
}

static Node *carry_out(Checker *checker, const Printer *printer, Plan *plan, Location location) {
  Node *effects = node_nothing(checker, location);
  Node *reads = NULL;
  for (size_t i = plan->arguments.count; i-- > 0;) {
    Node **argument = &plan->arguments.items[i];
    // A literal is a valid string, but no stream.
    if (literal_symbol(*argument) && (int)i != printer->stream) {
      continue;
    }
    if (plan->readers[i]) {
      *argument = node_save(checker, &effects, *argument);
      Node *read = parts_call(checker, printer->name, plan->readers[i], (NodeList){argument, 1, 1},
                              location);
      reads = node_comma(checker, read, reads);
    } else {
      effects = node_comma(checker, effects, *argument);
    }
  }
  effects = node_comma(checker, effects, reads);
  if (plan->fault) {
    Node *never = node_int(checker, 0, location);
    effects =
        node_comma(checker, effects, library_call_require(checker, never, plan->fault, location));
  }
  return effects;
}

static Node *call_full_model(Checker *checker, const Printer *printer, NodeList arguments,
                             Location location) {
  bool takes_list = printer->name[0] == 'v';
  if (printer->stream != NO_ARGUMENT) {
    return parts_call(checker, printer->name,
                      takes_list ? "__ctrbmc_vfprint_unseen" : "__ctrbmc_fprint_unseen", arguments,
                      location);
  }
  size_t text = (size_t)printer->text;
  NodeList rest = {arguments.items + text, arguments.count - text, 0};
  const char *model = takes_list ? "__ctrbmc_vprint_unseen" : "__ctrbmc_print_unseen";
  return node_comma(checker, text > 0 ? arguments.items[0] : NULL,
                    parts_call(checker, printer->name, model, rest, location));
}

Node *intrinsic_discarded_output(Checker *checker, const Symbol *function, NodeList arguments,
                                 Location location) {
  const Printer *printer = find_printer(function);
  if (!printer || printer->text >= (int)arguments.count ||
      printer->stream >= (int)arguments.count) {
    return NULL;
  }
  Plan plan = {arguments, ARENA_ARRAY(checker->arena, const char *, arguments.count + 1),
               (size_t)printer->text + 1, NULL};
  if (printer->stream != NO_ARGUMENT) {
    plan.readers[printer->stream] =
        strcmp(printer->name, "fflush") == 0 ? "__ctrbmc_check_flushed" : "__ctrbmc_check_stream";
  }
  bool is_simple = true;
  if (printer->is_format) {
    const char *format = intrinsic_format_text(checker, arguments.items[printer->text]);
    is_simple = format && printer->name[0] != 'v' &&
                plan_format(&plan, format, checker->context->options->pointer_width);
  } else if (printer->text != NO_ARGUMENT) {
    plan.readers[printer->text] = "__ctrbmc_read_to_end";
  }
  if (!is_simple && strchr(printer->name, 'w')) {
    return NULL;
  }
  Node *effects = is_simple ? carry_out(checker, printer, &plan, location)
                            : call_full_model(checker, printer, arguments, location);
  effects = node_comma(checker, effects,
                       library_call_for_errno(checker, "__ctrbmc_may_fail_writing", location));
  return node_comma(checker, effects, node_nothing(checker, location));
}
