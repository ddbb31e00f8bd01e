#include "ui/review/desk-private.h"

#include "ui/widgets.h"

G_DEFINE_FINAL_TYPE(TlDesk, tl_desk, G_TYPE_OBJECT)

TlDeskState tl_desk_get_state(TlDesk *self)
{
    if (self->is_stale)
        return TL_DESK_STALE;
    if (self->picture == NULL)
        return self->error != NULL ? TL_DESK_FAILED : TL_DESK_EMPTY;
    return self->has_grown ? TL_DESK_BEHIND : TL_DESK_CURRENT;
}

gboolean tl_desk_is_current(TlDesk *self)
{
    return tl_desk_get_state(self) == TL_DESK_CURRENT;
}

TlReview *tl_desk_get_review(TlDesk *self)
{
    return self->picture != NULL ? self->picture->review : NULL;
}

TlReviewPicture *tl_desk_get_picture(TlDesk *self)
{
    return self->picture;
}

const GError *tl_desk_get_error(TlDesk *self)
{
    return tl_desk_get_state(self) == TL_DESK_FAILED ? self->error : NULL;
}

const GPtrArray *tl_desk_get_sources(TlDesk *self)
{
    return self->sources;
}

const char *tl_desk_get_original(TlDesk *self)
{
    return self->original;
}

static gboolean is_ignored(TlDesk *self, const TlSource *source)
{
    return g_ptr_array_find_with_equal_func(tl_desk_get_notebook(self)->ignored, source->id,
                                            g_str_equal, NULL);
}

TlSourceUse tl_desk_get_use(TlDesk *self, const TlSource *source)
{
    if (is_ignored(self, source))
        return TL_SOURCE_IGNORED;
    for (guint i = 0; source->simulated && i < self->sources->len; i++) {
        const TlSource *other = self->sources->pdata[i];
        if (!other->simulated && !is_ignored(self, other))
            return TL_SOURCE_SIMULATED;
    }
    return TL_SOURCE_USED;
}

void tl_desk_invalidate(TlDesk *self)
{
    self->is_stale = TRUE;
    g_cancellable_cancel(self->working);
    tl_desk_work(self);
    g_signal_emit_by_name(self, "changed");
}

void tl_desk_reload(TlDesk *self)
{
    self->is_stale = TRUE;
    tl_desk_forget_notebook(self);
    tl_desk_invalidate(self);
}

/* Whatever happens while it is not active goes unwatched. */
void tl_desk_set_active(TlDesk *self, gboolean active)
{
    self->is_active = active;
    tl_desk_reload(self);
}

static void on_mission_changed(TlDesk *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);
    gboolean is_same =
        mission != NULL && self->mission != NULL && g_str_equal(mission->id, self->mission->id);

    if (is_same && (tl_document_is_previewing(self->document) ||
                    (tl_mission_same_task(mission, self->mission) &&
                     g_str_equal(mission->name, self->mission->name))))
        return;
    g_clear_pointer(&self->mission, tl_mission_free);
    self->mission = mission != NULL ? tl_mission_copy(mission) : NULL;
    if (!is_same) {
        self->is_stale = TRUE;
        g_ptr_array_set_size(self->sources, 0);
        g_hash_table_remove_all(self->readings);
        g_clear_pointer(&self->original, g_free);
        g_clear_pointer(&self->picture, tl_review_picture_unref);
        tl_desk_forget_notebook(self);
    }
    tl_desk_invalidate(self);
}

static void catch_up(gpointer data)
{
    TL_DESK(data)->catch_up_source = 0;
    tl_desk_work(data);
}

static gboolean is_in_use(TlDesk *self, const char *id)
{
    for (guint i = 0; i < self->sources->len; i++) {
        if (g_str_equal(((TlSource *)self->sources->pdata[i])->id, id))
            return tl_desk_get_use(self, self->sources->pdata[i]) == TL_SOURCE_USED;
    }
    return FALSE;
}

static void on_recorded(TlDesk *self, const TlRunPart *part)
{
    if (!self->is_active || part == NULL || *part->run->mission == '\0')
        return;

    /* A new run may be this mission's, or an infill's. */
    gboolean is_new = !g_str_equal(self->last_run, part->run->id);
    gboolean is_whole =
        part->run->ended && part->first_sample + part->samples->len >= part->run->samples;
    g_strlcpy(self->last_run, part->run->id, TL_UUID_SIZE);
    if (is_new || is_whole)
        tl_desk_work(self);
    if (is_whole)
        g_clear_handle_id(&self->catch_up_source, g_source_remove);
    else if (self->catch_up_source == 0)
        self->catch_up_source = g_timeout_add_once(self->rest_ms, catch_up, self);
    if (part->samples->len > 0 && !self->has_grown && is_in_use(self, part->run->id)) {
        self->has_grown = TRUE;
        g_signal_emit_by_name(self, "changed");
    }
}

static void finalize(GObject *object)
{
    TlDesk *self = TL_DESK(object);

    g_clear_handle_id(&self->catch_up_source, g_source_remove);
    g_clear_pointer(&self->mission, tl_mission_free);
    g_ptr_array_unref(self->notebooks);
    g_clear_error(&self->notebook_error);
    g_ptr_array_unref(self->sources);
    g_free(self->original);
    g_hash_table_unref(self->readings);
    g_clear_pointer(&self->picture, tl_review_picture_unref);
    g_clear_error(&self->error);
    g_object_unref(self->document);
    G_OBJECT_CLASS(tl_desk_parent_class)->finalize(object);
}

static void tl_desk_class_init(TlDeskClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    tl_signal_new(class, "edited");
    tl_signal_new(class, "changed");
    g_signal_new("notice", TL_TYPE_DESK, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void tl_desk_init(TlDesk *self)
{
    self->notebooks = g_ptr_array_new_with_free_func((GDestroyNotify)tl_notebook_free);
    self->sources = g_ptr_array_new();
    self->readings =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)tl_readings_unref);
    self->is_stale = TRUE;
    self->rest_ms = LEAST_REST_MS;
}

TlDesk *tl_desk_new(TlDocument *document, TlSession *session)
{
    TlDesk *self = g_object_new(TL_TYPE_DESK, NULL);

    self->document = g_object_ref(document);
    tl_follow(document, "opened", on_mission_changed, self);
    tl_follow(document, "changed", on_mission_changed, self);
    /* An infill may have been deleted, or another window may have added a run. */
    tl_follow(document, "stored", tl_desk_work, self);
    tl_follow(session, "recorded", on_recorded, self);
    return self;
}
