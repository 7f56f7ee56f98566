// Reads the values of options.
#include "driver/options/setters.h"

#include "driver/options/documents.h"
#include "support/path.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>

enum {
  MAXIMUM_COUNT = INT32_MAX,
};

// Far beyond any real limit, and small enough to convert to an integer.
static const double maximum_quantity = 1e18;

typedef struct Unit {
  const char *suffix;
  double factor;
} Unit;

static const Unit time_units[] = {{"", 1}, {"ms", 1e-3}, {"s", 1}, {"m", 60}, {"h", 3600}, {0}};
static const Unit memory_units[] = {
    {"", 0x1p20},  {"b", 1},       {"k", 0x1p10}, {"kb", 0x1p10}, {"m", 0x1p20}, {"mb", 0x1p20},
    {"g", 0x1p30}, {"gb", 0x1p30}, {0},
};

bool options_refuse(Options *options, const char *format, ...) {
  if (!options->error[0]) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(options->error, sizeof options->error, format, arguments);
    va_end(arguments);
  }
  return false;
}

static void *field_of(Options *options, const Option *option) {
  return (char *)options + option->detail;
}

static bool read_count(const char *text, uint32_t *count) {
  char *end = NULL;
  errno = 0;
  unsigned long long value = strtoull(text, &end, 10);
  *count = (uint32_t)value;
  return isdigit((unsigned char)text[0]) && !*end && !errno && value >= 1 && value <= MAXIMUM_COUNT;
}

// A positive number with one of the units, or 0.
static double read_quantity(const char *text, const Unit *units) {
  char *end = NULL;
  double number = strtod(text, &end);
  if (end != text + strspn(text, "0123456789.")) {
    return 0;
  }
  for (const Unit *unit = units; unit->suffix; unit++) {
    if (strcasecmp(end, unit->suffix) == 0 && number * unit->factor <= maximum_quantity) {
      return number * unit->factor;
    }
  }
  return 0;
}

bool option_set_flag(Options *options, const Option *option, const char *value) {
  (void)value;
  *(bool *)field_of(options, option) = true;
  return true;
}

bool option_set_count(Options *options, const Option *option, const char *value) {
  return read_count(value, field_of(options, option)) ||
         options_refuse(options, "%s needs a whole number from 1 to %d, not '%s'", option->name,
                        MAXIMUM_COUNT, value);
}

bool option_set_text(Options *options, const Option *option, const char *value) {
  const char **field = field_of(options, option);
  if (*field && strcmp(*field, value) != 0) {
    return options_refuse(options, "%s is given twice, as '%s' and as '%s'", option->name, *field,
                          value);
  }
  *field = value;
  return true;
}

static bool choose_strategy(Options *options, Strategy strategy) {
  if (options->strategy != STRATEGY_DEFAULT && options->strategy != strategy) {
    return options_refuse(options, "choose only one of --incremental, --k-induction and --unwind");
  }
  options->strategy = strategy;
  return true;
}

bool option_set_strategy(Options *options, const Option *option, const char *value) {
  (void)value;
  return choose_strategy(options, (Strategy)option->detail);
}

bool option_set_unwind(Options *options, const Option *option, const char *value) {
  return option_set_count(options, option, value) && choose_strategy(options, STRATEGY_UNWIND);
}

bool option_set_pointer_width(Options *options, const Option *option, const char *value) {
  (void)value;
  if (options->pointer_width && options->pointer_width != option->detail) {
    return options_refuse(options, "choose only one of --32 and --64");
  }
  options->pointer_width = (unsigned)option->detail;
  return true;
}

bool option_set_malloc_may_fail(Options *options, const Option *option, const char *value) {
  (void)value;
  options->malloc_may_fail = (Setting)option->detail;
  return true;
}

bool option_set_dump(Options *options, const Option *option, const char *value) {
  options->dumps[option->detail] = (DumpRequest){true, value};
  return true;
}

static void set_checks(Options *options, size_t kinds, Setting setting) {
  for (unsigned kind = 0; kind < PROPERTY_KIND_COUNT; kind++) {
    if (kinds >> kind & 1) {
      options->checks[kind] = setting;
    }
  }
}

bool option_enable_checks(Options *options, const Option *option, const char *value) {
  (void)value;
  set_checks(options, option->detail, SETTING_ON);
  return true;
}

bool option_disable_checks(Options *options, const Option *option, const char *value) {
  (void)value;
  set_checks(options, option->detail, SETTING_OFF);
  return true;
}

static bool add_technique(Options *options, uint32_t *set, const char *name) {
  size_t count = 0;
  const StrategyEntry *entries = strategy_entries(&count);
  const char *names = "";
  for (size_t position = 0; position < count; position++) {
    if (strcmp(entries[position].name, name) == 0) {
      *set |= 1U << position;
      return true;
    }
    names = arena_format(&options->arena, "%s%s%s", names, position ? ", " : "",
                         entries[position].name);
  }
  return options_refuse(options, "there is no technique '%s'; there are: %s", name, names);
}

bool option_add_techniques(Options *options, const Option *option, const char *value) {
  for (char *rest = arena_string(&options->arena, value); rest;) {
    if (!add_technique(options, field_of(options, option), strsep(&rest, ","))) {
      return false;
    }
  }
  return true;
}

bool option_add_preprocessor_argument(Options *options, const Option *option, const char *value) {
  VECTOR_PUSH(&options->preprocessor_arguments,
              arena_format(&options->arena, "%s%s", option->name, value));
  return true;
}

static void set_loop_bound(Options *options, LoopBound bound) {
  VECTOR_EACH(earlier, &options->loop_bounds) {
    if (strcmp(earlier->name, bound.name) == 0) {
      *earlier = bound;
      return;
    }
  }
  VECTOR_PUSH(&options->loop_bounds, bound);
}

bool option_add_loop_bounds(Options *options, const Option *option, const char *value) {
  for (char *rest = arena_string(&options->arena, value); rest;) {
    char *item = strsep(&rest, ",");
    char *colon = strrchr(item, ':');
    uint32_t bound = 0;
    if (!colon || colon == item || !read_count(colon + 1, &bound)) {
      return options_refuse(options, "%s needs a loop and a bound, such as main.0:10, not '%s'",
                            option->name, item);
    }
    *colon = '\0';
    set_loop_bound(options, (LoopBound){item, bound});
  }
  return true;
}

bool option_set_solver(Options *options, const Option *option, const char *value) {
  bool is_boolector = strcmp(value, "boolector") == 0;
  if (!is_boolector && strcmp(value, "cadical") != 0) {
    return options_refuse(options, "%s needs boolector or cadical, not '%s'", option->name, value);
  }
  SolverKind kind = is_boolector ? SOLVER_BOOLECTOR : SOLVER_CADICAL;
  if (!solver_is_available(kind)) {
    return options_refuse(options, "this installation of ctrbmc has no %s", value);
  }
  options->search.solver = kind;
  options->search.proof_solver = kind;
  options->solver_is_chosen = true;
  return true;
}

bool option_set_timeout(Options *options, const Option *option, const char *value) {
  options->timeout_seconds = read_quantity(value, time_units);
  return options->timeout_seconds > 0 ||
         options_refuse(options, "%s needs a time such as 90, 2.5s, 15m or 1h, not '%s'",
                        option->name, value);
}

bool option_set_memory_limit(Options *options, const Option *option, const char *value) {
  options->memory_limit = (uint64_t)read_quantity(value, memory_units);
  return options->memory_limit > 0 ||
         options_refuse(options, "%s needs a size such as 500m or 2g, not '%s'", option->name,
                        value);
}

bool option_set_witness(Options *options, const Option *option, const char *value) {
  if (!path_is_yaml(value) && !path_has_extension(value, ".graphml")) {
    return options_refuse(options, "%s needs a name that ends in .yml or .graphml, not '%s'",
                          option->name, value);
  }
  Option for_format = *option;
  for_format.detail =
      path_is_yaml(value) ? offsetof(Options, yaml_witness) : offsetof(Options, graphml_witness);
  return option_set_text(options, &for_format, value);
}

bool option_ask_for_help(Options *options, const Option *option, const char *value) {
  (void)option;
  (void)value;
  options->print_instead = document_write_help;
  return true;
}

bool option_ask_for_version(Options *options, const Option *option, const char *value) {
  (void)option;
  (void)value;
  options->print_instead = document_write_version;
  return true;
}

bool option_ask_for_document(Options *options, const Option *option, const char *value) {
  options->print_instead = document_find(value);
  return options->print_instead ||
         options_refuse(options, "%s needs man, markdown, bash or zsh, not '%s'", option->name,
                        value);
}
