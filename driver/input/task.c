// Decides which files are read and which checks apply.
#include "driver/input/task.h"

#include "driver/input/task_file.h"
#include "driver/validation/waypoints.h"
#include "support/path.h"

#include <string.h>

enum {
  DEFAULT_POINTER_WIDTH = 64,
  MAXIMUM_ERROR_FUNCTIONS = 3,
};

static const bool is_standard_check[PROPERTY_KIND_COUNT] = {
    [PROPERTY_ARRAY_BOUNDS] = true,     [PROPERTY_DEREFERENCE] = true,  [PROPERTY_FREE] = true,
    [PROPERTY_DIVISION_BY_ZERO] = true, [PROPERTY_PRECONDITION] = true,
};

// One run checks one property: the first of the task's that we support.
static bool choose_property(Task *task, const char *path, const TextList *candidates,
                            Diagnostics *diagnostics) {
  VECTOR_EACH(candidate, candidates) {
    Specification specification;
    if (!property_file_read(*candidate, &task->arena, &specification, diagnostics)) {
      return false;
    }
    if (!task->has_property_file || !specification.unsupported) {
      task->specification = specification;
      task->has_property_file = true;
    }
    if (!specification.unsupported) {
      if (candidates->count > 1) {
        diagnostics_warning(diagnostics, (Location){.file = path},
                            "checking %s; --property chooses another of the task's properties",
                            *candidate);
      }
      break;
    }
  }
  return true;
}

static void adopt_witness(Task *task, const Options *options, Diagnostics *diagnostics) {
  const char *reason = options->all_properties ? "--all-properties takes no witness"
                       : waypoints_are_of_other_kind(task->given_witness)
                           ? "only violation witnesses in YAML can be validated"
                           : NULL;
  if (reason) {
    diagnostics_warning(diagnostics, (Location){.file = task->given_witness},
                        "%s, so the program is verified without this one", reason);
  } else {
    task->witness = task->given_witness;
  }
}

static bool read_task_file(Task *task, const Options *options, Diagnostics *diagnostics) {
  const char *path = options->files.items[0];
  TaskFile definition;
  bool is_read = task_file_read(path, &task->arena, &definition, diagnostics) &&
                 (options->property_file ||
                  choose_property(task, path, &definition.property_files, diagnostics));
  VECTOR_FREE(&definition.property_files);
  task->files = definition.files;
  task->given_witness = definition.witness;
  if (is_read && task->given_witness && !task->witness) {
    adopt_witness(task, options, diagnostics);
  }
  if (!task->pointer_width) {
    task->pointer_width = definition.pointer_width;
  }
  return is_read;
}

// Returns false if the options ask for other checks than the property file does.
static bool choose_specified_checks(Task *task, const Options *options) {
  const Specification *specification = &task->specification;
  bool agrees = !options->error_function;
  for (PropertyKind kind = 0; kind < (PropertyKind)PROPERTY_KIND_COUNT; kind++) {
    bool is_enabled = (specification->formulas & task_formula_of(kind)) != 0;
    task->checks.enabled[kind] = is_enabled;
    agrees &= options->checks[kind] != (is_enabled ? SETTING_OFF : SETTING_ON);
  }
  task->checks.error_functions = &specification->error_function;
  task->checks.error_function_count = specification->error_function != NULL;
  return agrees;
}

static void choose_default_checks(Task *task, const Options *options) {
  CheckOptions *checks = &task->checks;
  for (size_t kind = 0; kind < PROPERTY_KIND_COUNT; kind++) {
    bool by_default = is_standard_check[kind]
                          ? !options->no_standard_checks
                          : kind == PROPERTY_ASSERTION || kind == PROPERTY_ERROR_CALL;
    Setting setting = options->checks[kind];
    checks->enabled[kind] = setting == SETTING_DEFAULT ? by_default : setting == SETTING_ON;
  }
  const char **names = ARENA_ARRAY(&task->arena, const char *, MAXIMUM_ERROR_FUNCTIONS);
  checks->error_functions = names;
  if (checks->enabled[PROPERTY_ERROR_CALL]) {
    names[checks->error_function_count++] = "reach_error";
    names[checks->error_function_count++] = "__VERIFIER_error";
  }
  if (options->error_function) {
    names[checks->error_function_count++] = options->error_function;
    checks->enabled[PROPERTY_ERROR_CALL] = true;
  }
  task->specification.error_function = options->error_function;
}

static bool read_inputs(Task *task, const Options *options, Diagnostics *diagnostics) {
  if (!path_is_yaml(options->files.items[0])) {
    task->files = options->files;
  } else if (!read_task_file(task, options, diagnostics)) {
    return false;
  }
  if (!options->property_file) {
    return true;
  }
  task->has_property_file = true;
  return property_file_read(options->property_file, &task->arena, &task->specification,
                            diagnostics);
}

// These options act while C is translated, which a .goto file has behind it.
static bool options_suit_stored_program(const Options *options, Diagnostics *diagnostics) {
  const char *flag = options->nondet_volatile             ? "--nondet-volatile"
                     : options->havoc_undefined_functions ? "--havoc-undefined-functions"
                                                          : NULL;
  if (flag) {
    diagnostics_error(
        diagnostics, (Location){0},
        "%s cannot change a .goto file; give it with --dump-goto when you make the file", flag);
  } else if (options->malloc_may_fail != SETTING_DEFAULT) {
    diagnostics_warning(diagnostics, (Location){0},
                        "whether allocation may fail was settled when the .goto file was made");
  }
  return !flag;
}

ExitCode task_prepare(Task *task, const Options *options, Diagnostics *diagnostics) {
  *task = (Task){.witness = options->witness_to_validate,
                 .pointer_width = options->pointer_width,
                 .specification.entry = "main"};
  if (!read_inputs(task, options, diagnostics)) {
    return EXIT_CODE_BAD_INPUT;
  }
  task->is_stored = path_has_extension(task->files.items[0], ".goto");
  if (task->is_stored && !options_suit_stored_program(options, diagnostics)) {
    return EXIT_CODE_USAGE;
  }
  if (!task->pointer_width) {
    task->pointer_width = DEFAULT_POINTER_WIDTH;
  }
  if (options->entry) {
    task->specification.entry = options->entry;
  }
  task->malloc_may_fail = options->malloc_may_fail == SETTING_DEFAULT
                              ? !task->has_property_file
                              : options->malloc_may_fail == SETTING_ON;
  if (!task->has_property_file) {
    choose_default_checks(task, options);
  } else if (!choose_specified_checks(task, options)) {
    diagnostics_error(diagnostics, (Location){0},
                      "a property file says exactly what is checked, so no option may add or "
                      "remove a check");
    return EXIT_CODE_USAGE;
  }
  return EXIT_CODE_SUCCESSFUL;
}
