// Brief searches for the questions that follow a proof. Their budgets are in work, not in seconds,
// so a busy machine gives the same answers.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"
#include "support/deadline.h"

typedef struct Allowance {
  Pacer pacer;
  Work limit;
} Allowance;

// What is left for each kind of search. Several inquiries may draw on one.
typedef struct InquiryBudget {
  Allowance runs;
  Allowance unrolling;
  Allowance induction;
} InquiryBudget;

typedef enum InquiryStatus {
  INQUIRY_OPEN,
  INQUIRY_PROVED,
  INQUIRY_VIOLATED,
} InquiryStatus;

typedef struct Inquiry {
  InquiryStatus status;
  // Of a violation, which has been replayed. The caller frees the choices.
  Choices choices;
  uint32_t property;
} Inquiry;

// `scale` multiplies a budget that is spent in a few milliseconds.
void inquiry_fill_budget(InquiryBudget *budget, uint32_t scale);

// Simplifies and slices the program, unless it is so large that this would hold up the verdict.
bool inquiry_simplify(Program *program);

// By concrete runs alone.
Inquiry inquiry_run(const Program *program, InquiryBudget *budget);
// By the solver, and without cuts. `program` is a working form of `original`, or the same.
Inquiry inquiry_solve(const Program *program, const Program *original, InquiryBudget *budget);
// By both, simplifying a copy of the program if the runs do not suffice.
Inquiry inquiry_decide(const Program *checked, InquiryBudget *budget);
