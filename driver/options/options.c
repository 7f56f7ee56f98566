// Splits the command line into options and files, and checks that they fit together.
#include "driver/options/options.h"

#include "driver/options/setters.h"
#include "support/path.h"

#include <string.h>
#include <strings.h>

enum {
  LONGEST_COMPARED_NAME = 48,
  SHORTEST_SUGGESTED_PREFIX = 5,
};

typedef struct Arguments {
  const char *const *next;
  const char *const *end;
} Arguments;

typedef struct Suggestion {
  const char *name;
  size_t distance;
} Suggestion;

static size_t smaller(size_t left, size_t right) {
  return left < right ? left : right;
}

// Levenshtein's distance.
static size_t edit_distance(const char *typed, const char *name) {
  size_t length = strnlen(name, LONGEST_COMPARED_NAME);
  size_t row[LONGEST_COMPARED_NAME + 1];
  for (size_t column = 0; column <= length; column++) {
    row[column] = column;
  }
  for (; *typed; typed++) {
    size_t diagonal = row[0]++;
    for (size_t column = 1; column <= length; column++) {
      size_t replaced = diagonal + (*typed != name[column - 1]);
      diagonal = row[column];
      row[column] = smaller(replaced, smaller(row[column], row[column - 1]) + 1);
    }
  }
  return row[length];
}

static void consider(Suggestion *best, const char *typed, const char *name) {
  size_t length = strlen(typed);
  bool is_prefix = length >= SHORTEST_SUGGESTED_PREFIX && strncmp(typed, name, length) == 0;
  size_t distance = smaller(edit_distance(typed, name), is_prefix ? 2 : SIZE_MAX);
  if (distance < best->distance) {
    *best = (Suggestion){name, distance};
  }
}

static bool refuse_unknown(Options *options, const char *typed) {
  if (strcmp(typed, "--no-unwinding-assertions") == 0 || strcmp(typed, "--partial-loops") == 0) {
    return options_refuse(options,
                          "%s is not offered, because SUCCESSFUL is always a proof; with --unwind "
                          "alone, UNKNOWN says that there is no violation within the bound",
                          typed);
  }
  Suggestion best = {NULL, strlen(typed) / 3 + 1};
  size_t count = 0;
  const Option *table = option_table(&count);
  for (size_t row = 0; row < count; row++) {
    if (table[row].name) {
      consider(&best, typed, table[row].name);
    }
  }
  const OptionAlias *aliases = option_aliases(&count);
  for (size_t row = 0; row < count; row++) {
    consider(&best, typed, aliases[row].name);
  }
  if (best.name) {
    return options_refuse(options, "unknown option '%s'; did you mean '%s'?", typed, best.name);
  }
  return options_refuse(options, "unknown option '%s'; see ctrbmc --help", typed);
}

static const OptionAlias *find_alias(const char *name) {
  size_t count = 0;
  const OptionAlias *aliases = option_aliases(&count);
  for (size_t row = 0; row < count; row++) {
    if (strcmp(aliases[row].name, name) == 0) {
      return &aliases[row];
    }
  }
  return NULL;
}

static bool read_option(Options *options, const char *word, Arguments *rest) {
  const Option *option = option_find(arena_substring(&options->arena, word, 2));
  if (option && option_is_for_preprocessor(option) && word[2]) {
    return option->set(options, option, word + 2);
  }

  const char *equals = strchrnul(word, '=');
  const char *name = arena_substring(&options->arena, word, (size_t)(equals - word));
  const char *value = *equals ? equals + 1 : NULL;
  const OptionAlias *alias = find_alias(name);
  if (alias && !alias->meaning) {
    return !value || options_refuse(options, "%s takes no value", name);
  }
  option = option_find(alias ? alias->meaning : name);
  if (!option) {
    return refuse_unknown(options, name);
  }
  if (!option->argument && value) {
    return options_refuse(options, "%s takes no value", name);
  }
  bool needs_value = option->argument && !option_value_is_optional(option);
  if (needs_value && !value && rest->next < rest->end && strncmp(*rest->next, "--", 2) != 0) {
    value = *rest->next++;
  }
  if (value ? !*value : needs_value) {
    return options_refuse(options, "%s needs a value: %s", name, option->argument);
  }
  return option->set(options, option, value);
}

static size_t count_printed_dumps(const Options *options) {
  size_t count = 0;
  for (size_t kind = 0; kind < DUMP_KIND_COUNT; kind++) {
    count += options->dumps[kind].is_wanted && !options->dumps[kind].path;
  }
  return count;
}

bool options_only_print(const Options *options) {
  return options->show_loops || options->show_properties || count_printed_dumps(options) > 0;
}

bool options_use_technique(const Options *options, size_t position) {
  size_t count = 0;
  const StrategyEntry *entry = &strategy_entries(&count)[position];
  if (options->disabled_techniques >> position & 1) {
    return false;
  }
  return options->chosen_techniques ? options->chosen_techniques >> position & 1
                                    : (entry->strategies & options->strategy) != 0;
}

static bool check_files(Options *options) {
  if (options->files.count == 0) {
    return options_refuse(options, "no input file; see ctrbmc --help");
  }
  VECTOR_EACH(file, &options->files) {
    if (path_has_extension(*file, ".prp")) {
      return options_refuse(options, "'%s' is a property file; give it after --property", *file);
    }
    if (options->files.count > 1 && (path_is_yaml(*file) || path_has_extension(*file, ".goto"))) {
      return options_refuse(options, "'%s' must be the only input file", *file);
    }
  }
  return true;
}

static bool check_techniques(Options *options) {
  size_t count = 0;
  strategy_entries(&count);
  for (size_t position = 0; position < count; position++) {
    if (options_use_technique(options, position)) {
      return true;
    }
  }
  return options_refuse(options, "--disable leaves no technique to run");
}

// Under --json, standard output holds one object.
static bool check_json(Options *options) {
  const DumpRequest *contract = &options->dumps[DUMP_CONTRACT];
  bool lists = options->show_loops || options->show_properties;
  size_t allowed = contract->is_wanted && !contract->path && !lists;
  return !options->json || count_printed_dumps(options) <= allowed ||
         options_refuse(options, "with --json, a dump needs a file, as in --dump-goto=FILE");
}

static bool check_combination(Options *options) {
  if (options->strategy == STRATEGY_UNWIND &&
      (options->search.maximum_k || options->search.k_step)) {
    return options_refuse(options, "--unwind checks one bound, so it takes no --max-k or --k-step");
  }
  if (options->witness_to_validate && options->all_properties) {
    return options_refuse(options, "choose only one of --validate-witness and --all-properties");
  }
  if (options->full_trace && options->no_trace) {
    return options_refuse(options, "choose only one of --full-trace and --no-trace");
  }
  return check_files(options) && check_techniques(options) && check_json(options);
}

static void complete_search_options(Options *options) {
  SearchOptions *search = &options->search;
  search->loop_bounds = options->loop_bounds.items;
  search->loop_bound_count = options->loop_bounds.count;
  search->contract = !options->no_contract;
  if (!options->solver_is_chosen) {
    bool uses_boolector =
        options->strategy != STRATEGY_DEFAULT && solver_is_available(SOLVER_BOOLECTOR);
    search->solver = uses_boolector ? SOLVER_BOOLECTOR : SOLVER_CADICAL;
    search->proof_solver = SOLVER_CADICAL;
  }
}

bool options_parse(Options *options, int count, const char *const *arguments) {
  *options = (Options){.strategy = STRATEGY_DEFAULT, .jobs = 1};
  Arguments rest = {arguments, arguments + count};
  bool only_files_follow = false;
  // Reading goes on after an error, so that a later --json still shapes the message.
  while (rest.next < rest.end) {
    const char *word = *rest.next++;
    if (only_files_follow || word[0] != '-' || !word[1]) {
      VECTOR_PUSH(&options->files, word);
    } else if (strcmp(word, "--") == 0) {
      only_files_follow = true;
    } else {
      read_option(options, word, &rest);
    }
  }
  if (options->error[0] || (!options->print_instead && !check_combination(options))) {
    return false;
  }
  complete_search_options(options);
  return true;
}

void options_free(Options *options) {
  VECTOR_FREE(&options->files);
  VECTOR_FREE(&options->preprocessor_arguments);
  VECTOR_FREE(&options->loop_bounds);
  arena_free(&options->arena);
}
