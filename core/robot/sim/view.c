#include "core/robot/sim/view.h"

#include "core/geo/edge-tree.h"
#include "core/robot/jpeg.h"
#include "core/robot/sim/ground.h"

#define WIDTH 320
#define HEIGHT 180
#define FOCAL 230.0    /* pixels */
#define EYE_HEIGHT 0.9 /* m */
#define WALL_HEIGHT 1.8
#define SIGHT 150.0 /* m */
#define TUFT 0.12   /* m of grass in one shade */

typedef struct {
    double red, green, blue;
} Colour;

static const Colour HAZE = {205, 220, 232}, SKY = {96, 150, 220}, WALL = {112, 98, 88};
static const Colour FIELD = {88, 132, 58}, OUTSIDE = {150, 138, 92};

struct TlSimScenery {
    TlFrame *frame;
    TlEdgeTree *fields, *obstacles;
};

TlSimScenery *tl_sim_scenery_new(const TlPlan *plan)
{
    g_autoptr(TlRegion) fields = tl_site_region(plan->mission->site, TL_ROLE_FIELD, plan->frame);
    g_autoptr(TlRegion) obstacles =
        tl_site_region(plan->mission->site, TL_ROLE_OBSTACLE, plan->frame);
    TlSimScenery scenery = {tl_frame_ref(plan->frame), tl_region_to_edge_tree(fields),
                            tl_region_to_edge_tree(obstacles)};

    return g_atomic_rc_box_dup(sizeof scenery, &scenery);
}

TlSimScenery *tl_sim_scenery_ref(TlSimScenery *scenery)
{
    return g_atomic_rc_box_acquire(scenery);
}

static void scenery_clear(gpointer data)
{
    TlSimScenery *scenery = data;

    tl_frame_unref(scenery->frame);
    tl_edge_tree_free(scenery->fields);
    tl_edge_tree_free(scenery->obstacles);
}

void tl_sim_scenery_unref(TlSimScenery *scenery)
{
    g_atomic_rc_box_release_full(scenery, scenery_clear);
}

/* How many times `ray` fits between `from` and the first obstacle; infinite where there is none. */
static double find_wall(const TlSimScenery *scenery, TlPoint from, TlPoint ray)
{
    double length = hypot(ray.x, ray.y), depth = 0;

    for (int i = 0; scenery != NULL && i < 100 && depth < SIGHT; i++) {
        TlPoint at = tl_point_step(from, ray, depth);
        double room = tl_edge_tree_distance(scenery->obstacles, (TlEdge){at, at}, 1);

        if (room < 0.005)
            return fmax(depth, 0.01);
        depth += room / length;
    }
    return INFINITY;
}

static Colour mix(Colour a, Colour b, double share)
{
    return (Colour){a.red + (b.red - a.red) * share, a.green + (b.green - a.green) * share,
                    a.blue + (b.blue - a.blue) * share};
}

/* Its grain fades with distance, where it would only flicker. */
static Colour surface(Colour colour, double u, double v, double depth)
{
    double grain = tl_sim_hash((gint64)floor(u / TUFT), (gint64)floor(v / TUFT));

    colour = mix(colour, (Colour){0, 0, 0}, 0.15 + 0.3 * (grain - 0.5) / (1 + depth * depth / 60));
    return mix(colour, HAZE, fmin(depth / SIGHT, 1));
}

/* `rise` is how far the ray climbs for each metre of depth. */
static Colour look(const TlSimScenery *scenery, TlPoint from, TlPoint ray, double rise, double wall)
{
    double depth = rise < 0 ? EYE_HEIGHT / -rise : INFINITY;

    if (wall < depth && EYE_HEIGHT + rise * wall < WALL_HEIGHT) {
        TlPoint at = tl_point_step(from, ray, wall);
        return surface(WALL, (at.x + at.y) / 2, EYE_HEIGHT + rise * wall, wall);
    }
    if (depth > SIGHT)
        return mix(HAZE, SKY, CLAMP(2 * rise, 0, 1));

    TlPoint at = tl_point_step(from, ray, depth);
    gboolean in_field = scenery != NULL && tl_edge_tree_encloses(scenery->fields, at);
    return surface(in_field ? FIELD : OUTSIDE, at.x, at.y, depth);
}

GBytes *tl_sim_render(const TlSimScenery *scenery, TlFrame *frame, TlGeoPose eye, double tilt_deg)
{
    g_autofree guint8 *pixels = g_malloc((gsize)WIDTH * HEIGHT * 3);
    TlPose pose = tl_frame_pose_to_local(scenery != NULL ? scenery->frame : frame, eye);
    TlPoint ahead = tl_point_unit(pose.heading);
    double horizon = HEIGHT * 0.4 + FOCAL * tan(tl_radians(CLAMP(tilt_deg, -60, 60)));

    for (gsize x = 0; x < WIDTH; x++) {
        TlPoint ray = tl_point_step(ahead, tl_point_left(ahead), (WIDTH / 2.0 - x) / FOCAL);
        double wall = find_wall(scenery, pose.at, ray);

        for (gsize y = 0; y < HEIGHT; y++) {
            Colour colour = look(scenery, pose.at, ray, (horizon - y) / FOCAL, wall);
            guint8 *pixel = pixels + (y * WIDTH + x) * 3;

            pixel[0] = (guint8)colour.red;
            pixel[1] = (guint8)colour.green;
            pixel[2] = (guint8)colour.blue;
        }
    }
    return tl_jpeg_encode(pixels, WIDTH, HEIGHT, TL_PIXELS_RGB);
}
