/* The desk's work off the main loop: first the list of sources, and then their review. */
#include "ui/review/desk-private.h"

#define REST_RATIO 4 /* so that following a run leaves the processor to the link and the map */
#define MOST_GENERATIONS 100

typedef struct {
    TlRuns *library;
    TlMission *mission;
    gint64 began;

    GPtrArray *sources; /* all that are listed; for a review, copies of those in use */
    char *original;

    TlNotebook *notebook;
    GHashTable *readings;
    TlReviewPicture *earlier, *picture;
    GError *error;
} Work;

static void work_free(Work *work)
{
    tl_runs_unref(work->library);
    tl_mission_free(work->mission);
    g_clear_pointer(&work->sources, g_ptr_array_unref);
    g_free(work->original);
    g_clear_pointer(&work->notebook, tl_notebook_free);
    g_clear_pointer(&work->readings, g_hash_table_unref);
    g_clear_pointer(&work->earlier, tl_review_picture_unref);
    g_clear_pointer(&work->picture, tl_review_picture_unref);
    g_clear_error(&work->error);
    g_free(work);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Work, work_free)

static Work *work_new(TlDesk *self)
{
    Work work = {tl_runs_ref(tl_document_get_runs(self->document)), tl_mission_copy(self->mission),
                 g_get_monotonic_time()};

    return g_memdup2(&work, sizeof work);
}

/* `done` takes the work. */
static void begin(TlDesk *self, Work *work, GTaskThreadFunc run, GAsyncReadyCallback done)
{
    self->working = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(self, self->working, done, work);
    /* The process stays until the work has let go of the library. */
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, work, NULL);
    g_task_run_in_thread(task, run);
}

/* FALSE where it was given up, and any that is wanted instead has begun. */
static gboolean end(TlDesk *self)
{
    gboolean was_cancelled = g_cancellable_is_cancelled(self->working);

    g_clear_object(&self->working);
    g_application_release(g_application_get_default());
    if (was_cancelled)
        tl_desk_work(self);
    return !was_cancelled;
}

/* Takes both, of which one at least is NULL. */
static void conclude(TlDesk *self, TlReviewPicture *picture, GError *error)
{
    g_clear_pointer(&self->picture, tl_review_picture_unref);
    self->picture = picture;
    g_clear_error(&self->error);
    self->error = error;
    self->is_stale = FALSE;
    /* Samples that came meanwhile have asked for another look. */
    self->has_grown &= self->must_list || self->catch_up_source != 0;
    g_signal_emit_by_name(self, "changed");
    if (self->must_list)
        tl_desk_work(self);
}

static TlReadings *readings_of(Work *work, const TlSource *source, GCancellable *cancellable)
{
    TlReadings *readings = g_hash_table_lookup(work->readings, source->id);

    if (readings != NULL && readings->count >= source->count)
        return readings;
    readings = tl_reviews_load_source(work->library, source, cancellable, &work->error);
    if (readings != NULL)
        g_hash_table_insert(work->readings, g_strdup(source->id), readings);
    return readings;
}

static void review_in_thread(GTask *task, gpointer desk, gpointer data, GCancellable *cancellable)
{
    Work *work = data;
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    gboolean has_channel = FALSE;

    for (guint i = 0; i < work->sources->len && work->error == NULL; i++) {
        TlReadings *readings = readings_of(work, work->sources->pdata[i], cancellable);
        g_ptr_array_add(all, readings);
        has_channel |=
            readings != NULL && tl_readings_channel(readings, work->notebook->channel) != NULL;
    }
    /* The chosen channel may have gone with its source. The review says which it has mapped. */
    if (!has_channel)
        *work->notebook->channel = '\0';

    TlReviewTask what = {all, work->mission, work->notebook};
    g_autoptr(TlReview) review =
        work->error == NULL
            ? tl_review_new(&what, work->earlier != NULL ? work->earlier->review : NULL,
                            cancellable, &work->error)
            : NULL;
    if (review != NULL && !g_cancellable_is_cancelled(cancellable))
        work->picture = tl_review_picture_new(review, work->earlier);
    g_task_return_boolean(task, TRUE);
}

static void on_reviewed(GObject *desk, GAsyncResult *result, gpointer data)
{
    TlDesk *self = TL_DESK(desk);
    g_autoptr(Work) work = data;

    /* What was read is kept even where the review was given up. */
    if (self->mission != NULL && g_str_equal(self->mission->id, work->mission->id)) {
        g_hash_table_unref(self->readings);
        self->readings = g_steal_pointer(&work->readings);
    }
    if (!end(self))
        return;
    self->rest_ms = MAX(LEAST_REST_MS, REST_RATIO * (g_get_monotonic_time() - work->began) / 1000);
    conclude(self, g_steal_pointer(&work->picture), g_steal_pointer(&work->error));
}

static void source_free(gpointer data)
{
    TlSource *source = data;

    g_free(source->id);
    g_free(source->name);
    g_free(source);
}

static GPtrArray *copy_used_sources(TlDesk *self)
{
    GPtrArray *used = g_ptr_array_new_with_free_func(source_free);

    for (guint i = 0; i < self->sources->len; i++) {
        TlSource source = *(TlSource *)self->sources->pdata[i];
        if (source.count == 0 || tl_desk_get_use(self, &source) != TL_SOURCE_USED)
            continue;
        source.id = g_strdup(source.id);
        source.name = g_strdup(source.name);
        g_ptr_array_add(used, g_memdup2(&source, sizeof source));
    }
    return used;
}

static void review(TlDesk *self)
{
    g_autoptr(Work) work = work_new(self);

    work->notebook = tl_desk_edit(self);
    work->sources = copy_used_sources(self);
    if (self->notebook_error != NULL || work->sources->len == 0) {
        conclude(self, NULL,
                 self->notebook_error != NULL ? g_error_copy(self->notebook_error) : NULL);
        return;
    }
    work->earlier = self->picture != NULL ? tl_review_picture_ref(self->picture) : NULL;
    work->readings =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)tl_readings_unref);
    for (guint i = 0; i < work->sources->len; i++) {
        const char *id = ((TlSource *)work->sources->pdata[i])->id;
        TlReadings *readings = g_hash_table_lookup(self->readings, id);
        if (readings != NULL)
            g_hash_table_insert(work->readings, g_strdup(id), tl_readings_ref(readings));
    }
    begin(self, g_steal_pointer(&work), review_in_thread, on_reviewed);
    g_signal_emit_by_name(self, "changed");
}

static void list_in_thread(GTask *task, gpointer desk, gpointer data, GCancellable *cancellable)
{
    Work *work = data;

    work->sources = tl_reviews_list_sources(work->library, work->mission->id, &work->error);
    for (guint i = 0; i < MOST_GENERATIONS; i++) {
        char *parent =
            tl_reviews_find_parent(work->library, i > 0 ? work->original : work->mission->id);
        if (parent == NULL)
            break;
        g_free(work->original);
        work->original = parent;
    }
    g_task_return_boolean(task, TRUE);
}

/* Notes how a new list differs from the one that was reviewed. */
static void compare_sources(TlDesk *self, const GPtrArray *listed)
{
    self->is_stale |= listed->len != self->sources->len;
    self->has_grown = self->has_grown && self->must_list;
    for (guint i = 0; i < MIN(listed->len, self->sources->len); i++) {
        const TlSource *now = listed->pdata[i], *then = self->sources->pdata[i];
        self->is_stale |= !g_str_equal(now->id, then->id);
        self->has_grown |=
            now->count != then->count && tl_desk_get_use(self, then) == TL_SOURCE_USED;
    }
}

static void on_listed(GObject *desk, GAsyncResult *result, gpointer data)
{
    TlDesk *self = TL_DESK(desk);
    g_autoptr(Work) work = data;

    if (!end(self))
        return;
    if (work->sources == NULL) {
        conclude(self, NULL, g_steal_pointer(&work->error));
        return;
    }
    compare_sources(self, work->sources);
    g_ptr_array_unref(self->sources);
    self->sources = g_steal_pointer(&work->sources);
    g_free(self->original);
    self->original = g_steal_pointer(&work->original);
    if (self->notebook_error != NULL) {
        self->is_stale = TRUE;
        tl_desk_forget_notebook(self);
    }
    if (self->is_stale || self->has_grown)
        review(self);
    else
        conclude(self, g_steal_pointer(&self->picture), g_steal_pointer(&self->error));
}

void tl_desk_work(TlDesk *self)
{
    self->must_list = self->working != NULL;
    if (self->working == NULL && self->is_active && self->mission != NULL)
        begin(self, work_new(self), list_in_thread, on_listed);
}
