// The search for deep bugs by concrete runs, short and long, from a fixed seed.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"
#include "support/attributes.h"
#include "support/deadline.h"

typedef enum CampaignStatus {
  CAMPAIGN_VIOLATED,    // `choices` lead to a violation
  CAMPAIGN_SAFE,        // the program has only one execution, which violates nothing
  CAMPAIGN_UNSUPPORTED, // its only execution reaches the construct `obstacle`
  CAMPAIGN_STOPPED,     // by the deadline, or because more runs seem futile
} CampaignStatus;

typedef struct CampaignResult {
  CampaignStatus status;
  Choices choices; // the caller frees them
  const Instruction *obstacle;
  uint64_t runs; // so far
} CampaignResult;

typedef struct Campaign Campaign;

// `program` is checked or working, and must outlive the result.
Campaign *campaign_create(const Program *program);
void campaign_free(Campaign *campaign);

// May be called again after a violation, to find another. Runs that make an unchecked invalid
// access, a long shift or a float cast out of range, or that allocate more than the address space
// holds, are no violations. One with a signed overflow is held back while a better one is sought.
MUST_USE CampaignResult campaign_next(Campaign *campaign, Deadline deadline);
