// Each pragma is followed, is known to be harmless, or marks the functions that it may bear on.
#include "frontend/parse/pragma.h"

#include "frontend/parse/extensions.h"

#include <stdlib.h>

enum {
  MAXIMUM_PACK = 16,
};

static void pop_pack(Pragmas *pragmas, const Name *label) {
  size_t count = pragmas->saved_packs.count;
  while (label && count > 0 && pragmas->saved_packs.items[count - 1].label != label) {
    count--;
  }
  pragmas->saved_packs.count = count ? count : pragmas->saved_packs.count;
  if (pragmas->saved_packs.count > 0) {
    pragmas->pack = VECTOR_POP(&pragmas->saved_packs).pack;
  }
}

// pack(), pack(N), pack(push[, label][, N]) and pack(pop[, label]).
static void follow_pack(Pragmas *pragmas, Lexer *lexer) {
  const Name *action = NULL;
  const Name *label = NULL;
  const Name *number = NULL;
  for (Token token = lexer_next(lexer); token.kind != TOKEN_END; token = lexer_next(lexer)) {
    if (token.kind == TOKEN_NUMBER) {
      number = token.name;
    } else if (token.kind == TOKEN_NAME) {
      *(action ? &label : &action) = token.name;
    }
  }
  unsigned long pack = number ? strtoul(number->text, NULL, 0) : 0;
  if (pack > MAXIMUM_PACK || (pack & (pack - 1))) {
    return;
  }
  if (action && name_is(action, "push")) {
    VECTOR_PUSH(&pragmas->saved_packs, (SavedPack){pragmas->pack, label});
    pragmas->pack = number ? (uint8_t)pack : pragmas->pack;
  } else if (action && name_is(action, "pop")) {
    pop_pack(pragmas, label);
  } else if (!action) {
    pragmas->pack = (uint8_t)pack;
  }
}

// `weak NAME`, `weak NAME = TARGET` and `redefine_extname NAME TARGET`. False if it is malformed.
static bool follow_linkage(Pragmas *pragmas, ParseState *state, SyntaxKind kind, Lexer *lexer,
                           Location location) {
  Token name = lexer_next(lexer);
  Token target = lexer_next(lexer);
  target = name_is(target.name, "=") ? lexer_next(lexer) : target;
  bool has_target = target.kind == TOKEN_NAME;
  if (name.kind != TOKEN_NAME ||
      (!has_target && (kind == SYNTAX_RENAME || target.kind != TOKEN_END))) {
    return false;
  }
  name.location = target.location = location;
  Syntax *item = parse_node(state, kind, name, parse_leaf(state, SYNTAX_IDENTIFIER, name),
                            has_target ? parse_leaf(state, SYNTAX_IDENTIFIER, target) : NULL, NULL);
  pragmas->linkage = parse_append(pragmas->linkage, item);
  return true;
}

// CBMC's `check enable` and `check disable` hold up to the matching `check pop`.
static Syntax *follow_check(Pragmas *pragmas, const Name *action, Syntax *remark) {
  if (name_is(action, "push")) {
    pragmas->depth++;
    return NULL;
  }
  if (name_is(action, "pop")) {
    pragmas->depth -= pragmas->depth > 0;
    pragmas->check = pragmas->depth < pragmas->check_depth ? NULL : pragmas->check;
    return NULL;
  }
  if (!pragmas->check) {
    pragmas->check = remark;
    pragmas->check_depth = pragmas->depth;
  }
  return remark;
}

static bool are_harmless_optimizations(Lexer *lexer) {
  for (Token token = lexer_next(lexer); token.kind != TOKEN_END; token = lexer_next(lexer)) {
    if (token.kind == TOKEN_STRING && !extension_is_harmless_optimization(token.name->text)) {
      return false;
    }
  }
  return true;
}

Syntax *pragma_follow(Pragmas *pragmas, ParseState *state, Lexer *lexer, Location location) {
  const Name *first = lexer_next(lexer).name;
  if (name_is(first, "pack")) {
    follow_pack(pragmas, lexer);
    return NULL;
  }
  bool is_weak = name_is(first, "weak");
  if ((is_weak || name_is(first, "redefine_extname")) &&
      follow_linkage(pragmas, state, is_weak ? SYNTAX_WEAK : SYNTAX_RENAME, lexer, location)) {
    return NULL;
  }
  const Name *second = lexer_next(lexer).name;
  if (extension_is_harmless_pragma(first, second) ||
      (name_is(first, "GCC") && name_is(second, "optimize") && are_harmless_optimizations(lexer))) {
    return NULL;
  }
  const char *what = arena_format(&state->context->arena, "#pragma %s", first->text);
  Syntax *remark = parse_unmodelled(state, SYNTAX_UNMODELLED_CODE, location, what);
  if (name_is(first, "CPROVER") && name_is(second, "check")) {
    return follow_check(pragmas, lexer_next(lexer).name, remark);
  }
  // OpenMP and OpenACC speak of the construct that follows.
  if (!name_is(first, "omp") && !name_is(first, "acc")) {
    pragmas->unknown = remark;
  }
  return remark;
}

Syntax *pragma_in_force(const Pragmas *pragmas, ParseState *state) {
  const Syntax *remark = pragmas->unknown ? pragmas->unknown : pragmas->check;
  return remark ? parse_node_at(state, remark->kind, remark, NULL, NULL, NULL) : NULL;
}
