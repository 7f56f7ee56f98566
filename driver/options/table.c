// Every option, with its help. A name that is listed here is a promise to users.
#include "driver/options/table.h"

#include "driver/options/setters.h"

#include <string.h>

#define FIELD(name) offsetof(Options, name)
#define CHECK(kind) (1U << PROPERTY_##kind)
#define GROUP(title)                                                                               \
  { NULL, NULL, NULL, 0, (title) }

static const Option table[] = {
    GROUP("Program"),
    {"--32", NULL, option_set_pointer_width, 32, "use the ILP32 data model"},
    {"--64", NULL, option_set_pointer_width, 64, "use the LP64 data model (the default)"},
    {"--function", "NAME", option_set_text, FIELD(entry),
     "start at this function, with any arguments, instead of main"},
    {"-I", "DIR", option_add_preprocessor_argument, 0, "look for headers in DIR"},
    {"-D", "NAME[=VALUE]", option_add_preprocessor_argument, 0, "define a macro"},
    {"-U", "NAME", option_add_preprocessor_argument, 0, "undefine a macro"},
    {"--malloc-may-fail", NULL, option_set_malloc_may_fail, SETTING_ON,
     "let allocation return NULL (the default without --property)"},
    {"--no-malloc-may-fail", NULL, option_set_malloc_may_fail, SETTING_OFF,
     "let allocation always succeed"},
    {"--nondet-volatile", NULL, option_set_flag, FIELD(nondet_volatile),
     "let each read of a volatile object give any value"},
    {"--havoc-undefined-functions", NULL, option_set_flag, FIELD(havoc_undefined_functions),
     "let a function without a body write all that its arguments reach"},

    GROUP("Properties"),
    {"--property", "FILE", option_set_text, FIELD(property_file),
     "check exactly the SV-COMP property in this .prp file"},
    {"--error-function", "NAME", option_set_text, FIELD(error_function),
     "check that this function is never called, as for reach_error"},
    {"--overflow-check", NULL, option_enable_checks, CHECK(OVERFLOW) | CHECK(SHIFT),
     "also check for signed overflow and undefined shifts"},
    {"--signed-overflow-check", NULL, option_enable_checks, CHECK(OVERFLOW),
     "also check for signed overflow"},
    {"--undefined-shift-check", NULL, option_enable_checks, CHECK(SHIFT),
     "also check for undefined shifts"},
    {"--memory-leak-check", NULL, option_enable_checks, CHECK(MEMORY_CLEANED),
     "also check that all heap memory is freed when the program ends"},
    {"--no-assertions", NULL, option_disable_checks, CHECK(ASSERTION) | CHECK(ERROR_CALL),
     "do not check assertions, or calls of reach_error and __VERIFIER_error"},
    {"--no-bounds-check", NULL, option_disable_checks, CHECK(ARRAY_BOUNDS),
     "do not check array indices"},
    {"--no-pointer-check", NULL, option_disable_checks, CHECK(DEREFERENCE) | CHECK(FREE),
     "do not check dereferences and calls of free"},
    {"--no-div-by-zero-check", NULL, option_disable_checks, CHECK(DIVISION_BY_ZERO),
     "do not check divisors"},
    {"--no-precondition-check", NULL, option_disable_checks, CHECK(PRECONDITION),
     "do not check what library functions require of their arguments"},
    {"--no-standard-checks", NULL, option_set_flag, FIELD(no_standard_checks),
     "check indices, pointers, divisors and preconditions only if the next four ask for it"},
    {"--bounds-check", NULL, option_enable_checks, CHECK(ARRAY_BOUNDS), "check array indices"},
    {"--pointer-check", NULL, option_enable_checks, CHECK(DEREFERENCE) | CHECK(FREE),
     "check dereferences and calls of free"},
    {"--div-by-zero-check", NULL, option_enable_checks, CHECK(DIVISION_BY_ZERO),
     "check divisors, also for INT_MIN / -1"},
    {"--precondition-check", NULL, option_enable_checks, CHECK(PRECONDITION),
     "check what library functions require, such as no overlap in memcpy"},
    {"--all-properties", NULL, option_set_flag, FIELD(all_properties),
     "give each property a status: proved, violated, unknown or unreachable"},

    GROUP("Strategy"),
    {"--incremental", NULL, option_set_strategy, STRATEGY_INCREMENTAL,
     "use only contraction, then bounded model checking at growing bounds"},
    {"--k-induction", NULL, option_set_strategy, STRATEGY_K_INDUCTION,
     "add invariants and the inductive step to --incremental"},
    {"--unwind", "N", option_set_unwind, FIELD(search.unwind),
     "check once, at bound N; a loop that runs n times needs n + 1"},
    {"--unwindset", "LOOP:N,...", option_add_loop_bounds, 0,
     "fix the bounds of these loops or recursive functions; see --show-loops"},
    {"--max-k", "N", option_set_count, FIELD(search.maximum_k), "give up after bound N"},
    {"--k-step", "N", option_set_count, FIELD(search.k_step),
     "raise the bound by N each time, instead of geometrically"},
    {"--no-contract", NULL, option_set_flag, FIELD(no_contract), "make no cuts"},
    {"--solver", "NAME", option_set_solver, 0, "use boolector or cadical for every query"},
    {"--disable", "TECHNIQUE,...", option_add_techniques, FIELD(disabled_techniques),
     "leave these techniques out"},
    {"--only-technique", "TECHNIQUE,...", option_add_techniques, FIELD(chosen_techniques),
     "run only these techniques"},

    GROUP("Resources"),
    {"--timeout", "TIME", option_set_timeout, 0,
     "answer UNKNOWN after this wall time: seconds, or with ms, s, m or h"},
    {"--memlimit", "SIZE", option_set_memory_limit, 0,
     "answer UNKNOWN at this resident size: megabytes, or with b, k, m or g"},
    {"--jobs", "N", option_set_count, FIELD(jobs), "run N techniques at a time (default 1)"},

    GROUP("Results"),
    {"--json", NULL, option_set_flag, FIELD(json), "print one JSON object and nothing else"},
    {"--full-trace", NULL, option_set_flag, FIELD(full_trace),
     "show a long counterexample without leaving out its middle"},
    {"--no-trace", NULL, option_set_flag, FIELD(no_trace), "show only the violated property"},
    {"--stats", NULL, option_set_flag, FIELD(statistics),
     "show time and memory by stage and technique"},
    {"--harness", "FILE", option_set_text, FIELD(harness),
     "write C source that feeds the counterexample's inputs to the compiled program"},
    {"--sarif", "FILE", option_set_text, FIELD(sarif), "write the result as SARIF 2.1.0"},
    {"--witness", "FILE", option_set_witness, 0,
     "write an SV-COMP witness: YAML 2.0 for .yml, GraphML for .graphml; may be given for both"},
    {"--yaml-witness", "FILE", option_set_text, FIELD(yaml_witness),
     "write a YAML witness under any name"},
    {"--graphml-witness", "FILE", option_set_text, FIELD(graphml_witness),
     "write a GraphML witness under any name"},
    {"--validate-witness", "FILE", option_set_text, FIELD(witness_to_validate),
     "check a YAML 2.0 violation witness; FAILED confirms it"},

    GROUP("Inspection"),
    {"--show-properties", NULL, option_set_flag, FIELD(show_properties),
     "list the properties and exit"},
    {"--show-loops", NULL, option_set_flag, FIELD(show_loops),
     "list the loops and recursive functions and exit"},
    {"--dump-tokens", "FILE", option_set_dump, DUMP_TOKENS,
     "print the tokens and exit; like every dump, with =FILE write them there and go on"},
    {"--dump-ast", "FILE", option_set_dump, DUMP_AST, "the syntax tree"},
    {"--dump-goto", "FILE", option_set_dump, DUMP_GOTO,
     "the GOTO program, which can be read back from a .goto file"},
    {"--dump-cfg", "FILE", option_set_dump, DUMP_CFG, "the control-flow graphs, for Graphviz"},
    {"--dump-intervals", "FILE", option_set_dump, DUMP_INTERVALS, "the ranges of the variables"},
    {"--dump-csp", "FILE", option_set_dump, DUMP_CSP, "the properties as constraint problems"},
    {"--dump-contract", "FILE", option_set_dump, DUMP_CONTRACT,
     "each loop's boxes and its cut, or why it has none; as JSON with --json"},
    {"--dump-instrumented", "FILE", option_set_dump, DUMP_INSTRUMENTED,
     "the simplified program with its cuts"},
    {"--dump-ssa", "FILE", option_set_dump, DUMP_SSA,
     "the single-assignment form at the bound of --unwind, or else 1"},
    {"--dump-smt", "FILE", option_set_dump, DUMP_SMT, "the query at that bound, as SMT-LIB"},
    {"--plot-boxes", "FILE", option_set_text, FIELD(box_plot),
     "draw the contractor's three sets as SVG"},
    {"--check-invariants", NULL, option_set_flag, FIELD(search.check_invariants),
     "turn all that the analyses claim into assertions"},
    {"--validate-passes", NULL, option_set_flag, FIELD(search.validate_passes),
     "check the GOTO program after each pass"},

    GROUP("Help"),
    {"--help", NULL, option_ask_for_help, 0, "print this help"},
    {"--version", NULL, option_ask_for_version, 0, "print the version"},
    {"--generate", "KIND", option_ask_for_document, 0,
     "print the options as a man page or markdown, or completion for bash or zsh"},
};

static const OptionAlias aliases[] = {
    {"-h", "--help"},
    {"--ILP32", "--32"},
    {"--LP64", "--64"},
    {"--force-malloc-success", "--no-malloc-may-fail"},
    {"--propertyfile", "--property"},
    {"--ub-shift-check", "--undefined-shift-check"},
    {"--memory-cleanup-check", "--memory-leak-check"},
    {"--multi-property", "--all-properties"},
    {"--incremental-bmc", "--incremental"},
    {"--max-k-step", "--max-k"},
    {"--result-only", "--no-trace"},
    {"--witness-output-yaml", "--yaml-witness"},
    {"--witness-output-graphml", "--graphml-witness"},
    {"--show-claims", "--show-properties"},
    {"--show-parse-tree", "--dump-ast"},
    {"--parse-tree-only", "--dump-ast"},
    {"--show-goto-functions", "--dump-goto"},
    {"--goto-functions-only", "--dump-goto"},
    {"--program-only", "--dump-ssa"},
    {"--smt-formula-only", "--dump-smt"},
    {"--goto-contractor", NULL},
    {"--interval-analysis", NULL},
    {"--unlimited-k-steps", NULL},
    {"--unwinding-assertions", NULL},
    {"--slice-formula", NULL},
    {"--stop-on-fail", NULL},
    {"--trace", NULL},
    {"--enable-unreachability-intrinsic", NULL},
    {"--no-align-check", NULL},
    {"--no-vla-size-check", NULL},
    {"--no-pointer-primitive-check", NULL},
};

const Option *option_table(size_t *count) {
  *count = ARRAY_LENGTH(table);
  return table;
}

const OptionAlias *option_aliases(size_t *count) {
  *count = ARRAY_LENGTH(aliases);
  return aliases;
}

const Option *option_find(const char *name) {
  for (size_t row = 0; row < ARRAY_LENGTH(table); row++) {
    if (table[row].name && strcmp(table[row].name, name) == 0) {
      return &table[row];
    }
  }
  return NULL;
}

bool option_value_is_optional(const Option *option) {
  return option->set == option_set_dump;
}

bool option_is_for_preprocessor(const Option *option) {
  return option->set == option_add_preprocessor_argument;
}
