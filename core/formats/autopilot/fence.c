#include "core/formats/autopilot/fence.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/file.h"
#include "core/geo/edge.h"
#include "core/model/bounds.h"

#define FINEST 0.01 /* m: the first allowance that is tried */
#define COARSEST 100.0
#define ROUNDING 0.02 /* m: twice what a corner moves by on the wire, and more */

/* One ring, to stay inside or keep out of. */
typedef struct {
    gboolean inclusion;
    TlPolygon *polygon;
} Wall;

static void wall_clear(gpointer wall)
{
    tl_polygon_free(((Wall *)wall)->polygon);
}

static void fence_clear(gpointer fence)
{
    g_array_unref(((TlFence *)fence)->corners);
}

static void add_wall(GArray *walls, gboolean inclusion, const GArray *ring)
{
    Wall wall = {inclusion, tl_polygon_new()};

    tl_polygon_add_ring(wall.polygon, (const TlPoint *)ring->data, ring->len);
    g_array_append_val(walls, wall);
}

/* A vehicle is kept inside all inclusion fences at once, so a plan gets only the one it is in. */
static void add_fences(GArray *walls, const TlRegion *fence, const TlPoint *robot)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(fence);

    for (guint i = 0; i < polygons->len; i++) {
        const TlPolygon *polygon = polygons->pdata[i];

        for (guint r = 0; r < polygon->rings->len; r++) {
            if (robot == NULL || tl_polygon_contains(polygon, *robot))
                add_wall(walls, r == 0, polygon->rings->pdata[r]);
        }
    }
}

/* An obstacle's holes are filled, unless the robot works in one: that one is then a fence. */
static void add_obstacles(GArray *walls, const TlRegion *obstacles, const TlPoint *robot)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(obstacles);

    for (guint i = 0; i < polygons->len; i++) {
        const GPtrArray *rings = ((TlPolygon *)polygons->pdata[i])->rings;
        guint home = 0;

        for (guint r = 1; robot != NULL && r < rings->len; r++)
            home = tl_ring_contains(rings->pdata[r], *robot) ? r : home;
        add_wall(walls, home > 0, rings->pdata[home]);
    }
}

static guint fence_bytes(const TlFence *fence)
{
    return fence->radius > 0 ? 13 : 2 + 8 * fence->corners->len;
}

/* The radius of a safe circle about `centre` that is within `allowance` of the ring; or 0. */
static double fit_circle(const Wall *wall, TlPoint centre, double allowance)
{
    const GArray *ring = wall->polygon->rings->pdata[0];
    double inner = INFINITY, outer = 0;

    for (guint i = 0; i < ring->len; i++) {
        TlEdge edge = {tl_ring_corner(ring, i), tl_ring_corner(ring, i + 1)};
        inner = MIN(inner, sqrt(tl_edge_squared_distance_to(edge, centre)));
        outer = MAX(outer, tl_point_distance(edge.from, centre));
    }
    if (outer - inner + FINEST / 2 > allowance || !tl_ring_contains(ring, centre))
        return 0;
    return MAX(wall->inclusion ? inner - FINEST / 2 : outer + FINEST / 2, 0);
}

/*
 * The ring is moved to the safe side by half the allowance, and may then stray by less than that.
 * NULL where the result is not one ring that is proved safe.
 */
static TlPolygon *simplify(const Wall *wall, double allowance)
{
    g_autoptr(TlRegion) truth = tl_region_new_polygon(wall->polygon);
    g_autoptr(TlRegion) moved =
        tl_region_grown(truth, (wall->inclusion ? -0.52 : 0.52) * allowance);
    g_autoptr(TlRegion) simple = tl_region_simplified(moved, 0.48 * allowance);
    g_autoptr(TlRegion) lost =
        wall->inclusion ? tl_region_difference(simple, truth) : tl_region_difference(truth, simple);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(simple);

    if (polygons->len != 1 || ((TlPolygon *)polygons->pdata[0])->rings->len != 1 ||
        tl_region_failed(lost) || !tl_region_is_empty(lost))
        return NULL;
    return g_ptr_array_steal_index(polygons, 0);
}

static TlFence make_fence(const Wall *wall, double allowance, TlFrame *frame)
{
    TlFence fence = {wall->inclusion, g_array_new(FALSE, FALSE, sizeof(TlLonLat))};
    TlBox box = tl_polygon_bounds(wall->polygon);
    TlPoint centre = tl_point_between(box.min, box.max, 0.5);

    fence.radius = fit_circle(wall, centre, allowance);
    if (fence.radius > 0) {
        TlLonLat place = tl_frame_to_lonlat(frame, centre);
        g_array_append_val(fence.corners, place);
        return fence;
    }

    g_autoptr(TlPolygon) simple = allowance > 0 ? simplify(wall, allowance) : NULL;
    const GArray *ring = wall->polygon->rings->pdata[0];
    if (simple != NULL && ((GArray *)simple->rings->pdata[0])->len < ring->len)
        ring = simple->rings->pdata[0];

    gboolean reverse = tl_ring_signed_area(ring) > 0;
    for (guint i = 0; i < ring->len; i++) {
        TlLonLat place =
            tl_frame_to_lonlat(frame, tl_ring_corner(ring, reverse ? ring->len - i : i));
        g_array_append_val(fence.corners, place);
    }
    return fence;
}

/* `*allowance` is raised to what a ring with too many vertices needed. */
static GArray *make_fences(const GArray *walls, double *allowance, TlFrame *frame, guint *bytes)
{
    GArray *fences = g_array_new(FALSE, FALSE, sizeof(TlFence));
    double least = *allowance;

    g_array_set_clear_func(fences, fence_clear);
    *bytes = 4;
    for (guint i = 0; i < walls->len; i++) {
        double own = least;
        TlFence fence = make_fence(&g_array_index(walls, Wall, i), own, frame);

        while (fence.corners->len > TL_FENCE_MAX_VERTICES && own < COARSEST) {
            fence_clear(&fence);
            own = MAX(1.5 * own, FINEST);
            fence = make_fence(&g_array_index(walls, Wall, i), own, frame);
        }
        *allowance = MAX(*allowance, own);
        *bytes += fence_bytes(&fence);
        g_array_append_val(fences, fence);
    }
    return fences;
}

static GArray *fit_fences(const GArray *walls, double room, guint capacity, TlFrame *frame,
                          GPtrArray *warnings)
{
    double allowance = 0;
    guint bytes = 0;
    GArray *fences = make_fences(walls, &allowance, frame, &bytes);

    for (int halvings = 5; halvings >= 0 && room > 0 && bytes > capacity; halvings--) {
        double tried = ldexp(room, -halvings);
        guint fewer = 0;
        g_autoptr(GArray) simpler = make_fences(walls, &tried, frame, &fewer);

        if (fewer <= capacity) {
            g_array_unref(fences);
            fences = g_steal_pointer(&simpler);
            bytes = fewer;
            allowance = tried;
        }
    }
    if (allowance > 0)
        tl_warn(warnings,
                _("To fit an autopilot, fences were simplified by up to %.2f m, always to the safe "
                  "side"),
                allowance);
    if (room > 0 && allowance > room)
        tl_warn(warnings, _("The simplified fence may reach the robot’s track and stop it; plan "
                            "with more clearance"));
    if (bytes > TL_FENCE_USUAL_BYTES)
        tl_warn(warnings,
                _("The fences need %u bytes, past the usual capacity of an autopilot: %d bytes, or "
                  "about 83 vertices"),
                bytes, TL_FENCE_USUAL_BYTES);
    return fences;
}

/* Takes `region`, which may be NULL. */
static TlRegion *move_edge(TlRegion *region, double by)
{
    g_autoptr(TlRegion) taken = region;

    return region != NULL && by != 0 ? tl_region_grown_sharp(region, by) : g_steal_pointer(&taken);
}

static GArray *fences_new(const TlSite *site, const TlPlan *plan, guint capacity, double margin,
                          GPtrArray *warnings, GError **error)
{
    g_autoptr(TlFrame) frame = plan != NULL ? tl_frame_ref(plan->frame) : tl_site_frame(site);
    g_autoptr(TlRegion) obstacles = tl_site_region(site, TL_ROLE_OBSTACLE, frame);
    g_autoptr(TlRegion) fence = plan != NULL ? tl_mission_fence(plan->mission, frame)
                                             : tl_site_region(site, TL_ROLE_FENCE, frame);
    const TlPoint *robot = plan != NULL ? &tl_path_segment(plan->path, 0)->start.at : NULL;
    g_autoptr(GArray) walls = g_array_new(FALSE, FALSE, sizeof(Wall));
    guint inclusions = 0;

    obstacles = move_edge(obstacles, margin);
    fence = move_edge(fence, -margin);
    if (tl_region_failed(obstacles) || (fence != NULL && tl_region_failed(fence))) {
        tl_fail(error, TL_ERROR_FAILED, _("The obstacles and fence could not be worked out"));
        return NULL;
    }
    g_array_set_clear_func(walls, wall_clear);
    if (fence != NULL)
        add_fences(walls, fence, robot);
    for (guint i = 0; i < walls->len; i++)
        inclusions += g_array_index(walls, Wall, i).inclusion;
    if (inclusions > 1)
        tl_warn(warnings,
                _("There are %u separate fences, and ArduPilot keeps a vehicle inside all "
                  "of them at once unless it is set to join them"),
                inclusions);
    add_obstacles(walls, obstacles, robot);

    /* Half of what the plan keeps between the robot's centre and a wall may be given away. */
    const TlMission *mission = plan != NULL ? plan->mission : NULL;
    double room = mission != NULL ? (mission->rig.width / 2 + mission->survey.clearance) / 2 : 0;
    return fit_fences(walls, room, capacity, frame, warnings);
}

GArray *tl_fences_new(const TlSite *site, const TlPlan *plan, GPtrArray *warnings, GError **error)
{
    return fences_new(site, plan, TL_FENCE_USUAL_BYTES, 0, warnings, error);
}

GArray *tl_fences_new_for_board(const TlPlan *plan, guint bytes, GPtrArray *warnings,
                                GError **error)
{
    return fences_new(plan->mission->site, plan, bytes, ROUNDING, warnings, error);
}
