// Finds and loads Boolector. The build defines BOOLECTOR_FILE: the path of an installed library,
// the name of a bundled one, or nothing.
#include "backend/boolector/library.h"

#include "support/memory.h"

#include <assert.h>
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// From the program's folder: in an installation, and in a build tree.
static const char *const BUNDLE_FOLDERS[] = {"../lib/ctrbmc", "lib/ctrbmc"};

#define SYMBOL(field, name)                                                                        \
  { offsetof(BoolectorLibrary, field), "boolector_" #name }

static const struct {
  size_t offset;
  const char *name;
} SYMBOLS[] = {
    SYMBOL(create, new),
    SYMBOL(destroy, delete),
    SYMBOL(set_abort, set_abort),
    SYMBOL(set_term, set_term),
    SYMBOL(set_sat_solver, set_sat_solver),
    SYMBOL(first_opt, first_opt),
    SYMBOL(has_opt, has_opt),
    SYMBOL(next_opt, next_opt),
    SYMBOL(get_opt_lng, get_opt_lng),
    SYMBOL(set_opt, set_opt),
    SYMBOL(bitvec_sort, bitvec_sort),
    SYMBOL(array_sort, array_sort),
    SYMBOL(constant, const),
    SYMBOL(var, var),
    SYMBOL(array, array),
    SYMBOL(param, param),
    SYMBOL(complement, not ),
    SYMBOL(slice, slice),
    SYMBOL(uext, uext),
    SYMBOL(sext, sext),
    SYMBOL(cond, cond),
    SYMBOL(write, write),
    SYMBOL(fun, fun),
    SYMBOL(apply, apply),
    SYMBOL(binary[TERM_AND], and),
    SYMBOL(binary[TERM_OR], or),
    SYMBOL(binary[TERM_XOR], xor),
    SYMBOL(binary[TERM_EQUAL], eq),
    SYMBOL(binary[TERM_UNSIGNED_LESS], ult),
    SYMBOL(binary[TERM_SIGNED_LESS], slt),
    SYMBOL(binary[TERM_ADD], add),
    SYMBOL(binary[TERM_SUBTRACT], sub),
    SYMBOL(binary[TERM_MULTIPLY], mul),
    SYMBOL(binary[TERM_UNSIGNED_DIVIDE], udiv),
    SYMBOL(binary[TERM_SIGNED_DIVIDE], sdiv),
    SYMBOL(binary[TERM_UNSIGNED_REMAINDER], urem),
    SYMBOL(binary[TERM_SIGNED_REMAINDER], srem),
    SYMBOL(binary[TERM_SHIFT_LEFT], sll),
    SYMBOL(binary[TERM_UNSIGNED_SHIFT_RIGHT], srl),
    SYMBOL(binary[TERM_SIGNED_SHIFT_RIGHT], sra),
    SYMBOL(binary[TERM_UNSIGNED_MULTIPLY_OVERFLOWS], umulo),
    SYMBOL(binary[TERM_SIGNED_MULTIPLY_OVERFLOWS], smulo),
    SYMBOL(binary[TERM_CONCATENATE], concat),
    SYMBOL(get_width, get_width),
    SYMBOL(is_array, is_array),
    SYMBOL(require, assert),
    SYMBOL(assume, assume),
    SYMBOL(sat, sat),
    SYMBOL(bv_assignment, bv_assignment),
    SYMBOL(free_bv_assignment, free_bv_assignment),
    SYMBOL(array_assignment, array_assignment),
    SYMBOL(free_array_assignment, free_array_assignment),
};

static bool find_file(char path[PATH_MAX]) {
  const char *file = BOOLECTOR_FILE;
  if (file[0] == '/' || file[0] == '\0') {
    snprintf(path, PATH_MAX, "%s", file);
    return access(path, R_OK) == 0;
  }
  char program[PATH_MAX];
  ssize_t length = readlink("/proc/self/exe", program, sizeof program);
  const char *slash = length > 0 ? memrchr(program, '/', length) : NULL;
  for (size_t i = 0; slash && i < ARRAY_LENGTH(BUNDLE_FOLDERS); i++) {
    if (snprintf(path, PATH_MAX, "%.*s/%s/%s", (int)(slash - program), program, BUNDLE_FOLDERS[i],
                 file) < PATH_MAX &&
        access(path, R_OK) == 0) {
      return true;
    }
  }
  return false;
}

bool boolector_library_exists(void) {
  char path[PATH_MAX];
  return find_file(path);
}

static void on_abort(const char *message) {
  if (strstr(message, "out of memory")) {
    memory_exhausted();
  }
  fprintf(stderr, "ctrbmc: Boolector failed: %s\n", message);
  abort();
}

// The library's C++ runtime allocates a thread's exception state on first use. If that use is to
// report that memory has run out, the loader ends the process instead.
static void prepare_exceptions(void *handle) {
  void *(*get_state)(void);
  void *address = dlsym(handle, "__cxa_get_globals");
  if (address) {
    memcpy(&get_state, &address, sizeof address);
    get_state();
  }
}

bool boolector_library_load(BoolectorLibrary *library) {
  char path[PATH_MAX];
  void *handle = find_file(path) ? dlopen(path, RTLD_LAZY | RTLD_LOCAL) : NULL;
  for (size_t i = 0; handle && i < ARRAY_LENGTH(SYMBOLS); i++) {
    void *address = dlsym(handle, SYMBOLS[i].name);
    if (!address) {
      return false;
    }
    memcpy((char *)library + SYMBOLS[i].offset, &address, sizeof address);
  }
  if (handle) {
    prepare_exceptions(handle);
    library->set_abort(on_abort);
  }
  return handle != NULL;
}

void boolector_library_set_option(const BoolectorLibrary *library, Btor *btor, const char *name,
                                  uint32_t value) {
  int option = library->first_opt(btor);
  while (library->has_opt(btor, option) && strcmp(library->get_opt_lng(btor, option), name) != 0) {
    option = library->next_opt(btor, option);
  }
  assert(library->has_opt(btor, option));
  library->set_opt(btor, option, value);
}
