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

static TlRegion *make_target(const TlScene *scene, const TlMission *mission, const TlSite *covered)
{
    g_autoptr(TlRegion) fields = tl_site_region(mission->site, TL_ROLE_FIELD, scene->frame);
    g_autoptr(TlRegion) shunned = tl_region_grown(scene->forbidden, mission->survey.clearance);
    g_autoptr(TlRegion) target = tl_region_difference(fields, shunned);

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
    scene->guide = tl_guide_new(barred, scene->sweep.keep);
    return !tl_region_failed(barred) && !tl_region_failed(scene->large);
}

TlScene *tl_scene_new(const TlMission *mission, const TlSite *covered, GCancellable *cancellable,
                      GError **error)
{
    g_autoptr(TlScene) scene = g_new0(TlScene, 1);

    scene->rig = &mission->rig;
    scene->survey = &mission->survey;
    scene->frame = tl_site_frame(mission->site);
    scene->cancellable = cancellable;
    scene->world = make_world(mission, scene->frame);
    scene->forbidden = tl_mission_forbidden(mission, scene->frame, scene->world);
    scene->target = make_target(scene, mission, covered);

    g_autoptr(GPtrArray) forbidden = tl_region_to_polygons(scene->forbidden);
    g_autoptr(GArray) edges = tl_edges_of_polygons(forbidden);
    scene->walls = tl_edge_tree_new(edges);
    scene->sweep = tl_sweep_init(scene->rig, scene->walls, scene->survey->clearance);

    /* The chords of its round corners must not reach inside the true keep-out. */
    g_autoptr(TlRegion) keep_out =
        tl_region_grown(scene->forbidden, 1.002 * scene->sweep.keep + 1e-3);
    scene->keep_out = tl_region_to_polygons(keep_out);
    scene->swerve_size = 2.5 * scene->rig->turn_radius + 2 * scene->sweep.keep;

    if (!sort_by_size(scene, forbidden) || tl_region_failed(keep_out) ||
        tl_region_failed(scene->target)) {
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
    tl_region_free(scene->forbidden);
    tl_region_free(scene->large);
    g_ptr_array_unref(scene->keep_out);
    tl_edge_tree_free(scene->walls);
    tl_guide_free(scene->guide);
    g_free(scene);
}

gboolean tl_scene_is_open(const TlScene *scene, TlPoint point)
{
    for (guint i = 0; i < scene->keep_out->len; i++) {
        if (tl_polygon_contains(scene->keep_out->pdata[i], point))
            return FALSE;
    }
    return TRUE;
}

TlRegion *tl_scene_beyond(const TlScene *scene, double distance)
{
    g_autoptr(TlRegion) world = tl_region_new_box(scene->world);
    g_autoptr(TlRegion) near = tl_region_grown(scene->forbidden, distance);

    return tl_region_difference(world, near);
}
