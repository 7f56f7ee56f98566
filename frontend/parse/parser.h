// From text to the list of a file's declarations and functions. Bad input unwinds the context.
#pragma once

#include "frontend/context.h"
#include "frontend/parse/syntax.h"

// Runs the preprocessor only if the file needs it, and writes the dumps that were asked for.
const Syntax *parser_read_file(Context *context, const char *path);
// For text that needs no preprocessor. `path` must live as long as the program.
const Syntax *parser_read_text(Context *context, const char *path, const char *text);
