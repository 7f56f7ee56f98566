// Declarations of variables, functions and typedefs, with their linkage.
#include "frontend/typing/checker.h"

typedef struct Declared {
  const Syntax *syntax;
  const Specifiers *specifiers;
  const CType *type;
  Attributes attributes;
} Declared;

void check_static_assertion(Checker *checker, const Syntax *syntax) {
  if (check_integer_constant(checker, syntax->first, "a static assertion")->value == 0) {
    CHECK_ERROR(checker, syntax->location, "this static assertion fails%s%s",
                syntax->second ? ": " : "", syntax->second ? syntax->second->name->text : "");
  }
}

static Binding *bind_declared(Checker *checker, const Declared *declared, Symbol *symbol) {
  Binding *binding = scope_bind(checker, checker->at.scope,
                                symbol ? BINDING_SYMBOL : BINDING_TYPEDEF, declared->syntax->name);
  binding->symbol = symbol;
  binding->type = declared->type;
  return binding;
}

static _Noreturn void report_conflict(Checker *checker, const Declared *declared) {
  CHECK_ERROR(checker, declared->syntax->location, "this conflicts with an earlier '%s'",
              declared->syntax->name->text);
}

static _Noreturn void report_second_definition(Checker *checker, const Declared *declared) {
  CHECK_ERROR(checker, declared->syntax->location, "'%s' is defined twice",
              declared->syntax->name->text);
}

static const Binding *find_in_same_scope(const Checker *checker, const Declared *declared) {
  const Binding *binding = scope_find(checker, NAME_SPACE_ORDINARY, declared->syntax->name);
  return binding && binding->scope == checker->at.scope ? binding : NULL;
}

static void declare_typedef(Checker *checker, Declared *declared) {
  const Binding *earlier = find_in_same_scope(checker, declared);
  if (earlier && earlier->kind != BINDING_TYPEDEF) {
    report_conflict(checker, declared);
  }
  if (declared->attributes.alignment) {
    CType model = *declared->type;
    model.alignment = declared->attributes.alignment;
    declared->type = ctype_new(&checker->types, model);
  }
  if (declared->attributes.is_transparent && declared->type->kind == CTYPE_RECORD) {
    declared->type->record->is_transparent = true;
  }
  bind_declared(checker, declared, NULL);
}

// Of two compatible types, the one that says more.
static const CType *composite(const CType *earlier, const CType *later) {
  bool loses_prototype = earlier->has_prototype && !later->has_prototype;
  bool loses_length = earlier->has_length && later->kind == CTYPE_ARRAY && !later->has_length;
  return loses_prototype || loses_length ? earlier : later;
}

static bool is_function(const CType *type) {
  return type->kind == CTYPE_FUNCTION;
}

static Symbol *find_linked(Checker *checker, Declared *declared) {
  Name *name = declared->syntax->name;
  Location location = declared->syntax->location;
  const Binding *earlier = scope_find_in_file(checker->at.unit, name);
  if (earlier && earlier->kind == BINDING_SYMBOL) {
    if (ctype_compatible(earlier->type, declared->type)) {
      declared->type = composite(earlier->type, declared->type);
    } else if (!checker->at.function || is_function(earlier->type) != is_function(declared->type)) {
      report_conflict(checker, declared);
    }
    return earlier->symbol;
  }
  if (earlier && !checker->at.function) {
    report_conflict(checker, declared);
  }
  const Symbol *other = name->external;
  bool clashes = other && is_function(other->type) != is_function(declared->type);
  // A model that the user replaces stays private to its file.
  bool is_replaced =
      checker->at.is_library && other && (clashes || (other->is_defined && !other->is_library));
  if (declared->specifiers->storage == WORD_STATIC || is_replaced) {
    Symbol *symbol = symbol_new(checker, name, declared->type, location);
    symbol->is_static = true;
    return symbol;
  }
  if (clashes) {
    report_conflict(checker, declared);
  }
  return link_external(checker, name, declared->type, location);
}

static Binding *declare_linked(Checker *checker, Declared *declared) {
  Symbol *symbol = find_linked(checker, declared);
  alias_read_pragmas(checker, declared->syntax->name, &declared->attributes);
  const Attributes *attributes = &declared->attributes;
  // Files that disagree about the type of a variable still share its bytes.
  symbol->is_addressed |=
      !type_equal(ctype_value_type(symbol->type), ctype_value_type(declared->type));
  if (!symbol->is_defined) {
    symbol->type = composite(symbol->type, declared->type);
  }
  symbol->is_noreturn |= attributes->is_noreturn;
  symbol->is_pure |= attributes->is_pure;
  symbol->is_system |= attributes->is_system || declared->syntax->is_system;
  if (attributes->alignment > symbol->alignment) {
    symbol->alignment = attributes->alignment;
  }
  alias_declare(checker, symbol, attributes);
  declared->attributes.is_weak = symbol->weak_unit == checker->at.unit;
  hooks_add_function(checker, symbol, attributes);
  symbol->section = attributes->section_name ? attributes->section_name : symbol->section;
  symbol->unmodelled = checker->at.unmodelled ? checker->at.unmodelled : symbol->unmodelled;
  // A repetition that adds nothing would only make look-ups slower.
  Binding *earlier = scope_find_in_file(checker->at.unit, declared->syntax->name);
  bool adds_nothing = earlier && !checker->at.function &&
                      earlier->type->has_prototype == declared->type->has_prototype &&
                      earlier->type->has_length == declared->type->has_length;
  return adds_nothing ? earlier : bind_declared(checker, declared, symbol);
}

static void mark_defined(Checker *checker, Symbol *symbol, const Declared *declared) {
  symbol->is_defined = true;
  symbol->unit = checker->at.unit;
  symbol->type = declared->type;
  symbol->location = declared->syntax->location;
  symbol->is_library = checker->at.is_library;
}

static void require_complete(Checker *checker, const Symbol *symbol) {
  if (!ctype_is_complete(symbol->type)) {
    CHECK_ERROR(checker, symbol->location, "'%s' has the incomplete type '%s'", symbol->name->text,
                ctype_describe(&checker->types, symbol->type));
  }
}

static void initialize(Checker *checker, Symbol *symbol, const Syntax *initializer) {
  checker->at.has_overflow = false;
  check_initializer(checker, symbol, initializer);
  symbol->starts_wrapped = checker->at.has_overflow;
}

static void declare_global(Checker *checker, Declared *declared) {
  Binding *binding = declare_linked(checker, declared);
  Symbol *symbol = binding->symbol;
  const Syntax *initializer = declared->syntax->third;
  if (initializer && (is_function(declared->type) || checker->at.function)) {
    CHECK_ERROR(checker, declared->syntax->location, "'%s' cannot have an initializer here",
                symbol->name->text);
  }
  // A global `register` variable names a machine register, which holds any value.
  Word storage = declared->specifiers->storage;
  if (is_function(declared->type) || declared->attributes.alias ||
      (!initializer && (storage == WORD_EXTERN || storage == WORD_AUTOMATIC))) {
    return;
  }
  if (symbol->is_defined && symbol->unit != checker->at.unit) {
    if (declared->attributes.is_weak) {
      return;
    }
    symbol->contents = symbol->is_weak ? NULL : symbol->contents;
  }
  if (symbol->contents && !initializer) {
    return;
  }
  if (symbol->contents && !symbol->is_weak) {
    report_second_definition(checker, declared);
  }
  mark_defined(checker, symbol, declared);
  symbol->is_weak = declared->attributes.is_weak;
  if (initializer) {
    initialize(checker, symbol, initializer);
    binding->type = symbol->type;
  }
  hooks_add_section(checker, symbol);
}

static Node *make_cleanup(Checker *checker, Symbol *symbol, const Syntax *function) {
  NodeList arguments = {0};
  CONTEXT_PUSH(checker->context, &arguments,
               node_address(checker, node_symbol(checker, symbol, symbol->location)));
  return call_pointer(checker, check_value(checker, function), arguments, function->location,
                      function->location);
}

// `inferred` is the initializer of an __auto_type variable, which is typed already.
static void declare_local(Checker *checker, const Declared *declared, Node *inferred,
                          StatementList *statements, Location start) {
  if (find_in_same_scope(checker, declared)) {
    report_conflict(checker, declared);
  }
  const Syntax *syntax = declared->syntax;
  Symbol *symbol = symbol_new(checker, syntax->name, declared->type, syntax->location);
  mark_defined(checker, symbol, declared);
  symbol->is_static = declared->specifiers->storage == WORD_STATIC;
  symbol->alignment = declared->attributes.alignment;
  symbol->scope = checker->at.scope;
  bool is_variable = symbol->type->is_variable;
  if (is_variable && (symbol->is_static || syntax->third)) {
    CHECK_ERROR(checker, syntax->location,
                "an array of variable length cannot be static or have an initializer");
  }
  Binding *binding = bind_declared(checker, declared, symbol);
  if (inferred) {
    symbol->contents = contents_of_value(checker, inferred);
  } else if (syntax->third) {
    initialize(checker, symbol, syntax->third);
    binding->type = symbol->type;
    symbol->is_self_reading = symbol->is_used;
  }
  require_complete(checker, symbol);
  if (symbol->is_static) {
    return;
  }
  if (declared->attributes.cleanup) {
    symbol->cleanup = make_cleanup(checker, symbol, declared->attributes.cleanup);
    checker->at.function->definition->has_cleanup = true;
  }
  Node *size = is_variable ? variable_array_size(checker, symbol) : NULL;
  statement_add(checker, statements, STATEMENT_DECLARE, start, size)->symbol = symbol;
  scope_add_variable(checker, symbol,
                     checker->at.scope->has_label && !is_variable && !symbol->cleanup);
}

static Declared read_declared(Checker *checker, const Specifiers *specifiers,
                              const Syntax *syntax) {
  Declared declared = {.syntax = syntax, .specifiers = specifiers};
  declared.type =
      check_declarator(checker, specifiers, syntax->first, syntax->second, &declared.attributes);
  return declared;
}

static void evaluate_lengths(Checker *checker, StatementList *statements, Location location) {
  Node *lengths = check_take_lengths(checker);
  if (lengths && statements) {
    statement_add(checker, statements, STATEMENT_EXPRESSION, location, lengths);
    Symbol *barrier = symbol_temporary(checker, checker->types.size, location);
    barrier->is_barrier = true;
    scope_add_variable(checker, barrier, false);
  }
}

static void check_declared(Checker *checker, Specifiers specifiers, const Syntax *syntax,
                           StatementList *statements, Location start) {
  Node *inferred = NULL;
  if (!specifiers.type && statements && syntax->first->kind == SYNTAX_IDENTIFIER && syntax->third &&
      syntax->third->kind != SYNTAX_BRACES && specifiers.storage != WORD_STATIC) {
    inferred = check_value(checker, syntax->third);
    specifiers.type = inferred->type->unqualified;
  }
  Declared declared = read_declared(checker, &specifiers, syntax);
  evaluate_lengths(checker, statements, start);
  if (specifiers.storage == WORD_TYPEDEF) {
    // A type's uses are not followed, so what is unknown about it bears on the whole program.
    checker->unmodelled = checker->at.unmodelled ? checker->at.unmodelled : checker->unmodelled;
    declare_typedef(checker, &declared);
  } else if (!statements || is_function(declared.type) || specifiers.storage == WORD_EXTERN) {
    declare_global(checker, &declared);
  } else {
    inferred = inferred ? convert_as_assigned(checker, inferred, declared.type) : NULL;
    declare_local(checker, &declared, inferred, statements, start);
  }
}

void check_declaration(Checker *checker, const Syntax *syntax, StatementList *statements) {
  if (syntax->kind == SYNTAX_STATIC_ASSERT) {
    check_static_assertion(checker, syntax);
    return;
  }
  Specifiers specifiers = check_specifiers(checker, syntax->first, !syntax->second);
  evaluate_lengths(checker, statements, syntax->location);
  if (!syntax->second && checker->at.unmodelled) {
    checker->unmodelled = checker->at.unmodelled;
  }
  SYNTAX_EACH(declared, syntax->second) {
    check_declared(checker, specifiers, declared, statements, syntax->location);
  }
}

void check_function_definition(Checker *checker, const Syntax *syntax) {
  Specifiers specifiers = check_specifiers(checker, syntax->first->first, false);
  Declared declared = read_declared(checker, &specifiers, syntax->first->second);
  if (!syntax_own_parameters(declared.syntax->first) || specifiers.storage == WORD_TYPEDEF) {
    CHECK_ERROR(checker, syntax->location, "syntax error: expected '=', ',' or ';' after '%s'",
                syntax->name->text);
  }
  Symbol *symbol = declare_linked(checker, &declared)->symbol;
  // Any file may repeat an inline definition.
  bool is_weak =
      declared.attributes.is_weak || (specifiers.is_inline && specifiers.storage != WORD_STATIC);
  if (symbol->is_defined && is_weak) {
    return;
  }
  if (symbol->is_defined && !symbol->is_weak) {
    report_second_definition(checker, &declared);
  }
  mark_defined(checker, symbol, &declared);
  symbol->is_weak = is_weak;
  hooks_note_definition(checker, symbol);
  hooks_add_section(checker, symbol);
  symbol->definition = ARENA_NEW(checker->arena, Definition);
  *symbol->definition =
      (Definition){.syntax = syntax, .unit = checker->at.unit, .sequence = checker->sequence};
}
