#include "core/link/cart/pass-guide.h"

#include "core/link/gauge.h"

#define CELL 0.25       /* m of a pass, at most, that are walked or not as one */
#define LONGEST_HOLE 4  /* cells that are not worth going back for */
#define ALIGNED 0.7     /* cosine of the most by which a person heads off a pass */
#define LEAD_IN 5.0     /* m before a pass from which it is steered for */
#define TOLERANCE 0.25  /* of the swath */
#define STICKINESS 0.25 /* m by which another pass has to be nearer */

/* In lanes: how near a pass is to be taken up unasked, and how far off the wanted one is kept. */
#define CAPTURE 0.6
#define HOLD 1.5

typedef struct {
    double from, to; /* along the plan */
    TlPoint start, end;
    double bulge; /* that it strays from the line between them, at most */
    guint8 *is_walked;
    guint cells, walked;
    GArray *entries; /* of TlPose: into both ends of each piece that is left */
    gboolean is_stale;
} Pass;

/* A point as seen from a pass, which is carried straight on beyond its ends. */
typedef struct {
    double along, left, heading;
} Sight;

struct TlPassGuide {
    TlPlan *plan;
    TlGauge *gauge;
    GArray *passes;
    double lane, tolerance;
    TlGuidance last;
};

static Pass *pass_at(const TlPassGuide *self, guint number)
{
    return &g_array_index(self->passes, Pass, number - 1);
}

static double cell_of(const Pass *pass)
{
    return (pass->to - pass->from) / pass->cells;
}

static double from_chord(const Pass *pass, TlPoint point)
{
    return tl_point_distance(point, tl_point_on_edge(point, pass->start, pass->end));
}

static void add_entry(const TlPassGuide *self, Pass *pass, guint cell, gboolean is_reversed)
{
    double at = pass->from + cell * cell_of(pass);
    TlPose pose = tl_gauge_find(self->gauge, pass->start, at, at).pose;

    pose = is_reversed ? tl_pose_reversed(pose) : pose;
    g_array_append_val(pass->entries, pose);
}

static void find_entries(const TlPassGuide *self, Pass *pass)
{
    g_array_set_size(pass->entries, 0);
    for (guint first = 0, end; first < pass->cells; first = end + 1) {
        for (end = first; end < pass->cells && !pass->is_walked[end];)
            end++;
        if (end - first > MIN(LONGEST_HOLE, pass->cells / 2)) {
            add_entry(self, pass, first, FALSE);
            add_entry(self, pass, end, TRUE);
        }
    }
    pass->is_stale = FALSE;
}

static void add_pass(TlPassGuide *self, guint first, guint end)
{
    const TlPath *path = self->plan->path;
    g_autoptr(GArray) points = tl_path_sample(path, first, end, 1);
    Pass pass = {tl_gauge_get_start(self->gauge, first), tl_gauge_get_start(self->gauge, end),
                 tl_path_segment(path, first)->start.at,
                 tl_segment_end(tl_path_segment(path, end - 1)).at};

    for (guint i = 0; i < points->len; i++)
        pass.bulge = fmax(pass.bulge, 0.5 + from_chord(&pass, g_array_index(points, TlPoint, i)));
    pass.cells = (guint)fmax(ceil((pass.to - pass.from) / CELL - 1e-6), 1);
    pass.is_walked = g_new0(guint8, pass.cells);
    pass.entries = g_array_new(FALSE, FALSE, sizeof(TlPose));
    find_entries(self, &pass);
    g_array_append_val(self->passes, pass);
}

static void pass_clear(gpointer data)
{
    Pass *pass = data;

    g_free(pass->is_walked);
    g_array_unref(pass->entries);
}

TlPassGuide *tl_pass_guide_new(TlPlan *plan)
{
    TlPassGuide *self = g_new(TlPassGuide, 1);
    double swath = plan->mission->rig.swath;

    *self = (TlPassGuide){
        tl_plan_ref(plan), tl_gauge_new(plan), g_array_new(FALSE, FALSE, sizeof(Pass)),
        fmax(swath, plan->mission->survey.spacing), fmax(TOLERANCE * swath, TL_TRAIL_TOLERANCE)};
    g_array_set_clear_func(self->passes, pass_clear);
    for (guint first = 0, end; first < plan->path->len; first = end) {
        end = tl_path_leg_end(plan->path, first);
        if (tl_path_segment(plan->path, first)->kind == TL_LEG_PASS)
            add_pass(self, first, end);
    }
    return self;
}

void tl_pass_guide_free(TlPassGuide *guide)
{
    g_array_unref(guide->passes);
    tl_gauge_free(guide->gauge);
    tl_plan_unref(guide->plan);
    g_free(guide);
}

TlPlan *tl_pass_guide_get_plan(const TlPassGuide *guide)
{
    return guide->plan;
}

double tl_pass_guide_get_tolerance(const TlPassGuide *guide)
{
    return guide->tolerance;
}

static Sight sight(const TlPassGuide *self, const Pass *pass, TlPoint point)
{
    TlFoot foot = tl_gauge_find(self->gauge, point, pass->from, pass->to);
    TlPoint ahead = tl_point_unit(foot.pose.heading), apart = tl_point_sub(point, foot.pose.at);

    return (Sight){foot.progress - pass->from + tl_point_dot(ahead, apart),
                   tl_point_cross(ahead, apart), foot.pose.heading};
}

static void walk(TlPassGuide *self, Pass *pass, TlPoint from, TlPoint to)
{
    double step = tl_point_distance(from, to);

    if (!(from_chord(pass, to) <= pass->bulge + step + self->tolerance))
        return;

    Sight a = sight(self, pass, from), b = sight(self, pass, to);
    double gained = fabs(b.along - a.along);
    /* Neither crossing a pass counts, nor stepping from one end of a lap to its other. */
    if (fmax(fabs(a.left), fabs(b.left)) > self->tolerance || gained < ALIGNED * step ||
        gained > 2 * step)
        return;

    double low = fmin(a.along, b.along) / cell_of(pass);
    double high = fmax(a.along, b.along) / cell_of(pass);
    for (guint i = (guint)fmax(round(low), 0); i < pass->cells && i + 0.5 <= high; i++) {
        pass->walked += !pass->is_walked[i];
        pass->is_walked[i] = TRUE;
        pass->is_stale = TRUE;
    }
}

static TlPoint middle_of(const TlPassGuide *self, const TlCrossbar *bar)
{
    return tl_point_between(tl_frame_to_local(self->plan->frame, bar->left),
                            tl_frame_to_local(self->plan->frame, bar->right), 0.5);
}

void tl_pass_guide_add_crossbars(TlPassGuide *guide, const GArray *crossbars, guint first)
{
    for (guint i = MAX(first, 1); i < crossbars->len; i++) {
        const TlCrossbar *bar = &g_array_index(crossbars, TlCrossbar, i);
        TlPoint from = middle_of(guide, bar - 1), to = middle_of(guide, bar);

        for (guint number = 1; bar->way != 0 && number <= guide->passes->len; number++)
            walk(guide, pass_at(guide, number), from, to);
    }
    for (guint number = 1; number <= guide->passes->len; number++) {
        if (pass_at(guide, number)->is_stale)
            find_entries(guide, pass_at(guide, number));
    }
}

TlGuideTally tl_pass_guide_tally(const TlPassGuide *guide)
{
    TlGuideTally tally = {guide->passes->len};
    double length = 0, walked = 0;

    for (guint number = 1; number <= tally.passes; number++) {
        const Pass *pass = pass_at(guide, number);

        tally.done += pass->entries->len == 0;
        length += pass->cells * cell_of(pass);
        walked += pass->walked * cell_of(pass);
    }
    tally.share = length > 0 ? walked / length : 0;
    return tally;
}

/* Metres to the far end of the last cell that is left, that way; not above 0 where none is. */
static double left_ahead(const Pass *pass, double along, gboolean is_reversed)
{
    for (guint k = 0; k < pass->cells; k++) {
        guint i = is_reversed ? k : pass->cells - 1 - k;

        if (!pass->is_walked[i])
            return is_reversed ? along - i * cell_of(pass) : (i + 1) * cell_of(pass) - along;
    }
    return 0;
}

/* How ill it suits, or infinity where the person is not on it. Fills in that part of `on`. */
static double try_pass(const TlPassGuide *self, guint number, TlPose pose, TlGuidance *on)
{
    const Pass *pass = pass_at(self, number);
    const TlGuidance *last = &self->last;
    gboolean is_current = number == last->pass;
    gboolean is_awaited = last->pass == 0 && number == last->next &&
                          cos(pose.heading - last->entry.heading) > ALIGNED;
    double reach = (is_current || is_awaited ? HOLD : CAPTURE) * self->lane;

    if ((pass->entries->len == 0 && !is_current) ||
        from_chord(pass, pose.at) > pass->bulge + LEAD_IN + reach)
        return INFINITY;

    Sight seen = sight(self, pass, pose.at);
    double facing = cos(pose.heading - seen.heading);
    double short_of = fmax(fmax(-seen.along, seen.along - (pass->to - pass->from)), 0);
    *on = (TlGuidance){TL_GUIDE_ON_PASS, number, facing < 0 ? -seen.left : seen.left,
                       left_ahead(pass, seen.along, facing < 0),
                       CLAMP(pass->from + seen.along, pass->from, pass->to)};
    if (fabs(facing) < ALIGNED || fabs(seen.left) > reach || short_of > LEAD_IN ||
        on->to_end <= (is_current ? 0 : CELL))
        return INFINITY;
    return hypot(seen.left, short_of) - (is_current ? STICKINESS * self->lane : 0);
}

static void find_next(const TlPassGuide *self, TlPose from, TlGuidance *guidance)
{
    double best = INFINITY;

    for (guint number = 1; number <= self->passes->len; number++) {
        const GArray *entries = pass_at(self, number)->entries;

        for (guint i = 0; number != guidance->pass && i < entries->len; i++) {
            TlPose entry = g_array_index(entries, TlPose, i);
            double cost =
                tl_point_distance(from.at, entry.at) - (number == self->last.next ? STICKINESS : 0);

            if (cost < best) {
                best = cost;
                guidance->next = number;
                guidance->entry = entry;
            }
        }
    }
    guidance->bearing =
        tl_angle_wrap(tl_point_heading_to(from.at, guidance->entry.at) - from.heading);
}

static TlPose end_of_pass(const TlPassGuide *self, TlPose pose, const TlGuidance *on)
{
    const Pass *pass = pass_at(self, on->pass);
    Sight seen = sight(self, pass, pose.at);
    gboolean is_reversed = cos(pose.heading - seen.heading) < 0;
    double at = pass->from + seen.along + (is_reversed ? -on->to_end : on->to_end);
    TlPose end = tl_gauge_find(self->gauge, pose.at, at, at).pose;

    return is_reversed ? tl_pose_reversed(end) : end;
}

TlGuidance tl_pass_guide_follow(TlPassGuide *guide, TlPose pose)
{
    TlGuidance guidance = {TL_GUIDE_BETWEEN, 0, NAN, NAN, NAN};
    double best = INFINITY;

    for (guint number = 1; number <= guide->passes->len; number++) {
        TlGuidance on = {0};
        double cost = try_pass(guide, number, pose, &on);

        if (cost < best) {
            best = cost;
            guidance = on;
        }
    }
    find_next(guide, guidance.pass != 0 ? end_of_pass(guide, pose, &guidance) : pose, &guidance);
    guidance.distance = tl_point_distance(pose.at, guidance.entry.at);
    if (guidance.pass == 0 && guidance.next == 0)
        guidance.state = TL_GUIDE_DONE;
    guide->last = guidance;
    return guidance;
}
