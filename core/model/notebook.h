/* All that the operator decides in a review: settings, limits, and targets marked by hand. */
#pragma once

#include "core/geo/frame.h"
#include "core/model/parameter.h"

/* The worst fix that counts as good data. The numbers are stored. */
typedef enum {
    TL_ACCEPT_RTK_FIXED,
    TL_ACCEPT_RTK_FLOAT,
    TL_ACCEPT_ANY_FIX, /* from satellites: never dead reckoning, or a typed or simulated place */
} TlAcceptedFix;

/* How readings become coverage, a map and picks. */
typedef struct {
    TlAcceptedFix accepted_fix;
    double longest_step; /* m between readings; a longer one is never bridged */

    gboolean despike;
    gboolean correct_lag;
    gboolean find_lag; /* or else use `lag` */
    double lag;        /* s, positive where readings arrive late */
    gboolean level_drift;
    gboolean level_stripes;

    /* For each of these, 0 has it chosen to suit the data. */
    double cell;      /* m */
    double reach;     /* m to either side of the track that the map is filled */
    double threshold; /* in the channel's unit, from the background */
} TlProcessing;

/* What the quality checks ask for. */
typedef struct {
    double coverage;        /* percent, at least */
    double widest_gap;      /* m, at most */
    double spacing;         /* m between readings, which… */
    double spacing_share;   /* …this percentage of them keep to */
    double speed;           /* m/s, which… */
    double speed_share;     /* …this percentage of readings keep to */
    double fix_share;       /* percent of readings with an accepted fix */
    double cross_track_rms; /* m */
    double cross_track_95;  /* m */
    double item_offset;     /* m from each known item to its target */
} TlLimits;

/* longest-step, lag, cell, reach and threshold. */
extern const TlParameter tl_processing_parameters[];
extern const TlParameter tl_limit_parameters[];

/* The numbers are stored. */
typedef enum {
    TL_MARK_ADDED,     /* a target that was not picked */
    TL_MARK_DELETED,   /* the pick here is no target */
    TL_MARK_NOTED,     /* the pick here has a note; it stays a target if the pick goes */
    TL_MARK_WITHDRAWN, /* added and then deleted; it keeps its number from being used again */
} TlMarkKind;

/* Marks are kept by place, so that they outlast a change of settings. */
typedef struct {
    TlMarkKind kind;
    TlLonLat at;
    char *note; /* "" for none */
} TlMark;

/* Something buried on purpose, or dug up, that the survey should have found. */
typedef struct {
    TlLonLat at;
    char *name;
} TlKnownItem;

typedef struct {
    char *channel; /* "" for the first */
    TlProcessing processing;
    TlLimits limits;
    GArray *marks;      /* of TlMark */
    GArray *items;      /* of TlKnownItem */
    GPtrArray *ignored; /* of strings: the ids of runs and surveys that are left out */

    /* The colour map. */
    double low, high; /* the values at its ends; chosen to suit the data unless low < high */
    double opacity;   /* 0 to 1 */
} TlNotebook;

/* With the defaults. */
TlNotebook *tl_notebook_new(void);
TlNotebook *tl_notebook_copy(const TlNotebook *notebook);
void tl_notebook_free(TlNotebook *notebook);

/* These copy their text. */
void tl_notebook_add_mark(TlNotebook *notebook, TlMarkKind kind, TlLonLat at, const char *note);
void tl_notebook_add_item(TlNotebook *notebook, TlLonLat at, const char *name);

gboolean tl_notebook_check(const TlNotebook *notebook, GError **error);
gboolean tl_processing_equal(const TlProcessing *a, const TlProcessing *b);

/* "fixed", "float" or "any", as flags spell it. */
const char *tl_accepted_fix_name(TlAcceptedFix accepted);
gboolean tl_accepted_fix_from_name(const char *name, TlAcceptedFix *accepted);

/* `fix` is a GGA quality. */
gboolean tl_fix_is_accepted(double fix, TlAcceptedFix accepted);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlNotebook, tl_notebook_free)
