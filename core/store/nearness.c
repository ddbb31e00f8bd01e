#include "core/store/nearness.h"

#define SPREAD 2000       /* places that stand for all */
#define FRAME_REACH 100e3 /* m within which a frame is as good as the ellipsoid */

/* A new GArray of up to about SPREAD valid places. */
static GArray *thin(const TlLonLat *places, guint count)
{
    GArray *few = g_array_new(FALSE, FALSE, sizeof(TlLonLat));

    for (guint i = 0; i < count; i++) {
        if (tl_lonlat_is_valid(places[i])) {
            g_array_append_val(few, places[i]);
            i += count / SPREAD;
        }
    }
    return few;
}

/* To the box round `ground`. */
static double distance_between(const GArray *ground, const GArray *places)
{
    if (ground->len == 0)
        return NAN;

    TlLonLat middle = g_array_index(ground, TlLonLat, ground->len / 2);
    g_autoptr(TlFrame) frame = tl_frame_new(middle);
    TlBox box = {{0, 0}, {0, 0}};
    double least = NAN;

    for (guint i = 0; i < ground->len; i++) {
        TlLonLat place = g_array_index(ground, TlLonLat, i);

        if (tl_lonlat_distance(middle, place) < FRAME_REACH)
            tl_box_include(&box, tl_frame_to_local(frame, place));
    }
    for (guint i = 0; i < places->len; i++) {
        TlLonLat place = g_array_index(places, TlLonLat, i);
        double distance = tl_lonlat_distance(middle, place);

        if (distance < FRAME_REACH) {
            TlPoint at = tl_frame_to_local(frame, place);
            distance = hypot(at.x - CLAMP(at.x, box.min.x, box.max.x),
                             at.y - CLAMP(at.y, box.min.y, box.max.y));
        }
        least = fmin(least, distance);
    }
    return least;
}

static double distance_to_box(const GArray *places, const GArray *corners)
{
    return distance_between(corners, places);
}

/* A source that cannot be read tells nothing here; the review says what is wrong with it. */
static double distance_to_sources(TlRuns *library, const char *mission, const GArray *places,
                                  double (*measure)(const GArray *source, const GArray *places),
                                  GCancellable *cancellable)
{
    g_autoptr(GPtrArray) sources = tl_reviews_list_sources(library, mission, NULL);
    double least = NAN;

    for (guint i = 0; sources != NULL && i < sources->len && least != 0; i++) {
        g_autoptr(TlReadings) readings =
            tl_reviews_load_source(library, sources->pdata[i], cancellable, NULL);
        g_autoptr(GArray) ground = readings != NULL ? thin(readings->at, readings->count) : NULL;

        if (ground != NULL)
            least = fmin(least, measure(ground, places));
    }
    return least;
}

double tl_reviews_distance(TlRuns *library, const TlMission *mission, const TlLonLat *places,
                           guint count, GCancellable *cancellable)
{
    g_autoptr(GArray) few = thin(places, count);
    TlLonLat corners[2];

    if (!tl_site_bounds(mission->site, &corners[0], &corners[1]))
        return distance_to_sources(library, mission->id, few, distance_between, cancellable);

    g_autoptr(GArray) ground = thin(corners, G_N_ELEMENTS(corners));
    return distance_between(ground, few);
}

double tl_reviews_distance_of_site(TlRuns *library, const char *mission, const TlSite *site,
                                   GCancellable *cancellable)
{
    TlLonLat corners[2];

    if (!tl_site_bounds(site, &corners[0], &corners[1]))
        return NAN;

    g_autoptr(GArray) box = thin(corners, G_N_ELEMENTS(corners));
    return distance_to_sources(library, mission, box, distance_to_box, cancellable);
}
