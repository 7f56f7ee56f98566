// Structs, unions and enumerations.
#include "frontend/typing/checker.h"

typedef struct MemberSlot {
  const Name *name;
  const Member *member;
} MemberSlot;

static MemberSlot *find_slot(const Record *record, const Name *name) {
  size_t position = hash_mix((uintptr_t)name) & (record->slot_count - 1);
  while (record->slots[position].name && record->slots[position].name != name) {
    position = (position + 1) & (record->slot_count - 1);
  }
  return &record->slots[position];
}

const Member *record_find(const Record *record, const Name *name) {
  return record->slot_count ? find_slot(record, name)->member : NULL;
}

static bool is_anonymous(const Member *member) {
  return !member->name && !member->is_bit_field;
}

static size_t count_names(const Record *record) {
  size_t count = 0;
  VECTOR_EACH(member, &record->members) {
    count += is_anonymous(member) ? count_names(member->type->record) : 1;
  }
  return count;
}

// Enters the names that `member` brings, all leading to `holder`.
static void index_member(Checker *checker, Record *record, const Member *member,
                         const Member *holder) {
  if (is_anonymous(member)) {
    VECTOR_EACH(inner, &member->type->record->members) {
      index_member(checker, record, inner, holder);
    }
  } else if (member->name) {
    MemberSlot *slot = find_slot(record, member->name);
    if (slot->name) {
      CHECK_ERROR(checker, member->location, "there is already a member '%s'", member->name->text);
    }
    *slot = (MemberSlot){member->name, holder};
  }
}

static void index_members(Checker *checker, Record *record) {
  record->slot_count = (size_t)1 << bits_length(count_names(record) * 3 / 2 + 1);
  record->slots = ARENA_ARRAY(checker->arena, MemberSlot, record->slot_count);
  VECTOR_EACH(member, &record->members) {
    index_member(checker, record, member, member);
  }
}

// Finds or declares the type. Only a type that is being defined may be changed.
static CType *find_tagged(Checker *checker, const Syntax *syntax, bool declares) {
  Name *tag = syntax->first ? syntax->first->name : NULL;
  CTypeKind kind = syntax->kind == SYNTAX_ENUM ? CTYPE_INTEGER : CTYPE_RECORD;
  bool is_union = syntax->name->word == WORD_UNION;
  const Binding *binding = tag ? scope_find(checker, NAME_SPACE_TAG, tag) : NULL;
  if (binding && (!declares || binding->scope == checker->at.scope)) {
    const Record *record = binding->type->record;
    if (binding->type->kind != kind || record->is_union != is_union) {
      CHECK_ERROR(checker, syntax->location, "'%s' is another kind of tag", tag->text);
    }
    if (syntax->third && (record->is_complete || record->is_being_defined)) {
      CHECK_ERROR(checker, syntax->location, "'%s %s' is defined twice", syntax->name->text,
                  tag->text);
    }
    return (CType *)binding->type;
  }
  CType model =
      kind == CTYPE_INTEGER ? *basic_type(checker, BASIC_UNSIGNED) : (CType){.kind = kind};
  model.record = ARENA_NEW(checker->arena, Record);
  *model.record = (Record){.tag = tag, .is_union = is_union, .alignment = 1};
  CType *type = ctype_new(&checker->types, model);
  if (tag) {
    scope_bind(checker, checker->at.scope, BINDING_TAG, tag)->type = type;
  }
  return type;
}

static void make_bit_field(Checker *checker, Member *member, const Syntax *syntax) {
  SignedBits width =
      constant_signed(check_integer_constant(checker, syntax, "a bit-field's width"));
  if (!ctype_is_integer(member->type)) {
    CHECK_ERROR(checker, member->location, "a bit-field must have an integer type");
  }
  if (width < (member->name != NULL) || width > member->type->width) {
    CHECK_ERROR(checker, member->location, "this width does not fit the bit-field's type");
  }
  member->is_bit_field = true;
  member->bit_width = (uint8_t)width;
  CType model = *member->type->unqualified;
  model.width = (uint8_t)width;
  member->type =
      ctype_qualified(&checker->types, ctype_new(&checker->types, model), member->type->qualifiers);
}

static void add_member(Checker *checker, Record *record, Member member) {
  const CType *type = member.type;
  if (type->kind == CTYPE_FUNCTION || (!ctype_is_complete(type) && type->kind != CTYPE_ARRAY)) {
    CHECK_ERROR(checker, member.location, "a member cannot have the type '%s'",
                ctype_describe(&checker->types, type));
  }
  if (type->is_variable) {
    CHECK_ERROR(checker, member.location, "members of variable length are not supported");
  }
  if (record->members.count > 0 && !ctype_is_complete(VECTOR_LAST(&record->members).type)) {
    CHECK_ERROR(checker, member.location, "no member may follow a flexible array");
  }
  uint32_t depth = 1;
  for (; type->kind == CTYPE_ARRAY; type = type->target) {
    depth++;
  }
  depth += type->record ? type->record->depth : 0;
  record->depth = depth > record->depth ? depth : record->depth;
  if (depth > LIMIT_TYPE_DEPTH) {
    CHECK_ERROR(checker, member.location, "this type is nested deeper than the limit of %d",
                LIMIT_TYPE_DEPTH);
  }
  Type element = member.is_bit_field ? type_void() : ctype_element_type(type);
  bool agrees = record->members.count == 0 || type_equal(record->element, element);
  record->element = agrees ? element : type_void();
  CONTEXT_PUSH(checker->context, &record->members, member);
}

static bool defines_untagged_record(const Syntax *specifiers) {
  SYNTAX_EACH(specifier, specifiers) {
    if (specifier->kind == SYNTAX_RECORD && !specifier->first) {
      return true;
    }
  }
  return false;
}

static void check_members(Checker *checker, Record *record, const Syntax *syntax, bool is_packed) {
  Specifiers specifiers = check_specifiers(checker, syntax->first, false);
  if (!syntax->second && defines_untagged_record(syntax->first)) {
    add_member(checker, record,
               (Member){.type = specifiers.type,
                        .is_packed = is_packed,
                        .alignment = specifiers.attributes.alignment,
                        .location = syntax->location});
  }
  SYNTAX_EACH(declared, syntax->second) {
    Attributes attributes;
    Member member = {.name = declared->first ? declared->name : NULL,
                     .location = declared->location};
    member.type =
        check_declarator(checker, &specifiers, declared->first, declared->second, &attributes);
    member.is_packed = is_packed || attributes.is_packed;
    member.alignment = attributes.alignment;
    if (declared->third) {
      make_bit_field(checker, &member, declared->third);
    }
    add_member(checker, record, member);
  }
}

const CType *check_record(Checker *checker, const Syntax *syntax, bool stands_alone) {
  const CType *type = find_tagged(checker, syntax, syntax->third || stands_alone);
  if (!syntax->third) {
    return type;
  }
  Record *record = type->record;
  record->is_being_defined = true;
  Attributes attributes = {0};
  attributes_read(checker, &attributes, syntax->second);
  SYNTAX_EACH(item, syntax->third->first) {
    if (item->kind == SYNTAX_STATIC_ASSERT) {
      check_static_assertion(checker, item);
    } else {
      check_members(checker, record, item, attributes.is_packed);
    }
  }
  if (!layout_record(record, syntax->third->pack, attributes.alignment,
                     ctype_maximum_size(&checker->types))) {
    CHECK_ERROR(checker, syntax->location, "this type is larger than the address space allows");
  }
  VECTOR_EACH(member, &record->members) {
    if (member->bit_offset + member->bit_width > BITS_MAXIMUM_WIDTH) {
      CHECK_ERROR(checker, member->location, "a bit-field over 17 bytes is not supported");
    }
  }
  index_members(checker, record);
  record->is_transparent = attributes.is_transparent;
  record->is_complete = true;
  return type;
}

static bool fits(const CType *type, SignedBits lowest, SignedBits highest) {
  Type range = ctype_value_type(type);
  SignedBits minimum = type->is_signed ? bits_signed(type_minimum(range), range.width) : 0;
  return lowest >= minimum && (highest < 0 || (Bits)highest <= type_maximum(range));
}

// The first type from `smallest` on that holds the range; unsigned if it can be.
static const CType *fitting_type(Checker *checker, Basic smallest, SignedBits lowest,
                                 SignedBits highest) {
  Basic basic = smallest + (lowest >= 0);
  while (basic < BASIC_INT128 && !fits(basic_type(checker, basic), lowest, highest)) {
    basic += 2;
  }
  return basic_type(checker, basic);
}

const CType *check_enum(Checker *checker, const Syntax *syntax) {
  CType *type = find_tagged(checker, syntax, syntax->third != NULL);
  if (!syntax->third) {
    return type;
  }
  type->record->is_being_defined = true;
  const CType *int_type = basic_type(checker, BASIC_INT);
  NodeList large = {0};
  SignedBits value = -1;
  SignedBits lowest = 0;
  SignedBits highest = 0;
  SYNTAX_EACH(item, syntax->third->first) {
    value = item->first
                ? constant_signed(check_integer_constant(checker, item->first, "an enumerator"))
                : (SignedBits)((Bits)value + 1);
    lowest = value < lowest ? value : lowest;
    highest = value > highest ? value : highest;
    const CType *own =
        fits(int_type, value, value) ? int_type : fitting_type(checker, BASIC_INT, value, value);
    Node *constant = node_constant(checker, own, (Bits)value, item->location);
    scope_bind(checker, checker->at.scope, BINDING_ENUMERATOR, item->name)->enumerator = constant;
    if (own != int_type) {
      CONTEXT_PUSH(checker->context, &large, constant);
    }
  }
  Attributes attributes = {0};
  attributes_read(checker, &attributes, syntax->second);
  Basic smallest = attributes.is_packed ? BASIC_SIGNED_CHAR : BASIC_INT;
  Record *record = type->record;
  *type = *attributes_apply(checker, &attributes, fitting_type(checker, smallest, lowest, highest));
  type->record = record;
  type->unqualified = type;
  type->pointer = NULL;
  record->is_complete = true;
  VECTOR_EACH(constant, &large) {
    **constant = *node_convert(checker, *constant, type);
  }
  return type;
}
