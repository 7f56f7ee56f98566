// Gathers what the writers need once, and says when a file cannot be given.
#include "driver/output/evidence.h"

#include "driver/output/file.h"
#include "driver/verdict.h"
#include "report/evidence/harness.h"
#include "report/witness/witness.h"

static void warn(Run *run, const char *path, const char *message) {
  RUN_LOCKED(run, diagnostics_warning(&run->diagnostics, (Location){.file = path}, "%s", message));
}

static void write_witness(Run *run, const char *path, const Witness *witness,
                          void (*write)(FILE *, const Witness *)) {
  Output output;
  write(output_open(&output, path), witness);
  output_close(&output, run);
}

static bool is_leak(const Findings *findings) {
  return findings->is_violated &&
         property_kind_is_leak(findings->program->properties.items[findings->property].kind);
}

static void write_witnesses(Run *run, const Result *result, const Execution *execution) {
  const Options *options = run->options;
  Witness witness;
  witness_prepare(&witness, result, execution);
  if (options->graphml_witness) {
    write_witness(run, options->graphml_witness, &witness, witness_write_graphml);
  }
  if (options->yaml_witness && is_leak(&run->findings)) {
    warn(run, options->yaml_witness, "not written, since only GraphML can express a leak");
  } else if (options->yaml_witness) {
    write_witness(run, options->yaml_witness, &witness, witness_write_yaml);
  }
  witness_free(&witness);
}

static void write_harness(Run *run, const Result *result, const Execution *execution) {
  const char *path = run->options->harness;
  if (!execution) {
    warn(run, path, "not written, since there is no counterexample");
    return;
  }
  Output output;
  harness_write(output_open(&output, path), result, execution);
  output_close(&output, run);
  if (execution->uninitialised.line) {
    warn(run, path,
         arena_format(&run->arena,
                      "the run reads an uninitialised value on line %u, which a harness cannot set",
                      execution->uninitialised.line));
  }
}

void evidence_write(Run *run) {
  const Options *options = run->options;
  const Findings *findings = &run->findings;
  bool wants_witness = options->yaml_witness || options->graphml_witness;
  Result result = verdict_result(run, &run->arena);
  Execution execution = {0};
  if (findings->is_violated && (wants_witness || options->harness)) {
    execution = execution_record(findings->program, &findings->choices, findings->property,
                                 run->task.specification.entry);
  }
  if (options->harness) {
    write_harness(run, &result, findings->is_violated ? &execution : NULL);
  }
  if (wants_witness) {
    write_witnesses(run, &result, findings->is_violated ? &execution : NULL);
  }
  execution_free(&execution);
  VECTOR_FREE(&result.premises);
  RUN_LOCKED(run, run->evidence_is_written = true);
}
