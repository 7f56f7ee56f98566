// Notes what the program makes pointers to. No pointer leads to a variable that is never exposed.
// A pointer to a struct that is never exposed inside something else does not lead into the middle
// of other data, so whatever follows that struct was allocated for its last member.
#include "frontend/typing/checker.h"

// What has room for other data right after the `target` at the start of the place; else NULL.
static const CType *holder_of(const Node *place, const CType *target) {
  if (target->kind != CTYPE_RECORD) {
    return NULL;
  }
  bool is_followed = place->type->kind == CTYPE_ARRAY;
  while (place->kind == NODE_MEMBER || (place->kind == NODE_INDEX && tree_indexed_array(place))) {
    is_followed |= !tree_is_last_member(place);
    place = place->kind == NODE_MEMBER ? place->first : tree_indexed_array(place);
  }
  return is_followed ? place->type : NULL;
}

// Returns whether the size is new.
static bool add_size(Checker *checker, ByteCounts *sizes, uint64_t size) {
  VECTOR_EACH(known, sizes) {
    if (*known == size) {
      return false;
    }
  }
  CONTEXT_PUSH(checker->context, sizes, size);
  return true;
}

static void add_inner(Checker *checker, Record *record, uint64_t holder_size) {
  record->inner_exposures++;
  if (holder_size > 0) {
    add_size(checker, &record->holder_sizes, holder_size);
  }
}

// A pointer into a variable may be converted to one to any struct in it.
static void add_variable(Checker *checker, const CType *type, bool is_followed, uint64_t size) {
  for (; type->kind == CTYPE_ARRAY; type = type->target) {
    is_followed = true;
  }
  if (type->kind != CTYPE_RECORD) {
    return;
  }
  Record *record = type->record;
  if (is_followed ? !add_size(checker, &record->variable_sizes, size)
                  : record->searched_size == size + 1) {
    return;
  }
  record->searched_size = size + 1;
  VECTOR_EACH(member, &record->members) {
    bool is_last = record->is_union || member == &VECTOR_LAST(&record->members);
    add_variable(checker, member->type, is_followed || !is_last, size);
  }
}

void exposure_add(Checker *checker, const Node *place, const CType *target) {
  Symbol *root = tree_root(place);
  if (root) {
    root->exposures++;
    bool has_size = ctype_is_complete(root->type) && !root->type->is_variable;
    add_variable(checker, root->type, false, has_size ? ctype_size(root->type) : 0);
    return;
  }
  const CType *holder = holder_of(place, target);
  if (holder) {
    add_inner(checker, target->record, ctype_size(holder));
  }
}

void exposure_convert(Checker *checker, const CType *from, const CType *to) {
  if (to->kind != CTYPE_RECORD || ctype_size(from) <= ctype_size(to)) {
    return;
  }
  const CType *first = from;
  while (first->record != to->record) {
    if (first->kind == CTYPE_ARRAY) {
      first = first->target;
    } else if (first->kind == CTYPE_RECORD && !first->record->is_union &&
               first->record->members.count > 0) {
      first = first->record->members.items[0].type;
    } else {
      return;
    }
  }
  add_inner(checker, to->record, ctype_size(from));
}

void exposure_take_back(const Node *place, const CType *target) {
  Symbol *root = tree_root(place);
  if (root && root->exposures > 0) {
    root->exposures--;
  }
  if (!root && holder_of(place, target) && target->record->inner_exposures > 0) {
    target->record->inner_exposures--;
  }
}
