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

void exposure_add(Checker *checker, const Node *place, const CType *target) {
  Symbol *root = tree_root(place);
  if (root) {
    root->exposures++;
  }
  const CType *holder = holder_of(place, target);
  if (!holder) {
    return;
  }
  Record *record = target->record;
  record->inner_exposures++;
  // Sizes serve to recognise a holder on the heap, where no variable is.
  bool is_known = root || ctype_size(holder) == 0;
  VECTOR_EACH(size, &record->holder_sizes) {
    is_known |= *size == ctype_size(holder);
  }
  if (!is_known) {
    CONTEXT_PUSH(checker->context, &record->holder_sizes, ctype_size(holder));
  }
}

void exposure_take_back(const Node *place, const CType *target) {
  Symbol *root = tree_root(place);
  if (root && root->exposures > 0) {
    root->exposures--;
  }
  if (holder_of(place, target) && target->record->inner_exposures > 0) {
    target->record->inner_exposures--;
  }
}
