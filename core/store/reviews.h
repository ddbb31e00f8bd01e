/*
 * What a library keeps for the review of a mission, beside its runs: surveys from files, the
 * operator's notebook, and which missions fill its gaps. These block, as those of runs.h do.
 */
#pragma once

#include "core/model/notebook.h"
#include "core/model/readings.h"
#include "core/store/runs.h"

/* A run, or a survey from a file. */
typedef struct {
    char *id;
    char *name;  /* of the file, or of the robot */
    double time; /* Unix seconds: when the run started, or the file was added */
    guint count; /* readings; that of an open run grows */
    gboolean is_run;
    gboolean simulated;
    gboolean is_infill; /* it belongs to a mission that fills this one's gaps */
} TlSource;

/*
 * A new GPtrArray of TlSource, oldest first: the mission's own, and those of its infills and of
 * theirs. Deleted ones, and those of a deleted infill, are left out.
 */
GPtrArray *tl_reviews_list_sources(TlRuns *library, const char *mission, GError **error);

TlReadings *tl_reviews_load_source(TlRuns *library, const TlSource *source,
                                   GCancellable *cancellable, GError **error);

/* The id that the readings have, or would have, in the mission. Free it. */
char *tl_reviews_survey_id(const char *mission, const TlReadings *readings,
                           GCancellable *cancellable, GError **error);

/* Keeps a copy, and returns its id, to free. Adding it again only takes back a deletion. */
char *tl_reviews_add_survey(TlRuns *library, const char *mission, const TlReadings *readings,
                            GCancellable *cancellable, GError **error);
gboolean tl_reviews_set_survey_deleted(TlRuns *library, const char *id, gboolean deleted,
                                       GError **error);

/* That of the mission's newest survey that has one, as in TlReadings, to free; or NULL. */
char *tl_reviews_find_survey_crs(TlRuns *library, const char *mission);

/* With the defaults where none was saved. */
TlNotebook *tl_reviews_load_notebook(TlRuns *library, const char *mission, GError **error);
gboolean tl_reviews_save_notebook(TlRuns *library, const char *mission, const TlNotebook *notebook,
                                  GError **error);

/* Says that `infill` fills the gaps of `mission`, and of no other. Refuses to make a loop. */
gboolean tl_reviews_add_infill(TlRuns *library, const char *mission, const char *infill,
                               GError **error);

/*
 * The id of the mission whose gaps it fills, to free; where that is deleted, of the nearest above
 * it that is not. NULL where there is none.
 */
char *tl_reviews_find_parent(TlRuns *library, const char *infill);
