// The grammar of C17 with GNU extensions, for Lemon.
//
// An identifier arrives as two tokens: NAME, then IS_TYPE or IS_VALUE. The second is chosen only
// after NAME has been the look-ahead, so every declaration and scope before it has taken effect.
// Attributes arrive unwrapped, and only those that matter: see parser.c.

%name grammar
%token_prefix TOKEN_
%token_type {Token}
%default_type {Syntax *}
%extra_context {ParseState *state}
%stack_size 0
%start_symbol unit

%include {
#include "frontend/parse/actions.h"

#define YYNOERRORRECOVERY 1
#define NODE(kind, token, first, second, third) \
  parse_node(state, SYNTAX_##kind, token, first, second, third)
#define NODE_AT(kind, place, first, second, third) \
  parse_node_at(state, SYNTAX_##kind, place, first, second, third)
#define LEAF(kind, token) parse_leaf(state, SYNTAX_##kind, token)
#define EMPTY parse_list(NULL)
}

%code {
size_t grammar_depth(const void *parser) {
  const yyParser *self = parser;
  return (size_t)(self->yytos - self->yystack);
}
}

%syntax_error { state->has_error = true; }
%stack_overflow { state->has_error = true; }

// These never reach the grammar.
%token DIRECTIVE SPLICE INVALID ATTRIBUTE_LIST EXTENSION.

// `else` joins the nearest `if`, `_Atomic (` starts a type, and an attribute after a declarator
// belongs to it rather than to an old-style parameter declaration.
%nonassoc LOWEST.
%nonassoc ELSE LEFT_PAREN ATTRIBUTE ATTRIBUTE_CALL.
%left OR.
%left AND.
%left BAR.
%left CARET.
%left AMPERSAND.
%left EQUALITY.
%left RELATION.
%left SHIFT.
%left SIGN.
%left STAR DIVISION.

// ---- Files

unit ::= externals(L). { state->unit = L.first; }

%type externals {SyntaxList}
externals(R) ::= . { R = EMPTY; }
externals(L) ::= externals(L) external(X). { L = parse_append_external(state, L, X); }

external(X) ::= declaration(X).
external(X) ::= function(X).
external(R) ::= SEMICOLON. { R = NULL; }
external(R) ::= ASM LEFT_PAREN string(X) RIGHT_PAREN SEMICOLON. {
  R = parse_file_assembly(state, X);
}
external(R) ::= bare_declarators(D) SEMICOLON. { R = D.declaration; }
external(R) ::= bare_function_head(D) old_declarations(P) block(B). {
  parse_close_scope(state);
  R = NODE_AT(FUNCTION, D.declared, D.declaration, P.first, B);
}

function(R) ::= function_head(D) old_declarations(P) block(B). {
  parse_close_scope(state);
  R = NODE_AT(FUNCTION, D.declared, D.declaration, P.first, B);
}

%type function_head {OpenDeclaration}
function_head(D) ::= first_declared(D). [LOWEST] { parse_open_function(state, D); }

%type old_declarations {SyntaxList}
old_declarations(R) ::= . { R = EMPTY; }
old_declarations(L) ::= old_declarations(L) declaration(X). { L = parse_append(L, X); }

// Old code may leave out all specifiers at file scope.
%type bare_declared {OpenDeclaration}
bare_declared(R) ::= plain_declarator(D). { R = parse_first_declarator(state, NULL, D); }
%type bare_function_head {OpenDeclaration}
bare_function_head(D) ::= bare_declared(D). [LOWEST] { parse_open_function(state, D); }
%type bare_declarators {OpenDeclaration}
bare_declarators(D) ::= bare_declared(D) trailer(A) initial_value(I). {
  parse_end_declarator(D, A, I);
}
bare_declarators(D) ::= bare_declarators(D) COMMA declarator(X) trailer(A) initial_value(I). {
  D = parse_next_declarator(state, D, NULL, X);
  parse_end_declarator(D, A, I);
}

// ---- Names

%type value_name {Token}
value_name(T) ::= NAME(T) IS_VALUE.
%type type_word {Token}
type_word(T) ::= NAME(T) IS_TYPE.
%type any_name {Token}
any_name(T) ::= value_name(T).
any_name(T) ::= type_word(T).

identifier(R) ::= any_name(T). { R = LEAF(IDENTIFIER, T); }

%type identifiers {SyntaxList}
identifiers(R) ::= identifier(X). { R = parse_list(X); }
identifiers(L) ::= identifiers(L) COMMA identifier(X). { L = parse_append(L, X); }

// ---- Declarations

declaration(R) ::= declarators(D) SEMICOLON. { R = D.declaration; }
declaration(R) ::= specifiers(S) SEMICOLON. {
  R = NODE_AT(DECLARATION, S.first, S.first, NULL, NULL);
}
declaration(X) ::= static_assertion(X).

static_assertion(R) ::= STATIC_ASSERT(T) LEFT_PAREN conditional(C) message(M) RIGHT_PAREN
                        SEMICOLON. {
  R = NODE(STATIC_ASSERT, T, C, M, NULL);
}
message(R) ::= . { R = NULL; }
message(R) ::= COMMA string(X). { R = X; }

%type first_declared {OpenDeclaration}
first_declared(R) ::= typed(S) declarator(D). { R = parse_first_declarator(state, S.first, D); }
first_declared(R) ::= untyped(S) plain_declarator(D). {
  R = parse_first_declarator(state, S.first, D);
}

%type next_declared {OpenDeclaration}
next_declared(D) ::= declarators(D) COMMA attributes(A) declarator(X). {
  D = parse_next_declarator(state, D, A.first, X);
}

%type declarators {OpenDeclaration}
declarators(D) ::= first_declared(D) trailer(A) initial_value(I). { parse_end_declarator(D, A, I); }
declarators(D) ::= next_declared(D) trailer(A) initial_value(I). { parse_end_declarator(D, A, I); }

%type trailer {SyntaxList}
trailer(R) ::= . [ATTRIBUTE] { R = EMPTY; }
trailer(L) ::= trailer(L) attribute(X). { L = parse_append(L, X); }
trailer(L) ::= trailer(L) ASM(T) LEFT_PAREN string(X) RIGHT_PAREN. {
  L = parse_append(L, NODE(ASM_NAME, T, X, NULL, NULL));
}

initial_value(R) ::= . { R = NULL; }
initial_value(R) ::= ASSIGN initializer(X). { R = X; }

attribute(R) ::= ATTRIBUTE(T). { R = LEAF(ATTRIBUTE, T); }
attribute(R) ::= ATTRIBUTE_CALL(T) LEFT_PAREN optional_arguments(L) RIGHT_PAREN. {
  R = NODE(ATTRIBUTE, T, L.first, NULL, NULL);
}
attribute(R) ::= ATTRIBUTE_CALL(T) LEFT_PAREN type_word(N) RIGHT_PAREN. {
  R = NODE(ATTRIBUTE, T, LEAF(IDENTIFIER, N), NULL, NULL);
}

%type attributes {SyntaxList}
attributes(R) ::= . { R = EMPTY; }
attributes(L) ::= attributes(L) attribute(X). { L = parse_append(L, X); }

// ---- Specifiers. Once they hold a type, a typedef name can only be the name being declared.

%type specifiers {SyntaxList}
specifiers(L) ::= typed(L).
specifiers(L) ::= untyped(L).

%type untyped {SyntaxList}
untyped(R) ::= modifier(X). { R = parse_list(X); }
untyped(L) ::= untyped(L) modifier(X). { L = parse_append(L, X); }

%type typed {SyntaxList}
typed(R) ::= type_specifier(X). { R = parse_list(X); }
typed(R) ::= type_word(T). { R = parse_list(LEAF(TYPEDEF_NAME, T)); }
typed(L) ::= untyped(L) type_specifier(X). { L = parse_append(L, X); }
typed(L) ::= untyped(L) type_word(T). { L = parse_append(L, LEAF(TYPEDEF_NAME, T)); }
typed(L) ::= typed(L) type_specifier(X). { L = parse_append(L, X); }
typed(L) ::= typed(L) modifier(X). { L = parse_append_specifier(L, X); }

modifier(X) ::= qualifier(X).
modifier(R) ::= STORAGE(T). { R = LEAF(KEYWORD, T); }
modifier(R) ::= ALIGNAS(T) LEFT_PAREN type_or_value(X) RIGHT_PAREN. {
  R = NODE(ALIGNAS, T, X, NULL, NULL);
}

qualifier(R) ::= QUALIFIER(T). { R = LEAF(KEYWORD, T); }
qualifier(R) ::= ATOMIC(T). [LOWEST] { R = LEAF(KEYWORD, T); }
qualifier(X) ::= attribute(X).

%type qualifiers {SyntaxList}
qualifiers(R) ::= . { R = EMPTY; }
qualifiers(L) ::= qualifiers(L) qualifier(X). { L = parse_append(L, X); }

type_or_value(X) ::= type(X).
type_or_value(X) ::= expression(X).

type_specifier(R) ::= BASIC_TYPE(T). { R = LEAF(KEYWORD, T); }
type_specifier(R) ::= TYPEOF(T) LEFT_PAREN type_or_value(X) RIGHT_PAREN. {
  R = NODE(TYPEOF, T, X, NULL, NULL);
}
type_specifier(R) ::= ATOMIC(T) LEFT_PAREN type(X) RIGHT_PAREN. {
  R = NODE(TYPEOF, T, X, NULL, NULL);
}
type_specifier(R) ::= RECORD(T) attributes(A) identifier(N). {
  R = NODE(RECORD, T, N, A.first, NULL);
}
type_specifier(R) ::= RECORD(T) attributes(A) tag(N) LEFT_BRACE members(L) RIGHT_BRACE(E). {
  R = NODE(RECORD, T, N, A.first, NODE(BODY, E, L.first, NULL, NULL));
}
type_specifier(R) ::= ENUM(T) attributes(A) identifier(N). { R = NODE(ENUM, T, N, A.first, NULL); }
type_specifier(R) ::= ENUM(T) attributes(A) tag(N) LEFT_BRACE enumerators(L) optional_comma
                      RIGHT_BRACE(E). {
  R = NODE(ENUM, T, N, A.first, NODE(BODY, E, L.first, NULL, NULL));
}

tag(R) ::= . { R = NULL; }
tag(X) ::= identifier(X).

optional_comma ::= .
optional_comma ::= COMMA.

%type members {SyntaxList}
members(R) ::= . { R = EMPTY; }
members(L) ::= members(L) SEMICOLON.
members(L) ::= members(L) static_assertion(X). { L = parse_append(L, X); }
members(L) ::= members(L) specifiers(S) SEMICOLON. {
  L = parse_append(L, NODE_AT(DECLARATION, S.first, S.first, NULL, NULL));
}
members(L) ::= members(L) typed(S) fields(F) SEMICOLON. {
  L = parse_append(L, NODE_AT(DECLARATION, S.first, S.first, F.first, NULL));
}

%type fields {SyntaxList}
fields(R) ::= field(X). { R = parse_list(X); }
fields(L) ::= fields(L) COMMA field(X). { L = parse_append(L, X); }

field(R) ::= declarator(D) attributes(A). {
  R = NODE_AT(DECLARED, syntax_declared_name(D), D, A.first, NULL);
}
field(R) ::= declarator(D) COLON conditional(W) attributes(A). {
  R = NODE_AT(DECLARED, syntax_declared_name(D), D, A.first, W);
}
field(R) ::= COLON(T) conditional(W) attributes(A). { R = NODE(DECLARED, T, NULL, A.first, W); }

%type enumerators {SyntaxList}
enumerators(R) ::= enumerator(X). { R = parse_list(X); }
enumerators(L) ::= enumerators(L) COMMA enumerator(X). { L = parse_append(L, X); }

enumerator(R) ::= any_name(T) enumerator_value(X). {
  parse_declare(state, T.name, false);
  R = NODE(ENUMERATOR, T, X, NULL, NULL);
}
enumerator_value(R) ::= . { R = NULL; }
enumerator_value(R) ::= ASSIGN conditional(X). { R = X; }

// ---- Declarators. A plain one does not start with a typedef name, so `(T)` lists a parameter.

declarator(X) ::= plain_declarator(X).
declarator(X) ::= shadowing_direct(X).

plain_declarator(X) ::= plain_direct(X).
plain_declarator(R) ::= STAR(T) qualifiers(Q) declarator(D). {
  R = NODE(POINTER, T, D, Q.first, NULL);
}

plain_direct(R) ::= value_name(T). { R = LEAF(IDENTIFIER, T); }
plain_direct(R) ::= LEFT_PAREN plain_declarator(D) RIGHT_PAREN. { R = D; }
plain_direct(R) ::= plain_direct(D) named_suffix(S). { S->first = D; R = S; }

shadowing_direct(R) ::= type_word(T). { R = LEAF(IDENTIFIER, T); }
shadowing_direct(R) ::= shadowing_direct(D) named_suffix(S). { S->first = D; R = S; }

named_suffix(X) ::= suffix(X).
named_suffix(R) ::= LEFT_PAREN(T) old_parameters(L) RIGHT_PAREN. {
  R = NODE(PARAMETERS, T, NULL, L.first, NULL);
}

suffix(R) ::= LEFT_BRACKET(T) array_qualifiers array_length(X) RIGHT_BRACKET. {
  R = NODE(ARRAY, T, NULL, X, NULL);
}
suffix(R) ::= LEFT_PAREN(T) RIGHT_PAREN. { R = LEAF(PARAMETERS, T); }
suffix(R) ::= LEFT_PAREN(T) parameters(L) RIGHT_PAREN. {
  R = NODE(PARAMETERS, T, NULL, L.first, NULL);
}
suffix(R) ::= LEFT_PAREN(T) parameters(L) COMMA ELLIPSIS(E) RIGHT_PAREN. {
  R = NODE(PARAMETERS, T, NULL, L.first, LEAF(KEYWORD, E));
}

array_qualifiers ::= .
array_qualifiers ::= array_qualifiers QUALIFIER|STORAGE|ATOMIC.

array_length(R) ::= . { R = NULL; }
array_length(R) ::= STAR(T). { R = LEAF(KEYWORD, T); }
array_length(X) ::= assignment(X).

%type old_parameters {SyntaxList}
old_parameters(R) ::= value_name(T). { R = parse_list(LEAF(IDENTIFIER, T)); }
old_parameters(L) ::= old_parameters(L) COMMA value_name(T). {
  L = parse_append(L, LEAF(IDENTIFIER, T));
}

%type parameters {SyntaxList}
parameters(R) ::= parameter(X). { R = parse_list(X); }
parameters(L) ::= parameters(L) COMMA parameter(X). { L = parse_append(L, X); }

parameter(X) ::= type(X).
parameter(R) ::= typed(S) declarator(D) attributes(A). {
  R = NODE_AT(TYPE, S.first, S.first, D, A.first);
}
parameter(R) ::= untyped(S) plain_declarator(D) attributes(A). {
  R = NODE_AT(TYPE, S.first, S.first, D, A.first);
}

type(R) ::= specifiers(S). { R = NODE_AT(TYPE, S.first, S.first, NULL, NULL); }
type(R) ::= typed(S) abstract(D). { R = NODE_AT(TYPE, S.first, S.first, D, NULL); }
type(R) ::= untyped(S) abstract(D). { R = NODE_AT(TYPE, S.first, S.first, D, NULL); }

abstract(X) ::= abstract_direct(X).
abstract(R) ::= STAR(T) qualifiers(Q). { R = NODE(POINTER, T, NULL, Q.first, NULL); }
abstract(R) ::= STAR(T) qualifiers(Q) abstract(D). { R = NODE(POINTER, T, D, Q.first, NULL); }

abstract_direct(X) ::= suffix(X).
abstract_direct(R) ::= LEFT_PAREN abstract(D) RIGHT_PAREN. { R = D; }
abstract_direct(R) ::= abstract_direct(D) suffix(S). { S->first = D; R = S; }

// ---- Initializers

initializer(X) ::= assignment(X).
initializer(X) ::= braces(X).

braces(R) ::= LEFT_BRACE(T) RIGHT_BRACE. { R = LEAF(BRACES, T); }
braces(R) ::= LEFT_BRACE(T) elements(L) optional_comma RIGHT_BRACE. {
  R = NODE(BRACES, T, L.first, NULL, NULL);
}

%type elements {SyntaxList}
elements(R) ::= element(X). { R = parse_list(X); }
elements(L) ::= elements(L) COMMA element(X). { L = parse_append(L, X); }

element(X) ::= initializer(X).
element(R) ::= TABLE(T). { R = LEAF(TABLE, T); }
element(R) ::= designators(L) ASSIGN(T) initializer(X). {
  R = NODE(DESIGNATION, T, L.first, X, NULL);
}
element(R) ::= index_designator(D) initializer(X). { R = NODE_AT(DESIGNATION, D, D, X, NULL); }
element(R) ::= any_name(N) COLON(T) initializer(X). {
  R = NODE(DESIGNATION, T, LEAF(FIELD_DESIGNATOR, N), X, NULL);
}

%type designators {SyntaxList}
designators(R) ::= designator(X). { R = parse_list(X); }
designators(L) ::= designators(L) designator(X). { L = parse_append(L, X); }

designator(X) ::= index_designator(X).
designator(R) ::= DOT any_name(T). { R = LEAF(FIELD_DESIGNATOR, T); }

index_designator(R) ::= LEFT_BRACKET(T) conditional(X) range_end(Y) RIGHT_BRACKET. {
  R = NODE(INDEX_DESIGNATOR, T, X, Y, NULL);
}
range_end(R) ::= . { R = NULL; }
range_end(R) ::= ELLIPSIS conditional(X). { R = X; }

// ---- Statements

block(R) ::= block_start(T) items(L) RIGHT_BRACE(E). {
  parse_close_scope(state);
  R = NODE(BLOCK, T, L.first, LEAF(END, E), NULL);
}
%type block_start {Token}
block_start(T) ::= LEFT_BRACE(T). { parse_open_scope(state); }

%type items {SyntaxList}
items(R) ::= . { R = EMPTY; }
items(L) ::= items(L) item(X). { L = parse_append(L, X); }

item(X) ::= declaration(X).
item(X) ::= function(X).
item(X) ::= label(X).
item(X) ::= unlabelled(X).
item(R) ::= LOCAL_LABEL(T) identifiers(L) SEMICOLON. {
  R = NODE(LOCAL_LABELS, T, L.first, NULL, NULL);
}

label(R) ::= any_name(T) COLON. { R = LEAF(LABEL, T); }
label(R) ::= CASE(T) conditional(X) range_end(Y) COLON. { R = NODE(CASE, T, X, Y, NULL); }
label(R) ::= DEFAULT(T) COLON. { R = LEAF(CASE, T); }

statement(X) ::= unlabelled(X).
statement(L) ::= label(L) statement(S). { L->third = S; }

unlabelled(X) ::= block(X).
unlabelled(X) ::= expression_statement(X).
unlabelled(R) ::= IF(T) LEFT_PAREN expression(C) RIGHT_PAREN statement(S). [LOWEST] {
  R = NODE(IF, T, C, S, NULL);
}
unlabelled(R) ::= IF(T) LEFT_PAREN expression(C) RIGHT_PAREN statement(S) ELSE statement(E). {
  R = NODE(IF, T, C, S, E);
}
unlabelled(R) ::= SWITCH(T) LEFT_PAREN expression(C) RIGHT_PAREN statement(S). {
  R = NODE(SWITCH, T, C, S, NULL);
}
unlabelled(R) ::= WHILE(T) LEFT_PAREN expression(C) RIGHT_PAREN statement(S). {
  R = NODE(WHILE, T, C, S, NULL);
}
unlabelled(R) ::= DO(T) statement(S) WHILE(W) LEFT_PAREN expression(C) RIGHT_PAREN SEMICOLON. {
  R = NODE(DO, T, C, S, LEAF(KEYWORD, W));
}
unlabelled(R) ::= for_start(T) LEFT_PAREN for_first(I) optional_expression(C) SEMICOLON
                  optional_expression(N) RIGHT_PAREN statement(S). {
  parse_close_scope(state);
  I->next = NODE(WHILE, T, C, S, N);
  R = NODE(BLOCK, T, I, LEAF(END, state->previous), NULL);
}
unlabelled(R) ::= GOTO(T) identifier(X) SEMICOLON. { R = NODE(GOTO, T, X, NULL, NULL); }
unlabelled(R) ::= GOTO(T) STAR expression(X) SEMICOLON. {
  R = NODE(COMPUTED_GOTO, T, X, NULL, NULL);
}
unlabelled(R) ::= BREAK(T) SEMICOLON. { R = LEAF(BREAK, T); }
unlabelled(R) ::= CONTINUE(T) SEMICOLON. { R = LEAF(CONTINUE, T); }
unlabelled(R) ::= RETURN(T) optional_expression(X) SEMICOLON. {
  R = NODE(RETURN, T, X, NULL, NULL);
}
unlabelled(R) ::= ASM(T) asm_qualifiers LEFT_PAREN string(X) asm_sections(L) RIGHT_PAREN
                  SEMICOLON. {
  R = NODE(ASM, T, X, L.first, NULL);
}

expression_statement(R) ::= SEMICOLON(T). { R = LEAF(EXPRESSION, T); }
expression_statement(R) ::= expression(X) SEMICOLON(T). {
  T.location = syntax_start(X);
  R = NODE(EXPRESSION, T, X, NULL, NULL);
}

%type for_start {Token}
for_start(T) ::= FOR(T). { parse_open_scope(state); }
for_first(X) ::= declaration(X).
for_first(X) ::= expression_statement(X).

optional_expression(R) ::= . { R = NULL; }
optional_expression(X) ::= expression(X).

asm_qualifiers ::= .
asm_qualifiers ::= asm_qualifiers QUALIFIER|STORAGE|GOTO.

%type asm_sections {SyntaxList}
asm_sections(R) ::= . { R = EMPTY; }
asm_sections(L) ::= asm_sections(L) COLON(T). { L = parse_append(L, LEAF(ASM_SECTION, T)); }
asm_sections(L) ::= asm_sections(L) COLON(T) asm_operands(O). {
  L = parse_append(L, NODE(ASM_SECTION, T, O.first, NULL, NULL));
}

%type asm_operands {SyntaxList}
asm_operands(R) ::= asm_operand(X). { R = parse_list(X); }
asm_operands(L) ::= asm_operands(L) COMMA asm_operand(X). { L = parse_append(L, X); }

asm_operand(X) ::= string(X).
asm_operand(X) ::= identifier(X).
asm_operand(X) ::= asm_value(X).
asm_operand(R) ::= LEFT_BRACKET any_name RIGHT_BRACKET asm_value(X). { R = X; }
asm_value(R) ::= string(S) LEFT_PAREN(T) expression(X) RIGHT_PAREN. {
  R = NODE(ASM_OPERAND, T, S, X, NULL);
}

// ---- Expressions

string(R) ::= string_pieces(L). { R = NODE_AT(STRING, L.first, L.first, NULL, NULL); }
%type string_pieces {SyntaxList}
string_pieces(R) ::= STRING(T). { R = parse_list(LEAF(STRING, T)); }
string_pieces(L) ::= string_pieces(L) STRING(T). { L = parse_append(L, LEAF(STRING, T)); }

postfix(R) ::= value_name(T). { R = LEAF(IDENTIFIER, T); }
postfix(R) ::= NUMBER(T). { R = LEAF(NUMBER, T); }
postfix(R) ::= CHARACTER(T). { R = LEAF(CHARACTER, T); }
postfix(X) ::= string(X).
postfix(R) ::= LEFT_PAREN(T) expression(X) RIGHT_PAREN. { R = NODE(PARENTHESES, T, X, NULL, NULL); }
postfix(R) ::= LEFT_PAREN(T) block(X) RIGHT_PAREN. { R = NODE(STATEMENT_VALUE, T, X, NULL, NULL); }
postfix(R) ::= LEFT_PAREN(T) type(Y) RIGHT_PAREN braces(X). {
  R = NODE(COMPOUND_LITERAL, T, Y, X, NULL);
}
postfix(R) ::= GENERIC(T) LEFT_PAREN assignment(X) associations(L) RIGHT_PAREN. {
  R = NODE(GENERIC, T, X, L.first, NULL);
}
postfix(R) ::= VA_ARG(T) LEFT_PAREN assignment(X) COMMA type(Y) RIGHT_PAREN. {
  R = NODE(VA_ARG, T, X, Y, NULL);
}
postfix(R) ::= OFFSETOF(T) LEFT_PAREN type(Y) COMMA member_path(L) RIGHT_PAREN. {
  R = NODE(OFFSETOF, T, Y, L.first, NULL);
}
postfix(R) ::= TYPES_COMPATIBLE(T) LEFT_PAREN type(X) COMMA type(Y) RIGHT_PAREN. {
  R = NODE(TYPES_COMPATIBLE, T, X, Y, NULL);
}
postfix(X) ::= postfix(X) LEFT_BRACKET(T) expression(Y) RIGHT_BRACKET. {
  X = NODE(INDEX, T, X, Y, NULL);
}
postfix(X) ::= postfix(X) LEFT_PAREN optional_arguments(L) RIGHT_PAREN(T). {
  X = NODE(CALL, T, X, L.first, NULL);
}
postfix(X) ::= postfix(X) DOT|ARROW(T) identifier(Y). { X = NODE(MEMBER, T, X, Y, NULL); }
postfix(X) ::= postfix(X) STEP(T). { X = NODE(POSTFIX_STEP, T, X, NULL, NULL); }

%type associations {SyntaxList}
associations(R) ::= . { R = EMPTY; }
associations(L) ::= associations(L) COMMA type(Y) COLON(T) assignment(X). {
  L = parse_append(L, NODE(ASSOCIATION, T, Y, X, NULL));
}
associations(L) ::= associations(L) COMMA DEFAULT COLON(T) assignment(X). {
  L = parse_append(L, NODE(ASSOCIATION, T, NULL, X, NULL));
}

%type member_path {SyntaxList}
member_path(R) ::= any_name(T). { R = parse_list(LEAF(FIELD_DESIGNATOR, T)); }
member_path(L) ::= member_path(L) designator(X). { L = parse_append(L, X); }

%type optional_arguments {SyntaxList}
optional_arguments(R) ::= . { R = EMPTY; }
optional_arguments(L) ::= arguments(L).
%type arguments {SyntaxList}
arguments(R) ::= assignment(X). { R = parse_list(X); }
arguments(L) ::= arguments(L) COMMA assignment(X). { L = parse_append(L, X); }

unary(X) ::= postfix(X).
unary(R) ::= STEP(T) unary(X). { R = NODE(PREFIX_STEP, T, X, NULL, NULL); }
unary(R) ::= PREFIX|SIGN|AMPERSAND(T) cast(X). { R = NODE(UNARY, T, X, NULL, NULL); }
unary(R) ::= STAR(T) cast(X). { R = NODE(UNARY, T, X, NULL, NULL); }
unary(R) ::= AND any_name(T). { R = LEAF(LABEL_ADDRESS, T); }
unary(R) ::= SIZEOF(T) unary(X). { R = NODE(SIZEOF, T, X, NULL, NULL); }
unary(R) ::= SIZEOF(T) LEFT_PAREN type(X) RIGHT_PAREN. { R = NODE(SIZEOF, T, X, NULL, NULL); }

cast(X) ::= unary(X).
cast(R) ::= LEFT_PAREN(T) type(Y) RIGHT_PAREN cast(X). { R = NODE(CAST, T, Y, X, NULL); }

binary(X) ::= cast(X).
binary(X) ::= binary(X) STAR|DIVISION(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) SIGN(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) SHIFT(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) RELATION(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) EQUALITY(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) AMPERSAND(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) CARET(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) BAR(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) AND(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }
binary(X) ::= binary(X) OR(T) binary(Y). { X = NODE(BINARY, T, X, Y, NULL); }

conditional(X) ::= binary(X).
conditional(X) ::= binary(X) QUESTION(T) optional_expression(Y) COLON conditional(Z). {
  X = NODE(CONDITIONAL, T, X, Y, Z);
}

assignment(X) ::= conditional(X).
assignment(X) ::= unary(X) ASSIGN|MODIFY(T) assignment(Y). { X = NODE(ASSIGN, T, X, Y, NULL); }

expression(X) ::= assignment(X).
expression(X) ::= expression(X) COMMA(T) assignment(Y). { X = NODE(BINARY, T, X, Y, NULL); }
