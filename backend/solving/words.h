// Bit-vectors inside one engine. Unlike terms, they may be wider than 128 bits, as the insides of
// float operators need.
#pragma once

#include "backend/term.h"

// The engine's name for a bit-vector; never zero.
typedef uint32_t EngineWord;

enum {
  WORD_MAXIMUM_WIDTH = 512,
};

// A Shape over words, for the operators from TERM_NOT to TERM_SIGN_EXTEND.
typedef struct WordShape {
  TermKind kind;
  unsigned width;
  unsigned low; // of an extract
  EngineWord operands[3];
} WordShape;

typedef struct WordBuilder WordBuilder;

// A word lasts while one term is being encoded, unless it is kept.
struct WordBuilder {
  EngineWord (*constant)(WordBuilder *builder, unsigned width, Bits value);
  EngineWord (*apply)(WordBuilder *builder, const WordShape *shape);
  EngineWord (*keep)(WordBuilder *builder, EngineWord word);
};
