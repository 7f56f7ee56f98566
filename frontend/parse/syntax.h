// The syntax tree: what was written, before any name has a meaning.
#pragma once

#include "frontend/lex/name.h"
#include "support/location.h"

#include <stdio.h>

// Each kind with its label in dumps. The comments give (first, second, third); "..." marks a list,
// which is linked through `next`. A part may be NULL where C lets it be left out.
#define SYNTAX_KINDS(KIND)                                                                         \
  KIND(IDENTIFIER, "identifier")                                                                   \
  KIND(NUMBER, "number")                                                                           \
  KIND(CHARACTER, "character")                                                                     \
  KIND(STRING, "string")                     /* (piece...), each a STRING */                       \
  KIND(PARENTHESES, "parentheses")           /* (value) */                                         \
  KIND(UNARY, "unary")                       /* (operand) */                                       \
  KIND(PREFIX_STEP, "prefix")                /* (operand) */                                       \
  KIND(POSTFIX_STEP, "postfix")              /* (operand) */                                       \
  KIND(BINARY, "binary")                     /* (left, right) */                                   \
  KIND(ASSIGN, "assign")                     /* (left, right) */                                   \
  KIND(CONDITIONAL, "conditional")           /* (condition, then, else) */                         \
  KIND(CAST, "cast")                         /* (type, value) */                                   \
  KIND(SIZEOF, "query")                      /* (type or value) */                                 \
  KIND(INDEX, "index")                       /* (base, index) */                                   \
  KIND(MEMBER, "member")                     /* (base, identifier) */                              \
  KIND(CALL, "call")                         /* (function, argument...), at the ')' */             \
  KIND(COMPOUND_LITERAL, "compound-literal") /* (type, braces) */                                  \
  KIND(STATEMENT_VALUE, "statement-value")   /* (block) */                                         \
  KIND(LABEL_ADDRESS, "label-address")                                                             \
  KIND(GENERIC, "generic")                   /* (value, association...) */                         \
  KIND(ASSOCIATION, "association")           /* (type, value) */                                   \
  KIND(VA_ARG, "va-arg")                     /* (list, type) */                                    \
  KIND(OFFSETOF, "offsetof")                 /* (type, designator...) */                           \
  KIND(TYPES_COMPATIBLE, "types-compatible") /* (type, type) */                                    \
  KIND(BRACES, "braces")                     /* (initializer or designation...) */                 \
  KIND(TABLE, "table")                       /* its name is the text of several of those */        \
  KIND(DESIGNATION, "designation")           /* (designator..., initializer) */                    \
  KIND(FIELD_DESIGNATOR, "field")                                                                  \
  KIND(INDEX_DESIGNATOR, "element") /* (low, high) */                                              \
  KIND(KEYWORD, "keyword")                                                                         \
  KIND(TYPEDEF_NAME, "typedef-name")                                                               \
  KIND(RECORD, "record")         /* (tag, attribute..., body) */                                   \
  KIND(ENUM, "enum")             /* (tag, attribute..., body) */                                   \
  KIND(BODY, "body")             /* (declaration or enumerator...) */                              \
  KIND(ENUMERATOR, "enumerator") /* (value) */                                                     \
  KIND(TYPEOF, "typeof")         /* (type or value) */                                             \
  KIND(ALIGNAS, "alignas")       /* (type or value) */                                             \
  KIND(ATTRIBUTE, "attribute")   /* (argument...) */                                               \
  KIND(ASM_NAME, "asm-name")     /* (string) */                                                    \
  KIND(TYPE, "type")             /* (specifier..., declarator, attribute...); also a parameter */  \
  KIND(POINTER, "pointer")       /* (declarator, qualifier...) */                                  \
  KIND(ARRAY, "array")           /* (declarator, length) */                                        \
  KIND(PARAMETERS, "parameters") /* (declarator, type or identifier..., ellipsis) */               \
  KIND(DECLARATION, "declaration")     /* (specifier..., declared...) */                           \
  KIND(DECLARED, "declared")           /* (declarator, attribute..., initializer or width) */      \
  KIND(STATIC_ASSERT, "static-assert") /* (condition, string) */                                   \
  KIND(FUNCTION, "function")           /* (declaration, old-style declaration..., block) */        \
  KIND(BLOCK, "block")                 /* (statement..., end) */                                   \
  KIND(END, "end")                                                                                 \
  KIND(EXPRESSION, "expression") /* (value) */                                                     \
  KIND(IF, "if")                 /* (condition, then, else) */                                     \
  KIND(SWITCH, "switch")         /* (value, body) */                                               \
  KIND(WHILE, "loop")            /* (condition, body, step); `for` puts it in a block */           \
  KIND(DO, "do")                 /* (condition, body, while) */                                    \
  KIND(LABEL, "label")           /* (-, -, statement); in a block, the statement follows it */     \
  KIND(CASE, "case")             /* (low, high, statement), likewise; `default` has no value */    \
  KIND(GOTO, "goto")             /* (identifier) */                                                \
  KIND(COMPUTED_GOTO, "computed-goto") /* (value) */                                               \
  KIND(BREAK, "break")                                                                             \
  KIND(CONTINUE, "continue")                                                                       \
  KIND(RETURN, "return")             /* (value) */                                                 \
  KIND(LOCAL_LABELS, "local-labels") /* (identifier...) */                                         \
  KIND(ASM, "asm")                   /* (string, section...) */                                    \
  KIND(ASM_SECTION, "asm-section")   /* (operand...) */                                            \
  KIND(ASM_OPERAND, "asm-operand")   /* (string, value) */                                         \
  KIND(WEAK, "weak")     /* (identifier, identifier): #pragma weak, with what it is an alias of */ \
  KIND(RENAME, "rename") /* (identifier, identifier): #pragma redefine_extname */                  \
  KIND(UNMODELLED, "unmodelled") /* its name says what we do not know of the next item */          \
  KIND(UNMODELLED_CODE, "unmodelled-code") /* likewise, if that is a function */                   \
  KIND(UNMODELLED_FILE, "unmodelled-file") /* likewise, of the whole file */

typedef enum SyntaxKind {
#define SYNTAX_ENUMERATOR(kind, label) SYNTAX_##kind,
  SYNTAX_KINDS(SYNTAX_ENUMERATOR)
#undef SYNTAX_ENUMERATOR
} SyntaxKind;

typedef struct Syntax {
  SyntaxKind kind;
  uint8_t pack;   // the `#pragma pack` at its token
  bool is_system; // from a system header
  Name *name;     // the token that it stands for: the operator, keyword, identifier or literal
  Location location;
  struct Syntax *first;
  struct Syntax *second;
  struct Syntax *third;
  struct Syntax *next;
} Syntax;

// NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name cannot be parenthesised
#define SYNTAX_EACH(item, list) for (const Syntax *item = (list); item; (item) = (item)->next)

enum {
  SYNTAX_SPELLING_SIZE = 96,
};

// The first token of an expression.
Location syntax_start(const Syntax *expression);
// The identifier that a declarator declares, or NULL.
const Syntax *syntax_declared_name(const Syntax *declarator);
// The parameter list that applies directly to the declared name, or NULL.
const Syntax *syntax_own_parameters(const Syntax *declarator);

// An expression as C text, with "..." for what is too long. Returns `text`.
char *syntax_spell(char text[SYNTAX_SPELLING_SIZE], const Syntax *expression);
void syntax_dump(FILE *stream, const Syntax *list);
