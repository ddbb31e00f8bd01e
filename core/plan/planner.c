#include "core/plan/planner.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/motion/speed.h"
#include "core/plan/cover/lanes.h"
#include "core/plan/cover/laps.h"
#include "core/plan/cover/patches.h"
#include "core/plan/cover/thin.h"
#include "core/plan/gaps.h"
#include "core/plan/order/itinerary.h"
#include "core/plan/size.h"
#include "core/plan/verify.h"

/* What a patch may cost, as tl_patches_add() reckons: always, and while too much is left. */
#define PRICE 22
#define HIGH_PRICE 70
#define TOO_MUCH_LEFT 0.007

/* Times the ground to cover that passes sweep, where some of them may well be needless. */
#define SCRAPPY 1.5

typedef struct {
    const TlMission *mission;
    TlPlanOptions options;
    TlScene *scene;
    TlRooms *rooms;
    TlShards *uncovered;
    gboolean is_tallied;  /* `uncovered` is just what the path's passes leave */
    TlDrive *start, *end; /* where the operator gave them */
    TlRegion *inside;     /* the ground that laps leave to lanes */
    GArray *layout;

    /* Of TlStroke. */
    GPtrArray *lanes;
    GPtrArray *crossing; /* the second pass of a cross-hatch */
    GPtrArray *extras;   /* laps and patches */

    GArray *cut_off; /* of TlPoint, one on each stroke that was out of reach */
} Job;

static void job_clear(Job *job)
{
    g_clear_pointer(&job->lanes, g_ptr_array_unref);
    g_clear_pointer(&job->crossing, g_ptr_array_unref);
    g_clear_pointer(&job->extras, g_ptr_array_unref);
    g_clear_pointer(&job->cut_off, g_array_unref);
    g_clear_pointer(&job->inside, tl_region_free);
    g_clear_pointer(&job->layout, g_array_unref);
    g_clear_pointer(&job->start, tl_drive_free);
    g_clear_pointer(&job->end, tl_drive_free);
    g_clear_pointer(&job->uncovered, tl_shards_free);
    g_clear_pointer(&job->rooms, tl_rooms_free);
    g_clear_pointer(&job->scene, tl_scene_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

static gboolean carry_on(const Job *job, double share, GError **error)
{
    if (job->options.progress != NULL)
        job->options.progress(share, job->options.progress_data);
    return !g_cancellable_set_error_if_cancelled(job->scene->cancellable, error);
}

static gboolean is_thorough(const Job *job)
{
    return job->options.effort == TL_EFFORT_FULL;
}

static gboolean refuse_pose(const Job *job, gboolean is_start, const char *message, GError **error)
{
    TlLonLat place = is_start ? job->mission->survey.start.at : job->mission->survey.end.at;

    g_set_error_literal(error, TL_ERROR, TL_ERROR_NO_PATH, message);
    tl_error_set_place(error, place.lon, place.lat);
    tl_error_set_parameter(error, is_start ? "start" : "end");
    return FALSE;
}

static gboolean place_pose(const Job *job, gboolean is_start, TlDrive **drive, GError **error)
{
    const TlScene *scene = job->scene;
    TlPose pose =
        tl_frame_pose_to_local(scene->frame, is_start ? scene->survey->start : scene->survey->end);

    if (tl_region_contains(scene->forbidden, pose.at) || tl_sweep_room(&scene->sweep, pose) < 0)
        return refuse_pose(
            job, is_start,
            is_start
                ? _("At the start the rig is too near an obstacle or the fence; move the start")
                : _("At the end the rig is too near an obstacle or the fence; move the end"),
            error);
    *drive = tl_drive_new_at(scene, pose);
    if ((is_start ? (*drive)->tail.path : (*drive)->head.path) == NULL)
        return refuse_pose(job, is_start,
                           is_start ? _("The rig cannot drive away from the start; move or turn it")
                                    : _("The rig cannot drive into the end; move or turn it"),
                           error);
    return TRUE;
}

static void make_lanes(Job *job)
{
    const TlScene *scene = job->scene;

    job->layout = tl_layout_choose(scene, job->mission->site, job->inside, is_thorough(job));
    job->lanes = tl_lanes_make(scene, job->layout);
    if (scene->survey->cross_hatch) {
        g_autoptr(GArray) across =
            tl_layout_at(scene, job->inside, tl_layout_heading(job->layout) + G_PI_2);
        job->crossing = tl_lanes_make(scene, across);
    } else {
        job->crossing = tl_strokes_new();
    }
}

/* They share no region, as threads must not. */
static void make_lanes_or_laps(guint index, gpointer data)
{
    Job *job = data;

    if (index == 0) {
        make_lanes(job);
    } else {
        job->uncovered = tl_gaps_start(job->scene, job->scene->work);
        job->extras = tl_laps_make(job->scene, job->uncovered);
    }
}

/* Lanes that are set apart on purpose leave nothing between them that needs a patch. */
static double working_width(const TlScene *scene)
{
    return fmax(scene->rig->swath, scene->survey->spacing);
}

static void note_cut_off(Job *job, const TlDrive *drive)
{
    TlPoint middle = tl_path_pose(drive->path, tl_path_length(drive->path) / 2).at;

    g_array_append_val(job->cut_off, middle);
}

static void keep_what_is_in_reach(Job *job)
{
    GPtrArray *groups[] = {job->lanes, job->crossing, job->extras};
    g_autoptr(GPtrArray) all = g_ptr_array_new();

    for (guint g = 0; g < G_N_ELEMENTS(groups); g++)
        g_ptr_array_extend(all, groups[g], NULL, NULL);
    tl_rooms_settle(job->rooms, all,
                    job->start != NULL ? &job->start->tail
                    : job->end != NULL ? &job->end->head
                                       : NULL);
    for (guint g = 0; g < G_N_ELEMENTS(groups); g++) {
        for (guint i = groups[g]->len; i-- > 0;) {
            const TlStroke *stroke = groups[g]->pdata[i];

            if (!tl_rooms_reach_stroke(job->rooms, stroke)) {
                note_cut_off(job, &stroke->ways[0]);
                /* No patch could get there either. */
                if (is_thorough(job))
                    tl_shards_cut(job->uncovered, stroke->ways[0].path, working_width(job->scene));
                g_ptr_array_remove_index(groups[g], i);
            }
        }
    }
}

static void add_patches(Job *job)
{
    const TlScene *scene = job->scene;
    GPtrArray *groups[] = {job->lanes, job->crossing, job->extras};
    double width = working_width(scene);
    g_autoptr(TlPath) all = tl_path_new();

    for (guint g = 0; g < G_N_ELEMENTS(groups); g++) {
        for (guint i = 0; i < groups[g]->len; i++)
            tl_path_append(all, ((const TlStroke *)groups[g]->pdata[i])->ways[0].path);
    }
    tl_shards_cut(job->uncovered, all, width);
    tl_patches_add(scene, job->rooms, job->uncovered, width, PRICE, job->extras);
    if (tl_shards_area(job->uncovered) > TOO_MUCH_LEFT * tl_region_area(scene->work))
        tl_patches_add(scene, job->rooms, job->uncovered, width, HIGH_PRICE, job->extras);
    /* A run-in was cut for a lane's first direction, and it may be driven in the other. */
    job->is_tallied = width == scene->rig->swath && scene->survey->run_in == 0 &&
                      !scene->is_divided && job->cut_off->len == 0;
}

static double length_of_strokes(const GPtrArray *strokes)
{
    double length = 0;

    for (guint i = 0; i < strokes->len; i++)
        length += tl_path_length(((const TlStroke *)strokes->pdata[i])->ways[0].path);
    return length;
}

static void thin_if_scrappy(Job *job)
{
    const TlScene *scene = job->scene;
    const TlSurvey *survey = scene->survey;
    double swept =
        survey->spacing * (length_of_strokes(job->lanes) + length_of_strokes(job->extras));

    /* Other orders, a cross-hatch and a run-in ask for each lane as it is. */
    if (swept < SCRAPPY * tl_region_area(scene->work) || survey->order != TL_ORDER_BEST ||
        survey->cross_hatch || survey->run_in > 0 || survey->spacing > scene->rig->swath)
        return;

    g_autoptr(TlShards) ground = tl_gaps_start(scene, scene->work);
    tl_strokes_thin(scene, ground, job->lanes, job->extras);
    job->is_tallied = FALSE;
}

static GPtrArray *make_itinerary(const Job *job)
{
    const TlScene *scene = job->scene;
    gboolean thorough = is_thorough(job);
    GPtrArray *itinerary = g_ptr_array_new();

    if (job->start != NULL)
        g_ptr_array_add(itinerary, job->start);
    if (scene->survey->order == TL_ORDER_BEST) {
        g_autoptr(GPtrArray) first = g_ptr_array_new();

        g_ptr_array_extend(first, job->lanes, NULL, NULL);
        g_ptr_array_extend(first, job->extras, NULL, NULL);
        tl_itinerary_add_best(itinerary, scene, first, job->crossing->len > 0 ? NULL : job->end,
                              thorough);
        tl_itinerary_add_best(itinerary, scene, job->crossing, job->end, thorough);
    } else {
        tl_itinerary_add_classic(itinerary, scene, job->lanes);
        tl_itinerary_add_classic(itinerary, scene, job->crossing);
        tl_itinerary_add_best(itinerary, scene, job->extras, job->end, thorough);
    }
    if (job->end != NULL)
        g_ptr_array_add(itinerary, job->end);
    return itinerary;
}

static guint count_passes(const TlPath *path)
{
    guint passes = 0;

    for (guint i = 0; i < path->len; i = tl_path_leg_end(path, i))
        passes += tl_path_segment(path, i)->kind == TL_LEG_PASS;
    return passes;
}

static TlPath *make_path(Job *job, GError **error)
{
    const TlScene *scene = job->scene;
    g_autoptr(GPtrArray) itinerary = make_itinerary(job);

    if (!carry_on(job, 0.8, error))
        return NULL;

    g_autoptr(GPtrArray) dropped = g_ptr_array_new();
    g_autoptr(TlPath) path = tl_itinerary_to_path(itinerary, scene, dropped);
    if (!carry_on(job, 0.9, error))
        return NULL;

    gboolean has_passes = path != NULL && count_passes(path) > 0;
    job->is_tallied &= has_passes && dropped->len == 0;
    for (guint i = 0; i < dropped->len && has_passes; i++)
        note_cut_off(job, dropped->pdata[i]);
    if (has_passes)
        return g_steal_pointer(&path);
    if (job->start != NULL || job->end != NULL) {
        refuse_pose(
            job, job->start != NULL,
            job->start != NULL
                ? _("There is no safe way from the start to the ground to cover; move the start")
                : _("There is no safe way from the ground to cover to the end; move the end"),
            error);
        return NULL;
    }

    g_autoptr(GArray) layout = tl_layout_choose(scene, job->mission->site, scene->work, FALSE);
    TlPath *line = tl_lanes_longest_clear(scene, layout);
    if (line == NULL)
        g_set_error_literal(
            error, TL_ERROR, TL_ERROR_NO_PATH,
            _("The rig fits nowhere on the field: the obstacles and the fence leave it "
              "no room. Widen the margin or the fence, or use a smaller rig"));
    return line;
}

static TlPlan *make_plan(const Job *job, const TlPath *path)
{
    const TlSurvey *survey = &job->mission->survey;
    TlPlan *plan = tl_plan_new(job->mission, job->scene->frame);

    tl_path_append(plan->path, path);
    plan->length = tl_path_length(path);
    plan->duration = tl_speed_profile(job->scene->rig, path, survey->speed, plan->speeds);
    plan->passes = count_passes(path);
    if (survey->heading_mode == TL_HEADING_FIXED)
        plan->heading_deg = fmod(survey->heading_deg + 360, 360);
    else
        plan->heading_deg =
            fmod(tl_heading_to_compass(tl_layout_heading(job->layout)) + 1e-4, 180) - 1e-4;
    plan->heading_deg = fmax(plan->heading_deg, 0);
    return plan;
}

typedef struct {
    const Job *job;
    TlPlan *plan;
    GError *fault;
} Finish;

static void measure_or_verify(guint index, gpointer data)
{
    Finish *finish = data;
    const Job *job = finish->job;

    if (index == 0)
        tl_gaps_measure(job->scene, job->cut_off, job->is_tallied ? job->uncovered : NULL,
                        finish->plan);
    else
        tl_plan_verify(finish->plan, &finish->fault);
}

static gboolean make_strokes(Job *job, GError **error)
{
    const TlSurvey *survey = &job->mission->survey;

    if ((survey->has_start && !place_pose(job, TRUE, &job->start, error)) ||
        (survey->has_end && !place_pose(job, FALSE, &job->end, error)))
        return FALSE;
    job->inside = tl_laps_inside(job->scene);
    tl_parallel(2, make_lanes_or_laps, job);
    if (!carry_on(job, 0.35, error))
        return FALSE;

    job->rooms = tl_rooms_new(job->scene);
    job->cut_off = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    keep_what_is_in_reach(job);
    if (job->end != NULL && !tl_rooms_reach(job->rooms, &job->end->head) &&
        carry_on(job, 0.4, NULL))
        return refuse_pose(job, FALSE,
                           _("There is no safe way from the start to the end; move one of them"),
                           error);
    if (!carry_on(job, 0.4, error))
        return FALSE;

    if (is_thorough(job)) {
        add_patches(job);
        thin_if_scrappy(job);
    }
    return carry_on(job, 0.5, error);
}

TlPlan *tl_plan_mission(const TlMission *mission, const TlPlanOptions *options,
                        GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(mission != NULL, NULL);

    g_auto(Job) job = {mission, options != NULL ? *options : (TlPlanOptions){0}};

    if (!tl_mission_check(mission, error) || !tl_plan_check_size(mission, error))
        return NULL;
    job.scene = tl_scene_new(mission, job.options.covered, cancellable, error);
    if (job.scene == NULL || !carry_on(&job, 0.05, error) || !make_strokes(&job, error))
        return NULL;

    g_autoptr(TlPath) path = make_path(&job, error);
    if (path == NULL)
        return NULL;

    g_autoptr(TlPlan) plan = make_plan(&job, path);
    Finish finish = {&job, plan};
    tl_parallel(2, measure_or_verify, &finish);
    if (finish.fault != NULL) {
        g_propagate_error(error, finish.fault);
        return NULL;
    }
    return carry_on(&job, 1, error) ? g_steal_pointer(&plan) : NULL;
}
