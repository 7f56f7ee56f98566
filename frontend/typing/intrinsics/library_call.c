// What the expansions of library calls have in common: preconditions, and effects on errno.
#include "frontend/typing/intrinsics/memory.h"

#include <string.h>

static Node *property(Checker *checker, PropertyKind kind, Node *condition, const char *fault,
                      Location location) {
  Node *node = node_new(checker, NODE_ASSERT, basic_type(checker, BASIC_VOID), location, condition,
                        NULL, NULL);
  node->operation = (uint8_t)kind;
  node->text = fault;
  return node;
}

Node *library_call_require(Checker *checker, Node *condition, const char *fault,
                           Location location) {
  if (condition->kind == NODE_CONSTANT && constant_is_true(condition)) {
    return node_nothing(checker, location);
  }
  return property(checker, PROPERTY_PRECONDITION, condition, fault, location);
}

Node *library_call_give_up(Checker *checker, Node *condition, const char *fault,
                           Location location) {
  Node *unknown = node_unsupported(checker, basic_type(checker, BASIC_VOID), location,
                                   arena_format(checker->arena, "a call in which %s", fault));
  return node_conditional(checker, location, condition, unknown, node_nothing(checker, location));
}

Node *library_call_rely(Checker *checker, Node *condition, const char *fault, Location location) {
  Node *effects = NULL;
  condition = node_save(checker, &effects, condition);
  effects = node_comma(checker, effects, library_call_require(checker, condition, fault, location));
  Node *is_violated = operator_unary(checker, WORD_NOT, condition, location);
  return node_comma(checker, effects, library_call_give_up(checker, is_violated, fault, location));
}

static const char *fault_of(const Invocation *call) {
  const char *text = literal_text(call->arguments[1]);
  return text ? text : call->name->text;
}

Node *library_call_expand_rely(Invocation *call) {
  return library_call_rely(call->checker, call->arguments[0], fault_of(call), call->location);
}

Node *library_call_expand_access(Invocation *call) {
  return property(call->checker, PROPERTY_DEREFERENCE, call->arguments[0], fault_of(call),
                  call->location);
}

const char *library_call_name(const Invocation *call) {
  static const char PREFIX[] = "__builtin_";
  const Environment *at = &call->checker->at;
  const Name *name = at->is_library && at->function ? at->function->name : call->name;
  return name->text + (name_starts_with(name, PREFIX) ? strlen(PREFIX) : 0);
}

Node *library_call_for_errno(Checker *checker, const char *name, Location location) {
  bool sees_errno =
      checker->at.function && context_name(checker->context, "__errno_location")->external;
  return sees_errno ? call_model(checker, name, (NodeList){0}, location) : NULL;
}
