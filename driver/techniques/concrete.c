// Reports what the concrete searches find. They run on the working program, and slicing may have
// removed an endless loop or an invalid access from it, so their violations are only candidates.
#include "driver/techniques/concrete.h"

#include "ir/concrete/explore/exhaust.h"
#include "ir/concrete/hunt/hunt.h"

enum {
  MOST_REFUSED_CANDIDATES = 64,
};

static bool report_candidate(Search *search, const char *technique, Choices *choices) {
  bool is_settled = search_report_counterexample(search, technique, 0, search->checked, choices,
                                                 COUNTEREXAMPLE_CANDIDATE);
  choices_free(choices);
  return is_settled;
}

void technique_hunt(Search *search) {
  Hunt *hunt = hunt_create(search->working);
  uint64_t counted = 0;
  for (unsigned refused = 0; refused < MOST_REFUSED_CANDIDATES; refused++) {
    HuntResult result = hunt_next(hunt, search->deadline);
    search_report_count(search, "concrete runs", result.runs - counted);
    counted = result.runs;
    if (result.status == HUNT_SAFE) {
      search_report_proof(search, "hunt", 0, search->working, NULL);
    } else if (result.status == HUNT_UNSUPPORTED) {
      search_report_unsupported(search, result.obstacle->text, result.obstacle->location);
    }
    if (result.status != HUNT_VIOLATED || report_candidate(search, "hunt", &result.choices)) {
      break;
    }
  }
  hunt_free(hunt);
}

void technique_exhaust(Search *search) {
  Exhaust *exhaust = exhaust_create(search->working, EXHAUST_BOTH);
  ExhaustResult result = exhaust_next(exhaust, search->deadline);
  while (result.status == EXHAUST_CANDIDATE &&
         !report_candidate(search, "exhaust", &result.choices)) {
    result = exhaust_next(exhaust, search->deadline);
  }
  exhaust_free(exhaust);
  search_report_count(search, "states", result.states);
  search_report_count(search, "refinements", result.refinements);
  if (result.status == EXHAUST_SAFE) {
    search_report_proof(search, "exhaust", 0, search->working, NULL);
  }
}
