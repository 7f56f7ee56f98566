// Flattens an initializer, with its designators and omitted braces, into parts at byte offsets.
#include "frontend/parse/table.h"
#include "frontend/typing/checker.h"
#include "frontend/typing/packing.h"

// An object or a part of one.
typedef struct Target {
  const CType *type;
  uint64_t offset;
  const Member *bit_field;
} Target;

// An aggregate that is being filled, and the position of its next member or element.
typedef struct Frame {
  Target aggregate;
  uint64_t index;
  uint64_t range_bytes; // how far back the range that it is given now reaches
  bool has_range;       // now or before, at any depth
} Frame;

// `[first ... first + extra]`: the parts made for the first element are repeated.
typedef struct Range {
  uint64_t extra;
  uint64_t stride;
} Range;

typedef VECTOR(Range) RangeList;

typedef struct Filler {
  Checker *checker;
  Contents *contents;
  VECTOR(Frame) frames;
  bool has_range;
  bool has_whole_record; // a struct or union was given a value of its type
  bool has_later_member; // a union was given another member than its first
  bool is_static;
  Packing *packing; // while the elements are those of a static variable's table
} Filler;

static void push_part(Filler *filler, Part part, Location location) {
  if (filler->contents->parts.count >= LIMIT_INITIALIZER_VALUES) {
    CHECK_ERROR(filler->checker, location, "this initializer is over the limit of %d values",
                LIMIT_INITIALIZER_VALUES);
  }
  CONTEXT_PUSH(filler->checker->context, &filler->contents->parts, part);
  if (part.offset + part.size > filler->contents->extent) {
    filler->contents->extent = part.offset + part.size;
  }
}

static void add_packed(Filler *filler) {
  if (filler->packing && filler->packing->size > 0) {
    Part part = packing_take(filler->checker, filler->packing);
    push_part(filler, part, part.value->location);
  }
}

static void add_part(Filler *filler, Part part, Location location) {
  add_packed(filler);
  push_part(filler, part, location);
}

// Returns false if the constant must have a part of its own. Packed bytes cover the gaps between
// them with zeros, so they lie past all other parts.
static bool pack(Filler *filler, Part part, const CType *type) {
  if (!packing_has_room(filler->packing, &part)) {
    add_packed(filler);
  }
  return part.offset >= filler->contents->extent &&
         packing_add(filler->checker, filler->packing, part, type);
}

// Initialising an aggregate again discards what it was given before.
static void clear_if_written(Filler *filler, Target target, Location location) {
  if (target.offset < filler->contents->extent) {
    add_part(filler, (Part){.offset = target.offset, .size = ctype_size(target.type)}, location);
  }
}

static void add_value(Filler *filler, Target target, Node *value) {
  Checker *checker = filler->checker;
  const Member *field = target.bit_field;
  uint64_t size = field ? (field->bit_offset + field->bit_width + 7U) / 8 : ctype_size(target.type);
  if (filler->packing) {
    if (pack(filler, (Part){target.offset, size, field, value}, target.type)) {
      return;
    }
    value = packing_keep(checker, value);
  }
  value = convert_as_assigned(checker, node_value(checker, value), target.type);
  add_part(filler, (Part){target.offset, size, field, value}, value->location);
}

static bool is_string_for(const CType *type, const Node *value) {
  return type->kind == CTYPE_ARRAY && value->kind == NODE_SYMBOL && literal_symbol(value) &&
         type->target->kind == CTYPE_INTEGER && type->target->size == value->type->target->size;
}

// Returns the length of the string.
static uint64_t add_string(Filler *filler, Target target, Node *string) {
  uint64_t size = string->type->size;
  if (target.type->has_length && target.type->size < size) {
    size = target.type->size;
  }
  clear_if_written(filler, target, string->location);
  add_part(filler, (Part){.offset = target.offset, .size = size, .value = string},
           string->location);
  return string->type->length;
}

static bool has_members(const CType *type) {
  return type->kind == CTYPE_ARRAY || type->kind == CTYPE_RECORD || type->kind == CTYPE_VECTOR;
}

// Skips padding, and tells whether anything is left.
static bool has_next(Frame *frame) {
  const CType *type = frame->aggregate.type;
  if (type->kind != CTYPE_RECORD) {
    return frame->index < type->length || (type->kind == CTYPE_ARRAY && !type->has_length);
  }
  const Record *record = type->record;
  while (frame->index < record->members.count && record->members.items[frame->index].is_bit_field &&
         !record->members.items[frame->index].name) {
    frame->index++;
  }
  return frame->index < record->members.count;
}

static Target current(const Filler *filler) {
  const Frame *frame = &VECTOR_LAST(&filler->frames);
  const CType *type = frame->aggregate.type;
  if (type->kind != CTYPE_RECORD) {
    return (Target){type->target, frame->aggregate.offset + frame->index * ctype_size(type->target),
                    NULL};
  }
  const Member *member = &type->record->members.items[frame->index];
  return (Target){member->type, frame->aggregate.offset + member->offset,
                  member->is_bit_field ? member : NULL};
}

static void enter(Filler *filler, Target aggregate) {
  CONTEXT_PUSH(filler->checker->context, &filler->frames, (Frame){.aggregate = aggregate});
}

static void advance(Filler *filler) {
  Frame *frame = &VECTOR_LAST(&filler->frames);
  const CType *type = frame->aggregate.type;
  bool is_union = type->kind == CTYPE_RECORD && type->record->is_union;
  frame->index = is_union ? type->record->members.count : frame->index + 1;
}

// Leaves the aggregates above `base` that are full. Returns false if all are.
static bool find_room(Filler *filler, size_t base) {
  while (!has_next(&VECTOR_LAST(&filler->frames))) {
    if (filler->frames.count == base + 1) {
      return false;
    }
    filler->frames.count--;
    advance(filler);
  }
  return true;
}

static void designate_field(Filler *filler, const Syntax *designator) {
  for (;;) {
    Frame *frame = &VECTOR_LAST(&filler->frames);
    const CType *type = frame->aggregate.type;
    const Member *member =
        type->kind == CTYPE_RECORD ? record_find(type->record, designator->name) : NULL;
    if (!member) {
      CHECK_ERROR(filler->checker, designator->location, "'%s' has no member '%s'",
                  ctype_describe(&filler->checker->types, type), designator->name->text);
    }
    frame->index = (uint64_t)(member - type->record->members.items);
    if (member->name) {
      return;
    }
    enter(filler, current(filler));
  }
}

static void designate_index(Filler *filler, const Syntax *designator, RangeList *ranges) {
  Checker *checker = filler->checker;
  SignedBits low = constant_signed(check_integer_constant(checker, designator->first, "an index"));
  SignedBits high = low;
  if (designator->second) {
    high = constant_signed(check_integer_constant(checker, designator->second, "an index"));
  }
  Frame *frame = &VECTOR_LAST(&filler->frames);
  const CType *type = frame->aggregate.type;
  if (type->kind != CTYPE_ARRAY || low < 0 || high < low ||
      high >= (type->has_length ? type->length : ctype_maximum_size(&checker->types))) {
    CHECK_ERROR(checker, designator->location, "there is no such element");
  }
  check_array_type(checker, type->target, (uint64_t)high + 1, designator->location);
  frame->index = (uint64_t)high;
  if (low < high) {
    Range range = {(uint64_t)(high - low), ctype_size(type->target)};
    CONTEXT_PUSH(checker->context, ranges, range);
    frame->range_bytes = range.extra * range.stride;
    VECTOR_EACH(outer, &filler->frames) {
      outer->has_range = true;
    }
  }
}

static RangeList designate(Filler *filler, const Syntax *designators) {
  RangeList ranges = {0};
  SYNTAX_EACH(designator, designators) {
    if (designator != designators) {
      enter(filler, current(filler));
    }
    if (designator->kind == SYNTAX_FIELD_DESIGNATOR) {
      designate_field(filler, designator);
    } else {
      designate_index(filler, designator, &ranges);
    }
  }
  return ranges;
}

// The parts from `start` on were made for the last element of the range.
static void repeat(Filler *filler, size_t start, Range range, Location location) {
  PartList *parts = &filler->contents->parts;
  size_t end = parts->count;
  filler->has_range = true;
  for (size_t i = start; i < end; i++) {
    Part part = parts->items[i];
    if (part.value && part.value->effects) {
      Node *prefix = NULL;
      part.value = node_save(filler->checker, &prefix, part.value);
      parts->items[i].value = node_comma(filler->checker, prefix, part.value);
    }
    for (uint64_t copy = 0; copy < range.extra; copy++) {
      part.offset -= range.stride;
      add_part(filler, part, location);
    }
  }
}

// What a record was given last: a member of a union, by its position + 1, or a value of its type.
static const uint64_t GIVEN_WHOLE = UINT64_MAX;

static uint64_t record_key(const Filler *filler, uint64_t offset, size_t depth) {
  return hash_combine(hash_combine((uintptr_t)filler->contents, offset), depth);
}

// Prepares the records on the way to the current place. A union that changes its member starts from
// zeros. Of an earlier value for a whole record, gcc drops the rest and clang keeps it.
static void reopen_records(Filler *filler, size_t base, Location location) {
  Map *given = &filler->checker->context->initialised_records;
  uint64_t range_bytes = 0;
  bool may_be_in_range = false; // then what it was given is only noted for the last element
  for (size_t depth = base; depth < filler->frames.count; depth++) {
    const Frame *frame = &filler->frames.items[depth];
    Target record = frame->aggregate;
    if (record.type->kind != CTYPE_RECORD) {
      range_bytes += frame->range_bytes;
      may_be_in_range |= filler->frames.items[base].has_range;
      continue;
    }
    bool is_union = record.type->record->is_union;
    if (!is_union && !filler->has_whole_record) {
      continue;
    }
    uint64_t key = record_key(filler, record.offset, depth);
    uint64_t earlier = map_get(given, key);
    bool is_reopened = depth > base && record.offset - range_bytes < filler->contents->extent;
    filler->has_later_member |= is_union && frame->index > 0;
    bool may_differ = may_be_in_range && (filler->has_later_member || filler->has_whole_record);
    if (is_reopened && (earlier == GIVEN_WHOLE || may_differ)) {
      CHECK_ERROR(filler->checker, location,
                  "overriding a part of an earlier value for '%s' is not supported: use braces",
                  ctype_describe(&filler->checker->types, record.type));
    }
    if (is_union && earlier != frame->index + 1) {
      if (earlier) {
        add_packed(filler);
        clear_if_written(filler, record, location);
      }
      map_put(given, key, frame->index + 1);
    }
  }
}

static void note_whole_record(Filler *filler, Target record) {
  filler->has_whole_record = true;
  map_put(&filler->checker->context->initialised_records,
          record_key(filler, record.offset, filler->frames.count), GIVEN_WHOLE);
}

static uint64_t fill(Filler *filler, Target target, const Syntax *syntax);

// Puts the value in the first place that takes it, entering aggregates as needed.
static void place_value(Filler *filler, size_t base, Node *value) {
  while (find_room(filler, base)) {
    Target target = current(filler);
    if (is_string_for(target.type, value)) {
      reopen_records(filler, base, value->location);
      add_string(filler, target, value);
    } else if (!has_members(target.type) ||
               (target.type->kind != CTYPE_ARRAY &&
                ctype_compatible(target.type->unqualified, value->type->unqualified))) {
      reopen_records(filler, base, value->location);
      add_value(filler, target, value);
      if (target.type->kind == CTYPE_RECORD) {
        note_whole_record(filler, target);
      }
    } else if (ctype_size(target.type) > 0 || !ctype_is_complete(target.type)) {
      enter(filler, target);
      continue;
    }
    advance(filler);
    return;
  }
}

static Node *check_element(Filler *filler, const Syntax *syntax) {
  return filler->packing ? packing_check(filler->checker, syntax)
                         : check_expression(filler->checker, syntax);
}

static uint64_t fill_elements(Filler *filler, size_t base, const Syntax *elements, uint64_t length);

static uint64_t fill_table(Filler *filler, size_t base, const Syntax *table, uint64_t length) {
  Context *context = filler->checker->context;
  if (!filler->is_static) {
    return fill_elements(filler, base, table_elements(context, table, &context->arena), length);
  }
  Packing packing = {0};
  filler->packing = &packing;
  length =
      fill_elements(filler, base, table_elements(context, table, &context->names.scratch), length);
  add_packed(filler);
  filler->packing = NULL;
  arena_free(&context->names.scratch);
  return length;
}

// Fills the aggregate in the frame `base`, which has `length` elements so far. Returns how many it
// has then.
static uint64_t fill_elements(Filler *filler, size_t base, const Syntax *elements,
                              uint64_t length) {
  SYNTAX_EACH(element, elements) {
    if (element->kind == SYNTAX_TABLE) {
      length = fill_table(filler, base, element, length);
      continue;
    }
    const Syntax *syntax = element;
    RangeList ranges = {0};
    if (element->kind == SYNTAX_DESIGNATION) {
      filler->frames.count = base + 1;
      ranges = designate(filler, element->first);
      syntax = element->second;
    }
    if (!find_room(filler, base)) {
      continue; // gcc drops what is too much
    }
    uint64_t index = filler->frames.items[base].index;
    length = index >= length ? index + 1 : length;
    size_t start = filler->contents->parts.count;
    if (syntax->kind == SYNTAX_BRACES) {
      reopen_records(filler, base, syntax->location);
      fill(filler, current(filler), syntax);
      advance(filler);
    } else {
      place_value(filler, base, check_element(filler, syntax));
    }
    while (ranges.count > 0) {
      repeat(filler, start, VECTOR_POP(&ranges), syntax->location);
    }
    for (size_t depth = base; depth < filler->frames.count; depth++) {
      filler->frames.items[depth].range_bytes = 0;
    }
  }
  return length;
}

static uint64_t fill_members(Filler *filler, Target target, const Syntax *elements) {
  size_t base = filler->frames.count;
  enter(filler, target);
  uint64_t length = fill_elements(filler, base, elements, 0);
  filler->frames.count = base;
  return length;
}

static bool is_braced_string(const CType *type, const Syntax *first) {
  while (first && first->kind == SYNTAX_PARENTHESES) {
    first = first->first;
  }
  return first && first->kind == SYNTAX_STRING && type->kind == CTYPE_ARRAY &&
         type->target->kind == CTYPE_INTEGER;
}

// Returns the number of elements that an array was given.
static uint64_t fill(Filler *filler, Target target, const Syntax *syntax) {
  Checker *checker = filler->checker;
  if (syntax->kind == SYNTAX_DESIGNATION) {
    CHECK_ERROR(checker, syntax->location, "a scalar has no members or elements");
  }
  if (syntax->kind == SYNTAX_TABLE) {
    syntax = table_elements(checker->context, syntax, checker->arena); // a scalar takes the first
  }
  if (syntax->kind != SYNTAX_BRACES) {
    Node *value = check_element(filler, syntax);
    if (is_string_for(target.type, value)) {
      return add_string(filler, target, value);
    }
    add_value(filler, target, value);
    return 0;
  }
  checker_descend(checker, syntax->location);
  uint64_t length = 0;
  if (has_members(target.type) && !is_braced_string(target.type, syntax->first)) {
    clear_if_written(filler, target, syntax->location);
    length = fill_members(filler, target, syntax->first);
  } else if (syntax->first) {
    length = fill(filler, target, syntax->first);
  } else {
    add_value(filler, target, node_int(checker, 0, syntax->location));
  }
  checker_ascend(checker);
  return length;
}

static int compare_places(const void *left, const void *right) {
  const Part *one = *(Part *const *)left;
  const Part *other = *(Part *const *)right;
  uint64_t bit = 8 * one->offset + (one->bit_field ? one->bit_field->bit_offset : 0);
  uint64_t other_bit = 8 * other->offset + (other->bit_field ? other->bit_field->bit_offset : 0);
  return bit != other_bit ? (bit > other_bit) - (bit < other_bit) : (one > other) - (one < other);
}

// gcc evaluates the values in the order of the members, whatever that of the designators is.
static void evaluate_by_place(Checker *checker, PartList *parts) {
  VECTOR(Part *) varying = {0};
  bool is_sorted = true;
  unsigned effects = 0;
  VECTOR_EACH(part, parts) {
    if (part->value && part->value->kind != NODE_CONSTANT &&
        part->value->type->kind != CTYPE_ARRAY) {
      is_sorted &= varying.count == 0 || compare_places(&VECTOR_LAST(&varying), &part) < 0;
      effects |= part->value->effects;
      CONTEXT_PUSH(checker->context, &varying, part);
    }
  }
  if (is_sorted || !effects) {
    return;
  }
  Part *first = varying.items[0];
  qsort(varying.items, varying.count, sizeof(Part *), compare_places);
  Node *prefix = NULL;
  VECTOR_EACH(part, &varying) {
    (*part)->value = node_save(checker, &prefix, (*part)->value);
  }
  first->value = node_comma(checker, prefix, first->value);
}

void check_initializer(Checker *checker, Symbol *symbol, const Syntax *syntax) {
  const CType *type = symbol->type;
  if (type->kind == CTYPE_FUNCTION || type->is_variable ||
      (type->kind != CTYPE_ARRAY && !ctype_is_complete(type))) {
    CHECK_ERROR(checker, symbol->location, "an object of type '%s' cannot be initialised",
                ctype_describe(&checker->types, type));
  }
  bool was_static = checker->at.in_static_initializer;
  checker->at.in_static_initializer = symbol->is_static;
  Filler filler = {.checker = checker,
                   .contents = ARENA_NEW(checker->arena, Contents),
                   .is_static = symbol->is_static && has_members(type)};
  uint64_t length = fill(&filler, (Target){.type = type}, syntax);
  checker->at.in_static_initializer = was_static;
  if (!ctype_is_complete(type)) {
    symbol->type = check_array_type(checker, type->target, length, symbol->location);
  }
  symbol->contents = filler.contents;
  if (symbol->is_static) {
    static_data_evaluate(checker, symbol);
  } else if (!filler.has_range) {
    evaluate_by_place(checker, &filler.contents->parts);
  }
}

Contents *contents_of_value(Checker *checker, Node *value) {
  Contents *contents = ARENA_NEW(checker->arena, Contents);
  contents->extent = ctype_size(value->type);
  CONTEXT_PUSH(checker->context, &contents->parts,
               (Part){.size = contents->extent, .value = value});
  return contents;
}
