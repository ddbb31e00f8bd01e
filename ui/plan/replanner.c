#include "ui/plan/replanner.h"

#include "core/base/error.h"
#include "core/formats/plan-bytes.h"
#include "core/plan/planner.h"
#include "core/plan/verify.h"
#include "ui/widgets.h"

#define PROGRESS_STEPS 1000
#define DRAWING_MS 30 /* for which the cores are left to the frame that shows a draft */

typedef struct {
    TlMission *mission;
    TlEffort effort;
    GCancellable *cancellable;
    TlReplanner *owner;      /* NULL once the result is not wanted; for the main thread alone */
    int progress;            /* atomic */
    GBytes *file;            /* to try before planning, or NULL */
    TlMission *file_mission; /* what that turned out to be a plan of */
    gboolean is_from_file;
} Job;

struct _TlReplanner {
    GObject parent;
    TlDocument *document;
    TlMission *wanted; /* what the document holds */
    TlPlanning state;
    Job *job;
    guint refine_source;
    TlPlanPicture *picture;
    GError *error;
    GBytes *file;            /* the plan that the mission came with, or NULL */
    TlMission *file_mission; /* NULL until that has been read */
    gboolean is_from_file;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TlReplanner, tl_replanner, G_TYPE_OBJECT)

static void job_free(gpointer data)
{
    Job *job = data;

    tl_mission_free(job->mission);
    g_object_unref(job->cancellable);
    g_clear_pointer(&job->file, g_bytes_unref);
    g_clear_pointer(&job->file_mission, tl_mission_free);
    g_free(job);
}

static void note_progress(double share, gpointer job)
{
    g_atomic_int_set(&((Job *)job)->progress, (int)(share * PROGRESS_STEPS));
}

/* NULL unless the file holds a safe plan of this very mission. */
static TlPlan *plan_from_file(Job *job)
{
    g_autoptr(TlPlan) plan = job->file != NULL ? tl_plan_from_bytes(job->file, NULL) : NULL;

    if (plan == NULL)
        return NULL;
    job->file_mission = g_steal_pointer(&plan->mission);
    plan->mission = tl_mission_copy(job->mission);
    job->is_from_file =
        tl_mission_same_task(job->file_mission, job->mission) && tl_plan_verify(plan, NULL);
    return job->is_from_file ? g_steal_pointer(&plan) : NULL;
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    TlPlanOptions options = {job->effort, .progress = note_progress, .progress_data = job};
    GError *error = NULL;
    g_autoptr(TlPlan) plan = plan_from_file(job);

    if (plan == NULL)
        plan = tl_plan_mission(job->mission, &options, cancellable, &error);
    if (plan == NULL)
        g_task_return_error(task, error);
    else if (!g_task_return_error_if_cancelled(task))
        g_task_return_pointer(task, tl_plan_picture_new(plan),
                              (GDestroyNotify)tl_plan_picture_unref);
}

static void abandon_job(TlReplanner *self)
{
    if (self->job == NULL)
        return;
    self->job->owner = NULL;
    g_cancellable_cancel(self->job->cancellable);
    self->job = NULL;
}

static void forget_outcome(TlReplanner *self)
{
    g_clear_pointer(&self->picture, tl_plan_picture_unref);
    g_clear_error(&self->error);
}

static void on_planned(GObject *source, GAsyncResult *result, gpointer data);

static void start(TlReplanner *self, TlEffort effort)
{
    Job *job = self->job = g_new(Job, 1);

    *job = (Job){tl_mission_copy(self->wanted), effort, g_cancellable_new(), self};
    if (self->file != NULL && effort == TL_EFFORT_DRAFT &&
        (self->file_mission == NULL || tl_mission_same_task(self->file_mission, self->wanted)))
        job->file = g_bytes_ref(self->file);

    g_autoptr(GTask) task = g_task_new(NULL, job->cancellable, on_planned, NULL);
    g_task_set_task_data(task, job, job_free);
    g_task_run_in_thread(task, work);
}

static void refine(gpointer data)
{
    TlReplanner *self = data;

    self->refine_source = 0;
    start(self, TL_EFFORT_FULL);
}

static void carry_on(TlReplanner *self)
{
    g_clear_handle_id(&self->refine_source, g_source_remove);
    if (self->job == NULL && self->state == TL_PLANNING_BEHIND)
        start(self, TL_EFFORT_DRAFT);
    else if (self->job == NULL && self->state == TL_PLANNING_DRAFTED &&
             !tl_document_is_previewing(self->document))
        self->refine_source = g_timeout_add_once(DRAWING_MS, refine, self);
    g_signal_emit(self, changed_signal, 0);
}

static void on_planned(GObject *source, GAsyncResult *result, gpointer data)
{
    Job *job = g_task_get_task_data(G_TASK(result));
    TlReplanner *self = job->owner;

    if (self == NULL)
        return;
    self->job = NULL;
    forget_outcome(self);
    self->picture = g_task_propagate_pointer(G_TASK(result), &self->error);
    self->is_from_file = job->is_from_file;
    if (self->file_mission == NULL)
        self->file_mission = g_steal_pointer(&job->file_mission);

    if (!tl_mission_same_task(job->mission, self->wanted)) {
        self->state = TL_PLANNING_BEHIND;
    } else if (job->effort == TL_EFFORT_FULL || job->is_from_file) {
        self->state = self->picture != NULL ? TL_PLANNING_DONE : TL_PLANNING_FAILED;
    } else if (self->picture != NULL || g_error_matches(self->error, TL_ERROR, TL_ERROR_NO_PATH) ||
               g_error_matches(self->error, TL_ERROR, TL_ERROR_UNSAFE)) {
        /* The full search may find a way where the draft found none. */
        g_clear_error(&self->error);
        self->state = TL_PLANNING_DRAFTED;
    } else {
        self->state = TL_PLANNING_FAILED;
    }
    carry_on(self);
}

static void start_afresh(TlReplanner *self)
{
    g_clear_handle_id(&self->refine_source, g_source_remove);
    abandon_job(self);
    forget_outcome(self);
    g_clear_pointer(&self->wanted, tl_mission_free);
    self->state = TL_PLANNING_NOTHING;
}

/* Takes `file`. */
static void use_file(TlReplanner *self, GBytes *file)
{
    start_afresh(self);
    g_clear_pointer(&self->file, g_bytes_unref);
    g_clear_pointer(&self->file_mission, tl_mission_free);
    self->file = file;
}

static void on_opened(TlReplanner *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);
    TlLibrary *library = tl_document_get_library(self->document);

    use_file(self, mission != NULL ? tl_library_load_plan(library, mission->id) : NULL);
}

/* Plans carry the mission's names into files, so those count too. */
static gboolean is_wanted(TlReplanner *self, const TlMission *mission)
{
    return self->wanted != NULL && tl_mission_same_task(mission, self->wanted) &&
           g_str_equal(mission->name, self->wanted->name) &&
           g_str_equal(mission->rig_name, self->wanted->rig_name);
}

static void on_changed(TlReplanner *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);

    if (mission == NULL || mission->site->shapes->len == 0) {
        start_afresh(self);
    } else if (!is_wanted(self, mission)) {
        g_clear_pointer(&self->wanted, tl_mission_free);
        self->wanted = tl_mission_copy(mission);
        self->state = TL_PLANNING_BEHIND;
        /* A drag lets each draft finish; cancelled at every motion, none ever would. */
        if (self->job != NULL &&
            (self->job->effort == TL_EFFORT_FULL || !tl_document_is_previewing(self->document)))
            abandon_job(self);
    }
    carry_on(self);
}

gboolean tl_replanner_set_file(TlReplanner *self, GBytes *file, GError **error)
{
    gboolean stored =
        tl_library_save_plan(tl_document_get_library(self->document),
                             tl_document_get_mission(self->document)->id, file, error);

    use_file(self, file != NULL ? g_bytes_ref(file) : NULL);
    on_changed(self);
    return stored;
}

GBytes *tl_replanner_get_file(TlReplanner *self)
{
    return self->file;
}

gboolean tl_replanner_is_from_file(TlReplanner *self)
{
    return self->is_from_file && tl_replanner_is_current(self);
}

TlPlanning tl_replanner_get_state(TlReplanner *self)
{
    return self->state;
}

gboolean tl_replanner_is_current(TlReplanner *self)
{
    return self->picture != NULL && self->state != TL_PLANNING_BEHIND &&
           !tl_document_is_previewing(self->document);
}

TlPlanPicture *tl_replanner_get_picture(TlReplanner *self)
{
    return self->picture;
}

const GError *tl_replanner_get_error(TlReplanner *self)
{
    return self->error;
}

TlPlan *tl_replanner_get_plan(TlReplanner *self)
{
    return self->state == TL_PLANNING_DONE && tl_replanner_is_current(self) ? self->picture->plan
                                                                            : NULL;
}

double tl_replanner_get_progress(TlReplanner *self)
{
    return self->job != NULL ? (double)g_atomic_int_get(&self->job->progress) / PROGRESS_STEPS : 0;
}

static void finalize(GObject *object)
{
    use_file(TL_REPLANNER(object), NULL);
    g_object_unref(TL_REPLANNER(object)->document);
    G_OBJECT_CLASS(tl_replanner_parent_class)->finalize(object);
}

static void tl_replanner_class_init(TlReplannerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = tl_signal_new(class, "changed");
}

static void tl_replanner_init(TlReplanner *self)
{
}

TlReplanner *tl_replanner_new(TlDocument *document)
{
    TlReplanner *self = g_object_new(TL_TYPE_REPLANNER, NULL);

    self->document = g_object_ref(document);
    tl_follow(document, "opened", on_opened, self);
    tl_follow(document, "changed", on_changed, self);
    on_changed(self);
    return self;
}
