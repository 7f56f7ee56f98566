// __builtin_tgmath(function..., argument...), which tgmath.h uses to pick a function by type.
#include "frontend/typing/intrinsics/intrinsic.h"

static const CType *real_part(const CType *type) {
  return type->kind == CTYPE_COMPLEX ? type->target : type;
}

static const CType *function_type(const Node *pointer) {
  bool is_function = pointer->kind == NODE_ADDRESS && pointer->first->kind == NODE_SYMBOL &&
                     pointer->first->type->parameters.count > 0;
  return is_function ? pointer->first->type : NULL;
}

static uint32_t name_length(const Node *pointer) {
  return pointer->first->symbol->name->length;
}

// Whether the functions differ in this parameter.
static bool is_generic(NodeList functions, size_t position) {
  const CType *first = function_type(functions.items[0])->parameters.items[position];
  VECTOR_EACH(function, &functions) {
    if (!ctype_compatible(first, function_type(*function)->parameters.items[position])) {
      return true;
    }
  }
  return false;
}

// _Float32 is float to us, so several may match. The shortest name is the one that has a model.
static const Node *choose(NodeList functions, size_t position, const CType *real, bool is_complex) {
  const Node *best = NULL;
  VECTOR_EACH(function, &functions) {
    const CType *parameter = function_type(*function)->parameters.items[position];
    if (ctype_compatible(real_part(parameter)->unqualified, real) &&
        (parameter->kind == CTYPE_COMPLEX) == is_complex &&
        (!best || name_length(*function) < name_length(best))) {
      best = *function;
    }
  }
  return best;
}

static const Node *choose_for(Checker *checker, NodeList functions, NodeList arguments) {
  const CType *real = basic_type(checker, BASIC_FLOAT);
  bool is_complex = false;
  size_t generic = 0;
  for (size_t i = arguments.count; i-- > 0;) {
    const CType *type = real_part(arguments.items[i]->type);
    if (is_generic(functions, i)) {
      generic = i;
      is_complex |= arguments.items[i]->type->kind == CTYPE_COMPLEX;
      real = ctype_common(&checker->types, real,
                          type->kind == CTYPE_FLOAT ? type : basic_type(checker, BASIC_DOUBLE));
    }
  }
  const Node *chosen = choose(functions, generic, real, is_complex);
  return chosen ? chosen : choose(functions, generic, real, true);
}

Node *intrinsic_generic_math(Checker *checker, NodeList all, Location location,
                             const Syntax *syntax) {
  const CType *first = all.count > 0 ? function_type(all.items[0]) : NULL;
  size_t count = first ? first->parameters.count : all.count;
  bool is_well_formed = count < all.count;
  for (size_t i = 0; i + count < all.count; i++) {
    const CType *type = function_type(all.items[i]);
    is_well_formed &= type && type->parameters.count == count;
  }
  if (is_well_formed) {
    NodeList functions = {all.items, all.count - count, 0};
    NodeList arguments = {all.items + functions.count, count, 0};
    const Node *chosen = choose_for(checker, functions, arguments);
    if (chosen) {
      return call_symbol(checker, chosen->first->symbol, chosen->first->type, arguments, location,
                         syntax);
    }
  }
  CHECK_ERROR(checker, location, "no function of this type-generic macro takes these arguments");
}
