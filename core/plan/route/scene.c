#include "core/plan/route/scene.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/model/bounds.h"

static TlBox make_world(const TlMission *mission, TlFrame *frame)
{
    const TlRig *rig = &mission->rig;
    const TlSurvey *survey = &mission->survey;
    TlBox world = tl_mission_world(mission, frame, 0);

    if (survey->has_start)
        tl_box_include(&world, tl_frame_to_local(frame, survey->start.at));
    if (survey->has_end)
        tl_box_include(&world, tl_frame_to_local(frame, survey->end.at));
    return tl_box_grown(world,
                        survey->run_in + 8 * (rig->turn_radius + rig->tongue + rig->width +
                                              survey->clearance + survey->spacing + rig->swath));
}

static TlEdgeTree *tree_of(const GPtrArray *polygons)
{
    g_autoptr(GArray) edges = tl_edges_of_polygons(polygons);

    return tl_edge_tree_new(edges);
}

static TlRegion *make_target(const TlScene *scene, const TlMission *mission, const TlSite *covered)
{
    g_autoptr(TlRegion) target = tl_mission_target(mission, scene->frame, scene->forbidden);

    if (covered == NULL)
        return g_steal_pointer(&target);

    g_autoptr(GPtrArray) polygons = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);
    for (guint i = 0; i < covered->shapes->len; i++)
        g_ptr_array_add(polygons, tl_shape_to_polygon(tl_site_shape(covered, i), scene->frame));
    g_autoptr(TlRegion) done = tl_region_new_polygons(polygons);
    return tl_region_difference(target, done);
}

/* Sorts out what is too large to swerve round, counting as one what the rig cannot pass between. */
static gboolean sort_by_size(TlScene *scene, const GPtrArray *forbidden)
{
    g_autoptr(GPtrArray) zones = g_ptr_array_new();
    g_autoptr(GPtrArray) large = g_ptr_array_new();

    for (guint i = 0; i < scene->keep_out->len; i++) {
        TlBox box = tl_polygon_bounds(scene->keep_out->pdata[i]);
        if (fmax(box.max.x - box.min.x, box.max.y - box.min.y) > scene->swerve_size)
            g_ptr_array_add(zones, scene->keep_out->pdata[i]);
    }
    for (guint i = 0; i < forbidden->len; i++) {
        TlPolygon *polygon = forbidden->pdata[i];
        for (guint z = 0; z < zones->len; z++) {
            if (tl_polygon_contains(zones->pdata[z], tl_ring_corner(polygon->rings->pdata[0], 0))) {
                g_ptr_array_add(large, polygon);
                break;
            }
        }
    }

    g_autoptr(TlRegion) barred = tl_region_new_polygons(zones);
    scene->large = tl_region_new_polygons(large);
    scene->large_keep_out =
        tl_region_simplified(barred, fmin(0.015 * scene->rig->swath, 0.04 * scene->sweep.keep));
    scene->guide = tl_guide_new(scene->large_keep_out, scene->sweep.keep);
    return !tl_region_failed(scene->large_keep_out) && !tl_region_failed(scene->large);
}

/* `near` is all within `keep` of a wall. */
static gboolean find_rooms(TlScene *scene, const TlRegion *near)
{
    /* A little generous, so that every harbour falls inside despite chords and smoothing. */
    double slack = 0.015 * scene->sweep.circle;
    g_autoptr(TlRegion) world = tl_region_new_box(scene->world);
    g_autoptr(TlRegion) plain = tl_region_simplified(near, slack / 2);
    g_autoptr(TlRegion) cramped =
        tl_region_grown(plain, scene->sweep.circle - slack - scene->sweep.keep);
    g_autoptr(TlRegion) open = tl_region_difference(world, cramped);

    scene->rooms = tl_region_to_polygons(open);
    scene->room_edges = tree_of(scene->rooms);
    return !tl_region_failed(open);
}

static gboolean holds_a_room(const TlScene *scene, const TlPolygon *wing)
{
    for (guint i = 0; i < scene->rooms->len; i++) {
        const TlPolygon *room = scene->rooms->pdata[i];
        if (tl_polygon_contains(wing, tl_ring_corner(room->rings->pdata[0], 0)))
            return TRUE;
    }
    return FALSE;
}

/* The wing with the operator's start or end, or else the most ground and somewhere to turn. */
static guint choose_wing(const TlScene *scene, const GPtrArray *wings)
{
    const TlSurvey *survey = scene->survey;
    TlLonLat fixed = survey->has_start ? survey->start.at : survey->end.at;
    double most = 0;
    guint best = 0;

    for (guint i = 0; i < wings->len; i++) {
        if ((survey->has_start || survey->has_end) &&
            tl_polygon_contains(wings->pdata[i], tl_frame_to_local(scene->frame, fixed)))
            return i;
        if (scene->rooms->len > 0 && !holds_a_room(scene, wings->pdata[i]))
            continue;

        g_autoptr(TlRegion) wing = tl_region_new_polygon(wings->pdata[i]);
        g_autoptr(TlRegion) ground = tl_region_intersection(wing, scene->target);
        if (tl_region_area(ground) > most) {
            most = tl_region_area(ground);
            best = i;
        }
    }
    return best;
}

/* The keep-out divides the world into wings with no way between them. The rig works in one. */
static gboolean find_keep_out(TlScene *scene, const TlRegion *near)
{
    g_autoptr(TlRegion) world = tl_region_new_box(scene->world);
    g_autoptr(TlRegion) open = tl_region_difference(world, near);
    g_autoptr(GPtrArray) wings = tl_region_to_polygons(open);

    scene->has_pockets = wings->len > 1;
    if (!scene->has_pockets) {
        scene->keep_out = tl_region_to_polygons(near);
        scene->work = tl_region_copy(scene->target);
        return !tl_region_failed(open);
    }
    g_ptr_array_remove_index(wings, choose_wing(scene, wings));

    g_autoptr(TlRegion) others = tl_region_new_polygons(wings);
    g_autoptr(TlRegion) barred = tl_region_grown(others, scene->rig->width / 2 + TL_SWEEP_MARGIN);
    g_autoptr(TlRegion) keep_out = tl_region_union(near, barred);
    scene->keep_out = tl_region_to_polygons(keep_out);
    /* A pocket among a few trees is not worth telling apart. */
    scene->is_divided = tl_region_area(others) > 0.002 * tl_region_area(scene->target);
    scene->work = scene->is_divided ? tl_region_difference(scene->target, barred)
                                    : tl_region_copy(scene->target);
    return !tl_region_failed(keep_out) && !tl_region_failed(scene->work);
}

TlScene *tl_scene_new(const TlMission *mission, const TlSite *covered, GCancellable *cancellable,
                      GError **error)
{
    g_autoptr(TlFrame) frame = tl_site_frame(mission->site);

    return tl_scene_new_in(frame, mission, covered, cancellable, error);
}

TlScene *tl_scene_new_in(TlFrame *frame, const TlMission *mission, const TlSite *covered,
                         GCancellable *cancellable, GError **error)
{
    g_autoptr(TlScene) scene = g_new0(TlScene, 1);

    scene->rig = &mission->rig;
    scene->survey = &mission->survey;
    scene->frame = tl_frame_ref(frame);
    scene->cancellable = cancellable;
    scene->world = make_world(mission, scene->frame);
    scene->forbidden = tl_mission_forbidden(mission, scene->frame, scene->world);
    scene->target = make_target(scene, mission, covered);

    g_autoptr(GPtrArray) forbidden = tl_region_to_polygons(scene->forbidden);
    scene->walls = tree_of(forbidden);
    scene->sweep = tl_sweep_init(scene->rig, scene->walls, scene->survey->clearance);

    scene->swerve_size = 2.5 * scene->rig->turn_radius + 2 * scene->sweep.keep;

    /* The chords of its round corners must not reach inside the true keep-out. */
    g_autoptr(TlRegion) near = tl_region_grown(scene->forbidden, 1.002 * scene->sweep.keep + 1e-3);
    gboolean is_sound = find_rooms(scene, near);
    is_sound &= find_keep_out(scene, near);
    scene->keep_out_edges = tree_of(scene->keep_out);
    is_sound &= sort_by_size(scene, forbidden);
    if (!is_sound || tl_region_failed(scene->target)) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_FAILED,
                            _("The outlines could not be combined; look for shapes whose edges "
                              "almost coincide, and move one slightly"));
        return NULL;
    }
    if (tl_region_area(scene->target) < 1e-4) {
        g_set_error_literal(error, TL_ERROR, TL_ERROR_NO_PATH,
                            covered != NULL
                                ? _("No ground is left to cover")
                                : _("There is no ground to cover: the field lies under obstacles, "
                                    "outside the fence, or within their clearance"));
        return NULL;
    }
    return g_steal_pointer(&scene);
}

void tl_scene_free(TlScene *scene)
{
    tl_frame_unref(scene->frame);
    tl_region_free(scene->target);
    tl_region_free(scene->work);
    tl_region_free(scene->forbidden);
    tl_region_free(scene->large);
    tl_region_free(scene->large_keep_out);
    g_ptr_array_unref(scene->keep_out);
    g_ptr_array_unref(scene->rooms);
    tl_edge_tree_free(scene->walls);
    tl_edge_tree_free(scene->keep_out_edges);
    tl_edge_tree_free(scene->room_edges);
    tl_guide_free(scene->guide);
    g_free(scene);
}

gboolean tl_scene_is_open(const TlScene *scene, TlPoint point)
{
    return !tl_edge_tree_encloses(scene->keep_out_edges, point);
}
