// The lists of the attributes, pragmas and sections that we know.
#include "frontend/parse/extensions.h"

#include <string.h>

static const char MODELLED_ATTRIBUTES[] =
    " alias aligned cleanup const constructor destructor gnu_inline ifunc mode ms_struct noreturn"
    " packed pure scalar_storage_order section transparent_union vector_size weak weakref ";

static const char HARMLESS_ATTRIBUTES[] =
    // Warnings and annotations
    " access annotate availability bitwise bounded btf_decl_tag btf_type_tag counted_by"
    " deprecated designated_init diagnose_if enum_extensibility error fallthrough fd_arg"
    " fd_arg_read fd_arg_write flag_enum force format format_arg maybe_unused nocast noderef"
    " nodiscard nonstring null_terminated_string_arg sentinel strict_flex_array tainted_args"
    " unavailable unused warn_if_not_aligned warn_unused warn_unused_result warning "
    // Promises to the optimiser, which we do not rely on
    " alloc_align alloc_size assume assume_aligned leaf malloc may_alias noescape nonnull"
    " nothrow returns_nonnull returns_twice "
    // How code is generated
    " always_inline artificial cf_check cold flatten function_return hot indirect_branch"
    " min_vector_width minsize no_icf no_instrument_function no_profile_instrument_function"
    " no_reorder no_sanitize no_sanitize_address no_sanitize_coverage no_sanitize_thread"
    " no_sanitize_undefined no_split_stack no_stack_limit no_stack_protector nocf_check noclone"
    " nodebug noinline noipa noplt optimize optnone patchable_function_entry simd stack_protect"
    " target target_clones uninitialized zero_call_used_regs "
    // Calling conventions and linkage
    " cdecl common dllexport dllimport externally_visible fastcall force_align_arg_pointer"
    " gcc_struct interrupt ms_abi nocommon regparm retain sseregparm stdcall sysv_abi thiscall"
    " tls_model used visibility ";

// gcc ignores those of other compilers, and CIL's `merger`.
static const char HARMLESS_PRAGMAS[] =
    " STDC alloc_text comment deprecated endregion function ident intrinsic ivdep mark merger"
    " message nounroll once pop_macro push_macro region unroll warning ";

// After `GCC` or `clang`.
static const char HARMLESS_COMPILER_PRAGMAS[] =
    " dependency deprecated diagnostic final ivdep loop novector poison pop_options push_options"
    " reset_options system_header target unroll visibility warning ";

static const char HARMLESS_OPTIMIZATIONS[] =
    " 0 1 2 3 O O0 O1 O2 O3 Og Os Oz inline inline-functions omit-frame-pointer s stack-"
    " protector strict-aliasing tree-vectorize unroll-all-loops unroll-loops wrapv ";

static const char RUNNING_SECTIONS[] =
    " ctors dtors fini fini_array init init_array preinit_array ";

// Each word of a list stands between blanks.
static bool lists(const char *list, const char *word, size_t length) {
  for (const char *next = list + 1; *next; next += strcspn(next, " ") + 1) {
    if (strncmp(next, word, length) == 0 && next[length] == ' ') {
      return true;
    }
  }
  return false;
}

static bool lists_attribute(const char *list, const Name *name) {
  bool is_wrapped = name->length > 4 && name_starts_with(name, "__") &&
                    strcmp(name->text + name->length - 2, "__") == 0;
  return is_wrapped ? lists(list, name->text + 2, name->length - 4)
                    : lists(list, name->text, name->length);
}

bool extension_is_modelled_attribute(const Name *name) {
  return lists_attribute(MODELLED_ATTRIBUTES, name);
}

bool extension_is_harmless_attribute(const Name *name) {
  return lists_attribute(HARMLESS_ATTRIBUTES, name);
}

bool extension_is_harmless_pragma(const Name *first, const Name *second) {
  if (name_is(first, "GCC") || name_is(first, "clang")) {
    return lists(HARMLESS_COMPILER_PRAGMAS, second->text, second->length);
  }
  return first->length == 0 || lists(HARMLESS_PRAGMAS, first->text, first->length);
}

bool extension_is_harmless_optimization(const char *options) {
  static const char SEPARATORS[] = "\", -";
  for (options += strspn(options, SEPARATORS); *options; options += strspn(options, SEPARATORS)) {
    size_t length = strcspn(options, "\", ");
    size_t prefix = strncmp(options, "no-", strlen("no-")) == 0 ? strlen("no-") : 0;
    if (!lists(HARMLESS_OPTIMIZATIONS, options + prefix, length - prefix)) {
      return false;
    }
    options += length;
  }
  return true;
}

bool extension_section_runs(const char *name) {
  if (name[0] != '.') {
    return false;
  }
  // gcc hands the name to the assembler, for which flags or a comment may follow it.
  static const char ENDS[] = ".\",# \t\n;\\";
  size_t length = strcspn(name + 1, ENDS);
  const char *rest = name + 1 + length;
  // A priority may follow, but `.init.text` is an ordinary section.
  rest += *rest == '.' ? 1 + strspn(rest + 1, "0123456789") : 0;
  return *rest != '.' && strchr(ENDS, *rest) && lists(RUNNING_SECTIONS, name + 1, length);
}
