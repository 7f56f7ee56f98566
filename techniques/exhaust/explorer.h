// Breadth-first search over a walker's checkpoints, which visits each state once.
#pragma once

#include "support/attributes.h"
#include "support/deadline.h"
#include "techniques/exhaust/snapshot.h"

// States are told apart by 128 bits: among 2^22 of them, two collide with a chance below 2^-80.
typedef struct Fingerprint {
  uint64_t halves[2];
} Fingerprint;

typedef struct ExploredState {
  uint32_t parent;
  uint32_t decisions_end; // in Explorer.decisions, where those of the next node start
  uint32_t length;        // of its snapshot
  uint32_t quiet;         // checkpoints in a row without a fork
} ExploredState;

enum {
  EXPLORER_WORK_PER_UNIT = 6, // of Walker.work
};

typedef enum ExploreStop {
  EXPLORE_PAUSED,
  EXPLORE_COMPLETE,
  // On the current path. The search may go on past these three.
  EXPLORE_VIOLATED,
  EXPLORE_UNSUPPORTED,
  EXPLORE_LEAKED,
  EXPLORE_TOO_LARGE,
} ExploreStop;

typedef struct Explorer {
  Walker walker;
  Snapshot snapshot;
  VECTOR(ExploredState) nodes; // in the order of their visits; the first is the program's start
  ByteList decisions;          // one bit each, from each node's parent to it
  uint32_t decision_count;
  ByteList queue; // the snapshots of the nodes from `current` on
  size_t queue_start;
  Fingerprint *seen;
  size_t seen_capacity;
  uint32_t current;
  bool is_mid_path;
  ByteList path;  // decisions from the current node, on the path that was last begun
  bool has_begun; // a path from the current node
  bool has_forked;
} Explorer;

// `precision` may be NULL. The explorer must stay where it is.
void explorer_initialise(Explorer *explorer, const Program *program, Tracking *precision,
                         uint64_t widest_split);
void explorer_free(Explorer *explorer);
void explorer_restart(Explorer *explorer);

// Also pauses as soon as the precision has changed.
MUST_USE ExploreStop explorer_run(Explorer *explorer, uint64_t work);

// After a stop on a path: inputs that may take a real execution along it. With a precision, the
// walker's steps then tell where that fails. False if the path is too long to follow again.
bool explorer_trace(Explorer *explorer, Deadline deadline, Choices *choices);
