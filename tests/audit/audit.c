// Finds out which provers apply to the program, and then gives them denials and controls.
#include "audit.h"

#include "plant.h"
#include "provers.h"

#include "driver/search/search.h"
#include "interpreter/replay.h"
#include "ir/edit.h"
#include "ir/text/text.h"
#include "ir/validate.h"
#include "support/memory.h"

#include <assert.h>

enum {
  PROBES = 4,
  DENIALS_PER_CONTROL = 5,
  // A prover's budget is this many times what its probe took, up to the probe's own budget.
  BUDGET_MARGIN = 3,
  PROBE_BUDGETS = 4,
  // Some sightings are repeats, or come from no real execution.
  SPARE_SIGHTINGS = 2,
};

typedef enum Role {
  ROLE_PROBE,
  ROLE_CONTROL,
  ROLE_DENIAL,
} Role;

typedef struct Standing {
  AuditedProver prover;
  bool applies;
  unsigned overruns; // of probes
  Control control;   // the kind that it proved
  double budget_seconds;
} Standing;

typedef struct Audit {
  Run *run;
  const Program *checked;
  const AuditOptions *options;
  Random random;
  VECTOR(Standing) standings;
  unsigned finding_count;
} Audit;

typedef struct AuditTrial {
  Role role;
  Program *checked;
  Program *working;
} AuditTrial;

static bool is_finding(Role role, Outcome outcome) {
  bool is_proof = outcome == OUTCOME_PROVED || outcome == OUTCOME_PROVED_EARLIER;
  return outcome == OUTCOME_BROKEN || (role == ROLE_DENIAL ? is_proof : outcome == OUTCOME_REFUTED);
}

static const char *save(Audit *audit, const Program *program) {
  const char *path =
      arena_format(&audit->run->arena, "%s%u.goto", audit->options->prefix, ++audit->finding_count);
  FILE *stream = fopen(path, "w");
  if (!stream) {
    perror(path);
    abort();
  }
  text_write_program(stream, program);
  fclose(stream);
  return path;
}

static void report(Audit *audit, const AuditTrial *trial, const AuditedProver *prover,
                   Answer answer) {
  static const char *const roles[] = {"probe", "control", "denial"};
  printf("%s\t%s\t%s\t%.4f", prover->entry.name, roles[trial->role], outcome_name(answer.outcome),
         answer.seconds);
  if (is_finding(trial->role, answer.outcome)) {
    printf("\t%s\t%s", save(audit, trial->checked), prover->technique);
  }
  putchar('\n');
}

static bool asserts_anything(const Program *program) {
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT) {
        return true;
      }
    }
  }
  return false;
}

// Takes over `checked`. Returns false if simplifying and slicing leave nothing to prove.
static bool begin_trial(Audit *audit, AuditTrial *trial, Role role, Program *checked) {
  static const AuditedProver simplifier = {{.name = "simplifier"}, "bounded"};
  bool is_valid = validate_program(checked, &audit->run->diagnostics);
  assert(is_valid && "the audit has broken the program");
  double start = provers_processor_seconds();
  *trial = (AuditTrial){role, checked, search_make_working_program(audit->run, checked)};
  bool is_open = asserts_anything(trial->working);
  report(audit, trial, &simplifier,
         (Answer){is_open ? OUTCOME_GAVE_UP : OUTCOME_PROVED, provers_processor_seconds() - start});
  return is_open;
}

static void end_trial(AuditTrial *trial) {
  program_free(trial->working);
  program_free(trial->checked);
}

static Answer ask(Audit *audit, const AuditTrial *trial, const Standing *standing) {
  Answer answer = prover_ask(&standing->prover, audit->run, trial->checked, trial->working,
                             standing->budget_seconds);
  report(audit, trial, &standing->prover, answer);
  return answer;
}

static OwnProperties choose_own_properties(Audit *audit) {
  return random_below(&audit->random, 2) ? OWN_PROPERTIES_ASSUMED : OWN_PROPERTIES_DROPPED;
}

static void probe_prover(Audit *audit, const AuditTrial *trial, Standing *standing,
                         Control control) {
  Answer answer = ask(audit, trial, standing);
  standing->overruns += answer.outcome == OUTCOME_OUT_OF_BUDGET;
  if (answer.outcome == OUTCOME_PROVED) {
    double wanted = BUDGET_MARGIN * answer.seconds;
    double least = audit->options->budget_seconds;
    standing->applies = true;
    standing->control = control;
    if (wanted < standing->budget_seconds) {
      standing->budget_seconds = wanted > least ? wanted : least;
    }
  }
}

// Tries the two kinds of control in turn, the harder first.
static void probe(Audit *audit, const Sightings *sightings) {
  unsigned done = 0;
  for (size_t i = 0; i < sightings->count && i < 2 * PROBES && done < PROBES; i++) {
    Control control = done % 2 ? CONTROL_BEYOND : CONTROL_IN_GAP;
    AuditTrial trial;
    if (begin_trial(audit, &trial, ROLE_PROBE,
                    plant_control(audit->checked, choose_own_properties(audit),
                                  &sightings->items[i], control))) {
      done++;
      VECTOR_EACH(standing, &audit->standings) {
        if (!standing->applies && standing->overruns < 2) {
          probe_prover(audit, &trial, standing, control);
        }
      }
    }
    end_trial(&trial);
  }
}

static void try_control(Audit *audit, const SightingPair *pair, OwnProperties own,
                        Control control) {
  AuditTrial trial;
  if (begin_trial(audit, &trial, ROLE_CONTROL, plant_control(audit->checked, own, pair, control))) {
    VECTOR_EACH(standing, &audit->standings) {
      if (standing->applies && standing->control == control) {
        ask(audit, &trial, standing);
      }
    }
  }
  end_trial(&trial);
}

// Returns false if no real execution is known to violate the denial, so that it shows nothing.
static bool try_denial(Audit *audit, const Sighting *sighting, OwnProperties own) {
  Program *checked = plant_denial(audit->checked, own, sighting);
  ReplayResult replay =
      replay_run_briefly(checked, &sighting->run->choices, 8 * sighting->run->steps, (Deadline){0});
  if (replay.end != REPLAY_VIOLATED || replay.is_undefined || replay.is_oversized) {
    program_free(checked);
    return false;
  }
  AuditTrial trial;
  if (begin_trial(audit, &trial, ROLE_DENIAL, checked)) {
    VECTOR_EACH(standing, &audit->standings) {
      if (standing->applies) {
        ask(audit, &trial, standing);
      }
    }
  }
  end_trial(&trial);
  return true;
}

static void try_sightings(Audit *audit, const Sightings *sightings) {
  const AuditOptions *options = audit->options;
  size_t done = 0;
  VECTOR_EACH(pair, sightings) {
    if (done == options->count || audit->finding_count > 0 ||
        (done > 0 && provers_processor_seconds() > options->total_seconds)) {
      break;
    }
    OwnProperties own = choose_own_properties(audit);
    if (try_denial(audit, &pair->sighting, own) && ++done % DENIALS_PER_CONTROL == 0) {
      try_control(audit, pair, own, CONTROL_IN_GAP);
      try_control(audit, pair, own, CONTROL_BEYOND);
    }
  }
}

void audit_program(Run *run, const Program *checked, const AuditOptions *options) {
  Audit audit = {.run = run, .checked = checked, .options = options, .random = {options->seed}};
  ProverList provers = provers_list(run->options);
  VECTOR_EACH(prover, &provers) {
    VECTOR_PUSH(
        &audit.standings,
        (Standing){.prover = *prover, .budget_seconds = PROBE_BUDGETS * options->budget_seconds});
  }
  Program *observed = plant_nothing(checked, OWN_PROPERTIES_ASSUMED);
  SampleRuns runs = runs_find(observed, options->seed);
  Sightings sightings =
      sightings_collect(observed, &runs, SPARE_SIGHTINGS * options->count, &audit.random);
  probe(&audit, &sightings);
  try_sightings(&audit, &sightings);
  printf("%.2f\n", provers_processor_seconds());

  VECTOR_EACH(sample, &runs) {
    choices_free(&sample->choices);
  }
  VECTOR_FREE(&runs);
  VECTOR_FREE(&sightings);
  VECTOR_FREE(&audit.standings);
  VECTOR_FREE(&provers);
  program_free(observed);
}
