#include "ui/drive/orders.h"

#include "core/formats/route-json.h"
#include "core/plan/remainder.h"
#include "core/review/done.h"

/* One of the three ways is filled in. */
typedef struct {
    TlOrdersFunc done;
    TlPlanPicture *picture;

    TlMission *mission;
    GPtrArray *plans, *stretches; /* a copy for each trail, since those go on growing */
    TlSample rig;

    TlRuns *library;
    char *sha256;
} Job;

void tl_orders_free(TlOrders *orders)
{
    tl_plan_picture_unref(orders->picture);
    tl_walls_free(orders->walls);
    g_bytes_unref(orders->route);
    g_free(orders->sha256);
    g_free(orders);
}

static void job_free(gpointer data)
{
    Job *job = data;

    g_clear_pointer(&job->picture, tl_plan_picture_unref);
    g_clear_pointer(&job->mission, tl_mission_free);
    g_clear_pointer(&job->plans, g_ptr_array_unref);
    g_clear_pointer(&job->stretches, g_ptr_array_unref);
    g_clear_pointer(&job->library, tl_runs_unref);
    g_free(job->sha256);
    g_free(job);
}

static TlPlan *plan_rest(const Job *job, GCancellable *cancellable, GError **error)
{
    g_autoptr(TlSite) covered = tl_site_new();
    gboolean is_placed = tl_sample_is_placed(&job->rig) && isfinite(job->rig.hitch_deg);

    for (guint i = 0; i < job->plans->len; i++)
        tl_stretches_cover(job->stretches->pdata[i], job->plans->pdata[i], covered);
    return tl_plan_remainder(job->mission, covered, is_placed ? &job->rig.trailer : NULL,
                             tl_radians(job->rig.hitch_deg), cancellable, error);
}

static void work(GTask *task, gpointer owner, gpointer data, GCancellable *cancellable)
{
    const Job *job = data;
    GError *error = NULL;
    g_autoptr(GBytes) route = NULL;
    g_autoptr(TlPlan) plan = NULL;

    if (job->picture != NULL)
        plan = tl_plan_ref(job->picture->plan);
    else if (job->mission != NULL)
        plan = plan_rest(job, cancellable, &error);
    else if ((route = tl_runs_load_route(job->library, job->sha256, &error)) != NULL)
        plan = tl_route_read(route, &error);
    if (plan == NULL || (route != NULL && !tl_mission_check(plan->mission, &error))) {
        g_task_return_error(task, error);
        return;
    }

    TlOrders orders = {
        job->picture != NULL ? tl_plan_picture_ref(job->picture) : tl_plan_picture_new(plan),
        tl_walls_new(plan->mission, plan->frame),
        route != NULL ? g_bytes_ref(route) : tl_route_write(plan, plan->mission->id),
        .continues = job->mission != NULL,
    };
    orders.sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, orders.route);
    g_task_return_pointer(task, g_memdup2(&orders, sizeof orders), (GDestroyNotify)tl_orders_free);
}

static void on_worked(GObject *owner, GAsyncResult *result, gpointer data)
{
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    TlOrders *orders = g_task_propagate_pointer(G_TASK(result), &error);

    if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        job->done(owner, orders, error);
}

static void start(TlOrdersCall call, Job job)
{
    g_autoptr(GTask) task = g_task_new(call.owner, call.cancellable, on_worked, NULL);

    job.done = call.done;
    g_task_set_task_data(task, g_memdup2(&job, sizeof job), job_free);
    g_task_run_in_thread(task, work);
}

void tl_orders_make_whole(TlOrdersCall call, TlPlanPicture *picture)
{
    start(call, (Job){.picture = tl_plan_picture_ref(picture)});
}

void tl_orders_make_rest(TlOrdersCall call, const TlMission *mission, const GPtrArray *trails,
                         const TlSample *rig)
{
    Job job = {.mission = tl_mission_copy(mission),
               .plans = g_ptr_array_new_with_free_func((GDestroyNotify)tl_plan_unref),
               .stretches = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
               .rig = rig != NULL ? *rig : tl_sample_unknown()};

    for (guint i = 0; i < trails->len; i++) {
        g_ptr_array_add(job.plans, tl_plan_ref(tl_trail_get_plan(trails->pdata[i])));
        g_ptr_array_add(job.stretches,
                        g_array_copy((GArray *)tl_trail_get_stretches(trails->pdata[i])));
    }
    start(call, job);
}

void tl_orders_load(TlOrdersCall call, TlRuns *library, const char *sha256)
{
    start(call, (Job){.library = tl_runs_ref(library), .sha256 = g_strdup(sha256)});
}
