// Calls of sprintf and snprintf that surely stay within what is modelled.
#pragma once

#include "frontend/typing/checker.h"

// NULL for any other call.
Node *plain_format_call(Checker *checker, Symbol *function, NodeList arguments, Location location);
