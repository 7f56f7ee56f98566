// The part of Boolector 3.2's C interface that we call. The library is loaded on first use, so a
// run that never needs it pays neither for it nor for the shared libstdc++.
#pragma once

#include "backend/term.h"

typedef struct Btor Btor;
typedef struct BoolectorNode BoolectorNode;
typedef struct BoolectorSort BoolectorSort;

enum {
  BOOLECTOR_SATISFIABLE = 10,
  BOOLECTOR_UNSATISFIABLE = 20,
};

typedef BoolectorNode *BoolectorBinary(Btor *, BoolectorNode *, BoolectorNode *);
typedef BoolectorNode *BoolectorTernary(Btor *, BoolectorNode *, BoolectorNode *, BoolectorNode *);
typedef BoolectorNode *BoolectorExtension(Btor *, BoolectorNode *, uint32_t added);
typedef BoolectorNode *BoolectorDeclaration(Btor *, BoolectorSort *, const char *name);

typedef struct BoolectorLibrary {
  Btor *(*create)(void);
  void (*destroy)(Btor *);
  void (*set_abort)(void (*handler)(const char *message));
  void (*set_term)(Btor *, int32_t (*should_stop)(void *), void *context);
  void (*set_sat_solver)(Btor *, const char *name);
  int (*first_opt)(Btor *);
  bool (*has_opt)(Btor *, int option);
  int (*next_opt)(Btor *, int option);
  const char *(*get_opt_lng)(Btor *, int option);
  void (*set_opt)(Btor *, int option, uint32_t value);

  BoolectorSort *(*bitvec_sort)(Btor *, uint32_t width);
  BoolectorSort *(*array_sort)(Btor *, BoolectorSort *index, BoolectorSort *element);
  BoolectorNode *(*constant)(Btor *, const char *binary);
  BoolectorDeclaration *var, *array, *param;
  BoolectorNode *(*complement)(Btor *, BoolectorNode *);
  BoolectorNode *(*slice)(Btor *, BoolectorNode *, uint32_t high, uint32_t low);
  BoolectorExtension *uext, *sext;
  BoolectorTernary *cond, *write;
  BoolectorNode *(*fun)(Btor *, BoolectorNode **parameters, uint32_t count, BoolectorNode *body);
  BoolectorNode *(*apply)(Btor *, BoolectorNode **arguments, uint32_t count, BoolectorNode *fun);
  BoolectorBinary *binary[TERM_CONCATENATE + 1];
  uint32_t (*get_width)(Btor *, BoolectorNode *);
  bool (*is_array)(Btor *, BoolectorNode *);

  void (*require)(Btor *, BoolectorNode *);
  void (*assume)(Btor *, BoolectorNode *);
  int32_t (*sat)(Btor *);
  const char *(*bv_assignment)(Btor *, BoolectorNode *);
  void (*free_bv_assignment)(Btor *, const char *);
  void (*array_assignment)(Btor *, BoolectorNode *, char ***indices, char ***values,
                           uint32_t *count);
  void (*free_array_assignment)(Btor *, char **indices, char **values, uint32_t count);
} BoolectorLibrary;

// Whether the library's file is there. Does not load it.
bool boolector_library_exists(void);
// False if it cannot be loaded. Once loaded, it stays.
bool boolector_library_load(BoolectorLibrary *library);
// Options are looked up by name, as their numbers differ between builds.
void boolector_library_set_option(const BoolectorLibrary *library, Btor *btor, const char *name,
                                  uint32_t value);
