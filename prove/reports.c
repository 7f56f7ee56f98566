// Takes the techniques' reports into the findings. A counterexample counts only once it has been
// replayed, and nothing counts after the search is over.
#include "prove/technique.h"

#include "interpreter/replay.h"
#include "ir/edit.h"

enum {
  WORK_PER_INSTRUCTION = 11000,
};

static void set_decision(Findings *findings, const char *technique, uint32_t k,
                         const Program *program) {
  findings->technique = technique;
  findings->k = k;
  findings->program = program;
}

void search_report_proof(Search *search, const char *technique, uint32_t k, const Program *program,
                         const InvariantList *invariants) {
  Findings *findings = search->host->open_findings(search);
  if (findings) {
    set_decision(findings, technique, k, program);
    findings->invariants = invariants;
    findings->is_proved = true;
  }
  search->host->close_findings(search);
}

static void note_refusal(Findings *findings, const char *technique, ReplayResult replay,
                         CounterexampleKind kind) {
  switch (replay.end) {
  case REPLAY_INVALID_ACCESS:
    obstacle_set(&findings->invalid_access, "an invalid memory access", replay.location);
    break;
  case REPLAY_UNSUPPORTED:
    if (!findings->unsupported.exists) {
      obstacle_set(&findings->unsupported, "a construct", replay.location);
    }
    break;
  case REPLAY_STOPPED:
    if (kind == COUNTEREXAMPLE_EXACT) {
      obstacle_set(&findings->endless_replay, technique, replay.location);
    }
    break;
  case REPLAY_FINISHED:
    if (kind == COUNTEREXAMPLE_EXACT) {
      obstacle_set(&findings->failed_replay, technique, replay.location);
    }
    break;
  case REPLAY_VIOLATED:
    break;
  }
}

bool search_report_counterexample(Search *search, const char *technique, uint32_t k,
                                  const Program *program, const Choices *choices,
                                  CounterexampleKind kind) {
  ReplayResult replay = replay_run(program, choices, NULL, NULL, search->deadline);
  bool is_violated = replay.end == REPLAY_VIOLATED;
  Choices copy = is_violated ? choices_copy(choices) : (Choices){0};
  Findings *findings = search->host->open_findings(search);
  if (!findings) {
    choices_free(&copy);
  } else if (is_violated) {
    set_decision(findings, technique, k, program);
    findings->choices = copy;
    findings->property = replay.property;
    findings->is_violated = true;
  } else {
    note_refusal(findings, technique, replay, kind);
  }
  search->host->close_findings(search);
  return is_violated;
}

bool search_report_candidate(Search *search, const char *technique, Choices *choices) {
  bool is_settled = search_report_counterexample(search, technique, 0, search->checked, choices,
                                                 COUNTEREXAMPLE_CANDIDATE);
  choices_free(choices);
  return is_settled;
}

void search_report_bound(Search *search, uint32_t k, const char *loop, Location location) {
  Findings *findings = search->host->open_findings(search);
  if (findings && k >= findings->k) {
    findings->k = k;
    findings->loop.exists = false;
    if (loop) {
      obstacle_set(&findings->loop, loop, location);
    }
  }
  search->host->close_findings(search);
}

void search_report_unsupported(Search *search, const char *construct, Location location) {
  Findings *findings = search->host->open_findings(search);
  if (findings) {
    obstacle_set(&findings->unsupported, construct, location);
  }
  search->host->close_findings(search);
}

void search_report_count(Search *search, const char *name, uint64_t amount) {
  if (search->host->open_findings(search)) {
    search->host->add_to_count(search, name, amount);
  }
  search->host->close_findings(search);
}

void search_charge_pass(Search *search, const Program *program) {
  deadline_charge(search->deadline, WORK_PER_INSTRUCTION * edit_program_size(program));
}
