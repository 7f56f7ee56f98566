// Types statements. Every jump, also a break, a continue or a case, gets a label to go to.
#include "frontend/typing/checker.h"

typedef void StatementRule(Checker *checker, const Syntax *syntax, StatementList *list);

static StatementRule check_statement;

Statement *statement_add(Checker *checker, StatementList *list, StatementKind kind,
                         Location location, Node *value) {
  Statement *statement = ARENA_NEW(checker->arena, Statement);
  statement->kind = kind;
  statement->location = location;
  statement->position = scope_position(checker);
  statement->value = value;
  *(list->last ? &list->last->next : &list->first) = statement;
  list->last = statement;
  return statement;
}

static Statement *add(Checker *checker, StatementList *list, StatementKind kind,
                      const Syntax *syntax, Node *value) {
  Statement *statement = statement_add(checker, list, kind, syntax->location, value);
  statement->syntax = syntax;
  return statement;
}

// Those within a statement expression do not count, since that has a scope of its own.
static bool holds_literal(const Syntax *value) {
  for (; value && value->kind != SYNTAX_STATEMENT_VALUE; value = value->first) {
    if (value->kind == SYNTAX_COMPOUND_LITERAL || holds_literal(value->third)) {
      return true;
    }
    SYNTAX_EACH(operand, value->second) {
      if (holds_literal(operand)) {
        return true;
      }
    }
  }
  return false;
}

// C makes a block of each selection and loop, and of each of their bodies. That shows only in the
// life of a compound literal.
static void check_as_block(Checker *checker, const Syntax *syntax, StatementList *list,
                           StatementRule *rule) {
  scope_open(checker, syntax->location);
  StatementList items = {0};
  rule(checker, syntax, &items);
  add(checker, list, STATEMENT_BLOCK, syntax, NULL)->body = items.first;
  scope_close(checker);
}

static Statement *check_body(Checker *checker, const Syntax *syntax) {
  StatementList list = {0};
  const Syntax *unlabelled = syntax;
  while (unlabelled && (unlabelled->kind == SYNTAX_LABEL || unlabelled->kind == SYNTAX_CASE)) {
    unlabelled = unlabelled->third;
  }
  if (unlabelled && unlabelled->kind == SYNTAX_EXPRESSION && holds_literal(unlabelled->first)) {
    check_as_block(checker, syntax, &list, check_statement);
  } else if (syntax) {
    check_statement(checker, syntax, &list);
  }
  return list.first;
}

void check_items(Checker *checker, const Syntax *items, StatementList *list) {
  SYNTAX_EACH(item, items) {
    check_statement(checker, item, list);
  }
}

static void check_block(Checker *checker, const Syntax *syntax, StatementList *list) {
  scope_open(checker, syntax->second->location);
  StatementList items = {0};
  check_items(checker, syntax->first, &items);
  add(checker, list, STATEMENT_BLOCK, syntax, NULL)->body = items.first;
  scope_close(checker);
}

Node *check_statement_value(Checker *checker, const Syntax *syntax) {
  if (!checker->at.function) {
    CHECK_ERROR(checker, syntax->location, "a statement expression must be within a function");
  }
  const Syntax *block = syntax->first;
  Node *lengths = check_take_lengths(checker);
  scope_open(checker, block->second->location)->is_expression = true;
  StatementList items = {0};
  Node *value = NULL;
  SYNTAX_EACH(item, block->first) {
    if (!item->next && item->kind == SYNTAX_EXPRESSION && item->first) {
      value = check_value(checker, item->first);
    } else {
      check_statement(checker, item, &items);
    }
  }
  Node *node = node_new(checker, NODE_STATEMENTS,
                        value ? value->type->unqualified : basic_type(checker, BASIC_VOID),
                        syntax->location, value, NULL, NULL);
  node->statement = add(checker, &(StatementList){0}, STATEMENT_BLOCK, block, NULL);
  node->statement->body = items.first;
  scope_close(checker);
  checker->at.lengths = lengths;
  return node;
}

static Label *label_here(Checker *checker, Location location) {
  Label *label = ARENA_NEW(checker->arena, Label);
  *label = (Label){.location = location, .position = scope_position(checker), .is_defined = true};
  return label;
}

static Label *declare_label(Checker *checker, Scope *scope, const Syntax *identifier) {
  Label *label = ARENA_NEW(checker->arena, Label);
  *label = (Label){.name = identifier->name, .location = identifier->location};
  scope_bind(checker, scope, BINDING_LABEL, identifier->name)->label = label;
  return label;
}

static Label *find_label(Checker *checker, const Syntax *identifier) {
  const Binding *binding = scope_find(checker, NAME_SPACE_LABEL, identifier->name);
  return binding ? binding->label : declare_label(checker, checker->at.function_scope, identifier);
}

static Label *use_label(Checker *checker, const Syntax *identifier) {
  Label *label = find_label(checker, identifier);
  if (!label->is_defined) {
    CONTEXT_PUSH(checker->context, &checker->at.labels, label);
  }
  return label;
}

Node *check_label_address(Checker *checker, const Syntax *syntax) {
  if (!checker->at.function) {
    CHECK_ERROR(checker, syntax->location, "there are no labels outside a function");
  }
  Label *label = use_label(checker, syntax);
  if (!label->address) {
    Definition *definition = checker->at.function->definition;
    CONTEXT_PUSH(checker->context, &definition->addressed_labels, label);
    label->address = (uint32_t)definition->addressed_labels.count;
  }
  return node_constant(checker, checker->types.void_pointer, label->address, syntax->location);
}

static void check_label(Checker *checker, const Syntax *syntax, StatementList *list) {
  Label *label = find_label(checker, syntax);
  if (label->is_defined) {
    CHECK_ERROR(checker, syntax->location, "the label '%s' is defined twice", syntax->name->text);
  }
  label->is_defined = true;
  label->location = syntax->location;
  label->position = scope_position(checker);
  for (Scope *scope = checker->at.scope; scope && !scope->has_label; scope = scope->parent) {
    scope->has_label = true;
  }
  add(checker, list, STATEMENT_LABEL, syntax, NULL)->label = label;
  if (name_starts_with(syntax->name, "__CPROVER_ASYNC_")) {
    add(checker, list, STATEMENT_EXPRESSION, syntax,
        node_unsupported(checker, basic_type(checker, BASIC_VOID), syntax->location,
                         "a thread that a __CPROVER_ASYNC_ label starts"));
  }
  check_items(checker, syntax->third, list);
}

static Bits case_value(Checker *checker, const Syntax *syntax) {
  Node *value = check_integer_constant(checker, syntax, "a case");
  return node_convert(checker, value, checker->at.cases->type)->value;
}

static void check_case(Checker *checker, const Syntax *syntax, StatementList *list) {
  Cases *cases = checker->at.cases;
  if (!cases) {
    CHECK_ERROR(checker, syntax->location, "'%s' must be within a switch", syntax->name->text);
  }
  // Cases in a row share a label, and so one test.
  bool shares = list->last && list->last->kind == STATEMENT_LABEL && !list->last->label->name &&
                list->last->position.sequence == checker->sequence;
  Label *label = shares ? list->last->label : label_here(checker, syntax->location);
  if (!syntax->first) {
    if (cases->otherwise) {
      CHECK_ERROR(checker, syntax->location, "this switch already has a default");
    }
    cases->otherwise = label;
  } else {
    Bits low = case_value(checker, syntax->first);
    Bits high = syntax->second ? case_value(checker, syntax->second) : low;
    if (!bits_less(high, low, cases->type->width, cases->type->is_signed)) {
      CONTEXT_PUSH(checker->context, &cases->ranges, (Case){low, high, label});
    }
  }
  if (!shares) {
    add(checker, list, STATEMENT_LABEL, syntax, NULL)->label = label;
  }
  check_items(checker, syntax->third, list);
}

static int compare_cases(const void *left, const void *right) {
  const Case *one = left;
  const Case *other = right;
  if (one->low != other->low) {
    return one->low < other->low ? -1 : 1;
  }
  return (one->label->location.line > other->label->location.line) -
         (one->label->location.line < other->label->location.line);
}

static void reject_overlapping_cases(Checker *checker, const Cases *cases) {
  size_t count = cases->ranges.count;
  Case *sorted = ARENA_ARRAY(checker->arena, Case, count + 1);
  Bits bias = type_minimum(ctype_value_type(cases->type));
  for (size_t i = 0; i < count; i++) {
    const Case *range = &cases->ranges.items[i];
    sorted[i] = (Case){range->low ^ bias, range->high ^ bias, range->label};
  }
  qsort(sorted, count, sizeof(Case), compare_cases);
  for (size_t i = 1; i < count; i++) {
    if (sorted[i].low <= sorted[i - 1].high) {
      CHECK_ERROR(checker, sorted[i].label->location, "this switch already has such a case");
    }
  }
}

static void check_switch(Checker *checker, const Syntax *syntax, StatementList *list) {
  Node *value = check_value(checker, syntax->first);
  if (!ctype_is_integer(value->type)) {
    CHECK_ERROR(checker, value->location, "a switch needs an integer");
  }
  value = convert_as_argument(checker, value);
  Statement *statement = add(checker, list, STATEMENT_SWITCH, syntax, value);
  Label *outer_break = checker->at.break_label;
  Cases *outer_cases = checker->at.cases;
  statement->label = checker->at.break_label = label_here(checker, syntax->location);
  statement->cases = checker->at.cases = ARENA_NEW(checker->arena, Cases);
  statement->cases->type = value->type;
  statement->body = check_body(checker, syntax->second);
  checker->at.break_label = outer_break;
  checker->at.cases = outer_cases;
  reject_overlapping_cases(checker, statement->cases);
}

static void check_loop(Checker *checker, const Syntax *syntax, StatementList *list) {
  bool is_do = syntax->kind == SYNTAX_DO;
  Statement *statement = add(checker, list, is_do ? STATEMENT_DO : STATEMENT_WHILE, syntax, NULL);
  statement->value = syntax->first ? check_condition(checker, syntax->first) : NULL;
  statement->step = !is_do && syntax->third ? check_effects(checker, syntax->third) : NULL;
  Label *outer_break = checker->at.break_label;
  Label *outer_continue = checker->at.continue_label;
  statement->label = checker->at.break_label = label_here(checker, syntax->location);
  statement->continue_label = checker->at.continue_label = label_here(checker, syntax->location);
  statement->body = check_body(checker, syntax->second);
  checker->at.break_label = outer_break;
  checker->at.continue_label = outer_continue;
}

static void check_if(Checker *checker, const Syntax *syntax, StatementList *list) {
  Statement *statement =
      add(checker, list, STATEMENT_IF, syntax, check_condition(checker, syntax->first));
  statement->body = check_body(checker, syntax->second);
  statement->otherwise = check_body(checker, syntax->third);
}

static void check_jump(Checker *checker, const Syntax *syntax, StatementList *list) {
  Label *label = syntax->kind == SYNTAX_GOTO    ? use_label(checker, syntax->first)
                 : syntax->kind == SYNTAX_BREAK ? checker->at.break_label
                                                : checker->at.continue_label;
  if (!label) {
    CHECK_ERROR(checker, syntax->location, "'%s' must be within a loop", syntax->name->text);
  }
  add(checker, list, STATEMENT_GOTO, syntax, NULL)->label = label;
}

static void check_computed_goto(Checker *checker, const Syntax *syntax, StatementList *list) {
  add(checker, list, STATEMENT_COMPUTED_GOTO, syntax,
      convert_as_assigned(checker, check_value(checker, syntax->first),
                          checker->types.void_pointer));
}

static void check_return(Checker *checker, const Syntax *syntax, StatementList *list) {
  const CType *result = checker->at.function->type->target;
  Node *value = syntax->first ? check_value(checker, syntax->first) : NULL;
  if (value && (result->kind == CTYPE_VOID || value->type->kind == CTYPE_VOID)) {
    add(checker, list, STATEMENT_EXPRESSION, syntax, value);
    value = NULL;
  }
  add(checker, list, STATEMENT_RETURN, syntax,
      value ? convert_as_assigned(checker, value, result) : NULL);
}

static void check_expression_statement(Checker *checker, const Syntax *syntax,
                                       StatementList *list) {
  if (syntax->first) {
    add(checker, list, STATEMENT_EXPRESSION, syntax, check_effects(checker, syntax->first));
  }
}

static void check_local_labels(Checker *checker, const Syntax *syntax, StatementList *list) {
  (void)list;
  SYNTAX_EACH(identifier, syntax->first) {
    declare_label(checker, checker->at.scope, identifier);
  }
}

static void reject_nested_function(Checker *checker, const Syntax *syntax, StatementList *list) {
  (void)list;
  CHECK_ERROR(checker, syntax->location, "nested functions are not supported");
}

static StatementRule *const RULES[] = {
    [SYNTAX_DECLARATION] = check_declaration,
    [SYNTAX_STATIC_ASSERT] = check_declaration,
    [SYNTAX_FUNCTION] = reject_nested_function,
    [SYNTAX_BLOCK] = check_block,
    [SYNTAX_EXPRESSION] = check_expression_statement,
    [SYNTAX_IF] = check_if,
    [SYNTAX_SWITCH] = check_switch,
    [SYNTAX_WHILE] = check_loop,
    [SYNTAX_DO] = check_loop,
    [SYNTAX_LABEL] = check_label,
    [SYNTAX_CASE] = check_case,
    [SYNTAX_GOTO] = check_jump,
    [SYNTAX_COMPUTED_GOTO] = check_computed_goto,
    [SYNTAX_BREAK] = check_jump,
    [SYNTAX_CONTINUE] = check_jump,
    [SYNTAX_RETURN] = check_return,
    [SYNTAX_LOCAL_LABELS] = check_local_labels,
    [SYNTAX_ASM] = check_asm,
};

static void check_statement(Checker *checker, const Syntax *syntax, StatementList *list) {
  checker_descend(checker, syntax->location);
  bool has_head = syntax->kind >= SYNTAX_IF && syntax->kind <= SYNTAX_DO;
  if (has_head && (holds_literal(syntax->first) ||
                   (syntax->kind == SYNTAX_WHILE && holds_literal(syntax->third)))) {
    check_as_block(checker, syntax, list, RULES[syntax->kind]);
  } else {
    RULES[syntax->kind](checker, syntax, list);
  }
  checker_ascend(checker);
}
