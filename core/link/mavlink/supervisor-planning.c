/* Makes itineraries off the main thread. */
#include "core/link/mavlink/supervisor-private.h"

#include <glib/gi18n-lib.h>

typedef struct {
    GBytes *route; /* or else the charter, and then only an approach will do */
    TlCharter *charter;
    gboolean is_placed;
    TlGeoPose robot;
    double hitch_deg, progress;
} Job;

static void job_free(gpointer data)
{
    Job *job = data;

    g_clear_pointer(&job->route, g_bytes_unref);
    g_clear_pointer(&job->charter, tl_charter_unref);
    g_free(job);
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    GError *error = NULL;
    TlItinerary *itinerary = NULL;

    if (job->route != NULL)
        job->charter = tl_charter_new(job->route, &error);
    if (job->charter != NULL && job->is_placed) {
        TlRigPose pose = tl_charter_locate(job->charter, job->robot, job->hitch_deg);

        itinerary = tl_itinerary_new(job->charter, &pose, job->progress, cancellable,
                                     job->route == NULL ? &error : NULL);
    }
    if (itinerary == NULL && error == NULL)
        itinerary = tl_itinerary_new(job->charter, NULL, 0, cancellable, &error);
    if (itinerary != NULL)
        g_task_return_pointer(task, itinerary, (GDestroyNotify)tl_itinerary_free);
    else
        g_task_return_error(task, error);
}

static void on_planned(GObject *source, GAsyncResult *result, gpointer data)
{
    TlSupervisor *self = data;
    g_autoptr(GError) error = NULL;
    TlItinerary *itinerary = g_task_propagate_pointer(G_TASK(result), &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    if (itinerary == NULL) {
        tl_supervisor_fail(self, TL_EVENT_NO_APPROACH, error->message);
        return;
    }
    g_clear_pointer(&self->itinerary, tl_itinerary_free);
    g_clear_pointer(&self->gauge, tl_gauge_free);
    self->itinerary = itinerary;
    self->gauge = tl_gauge_new(itinerary->course);
    self->along = 0;
    self->is_loaded = FALSE;
    self->has_replanned = TRUE;
    tl_telemetry_set_rig(self->telemetry, &itinerary->course->mission->rig);
    tl_supervisor_go_to_step(self, TL_STEP_WAITING);
}

static void plan(TlSupervisor *self, Job job)
{
    tl_supervisor_go_to_step(self, TL_STEP_PLANNING);
    self->planning = g_cancellable_new();
    job.is_placed = tl_supervisor_is_placed(self);
    if (job.is_placed)
        job.robot = tl_telemetry_get_vehicle(self->telemetry)->robot;
    job.hitch_deg = self->status->sample.hitch_deg;
    job.progress = self->progress;

    g_autoptr(GTask) task = g_task_new(NULL, self->planning, on_planned, self);
    g_task_set_task_data(task, g_memdup2(&job, sizeof job), job_free);
    g_task_run_in_thread(task, work);
}

void tl_supervisor_upload(TlSupervisor *self, GBytes *route)
{
    if (tl_supervisor_has_run(self)) {
        tl_supervisor_refuse(self, _("A run is open; resume it or end it"));
        return;
    }
    self->is_loaded = FALSE;
    self->progress = 0;
    self->fence_size = 0;
    *self->status->plan = '\0';
    plan(self, (Job){g_bytes_ref(route)});
}

void tl_supervisor_find_approach(TlSupervisor *self)
{
    plan(self, (Job){.charter = tl_charter_ref(self->itinerary->charter)});
}

gboolean tl_supervisor_is_planning(const TlSupervisor *self)
{
    return self->step == TL_STEP_PLANNING;
}
