/* The one place where WGS 84 and compass headings become the metres and radians of core. */
#pragma once

#include "core/geo/point.h"

/* Degrees, WGS 84. */
typedef struct {
    double lon, lat;
} TlLonLat;

typedef struct {
    TlLonLat at;
    double heading_deg; /* clockwise from true north */
} TlGeoPose;

/* A transverse Mercator plane that touches the ellipsoid at its origin. Threads may share one. */
typedef struct TlFrame TlFrame;

gboolean tl_lonlat_is_valid(TlLonLat place);

static inline gboolean tl_lonlat_equal(TlLonLat a, TlLonLat b)
{
    return a.lon == b.lon && a.lat == b.lat;
}

/* Along the ellipsoid, in metres. */
double tl_lonlat_distance(TlLonLat a, TlLonLat b);

/* Of an open ring on the ellipsoid, in square metres, whichever way it winds. */
double tl_lonlat_ring_area(const TlLonLat *corners, guint count);

/* `origin` must be valid. */
TlFrame *tl_frame_new(TlLonLat origin);
TlFrame *tl_frame_ref(TlFrame *frame);
void tl_frame_unref(TlFrame *frame);

TlLonLat tl_frame_get_origin(const TlFrame *frame);

/* Places on the far side of the Earth come out infinite. */
TlPoint tl_frame_to_local(TlFrame *frame, TlLonLat place);
TlLonLat tl_frame_to_lonlat(TlFrame *frame, TlPoint point);

/* tl_frame_to_local() for many places, on all cores. One that is not valid comes out as NaN. */
void tl_frame_to_local_all(const TlFrame *frame, const TlLonLat *places, TlPoint *points,
                           guint count);

/* These allow for north turning away from the frame's y axis to the east and west. */
TlPose tl_frame_pose_to_local(TlFrame *frame, TlGeoPose pose);
TlGeoPose tl_frame_pose_to_geo(TlFrame *frame, TlPose pose);

/* Between compass degrees, in [0, 360), and core's radians, at a frame's origin. */
double tl_heading_from_compass(double degrees);
double tl_heading_to_compass(double heading);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlFrame, tl_frame_unref)
