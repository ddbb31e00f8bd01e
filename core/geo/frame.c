#include "core/geo/frame.h"

#include <geodesic.h>
#include <proj.h>

#include "core/base/parallel.h"

#define WGS84_RADIUS 6378137.0
#define WGS84_FLATTENING (1 / 298.257223563)

#define PLACES_A_BATCH 65536

struct TlFrame {
    TlLonLat origin;
    GMutex lock; /* PROJ objects serve one thread at a time */
    PJ_CONTEXT *context;
    PJ *projection;
};

static struct geod_geodesic wgs84(void)
{
    struct geod_geodesic ellipsoid;

    geod_init(&ellipsoid, WGS84_RADIUS, WGS84_FLATTENING);
    return ellipsoid;
}

gboolean tl_lonlat_is_valid(TlLonLat place)
{
    return fabs(place.lon) <= 180 && fabs(place.lat) <= 90;
}

double tl_lonlat_distance(TlLonLat a, TlLonLat b)
{
    struct geod_geodesic ellipsoid = wgs84();
    double distance = 0;

    geod_inverse(&ellipsoid, a.lat, a.lon, b.lat, b.lon, &distance, NULL, NULL);
    return distance;
}

double tl_lonlat_ring_area(const TlLonLat *corners, guint count)
{
    struct geod_geodesic ellipsoid = wgs84();
    struct geod_polygon polygon;
    double area = 0;

    geod_polygon_init(&polygon, FALSE);
    for (guint i = 0; i < count; i++)
        geod_polygon_addpoint(&ellipsoid, &polygon, corners[i].lat, corners[i].lon);
    geod_polygon_compute(&ellipsoid, &polygon, FALSE, TRUE, &area, NULL);
    return fabs(area);
}

static void stay_silent(void *data, int level, const char *message)
{
}

TlFrame *tl_frame_new(TlLonLat origin)
{
    char lon[G_ASCII_DTOSTR_BUF_SIZE];
    char lat[G_ASCII_DTOSTR_BUF_SIZE];

    g_return_val_if_fail(tl_lonlat_is_valid(origin), NULL);

    g_auto(GStrv) definition = g_new0(char *, 5);
    definition[0] = g_strdup("proj=tmerc");
    definition[1] = g_strdup("ellps=WGS84");
    definition[2] = g_strconcat("lon_0=", g_ascii_dtostr(lon, sizeof lon, origin.lon), NULL);
    definition[3] = g_strconcat("lat_0=", g_ascii_dtostr(lat, sizeof lat, origin.lat), NULL);

    TlFrame *frame = g_atomic_rc_box_new0(TlFrame);
    frame->origin = origin;
    g_mutex_init(&frame->lock);
    frame->context = proj_context_create();
    proj_log_func(frame->context, NULL, stay_silent);
    /* Given nowhere to look, PROJ does without its database, which takes 12 ms to open. */
    proj_context_set_search_paths(frame->context, 1, (const char *const[]){"/dev/null"});
    frame->projection = proj_create_argv(frame->context, 4, definition);
    g_assert(frame->projection != NULL);
    return frame;
}

TlFrame *tl_frame_ref(TlFrame *frame)
{
    return g_atomic_rc_box_acquire(frame);
}

static void frame_clear(gpointer data)
{
    TlFrame *frame = data;

    proj_destroy(frame->projection);
    proj_context_destroy(frame->context);
    g_mutex_clear(&frame->lock);
}

void tl_frame_unref(TlFrame *frame)
{
    g_atomic_rc_box_release_full(frame, frame_clear);
}

TlLonLat tl_frame_get_origin(const TlFrame *frame)
{
    return frame->origin;
}

static PJ_COORD transform(TlFrame *frame, PJ_DIRECTION direction, double x, double y)
{
    g_mutex_lock(&frame->lock);
    proj_errno_reset(frame->projection);
    PJ_COORD result = proj_trans(frame->projection, direction, proj_coord(x, y, 0, 0));
    g_mutex_unlock(&frame->lock);
    return result;
}

TlPoint tl_frame_to_local(TlFrame *frame, TlLonLat place)
{
    PJ_COORD result = transform(frame, PJ_FWD, tl_radians(place.lon), tl_radians(place.lat));

    return (TlPoint){result.xy.x, result.xy.y};
}

TlLonLat tl_frame_to_lonlat(TlFrame *frame, TlPoint point)
{
    PJ_COORD result = transform(frame, PJ_INV, point.x, point.y);

    return (TlLonLat){tl_degrees(result.lp.lam), tl_degrees(result.lp.phi)};
}

typedef struct {
    TlLonLat origin;
    const TlLonLat *places;
    TlPoint *points;
    guint count;
} Conversion;

static void convert_batch(guint batch, gpointer data)
{
    const Conversion *all = data;
    g_autoptr(TlFrame) own = tl_frame_new(all->origin);

    for (guint i = batch * PLACES_A_BATCH; i < MIN((batch + 1) * PLACES_A_BATCH, all->count); i++)
        all->points[i] = tl_lonlat_is_valid(all->places[i]) ? tl_frame_to_local(own, all->places[i])
                                                            : (TlPoint){NAN, NAN};
}

void tl_frame_to_local_all(const TlFrame *frame, const TlLonLat *places, TlPoint *points,
                           guint count)
{
    tl_parallel((count + PLACES_A_BATCH - 1) / PLACES_A_BATCH, convert_batch,
                &(Conversion){frame->origin, places, points, count});
}

/* The angle from the frame's y axis anticlockwise to true north at `place`. */
static double convergence(const TlFrame *frame, TlLonLat place)
{
    double east = tl_radians(place.lon - frame->origin.lon);

    return atan2(sin(east) * sin(tl_radians(place.lat)), cos(east));
}

TlPose tl_frame_pose_to_local(TlFrame *frame, TlGeoPose pose)
{
    double heading = tl_heading_from_compass(pose.heading_deg) + convergence(frame, pose.at);

    return (TlPose){tl_frame_to_local(frame, pose.at), tl_angle_wrap(heading)};
}

TlGeoPose tl_frame_pose_to_geo(TlFrame *frame, TlPose pose)
{
    TlLonLat place = tl_frame_to_lonlat(frame, pose.at);

    return (TlGeoPose){place, tl_heading_to_compass(pose.heading - convergence(frame, place))};
}

double tl_heading_from_compass(double degrees)
{
    return tl_angle_wrap(tl_radians(90 - fmod(degrees, 360)));
}

double tl_heading_to_compass(double heading)
{
    double degrees = fmod(450 - tl_degrees(tl_angle_wrap(heading)), 360);

    return degrees > 360 - 1e-9 ? 0 : degrees;
}
