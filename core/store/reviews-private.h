/* For the files that make up the store of reviews. */
#pragma once

#include "core/store/reviews.h"
#include "core/store/runs-private.h"

/* A new GPtrArray of the ids of the infills that count for the mission. */
GPtrArray *tl_reviews_list_infills(TlRuns *library, const char *mission, GError **error);

/* A new GPtrArray of the mission's own TlSource, without those of its infills. */
GPtrArray *tl_reviews_list_own_sources(TlRuns *library, const char *mission, GError **error);

TlReadings *tl_surveys_load(TlRuns *library, const char *id, GCancellable *cancellable,
                            GError **error);

/* Adds the survey to `to` unless that has it, and takes back any deletion there. */
gboolean tl_surveys_copy(TlRuns *from, TlRuns *to, const char *mission, const TlSource *survey,
                         GCancellable *cancellable, GError **error);
