// Making, measuring and comparing C types.
#include "frontend/typing/ctype.h"

enum {
  DESCRIPTION_DEPTH = 6,
  VA_LIST_POINTERS = 3, // the size of a 64-bit va_list
};

typedef struct BasicInfo {
  const char *name;
  CTypeKind kind;
  bool is_signed;
  uint8_t size[2]; // ILP32, LP64
  uint8_t alignment[2];
} BasicInfo;

static const BasicInfo BASICS[BASIC_COUNT] = {
    {"void", CTYPE_VOID, false, {1, 1}, {1, 1}},
    {"_Bool", CTYPE_BOOL, false, {1, 1}, {1, 1}},
    {"char", CTYPE_INTEGER, true, {1, 1}, {1, 1}},
    {"signed char", CTYPE_INTEGER, true, {1, 1}, {1, 1}},
    {"unsigned char", CTYPE_INTEGER, false, {1, 1}, {1, 1}},
    {"short", CTYPE_INTEGER, true, {2, 2}, {2, 2}},
    {"unsigned short", CTYPE_INTEGER, false, {2, 2}, {2, 2}},
    {"int", CTYPE_INTEGER, true, {4, 4}, {4, 4}},
    {"unsigned int", CTYPE_INTEGER, false, {4, 4}, {4, 4}},
    {"long", CTYPE_INTEGER, true, {4, 8}, {4, 8}},
    {"unsigned long", CTYPE_INTEGER, false, {4, 8}, {4, 8}},
    {"long long", CTYPE_INTEGER, true, {8, 8}, {4, 8}},
    {"unsigned long long", CTYPE_INTEGER, false, {8, 8}, {4, 8}},
    {"__int128", CTYPE_INTEGER, true, {16, 16}, {16, 16}},
    {"unsigned __int128", CTYPE_INTEGER, false, {16, 16}, {16, 16}},
    {"float", CTYPE_FLOAT, true, {4, 4}, {4, 4}},
    {"double", CTYPE_FLOAT, true, {8, 8}, {4, 8}},
    {"long double", CTYPE_FLOAT, true, {12, 16}, {4, 16}},
    {"_Float128", CTYPE_FLOAT, true, {16, 16}, {16, 16}},
};

CType *ctype_new(Types *types, CType model) {
  CType *type = ARENA_NEW(&types->context->arena, CType);
  *type = model;
  type->pointer = NULL;
  if (!type->qualifiers) {
    type->unqualified = type;
  }
  if (type->target && type->depth <= type->target->depth) {
    type->depth = type->target->depth + 1;
  }
  return type;
}

void types_start(Types *types, Context *context) {
  types->context = context;
  bool is_wide = context->options->pointer_width == 64;
  for (Basic basic = 0; basic < BASIC_COUNT; basic++) {
    const BasicInfo *info = &BASICS[basic];
    unsigned width = basic == BASIC_BOOL          ? 1
                     : basic == BASIC_LONG_DOUBLE ? 80
                                                  : 8U * info->size[is_wide];
    types->basic[basic] = ctype_new(types, (CType){.kind = info->kind,
                                                   .basic = basic,
                                                   .width = (uint8_t)width,
                                                   .is_signed = info->is_signed,
                                                   .size = info->size[is_wide],
                                                   .alignment = info->alignment[is_wide]});
  }
  types->size = types->basic[is_wide ? BASIC_UNSIGNED_LONG : BASIC_UNSIGNED];
  types->difference = types->basic[is_wide ? BASIC_LONG : BASIC_INT];
  types->void_pointer = ctype_pointer(types, types->basic[BASIC_VOID]);
  // A va_list is, or starts with, the pointer to the next argument.
  const CType *cursor = ctype_pointer(types, types->basic[BASIC_CHAR]);
  types->va_list = is_wide ? ctype_array(types, cursor, VA_LIST_POINTERS) : cursor;
}

const CType *ctype_pointer(Types *types, const CType *target) {
  if (!target->pointer) {
    ((CType *)target)->pointer = ctype_new(types, (CType){.kind = CTYPE_POINTER,
                                                          .width = types->size->width,
                                                          .size = types->size->size,
                                                          .alignment = types->size->alignment,
                                                          .target = target});
  }
  return target->pointer;
}

const CType *ctype_array(Types *types, const CType *element, uint64_t length) {
  return ctype_new(types, (CType){.kind = CTYPE_ARRAY,
                                  .has_length = true,
                                  .is_variable = element->is_variable,
                                  .length = length,
                                  .size = length * ctype_size(element),
                                  .alignment = ctype_alignment(element),
                                  .target = element});
}

const CType *ctype_lanes(Types *types, CTypeKind kind, const CType *element, uint64_t length) {
  uint64_t size = length * element->size;
  uint32_t vector_alignment = size < BIGGEST_ALIGNMENT ? (uint32_t)size : BIGGEST_ALIGNMENT;
  return ctype_new(
      types, (CType){.kind = kind,
                     .length = length,
                     .size = size,
                     .alignment = kind == CTYPE_VECTOR ? vector_alignment : element->alignment,
                     .target = element->unqualified});
}

const CType *ctype_qualified(Types *types, const CType *type, unsigned qualifiers) {
  if ((type->qualifiers | qualifiers) == type->qualifiers || type->kind == CTYPE_FUNCTION) {
    return type;
  }
  CType model = *type;
  if (type->kind == CTYPE_ARRAY) {
    model.target = ctype_qualified(types, type->target, qualifiers);
  } else {
    model.qualifiers |= qualifiers;
  }
  return ctype_new(types, model);
}

const CType *ctype_integer(const Types *types, uint64_t size, bool is_signed) {
  for (Basic basic = BASIC_SIGNED_CHAR; basic <= BASIC_UNSIGNED_INT128; basic++) {
    if (types->basic[basic]->size == size && types->basic[basic]->is_signed == is_signed) {
      return types->basic[basic];
    }
  }
  return NULL;
}

const CType *ctype_unsigned(const Types *types, const CType *type) {
  return ctype_integer(types, type->size, false);
}

const CType *ctype_promoted(const Types *types, const CType *type) {
  if (!ctype_is_integer(type)) {
    return type->unqualified;
  }
  if (type->width < INT_WIDTH) {
    return types->basic[BASIC_INT];
  }
  if (type->width == 8 * type->size) {
    return types->basic[type->basic];
  }
  // As in gcc, a bit-field that is wider than int computes in its own width.
  return type->width == INT_WIDTH ? types->basic[type->is_signed ? BASIC_INT : BASIC_UNSIGNED]
                                  : type->unqualified;
}

const CType *ctype_common(const Types *types, const CType *left, const CType *right) {
  left = ctype_promoted(types, left);
  right = ctype_promoted(types, right);
  const CType *higher = left->basic >= right->basic ? left : right;
  if (higher->kind == CTYPE_FLOAT) {
    return types->basic[higher->basic];
  }
  if (left->width != right->width) {
    return left->width > right->width ? left : right;
  }
  if (left->is_signed == right->is_signed || !higher->is_signed) {
    return higher;
  }
  const CType *other = higher == left ? right : left;
  return higher->width == 8 * higher->size ? types->basic[higher->basic + 1] : other;
}

uint64_t ctype_maximum_size(const Types *types) {
  return (uint64_t)bits_mask(types->size->width - 1);
}

uint64_t ctype_size(const CType *type) {
  return type->kind == CTYPE_RECORD ? type->record->size : type->size;
}

uint64_t ctype_slot_size(const Types *types, const CType *type) {
  uint64_t word = types->size->size;
  return (ctype_size(type) + word - 1) / word * word;
}

uint32_t ctype_alignment(const CType *type) {
  return type->alignment ? type->alignment : type->record->alignment;
}

uint32_t ctype_preferred_alignment(const CType *type) {
  const CType *element = type;
  while (element->kind == CTYPE_ARRAY || element->kind == CTYPE_COMPLEX) {
    element = element->target;
  }
  uint32_t alignment = ctype_alignment(type);
  return ctype_is_real(element) && element->size == 8 && alignment == 4 ? 8 : alignment;
}

bool ctype_holds_pointer(const CType *type) {
  while (type->kind == CTYPE_ARRAY) {
    type = type->target;
  }
  return type->kind == CTYPE_POINTER || (type->kind == CTYPE_RECORD && type->record->holds_pointer);
}

bool ctype_holds_volatile(const CType *type) {
  while (type->kind == CTYPE_ARRAY && !(type->qualifiers & QUALIFIER_VOLATILE)) {
    type = type->target;
  }
  return (type->qualifiers & QUALIFIER_VOLATILE) ||
         (type->kind == CTYPE_RECORD && type->record->holds_volatile);
}

bool ctype_is_complete(const CType *type) {
  if (type->kind == CTYPE_ARRAY) {
    return type->has_length || type->length_symbol;
  }
  return type->kind == CTYPE_RECORD ? type->record->is_complete : type->kind != CTYPE_VOID;
}

// Function types may share their parts, so a comparison could take exponential time without fuel.
static bool compatible(const CType *left, const CType *right, unsigned *fuel);

static bool parameters_compatible(const CType *left, const CType *right, unsigned *fuel) {
  if (!left->has_prototype || !right->has_prototype) {
    return true;
  }
  if (left->parameters.count != right->parameters.count ||
      left->is_variadic != right->is_variadic) {
    return false;
  }
  for (size_t i = 0; i < left->parameters.count; i++) {
    const CType *one = left->parameters.items[i];
    const CType *other = right->parameters.items[i];
    bool is_transparent = (one->record && one->record->is_transparent) ||
                          (other->record && other->record->is_transparent);
    if (!is_transparent && !compatible(one->unqualified, other->unqualified, fuel)) {
      return false;
    }
  }
  return true;
}

static bool compatible(const CType *left, const CType *right, unsigned *fuel) {
  if (left == right || *fuel == 0) {
    return true;
  }
  --*fuel;
  if (left->kind != right->kind || left->qualifiers != right->qualifiers) {
    return false;
  }
  switch (left->kind) {
  case CTYPE_VOID:
  case CTYPE_BOOL:
  case CTYPE_INTEGER:
  case CTYPE_FLOAT:
    return left->basic == right->basic && left->width == right->width &&
           (!left->record || !right->record || left->record == right->record);
  case CTYPE_POINTER:
    return compatible(left->target, right->target, fuel);
  case CTYPE_FUNCTION:
    return compatible(left->target->unqualified, right->target->unqualified, fuel) &&
           parameters_compatible(left, right, fuel);
  case CTYPE_ARRAY:
    return (!left->has_length || !right->has_length || left->length == right->length) &&
           compatible(left->target, right->target, fuel);
  case CTYPE_RECORD:
    return left->record == right->record;
  case CTYPE_COMPLEX:
  case CTYPE_VECTOR:
    return left->length == right->length && compatible(left->target, right->target, fuel);
  }
  return false;
}

bool ctype_compatible(const CType *left, const CType *right) {
  unsigned fuel = 10 * LIMIT_TYPE_DEPTH;
  return compatible(left, right, &fuel);
}

static const char *describe(Arena *arena, const CType *type, unsigned depth) {
  if (depth == DESCRIPTION_DEPTH) {
    return "...";
  }
  const char *target = type->target ? describe(arena, type->target, depth + 1) : NULL;
  switch (type->kind) {
  case CTYPE_POINTER:
    return arena_format(arena, "%s *", target);
  case CTYPE_FUNCTION:
    return arena_format(arena, "%s()", target);
  case CTYPE_ARRAY:
    return arena_format(arena, "%s[]", target);
  case CTYPE_COMPLEX:
    return arena_format(arena, "_Complex %s", target);
  case CTYPE_VECTOR:
    return arena_format(arena, "vector of %s", target);
  case CTYPE_RECORD:
    return arena_format(arena, "%s %s", type->record->is_union ? "union" : "struct",
                        type->record->tag ? type->record->tag->text : "{...}");
  default:
    return BASICS[type->basic].name;
  }
}

const char *ctype_describe(Types *types, const CType *type) {
  return describe(&types->context->arena, type, 0);
}

Type ctype_value_type(const CType *type) {
  switch (type->kind) {
  case CTYPE_BOOL:
    return type_bool();
  case CTYPE_INTEGER:
    return type->is_signed ? type_signed(type->width) : type_unsigned(type->width);
  case CTYPE_FLOAT:
    return type_float(type->width);
  case CTYPE_POINTER:
    return type_pointer(type->width);
  default:
    return type_void();
  }
}

Type ctype_stored_type(const CType *type) {
  if (!ctype_is_integer(type)) {
    return ctype_value_type(type);
  }
  unsigned width = 8 * (unsigned)type->size;
  return type->is_signed ? type_signed(width) : type_unsigned(width);
}

Type ctype_element_type(const CType *type) {
  while (type->kind == CTYPE_ARRAY || ctype_has_lanes(type)) {
    type = type->target;
  }
  return type->kind == CTYPE_RECORD ? type->record->element : ctype_stored_type(type);
}
