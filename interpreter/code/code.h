// The register bytecode that the interpreters run. A function is compiled when it is first called.
//
// There is one file of registers, in which each global, constant and local has a fixed place, so an
// operand is a plain index. A call of a function that is already active saves its locals first. The
// register of a local memory variable points to its current object.
#pragma once

#include "interpreter/code/raw_value.h"
#include "ir/program.h"

typedef enum Opcode {
  OPCODE_MOVE, // target = left

  // target = left (op) right, on integers of up to 64 bits.
  OPCODE_CONVERT,
  OPCODE_ADD,
  OPCODE_SUBTRACT,
  OPCODE_MULTIPLY,
  OPCODE_DIVIDE,
  OPCODE_REMAINDER,
  OPCODE_SHIFT_RIGHT,
  OPCODE_SIGNED_ADD,
  OPCODE_SIGNED_SUBTRACT,
  OPCODE_SIGNED_MULTIPLY,
  OPCODE_SIGNED_DIVIDE,
  OPCODE_SIGNED_REMAINDER,
  OPCODE_SIGNED_SHIFT_RIGHT,
  OPCODE_SHIFT_LEFT,
  OPCODE_AND,
  OPCODE_OR,
  OPCODE_XOR,
  OPCODE_ADD_OVERFLOWS, // these three are signed, and `type` is that of the operands
  OPCODE_SUBTRACT_OVERFLOWS,
  OPCODE_MULTIPLY_OVERFLOWS,

  OPCODE_POINTER_ADD, // target = left + right * scale
  OPCODE_READABLE,
  OPCODE_WRITABLE,
  OPCODE_LOAD,  // target = *left
  OPCODE_STORE, // *left = right

  // target = the origin's operator, on `arguments`.
  OPCODE_FLOAT, // the four basic operations, on 32 or 64 bits
  OPCODE_GENERIC,

  OPCODE_JUMP, // to successors[0]
  // To successors[0] if `left` and `right` are so related, else to successors[1].
  OPCODE_IF_EQUAL,
  OPCODE_IF_LESS,
  OPCODE_IF_SIGNED_LESS,
  OPCODE_IF_SAME_POINTER,
  OPCODE_IF_FLOAT, // by the origin's operator, on 32 or 64 bits

  // As the origin's instruction, on `arguments`.
  OPCODE_CHOOSE, // INPUT, or DECLARE of a register
  OPCODE_DECLARE,
  OPCODE_DEAD,
  OPCODE_COPY,
  OPCODE_FILL,
  OPCODE_ALLOCATE,
  OPCODE_FREE,
  OPCODE_CALL,   // of the function with the index `left`
  OPCODE_RETURN, // `left`

  OPCODE_HALT,
  OPCODE_REJECT, // an assumption has failed
  OPCODE_VIOLATE,
  OPCODE_UNSUPPORTED,
  OPCODE_NOTICE, // hands control to the interpreter's user, with the value `left`
} Opcode;

typedef enum Notice {
  // With CODE_EVENTS; see ReplayEventKind.
  NOTICE_BEFORE,
  NOTICE_VALUE,
  NOTICE_ENTER,
  NOTICE_BRANCH,
  NOTICE_READ, // of a register that may be uninitialised, or of memory
  // With CODE_LOOPS.
  NOTICE_LOOP_ENTRY, // a loop's head is about to be reached from outside
  NOTICE_LOOP_HEAD,
  // With CODE_RECURSION, in recursive functions.
  NOTICE_FUNCTION_ENTRY,
  NOTICE_FUNCTION_EXIT,
  // With CODE_JOINS, where paths meet, except at loop heads.
  NOTICE_JOIN,
} Notice;

typedef enum CodeOption {
  CODE_EVENTS = 1,
  CODE_LOOPS = 2,
  CODE_RECURSION = 4,
  CODE_JOINS = 8,
  CODE_WATCHED = 16, // branches start with both outcomes unseen
} CodeOption;

enum {
  CODE_ZERO = 0,    // a register that holds zero, or null
  CODE_DISCARD = 1, // a register that nothing reads
  CODE_FIRST_GLOBAL = 2,
  CODE_BOTH_OUTCOMES = 3,
};

typedef struct Operation {
  uint8_t opcode; // an Opcode
  union {
    uint8_t notice; // a Notice
    uint8_t unseen; // of a branch: bit n is set while a watcher waits for successors[n]
    uint8_t size;   // of a load or store: 1, 2, 4 or 8 for a number of so many bytes, else 0
  };
  Type type;
  uint32_t target;
  uint32_t left;
  uint32_t right;
  union {
    struct {
      uint64_t mask; // of the type's bits
      union {
        uint64_t sign; // the type's sign bit, or 0
        uint64_t scale;
      };
    };
    struct {
      uint32_t successors[2];
      uint64_t closest; // a watcher hears of operands that are less far apart than this
    };
    struct {
      uint32_t arguments; // position in Code.arguments
      uint32_t argument_count;
    };
  };
} Operation;

// What an operation was compiled from. `instruction` is NULL for the exit of the block, and for the
// notices at its start.
typedef struct Origin {
  const Function *function;
  const Block *block;
  const Instruction *instruction;
  const Expression *expression;
} Origin;

typedef struct Routine {
  const Function *function; // NULL until it is compiled
  uint32_t entry;
  uint32_t first_local; // a register; the others follow by their slots
  uint32_t local_count;
  IndexList objects; // the registers of its memory variables
  bool allocates_on_stack;
} Routine;

typedef struct Code {
  const Program *program;
  unsigned options; // CodeOption bits
  VECTOR(Operation) operations;
  VECTOR(Origin) origins;
  IndexList arguments;
  VECTOR(RawValue) registers; // as they start: constants and globals are set
  Routine *routines;          // by function index
  VECTOR(bool) is_variable;   // by register; shorter if the last ones are not
  IndexList scratch;          // registers for the parts of one instruction
  struct Map *constants;
} Code;

void code_initialise(Code *code, const Program *program, unsigned options);
void code_free(Code *code);

// Compiles the function if need be, which moves the operations and adds registers.
const Routine *code_routine(Code *code, uint32_t function);

// Objects 1 and up are the globals by slot, then the functions.
static inline uint32_t code_global_object(const Variable *global) {
  return 1 + global->slot;
}

static inline uint32_t code_static_object_count(const Program *program) {
  return (uint32_t)(1 + program->globals.count + program->functions.count);
}

// The owner of a local must have been compiled.
static inline uint32_t code_register(const Code *code, const Variable *variable) {
  uint32_t first =
      variable->owner ? code->routines[variable->owner->index].first_local : CODE_FIRST_GLOBAL;
  return first + variable->slot;
}

static inline bool code_is_variable(const Code *code, uint32_t number) {
  return number < code->is_variable.count && code->is_variable.items[number];
}

// The value of a global's initializer, or of any other constant or static address.
RawValue code_constant_value(const Program *program, const Expression *expression);

// Visits each node of each expression in the program's functions.
void code_visit_program(const Program *program, ExpressionVisitor *visit, void *context);

static inline bool operation_is_branch(const Operation *operation) {
  return operation->opcode >= OPCODE_IF_EQUAL && operation->opcode <= OPCODE_IF_FLOAT;
}

// Wraps a 64-bit result to the operation's type.
static inline uint64_t operation_wrap(const Operation *operation, uint64_t value) {
  return ((value + operation->sign) & operation->mask) - operation->sign;
}
