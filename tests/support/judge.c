#include "tests/support/judge.h"

#define STEP 0.03
#define PLACES 1500

/* Metres forgiven for the numerical integration, and for chords in place of arcs. */
#define SLACK 0.004

typedef struct {
    TlRole role;
    TlPolygon *polygon;
    TlBox box;
} Outline;

static void outline_clear(gpointer outline)
{
    tl_polygon_free(((Outline *)outline)->polygon);
}

static void add_outline(GArray *outlines, TlRole role, const GArray *ring)
{
    Outline outline = {role, tl_polygon_new()};

    tl_polygon_add_ring(outline.polygon, (const TlPoint *)ring->data, ring->len);
    outline.box = tl_polygon_bounds(outline.polygon);
    g_array_append_val(outlines, outline);
}

static GArray *outlines_of(const TlPlan *plan)
{
    GArray *outlines = g_array_new(FALSE, FALSE, sizeof(Outline));
    const TlSite *site = plan->mission->site;

    g_array_set_clear_func(outlines, outline_clear);
    for (guint i = 0; i < site->shapes->len; i++) {
        const TlShape *shape = tl_site_shape(site, i);
        g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(shape, plan->frame);

        g_assert_true(polygon->rings->len == 1 || shape->role == TL_ROLE_FIELD);
        for (guint r = 0; r < polygon->rings->len; r++)
            add_outline(outlines, r == 0 ? shape->role : TL_ROLE_OBSTACLE,
                        polygon->rings->pdata[r]);
    }
    return outlines;
}

/* To the ring; negative inside it. */
static double signed_distance(const GArray *ring, TlPoint point)
{
    double least = INFINITY;
    gboolean inside = FALSE;

    for (guint i = 0; i < ring->len; i++) {
        TlPoint a = tl_ring_corner(ring, i), b = tl_ring_corner(ring, i + 1);
        double dx = b.x - a.x, dy = b.y - a.y;
        double share = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy);
        double x = a.x + CLAMP(share, 0, 1) * dx - point.x;
        double y = a.y + CLAMP(share, 0, 1) * dy - point.y;

        least = MIN(least, x * x + y * y);
        if ((a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) * dx / dy)
            inside = !inside;
    }
    return inside ? -sqrt(least) : sqrt(least);
}

/* To the nearest outline of `role`, if that is under `enough`. */
static double distance_to(const GArray *outlines, TlRole role, TlPoint point, double enough)
{
    double least = INFINITY;

    for (guint i = 0; i < outlines->len; i++) {
        const Outline *outline = &g_array_index(outlines, Outline, i);
        if (outline->role == role &&
            tl_box_meets(tl_box_grown(outline->box, enough), (TlBox){point, point}))
            least = fmin(least, signed_distance(outline->polygon->rings->pdata[0], point));
    }
    return least;
}

/* From `point` to all that is forbidden, if that is under `enough`. */
static double room_at(const TlPlan *plan, const GArray *outlines, TlPoint point, double enough)
{
    const TlMission *mission = plan->mission;
    double room = distance_to(outlines, TL_ROLE_OBSTACLE, point, enough);

    if (tl_site_count(mission->site, TL_ROLE_FENCE) > 0)
        room = fmin(room, -distance_to(outlines, TL_ROLE_FENCE, point, 0));
    if (mission->survey.has_margin)
        room = fmin(room,
                    mission->survey.margin - distance_to(outlines, TL_ROLE_FIELD, point, INFINITY));
    return room;
}

/* By its centre and radius, where the library goes by the chord. */
static TlPose pose_along(const TlSegment *segment, double along)
{
    TlPose pose = segment->start;
    double heading = pose.heading + segment->curvature * along;

    if (fabs(segment->curvature) < 1e-7)
        return (TlPose){tl_pose_ahead((TlPose){pose.at, (pose.heading + heading) / 2}, along).at,
                        heading};
    return (TlPose){{pose.at.x + (sin(heading) - sin(pose.heading)) / segment->curvature,
                     pose.at.y - (cos(heading) - cos(pose.heading)) / segment->curvature},
                    heading};
}

GArray *test_rig_samples(const TlRig *rig, const TlPath *path, double step)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(TestRigSample));
    double passed = 0;

    for (guint i = 0; i < path->len; i++) {
        const TlSegment *segment = tl_path_segment(path, i);
        guint steps = (guint)ceil(segment->length / step);

        for (guint k = i > 0; k <= steps; k++) {
            TlPose pose = pose_along(segment, segment->length * k / steps);
            TestRigSample sample = {passed + segment->length * k / steps, pose.at,
                                    tl_pose_ahead(pose, rig->tongue).at, .heading = pose.heading,
                                    .robot_heading =
                                        pose.heading + atan(rig->tongue * segment->curvature)};
            sample.robot = sample.hitch;
            g_array_append_val(samples, sample);
        }
        passed += segment->length;
    }

    /* Backwards, the hitch drags the robot as a string does a toy: a tractrix. */
    TestRigSample *all = (TestRigSample *)samples->data;
    double facing = all[samples->len - 1].heading;
    for (guint i = samples->len; i-- > 0 && rig->hitch_offset > 0;) {
        if (i + 1 < samples->len) {
            double course = tl_point_heading_to(all[i].hitch, all[i + 1].hitch);
            double run = tl_point_distance(all[i].hitch, all[i + 1].hitch) / rig->hitch_offset;
            facing = course + 2 * atan(tan((facing - course) / 2) * exp(-run));
        }
        all[i].robot_heading = facing;
        all[i].robot = tl_pose_ahead((TlPose){all[i].hitch, facing}, rig->hitch_offset).at;
    }
    return samples;
}

static void assert_drivable(const TlPlan *plan)
{
    for (guint i = 0; i < plan->path->len; i++) {
        const TlSegment *segment = tl_path_segment(plan->path, i);
        TlPose before = i > 0 ? pose_along(segment - 1, segment[-1].length) : segment->start;

        g_assert_cmpfloat(tl_point_distance(before.at, segment->start.at), <, 1e-3);
        g_assert_cmpfloat(cos(before.heading - segment->start.heading), >, cos(1e-4));
        g_assert_cmpfloat(fabs(segment->curvature) * plan->mission->rig.turn_radius, <, 1 + 1e-6);
    }
}

void test_assert_safe(const TlPlan *plan)
{
    const TlRig *rig = &plan->mission->rig;
    double keep = rig->width / 2 + plan->mission->survey.clearance;
    double length = rig->tongue + rig->hitch_offset;
    guint points = (guint)ceil(4 * length / keep) + 1;
    g_autoptr(GArray) outlines = outlines_of(plan);
    g_autoptr(GArray) samples = test_rig_samples(rig, plan->path, STEP);
    double safe_until = -1;

    assert_drivable(plan);
    for (guint i = 0; i < samples->len; i++) {
        TestRigSample sample = g_array_index(samples, TestRigSample, i);

        g_assert_cmpfloat(cos(sample.robot_heading - sample.heading), >,
                          cos(tl_radians(rig->max_hitch_deg + 0.1)));
        if (sample.distance < safe_until)
            continue;

        double enough = keep + length + 2;
        double room = fmin(room_at(plan, outlines, sample.trailer, enough), enough);
        safe_until = sample.distance + room - keep - length;
        for (guint k = 0; k <= points && room < keep + length; k++) {
            TlPoint on_tongue = tl_point_between(sample.trailer, sample.hitch, (double)k / points);
            TlPoint on_robot = tl_point_between(sample.hitch, sample.robot, (double)k / points);

            g_assert_cmpfloat(room_at(plan, outlines, on_tongue, keep), >, keep - SLACK);
            g_assert_cmpfloat(room_at(plan, outlines, on_robot, keep), >, keep - SLACK);
        }
    }
}

/* How far to the side of the trailer `point` is as the trailer passes it, at the least. */
static double least_offset(const TlPath *path, TlPoint point)
{
    double least = INFINITY;

    for (guint i = 0; i < path->len; i++) {
        const TlSegment *segment = tl_path_segment(path, i);
        TlPoint offset = tl_point_sub(point, segment->start.at);

        if (tl_point_distance(point, segment->start.at) > segment->length + least)
            continue;

        double along = tl_point_dot(offset, tl_point_unit(segment->start.heading));
        double aside = tl_point_cross(tl_point_unit(segment->start.heading), offset);
        if (fabs(segment->curvature) > 1e-7) {
            double radius = 1 / fabs(segment->curvature);
            double to_centre = radius - copysign(1, segment->curvature) * aside;

            aside = hypot(along, to_centre) - radius;
            along = radius * fmod(atan2(along, to_centre) + TL_TAU, TL_TAU);
        }
        if (along >= 0 && along <= segment->length)
            least = fmin(least, fabs(aside));
    }
    return least;
}

static gboolean is_in_gap(const TlPlan *plan, TlPoint point)
{
    for (guint i = 0; i < plan->gaps->len; i++) {
        const GPtrArray *rings = g_array_index(plan->gaps, TlGap, i).polygon->rings;
        gboolean inside = signed_distance(rings->pdata[0], point) < SLACK;

        for (guint r = 1; r < rings->len && inside; r++)
            inside = signed_distance(rings->pdata[r], point) > -SLACK;
        if (inside)
            return TRUE;
    }
    return FALSE;
}

void test_assert_honest(const TlPlan *plan)
{
    g_autoptr(GArray) outlines = outlines_of(plan);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    double clearance = plan->mission->survey.clearance;
    double half = plan->mission->rig.swath / 2;
    TlBox box = TL_BOX_EMPTY;
    guint covered = 0;

    for (guint i = 0; i < outlines->len; i++) {
        if (g_array_index(outlines, Outline, i).role == TL_ROLE_FIELD)
            tl_box_include_box(&box, g_array_index(outlines, Outline, i).box);
    }
    for (guint found = 0; found < PLACES;) {
        TlPoint point = {g_rand_double_range(random, box.min.x, box.max.x),
                         g_rand_double_range(random, box.min.y, box.max.y)};

        if (distance_to(outlines, TL_ROLE_FIELD, point, 0) >= 0 ||
            room_at(plan, outlines, point, clearance) <= clearance)
            continue;

        double offset = least_offset(plan->path, point);
        found++;
        covered += offset <= half;
        g_assert_true(offset < half + SLACK || is_in_gap(plan, point));
    }

    /* Five standard deviations of the sample. */
    double share = plan->coverage_percent / 100;
    g_assert_cmpfloat_with_epsilon((double)covered / PLACES, share,
                                   0.003 + 5 * sqrt(share * (1 - share) / PLACES));
}
