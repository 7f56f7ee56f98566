// What the grammar's actions call: building the tree, and tracking which names are types.
#pragma once

#include "frontend/context.h"
#include "frontend/lex/lexer.h"
#include "frontend/parse/syntax.h"

typedef struct SyntaxList {
  Syntax *first;
  Syntax *last;
} SyntaxList;

// A declaration, up to one of its declarators.
typedef struct OpenDeclaration {
  Syntax *declaration;
  Syntax *declared;
  bool is_typedef;
} OpenDeclaration;

typedef struct Shadowed {
  Name *name; // NULL where a scope starts
  bool was_typedef;
} Shadowed;

typedef struct ParseState {
  Context *context;
  VECTOR(Shadowed) shadowed;
  Token previous; // the last token before the look-ahead
  Syntax *unit;
  SyntaxList remarks; // items that go before the declaration or function that is being read
  bool has_error;
} ParseState;

Syntax *parse_node(ParseState *state, SyntaxKind kind, Token token, Syntax *first, Syntax *second,
                   Syntax *third);
Syntax *parse_leaf(ParseState *state, SyntaxKind kind, Token token);
// A node at the same token as `place`.
Syntax *parse_node_at(ParseState *state, SyntaxKind kind, const Syntax *place, Syntax *first,
                      Syntax *second, Syntax *third);
SyntaxList parse_list(Syntax *item);
SyntaxList parse_append(SyntaxList list, Syntax *item);
SyntaxList parse_join(SyntaxList left, SyntaxList right);
// Like parse_append(), but an attribute right after the body of a type goes to that type.
SyntaxList parse_append_specifier(SyntaxList list, Syntax *specifier);

// Appends an item of the file, after the remarks on it.
SyntaxList parse_append_external(ParseState *state, SyntaxList list, Syntax *item);
// One of the UNMODELLED kinds. `what` completes "... is not modelled".
Syntax *parse_unmodelled(ParseState *state, SyntaxKind kind, Location location, const char *what);
// For assembly outside a function. NULL if it changes nothing.
Syntax *parse_file_assembly(ParseState *state, const Syntax *string);

void parse_open_scope(ParseState *state);
void parse_close_scope(ParseState *state);
void parse_declare(ParseState *state, Name *name, bool is_typedef);

OpenDeclaration parse_first_declarator(ParseState *state, Syntax *specifiers, Syntax *declarator);
OpenDeclaration parse_next_declarator(ParseState *state, OpenDeclaration open, Syntax *attributes,
                                      Syntax *declarator);
void parse_end_declarator(OpenDeclaration open, SyntaxList attributes, Syntax *initializer);
// Opens the scope of a function's body, with its parameters in it.
void parse_open_function(ParseState *state, OpenDeclaration open);

// Generated from grammar.y.
void *grammarAlloc(void *(*allocate)(size_t), ParseState *state);
void grammar(void *parser, int kind, Token token);
void grammarFree(void *parser, void (*release)(void *));
size_t grammar_depth(const void *parser);
