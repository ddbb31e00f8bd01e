/* Measures where a vehicle is against a plan, for links whose vehicle does not say. */
#pragma once

#include "core/model/plan.h"
#include "core/model/sample.h"

/* The place on the path that is nearest to some point. */
typedef struct {
    double progress;    /* m along the plan */
    TlPose pose;        /* of the path there */
    double cross_track; /* m from there to the point; negative where that is to the right */
} TlFoot;

typedef struct TlGauge TlGauge;

/* Keeps a reference to the plan, whose path is not empty. It starts at progress 0. */
TlGauge *tl_gauge_new(TlPlan *plan);
void tl_gauge_free(TlGauge *gauge);

/* Metres along the plan at which a segment starts; for one past the last, the path's length. */
double tl_gauge_get_start(const TlGauge *gauge, guint segment);

/* The nearest to `point`, in the plan's frame, between two distances along the plan. */
TlFoot tl_gauge_find(const TlGauge *gauge, TlPoint point, double from, double to);

/* Says where along the plan the vehicle takes it up. */
void tl_gauge_seek(TlGauge *gauge, double progress);

/*
 * Fills in `progress` and `cross_track` from the sample's trailer. The place is carried forward
 * from call to call, so a neighbouring pass or a crossing cannot mislead it. It is kept between
 * `from` and `to`: what the vehicle's own waypoint allows, or 0 and INFINITY. Without a place, the
 * progress stays and the cross-track is NaN.
 */
void tl_gauge_follow(TlGauge *gauge, TlSample *sample, double from, double to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlGauge, tl_gauge_free)
