#include "ui/drive/record.h"

#include "core/formats/route-json.h"
#include "ui/widgets.h"

typedef enum {
    REAL,
    SIMULATED,
    REAL_IF_ANY
} Kind;

typedef struct {
    TlRuns *library; /* while it is being read */
    char *mission;
    Kind kind;
    GPtrArray *runs, *trails;
    GHashTable *trail_of; /* a run's id to one of those */
    GError *error;
} Contents;

struct _TlRecord {
    GObject parent;
    TlDocument *document;
    TlSession *session;
    gboolean is_wanted;
    Kind kind; /* that was last asked for */
    Contents *contents;
    guint edition;
    GCancellable *loading;
    GPtrArray *waiting; /* of TlRunPart that came meanwhile */
};

static guint loaded_signal, grew_signal;

G_DEFINE_FINAL_TYPE(TlRecord, tl_record, G_TYPE_OBJECT)

static Contents *contents_new(const char *mission, Kind kind)
{
    Contents contents = {NULL,
                         g_strdup(mission),
                         kind,
                         g_ptr_array_new_with_free_func((GDestroyNotify)tl_run_free),
                         g_ptr_array_new_with_free_func((GDestroyNotify)tl_trail_free),
                         g_hash_table_new(g_str_hash, g_str_equal)};

    return g_atomic_rc_box_dup(sizeof contents, &contents);
}

static void contents_clear(gpointer data)
{
    Contents *contents = data;

    g_clear_pointer(&contents->library, tl_runs_unref);
    g_free(contents->mission);
    g_hash_table_unref(contents->trail_of);
    g_ptr_array_unref(contents->trails);
    g_ptr_array_unref(contents->runs);
    g_clear_error(&contents->error);
}

static void contents_unref(gpointer contents)
{
    g_atomic_rc_box_release_full(contents, contents_clear);
}

static gboolean add_to_trail(const TlRunPart *part, gpointer trail, GError **error)
{
    tl_trail_add(trail, part);
    return TRUE;
}

static gboolean read_trail(Contents *contents, const TlRun *run, GCancellable *cancellable)
{
    g_autoptr(GBytes) route = tl_runs_load_route(contents->library, run->plan, &contents->error);
    g_autoptr(TlPlan) plan = route != NULL ? tl_route_read(route, &contents->error) : NULL;

    if (plan == NULL)
        return FALSE;

    TlTrail *trail = tl_trail_new(plan);
    g_ptr_array_insert(contents->trails, 0, trail);
    g_hash_table_insert(contents->trail_of, run->id, trail);
    return tl_runs_walk(contents->library, run->id, add_to_trail, trail, cancellable,
                        &contents->error);
}

static void read_contents(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Contents *contents = data;
    GPtrArray *listed = tl_runs_list(contents->library, contents->mission, &contents->error);
    const GPtrArray *runs = contents->runs;

    if (listed != NULL)
        g_ptr_array_extend_and_steal(contents->runs, listed);
    for (guint i = 0; i < runs->len && contents->kind == REAL_IF_ANY; i++) {
        if (!((TlRun *)runs->pdata[i])->simulated)
            contents->kind = REAL;
    }
    for (guint i = runs->len; i-- > 0;) {
        const TlRun *run = runs->pdata[i];

        if (run->simulated == (contents->kind != REAL) &&
            (!read_trail(contents, run, cancellable) || !run->continues))
            break;
    }
    g_clear_pointer(&contents->library, tl_runs_unref);
    g_task_return_boolean(task, TRUE);
}

static TlRun *find_run(TlRecord *self, const char *id)
{
    for (guint i = self->contents->runs->len; i-- > 0;) {
        if (g_str_equal(((TlRun *)self->contents->runs->pdata[i])->id, id))
            return self->contents->runs->pdata[i];
    }
    return NULL;
}

static void take_part(TlRecord *self, TlRunPart *part)
{
    if (self->loading != NULL) {
        g_ptr_array_add(self->waiting, tl_run_part_ref(part));
        return;
    }
    if (!g_str_equal(part->run->mission, self->contents->mission))
        return;

    TlRun *run = find_run(self, part->run->id);
    TlTrail *trail = g_hash_table_lookup(self->contents->trail_of, part->run->id);
    if (run == NULL || (trail != NULL && !tl_trail_add(trail, part))) {
        if (self->contents->error == NULL)
            tl_record_reload(self);
        return;
    }
    run->samples = MAX(run->samples, part->first_sample + part->samples->len);
    if (part->samples->len > 0)
        run->duration =
            g_array_index(part->samples, TlSample, part->samples->len - 1).time - run->started;
    if (!run->ended && part->run->ended && run->samples >= part->run->samples) {
        run->ended = TRUE;
        self->edition++;
    }
    g_signal_emit(self, grew_signal, 0);
}

/* Takes `contents`. */
static void adopt(TlRecord *self, Contents *contents)
{
    Contents *before = self->contents;

    self->contents = contents;
    self->edition++;
    g_signal_emit(self, loaded_signal, 0);
    contents_unref(before);
}

static GPtrArray *parts_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)tl_run_part_unref);
}

static void on_read(GObject *source, GAsyncResult *result, gpointer data)
{
    TlRecord *self = TL_RECORD(source);

    if (g_task_had_error(G_TASK(result)))
        return;

    g_autoptr(GPtrArray) waited = self->waiting;
    self->waiting = parts_new();
    g_clear_object(&self->loading);
    adopt(self, g_atomic_rc_box_acquire(g_task_get_task_data(G_TASK(result))));
    for (guint i = 0; i < waited->len; i++)
        take_part(self, waited->pdata[i]);
}

static Kind kind_of_robot(TlRecord *self)
{
    const TlLinkView *view = tl_session_view(self->session);

    return view == NULL ? REAL_IF_ANY : view->robot->simulated ? SIMULATED : REAL;
}

void tl_record_reload(TlRecord *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);

    if (!self->is_wanted)
        return;
    g_cancellable_cancel(self->loading);
    g_clear_object(&self->loading);
    g_ptr_array_set_size(self->waiting, 0);
    self->loading = mission != NULL ? g_cancellable_new() : NULL;

    /* What is on show must not pass for another mission's, or for another robot's. */
    gboolean is_other = mission == NULL || !g_str_equal(mission->id, self->contents->mission) ||
                        self->kind != kind_of_robot(self);
    self->kind = kind_of_robot(self);
    if (is_other)
        adopt(self, contents_new("", self->kind));
    if (mission == NULL)
        return;

    g_autoptr(GTask) task = g_task_new(self, self->loading, on_read, NULL);
    Contents *contents = contents_new(mission->id, self->kind);
    contents->library = tl_runs_ref(tl_document_get_runs(self->document));
    g_task_set_task_data(task, contents, contents_unref);
    g_task_run_in_thread(task, read_contents);
}

void tl_record_wake(TlRecord *self)
{
    if (self->is_wanted)
        return;
    self->is_wanted = TRUE;
    tl_record_reload(self);
}

static void on_session_changed(TlRecord *self)
{
    if (self->kind != kind_of_robot(self))
        tl_record_reload(self);
}

static void on_recorded(TlRecord *self, TlRunPart *part)
{
    if (part != NULL)
        take_part(self, part);
}

const GPtrArray *tl_record_get_runs(TlRecord *self)
{
    return self->contents->runs;
}

const GPtrArray *tl_record_get_trails(TlRecord *self)
{
    return self->contents->trails;
}

gboolean tl_record_is_simulated(TlRecord *self)
{
    return self->contents->kind == SIMULATED ||
           (self->contents->kind == REAL_IF_ANY && self->contents->trails->len > 0);
}

const GError *tl_record_get_error(TlRecord *self)
{
    return self->contents->error;
}

guint tl_record_get_edition(TlRecord *self)
{
    const TlLinkView *view = tl_session_view(self->session);
    const TlRun *latest = view != NULL ? find_run(self, view->status.log.run) : NULL;

    return self->loading != NULL || (latest != NULL && !latest->ended) ? 0 : self->edition;
}

static void finalize(GObject *object)
{
    TlRecord *self = TL_RECORD(object);

    contents_unref(self->contents);
    g_clear_object(&self->loading);
    g_ptr_array_unref(self->waiting);
    g_object_unref(self->session);
    g_object_unref(self->document);
    G_OBJECT_CLASS(tl_record_parent_class)->finalize(object);
}

static void tl_record_class_init(TlRecordClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    loaded_signal = tl_signal_new(class, "loaded");
    grew_signal = tl_signal_new(class, "grew");
}

static void tl_record_init(TlRecord *self)
{
    self->contents = contents_new("", REAL_IF_ANY);
    self->waiting = parts_new();
}

TlRecord *tl_record_new(TlDocument *document, TlSession *session)
{
    TlRecord *self = g_object_new(TL_TYPE_RECORD, NULL);

    self->document = g_object_ref(document);
    self->session = g_object_ref(session);
    tl_follow(document, "opened", tl_record_reload, self);
    tl_follow(session, "changed", on_session_changed, self);
    tl_follow(session, "recorded", on_recorded, self);
    return self;
}
