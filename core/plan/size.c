#include "core/plan/size.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/geo/edge.h"

#define HEADINGS 90

/* Every lane ends on an edge twice. */
static double count_lanes(const GArray *edges, double heading, double spacing)
{
    TlPoint along = tl_point_unit(heading);
    double across = 0;

    for (guint i = 0; i < edges->len; i++) {
        TlEdge edge = g_array_index(edges, TlEdge, i);
        across += fabs(tl_point_cross(along, tl_point_sub(edge.to, edge.from)));
    }
    return across / 2 / spacing;
}

static double fewest_lanes(const TlRegion *fields, const TlSurvey *survey)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(fields);
    g_autoptr(GArray) edges = tl_edges_of_polygons(polygons);
    gboolean is_fixed = survey->heading_mode == TL_HEADING_FIXED;
    double fewest = INFINITY;

    for (guint i = 0; i < (is_fixed ? 1 : HEADINGS); i++) {
        double heading =
            is_fixed ? tl_heading_from_compass(survey->heading_deg) : G_PI * i / HEADINGS;
        double lanes = count_lanes(edges, heading, survey->spacing);
        if (survey->cross_hatch)
            lanes += count_lanes(edges, heading + G_PI_2, survey->spacing);
        fewest = fmin(fewest, lanes);
    }
    return fewest;
}

static gboolean check_distance(gboolean is_set, TlLonLat place, TlFrame *frame, const char *key,
                               const char *label, GError **error)
{
    double distance = is_set ? tl_lonlat_distance(place, tl_frame_get_origin(frame)) : 0;

    if (distance <= TL_SITE_MAX_SPAN)
        return TRUE;
    g_set_error(error, TL_ERROR, TL_ERROR_LIMIT,
                _("%s is %.0f km from the field and the limit is %.0f km; is its latitude first?"),
                label, distance / 1000, TL_SITE_MAX_SPAN / 1000);
    tl_error_set_parameter(error, key);
    return FALSE;
}

gboolean tl_plan_check_size(const TlMission *mission, GError **error)
{
    const TlSurvey *survey = &mission->survey;
    g_autoptr(TlFrame) frame = tl_site_frame(mission->site);
    g_autoptr(TlRegion) fields = tl_site_region(mission->site, TL_ROLE_FIELD, frame);
    double area = tl_region_area(fields);
    double lanes = fewest_lanes(fields, survey);

    if (area > TL_PLAN_MAX_AREA) {
        g_set_error(
            error, TL_ERROR, TL_ERROR_LIMIT,
            _("The fields cover %.0f ha and the limit is %.0f ha; divide them among missions"),
            area / 1e4, TL_PLAN_MAX_AREA / 1e4);
        return FALSE;
    }
    if (area / survey->spacing > TL_PLAN_MAX_LENGTH) {
        g_set_error(
            error, TL_ERROR, TL_ERROR_LIMIT,
            _("A spacing of %g m needs %.0f km of lanes and the limit is %.0f km; widen the "
              "spacing or divide the field"),
            survey->spacing, area / survey->spacing / 1000, TL_PLAN_MAX_LENGTH / 1000);
        tl_error_set_parameter(error, "spacing");
        return FALSE;
    }
    if (lanes > TL_PLAN_MAX_LANES) {
        g_set_error(
            error, TL_ERROR, TL_ERROR_LIMIT,
            _("A spacing of %g m needs %.0f lanes and the limit is %d; widen the spacing or "
              "divide the field"),
            survey->spacing, lanes, TL_PLAN_MAX_LANES);
        tl_error_set_parameter(error, "spacing");
        return FALSE;
    }
    return check_distance(survey->has_start, survey->start.at, frame, "start", _("The start"),
                          error) &&
           check_distance(survey->has_end, survey->end.at, frame, "end", _("The end"), error) &&
           check_distance(survey->has_anchor, survey->anchor, frame, "anchor", _("The anchor"),
                          error) &&
           check_distance(survey->heading_mode == TL_HEADING_EDGE, survey->edge, frame, "heading",
                          _("The chosen edge"), error);
}
