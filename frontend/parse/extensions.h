// The lists of the attributes, pragmas and sections that we know. What is on none of them gives
// UNKNOWN where it can matter.
#pragma once

#include "frontend/lex/name.h"

// Typing gives it a meaning, or refuses it.
bool extension_is_modelled_attribute(const Name *name);
// It leaves alone what a program without undefined behaviour computes.
bool extension_is_harmless_attribute(const Name *name);
// By the pragma's first two words.
bool extension_is_harmless_pragma(const Name *first, const Name *second);
// For a quoted argument of `optimize`.
bool extension_is_harmless_optimization(const char *options);
// Whether the start or the end of the program runs what the section holds. A quote may end the
// name.
bool extension_section_runs(const char *name);
