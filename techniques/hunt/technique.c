// Offers each violation that a campaign of runs meets, until one of them replays.
#include "techniques/hunt/technique.h"

#include "interpreter/inputs/campaign.h"

enum {
  MOST_REFUSED_CANDIDATES = 64,
};

void technique_hunt(Search *search) {
  Campaign *campaign = campaign_create(search->working);
  uint64_t counted = 0;
  for (unsigned refused = 0; refused < MOST_REFUSED_CANDIDATES; refused++) {
    CampaignResult result = campaign_next(campaign, search->deadline);
    search_report_count(search, "concrete runs", result.runs - counted);
    counted = result.runs;
    if (result.status == CAMPAIGN_SAFE) {
      search_report_proof(search, "hunt", 0, search->working, NULL);
    } else if (result.status == CAMPAIGN_UNSUPPORTED) {
      search_report_unsupported(search, result.obstacle->text, result.obstacle->location);
    }
    if (result.status != CAMPAIGN_VIOLATED ||
        search_report_candidate(search, "hunt", &result.choices)) {
      break;
    }
  }
  campaign_free(campaign);
}
