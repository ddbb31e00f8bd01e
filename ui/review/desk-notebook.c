/* The desk's notebook: reading it, storing it, and its history. */
#include "ui/review/desk-private.h"

#define MOST_STEPS 200

void tl_desk_forget_notebook(TlDesk *self)
{
    g_ptr_array_set_size(self->notebooks, 0);
    g_clear_error(&self->notebook_error);
    self->present = 0;
    if (self->is_active)
        g_signal_emit_by_name(self, "edited");
}

const TlNotebook *tl_desk_get_notebook(TlDesk *self)
{
    if (self->notebooks->len == 0) {
        TlNotebook *stored =
            self->mission != NULL
                ? tl_reviews_load_notebook(tl_document_get_runs(self->document), self->mission->id,
                                           &self->notebook_error)
                : NULL;
        g_ptr_array_add(self->notebooks, stored != NULL ? stored : tl_notebook_new());
    }
    return self->notebooks->pdata[self->present];
}

TlNotebook *tl_desk_edit(TlDesk *self)
{
    return tl_notebook_copy(tl_desk_get_notebook(self));
}

static gboolean store(TlDesk *self, const TlNotebook *notebook)
{
    /* A notebook that could not be read must not be written over. */
    g_autoptr(GError) error =
        self->notebook_error != NULL ? g_error_copy(self->notebook_error) : NULL;

    if (self->mission == NULL)
        return FALSE;
    if (error == NULL && tl_reviews_save_notebook(tl_document_get_runs(self->document),
                                                  self->mission->id, notebook, &error))
        return TRUE;
    g_signal_emit_by_name(self, "notice", error->message);
    g_signal_emit_by_name(self, "edited");
    g_signal_emit_by_name(self, "changed");
    return FALSE;
}

static void turn_to(TlDesk *self, guint index)
{
    self->present = index;
    self->is_stale = TRUE;
    g_signal_emit_by_name(self, "edited");
    tl_desk_invalidate(self);
}

gboolean tl_desk_commit(TlDesk *self, TlNotebook *edited)
{
    if (!store(self, edited)) {
        tl_notebook_free(edited);
        return FALSE;
    }
    g_ptr_array_set_size(self->notebooks, (int)MIN(self->present + 1, self->notebooks->len));
    if (self->notebooks->len > MOST_STEPS)
        g_ptr_array_remove_index(self->notebooks, 0);
    g_ptr_array_add(self->notebooks, edited);
    turn_to(self, self->notebooks->len - 1);
    return TRUE;
}

gboolean tl_desk_can_step(TlDesk *self, int steps)
{
    return self->present + steps < self->notebooks->len;
}

void tl_desk_step(TlDesk *self, int steps)
{
    if (tl_desk_can_step(self, steps) && store(self, self->notebooks->pdata[self->present + steps]))
        turn_to(self, self->present + steps);
}

gboolean tl_desk_can_edit_targets(TlDesk *self)
{
    if (self->picture == NULL)
        return FALSE;

    const GArray *then = self->picture->review->notebook->marks;
    const GArray *now = tl_desk_get_notebook(self)->marks;
    for (guint i = 0; i < MIN(then->len, now->len); i++) {
        const TlMark *a = &g_array_index(then, TlMark, i), *b = &g_array_index(now, TlMark, i);
        if (a->kind != b->kind || !tl_lonlat_equal(a->at, b->at))
            return FALSE;
    }
    return then->len == now->len;
}
