// Makes one random run after another, and steers them: it keeps, for each branch, the run that came
// closest to an outcome not yet seen, and tries variations of those runs.
#pragma once

#include "interpreter/inputs/values.h"
#include "interpreter/machine/machine.h"
#include "interpreter/recorder.h"

typedef struct Draw {
  uint64_t value;
  uint32_t stream;
  Type type;
} Draw;

// A stream's own seed.
typedef struct StreamSeed {
  uint32_t stream;
  uint64_t seed;
} StreamSeed;

enum {
  TRIAL_MOST_PLANS = 8,
  TRIAL_MOST_DRAWS_PER_STREAM = 256,
};

// Determines a run: each stream gives its draws here first, and then follows its seed.
typedef struct Trial {
  uint64_t seed; // of the streams without a plan
  StreamSeed plans[TRIAL_MOST_PLANS];
  uint32_t plan_count;
  VECTOR(Draw) draws;
} Trial;

typedef struct SharedTrial {
  Trial trial;
  uint32_t users;
} SharedTrial;

typedef struct BranchGoal {
  uint32_t branch;
  SharedTrial *best;
  // When that run was closest:
  uint64_t operands[2];
  uint32_t draw_count;
  uint64_t steps;
  uint64_t tries;        // since then
  uint64_t run;          // the last one that came closer
  uint32_t improvements; // in that run
  bool has_long_stream;  // that run drew more than the log holds
  uint8_t unseen;        // of the branch, while it is not watched
} BranchGoal;

typedef struct StreamState {
  Stream stream;
  uint64_t run;     // the last one that used it
  uint64_t planned; // the last run in which it followed the seed
  uint32_t next;    // 1 + a position in the trial's draws, or 0
  uint32_t kept;    // draws in the log
  uint32_t latest;  // position of the last of them
} StreamState;

typedef struct Fuzzer {
  Machine machine;
  Values values;
  Random random;
  bool is_small;     // keeps to small values where it can
  bool heeds_doubts; // learns nothing from what follows a doubt
  StreamState **streams;
  uint64_t run;
  Trial trial;
  IndexList following; // for each of the trial's draws, the next of its stream, as in `next`
  Trial log;           // the first draws of each stream in this run
  Recorder *recorder;  // or NULL
  VECTOR(BranchGoal) goals;
  IndexList goal_of_branch; // 1 + a position
  IndexList improved;       // goals, in this run
  IndexList frontier;       // goals that had an unseen outcome when last looked at
  uint64_t kept_draws;      // in all shared trials
  bool is_watching;
  bool has_long_stream; // in this run
} Fuzzer;

// `options` are further CodeOption bits. The fuzzer must stay where it is.
void fuzzer_initialise(Fuzzer *fuzzer, const Program *program, unsigned options, uint64_t seed);
void fuzzer_free(Fuzzer *fuzzer);

// These set the trial: a fresh one, or a variation of one that got somewhere within `steps`.
void fuzzer_invent(Fuzzer *fuzzer);
void fuzzer_vary(Fuzzer *fuzzer, uint64_t steps);
void trial_assign(Trial *trial, const Trial *original);

// Resets the machine for the trial. The caller then runs it, and may start it again.
void fuzzer_start(Fuzzer *fuzzer);
// Makes the rest of this run faster, and blind.
void fuzzer_stop_watching(Fuzzer *fuzzer);
// Learns from the run, and returns whether it came closer to anything.
bool fuzzer_finish(Fuzzer *fuzzer);
