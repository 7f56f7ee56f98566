// Reads the values of options.
#pragma once

#include "driver/options/table.h"

// Keeps the first message, and returns false.
__attribute__((format(printf, 2, 3))) bool options_refuse(Options *options, const char *format,
                                                          ...);

// `detail` is the offset of the field.
OptionSetter option_set_flag;
OptionSetter option_set_count;
OptionSetter option_set_text;

// `detail` is the value to store.
OptionSetter option_set_strategy;
OptionSetter option_set_pointer_width;
OptionSetter option_set_malloc_may_fail;
OptionSetter option_set_dump;

// `detail` has a bit for each PropertyKind.
OptionSetter option_enable_checks;
OptionSetter option_disable_checks;

// `detail` is the offset of a set of techniques.
OptionSetter option_add_techniques;

OptionSetter option_add_preprocessor_argument;
OptionSetter option_add_loop_bounds;
OptionSetter option_set_unwind;
OptionSetter option_set_solver;
OptionSetter option_set_timeout;
OptionSetter option_set_memory_limit;
OptionSetter option_set_witness;
OptionSetter option_ask_for_help;
OptionSetter option_ask_for_version;
OptionSetter option_ask_for_document;
