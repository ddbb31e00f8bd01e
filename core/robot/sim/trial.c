#include "core/robot/sim/trial.h"

#define STEP (1.0 / TL_TRIAL_RATE)
#define AFTERMATH 1.0    /* s for which the rig is seen to stand */
#define MOST_WAITING 600 /* s for an outage to end */

/* The place on the path that is nearest to the true trailer, followed from step to step. */
typedef struct {
    const TlPlan *plan;
    guint segment;
    double along;
    double squares;
    guint count;
} Judge;

static double distance_from_path(Judge *judge, TlPoint trailer)
{
    const TlPath *path = judge->plan->path;
    TlPose foot = {0};

    for (int i = 0; i < 3; i++) {
        const TlSegment *segment = tl_path_segment(path, judge->segment);

        for (; judge->along > segment->length && judge->segment + 1 < path->len; judge->segment++)
            judge->along -= segment++->length;
        for (; judge->along < 0 && judge->segment > 0; judge->segment--)
            judge->along += (--segment)->length;
        foot = tl_segment_pose(segment, judge->along);
        judge->along += tl_point_dot(tl_point_sub(trailer, foot.at), tl_point_unit(foot.heading));
    }
    return tl_point_distance(trailer, foot.at);
}

static void score(Judge *judge, const TlTruth *truth, TlTrial *trial)
{
    double apart =
        distance_from_path(judge, tl_frame_to_local(judge->plan->frame, truth->trailer.at));

    judge->squares += apart * apart;
    judge->count++;
    trial->rms = sqrt(judge->squares / judge->count);
    trial->worst = fmax(trial->worst, apart);
    trial->most_hitch_deg = fmax(trial->most_hitch_deg, fabs(tl_degrees(truth->angle)));
}

static gboolean set_off(TlPilot *pilot, const TlBrief *brief, const TlDriving *driving,
                        GError **error)
{
    TlSample sample;

    tl_pilot_hear(pilot, INFINITY);
    tl_pilot_step(pilot, 0, STEP, &sample);
    if (!tl_pilot_prepare(pilot, driving, error))
        return FALSE;

    /* The rig stands on the path, whatever a biased hitch makes it believe. */
    tl_pilot_go(pilot, tl_pilot_view(pilot).halts, tl_course_new(brief->plan, NULL, 0));
    return TRUE;
}

gboolean tl_trial_run(TlPlan *plan, const TlDriving *driving, const TlSimOptions *options,
                      TlTrialFunc each, gpointer data, TlTrial *trial, GError **error)
{
    g_autoptr(TlBrief) brief = tl_brief_new(plan, error);

    if (brief == NULL)
        return FALSE;

    g_autoptr(TlSimulator) simulator =
        tl_simulator_new(options, (TlGeoPose){tl_frame_get_origin(plan->frame)});
    TlHardware hardware = tl_simulator_hardware(simulator);
    g_autoptr(TlPilot) pilot = tl_pilot_new(&hardware);
    Judge judge = {plan};
    double end = INFINITY;

    tl_simulator_adopt(simulator, plan);
    tl_simulator_place_at_start(simulator, plan);
    tl_pilot_brief(pilot, brief);
    if (!set_off(pilot, brief, driving, error))
        return FALSE;

    *trial = (TlTrial){0};
    for (gint64 step = 0; step * STEP <= end; step++) {
        TlTruth truth = tl_simulator_truth(simulator);
        TlSample sample;

        tl_pilot_step(pilot, step * STEP, STEP, &sample);
        sample.time = step * STEP;
        if (each != NULL && !each(&sample, &truth, data, error))
            return FALSE;

        TlPilotView view = tl_pilot_view(pilot);
        if (trial->outcome == TL_EVENT_NONE) {
            score(&judge, &truth, trial);
            trial->duration = sample.time;
            trial->progress = view.progress;
        }
        if (trial->outcome == TL_EVENT_NONE && !tl_robot_state_is_automatic(view.state)) {
            double waiting = options->outage_start + options->outage_length - sample.time;

            trial->outcome = view.reason;
            end = sample.time + fabs(truth.motion.speed) / TL_DRIVE_BRAKING + AFTERMATH +
                  (view.reason == TL_EVENT_FIX_LOST ? CLAMP(waiting, 0, MOST_WAITING) : 0);
        }
        tl_simulator_advance(simulator, STEP);
    }
    return TRUE;
}
