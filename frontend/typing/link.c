// Joins the files and the library into one program, and gives it start-up code.
#include "frontend/library/library.h"
#include "frontend/parse/parser.h"
#include "frontend/typing/checker.h"
#include "frontend/typing/intrinsics/intrinsic.h"
#include "frontend/typing/typing.h"

enum {
  MAXIMUM_ALIAS_STEPS = 64,
};

static void check_unit(Checker *checker, const Syntax *unit, bool is_library) {
  Environment outer = checker->at;
  checker->at =
      (Environment){.unit = ++checker->unit_count, .is_library = is_library, .pragmas = unit};
  scope_open(checker, (Location){0});
  const Syntax *unmodelled_code = NULL;
  SYNTAX_EACH(item, unit) {
    switch (item->kind) {
    case SYNTAX_WEAK:
    case SYNTAX_RENAME:
      continue;
    case SYNTAX_UNMODELLED:
      checker->at.unmodelled = item;
      continue;
    case SYNTAX_UNMODELLED_CODE:
      unmodelled_code = item;
      continue;
    case SYNTAX_UNMODELLED_FILE:
      checker->unmodelled = item;
      continue;
    case SYNTAX_FUNCTION:
      checker->at.unmodelled = unmodelled_code ? unmodelled_code : checker->at.unmodelled;
      check_function_definition(checker, item);
      break;
    default:
      check_declaration(checker, item, NULL);
      break;
    }
    checker->at.unmodelled = unmodelled_code = NULL;
  }
  alias_finish_unit(checker);
  checker->at = outer;
}

Symbol *link_external(Checker *checker, Name *name, const CType *type, Location location) {
  if (!name->external) {
    name->external = symbol_new(checker, name, type, location);
    name->external->is_static = true;
  }
  return name->external;
}

static Symbol *aliased(const Symbol *symbol) {
  if (symbol->is_defined || !symbol->alias_name) {
    return NULL;
  }
  const Binding *binding = scope_find_in_file(symbol->alias_unit, symbol->alias_name);
  Symbol *target =
      binding && binding->kind == BINDING_SYMBOL ? binding->symbol : symbol->alias_name->external;
  bool fits = target && target != symbol &&
              (target->type->kind == CTYPE_FUNCTION) == (symbol->type->kind == CTYPE_FUNCTION);
  return fits ? target : NULL;
}

Symbol *link_resolve(Checker *checker, Symbol *symbol) {
  for (unsigned steps = 0; aliased(symbol); steps++) {
    if (steps == MAXIMUM_ALIAS_STEPS) {
      CHECK_ERROR(checker, symbol->location, "'%s' is an alias of itself", symbol->name->text);
    }
    symbol = aliased(symbol);
  }
  if (!symbol->is_defined && !symbol->definition) {
    const LibraryFile *file = library_find(symbol->name->text);
    if (file && !checker->is_model_loaded[file - LIBRARY_FILES]) {
      checker->is_model_loaded[file - LIBRARY_FILES] = true;
      check_unit(checker, parser_read_text(checker->context, file->path, file->text), true);
    }
  }
  return symbol;
}

void link_reach(Checker *checker, Symbol *symbol) {
  if (!symbol->is_reached && symbol->name) {
    symbol->is_reached = true;
    CONTEXT_PUSH(checker->context, &checker->reached, symbol);
  }
}

bool link_signals_error(const Symbol *function) {
  return name_is(function->name, "reach_error") || name_is(function->name, "__VERIFIER_error");
}

bool link_is_unmodelled(const Symbol *function) {
  return !function->is_defined && !link_signals_error(function) &&
         (function->is_system || library_knows(function->name->text) ||
          name_starts_with(function->name, "__c11_"));
}

const Syntax *link_unmodelled(Checker *checker, Location location, const char *what) {
  Syntax *remark = ARENA_NEW(checker->arena, Syntax);
  *remark = (Syntax){.kind = SYNTAX_UNMODELLED,
                     .name = context_name(checker->context, what),
                     .location = location};
  return remark;
}

static void complete_reached(Checker *checker, size_t *done) {
  for (; *done < checker->reached.count; ++*done) {
    Symbol *symbol = checker->reached.items[*done];
    Symbol *target = link_resolve(checker, symbol);
    if (target != symbol) {
      symbol->alias = target;
      target->is_addressed = true;
      target->exposures++;
      target->unmodelled = symbol->unmodelled ? symbol->unmodelled : target->unmodelled;
      link_reach(checker, target);
    } else if (symbol->type->kind == CTYPE_FUNCTION) {
      function_complete(checker, symbol);
    }
  }
}

static Symbol *find_entry(Checker *checker) {
  const FrontendOptions *options = checker->context->options;
  const Name *name = context_name(checker->context, options->entry ? options->entry : "main");
  Symbol *entry = name->external ? link_resolve(checker, name->external) : NULL;
  for (uint32_t unit = 1; unit <= options->file_count && !(entry && entry->definition); unit++) {
    const Binding *binding = scope_find_in_file(unit, name);
    entry = binding && binding->kind == BINDING_SYMBOL ? binding->symbol : entry;
  }
  if (!entry || !entry->definition) {
    CHECK_ERROR(checker, (Location){.file = options->files[0]},
                "there is no definition of the function '%s'", name->text);
  }
  return entry;
}

static bool uses_parameter(const Symbol *function, size_t position) {
  const SymbolList *parameters = &function->definition->parameters;
  return position < parameters->count && parameters->items[position]->is_used;
}

// Building argv takes a loop, which would stand in the way of a proof, so it is built only if main
// mentions it. Parameters that get no argument hold any value.
static Node *call_entry(Checker *checker) {
  const Symbol *entry = checker->entry;
  Location location = entry->location;
  NodeList arguments = {0};
  if (!name_is(entry->name, "main") || entry->definition->parameters.count == 0) {
    return intrinsic_call_entry(checker, arguments, location);
  }
  if (uses_parameter(entry, 1) || uses_parameter(entry, 2)) {
    CONTEXT_PUSH(checker->context, &arguments,
                 node_int(checker, uses_parameter(entry, 2), location));
    return call_model(checker, "__ctrbmc_start_with_arguments", arguments, location);
  }
  return call_model(checker, "__ctrbmc_start_with_count", arguments, location);
}

static Symbol *make_start(Checker *checker, NodeList *destructors) {
  Location location = checker->entry->location;
  CType type = {.kind = CTYPE_FUNCTION, .alignment = 1, .target = basic_type(checker, BASIC_VOID)};
  Symbol *start = symbol_new(checker, context_name(checker->context, "__ctrbmc_start"),
                             ctype_new(&checker->types, type), location);
  start->is_library = true;
  Statement *block = function_open(checker, start, location);
  StatementList body = {0};
  NodeList constructors = hooks_calls(checker, &checker->constructors);
  VECTOR_EACH(call, &constructors) {
    statement_add(checker, &body, STATEMENT_EXPRESSION, location, *call);
  }
  statement_add(checker, &body, STATEMENT_EXPRESSION, location, call_entry(checker));
  block->body = body.first;
  *destructors = hooks_calls(checker, &checker->destructors);
  return start;
}

TypedProgram typing_run(Context *context, const Syntax *const *units, size_t unit_count) {
  Checker *checker = ARENA_NEW(&context->arena, Checker);
  checker->context = context;
  checker->arena = &context->arena;
  checker->is_model_loaded = ARENA_ARRAY(checker->arena, bool, LIBRARY_FILE_COUNT);
  types_start(&checker->types, context);
  for (size_t i = 0; i < unit_count; i++) {
    check_unit(checker, units[i], false);
  }
  alias_join_renamed(checker);
  checker->entry = find_entry(checker);
  function_complete(checker, checker->entry);
  size_t done = 0;
  complete_reached(checker, &done);
  NodeList destructors = {0};
  TypedProgram program = {.types = &checker->types, .entry = make_start(checker, &destructors)};
  complete_reached(checker, &done);
  const Symbol *atexit_function = context_name(context, "atexit")->external;
  if (atexit_function && atexit_function->is_reached && atexit_function->is_library) {
    CONTEXT_PUSH(
        context, &program.exit_handlers,
        call_model(checker, "__ctrbmc_run_atexit", (NodeList){0}, checker->entry->location));
    complete_reached(checker, &done);
  }
  while (destructors.count > 0) {
    CONTEXT_PUSH(context, &program.exit_handlers, VECTOR_POP(&destructors));
  }
  VECTOR_EACH(symbol, &checker->reached) {
    alias_settle_undefined(checker, *symbol);
  }
  program.unmodelled = checker->unmodelled;
  program.reached = checker->reached;
  program.rounding_mode = checker->rounding_mode;
  return program;
}
