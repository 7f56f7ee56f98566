// A library call that is spelled out as calls of parts of its model.
#pragma once

#include "frontend/typing/checker.h"

// Calls the model `part`, and notes for messages that the user called `whole`.
static inline Node *parts_call(Checker *checker, const char *whole, const char *part,
                               NodeList arguments, Location location) {
  Node *call = call_model(checker, part, arguments, location);
  if (call->kind == NODE_CALL) {
    call->call->whole = whole;
  }
  return call;
}
