#include "core/formats/geojson/plan-json.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/mission-json.h"

#define VERSION 1
#define MAX_STEP 0.098        /* m: still under 0.1 after rounding to nine decimals */
#define STEPS_PER_RADIUS 12   /* keeps tight turns round */
#define MAX_REACH 1e6         /* m from the origin, and along one segment */
#define MAX_TURN (4 * TL_TAU) /* along one segment */
#define DRAWN_TOLERANCE 0.01  /* m between a leg's line and its exact segments */

static const struct {
    const char *key;
    gsize offset;
} FIGURES[] = {
    {"length_m", G_STRUCT_OFFSET(TlPlan, length)},
    {"duration_s", G_STRUCT_OFFSET(TlPlan, duration)},
    {"heading_deg", G_STRUCT_OFFSET(TlPlan, heading_deg)},
    {"target_m2", G_STRUCT_OFFSET(TlPlan, target_area)},
    {"coverage_percent", G_STRUCT_OFFSET(TlPlan, coverage_percent)},
};

gboolean tl_leg_kind_from_name(const char *name, TlLegKind *kind)
{
    for (*kind = TL_LEG_PASS; g_strcmp0(name, tl_leg_kind_name(*kind)) != 0; (*kind)++) {
        if (*kind == TL_LEG_TRANSIT)
            return FALSE;
    }
    return TRUE;
}

gboolean tl_gap_reason_from_name(const char *name, TlGapReason *reason)
{
    for (*reason = TL_GAP_NO_ROOM; g_strcmp0(name, tl_gap_reason_name(*reason)) != 0; (*reason)++) {
        if (*reason == TL_GAP_NOT_WORTH)
            return FALSE;
    }
    return TRUE;
}

GArray *tl_plan_draw_leg(const TlPlan *plan, guint first)
{
    double step = MIN(MAX_STEP, plan->mission->rig.turn_radius / STEPS_PER_RADIUS);
    g_autoptr(GArray) points =
        tl_path_sample(plan->path, first, tl_path_leg_end(plan->path, first), step);
    GArray *places = g_array_sized_new(FALSE, FALSE, sizeof(TlLonLat), points->len);

    for (guint i = 0; i < points->len; i++) {
        TlLonLat place = tl_frame_to_lonlat(plan->frame, g_array_index(points, TlPoint, i));
        g_array_append_val(places, place);
    }
    return places;
}

static void append_row(GString *out, const double *values, guint count)
{
    tl_json_append_comma(out, "");
    tl_json_append_numbers(out, values, count);
}

static void append_legs(GString *out, const TlPath *path)
{
    tl_json_open(out, "legs", '[');
    for (guint i = 0; i < path->len;) {
        tl_json_append_comma(out, "\n");
        g_string_append_c(out, '[');
        for (guint end = tl_path_leg_end(path, i); i < end; i++) {
            const TlSegment *s = tl_path_segment(path, i);
            append_row(
                out,
                (double[]){s->start.at.x, s->start.at.y, s->start.heading, s->length, s->curvature},
                5);
        }
        g_string_append_c(out, ']');
    }
    g_string_append_c(out, ']');
}

void tl_plan_append_json(GString *out, const TlPlan *plan)
{
    TlLonLat origin = tl_frame_get_origin(plan->frame);

    tl_json_append_key(out, TL_PLAN_MEMBER);
    g_string_append_printf(out, "{\"version\":%d", VERSION);
    tl_mission_append_json(out, plan->mission);
    for (guint i = 0; i < G_N_ELEMENTS(FIGURES); i++)
        tl_json_put_number(out, FIGURES[i].key,
                           G_STRUCT_MEMBER(const double, plan, FIGURES[i].offset));
    tl_json_append_key(out, "origin");
    tl_json_append_numbers(out, (double[]){origin.lon, origin.lat}, 2);
    tl_json_open(out, "speeds", '[');
    for (guint i = 0; i < plan->speeds->len; i++) {
        TlSpeedStep step = g_array_index(plan->speeds, TlSpeedStep, i);
        append_row(out, (double[]){step.distance, step.speed}, 2);
    }
    g_string_append_c(out, ']');
    append_legs(out, plan->path);
    g_string_append_c(out, '}');
}

static gboolean read_point(const TlPlan *plan, JsonNode *position, TlPoint *point)
{
    TlLonLat place;

    if (!tl_json_place(position, &place))
        return FALSE;
    *point = tl_frame_to_local(plan->frame, place);
    return hypot(point->x, point->y) <= MAX_REACH;
}

static gboolean read_segments(TlPlan *plan, JsonNode *rows, TlLegKind kind, guint leg)
{
    for (guint i = 0; i < tl_json_length(rows); i++) {
        double v[5];

        if (!tl_json_numbers(tl_json_element(rows, i), v, 5) || hypot(v[0], v[1]) > MAX_REACH ||
            v[3] <= 0 || v[3] > MAX_REACH || fabs(v[3] * v[4]) > MAX_TURN)
            return FALSE;
        g_array_append_vals(plan->path, &(TlSegment){{{v[0], v[1]}, v[2]}, v[3], v[4], kind, leg},
                            1);
    }
    return tl_json_length(rows) > 0;
}

/* Whether each vertex lies on the segments from `first` on, as far along as the line has come. */
static gboolean line_follows(const TlPlan *plan, guint first, JsonNode *positions)
{
    const TlSegment *segment = tl_path_segment(plan->path, first);
    const TlSegment *last = tl_path_segment(plan->path, plan->path->len - 1);
    TlPoint previous = segment->start.at, point = {INFINITY, INFINITY};
    double along = 0;

    for (guint i = 0; i < tl_json_length(positions); i++, previous = point) {
        if (!read_point(plan, tl_json_element(positions, i), &point))
            return FALSE;
        along += tl_point_distance(previous, point);
        for (; along > segment->length && segment < last; segment++)
            along -= segment->length;

        /* Chords are shorter than their arcs; what is lost along the way is made up here. */
        TlPose pose = tl_segment_pose(segment, along);
        along += tl_point_dot(tl_point_sub(point, pose.at), tl_point_unit(pose.heading));
        if (tl_point_distance(point, pose.at) > DRAWN_TOLERANCE)
            return FALSE;
    }
    return tl_point_distance(point, tl_segment_end(last).at) <= DRAWN_TOLERANCE;
}

static gboolean read_gap(TlPlan *plan, JsonNode *rings, JsonNode *properties, TlGapReason reason)
{
    TlGap gap = {tl_polygon_new(), 0, reason};

    gboolean has_area = tl_json_number(tl_json_member(properties, "area_m2"), &gap.area);
    g_array_append_val(plan->gaps, gap);
    for (guint r = 0; r < tl_json_length(rings); r++) {
        JsonNode *ring = tl_json_element(rings, r);
        guint count = MAX(tl_json_length(ring), 1) - 1;
        g_autofree TlPoint *corners = g_new(TlPoint, count);

        for (guint i = 0; i < count; i++) {
            if (!read_point(plan, tl_json_element(ring, i), &corners[i]))
                return FALSE;
        }
        tl_polygon_add_ring(gap.polygon, corners, count);
    }
    return has_area && gap.polygon->rings->len > 0;
}

static gboolean fail_edited(GError **error, guint leg)
{
    return tl_fail(error, TL_ERROR_FORMAT,
                   _("Leg %u of the plan was edited or damaged, and no longer matches its exact "
                     "segments; plan the site again"),
                   leg + 1);
}

static gboolean read_features(TlPlan *plan, JsonNode *features, JsonNode *legs, GError **error)
{
    guint leg = 0;

    for (guint i = 0; i < tl_json_length(features); i++) {
        JsonNode *feature = tl_json_element(features, i);
        JsonNode *properties = tl_json_member(feature, "properties");
        JsonNode *coordinates = tl_json_member(tl_json_member(feature, "geometry"), "coordinates");
        guint first = plan->path->len;
        TlLegKind kind;
        TlGapReason reason;

        if (tl_leg_kind_from_name(tl_json_string(tl_json_member(properties, "kind")), &kind)) {
            if (!read_segments(plan, tl_json_element(legs, leg), kind, leg) ||
                !line_follows(plan, first, coordinates))
                return fail_edited(error, leg);
            plan->passes += kind == TL_LEG_PASS;
            leg++;
        } else if (tl_gap_reason_from_name(tl_json_string(tl_json_member(properties, "gap")),
                                           &reason) &&
                   !read_gap(plan, coordinates, properties, reason)) {
            return tl_json_fail_member(error, "gap");
        }
    }
    return (leg > 0 && leg == tl_json_length(legs)) || fail_edited(error, leg);
}

static gboolean read_speeds(TlPlan *plan, JsonNode *rows)
{
    const TlParameter *limits = tl_parameter_find(tl_survey_parameters, "speed");
    double reached = 0;

    for (guint i = 0; i < tl_json_length(rows); i++) {
        double v[2];

        if (!tl_json_numbers(tl_json_element(rows, i), v, 2) || v[0] < reached ||
            (i == 0 && v[0] > 0) || v[1] <= 0 || v[1] > limits->max)
            return FALSE;
        g_array_append_vals(plan->speeds, &(TlSpeedStep){v[0], v[1]}, 1);
        reached = v[0];
    }
    return plan->speeds->len > 0;
}

/* All but the path and the gaps. */
static TlPlan *read_member(JsonNode *member, const TlSite *site, GError **error)
{
    g_autoptr(TlMission) mission = tl_mission_new("");
    TlLonLat origin;

    tl_site_free(mission->site);
    mission->site = tl_site_copy(site);
    if (!tl_json_check_version(member, VERSION, error) ||
        !tl_mission_from_json(mission, member, error) || !tl_rig_check(&mission->rig, error) ||
        !tl_survey_check(&mission->survey, error))
        return NULL;
    if (!tl_json_place(tl_json_member(member, "origin"), &origin)) {
        tl_json_fail_member(error, "origin");
        return NULL;
    }

    g_autoptr(TlFrame) frame = tl_frame_new(origin);
    g_autoptr(TlPlan) plan = tl_plan_new(mission, frame);
    const char *faulty = read_speeds(plan, tl_json_member(member, "speeds")) ? NULL : "speeds";
    for (guint i = 0; i < G_N_ELEMENTS(FIGURES); i++) {
        if (!tl_json_number(tl_json_member(member, FIGURES[i].key),
                            G_STRUCT_MEMBER_P(plan, FIGURES[i].offset)))
            faulty = FIGURES[i].key;
    }
    if (faulty != NULL) {
        tl_json_fail_member(error, faulty);
        return NULL;
    }
    return g_steal_pointer(&plan);
}

TlPlan *tl_plan_from_json(JsonNode *root, const TlSite *site, GError **error)
{
    JsonNode *member = tl_json_member(root, TL_PLAN_MEMBER);
    g_autoptr(TlPlan) plan = read_member(member, site, error);

    if (plan == NULL || !read_features(plan, tl_json_member(root, "features"),
                                       tl_json_member(member, "legs"), error))
        return NULL;
    return g_steal_pointer(&plan);
}

TlPlan *tl_plan_from_json_kinds(JsonNode *root, const TlSite *site, JsonNode *kinds, GError **error)
{
    JsonNode *member = tl_json_member(root, TL_PLAN_MEMBER);
    JsonNode *legs = tl_json_member(member, "legs");
    g_autoptr(TlPlan) plan = read_member(member, site, error);
    gboolean sound = tl_json_length(legs) > 0;

    if (plan == NULL)
        return NULL;
    for (guint leg = 0; sound && leg < tl_json_length(legs); leg++) {
        TlLegKind kind;

        sound = tl_leg_kind_from_name(tl_json_string(tl_json_element(kinds, leg)), &kind) &&
                read_segments(plan, tl_json_element(legs, leg), kind, leg);
        plan->passes += kind == TL_LEG_PASS;
    }
    return sound || tl_json_fail_member(error, "legs") ? g_steal_pointer(&plan) : NULL;
}
