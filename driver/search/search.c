// Prepares a search.
#include "driver/search/search.h"

#include "analysis/slice/slice.h"
#include "ir/simplify/simplify.h"

Program *search_make_working_program(const Run *run, const Program *checked) {
  Program *working = program_clone(checked);
  simplify_program(working, run->options->search.validate_passes);
  slice_program(working, run->options->search.validate_passes);
  return working;
}

Schedule search_schedule(Run *run, const Program *checked, const Program *working) {
  size_t count = 0;
  Schedule schedule = {.options = &run->options->search,
                       .checked = checked,
                       .working = working,
                       .entries = strategy_entries(&count),
                       .jobs = run->options->jobs,
                       .lock = &run->lock,
                       .findings = &run->findings,
                       .statistics = &run->statistics};
  for (size_t position = 0; position < count; position++) {
    schedule.chosen_entries |= (uint32_t)options_use_technique(run->options, position) << position;
  }
  return schedule;
}
