// The GNU attributes that change layout, linkage or control flow.
#include "frontend/typing/checker.h"

enum {
  MAXIMUM_ALIGNMENT = 1 << 28,
  MAXIMUM_LANES = 1024,
};

static bool is_power_of_two(SignedBits value) {
  return value > 0 && (value & (value - 1)) == 0;
}

static const Syntax *argument(Checker *checker, const Syntax *attribute, SyntaxKind kind) {
  if (!attribute->first || attribute->first->kind != kind) {
    CHECK_ERROR(checker, attribute->location, "'%s' has a wrong argument", attribute->name->text);
  }
  return attribute->first;
}

static Name *named_by_string(Checker *checker, const Syntax *attribute) {
  const char *text =
      literal_text(check_string(checker, argument(checker, attribute, SYNTAX_STRING)));
  return context_name(checker->context, text ? text : "");
}

static void read_alignment(Checker *checker, Attributes *attributes, const Syntax *value) {
  SignedBits alignment = BIGGEST_ALIGNMENT;
  if (value && value->kind == SYNTAX_TYPE) {
    alignment = ctype_alignment(check_type(checker, value));
  } else if (value) {
    alignment = constant_signed(check_integer_constant(checker, value, "an alignment"));
    if (alignment != 0 && (!is_power_of_two(alignment) || alignment > MAXIMUM_ALIGNMENT)) {
      CHECK_ERROR(checker, value->location, "an alignment must be a power of two up to 2^28");
    }
  }
  if (alignment > attributes->alignment) {
    attributes->alignment = (uint32_t)alignment;
  }
}

static uint64_t read_priority(Checker *checker, const Syntax *value) {
  return 1 + (value ? (uint16_t)check_integer_constant(checker, value, "a priority")->value
                    : DEFAULT_PRIORITY);
}

static void read_attribute(Checker *checker, Attributes *attributes, const Syntax *syntax) {
  const Name *name = syntax->name;
  if (name_is(name, "__leaf__")) {
    attributes->is_system = true;
  } else if (name_is_attribute(name, "aligned")) {
    read_alignment(checker, attributes, syntax->first);
  } else if (name_is_attribute(name, "packed")) {
    attributes->is_packed = true;
  } else if (name_is_attribute(name, "noreturn")) {
    attributes->is_noreturn = true;
  } else if (name_is_attribute(name, "const") || name_is_attribute(name, "pure")) {
    attributes->is_pure = true;
  } else if (name_is_attribute(name, "weak")) {
    attributes->is_weak = true;
  } else if (name_is_attribute(name, "gnu_inline")) {
    attributes->is_gnu_inline = true;
  } else if (name_is_attribute(name, "transparent_union")) {
    attributes->is_transparent = true;
  } else if (name_is_attribute(name, "constructor")) {
    attributes->constructor = read_priority(checker, syntax->first);
  } else if (name_is_attribute(name, "destructor")) {
    attributes->destructor = read_priority(checker, syntax->first);
  } else if (name_is_attribute(name, "mode")) {
    attributes->mode = argument(checker, syntax, SYNTAX_IDENTIFIER);
  } else if (name_is_attribute(name, "cleanup")) {
    attributes->cleanup = argument(checker, syntax, SYNTAX_IDENTIFIER);
  } else if (name_is_attribute(name, "vector_size") && syntax->first) {
    attributes->vector_size = syntax->first;
  } else if (name_is_attribute(name, "section")) {
    attributes->section_name = named_by_string(checker, syntax);
  } else if (name_is_attribute(name, "alias") || name_is_attribute(name, "weakref")) {
    attributes->is_weak_reference |= name_is_attribute(name, "weakref");
    attributes->alias = syntax->first ? named_by_string(checker, syntax) : attributes->alias;
  } else {
    CHECK_ERROR(checker, syntax->location, "the attribute '%s' is not supported", name->text);
  }
}

void attributes_read(Checker *checker, Attributes *attributes, const Syntax *list) {
  SYNTAX_EACH(item, list) {
    if (item->kind == SYNTAX_ATTRIBUTE) {
      read_attribute(checker, attributes, item);
    } else if (item->kind == SYNTAX_ALIGNAS) {
      read_alignment(checker, attributes, item->first);
    } else if (item->kind == SYNTAX_ASM_NAME) {
      attributes->asm_name = named_by_string(checker, item);
    }
  }
}

static const CType *apply_mode(Checker *checker, const Syntax *mode, const CType *type) {
  static const struct {
    const char *name;
    uint8_t size; // 0 for that of a pointer
  } INTEGERS[] = {{"QI", 1},  {"byte", 1}, {"HI", 2},      {"SI", 4},         {"DI", 8},
                  {"TI", 16}, {"word", 0}, {"pointer", 0}, {"unwind_word", 0}};
  static const char *const FLOATS[][2] = {{"SF", "SC"}, {"DF", "DC"}, {"XF", "XC"}, {"TF", "TC"}};
  for (size_t i = 0; i < ARRAY_LENGTH(INTEGERS); i++) {
    uint64_t size = INTEGERS[i].size ? INTEGERS[i].size : checker->types.size->size;
    if (name_is_attribute(mode->name, INTEGERS[i].name) && type->kind == CTYPE_INTEGER) {
      return ctype_integer(&checker->types, size, type->is_signed);
    }
  }
  for (size_t i = 0; i < ARRAY_LENGTH(FLOATS); i++) {
    const CType *real = basic_type(checker, BASIC_FLOAT + i);
    if (name_is_attribute(mode->name, FLOATS[i][0]) && type->kind == CTYPE_FLOAT) {
      return real;
    }
    if (name_is_attribute(mode->name, FLOATS[i][1]) && type->kind == CTYPE_COMPLEX) {
      return ctype_lanes(&checker->types, CTYPE_COMPLEX, real, 2);
    }
  }
  CHECK_ERROR(checker, mode->location, "the mode '%s' is not supported here", mode->name->text);
}

static const CType *apply_vector_size(Checker *checker, const Syntax *syntax, const CType *type) {
  SignedBits size = constant_signed(check_integer_constant(checker, syntax, "a vector size"));
  if (!ctype_is_real(type) || size % type->size != 0 || !is_power_of_two(size / type->size) ||
      size / type->size > MAXIMUM_LANES) {
    CHECK_ERROR(checker, syntax->location, "this vector type is not supported");
  }
  return ctype_lanes(&checker->types, CTYPE_VECTOR, type, (uint64_t)size / type->size);
}

const CType *attributes_apply(Checker *checker, const Attributes *attributes, const CType *type) {
  unsigned qualifiers = type->qualifiers;
  if (attributes->mode) {
    type = apply_mode(checker, attributes->mode, type);
  }
  if (attributes->vector_size) {
    type = apply_vector_size(checker, attributes->vector_size, type);
  }
  return ctype_qualified(&checker->types, type, qualifiers);
}
