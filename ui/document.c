#include "ui/document.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/history.h"

#define RETRY_S 3
#define LAST_MISSION "mission"

struct _TlDocument {
    GObject parent;
    TlLibrary *library;
    TlRuns *runs;
    GHashTable *histories; /* by id, of every mission opened since the start */
    TlHistory *open;
    TlMission *preview;
    guint selection;
    GError *store_error;
    guint retry_source;
};

enum {
    LEAVING,
    OPENED,
    CHANGED,
    SELECTED,
    STORED,
    NOTICE,
    SIGNALS
};
static guint signals[SIGNALS];

G_DEFINE_FINAL_TYPE(TlDocument, tl_document, G_TYPE_OBJECT)

static void announce_change(TlDocument *self)
{
    if (tl_document_get_shape(self) == NULL)
        tl_document_select(self, TL_NO_SHAPE);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void show(TlDocument *self, TlHistory *history)
{
    g_signal_emit(self, signals[LEAVING], 0);
    g_clear_pointer(&self->preview, tl_mission_free);
    self->open = history;
    tl_document_select(self, TL_NO_SHAPE);
    if (history != NULL)
        tl_library_set_setting(self->library, LAST_MISSION, tl_history_present(history)->id, NULL);
    g_signal_emit(self, signals[OPENED], 0);
    announce_change(self);
}

/* Takes the mission, and forgets any earlier history of it. */
static TlHistory *remember(TlDocument *self, TlMission *mission)
{
    TlHistory *history = tl_history_new(mission);

    if (self->open == g_hash_table_lookup(self->histories, mission->id))
        self->open = NULL;
    g_hash_table_insert(self->histories, g_strdup(mission->id), history);
    return history;
}

/* Another window has saved this mission, so ours goes on as a copy and neither is lost. */
static void branch_off(TlDocument *self, TlHistory *history)
{
    const TlMission *present = tl_history_present(history);
    g_autoptr(TlMission) fork = tl_library_fork_mission(self->library, present);
    g_autofree char *old_id = NULL;
    g_autofree char *notice =
        g_strdup_printf(_("Changed in another window; your edits are now in “%s”"), fork->name);

    g_hash_table_steal_extended(self->histories, present->id, (gpointer *)&old_id, NULL);
    g_hash_table_insert(self->histories, g_strdup(fork->id), history);
    for (guint i = 0; i < history->states->len; i++) {
        TlMission *state = history->states->pdata[i];
        g_free(state->id);
        g_free(state->name);
        state->id = g_strdup(fork->id);
        state->name = g_strdup(fork->name);
    }
    g_signal_emit(self, signals[NOTICE], 0, notice);
}

static gboolean store_history(TlDocument *self, TlHistory *history, GError **error)
{
    if (tl_library_save_mission(self->library, tl_history_present(history), error))
        return TRUE;
    if (!g_error_matches(*error, TL_ERROR, TL_ERROR_AMBIGUOUS))
        return FALSE;
    g_clear_error(error);
    branch_off(self, history);
    return tl_library_save_mission(self->library, tl_history_present(history), error);
}

static void retry(gpointer data)
{
    TlDocument *self = data;

    self->retry_source = 0;
    if (tl_document_store(self))
        announce_change(self);
}

gboolean tl_document_store(TlDocument *self)
{
    g_autoptr(GList) histories = g_hash_table_get_values(self->histories);

    g_clear_handle_id(&self->retry_source, g_source_remove);
    g_clear_error(&self->store_error);
    for (GList *link = histories; link != NULL && self->store_error == NULL; link = link->next) {
        TlHistory *history = link->data;
        if (history->unstored)
            history->unstored = !store_history(self, history, &self->store_error);
    }
    if (self->store_error != NULL)
        self->retry_source = g_timeout_add_once(RETRY_S * 1000, retry, self);
    g_signal_emit(self, signals[STORED], 0);
    return self->store_error == NULL;
}

const GError *tl_document_get_store_error(TlDocument *self)
{
    return self->store_error;
}

gboolean tl_document_open(TlDocument *self, const char *id, GError **error)
{
    TlHistory *history = g_hash_table_lookup(self->histories, id);

    if (history == NULL ||
        (!history->unstored && tl_library_changed_elsewhere(self->library, id))) {
        TlMission *mission = tl_library_load_mission(self->library, id, error);
        if (mission == NULL)
            return FALSE;
        show(self, remember(self, mission));
    } else if (history != self->open) {
        show(self, history);
    }
    return TRUE;
}

static void open_newest(TlDocument *self)
{
    g_autoptr(GPtrArray) entries = tl_library_list(self->library, TL_SHELF_MISSIONS, NULL, NULL);

    if (entries == NULL || entries->len == 0 ||
        !tl_document_open(self, ((TlLibraryEntry *)entries->pdata[0])->id, NULL))
        show(self, NULL);
}

void tl_document_set_library(TlDocument *self, TlLibrary *library, TlRuns *runs)
{
    g_return_if_fail(self->library == NULL);

    g_autofree char *last = tl_library_get_setting(library, LAST_MISSION);
    self->library = library;
    self->runs = runs;
    g_signal_emit(self, signals[STORED], 0);
    if (last == NULL || !tl_document_open(self, last, NULL))
        open_newest(self);
}

void tl_document_close(TlDocument *self)
{
    g_clear_handle_id(&self->retry_source, g_source_remove);
    show(self, NULL);
    g_hash_table_remove_all(self->histories);
    g_clear_pointer(&self->runs, tl_runs_unref);
    g_clear_pointer(&self->library, tl_library_close);
}

TlRuns *tl_document_get_runs(TlDocument *self)
{
    return self->runs;
}

TlLibrary *tl_document_get_library(TlDocument *self)
{
    return self->library;
}

void tl_document_refresh(TlDocument *self)
{
    if (self->open != NULL && self->preview == NULL) {
        g_autofree char *id = g_strdup(tl_history_present(self->open)->id);
        tl_document_open(self, id, NULL);
    }
    g_signal_emit(self, signals[STORED], 0);
}

const TlMission *tl_document_get_mission(TlDocument *self)
{
    if (self->preview != NULL)
        return self->preview;
    return self->open != NULL ? tl_history_present(self->open) : NULL;
}

void tl_document_add(TlDocument *self, TlMission *mission)
{
    g_autofree char *wanted = mission->name;

    mission->name = tl_library_unused_name(self->library, TL_SHELF_MISSIONS, wanted);

    TlHistory *history = remember(self, mission);
    history->unstored = TRUE;
    tl_document_store(self);
    show(self, history);
}

gboolean tl_document_set_deleted(TlDocument *self, const char *id, gboolean deleted, GError **error)
{
    g_autofree char *own_id = g_strdup(id);

    /* Or a later try would store the mission, and so bring it back. */
    if (self->store_error != NULL && !tl_document_store(self)) {
        g_propagate_error(error, g_error_copy(self->store_error));
        return FALSE;
    }
    if (!tl_library_set_deleted(self->library, TL_SHELF_MISSIONS, own_id, deleted, error))
        return FALSE;
    g_signal_emit(self, signals[STORED], 0);
    if (!deleted)
        return tl_document_open(self, own_id, error);
    if (self->open == g_hash_table_lookup(self->histories, own_id))
        open_newest(self);
    return TRUE;
}

TlMission *tl_document_edit(TlDocument *self)
{
    g_return_val_if_fail(self->open != NULL, NULL);

    return tl_mission_copy(tl_history_present(self->open));
}

void tl_document_commit(TlDocument *self, TlMission *edited)
{
    const TlMission *present = tl_history_present(self->open);

    g_clear_pointer(&self->preview, tl_mission_free);
    if (tl_mission_same_task(edited, present) && g_str_equal(edited->name, present->name) &&
        g_str_equal(edited->rig_name, present->rig_name)) {
        tl_mission_free(edited);
    } else {
        tl_history_push(self->open, edited);
        tl_document_store(self);
    }
    announce_change(self);
}

void tl_document_preview(TlDocument *self, TlMission *edited)
{
    if (edited == NULL && self->preview == NULL)
        return;
    g_clear_pointer(&self->preview, tl_mission_free);
    self->preview = edited;
    announce_change(self);
}

gboolean tl_document_is_previewing(TlDocument *self)
{
    return self->preview != NULL;
}

gboolean tl_document_can_step(TlDocument *self, int steps)
{
    return self->open != NULL && self->preview == NULL &&
           self->open->present + steps < self->open->states->len;
}

void tl_document_step(TlDocument *self, int steps)
{
    if (!tl_document_can_step(self, steps))
        return;

    guint shapes = tl_history_present(self->open)->site->shapes->len;
    self->open->present += steps;
    self->open->unstored = TRUE;
    /* The selection is an index, which now means another shape. */
    if (tl_history_present(self->open)->site->shapes->len != shapes)
        tl_document_select(self, TL_NO_SHAPE);
    tl_document_store(self);
    announce_change(self);
}

void tl_document_select(TlDocument *self, guint shape)
{
    if (self->selection == shape)
        return;
    self->selection = shape;
    g_signal_emit(self, signals[SELECTED], 0);
}

guint tl_document_get_selection(TlDocument *self)
{
    return self->selection;
}

const TlShape *tl_document_get_shape(TlDocument *self)
{
    const TlMission *mission = tl_document_get_mission(self);

    if (mission == NULL || self->selection >= mission->site->shapes->len)
        return NULL;
    return tl_site_shape(mission->site, self->selection);
}

static void finalize(GObject *object)
{
    TlDocument *self = TL_DOCUMENT(object);

    g_clear_handle_id(&self->retry_source, g_source_remove);
    g_clear_error(&self->store_error);
    g_clear_pointer(&self->preview, tl_mission_free);
    g_clear_pointer(&self->runs, tl_runs_unref);
    g_clear_pointer(&self->library, tl_library_close);
    g_hash_table_unref(self->histories);
    G_OBJECT_CLASS(tl_document_parent_class)->finalize(object);
}

static void tl_document_class_init(TlDocumentClass *class)
{
    static const char *const NAMES[] = {"leaving",  "opened", "changed",
                                        "selected", "stored", "notice"};

    G_OBJECT_CLASS(class)->finalize = finalize;
    for (guint i = 0; i < SIGNALS; i++)
        signals[i] = g_signal_new(NAMES[i], TL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, i == NOTICE, G_TYPE_STRING);
}

static void tl_document_init(TlDocument *self)
{
    self->histories =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)tl_history_free);
    self->selection = TL_NO_SHAPE;
}

TlDocument *tl_document_new(void)
{
    return g_object_new(TL_TYPE_DOCUMENT, NULL);
}
