// From specifiers and declarators to types.
#include "frontend/typing/checker.h"

typedef struct TypeWords {
  uint8_t counts[WORD_AUTO_TYPE - WORD_VOID + 1];
  unsigned total;
  bool is_complex;
  unsigned qualifiers;
  const CType *named;
} TypeWords;

static unsigned count_of(const TypeWords *words, Word word) {
  return words->counts[word - WORD_VOID];
}

static unsigned qualifier_of(const Syntax *syntax) {
  Word word = syntax->kind == SYNTAX_KEYWORD ? syntax->name->word : WORD_NONE;
  return word == WORD_CONST ? QUALIFIER_CONST : word == WORD_VOLATILE ? QUALIFIER_VOLATILE : 0;
}

static const CType *find_typedef(Checker *checker, const Syntax *syntax) {
  const Binding *binding = scope_find(checker, NAME_SPACE_ORDINARY, syntax->name);
  if (binding && binding->kind == BINDING_TYPEDEF) {
    return binding->type;
  }
  switch (binding ? WORD_NONE : syntax->name->word) {
  case WORD_TYPE_FLOAT:
    return basic_type(checker, BASIC_FLOAT);
  case WORD_TYPE_DOUBLE:
    return basic_type(checker, BASIC_DOUBLE);
  case WORD_TYPE_LONG_DOUBLE:
    return basic_type(checker, BASIC_LONG_DOUBLE);
  case WORD_TYPE_FLOAT128:
    return basic_type(checker, BASIC_FLOAT128);
  case WORD_TYPE_INT128:
    return basic_type(checker, BASIC_INT128);
  case WORD_TYPE_UINT128:
    return basic_type(checker, BASIC_UNSIGNED_INT128);
  case WORD_TYPE_VA_LIST:
    return checker->types.va_list;
  default:
    CHECK_ERROR(checker, syntax->location, "'%s' is not a type here", syntax->name->text);
  }
}

static bool is_variably_modified(const CType *type) {
  while (type && !type->is_variable) {
    type = type->target;
  }
  return type != NULL;
}

static const CType *check_typeof(Checker *checker, const Syntax *operand) {
  if (operand->kind == SYNTAX_TYPE) {
    return check_type(checker, operand);
  }
  Node *lengths = check_take_lengths(checker);
  Node *value = check_expression(checker, operand);
  if (value->effects && is_variably_modified(value->type)) {
    lengths = node_comma(checker, lengths, node_value(checker, value));
  }
  checker->at.lengths = lengths;
  return value->is_lvalue ? value->type : value->type->unqualified;
}

static void read_keyword(Checker *checker, const Syntax *syntax, Specifiers *specifiers,
                         TypeWords *words) {
  Word word = syntax->name->word;
  if (word >= WORD_VOID) {
    words->total++;
    if (++words->counts[word - WORD_VOID] > (word == WORD_LONG ? 2 : 1)) {
      CHECK_ERROR(checker, syntax->location, "one '%s' too many", syntax->name->text);
    }
  } else if (word <= WORD_AUTOMATIC) {
    if (specifiers->storage) {
      CHECK_ERROR(checker, syntax->location, "a declaration has only one storage class");
    }
    specifiers->storage = word;
  }
  specifiers->is_inline |= word == WORD_INLINE;
  specifiers->attributes.is_noreturn |= word == WORD_NORETURN;
  words->is_complex |= word == WORD_COMPLEX;
  words->qualifiers |= qualifier_of(syntax);
}

// BASIC_COUNT if the words do not go together.
static Basic combine_words(const TypeWords *words) {
  unsigned is_unsigned = count_of(words, WORD_UNSIGNED);
  unsigned signs = is_unsigned + count_of(words, WORD_SIGNED);
  unsigned longs = count_of(words, WORD_LONG);
  unsigned others = words->total - signs - longs - count_of(words, WORD_INT);
  if (signs > 1 || others > 1) {
    return BASIC_COUNT;
  }
  if (others == 0) {
    return words->total == 0 && words->is_complex ? BASIC_DOUBLE
                                                  : BASIC_INT + 2 * longs + is_unsigned;
  }
  if (count_of(words, WORD_SHORT) && !longs) {
    return BASIC_SHORT + is_unsigned;
  }
  if (count_of(words, WORD_DOUBLE) && words->total == 1 + longs && longs < 2) {
    return BASIC_DOUBLE + longs;
  }
  if (count_of(words, WORD_CHAR) && words->total == 1 + signs) {
    return BASIC_CHAR + signs + is_unsigned;
  }
  if (count_of(words, WORD_INT128) && words->total == 1 + signs) {
    return BASIC_INT128 + is_unsigned;
  }
  return words->total > 1             ? BASIC_COUNT
         : count_of(words, WORD_VOID) ? BASIC_VOID
         : count_of(words, WORD_BOOL) ? BASIC_BOOL
                                      : BASIC_FLOAT;
}

Specifiers check_specifiers(Checker *checker, const Syntax *list, bool stands_alone) {
  Specifiers specifiers = {0};
  TypeWords words = {0};
  unsigned named_count = 0;
  SYNTAX_EACH(item, list) {
    if (item->kind == SYNTAX_KEYWORD) {
      read_keyword(checker, item, &specifiers, &words);
    } else if (item->kind != SYNTAX_ATTRIBUTE && item->kind != SYNTAX_ALIGNAS) {
      checker_descend(checker, item->location);
      named_count++;
      words.named = item->kind == SYNTAX_RECORD   ? check_record(checker, item, stands_alone)
                    : item->kind == SYNTAX_ENUM   ? check_enum(checker, item)
                    : item->kind == SYNTAX_TYPEOF ? check_typeof(checker, item->first)
                                                  : find_typedef(checker, item);
      checker_ascend(checker);
    }
  }
  attributes_read(checker, &specifiers.attributes, list);
  Basic basic = combine_words(&words);
  if (basic == BASIC_COUNT || named_count + (words.total > 0) > 1) {
    CHECK_ERROR(checker, list->location, "these type specifiers do not go together");
  }
  const CType *type = words.named ? words.named : basic_type(checker, basic);
  if (words.is_complex) {
    if (!ctype_is_real(type)) {
      CHECK_ERROR(checker, list->location, "only a number type can be complex");
    }
    type = ctype_lanes(&checker->types, CTYPE_COMPLEX, type, 2);
  }
  if (!count_of(&words, WORD_AUTO_TYPE)) {
    specifiers.type = ctype_qualified(&checker->types, type, words.qualifiers);
  }
  return specifiers;
}

Node *check_take_lengths(Checker *checker) {
  Node *lengths = checker->at.lengths;
  checker->at.lengths = NULL;
  return lengths;
}

const CType *check_array_type(Checker *checker, const CType *element, uint64_t length,
                              Location location) {
  uint64_t size = ctype_size(element);
  if (length > ctype_maximum_size(&checker->types) / (size ? size : 1)) {
    CHECK_ERROR(checker, location, "this array is larger than the address space allows");
  }
  return ctype_array(&checker->types, element, length);
}

static const CType *derive_array(Checker *checker, const CType *element, const Syntax *syntax) {
  if (element->kind == CTYPE_FUNCTION || !ctype_is_complete(element)) {
    CHECK_ERROR(checker, syntax->location, "an array cannot have elements of type '%s'",
                ctype_describe(&checker->types, element));
  }
  CType model = {.kind = CTYPE_ARRAY,
                 .is_variable = element->is_variable,
                 .alignment = ctype_alignment(element),
                 .target = element};
  if (!syntax->second) {
    return ctype_new(&checker->types, model);
  }
  Node *length = NULL;
  if (syntax->second->kind != SYNTAX_KEYWORD) {
    Node *lengths = check_take_lengths(checker);
    length = check_value(checker, syntax->second);
    checker->at.lengths = lengths;
    if (!ctype_is_integer(length->type)) {
      CHECK_ERROR(checker, length->location, "the length of an array must be an integer");
    }
    Constant constant;
    if (constant_evaluate(length, !checker->at.function, &constant) && !constant.base) {
      SignedBits value =
          constant_signed(node_constant(checker, length->type, constant.value, length->location));
      if (value < 0) {
        CHECK_ERROR(checker, length->location, "the length of an array cannot be negative");
      }
      return check_array_type(checker, element, value > UINT64_MAX ? UINT64_MAX : (uint64_t)value,
                              syntax->location);
    }
  }
  if (!checker->at.in_prototype && (!checker->at.function || !length)) {
    CHECK_ERROR(checker, syntax->location, "the length of this array must be constant");
  }
  model.is_variable = true;
  model.length_symbol = symbol_temporary(checker, checker->types.size, syntax->location);
  if (length) {
    model.length_type = length->type;
    Node *place = node_symbol(checker, model.length_symbol, syntax->location);
    checker->at.lengths =
        node_comma(checker, checker->at.lengths, node_assign(checker, place, length));
  }
  return ctype_new(&checker->types, model);
}

const CType *check_parameter_type(Checker *checker, const CType *declared) {
  return declared->kind == CTYPE_ARRAY      ? ctype_pointer(&checker->types, declared->target)
         : declared->kind == CTYPE_FUNCTION ? ctype_pointer(&checker->types, declared)
                                            : declared;
}

SymbolList check_parameters(Checker *checker, const Syntax *list) {
  SymbolList parameters = {0};
  SYNTAX_EACH(item, list) {
    const CType *type = check_parameter_type(checker, check_type(checker, item));
    const Syntax *identifier = syntax_declared_name(item->second);
    if (type->kind == CTYPE_VOID) {
      if (identifier || list->next) {
        CHECK_ERROR(checker, item->location, "a parameter cannot have the type 'void'");
      }
      break;
    }
    Symbol *symbol = identifier ? symbol_new(checker, identifier->name, type, identifier->location)
                                : symbol_temporary(checker, type, item->location);
    symbol->is_defined = true;
    symbol->scope = checker->at.scope;
    if (identifier) {
      Binding *binding = scope_bind(checker, checker->at.scope, BINDING_SYMBOL, identifier->name);
      binding->symbol = symbol;
      binding->type = type;
    }
    CONTEXT_PUSH(checker->context, &parameters, symbol);
  }
  return parameters;
}

static const CType *derive_function(Checker *checker, const CType *result, const Syntax *syntax) {
  if (result->kind == CTYPE_ARRAY || result->kind == CTYPE_FUNCTION) {
    CHECK_ERROR(checker, syntax->location, "a function cannot return an array or a function");
  }
  CType model = {.kind = CTYPE_FUNCTION,
                 .size = 1,
                 .alignment = 1,
                 .target = result,
                 .has_prototype = syntax->second && syntax->second->kind == SYNTAX_TYPE,
                 .is_variadic = syntax->third != NULL};
  if (model.has_prototype) {
    Node *lengths = check_take_lengths(checker);
    bool was_in_prototype = checker->at.in_prototype;
    checker->at.in_prototype = true;
    scope_open(checker, syntax->location);
    SymbolList parameters = check_parameters(checker, syntax->second);
    scope_close(checker);
    checker->at.in_prototype = was_in_prototype;
    checker->at.lengths = lengths;
    VECTOR_EACH(parameter, &parameters) {
      const CType *type = (*parameter)->type;
      model.depth = type->depth >= model.depth ? type->depth + 1 : model.depth;
      CONTEXT_PUSH(checker->context, &model.parameters, type);
    }
  }
  return ctype_new(&checker->types, model);
}

const CType *check_declarator(Checker *checker, const Specifiers *specifiers,
                              const Syntax *declarator, const Syntax *list,
                              Attributes *attributes) {
  *attributes = specifiers->attributes;
  attributes_read(checker, attributes, list);
  if (!specifiers->type) {
    CHECK_ERROR(checker, declarator ? declarator->location : (Location){0},
                "__auto_type needs a plain name and an initializer");
  }
  const CType *type = attributes_apply(checker, attributes, specifiers->type);
  for (; declarator && declarator->kind != SYNTAX_IDENTIFIER; declarator = declarator->first) {
    if (declarator->kind == SYNTAX_POINTER) {
      type = ctype_pointer(&checker->types, type);
      SYNTAX_EACH(qualifier, declarator->second) {
        type = ctype_qualified(&checker->types, type, qualifier_of(qualifier));
      }
      attributes_read(checker, attributes, declarator->second);
    } else if (declarator->kind == SYNTAX_ARRAY) {
      type = derive_array(checker, type, declarator);
    } else {
      type = derive_function(checker, type, declarator);
    }
    if (type->depth > LIMIT_TYPE_DEPTH) {
      CHECK_ERROR(checker, declarator->location, "this type is nested deeper than the limit of %d",
                  LIMIT_TYPE_DEPTH);
    }
  }
  return type;
}

const CType *check_type(Checker *checker, const Syntax *syntax) {
  checker_descend(checker, syntax->location);
  Specifiers specifiers = check_specifiers(checker, syntax->first, false);
  Attributes attributes;
  const CType *type =
      check_declarator(checker, &specifiers, syntax->second, syntax->third, &attributes);
  checker_ascend(checker);
  return type;
}
