// Offers each violation that the searches meet, until one of them replays or a search completes.
#include "techniques/exhaust/technique.h"

#include "techniques/exhaust/exhaust.h"

void technique_exhaust(Search *search) {
  Exhaust *exhaust = exhaust_create(search->working, EXHAUST_BOTH);
  ExhaustResult result = exhaust_next(exhaust, search->deadline);
  while (result.status == EXHAUST_CANDIDATE &&
         !search_report_candidate(search, "exhaust", &result.choices)) {
    result = exhaust_next(exhaust, search->deadline);
  }
  exhaust_free(exhaust);
  search_report_count(search, "states", result.states);
  search_report_count(search, "refinements", result.refinements);
  if (result.status == EXHAUST_SAFE) {
    search_report_proof(search, "exhaust", 0, search->working, NULL);
  }
}
