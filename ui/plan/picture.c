#include "ui/plan/picture.h"

#include "core/base/parallel.h"
#include "core/model/bounds.h"
#include "core/motion/track.h"

#define CHORD_ERROR 0.002  /* m by which a drawn arc may cut its corner */
#define TRACK_PIECE 64     /* points; short pieces can be skipped when out of view */
#define ARROW_SPACING 26.0 /* pixels between passes that show their direction */
#define VISIBLE_RIG 12.0   /* pixels of rig below which its track only blurs the turns */

static double rig_length(const TlRig *rig)
{
    return rig->tongue + rig->hitch_offset;
}

static void add_legs(TlPlanPicture *picture, double step)
{
    const TlPath *path = picture->plan->path;

    for (guint first = 0; first < path->len; first = tl_path_leg_end(path, first)) {
        g_autoptr(GArray) points = tl_path_sample(path, first, tl_path_leg_end(path, first), step);
        tl_map_lines_add_local(picture->legs[tl_path_segment(path, first)->kind],
                               picture->plan->frame, (const TlPoint *)points->data, points->len,
                               FALSE);
    }
}

static void add_robot(TlPlanPicture *picture, double step)
{
    const TlPlan *plan = picture->plan;
    g_autoptr(GArray) track = tl_rig_track(&plan->mission->rig, plan->path, step);

    for (guint first = 0; first + 1 < track->len; first += TRACK_PIECE - 1) {
        TlPoint points[TRACK_PIECE];
        guint count = MIN(track->len - first, TRACK_PIECE);
        for (guint i = 0; i < count; i++)
            points[i] = g_array_index(track, TlRigPose, first + i).robot.at;
        tl_map_lines_add_local(picture->robot, plan->frame, points, count, FALSE);
    }
}

static void add_margin(TlPlanPicture *picture)
{
    const TlPlan *plan = picture->plan;
    g_autoptr(TlRegion) fields = tl_site_region(plan->mission->site, TL_ROLE_FIELD, plan->frame);
    g_autoptr(TlRegion) fenced = tl_region_grown(fields, plan->mission->survey.margin);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(fenced);

    for (guint i = 0; i < polygons->len; i++) {
        const GArray *outline = ((TlPolygon *)polygons->pdata[i])->rings->pdata[0];
        tl_map_lines_add_local(picture->margin, plan->frame, (const TlPoint *)outline->data,
                               outline->len, TRUE);
    }
}

/* It does not count against the coverage, but must not pass for surveyed. */
static void add_shunned(TlPlanPicture *picture)
{
    const TlMission *mission = picture->plan->mission;
    TlFrame *frame = picture->plan->frame;
    double clearance = mission->survey.clearance;
    g_autoptr(TlRegion) forbidden =
        tl_mission_forbidden(mission, frame, tl_mission_world(mission, frame, clearance + 1));
    g_autoptr(TlRegion) near = tl_region_grown(forbidden, clearance);
    g_autoptr(TlRegion) fields = tl_site_region(mission->site, TL_ROLE_FIELD, frame);
    g_autoptr(TlRegion) obstacles = tl_site_region(mission->site, TL_ROLE_OBSTACLE, frame);
    g_autoptr(TlRegion) ground = tl_region_difference(fields, obstacles);
    g_autoptr(TlRegion) shunned = tl_region_intersection(ground, near);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(shunned);

    picture->site_area = tl_site_area(mission->site);
    picture->shunned_area = tl_region_area(shunned);
    for (guint i = 0; i < polygons->len; i++)
        tl_map_lines_add_polygon(picture->shunned, frame, polygons->pdata[i]);
}

static void add_path(TlPlanPicture *picture)
{
    const TlPlan *plan = picture->plan;
    double step = sqrt(8 * plan->mission->rig.turn_radius * CHORD_ERROR);

    add_legs(picture, step);
    if (rig_length(&plan->mission->rig) > 0)
        add_robot(picture, step);
}

static void add_part(guint index, gpointer data)
{
    TlPlanPicture *picture = data;
    const TlPlan *plan = picture->plan;

    if (index == 0) {
        add_path(picture);
        return;
    }
    add_shunned(picture);
    if (plan->mission->survey.has_margin)
        add_margin(picture);
    for (guint i = 0; i < plan->gaps->len; i++)
        tl_map_lines_add_polygon(picture->gaps, plan->frame,
                                 g_array_index(plan->gaps, TlGap, i).polygon);
}

TlPlanPicture *tl_plan_picture_new(TlPlan *plan)
{
    TlPlanPicture *picture = g_atomic_rc_box_new(TlPlanPicture);

    *picture = (TlPlanPicture){
        .plan = tl_plan_ref(plan),
        .legs = {tl_map_lines_new(), tl_map_lines_new(), tl_map_lines_new()},
        .robot = tl_map_lines_new(),
        .gaps = tl_map_lines_new(),
        .margin = tl_map_lines_new(),
        .shunned = tl_map_lines_new(),
    };
    tl_parallel(2, add_part, picture);
    return picture;
}

TlPlanPicture *tl_plan_picture_ref(TlPlanPicture *picture)
{
    return g_atomic_rc_box_acquire(picture);
}

static void picture_clear(gpointer data)
{
    TlPlanPicture *picture = data;

    tl_plan_unref(picture->plan);
    for (guint i = 0; i < G_N_ELEMENTS(picture->legs); i++)
        tl_map_lines_free(picture->legs[i]);
    tl_map_lines_free(picture->robot);
    tl_map_lines_free(picture->gaps);
    tl_map_lines_free(picture->margin);
    tl_map_lines_free(picture->shunned);
}

void tl_plan_picture_unref(TlPlanPicture *picture)
{
    g_atomic_rc_box_release_full(picture, picture_clear);
}

/* Lines grow thinner as they crowd together, so that the ground still shows between them. */
static void stroke(const TlMapLines *lines, cairo_t *cr, const TlView *view, TlInk ink, double room)
{
    tl_ink_line(cr, ink);
    cairo_set_line_width(cr, CLAMP(room / 4, 0.4, cairo_get_line_width(cr)));
    tl_map_lines_stroke(lines, cr, view);
}

static void draw_pose(const TlPlan *plan, cairo_t *cr, const TlView *view, TlGlyph glyph,
                      TlPose pose)
{
    tl_draw_glyph(cr, view, glyph, tl_view_locate(view, tl_frame_to_lonlat(plan->frame, pose.at)),
                  pose.heading);
}

void tl_plan_picture_draw(const TlPlanPicture *picture, cairo_t *cr, const TlView *view)
{
    const TlPlan *plan = picture->plan;
    double resolution = tl_view_resolution(view, tl_frame_get_origin(plan->frame).lat);
    double room = plan->mission->survey.spacing * resolution;

    tl_map_lines_draw(picture->shunned, cr, view, TL_INK_SHUNNED);
    tl_map_lines_draw(picture->margin, cr, view, TL_INK_MARGIN);
    if (rig_length(&plan->mission->rig) * resolution >= VISIBLE_RIG)
        stroke(picture->robot, cr, view, TL_INK_ROBOT, room);
    stroke(picture->legs[TL_LEG_TURN], cr, view, TL_INK_TURN, room);
    stroke(picture->legs[TL_LEG_PASS], cr, view, TL_INK_PASS, room);
    tl_map_lines_draw(picture->legs[TL_LEG_TRANSIT], cr, view, TL_INK_TRANSIT);
    /* An odd number, so that both directions are shown. */
    tl_map_lines_draw_arrows(picture->legs[TL_LEG_PASS], cr, view,
                             (guint)MIN(ARROW_SPACING / room, G_MAXUINT16) | 1);
    tl_map_lines_draw(picture->gaps, cr, view, TL_INK_GAP);
    if (plan->path->len > 0) {
        draw_pose(plan, cr, view, TL_GLYPH_END, tl_path_end(plan->path));
        draw_pose(plan, cr, view, TL_GLYPH_START, tl_path_pose(plan->path, 0));
    }
}
