// Names that the linker sees otherwise than C does: aliases, assembler names and weak symbols.
#include "frontend/library/library.h"
#include "frontend/typing/checker.h"
#include "frontend/typing/intrinsics/intrinsic.h"

static bool is_linkage_pragma(const Syntax *item) {
  return item && (item->kind == SYNTAX_WEAK || item->kind == SYNTAX_RENAME);
}

static bool is_of_library(Symbol *symbol) {
  const char *name = symbol->name->text;
  return symbol->is_system || library_find(name) || library_knows(name) ||
         (symbol->type->kind == CTYPE_FUNCTION && intrinsic_find(symbol));
}

void alias_read_pragmas(const Checker *checker, const Name *name, Attributes *attributes) {
  for (const Syntax *item = checker->at.pragmas; is_linkage_pragma(item); item = item->next) {
    if (item->name == name) {
      attributes->is_weak |= item->kind == SYNTAX_WEAK;
      if (item->second) {
        *(item->kind == SYNTAX_WEAK ? &attributes->alias : &attributes->asm_name) =
            item->second->name;
      }
    }
  }
}

void alias_declare(Checker *checker, Symbol *symbol, const Attributes *attributes) {
  if (attributes->is_weak) {
    symbol->weak_unit = checker->at.unit;
  }
  symbol->is_weak_reference |= attributes->is_weak_reference;
  Name *target = attributes->alias ? attributes->alias : attributes->asm_name;
  if (!target || target == symbol->name) {
    return;
  }
  symbol->alias_name = target;
  symbol->alias_unit = checker->at.unit;
  if (!attributes->alias || symbol->is_weak_reference) {
    CONTEXT_PUSH(checker->context, &checker->renamed, symbol);
  }
}

void alias_finish_unit(Checker *checker) {
  for (const Syntax *item = checker->at.pragmas; is_linkage_pragma(item); item = item->next) {
    const Binding *target = item->kind == SYNTAX_WEAK && item->second
                                ? scope_find_in_file(checker->at.unit, item->second->name)
                                : NULL;
    if (target && target->kind == BINDING_SYMBOL) {
      alias_declare(checker, link_external(checker, item->name, target->type, item->location),
                    &(Attributes){.is_weak = true, .alias = target->name});
    } else if (item->kind == SYNTAX_WEAK && item->name->external) {
      item->name->external->weak_unit = checker->at.unit;
    }
  }
}

void alias_join_renamed(Checker *checker) {
  VECTOR_EACH(item, &checker->renamed) {
    Symbol *symbol = *item;
    // The C library's headers rename functions to variants, for which one model stands.
    if (is_of_library(symbol)) {
      continue;
    }
    Symbol *target = link_external(checker, symbol->alias_name, symbol->type, symbol->location);
    target->is_noreturn |= symbol->is_noreturn;
    if (symbol->is_defined && target->is_defined) {
      symbol->unmodelled = target->unmodelled = link_unmodelled(
          checker, symbol->location, "an assembler name that has another definition");
    } else if (symbol->is_defined) {
      target->alias_name = symbol->name;
      target->alias_unit = symbol->unit;
    }
  }
}

// The linker defines these at the ends of a section, and verifiers give the others a meaning.
static bool is_reserved_variable(const Name *name) {
  static const char *const PREFIXES[] = {"__start_",      "__stop_",       "__preinit_array_",
                                         "__init_array_", "__fini_array_", "__CPROVER_",
                                         "__ESBMC_"};
  static const char *const NAMES[] = {"etext", "_etext",      "__etext",
                                      "edata", "_edata",      "end",
                                      "_end",  "__bss_start", "__executable_start"};
  for (size_t i = 0; i < ARRAY_LENGTH(NAMES); i++) {
    if (name_is(name, NAMES[i])) {
      return true;
    }
  }
  for (size_t i = 0; i < ARRAY_LENGTH(PREFIXES); i++) {
    if (name_starts_with(name, PREFIXES[i])) {
      return true;
    }
  }
  return false;
}

void alias_settle_undefined(Checker *checker, Symbol *symbol) {
  Symbol *target = symbol->alias ? symbol->alias : symbol;
  if (target->is_defined) {
    return;
  }
  if (target->type->kind != CTYPE_FUNCTION && is_reserved_variable(target->name)) {
    target->unmodelled = link_unmodelled(checker, target->location, target->name->text);
    return;
  }
  symbol->is_absent = (symbol->weak_unit || symbol->is_weak_reference) && !is_of_library(target) &&
                      !link_signals_error(target);
}
