#include "core/link/mavlink/itinerary.h"

#include <glib/gi18n-lib.h>

#include "core/formats/autopilot/fence.h"
#include "core/formats/autopilot/route.h"
#include "core/formats/route-json.h"
#include "core/model/bounds.h"
#include "core/plan/verify.h"

/* Metres. */
#define TOLERANCE 0.03 /* of the waypoints: well within what counts as on the path */
#define DRAWN_STEP 0.3
#define TOO_NEAR 0.1 /* for a waypoint to be steered at */
#define BESIDE 0.3   /* within which one is passed, and not turned back for */
#define MOST_SKIPPED 2.0
#define REHEARSAL_STEP 0.2
#define FAR 100.0

#define SETTLING 4      /* rig lengths beyond the target for which a take-up is rehearsed */
#define MOST_SWING 1.0  /* rad that the robot may have to turn to face its target */
#define HITCH_SLACK 2.0 /* degrees */

static const guint FENCE_BYTES[TL_FENCE_SIZES] = {TL_FENCE_USUAL_BYTES, 416};

static GArray *list_fences(const GArray *fences)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(TlMissionItem));

    for (guint i = 0; i < fences->len; i++) {
        const TlFence *fence = &g_array_index(fences, TlFence, i);
        TlMissionItem item = {fence->inclusion ? TL_COMMAND_INCLUSION_VERTEX
                                               : TL_COMMAND_EXCLUSION_VERTEX,
                              TL_MAV_FRAME_GLOBAL,
                              {fence->corners->len}};

        if (fence->radius > 0) {
            item.command =
                fence->inclusion ? TL_COMMAND_INCLUSION_CIRCLE : TL_COMMAND_EXCLUSION_CIRCLE;
            item.parameters[0] = fence->radius;
        }
        for (guint j = 0; j < fence->corners->len; j++) {
            item.place = g_array_index(fence->corners, TlLonLat, j);
            g_array_append_val(items, item);
        }
    }
    return items;
}

TlCharter *tl_charter_new(GBytes *route, GError **error)
{
    g_autoptr(TlCharter) charter = g_atomic_rc_box_new0(TlCharter);

    charter->route = g_bytes_ref(route);
    charter->sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, route);
    charter->plan = tl_route_read(route, error);
    if (charter->plan == NULL || !tl_plan_verify(charter->plan, error))
        return NULL;
    charter->walls = tl_walls_new(charter->plan->mission, charter->plan->frame);
    for (guint i = 0; i < TL_FENCE_SIZES; i++) {
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(GArray) fences =
            tl_fences_new_for_board(charter->plan, FENCE_BYTES[i], warnings, error);

        if (fences == NULL)
            return NULL;
        g_ptr_array_add(warnings, NULL);
        charter->fences[i] = list_fences(fences);
        charter->fence_warnings[i] = g_strjoinv(". ", (char **)warnings->pdata);
    }
    return g_steal_pointer(&charter);
}

TlCharter *tl_charter_ref(TlCharter *charter)
{
    return g_atomic_rc_box_acquire(charter);
}

static void charter_clear(gpointer data)
{
    TlCharter *charter = data;

    g_bytes_unref(charter->route);
    g_free(charter->sha256);
    g_clear_pointer(&charter->plan, tl_plan_unref);
    g_clear_pointer(&charter->walls, tl_walls_free);
    for (guint i = 0; i < TL_FENCE_SIZES; i++) {
        g_clear_pointer(&charter->fences[i], g_array_unref);
        g_free(charter->fence_warnings[i]);
    }
}

void tl_charter_unref(TlCharter *charter)
{
    g_atomic_rc_box_release_full(charter, charter_clear);
}

TlRigPose tl_charter_locate(const TlCharter *charter, TlGeoPose robot, double hitch_deg)
{
    return tl_rig_pose_behind(&charter->plan->mission->rig,
                              tl_frame_pose_to_local(charter->plan->frame, robot),
                              isfinite(hitch_deg) ? tl_radians(hitch_deg) : 0);
}

gboolean tl_charter_is_folded(const TlCharter *charter, TlRigPose pose)
{
    return tl_degrees(fabs(tl_rig_pose_angle(pose))) >
           charter->plan->mission->rig.max_hitch_deg + HITCH_SLACK;
}

static const TlMissionItem *item_at(const TlItinerary *self, guint index)
{
    return &g_array_index(self->items, TlMissionItem, index);
}

static TlPoint point_at(const TlItinerary *self, guint index)
{
    return tl_frame_to_local(self->course->frame, item_at(self, index)->place);
}

static double measure_room(const TlItinerary *self)
{
    const TlPlan *plan = self->course;
    g_autoptr(TlRegion) obstacles =
        tl_site_region(plan->mission->site, TL_ROLE_OBSTACLE, plan->frame);
    g_autoptr(TlRegion) fence = tl_mission_fence(plan->mission, plan->frame);
    const TlRegion *regions[] = {obstacles, fence};
    double room = INFINITY;

    for (guint r = 0; r < G_N_ELEMENTS(regions) && regions[r] != NULL; r++) {
        g_autoptr(TlEdgeTree) edges = tl_region_to_edge_tree(regions[r]);

        for (guint i = 0; i < self->items->len; i++) {
            if (item_at(self, i)->command == TL_COMMAND_WAYPOINT) {
                TlPoint at = point_at(self, i);
                room = fmin(room, tl_edge_tree_distance(edges, (TlEdge){at, at}, fmin(room, FAR)));
            }
        }
    }
    return room;
}

static GArray *draw_approach(const TlCourse *course, TlFrame *frame)
{
    GArray *places = g_array_new(FALSE, FALSE, sizeof(TlLonLat));
    g_autoptr(TlPath) lead = tl_path_new();

    tl_path_append_part(lead, course->path, 0, course->lead);

    g_autoptr(GArray) points =
        lead->len > 0 ? tl_path_sample(lead, 0, lead->len, DRAWN_STEP) : NULL;
    for (guint i = 0; points != NULL && i < points->len; i++) {
        TlLonLat place = tl_frame_to_lonlat(frame, g_array_index(points, TlPoint, i));
        g_array_append_val(places, place);
    }
    return places;
}

TlItinerary *tl_itinerary_new(TlCharter *charter, const TlRigPose *pose, double progress,
                              GCancellable *cancellable, GError **error)
{
    const TlPlan *plan = charter->plan;
    g_autoptr(TlCourse) course =
        pose != NULL ? tl_course_find(plan, charter->walls, *pose, progress, cancellable, error)
                     : tl_course_new(plan, NULL, 0);
    if (course == NULL)
        return NULL;

    TlItinerary self = {tl_charter_ref(charter), tl_plan_new(plan->mission, plan->frame),
                        course->lead, course->joins};
    tl_path_append(self.course->path, course->path);
    g_array_append_vals(self.course->speeds, course->speeds->data, course->speeds->len);
    self.items = tl_route_items(self.course, TOLERANCE, NULL);
    self.approach = draw_approach(course, plan->frame);
    self.room = measure_room(&self);
    return g_memdup2(&self, sizeof self);
}

void tl_itinerary_free(TlItinerary *itinerary)
{
    tl_charter_unref(itinerary->charter);
    tl_plan_unref(itinerary->course);
    g_array_unref(itinerary->items);
    g_array_unref(itinerary->approach);
    g_free(itinerary);
}

/* The robot turns to face `to` as it sets off, and then goes straight there. */
static gboolean rehearse_leg(const TlCharter *charter, TlRigPose *pose, TlPoint to)
{
    double left = 0;

    while ((left = tl_point_distance(pose->robot.at, to)) > TOO_NEAR) {
        double swing = tl_angle_wrap(tl_point_heading_to(pose->robot.at, to) - pose->robot.heading);

        if (fabs(swing) > MOST_SWING)
            return left < BESIDE;
        *pose = tl_rig_advance(&charter->plan->mission->rig, *pose,
                               (TlMotion){fmin(left, REHEARSAL_STEP), swing}, 1);
        if (tl_charter_is_folded(charter, *pose) ||
            tl_walls_foresee(charter->walls, *pose, (TlMotion){0, 0}) != TL_EVENT_NONE)
            return FALSE;
    }
    return isfinite(left);
}

/* The waypoints were checked for a rig that is on them, and this one may be a little off. */
static gboolean rehearse(const TlItinerary *self, TlRigPose pose, guint target)
{
    const TlRig *rig = &self->course->mission->rig;
    double end = item_at(self, target)->distance + SETTLING * (rig->tongue + rig->hitch_offset);

    for (guint i = target; i < self->items->len; i++) {
        if (item_at(self, i)->command != TL_COMMAND_WAYPOINT)
            continue;
        if (!rehearse_leg(self->charter, &pose, point_at(self, i)))
            return FALSE;
        if (item_at(self, i)->distance > end)
            break;
    }
    return TRUE;
}

guint tl_itinerary_find_target(const TlItinerary *itinerary, TlRigPose pose, double along)
{
    for (guint i = 0; i < itinerary->items->len; i++) {
        const TlMissionItem *item = item_at(itinerary, i);

        if (item->command != TL_COMMAND_WAYPOINT || item->distance <= along)
            continue;

        TlPoint way = tl_point_sub(point_at(itinerary, i), pose.robot.at);
        double ahead = tl_point_dot(way, tl_point_unit(pose.robot.heading));
        if (ahead > fmax(TOO_NEAR, cos(MOST_SWING) * hypot(way.x, way.y)) ||
            item->distance > along + MOST_SKIPPED)
            return rehearse(itinerary, pose, i) ? i : 0;
    }
    return itinerary->items->len;
}

/* A list begins with one. */
static const TlMissionItem *speed_before(const TlItinerary *self, guint index)
{
    while (item_at(self, index)->command != TL_COMMAND_CHANGE_SPEED)
        index--;
    return item_at(self, index);
}

double tl_itinerary_get_speed(const TlItinerary *itinerary, guint waypoint)
{
    return speed_before(itinerary, waypoint)->parameters[1];
}

GArray *tl_itinerary_cut_part(const TlItinerary *itinerary, guint first, guint capacity)
{
    GArray *part = g_array_new(FALSE, FALSE, sizeof(TlMissionItem));
    guint count = MIN(itinerary->items->len - first, capacity - TL_PART_PREAMBLE);
    TlMissionItem home = {TL_COMMAND_WAYPOINT, TL_MAV_FRAME_GLOBAL,
                          .place = item_at(itinerary, first)->place};

    while (item_at(itinerary, first + count - 1)->command != TL_COMMAND_WAYPOINT)
        count--;
    g_array_append_val(part, home);
    g_array_append_vals(part, speed_before(itinerary, first), 1);
    return g_array_append_vals(part, item_at(itinerary, first), count);
}
