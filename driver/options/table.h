// The one table of options, from which the parser, the help, the manual page and the shell
// completion are all made.
#pragma once

#include "driver/options/options.h"

typedef struct Option Option;

// Stores `value`, which is NULL if none was given. Returns false after options_refuse().
typedef bool OptionSetter(Options *options, const Option *option, const char *value);

struct Option {
  const char *name;     // NULL in a row that heads a group
  const char *argument; // what the help calls its value, or NULL if it takes none
  OptionSetter *set;
  size_t detail; // for the setter: the offset of a field, or a value to store
  const char *help;
};

// Another tool's name for an option.
typedef struct OptionAlias {
  const char *name;
  const char *meaning; // one of our options, or NULL if it asks for what we always do
} OptionAlias;

const Option *option_table(size_t *count);
const OptionAlias *option_aliases(size_t *count);
// By its own name, or NULL.
const Option *option_find(const char *name);

// Whether its value may be left out, and so has to be joined to it by '='.
bool option_value_is_optional(const Option *option);
// Whether its value may follow with nothing between, as in -DN=3.
bool option_is_for_preprocessor(const Option *option);
