// The typed tree, which typing hands to lowering. Names are resolved, conversions are explicit,
// constants are folded, and most of C's and gcc's special forms are spelled out in a few kinds.
#pragma once

#include "frontend/parse/syntax.h"
#include "frontend/typing/ctype.h"

typedef struct Node Node;
typedef struct Statement Statement;
typedef struct Scope Scope;
typedef VECTOR(Node *) NodeList;
typedef VECTOR(Symbol *) SymbolList;

// ---- Expressions

typedef enum NodeKind {
  NODE_CONSTANT, // `value`

  // Places
  NODE_SYMBOL,      // `symbol`
  NODE_LITERAL,     // `symbol`, initialised each time that it is evaluated
  NODE_DEREFERENCE, // (pointer)
  NODE_INDEX,       // (pointer, index, element size)
  NODE_MEMBER,      // (aggregate) at `offset`; `member` may be NULL

  NODE_ADDRESS,     // (place)
  NODE_CONVERT,     // (value): between scalars, or to void
  NODE_OPERATOR,    // `operation` on up to three operands; a rounding mode that is left out
                    // is the current one
  NODE_AND,         // (left, right), both any scalar
  NODE_OR,          // likewise
  NODE_CONDITIONAL, // (scalar, then, else)
  NODE_COMMA,       // (effect, value)
  NODE_ASSIGN,      // (place, value)
  NODE_MODIFY,      // (place, value), where the value has no effects and may use OLD_VALUE
  NODE_OLD_VALUE,
  NODE_CALL,       // (function pointer) with `call`
  NODE_STATEMENTS, // `statement`, a block; then (value or NULL) within its scope
  NODE_ROUNDING_MODE,
  NODE_EXIT_HANDLERS, // runs the destructors, and what atexit() was given

  // Each of these becomes one instruction.
  NODE_INPUT,    // `text` at `closing`
  NODE_ANY,      // an arbitrary value that is no input
  NODE_ALLOCATE, // (size), by the function `text`
  NODE_FREE,     // (pointer)
  NODE_COPY,     // (destination, source, size), giving the destination
  NODE_FILL,     // (destination, byte, size), likewise
  NODE_ASSUME,   // (scalar)
  NODE_ASSERT,   // (scalar), described by `text`
  NODE_PREMISE,  // of the kind `operation`, about `text`; becomes no instruction
  NODE_HALT,
  NODE_UNSUPPORTED, // `text`
} NodeKind;

// What evaluating a node may do. A node without effects lowers to a single expression.
enum {
  EFFECT_LOCAL = 1,     // emits instructions, but changes nothing that a sibling may read
  EFFECT_CALL = 2,      // may change memory and globals
  EFFECT_STATEMENTS = 4 // may also change local registers, or hold a label
};

// Variations of a kind.
enum {
  NODE_IS_SWAPPED = 1,  // OPERATOR: takes its operands in reverse, as `>` does
  NODE_IS_NARROWED = 2, // OPERATOR: holds a call, and only some bits of its result are kept
  NODE_IS_WRITTEN = 1,  // COMMA: stands in the source
  NODE_IS_POSTFIX = 1,  // MODIFY: gives the old value
  NODE_MAY_BE_ZERO = 1, // ANY: is 0 where C needs a constant
  NODE_IS_ZEROED = 1,   // ALLOCATE
  NODE_IS_ON_STACK = 2, // ALLOCATE
};

typedef struct Call {
  NodeList arguments;
  Location closing;
  const char *whole; // of a part of a model: the function that the user called, else NULL
} Call;

struct Node {
  uint8_t kind;      // a NodeKind
  uint8_t operation; // an Operator; of an assertion, its PropertyKind
  uint8_t flags;
  uint8_t effects;
  uint8_t weight; // the number of nodes here and below, up to 255
  bool is_lvalue;
  const CType *type;
  Location location;
  Node *first;
  Node *second;
  Node *third;
  const Syntax *syntax; // of a place, for its spelling
  union {
    Bits value;
    Symbol *symbol;
    Call *call;
    Statement *statement;
    struct {
      const Member *member;
      uint64_t offset;
    };
    struct {
      const char *text;
      const Location *closing;
    };
  };
};

// The array that a subscript applies to, or NULL if it applies to a pointer.
const Node *tree_indexed_array(const Node *subscript);
// The variable that a place is a part of, or NULL if a pointer leads to it.
Symbol *tree_root(const Node *place);
// The value behind the conversions that change nothing.
Node *tree_without_renaming(Node *value);
// Whether a member ends its struct, or belongs to a union.
bool tree_is_last_member(const Node *place);

// ---- Variables and functions

// One part of an initializer. Later parts override earlier ones, and the rest is zero.
typedef struct Part {
  uint64_t offset;
  uint64_t size;
  const Member *bit_field;
  Node *value; // a scalar, an aggregate to copy from, or NULL for zeros
} Part;

typedef VECTOR(Part) PartList;

// A number, or an offset from the address of `base`.
typedef struct Constant {
  Symbol *base;
  Bits value;
} Constant;

typedef struct StaticValue {
  uint64_t offset;
  Constant constant;
} StaticValue;

typedef struct Contents {
  PartList parts;  // of an automatic variable
  uint64_t extent; // the end of the last part, which a flexible array member puts past the type
  // A static variable has bytes, in the program's arena, and then addresses. A scalar has only a
  // value.
  uint8_t *bytes;
  VECTOR(StaticValue) values;
} Contents;

typedef struct Label Label;

// What code may read and write, each as a set of classes of objects; see lower/footprint.c.
typedef struct Footprint {
  uint64_t reads;
  uint64_t writes;
} Footprint;

typedef struct Definition {
  const Syntax *syntax; // NULL if we made it up
  uint32_t unit;
  uint32_t sequence; // of the last file-scope binding that it sees
  const CType *result;
  SymbolList parameters;
  Symbol *variadic; // points to the further arguments
  Statement *body;
  VECTOR(Label *) addressed_labels; // the address of each is its position + 1
  bool is_stub;
  bool needs_warning;
  bool has_cleanup;
  Footprint footprint; // set by lowering
} Definition;

struct Symbol {
  Name *name;
  const CType *type;
  Location location;
  bool is_static; // not automatic
  bool is_defined;
  bool is_weak;   // its definition gives way to another
  bool is_absent; // weak and never defined, so its address is null
  bool is_addressed;
  bool is_read_only;
  bool is_temporary;
  bool is_library;
  bool is_system; // declared by the C library's headers
  bool is_noreturn;
  bool is_pure; // declared `const` or `pure`, so gcc may drop or merge calls of it
  bool is_reached;
  bool is_used;
  bool is_hoisted;      // lives from the start of its scope
  bool starts_wrapped;  // its static initializer has a signed overflow
  bool is_self_reading; // its initializer mentions it
  bool is_barrier;      // stands for a type of variable size, whose scope no jump may enter
  bool knows_intrinsic;
  uint32_t exposures; // how often the address of it or of a part is taken, other than to index it
  uint32_t alignment;
  uint32_t sequence;
  const struct Intrinsic *intrinsic;
  Name *alias_name; // what it stands for unless it is defined
  uint32_t alias_unit;
  Name *section;
  bool is_weak_reference;   // an alias that does not ask for its target to be defined
  uint32_t unit;            // that defines it
  uint32_t weak_unit;       // the last that declares it weak, or 0
  const Syntax *unmodelled; // an UNMODELLED that gives it a meaning which we do not know
  Symbol *alias;
  Contents *contents;
  Definition *definition;
  Scope *scope;
  Node *cleanup; // runs when it leaves scope

  // Set by lowering.
  Variable *variable;
  Function *function;
  bool is_indirect; // an aggregate parameter: `variable` points to it
};

// ---- Statements

struct Scope {
  Scope *parent;
  uint32_t depth; // 0 for a file
  bool has_label;
  bool is_expression;
  Location end;
  struct Binding *bindings;
  SymbolList variables; // automatic ones, in order
  // A jump back over a declaration does not end the variable's life, so those that follow a label
  // are here instead. So are compound literals, which may be evaluated on some paths only.
  SymbolList hoisted;
  // Set by lowering: those of `variables` and of `hoisted` whose end matters.
  bool knows_mortals;
  SymbolList mortal_variables;
  SymbolList mortal_hoisted;
  size_t first_temporary; // of the full expression around a statement expression
};

// A point in a function. The variables of its scopes up to `sequence` are declared there.
typedef struct Position {
  Scope *scope;
  uint32_t sequence;
} Position;

struct Label {
  Name *name; // NULL for the target of a case, a break or a continue
  Location location;
  Position position;
  bool is_defined;
  uint32_t address;
  Block *block; // set by lowering
};

typedef struct Case {
  Bits low;
  Bits high;
  Label *label;
} Case;

typedef struct Cases {
  const CType *type;
  VECTOR(Case) ranges;
  Label *otherwise;
} Cases;

typedef enum StatementKind {
  STATEMENT_EXPRESSION,    // `value`
  STATEMENT_DECLARE,       // `symbol`, with `value` as its size if that varies
  STATEMENT_BLOCK,         // the list `body`, in `position.scope`
  STATEMENT_IF,            // `value`, `body`, `otherwise`
  STATEMENT_WHILE,         // `value` or NULL, `body`, `step`; `label` follows it
  STATEMENT_DO,            // likewise
  STATEMENT_SWITCH,        // `value`, `cases`, `body`; `label` follows it
  STATEMENT_LABEL,         // `label`
  STATEMENT_GOTO,          // `label`
  STATEMENT_COMPUTED_GOTO, // `value`
  STATEMENT_RETURN,        // `value` or NULL
} StatementKind;

struct Statement {
  StatementKind kind;
  const Syntax *syntax; // NULL if we made it up
  Location location;
  Position position;
  Statement *next;
  Node *value;
  Statement *body; // a list, as is `otherwise`
  Label *label;
  union {
    Symbol *symbol;
    Statement *otherwise;
    Cases *cases;
    struct {
      Node *step;
      Label *continue_label;
    };
  };
};

typedef struct TypedProgram {
  Types *types;
  Symbol *entry;            // start-up code
  Symbol *rounding_mode;    // NULL if nothing can change it
  NodeList exit_handlers;   // calls to make at exit
  SymbolList reached;       // the functions and static variables that typed code mentions
  const Syntax *unmodelled; // as in Symbol, but for the whole program
} TypedProgram;
