// A rough account of what code reads and writes, to tell operands that cannot affect each other.
// It runs on the typed tree, before there is a program for analysis/ to look at. Objects fall into
// 64 classes: one for all that a pointer may lead to, and the rest for other static variables. Two
// objects in one class only make us explore an order that changes nothing.
#include "frontend/lower/lowerer.h"

enum {
  CLASS_COUNT = 64,
  EXPOSED = 1,
  MOST_OPERAND_NODES = 1000, // a larger operand is taken to touch everything
};

static const Footprint EVERYTHING = {UINT64_MAX, UINT64_MAX};

typedef struct CallEdge {
  Definition *caller;
  const Definition *callee;
} CallEdge;

typedef struct Survey {
  Context *context;
  Footprint found;
  size_t budget;
  size_t steps;         // calls, and reads of what a call may change
  Definition *function; // or NULL for an operand
  VECTOR(CallEdge) calls;
} Survey;

static bool include(Footprint *whole, Footprint part) {
  bool grows = (part.reads & ~whole->reads) || (part.writes & ~whole->writes);
  whole->reads |= part.reads;
  whole->writes |= part.writes;
  return grows;
}

static uint64_t class_of(const Survey *survey, const Node *place) {
  const Symbol *root = tree_root(place);
  if (!root) {
    return EXPOSED;
  }
  if (!root->is_static) {
    return !survey->function && root->exposures > 0 ? EXPOSED : 0; // a callee's are its own
  }
  root = root->alias ? root->alias : root;
  uint64_t own =
      (uint64_t)2 << (root->location.line * 7 + root->location.column) % (CLASS_COUNT - 1);
  return root->exposures > 0 ? EXPOSED : own;
}

static void survey_node(Survey *survey, const Node *node);

static void survey_contents(Survey *survey, const Symbol *symbol) {
  if (symbol->contents) {
    VECTOR_EACH(part, &symbol->contents->parts) {
      survey_node(survey, part->value);
    }
  }
}

static void survey_statements(Survey *survey, const Statement *statement) {
  for (; statement; statement = statement->next) {
    survey_node(survey, statement->value);
    survey_statements(survey, statement->body);
    if (statement->kind == STATEMENT_IF) {
      survey_statements(survey, statement->otherwise);
    } else if (statement->kind == STATEMENT_WHILE) {
      survey_node(survey, statement->step);
    } else if (statement->kind == STATEMENT_DECLARE) {
      survey_contents(survey, statement->symbol);
      survey_node(survey, statement->symbol->cleanup);
    }
  }
}

// What it takes to find the place, without touching it.
static void survey_address(Survey *survey, const Node *place) {
  if (place->kind == NODE_MEMBER) {
    survey_address(survey, place->first);
  } else if (place->kind == NODE_LITERAL) {
    survey_contents(survey, place->symbol);
  } else if (place->kind == NODE_DEREFERENCE || place->kind == NODE_INDEX) {
    survey_node(survey, place->first);
    survey_node(survey, place->second);
  } else if (place->kind != NODE_SYMBOL) {
    survey_node(survey, place);
  }
}

static void survey_call(Survey *survey, const Node *call) {
  VECTOR_EACH(argument, &call->call->arguments) {
    survey_node(survey, *argument);
  }
  const Symbol *callee = call->first->kind == NODE_ADDRESS ? tree_root(call->first->first) : NULL;
  const Definition *definition =
      callee ? (callee->alias ? callee->alias : callee)->definition : NULL;
  if (definition && survey->function) {
    CONTEXT_PUSH(survey->context, &survey->calls, (CallEdge){survey->function, definition});
  } else {
    include(&survey->found, definition ? definition->footprint : EVERYTHING);
  }
}

static void survey_node(Survey *survey, const Node *node) {
  if (!node) {
    return;
  }
  if (survey->budget == 0) {
    survey->found = EVERYTHING;
    return;
  }
  survey->budget--;
  if (node->kind >= NODE_SYMBOL && node->kind <= NODE_MEMBER) {
    survey->found.reads |= class_of(survey, node);
    survey->steps += class_of(survey, node) != 0;
    survey_address(survey, node);
    return;
  }
  switch (node->kind) {
  case NODE_ADDRESS:
    survey_address(survey, node->first);
    return;
  case NODE_CALL:
    survey->steps++;
    survey_call(survey, node);
    return;
  case NODE_ASSIGN:
  case NODE_MODIFY:
    survey->found.writes |= class_of(survey, node->first);
    survey->steps += class_of(survey, node->first) != 0; // gcc reads it again for the value
    break;
  case NODE_STATEMENTS:
    survey_statements(survey, node->statement);
    break;
  case NODE_FREE:
  case NODE_COPY:
  case NODE_FILL:
    survey->found.writes |= EXPOSED;
    break;
  default:
    break;
  }
  survey_node(survey, node->first);
  survey_node(survey, node->second);
  survey_node(survey, node->third);
}

static void survey_functions(Lowerer *lowerer) {
  if (lowerer->knows_footprints) {
    return;
  }
  lowerer->knows_footprints = true;
  Survey survey = {.context = lowerer->context, .budget = SIZE_MAX};
  VECTOR_EACH(symbol, &lowerer->typed->reached) {
    survey.function = (*symbol)->definition;
    if (survey.function) {
      survey.found = (Footprint){0};
      survey_statements(&survey, survey.function->body);
      survey.function->footprint = survey.found;
    }
  }
  // Callees are mostly reached after their callers, so going backwards needs few rounds.
  for (bool grows = true; grows;) {
    grows = false;
    for (size_t i = survey.calls.count; i-- > 0;) {
      grows |= include(&survey.calls.items[i].caller->footprint,
                       survey.calls.items[i].callee->footprint);
    }
  }
}

static Survey survey_operand(Lowerer *lowerer, const Node *operand,
                             void (*visit)(Survey *, const Node *)) {
  survey_functions(lowerer);
  Survey survey = {.budget = MOST_OPERAND_NODES};
  visit(&survey, operand);
  return survey;
}

static bool overlap(Footprint one, Footprint other) {
  return (one.writes & (other.reads | other.writes)) || (other.writes & one.reads);
}

bool footprint_conflict(Lowerer *lowerer, const Node *left, const Node *right) {
  return overlap(survey_operand(lowerer, left, survey_node).found,
                 survey_operand(lowerer, right, survey_node).found);
}

bool footprint_address_conflict(Lowerer *lowerer, const Node *place, const Node *value) {
  return ((place->effects | value->effects) & EFFECT_CALL) && place->kind != NODE_SYMBOL &&
         overlap(survey_operand(lowerer, place, survey_address).found,
                 survey_operand(lowerer, value, survey_node).found);
}

bool footprint_is_one_step(Lowerer *lowerer, const Node *value) {
  Survey survey = survey_operand(lowerer, value, survey_node);
  return survey.steps <= 1 && survey.budget > 0;
}

bool footprint_writes_global(Lowerer *lowerer, const Definition *function) {
  survey_functions(lowerer);
  uint64_t writes = function->footprint.writes;
  return writes != EVERYTHING.writes && (writes & ~(uint64_t)EXPOSED);
}
