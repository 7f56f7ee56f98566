// --havoc-undefined-functions: a function without a body may overwrite each object that its
// arguments lead to. The types say where further pointers lie. Where they do not tell, or the
// pointers go on for too long, a premise says so.
#include "frontend/typing/checker.h"
#include "frontend/typing/intrinsics/intrinsic.h"

enum {
  MOST_STEPS = 3,     // from one object to the next
  MOST_POINTERS = 64, // for one argument
};

typedef struct Walk {
  Checker *checker;
  unsigned pointers;
  bool is_complete;
} Walk;

static Node *only_if(Checker *checker, Node *condition, Node *effect) {
  Node *nothing = node_nothing(checker, condition->location);
  return node_conditional(checker, condition->location, condition,
                          node_convert(checker, effect, nothing->type), nothing);
}

static Node *overwrite_object(Checker *checker, Node *pointer) {
  Location location = pointer->location;
  const CType *size = checker->types.size;
  const CType *truth = basic_type(checker, BASIC_BOOL);
  Node *back = node_operator(
      checker, OPERATOR_NEGATE, size, location,
      node_operator(checker, OPERATOR_POINTER_OFFSET, size, location, pointer, NULL), NULL);
  Node *start = node_operator(checker, OPERATOR_POINTER_ADD, checker->types.void_pointer, location,
                              pointer, back);
  Node *length = node_operator(checker, OPERATOR_OBJECT_SIZE, size, location, pointer, NULL);
  NodeList arguments = {0};
  CONTEXT_PUSH(checker->context, &arguments, start);
  CONTEXT_PUSH(checker->context, &arguments, length);
  Node *is_writable = node_operator(checker, OPERATOR_WRITABLE, truth, location, start,
                                    node_constant(checker, size, 1, location));
  Node *is_chosen = node_new(checker, NODE_ANY, truth, location, NULL, NULL, NULL);
  return only_if(checker, node_logical(checker, NODE_AND, location, is_writable, is_chosen),
                 call_model(checker, "__ctrbmc_overwrite", arguments, location));
}

static Node *follow(Walk *walk, Node *value, unsigned steps);

// What lies further on goes first, while the pointers to it are still there.
static Node *follow_pointer(Walk *walk, Node *value, unsigned steps) {
  Checker *checker = walk->checker;
  const CType *target = value->type->target;
  if (target->kind == CTYPE_FUNCTION || steps == MOST_STEPS) {
    walk->is_complete = false;
    return NULL;
  }
  walk->pointers++;
  Node *effects = NULL;
  Node *pointer = node_save(checker, &effects, value);
  // The pointer may be to the first of many, and only that one is followed.
  walk->is_complete &=
      ctype_is_complete(target) && !target->is_variable && !ctype_holds_pointer(target);
  Node *further = ctype_holds_pointer(target) && !target->is_variable
                      ? follow(walk, node_dereference(checker, pointer), steps + 1)
                      : NULL;
  if (further) {
    Node *is_readable =
        node_operator(checker, OPERATOR_READABLE, basic_type(checker, BASIC_BOOL), value->location,
                      pointer, node_size(checker, target, value->location));
    effects = node_comma(checker, effects, only_if(checker, is_readable, further));
  }
  return node_comma(checker, effects, overwrite_object(checker, pointer));
}

static Node *follow(Walk *walk, Node *value, unsigned steps) {
  Checker *checker = walk->checker;
  const CType *type = value->type;
  if (!ctype_holds_pointer(type) || value->kind == NODE_CONSTANT || literal_symbol(value)) {
    return NULL;
  }
  if (walk->pointers >= MOST_POINTERS) {
    walk->is_complete = false;
    return NULL;
  }
  if (type->kind == CTYPE_POINTER) {
    return follow_pointer(walk, value, steps);
  }
  bool is_array = type->kind == CTYPE_ARRAY;
  uint64_t count = is_array ? type->length : type->record->members.count;
  walk->is_complete &= !is_array || count <= MOST_POINTERS;
  Node *effects = NULL;
  for (uint64_t i = 0; i < count && (!is_array || i < MOST_POINTERS); i++) {
    const Member *member = is_array ? NULL : &type->record->members.items[i];
    Node *part = member ? node_part(checker, value, member->type->unqualified, member->offset)
                        : node_part(checker, value, type->target, i * ctype_size(type->target));
    walk->pointers +=
        member && ctype_holds_pointer(member->type) && member->type->kind != CTYPE_POINTER;
    effects = node_comma(checker, effects, follow(walk, part, steps));
  }
  return effects;
}

bool havoc_applies(const Checker *checker, Symbol *function) {
  return checker->context->options->havoc_undefined_functions && !function->is_defined &&
         !function->is_noreturn && !link_signals_error(function) && !link_is_unmodelled(function) &&
         !intrinsic_find(function);
}

static bool is_untyped(const CType *type) {
  return type->kind == CTYPE_POINTER && type->target->kind == CTYPE_VOID;
}

static Node *follow_all(Checker *checker, const Symbol *function, Node *value) {
  Walk walk = {.checker = checker, .is_complete = true};
  Node *effects = follow(&walk, value, 0);
  return walk.is_complete ? effects
                          : node_comma(checker, effects,
                                       node_premise(checker, PREMISE_REACH, value->location,
                                                    function->name->text));
}

Node *havoc_reach(Checker *checker, const Symbol *function, Node *value) {
  // A direct call knows more about such an argument, and lowering notes when there are others.
  return is_untyped(value->type) ? overwrite_object(checker, value)
                                 : follow_all(checker, function, value);
}

Node *havoc_hidden_arguments(Checker *checker, const Symbol *function, NodeList arguments) {
  const CTypeList *parameters = &function->type->parameters;
  Node *values = NULL;
  Node *effects = NULL;
  for (size_t i = arguments.count; i-- > 0;) {
    Node *value = arguments.items[i];
    if (literal_symbol(value) || value->type->kind == CTYPE_VOID) {
      continue;
    }
    while (is_untyped(value->type) && value->kind == NODE_CONVERT &&
           value->first->type->kind == CTYPE_POINTER) {
      value = value->first;
    }
    arguments.items[i] = node_save(checker, &values, value);
    if (i >= parameters->count || is_untyped(parameters->items[i])) {
      effects = node_comma(checker, effects, follow_all(checker, function, arguments.items[i]));
    }
  }
  return node_comma(checker, values, effects);
}
