// The GOTO program: functions made of basic blocks, over registers and memory objects.
//
// A program passes through three forms:
//   lowered  from the front end or the text form; the same whatever is to be checked
//   checked  every enabled property is an ASSERT, and every call is direct; this is the reference
//            on which counterexamples are replayed
//   working  simplified and sliced, with the same verdict; analyses and solvers run on it
// Sites and properties keep their numbers through all forms. A finished program is never changed,
// so threads may share it: a transformation works on a program_clone().
#pragma once

#include "ir/expression.h"
#include "ir/premise.h"

typedef struct Block Block;

// A constant, or an address plus a constant, at a byte offset of a global.
typedef struct Initializer {
  uint64_t offset;
  const Expression *value;
} Initializer;

struct Variable {
  const char *name; // as the user wrote it, so not unique; "s.x" for a promoted field
  uint32_t id;      // position in Program.variables
  uint32_t slot;    // position in the owner's locals, or in Program.globals
  Function *owner;  // NULL for a global or a static local
  Location location;
  Location scope_end; // the name is visible from `location` to here; nowhere for file scope
  bool is_temporary;  // made by us or by a library model, so hidden from users

  // A register holds one value of `type`, and has no address. A memory variable names an object.
  bool in_memory;
  Type type;          // of a memory variable: of its scalar elements if all agree, else void
  uint64_t size;      // memory only; a variable-length array has its size in its DECLARE
  uint32_t alignment; // memory only
  bool is_read_only;  // memory only: string literals and const globals

  // Globals start as zeros, then `bytes`, then `initializers`; a register has at most one.
  bool is_external; // declared but never defined: starts with any value instead
  uint32_t site;
  const uint8_t *bytes;
  uint64_t byte_count;
  VECTOR(Initializer) initializers;
};

typedef VECTOR(Variable *) VariableList;

typedef enum PropertyKind {
  PROPERTY_ASSERTION,
  PROPERTY_ERROR_CALL,
  PROPERTY_ARRAY_BOUNDS,
  PROPERTY_DEREFERENCE,
  PROPERTY_FREE,
  PROPERTY_DIVISION_BY_ZERO,
  PROPERTY_OVERFLOW,
  PROPERTY_SHIFT,
  PROPERTY_MEMORY_TRACKED,
  PROPERTY_MEMORY_CLEANED,
  PROPERTY_PRECONDITION, // of a library function or a builtin
} PropertyKind;

enum {
  PROPERTY_KIND_COUNT = PROPERTY_PRECONDITION + 1,
};

typedef struct Property {
  PropertyKind kind;
  Location location;  // of the operator or call
  Location statement; // of the statement or full expression that holds it
  const char *function;
  const char *description;
} Property;

// Memory instructions on bytes that are not readable or writable read any value and write nothing.
typedef enum InstructionKind {
  INSTRUCTION_ASSIGN, // target = operand
  // The target register gets any value (a pointer: in object 0). `text` is the function that the
  // user called, and `closing` is the ')' of that call.
  INSTRUCTION_INPUT,
  // A register gets any value, as by INPUT. A memory variable gets a new object that holds any
  // bytes, and its previous one dies; its size is the operand, if there is one. On every path, a
  // local is declared or assigned before it is used. With `text`, the value stands for that
  // undefined result.
  INSTRUCTION_DECLARE,
  INSTRUCTION_DEAD,  // the target leaves scope: its object dies, or the register is no longer read
  INSTRUCTION_STORE, // (pointer, value); `text` is the lvalue as written, or NULL
  INSTRUCTION_COPY,  // (destination, source, size), which may overlap; `text` likewise
  INSTRUCTION_FILL,  // (destination, u8, size)
  INSTRUCTION_ALLOCATE, // target = a new object of (size); never fails
  INSTRUCTION_FREE,     // (pointer): kills the object if the pointer is freeable
  // target = callee(operands), where the target may be NULL and all types match exactly. In a
  // lowered program the callee may be NULL: the last operand then points to the function. If the
  // callee is only a part of a model, `text` may name the function that the user called.
  INSTRUCTION_CALL,
  INSTRUCTION_ASSUME, // (bool): the execution ends quietly unless it holds
  INSTRUCTION_ASSERT, // (bool): the execution ends by violating `property` unless it holds
  // `text` names what is not modelled. The execution ends, and no proof holds if it can get here.
  INSTRUCTION_UNSUPPORTED,
} InstructionKind;

typedef struct Instruction {
  InstructionKind kind;
  uint32_t operand_count;
  const Expression **operands; // in the program's arena; not shared between instructions
  Variable *target;
  Function *callee;
  uint32_t site;     // INPUT, DECLARE, ALLOCATE: names the choice made here; see ir/choices.h
  uint32_t property; // ASSERT: position in Program.properties
  bool is_zeroed;    // ALLOCATE: holds zeros instead of any bytes
  bool is_on_stack;  // ALLOCATE: not a heap object; dies when the function returns
  bool is_unaligned; // ALLOCATE: may start at any address, as the strings of argv do
  bool is_cut;       // ASSUME: added by contraction, so not a fact about the program
  const char *text;
  Location location; // start of the statement or full expression
  Location closing;  // INPUT and CALL
} Instruction;

typedef VECTOR(Instruction) InstructionList;

typedef enum ExitKind {
  EXIT_GOTO,   // to successors[0]
  EXIT_BRANCH, // to successors[0] if `value` holds, else to successors[1]
  EXIT_RETURN, // `value`, or NULL from a void function; the call's objects die
  EXIT_HALT,   // the program ends, as by exit() or abort()
} ExitKind;

typedef struct BlockExit {
  ExitKind kind;
  const Expression *value;
  Block *successors[2];
  Location location; // start of the statement or full expression
  Location keyword;  // BRANCH: the `if`, `while`, `for` or `?` whose whole condition this decides
} BlockExit;

typedef enum LoopStyle {
  LOOP_STYLE_GOTO,
  LOOP_STYLE_WHILE, // `while` and `for`: the head starts to evaluate the condition
  LOOP_STYLE_DO,    // the head starts the body
} LoopStyle;

// What the source says about a block that may head a loop. It stays with the start of the block:
// passes do not merge a marked block into another one while it heads a loop.
typedef struct LoopMark {
  LoopStyle style;
  Location keyword;     // or the label
  Location statement;   // DO and GOTO: the first statement that runs
  const char *function; // where it was written
  const char *name;     // "main.0"; given by program_normalise()
} LoopMark;

enum {
  LOOP_NONE = -1,
};

struct Block {
  uint32_t index; // position in Function.blocks
  int32_t loop;   // the innermost loop that holds it, or LOOP_NONE
  LoopMark *mark; // NULL unless it may head a loop; never NULL if it does
  InstructionList instructions;
  BlockExit exit;
};

// The blocks from `head` up to but not including `end`. Other blocks than the head may have
// entries from outside, but every cycle passes the head of a loop.
typedef struct Loop {
  uint32_t head;
  uint32_t end;
  int32_t parent; // or LOOP_NONE
  bool has_side_entry;
} Loop;

// What later stages know of a library model.
typedef enum FunctionRole {
  ROLE_NONE,
  ROLE_START,      // builds argv and calls main
  ROLE_ALLOCATE,   // returns a new heap block, or null
  ROLE_REALLOCATE, // (block, size): the same, in place of the block
  ROLE_DIVIDE,     // divides the user's numbers
  ROLE_FILL,       // (start, size): gives those bytes any values
  ROLE_SUPPORTED,  // is only called in ways that get to no UNSUPPORTED
  ROLE_NEXT_BYTE,  // returns the next byte of standard input
  // These are empty, and their calls spell the text of standard input. A number takes the place of
  // the last byte.
  ROLE_INPUT_BYTE,    // (byte or EOF)
  ROLE_INPUT_INTEGER, // (magnitude, is_negative)
  ROLE_INPUT_FLOAT,   // (value)
} FunctionRole;

enum {
  ROLE_COUNT = ROLE_INPUT_FLOAT + 1,
};

struct Function {
  const char *name; // as the user wrote it; static functions of several files may share one
  uint32_t index;   // position in Program.functions
  Location location;
  Type result;
  uint32_t parameter_count; // the first locals, all registers
  VariableList locals;
  bool is_library;       // a model or start-up code, so hidden from users
  bool is_stub;          // has no definition, so its body only returns an INPUT or halts
  uint32_t address_site; // 1 + the site that chooses its address, in a checked program; else 0
  FunctionRole role;
  const char *serves; // of a model in a checked program: the function that the user called
  // Of the code as it was written here. They are read from the checked program, so passes that
  // move code leave them alone.
  PremiseList premises;

  // After program_normalise(): block 0 is the entry and heads no loop; all blocks are reachable;
  // an edge leads to a later block, or back to the head of a loop that holds its source; and
  // loops are sorted by head, so a parent comes before its children.
  VECTOR(Block *) blocks;
  VECTOR(Loop) loops;
  bool is_recursive; // on a cycle of direct calls
};

typedef struct Program {
  Arena arena;
  unsigned pointer_width;
  Function *entry; // start-up code without parameters or result: calls main, or the chosen function
  VECTOR(Function *) functions;
  VariableList variables;
  VariableList globals;
  VECTOR(Property) properties;
  uint32_t site_count;
  // Lost heap objects are looked for only where an execution ends or is blocked, and in loops
  // without an exit. So a technique must show by itself that no other endless execution loses one,
  // and no pass may drop a pointer's store.
  bool tracks_leaks;
  bool lacks_premises; // it was once stored in a form that has none, so some may be missing

  // All that were ever added, so that a pass may drop some from their lists without freeing them.
  VECTOR(Block *) all_blocks;
  VECTOR(Function *) all_functions;
} Program;

Program *program_create(unsigned pointer_width);
// Keeps every position and number. Strings and bytes are shared, so the original must outlive it.
Program *program_clone(const Program *program);
// An expression over one program's variables, as one over those at the same positions in `target`.
const Expression *program_import_expression(const Program *target, Arena *arena,
                                            const Expression *expression);
void program_free(Program *program);

Type program_pointer_type(const Program *program);
Type program_size_type(const Program *program);

// Names are not copied. `owner` is NULL for a global, which gets a new site.
Function *program_add_function(Program *program, const char *name, Type result);
Variable *program_add_variable(Program *program, Function *owner, const char *name, Type type);
Variable *program_add_temporary(Program *program, Function *owner, Type type);
// The new block halts.
Block *program_add_block(Program *program, Function *function);
uint32_t program_add_property(Program *program, Property property);
uint32_t program_add_site(Program *program);

// Copies the operands into the program's arena. The caller fills in the other fields.
Instruction instruction_make(Program *program, InstructionKind kind, Location location,
                             uint32_t operand_count, const Expression *const *operands);
Instruction instruction_assign(Program *program, Location location, Variable *target,
                               const Expression *value);
Instruction instruction_assume(Program *program, Location location, const Expression *condition);
Instruction instruction_assert(Program *program, Location location, const Expression *condition,
                               uint32_t property);

unsigned block_successor_count(const Block *block);
// "assertion", "array-bounds", and so on.
const char *property_kind_name(PropertyKind kind);
bool property_kind_is_leak(PropertyKind kind);

// Drops unreachable blocks, orders the rest, and finds loops and recursion. Whoever changes edges
// or calls ends with this.
void program_normalise(Program *program);
void function_normalise(Program *program, Function *function);

static inline bool loop_contains(const Loop *loop, const Block *block) {
  return loop->head <= block->index && block->index < loop->end;
}

static inline bool block_heads_loop(const Function *function, const Block *block) {
  return block->loop != LOOP_NONE && function->loops.items[block->loop].head == block->index;
}

static inline const LoopMark *loop_mark(const Function *function, uint32_t loop) {
  return function->blocks.items[function->loops.items[loop].head]->mark;
}
