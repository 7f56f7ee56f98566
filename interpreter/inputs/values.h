// Where the values of random runs come from. A value is the low half of a RawValue, except that
// floats of more than 64 bits are drawn as doubles.
#pragma once

#include "ir/program.h"
#include "support/random.h"

typedef enum Source {
  SOURCE_TINY,
  SOURCE_SMALL,
  SOURCE_NATURAL, // small and positive
  SOURCE_BOUNDARY,
  SOURCE_CONSTANT, // of the program, or beside one
  SOURCE_MAGNITUDE,
  SOURCE_UNIFORM,
  SOURCE_EARLIER, // at or near a recent value of the same run
  SOURCE_MIXED,
  SOURCE_SURVIVOR, // a value after which the same stream was drawn from again
} Source;

typedef enum Pattern {
  PATTERN_INDEPENDENT,
  PATTERN_CONSTANT,
  PATTERN_MOSTLY_CONSTANT,
  PATTERN_COUNTING,
  PATTERN_COIN,   // mostly true or mostly false
  PATTERN_SWITCH, // true for a while and then false, or the reverse
} Pattern;

enum {
  VALUES_SURVIVORS = 16,
  VALUES_RECENT = 4,
};

// The values of one site: those of its register, or those read from its uninitialised objects.
typedef struct Stream {
  bool has_range;
  uint64_t low;
  uint64_t span; // high - low
  uint64_t survivors[VALUES_SURVIVORS];
  uint32_t survivor_count;

  // How it behaves in the current run.
  Random random;
  Source source;
  Pattern pattern;
  uint64_t base;
  uint64_t parameter; // a step, the odds against an exception, or when to switch
  uint64_t drawn;
} Stream;

typedef struct Values {
  VECTOR(uint64_t) integers; // the program's constants
  VECTOR(double) reals;
  uint64_t recent[VALUES_RECENT];
  uint32_t recent_count;
} Values;

// Seeds with a fixed meaning.
enum {
  VALUES_ALL_ZERO,
  VALUES_ALL_ONE,
  VALUES_FIXED_SEEDS,
};

void values_initialise(Values *values, const Program *program);
void values_free(Values *values);

// Picks the behaviour of the stream `number` in the run with `seed`. With `is_small`, only small
// values are drawn, unless the stream's range has none.
void values_plan(const Values *values, Stream *stream, uint32_t number, Type type, uint64_t seed,
                 bool is_small);
uint64_t values_next(const Values *values, Stream *stream, Type type);
uint64_t values_draw(const Values *values, const Stream *stream, Source source, Type type,
                     Random *random);
void values_remember(Values *values, Type type, uint64_t value);
void values_add_survivor(Stream *stream, uint64_t value, Random *random);

// Moves any 64 bits into the type, and into the stream's range.
uint64_t values_fit(const Stream *stream, Type type, uint64_t value);
Bits values_bits(Type type, uint64_t value);
// The type in which values of `type` are drawn.
Type values_drawn_type(Type type);
