// Walks the syntax of an expression and types it.
#include "frontend/typing/checker.h"
#include "frontend/typing/intrinsics/intrinsic.h"

static Node *check_identifier(Checker *checker, const Syntax *syntax) {
  const Binding *binding = scope_find(checker, NAME_SPACE_ORDINARY, syntax->name);
  if (!binding && syntax->name->word == WORD_FUNCTION_NAME) {
    return literal_string(checker, checker->at.function ? checker->at.function->name->text : "",
                          syntax->location);
  }
  if (!binding && syntax->name->external && syntax->name->external->is_reached &&
      syntax->name->external->type->kind == CTYPE_FUNCTION) {
    return node_symbol(checker, syntax->name->external, syntax->location); // declared by a call
  }
  if (!binding || binding->kind == BINDING_TYPEDEF) {
    CHECK_ERROR(checker, syntax->location, "'%s' is not declared", syntax->name->text);
  }
  if (binding->kind == BINDING_ENUMERATOR) {
    return node_constant(checker, binding->enumerator->type, binding->enumerator->value,
                         syntax->location);
  }
  Node *node = node_symbol(checker, binding->symbol, syntax->location);
  node->type = binding->type;
  return node;
}

Node *check_member(Checker *checker, Node *base, Name *name, Location location) {
  for (;;) {
    const CType *type = base->type;
    const Member *member = type->kind == CTYPE_RECORD ? record_find(type->record, name) : NULL;
    if (!member) {
      CHECK_ERROR(checker, location, "'%s' has no member '%s'",
                  ctype_describe(&checker->types, type), name->text);
    }
    base =
        node_part(checker, base, ctype_qualified(&checker->types, member->type, type->qualifiers),
                  member->offset);
    base->member = member;
    base->location = location;
    if (member->name) {
      return base;
    }
  }
}

static Node *check_selection(Checker *checker, const Syntax *syntax) {
  Node *base = check_expression(checker, syntax->first);
  if (syntax->name->word == WORD_ARROW) {
    base = operator_unary(checker, WORD_STAR, base, syntax->location);
  }
  return check_member(checker, base, syntax->second->name, syntax->location);
}

// gcc turns `a + (b, c)` into `b, a + c`. This adds the operand's `b` to `*effects`.
static Node *lift_comma(Checker *checker, Node **effects, Node *operand) {
  while (operand->kind == NODE_COMMA && (operand->flags & NODE_IS_WRITTEN)) {
    *effects = node_comma(checker, *effects, operand->first);
    operand = operand->second;
  }
  return operand;
}

static Node *written_comma(Checker *checker, Node *effects, Node *value) {
  value = node_comma(checker, effects, value);
  value->flags |= effects ? NODE_IS_WRITTEN : 0;
  return value;
}

static Node *check_binary(Checker *checker, const Syntax *syntax) {
  Word word = syntax->name->word;
  Node *left = word == WORD_COMMA ? check_effects(checker, syntax->first)
                                  : check_value(checker, syntax->first);
  Node *right = check_value(checker, syntax->second);
  if (word == WORD_COMMA) {
    return written_comma(checker, left, right);
  }
  Node *effects = NULL;
  if (word != WORD_AND && word != WORD_OR) {
    left = lift_comma(checker, &effects, left);
    right = lift_comma(checker, &effects, right);
  }
  return written_comma(checker, effects,
                       operator_binary(checker, word, left, right, syntax->location));
}

static Node *check_assignment(Checker *checker, const Syntax *syntax) {
  Node *place = check_expression(checker, syntax->first);
  Node *value = syntax->second ? check_value(checker, syntax->second)
                               : node_int(checker, 1, syntax->location);
  Node *effects = NULL;
  if (syntax->name->word == WORD_NONE) {
    value = lift_comma(checker, &effects, value);
  }
  return node_comma(checker, effects,
                    operator_assign(checker, syntax->name->word, place, value,
                                    syntax->kind == SYNTAX_POSTFIX_STEP, syntax->location));
}

static Node *check_conditional(Checker *checker, const Syntax *syntax) {
  Node *prefix = NULL;
  Node *condition = check_value(checker, syntax->first);
  if (!syntax->second) {
    convert_to_condition(checker, condition);
    condition = node_reusable(checker, &prefix, condition);
  }
  Node *then = syntax->second ? check_value(checker, syntax->second) : condition;
  Node *otherwise = check_value(checker, syntax->third);
  return node_comma(checker, prefix,
                    operator_conditional(checker, condition, then, otherwise, syntax->location));
}

// Reads a type within an expression. `*lengths` gets the assignments of its array lengths.
static const CType *check_inner_type(Checker *checker, const Syntax *syntax, Node **lengths) {
  Node *outer = check_take_lengths(checker);
  const CType *type = check_type(checker, syntax);
  *lengths = check_take_lengths(checker);
  checker->at.lengths = outer;
  return type;
}

static Node *check_cast(Checker *checker, const Syntax *syntax) {
  Node *lengths = NULL;
  const CType *type = check_inner_type(checker, syntax->first, &lengths);
  Node *value = type->kind == CTYPE_VOID ? check_effects(checker, syntax->second)
                                         : check_value(checker, syntax->second);
  Node *effects = NULL;
  value = convert_by_cast(checker, lift_comma(checker, &effects, value), type, syntax->location);
  return node_comma(checker, lengths, written_comma(checker, effects, value));
}

static uint32_t alignment_of_value(const Node *value) {
  if (value->kind == NODE_MEMBER && value->member) {
    return value->member->alignment;
  }
  return value->kind == NODE_SYMBOL && value->symbol->alignment
             ? value->symbol->alignment
             : ctype_preferred_alignment(value->type);
}

static Node *check_sizeof(Checker *checker, const Syntax *syntax) {
  Node *effects = NULL;
  Node *value =
      syntax->first->kind == SYNTAX_TYPE ? NULL : check_expression(checker, syntax->first);
  const CType *type = value ? value->type : check_inner_type(checker, syntax->first, &effects);
  Word word = syntax->name->word;
  if (word != WORD_SIZEOF) {
    uint32_t alignment = value                  ? alignment_of_value(value)
                         : word == WORD_ALIGNOF ? ctype_alignment(type)
                                                : ctype_preferred_alignment(type);
    return node_constant(checker, checker->types.size, alignment, syntax->location);
  }
  if (type->kind != CTYPE_VOID && !ctype_is_complete(type)) {
    CHECK_ERROR(checker, syntax->location, "the size of '%s' is not known",
                ctype_describe(&checker->types, type));
  }
  if (value && value->effects) {
    effects = node_value(checker, value);
  }
  return node_comma(checker, type->is_variable ? effects : NULL,
                    node_size(checker, type, syntax->location));
}

static Node *check_compound_literal(Checker *checker, const Syntax *syntax) {
  Node *lengths = NULL;
  Symbol *symbol = symbol_temporary(checker, check_inner_type(checker, syntax->first, &lengths),
                                    syntax->location);
  symbol->is_static = !checker->at.function || checker->at.in_static_initializer;
  check_initializer(checker, symbol, syntax->second);
  if (symbol->is_static) {
    return node_symbol(checker, symbol, syntax->location);
  }
  scope_add_variable(checker, symbol, true);
  Node *node = node_temporary_object(checker, symbol->type, symbol->contents, syntax->location);
  node->symbol = symbol;
  node->is_lvalue = true;
  return node_comma(checker, lengths, node);
}

static Node *check_generic(Checker *checker, const Syntax *syntax) {
  const CType *type = check_value(checker, syntax->first)->type->unqualified;
  const Syntax *chosen = NULL;
  SYNTAX_EACH(association, syntax->second) {
    Node *lengths = NULL;
    if (association->first
            ? ctype_compatible(type, check_inner_type(checker, association->first, &lengths))
            : !chosen) {
      chosen = association;
    }
  }
  if (!chosen) {
    CHECK_ERROR(checker, syntax->location, "no association matches '%s'",
                ctype_describe(&checker->types, type));
  }
  return check_expression(checker, chosen->second);
}

static Node *check_offsetof(Checker *checker, const Syntax *syntax) {
  Node *lengths = NULL;
  const CType *type = check_inner_type(checker, syntax->first, &lengths);
  Node *place = node_dereference(
      checker, node_constant(checker, ctype_pointer(&checker->types, type), 0, syntax->location));
  SYNTAX_EACH(designator, syntax->second) {
    place = designator->kind == SYNTAX_FIELD_DESIGNATOR
                ? check_member(checker, place, designator->name, designator->location)
                : operator_index(checker, node_value(checker, place),
                                 check_value(checker, designator->first), designator->location);
    checker_descend(checker, designator->location);
  }
  SYNTAX_EACH(designator, syntax->second) {
    checker_ascend(checker);
  }
  Node *offset =
      node_convert(checker, operator_unary(checker, WORD_AMPERSAND, place, syntax->location),
                   checker->types.size);
  Constant constant;
  return constant_evaluate(offset, false, &constant) && !constant.base
             ? node_constant(checker, offset->type, constant.value, syntax->location)
             : offset;
}

static Node *check_types_compatible(Checker *checker, const Syntax *syntax) {
  Node *lengths = NULL;
  const CType *left = check_inner_type(checker, syntax->first, &lengths);
  const CType *right = check_inner_type(checker, syntax->second, &lengths);
  return node_int(checker, ctype_compatible(left->unqualified, right->unqualified),
                  syntax->location);
}

static Node *check_va_arg(Checker *checker, const Syntax *syntax) {
  Node *lengths = NULL;
  Node *list = check_value(checker, syntax->first);
  const CType *type = check_inner_type(checker, syntax->second, &lengths);
  return node_comma(checker, lengths, intrinsic_va_arg(checker, list, type, syntax->location));
}

static Node *check_index(Checker *checker, const Syntax *syntax) {
  Node *base = check_value(checker, syntax->first);
  Node *index = check_value(checker, syntax->second);
  Node *effects = NULL;
  if (base->type->kind == CTYPE_POINTER && base->kind != NODE_ADDRESS) {
    index = lift_comma(checker, &effects, index);
  }
  return operator_index(checker, node_comma(checker, effects, base), index, syntax->location);
}

typedef Node *ExpressionRule(Checker *checker, const Syntax *syntax);

static Node *check_parentheses(Checker *checker, const Syntax *syntax) {
  return check_expression(checker, syntax->first);
}

static Node *check_unary(Checker *checker, const Syntax *syntax) {
  Word word = syntax->name->word;
  Node *operand = check_expression(checker, syntax->first);
  Node *effects = NULL;
  if (word != WORD_STAR && word != WORD_AMPERSAND) {
    operand = lift_comma(checker, &effects, operand);
  }
  operand = operator_unary(checker, word, operand, syntax->location);
  return written_comma(checker, effects, operand);
}

static Node *check_used_call(Checker *checker, const Syntax *syntax) {
  return check_call(checker, syntax, false);
}

// A table rather than a switch keeps the frames of this recursion small.
static ExpressionRule *const RULES[] = {
    [SYNTAX_IDENTIFIER] = check_identifier,
    [SYNTAX_NUMBER] = check_number,
    [SYNTAX_CHARACTER] = check_character,
    [SYNTAX_STRING] = check_string,
    [SYNTAX_PARENTHESES] = check_parentheses,
    [SYNTAX_UNARY] = check_unary,
    [SYNTAX_PREFIX_STEP] = check_assignment,
    [SYNTAX_POSTFIX_STEP] = check_assignment,
    [SYNTAX_BINARY] = check_binary,
    [SYNTAX_ASSIGN] = check_assignment,
    [SYNTAX_CONDITIONAL] = check_conditional,
    [SYNTAX_CAST] = check_cast,
    [SYNTAX_SIZEOF] = check_sizeof,
    [SYNTAX_INDEX] = check_index,
    [SYNTAX_MEMBER] = check_selection,
    [SYNTAX_CALL] = check_used_call,
    [SYNTAX_COMPOUND_LITERAL] = check_compound_literal,
    [SYNTAX_STATEMENT_VALUE] = check_statement_value,
    [SYNTAX_LABEL_ADDRESS] = check_label_address,
    [SYNTAX_GENERIC] = check_generic,
    [SYNTAX_VA_ARG] = check_va_arg,
    [SYNTAX_OFFSETOF] = check_offsetof,
    [SYNTAX_TYPES_COMPATIBLE] = check_types_compatible,
};

Node *check_expression(Checker *checker, const Syntax *syntax) {
  checker_descend(checker, syntax->location);
  Node *node = RULES[syntax->kind](checker, syntax);
  checker_ascend(checker);
  if (!node->syntax) {
    node->syntax = syntax;
  }
  return node;
}

Node *check_value(Checker *checker, const Syntax *syntax) {
  Node *value = node_value(checker, check_expression(checker, syntax));
  if (value->type->kind == CTYPE_RECORD && !ctype_is_complete(value->type)) {
    CHECK_ERROR(checker, value->location, "the type '%s' is incomplete",
                ctype_describe(&checker->types, value->type));
  }
  return value;
}

Node *check_condition(Checker *checker, const Syntax *syntax) {
  return convert_to_condition(checker, check_value(checker, syntax));
}

Node *check_effects(Checker *checker, const Syntax *syntax) {
  while (syntax->kind == SYNTAX_PARENTHESES) {
    syntax = syntax->first;
  }
  if (syntax->kind != SYNTAX_CALL) {
    return check_value(checker, syntax);
  }
  checker_descend(checker, syntax->location);
  Node *node = check_call(checker, syntax, true);
  checker_ascend(checker);
  return node;
}
