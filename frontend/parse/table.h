// Reads the elements of a TABLE, which the lexer left as text: see frontend/lex/lexer.h.
#pragma once

#include "frontend/context.h"
#include "frontend/parse/syntax.h"

// The list of elements, as the grammar would have built it, with all of its storage in `arena`.
const Syntax *table_elements(Context *context, const Syntax *table, Arena *arena);
