/* The flags that say how a survey is reviewed, and which files that gives. */
#pragma once

#include "app/cli/cli.h"
#include "core/report/products.h"

typedef struct {
    TlNotebook *notebook; /* changed as the flags are parsed */

    /* Files, each NULL unless it is named. */
    char *site, *items, *sensor;
    char *outputs[TL_PRODUCTS];

    double clock_offset;             /* s, of the sensor file */
    double swath, clearance, margin; /* m; NaN unless given */
    const TlReadOptions *reading;    /* the command's, which has a usual rig if the site has one */
} TlReviewFlags;

/* `flags` starts as zeros. */
void tl_review_flags_add(TlReviewFlags *flags, TlCli *cli);

/* After parsing: whether the files named go together. On FALSE it has said why. */
gboolean tl_review_flags_check(const TlReviewFlags *flags, TlCli *cli);

/* Once the site is read: puts the numbers that were given in place of the mission's. */
void tl_review_flags_apply(const TlReviewFlags *flags, TlMission *mission);
void tl_review_flags_clear(TlReviewFlags *flags);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TlReviewFlags, tl_review_flags_clear)
