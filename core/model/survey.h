/* How the operator wants a site surveyed. */
#pragma once

#include "core/geo/frame.h"
#include "core/model/parameter.h"

typedef enum {
    TL_ORDER_BEST,
    TL_ORDER_INTERLEAVED, /* the classic sets */
    TL_ORDER_SEQUENTIAL,
} TlOrder;

typedef enum {
    TL_HEADING_AUTO,
    TL_HEADING_FIXED, /* heading_deg */
    TL_HEADING_EDGE,  /* along the edge of a field that is nearest to `edge` */
} TlHeadingMode;

typedef struct {
    TlOrder order;
    TlHeadingMode heading_mode;
    double heading_deg; /* of the passes, clockwise from true north */
    TlLonLat edge;

    double spacing;   /* m between passes */
    double clearance; /* m from the rig's side to obstacles and fence */
    double speed;     /* m/s */
    double run_in;    /* m driven straight before each lane */
    double overhang;  /* m of ground beside a lane that calls for no further lane */
    gboolean cross_hatch;

    /* Each of these counts only while its flag is set. */
    gboolean has_margin;
    double margin; /* m from the fields out to a fence */
    gboolean has_anchor;
    TlLonLat anchor; /* a lane runs through it */
    gboolean has_start;
    TlGeoPose start; /* of the trailer */
    gboolean has_end;
    TlGeoPose end;
} TlSurvey;

/* spacing, clearance, speed, run-in, overhang, margin and heading. */
extern const TlParameter tl_survey_parameters[];

TlSurvey tl_survey_default(void);
gboolean tl_survey_equal(const TlSurvey *a, const TlSurvey *b);
gboolean tl_survey_check(const TlSurvey *survey, GError **error);

/* "best", "interleaved" or "sequential", as flags and files spell it. */
const char *tl_order_name(TlOrder order);
gboolean tl_order_from_name(const char *name, TlOrder *order);
