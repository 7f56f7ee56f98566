// The state of typing, and what its files offer each other. Errors unwind the context.
#pragma once

#include "frontend/typing/tree.h"

typedef enum BindingKind {
  BINDING_SYMBOL,
  BINDING_TYPEDEF,
  BINDING_ENUMERATOR,
  BINDING_TAG,
  BINDING_LABEL,
} BindingKind;

typedef struct Binding {
  BindingKind kind;
  uint32_t unit;
  uint32_t sequence;
  bool is_implicit;
  Name *name;
  Scope *scope;
  const CType *type; // as declared here, which another file may see differently
  union {
    Symbol *symbol;
    Node *enumerator;
    Label *label;
  };
  struct Binding *shadowed;
  struct Binding *next_in_scope;
} Binding;

typedef struct StatementList {
  Statement *first;
  Statement *last;
} StatementList;

// Where typing stands. It is put aside while a library file is read.
typedef struct Environment {
  uint32_t unit;
  bool is_library;
  Scope *scope;
  Symbol *function; // NULL at file scope
  Scope *function_scope;
  VECTOR(Label *) labels;
  Label *break_label;
  Label *continue_label;
  Cases *cases;
  Node *lengths;            // assigns the lengths of the variable arrays whose types were just read
  const Syntax *pragmas;    // the file's items, which start with its WEAK and RENAME ones
  const Syntax *unmodelled; // of the item at file scope
  bool in_prototype;
  bool in_static_initializer;
  bool has_overflow; // a signed constant has overflowed in the initializer that is being typed
} Environment;

enum {
  DEFAULT_PRIORITY = 65535,
};

typedef struct Hook {
  Symbol *function;
  uint64_t priority;
} Hook;

typedef VECTOR(Hook) HookList;

typedef struct Checker {
  Context *context;
  Arena *arena;
  Types types;
  Environment at;
  uint32_t unit_count;
  uint32_t sequence;     // orders bindings and variables
  uint32_t depth;        // of recursion
  bool *is_model_loaded; // by library file
  SymbolList reached;
  HookList constructors;
  HookList destructors;
  SymbolList renamed;       // those with an assembler name
  const Syntax *unmodelled; // of the whole program
  Symbol *entry;            // the user's
  Symbol *rounding_mode;
} Checker;

#define CHECK_ERROR(checker, location, ...) context_error((checker)->context, location, __VA_ARGS__)

static inline const CType *basic_type(const Checker *checker, Basic basic) {
  return checker->types.basic[basic];
}

// ---- scope.c

Scope *scope_open(Checker *checker, Location end);
void scope_close(Checker *checker);
Binding *scope_bind(Checker *checker, Scope *scope, BindingKind kind, Name *name);
Binding *scope_find(const Checker *checker, NameSpace space, const Name *name);
// Only among the unit's file-scope names, wherever they are declared.
Binding *scope_find_in_file(uint32_t unit, const Name *name);
Position scope_position(const Checker *checker);
Symbol *symbol_new(Checker *checker, Name *name, const CType *type, Location location);
Symbol *symbol_temporary(Checker *checker, const CType *type, Location location);
void scope_add_variable(Checker *checker, Symbol *symbol, bool is_hoisted);
// Every recursion over the syntax passes these, which enforce the limit on depth.
void checker_descend(Checker *checker, Location location);
void checker_ascend(Checker *checker);

// ---- attribute.c

typedef struct Attributes {
  uint32_t alignment;
  bool is_packed;
  bool is_noreturn;
  bool is_weak;
  bool is_pure;
  bool is_gnu_inline;
  bool is_system;
  bool is_transparent;
  uint64_t constructor; // a priority + 1, or 0
  uint64_t destructor;
  const Syntax *mode;
  const Syntax *vector_size;
  const Syntax *cleanup;
  bool is_weak_reference;
  Name *section_name;
  Name *alias;
  Name *asm_name;
} Attributes;

// Skips the items of `list` that are no attributes.
void attributes_read(Checker *checker, Attributes *attributes, const Syntax *list);
// Applies `mode` and `vector_size`.
const CType *attributes_apply(Checker *checker, const Attributes *attributes, const CType *type);

// ---- declarator.c

typedef struct Specifiers {
  const CType *type; // NULL for __auto_type
  Word storage;
  bool is_inline;
  Attributes attributes;
} Specifiers;

// `stands_alone` is for `struct S;`, which declares a new type.
Specifiers check_specifiers(Checker *checker, const Syntax *list, bool stands_alone);
// Adds the attributes in `list`, and those of the specifiers, to the result.
const CType *check_declarator(Checker *checker, const Specifiers *specifiers,
                              const Syntax *declarator, const Syntax *list, Attributes *attributes);
const CType *check_type(Checker *checker, const Syntax *syntax);
const CType *check_array_type(Checker *checker, const CType *element, uint64_t length,
                              Location location);
const CType *check_parameter_type(Checker *checker, const CType *declared);
// Declares them in the current scope.
SymbolList check_parameters(Checker *checker, const Syntax *list);
// The pending assignments of array lengths, or NULL.
Node *check_take_lengths(Checker *checker);

// ---- record.c, layout.c

const CType *check_record(Checker *checker, const Syntax *syntax, bool stands_alone);
const CType *check_enum(Checker *checker, const Syntax *syntax);
// The member of that name, or the anonymous one that holds it; NULL if there is none.
const Member *record_find(const Record *record, const Name *name);
// Returns false if the record is larger than `limit`.
bool layout_record(Record *record, unsigned pack, uint32_t alignment, uint64_t limit);

// ---- declaration.c, variable_array.c, initializer.c, static_data.c

// `statements` is NULL at file scope.
void check_declaration(Checker *checker, const Syntax *syntax, StatementList *statements);
void check_static_assertion(Checker *checker, const Syntax *syntax);
void check_function_definition(Checker *checker, const Syntax *syntax);
// The bytes to set aside for a variable array, after the checks on its lengths.
Node *variable_array_size(Checker *checker, const Symbol *array);
// Fills in the symbol's contents, and the length of its array type if that was left open.
void check_initializer(Checker *checker, Symbol *symbol, const Syntax *syntax);
Contents *contents_of_value(Checker *checker, Node *value);
// Turns the parts of a static variable into bytes and addresses.
void static_data_evaluate(Checker *checker, Symbol *symbol);

// ---- node.c: builders, which check nothing

Node *node_new(Checker *checker, NodeKind kind, const CType *type, Location location, Node *first,
               Node *second, Node *third);
Node *node_constant(Checker *checker, const CType *type, Bits value, Location location);
Node *node_int(Checker *checker, int value, Location location);
Node *node_nothing(Checker *checker, Location location);
Node *node_symbol(Checker *checker, Symbol *symbol, Location location);
Node *node_address(Checker *checker, Node *place);
Node *node_dereference(Checker *checker, Node *pointer);
Node *node_part(Checker *checker, Node *aggregate, const CType *type, uint64_t offset);
// Arrays and functions become pointers.
Node *node_value(Checker *checker, Node *node);
Node *node_convert(Checker *checker, Node *value, const CType *type);
Node *node_operator(Checker *checker, Operator operation, const CType *type, Location location,
                    Node *first, Node *second);
Node *node_logical(Checker *checker, NodeKind kind, Location location, Node *left, Node *right);
Node *node_conditional(Checker *checker, Location location, Node *condition, Node *then,
                       Node *otherwise);
// Either may be NULL.
Node *node_comma(Checker *checker, Node *effect, Node *value);
Node *node_assign(Checker *checker, Node *place, Node *value);
Node *node_modify(Checker *checker, Node *place, Node *value, bool is_postfix);
Node *node_size(Checker *checker, const CType *type, Location location);
// An unnamed object with the given contents.
Node *node_temporary_object(Checker *checker, const CType *type, Contents *contents,
                            Location location);
Node *node_unsupported(Checker *checker, const CType *type, Location location, const char *what);
// A temporary that holds the value, which is assigned by adding to `*prefix`.
Node *node_save(Checker *checker, Node **prefix, Node *value);
// The same, unless the value is cheap to evaluate again.
Node *node_reusable(Checker *checker, Node **prefix, Node *value);
Node *node_premise(Checker *checker, PremiseKind kind, Location location, const char *subject);

// ---- exposure.c

// Notes that the program makes a pointer to `target` from the place.
void exposure_add(Checker *checker, const Node *place, const CType *target);
// For a pointer to `from` that is converted, which may give one to its first member.
void exposure_convert(Checker *checker, const CType *from, const CType *to);
// For an array that became a pointer only to be indexed.
void exposure_take_back(const Node *place, const CType *target);

// ---- constant.c

// Replaces a conversion or operator on constants by its value, unless a check might fail on it.
Node *constant_fold(Node *node);
bool constant_evaluate(const Node *node, bool reads_const_variables, Constant *result);
bool constant_is_true(const Node *constant);
// A constant node; `what` names it in the error otherwise.
Node *check_integer_constant(Checker *checker, const Syntax *syntax, const char *what);
// The mathematical value of an integer constant, capped at the largest signed one.
SignedBits constant_signed(const Node *constant);

// ---- literal.c

Node *check_number(Checker *checker, const Syntax *syntax);
Node *check_character(Checker *checker, const Syntax *syntax);
Node *check_string(Checker *checker, const Syntax *syntax);
Node *literal_string(Checker *checker, const char *text, Location location);
// The characters of a narrow string literal, behind any conversions; else NULL.
const char *literal_text(const Node *node);
// The literal that a pointer or array is, behind any conversions; else NULL.
const Symbol *literal_symbol(const Node *node);

// ---- expression.c, operator.c, conversion.c, lanes.c

Node *check_expression(Checker *checker, const Syntax *syntax);
Node *check_value(Checker *checker, const Syntax *syntax);
Node *check_condition(Checker *checker, const Syntax *syntax);
// For an expression whose value is not used.
Node *check_effects(Checker *checker, const Syntax *syntax);
Node *check_member(Checker *checker, Node *base, Name *name, Location location);

Node *operator_unary(Checker *checker, Word word, Node *operand, Location location);
Node *operator_binary(Checker *checker, Word word, Node *left, Node *right, Location location);
Node *operator_index(Checker *checker, Node *base, Node *index, Location location);
// `word` is WORD_NONE for a plain assignment.
Node *operator_assign(Checker *checker, Word word, Node *place, Node *value, bool is_postfix,
                      Location location);
Node *operator_conditional(Checker *checker, Node *condition, Node *then, Node *otherwise,
                           Location location);

Node *convert_to_condition(Checker *checker, Node *value);
Node *convert_as_assigned(Checker *checker, Node *value, const CType *type);
Node *convert_by_cast(Checker *checker, Node *value, const CType *type, Location location);
Node *convert_as_argument(Checker *checker, Node *value);
// The pointer that an integer of pointer width was cast from, or NULL.
Node *convert_underlying_pointer(const Node *integer);

Node *lanes_make(Checker *checker, const CType *type, Node *const *lanes, Location location);
Node *lanes_unary(Checker *checker, Word word, Node *operand, Location location);
Node *lanes_binary(Checker *checker, Word word, Node *left, Node *right, Location location);
// NULL if there is no such conversion.
Node *lanes_convert(Checker *checker, Node *value, const CType *type);

// ---- call.c, statement.c, havoc.c, function.c, link.c

Node *check_call(Checker *checker, const Syntax *syntax, bool is_discarded);
// Calls the function, or expands it if it is an intrinsic. `syntax` may be NULL.
Node *call_symbol(Checker *checker, Symbol *function, const CType *type, NodeList arguments,
                  Location location, const Syntax *syntax);
// Calls a function of the library by name.
Node *call_model(Checker *checker, const char *name, NodeList arguments, Location location);
Node *call_pointer(Checker *checker, Node *pointer, NodeList arguments, Location location,
                   Location closing);

Statement *statement_add(Checker *checker, StatementList *list, StatementKind kind,
                         Location location, Node *value);
void check_items(Checker *checker, const Syntax *items, StatementList *list);
Node *check_statement_value(Checker *checker, const Syntax *syntax);
Node *check_label_address(Checker *checker, const Syntax *syntax);
void check_asm(Checker *checker, const Syntax *syntax, StatementList *list);

// Whether the function has no body, and is asked to write what its arguments reach.
bool havoc_applies(const Checker *checker, Symbol *function);
// The effects of such a function on what the value reaches, or NULL.
Node *havoc_reach(Checker *checker, const Symbol *function, Node *value);
// The same for the arguments whose types the function's own declaration hides.
Node *havoc_hidden_arguments(Checker *checker, const Symbol *function, NodeList arguments);

// Types the body of a reached function, or makes one up.
void function_complete(Checker *checker, Symbol *function);
// Starts a made-up function: opens its scope, and returns its empty body.
Statement *function_open(Checker *checker, Symbol *function, Location end);

// The symbol that the name links to, which is made if there is none.
Symbol *link_external(Checker *checker, Name *name, const CType *type, Location location);
// Follows aliases, and gives an undefined symbol its model if the library has one.
Symbol *link_resolve(Checker *checker, Symbol *symbol);
void link_reach(Checker *checker, Symbol *symbol);
bool link_signals_error(const Symbol *function);
// A function of the C library that has neither a definition nor a model.
bool link_is_unmodelled(const Symbol *function);
// Marks something whose meaning we do not know.
const Syntax *link_unmodelled(Checker *checker, Location location, const char *what);

// ---- alias.c, hooks.c

// Adds what `#pragma weak` and `#pragma redefine_extname` say about the name.
void alias_read_pragmas(const Checker *checker, const Name *name, Attributes *attributes);
void alias_declare(Checker *checker, Symbol *symbol, const Attributes *attributes);
// At the end of a file: defines the aliases that only a pragma names.
void alias_finish_unit(Checker *checker);
// After all files: joins each symbol that has an assembler name with the one of that name.
void alias_join_renamed(Checker *checker);
// After all typing: settles what becomes of a symbol that is reached but not defined.
void alias_settle_undefined(Checker *checker, Symbol *symbol);

void hooks_add_function(Checker *checker, Symbol *function, const Attributes *attributes);
// Functions of one priority run in the order of their definitions.
void hooks_note_definition(Checker *checker, const Symbol *function);
// For a definition that may lie in a section such as .init_array.
void hooks_add_section(Checker *checker, Symbol *symbol);
// The calls, in the order in which they run at the start.
NodeList hooks_calls(Checker *checker, HookList *hooks);
