// The command line, read and checked.
#pragma once

#include "driver/strategy.h"
#include "support/diagnostics.h"

// In the order of the stages that they show.
typedef enum DumpKind {
  DUMP_TOKENS,
  DUMP_AST,
  DUMP_GOTO,
  DUMP_CFG,
  DUMP_INTERVALS,
  DUMP_CSP,
  DUMP_CONTRACT,
  DUMP_INSTRUMENTED,
  DUMP_SSA,
  DUMP_SMT,
} DumpKind;

enum {
  DUMP_KIND_COUNT = DUMP_SMT + 1,
};

typedef struct DumpRequest {
  bool is_wanted;
  const char *path; // NULL for standard output
} DumpRequest;

// A switch whose default depends on other options.
typedef enum Setting {
  SETTING_DEFAULT,
  SETTING_ON,
  SETTING_OFF,
} Setting;

typedef struct Options {
  Arena arena;

  TextList files;
  TextList preprocessor_arguments;
  unsigned pointer_width; // or 0 if not given
  const char *entry;      // or NULL if not given
  Setting malloc_may_fail;
  bool nondet_volatile;
  bool havoc_undefined_functions;

  const char *property_file;
  const char *error_function;
  Setting checks[PROPERTY_KIND_COUNT];
  bool no_standard_checks;
  bool all_properties;

  Strategy strategy;
  SearchOptions search;
  VECTOR(LoopBound) loop_bounds;
  bool no_contract;
  bool solver_is_chosen;
  uint32_t disabled_techniques; // a bit for each position in strategy_entries()
  uint32_t chosen_techniques;   // likewise; 0 leaves the choice to the strategy
  uint32_t jobs;
  double timeout_seconds; // or 0 for none
  uint64_t memory_limit;  // in bytes, or 0 for none

  bool json;
  bool statistics;
  bool full_trace;
  bool no_trace;
  const char *yaml_witness;
  const char *graphml_witness;
  const char *witness_to_validate;
  const char *harness;
  const char *sarif;

  bool show_properties;
  bool show_loops;
  DumpRequest dumps[DUMP_KIND_COUNT];
  const char *box_plot;

  // Prints what was asked for in place of a run, such as the help.
  void (*print_instead)(FILE *stream);
  char error[DIAGNOSTICS_MESSAGE_SIZE];
} Options;

// Returns false with a message in `error`; `json` is right even then. The arguments are not copied.
bool options_parse(Options *options, int count, const char *const *arguments);
void options_free(Options *options);

// Whether a dump or a listing goes to standard output, so that there is no verdict.
bool options_only_print(const Options *options);
bool options_use_technique(const Options *options, size_t position);
