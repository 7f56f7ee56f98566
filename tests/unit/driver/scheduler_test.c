// The scheduler and the verdict, with techniques that only pretend.
#include "unit.h"

#include "driver/search/worker.h"
#include "driver/verdict.h"
#include "ir/text/text.h"

static const char program_text[] = "ctrbmc-goto 1\n"
                                   "function main()\n"
                                   "  local x: u32\n"
                                   "  x = input\n"
                                   "  assert x != 7\n"
                                   "end\n";

typedef struct Fixture {
  SearchOptions options; // first, so that a technique can find the rest
  pthread_mutex_t lock;
  Findings findings;
  Statistics statistics;
  _Atomic unsigned at_work;
  _Atomic unsigned most_at_work;
  _Atomic unsigned started;
  bool ran_out_of_work;
} Fixture;

static Fixture *fixture_of(const Search *search) {
  return (Fixture *)search->options;
}

static void never_ends(Search *search) {
  Fixture *fixture = fixture_of(search);
  fixture->started++;
  while (!deadline_passed_after(search->deadline, 1000)) {
    unsigned at_work = ++fixture->at_work;
    if (at_work > fixture->most_at_work) {
      fixture->most_at_work = at_work;
    }
    fixture->at_work--;
  }
}

static void proves(Search *search) {
  search_report_proof(search, "proves", 3, search->working, NULL);
}

static void proves_after_many_turns(Search *search) {
  while (deadline_spent(search->deadline) < WORK_MILLISECONDS(20) &&
         !deadline_passed_after(search->deadline, 1000)) {
  }
  proves(search);
}

static void gives_up(Search *search) {
  search_report_bound(search, 8, "main.0", (Location){0});
  search_report_bound(search, 4, "main.1", (Location){0});
}

static bool report_input(Search *search, Bits value, CounterexampleKind kind) {
  const Block *entry = search->checked->entry->blocks.items[0];
  Choices choices = {0};
  VECTOR_PUSH(&choices.choices,
              (Choice){.value = value, .site = entry->instructions.items[0].site});
  bool is_settled =
      search_report_counterexample(search, "runs", 1, search->checked, &choices, kind);
  choices_free(&choices);
  return is_settled;
}

static void finds_the_bug_then_claims_a_proof(Search *search) {
  if (!report_input(search, 6, COUNTEREXAMPLE_CANDIDATE) &&
      report_input(search, 7, COUNTEREXAMPLE_CANDIDATE)) {
    proves(search);
  }
}

static void insists_on_a_wrong_input(Search *search) {
  report_input(search, 6, COUNTEREXAMPLE_EXACT);
}

static Verdict run(Fixture *fixture, const StrategyEntry *entries, size_t count, uint32_t jobs,
                   Work budget) {
  *fixture = (Fixture){.lock = PTHREAD_MUTEX_INITIALIZER};
  Diagnostics diagnostics = {.stream = stderr};
  Program *program = text_read_program("test.goto", program_text, &diagnostics);
  Schedule schedule = {&fixture->options,
                       program,
                       program,
                       entries,
                       (1U << count) - 1,
                       jobs,
                       budget,
                       &fixture->lock,
                       &fixture->findings,
                       &fixture->statistics};
  Scheduler *scheduler = scheduler_run(&schedule);
  fixture->ran_out_of_work = scheduler_ran_out_of_work(scheduler);
  scheduler_free(scheduler);
  choices_free(&fixture->findings.choices);
  program_free(program);
  return verdict_of(&fixture->findings);
}

static void starts_no_thread_that_is_not_needed(void **state) {
  (void)state;
  StrategyEntry entries[] = {{"a", proves, 1, 0}, {"b", never_ends, 1, 0}};
  Fixture fixture;
  assert_int_equal(run(&fixture, entries, ARRAY_LENGTH(entries), 1, 0), VERDICT_SUCCESSFUL);
  assert_int_equal(fixture.findings.k, 3);
  assert_int_equal(fixture.started, 0);
}

static void starves_nothing_and_keeps_to_the_jobs(void **state) {
  (void)state;
  StrategyEntry entries[] = {{"a", never_ends, 4, 0},
                             {"b", never_ends, 1, 0},
                             {"c", never_ends, 1, 0},
                             {"d", proves_after_many_turns, 1, 0}};
  for (uint32_t jobs = 1; jobs <= 2; jobs++) {
    Fixture fixture;
    assert_int_equal(run(&fixture, entries, ARRAY_LENGTH(entries), jobs, 0), VERDICT_SUCCESSFUL);
    assert_int_equal(fixture.started, 3);
    assert_in_range(fixture.most_at_work, 1, jobs);
  }
}

static void ends_undecided_with_the_highest_bound(void **state) {
  (void)state;
  StrategyEntry entries[] = {{"a", gives_up, 1, 0}, {"b", never_ends, 1, 0}};
  Fixture fixture;
  assert_int_equal(run(&fixture, entries, 1, 1, 0), VERDICT_UNKNOWN);
  assert_int_equal(fixture.findings.k, 8);
  assert_string_equal(fixture.findings.loop.name, "main.0");
  assert_false(fixture.ran_out_of_work);
  assert_int_equal(run(&fixture, entries, 2, 1, WORK_MILLISECONDS(10)), VERDICT_UNKNOWN);
  assert_true(fixture.ran_out_of_work);
}

static void counts_only_what_replays_and_never_takes_it_back(void **state) {
  (void)state;
  StrategyEntry entries[] = {{"a", finds_the_bug_then_claims_a_proof, 1, 0},
                             {"b", insists_on_a_wrong_input, 1, 0}};
  Fixture fixture;
  assert_int_equal(run(&fixture, entries, 1, 1, 0), VERDICT_FAILED);
  assert_false(fixture.findings.is_proved);
  assert_int_equal(run(&fixture, entries + 1, 1, 1, 0), VERDICT_UNKNOWN);
  assert_true(fixture.findings.failed_replay.exists);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(starts_no_thread_that_is_not_needed),
      cmocka_unit_test(starves_nothing_and_keeps_to_the_jobs),
      cmocka_unit_test(ends_undecided_with_the_highest_bound),
      cmocka_unit_test(counts_only_what_replays_and_never_takes_it_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
