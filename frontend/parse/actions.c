// The work behind the grammar's actions. None of it can fail.
#include "frontend/parse/actions.h"

#include <string.h>

Syntax *parse_node(ParseState *state, SyntaxKind kind, Token token, Syntax *first, Syntax *second,
                   Syntax *third) {
  Syntax *syntax = ARENA_NEW(&state->context->arena, Syntax);
  *syntax = (Syntax){kind,  token.pack, token.is_system, token.name, token.location,
                     first, second,     third,           NULL};
  return syntax;
}

Syntax *parse_leaf(ParseState *state, SyntaxKind kind, Token token) {
  return parse_node(state, kind, token, NULL, NULL, NULL);
}

Syntax *parse_node_at(ParseState *state, SyntaxKind kind, const Syntax *place, Syntax *first,
                      Syntax *second, Syntax *third) {
  Token token = {.is_system = place->is_system, .name = place->name, .location = place->location};
  return parse_node(state, kind, token, first, second, third);
}

SyntaxList parse_list(Syntax *item) {
  return (SyntaxList){item, item};
}

SyntaxList parse_append(SyntaxList list, Syntax *item) {
  return parse_join(list, parse_list(item));
}

SyntaxList parse_join(SyntaxList left, SyntaxList right) {
  if (!left.first || !right.first) {
    return left.first ? left : right;
  }
  left.last->next = right.first;
  return (SyntaxList){left.first, right.last};
}

SyntaxList parse_append_specifier(SyntaxList list, Syntax *specifier) {
  Syntax *last = list.last;
  if (specifier->kind == SYNTAX_ATTRIBUTE &&
      (last->kind == SYNTAX_RECORD || last->kind == SYNTAX_ENUM) && last->third) {
    specifier->next = last->second;
    last->second = specifier;
    return list;
  }
  return parse_append(list, specifier);
}

SyntaxList parse_append_external(ParseState *state, SyntaxList list, Syntax *item) {
  if (item) {
    list = parse_join(list, state->remarks);
    state->remarks = (SyntaxList){0};
  }
  return parse_append(list, item);
}

Syntax *parse_unmodelled(ParseState *state, SyntaxKind kind, Location location, const char *what) {
  return parse_leaf(state, kind,
                    (Token){.name = context_name(state->context, what), .location = location});
}

Syntax *parse_file_assembly(ParseState *state, const Syntax *string) {
  const char *text = string->first->name->text + 1;
  bool is_idle = *text == '"' || strncmp(text, ".symver", strlen(".symver")) == 0 ||
                 strncmp(text, ".ident", strlen(".ident")) == 0;
  return is_idle && !string->first->next && !strchr(text, ';') && !strstr(text, "\\n")
             ? NULL
             : parse_unmodelled(state, SYNTAX_UNMODELLED_FILE, string->location,
                                "assembly outside a function");
}

void parse_open_scope(ParseState *state) {
  VECTOR_PUSH(&state->shadowed, (Shadowed){0});
}

void parse_close_scope(ParseState *state) {
  for (Shadowed entry = VECTOR_POP(&state->shadowed); entry.name;
       entry = VECTOR_POP(&state->shadowed)) {
    entry.name->is_typedef = entry.was_typedef;
  }
}

void parse_declare(ParseState *state, Name *name, bool is_typedef) {
  if (name->is_typedef != is_typedef) {
    VECTOR_PUSH(&state->shadowed, (Shadowed){name, name->is_typedef});
    name->is_typedef = is_typedef;
  }
}

static Syntax *declare(ParseState *state, Syntax *declarator, Syntax *attributes, bool is_typedef) {
  const Syntax *identifier = syntax_declared_name(declarator);
  parse_declare(state, identifier->name, is_typedef);
  return parse_node_at(state, SYNTAX_DECLARED, identifier, declarator, attributes, NULL);
}

OpenDeclaration parse_first_declarator(ParseState *state, Syntax *specifiers, Syntax *declarator) {
  OpenDeclaration open = {0};
  SYNTAX_EACH(specifier, specifiers) {
    open.is_typedef |= specifier->kind == SYNTAX_KEYWORD && specifier->name->word == WORD_TYPEDEF;
  }
  open.declared = declare(state, declarator, NULL, open.is_typedef);
  open.declaration = parse_node_at(state, SYNTAX_DECLARATION, specifiers ? specifiers : declarator,
                                   specifiers, open.declared, NULL);
  return open;
}

OpenDeclaration parse_next_declarator(ParseState *state, OpenDeclaration open, Syntax *attributes,
                                      Syntax *declarator) {
  open.declared->next = declare(state, declarator, attributes, open.is_typedef);
  open.declared = open.declared->next;
  return open;
}

void parse_end_declarator(OpenDeclaration open, SyntaxList attributes, Syntax *initializer) {
  open.declared->second = parse_append(attributes, open.declared->second).first;
  open.declared->third = initializer;
}

void parse_open_function(ParseState *state, OpenDeclaration open) {
  parse_open_scope(state);
  const Syntax *parameters = syntax_own_parameters(open.declared->first);
  SYNTAX_EACH(parameter, parameters ? parameters->second : NULL) {
    const Syntax *identifier =
        parameter->kind == SYNTAX_TYPE ? syntax_declared_name(parameter->second) : parameter;
    if (identifier) {
      parse_declare(state, identifier->name, false);
    }
  }
}
