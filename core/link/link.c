#include "core/link/link.h"

enum {
    CHANGED,
    REFUSED,
    RECORDED,
    PICTURED,
    SIGNALS
};

typedef TlLinkView TlLinkPrivate;

static guint signals[SIGNALS];

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TlLink, tl_link, G_TYPE_OBJECT)

static void tl_link_finalize(GObject *object)
{
    TlLinkView *view = tl_link_edit_view(TL_LINK(object));

    g_free(view->problem);
    g_free(view->not_stored);
    g_clear_pointer(&view->robot, tl_robot_info_free);
    g_array_unref(view->approach);
    G_OBJECT_CLASS(tl_link_parent_class)->finalize(object);
}

static guint add_signal(const char *name, GType argument)
{
    return g_signal_new(name, TL_TYPE_LINK, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                        argument != G_TYPE_NONE, argument);
}

static void tl_link_class_init(TlLinkClass *class)
{
    G_OBJECT_CLASS(class)->finalize = tl_link_finalize;
    signals[CHANGED] = add_signal("changed", G_TYPE_NONE);
    signals[REFUSED] = add_signal("refused", G_TYPE_STRING);
    signals[RECORDED] = add_signal("recorded", G_TYPE_POINTER);
    signals[PICTURED] = add_signal("pictured", G_TYPE_BYTES);
}

static void tl_link_init(TlLink *self)
{
    *tl_link_edit_view(self) = (TlLinkView){
        .status = {.sample = tl_sample_unknown(), .speed_up = 1},
        .approach = g_array_new(FALSE, FALSE, sizeof(TlLonLat)),
        .uploaded = NAN,
    };
}

TlLinkView *tl_link_edit_view(TlLink *self)
{
    return tl_link_get_instance_private(self);
}

const TlLinkView *tl_link_view(TlLink *self)
{
    return tl_link_edit_view(self);
}

double tl_link_get_age(TlLink *self)
{
    gint64 heard = tl_link_view(self)->heard;

    return heard != 0 ? (double)(g_get_monotonic_time() - heard) / G_USEC_PER_SEC : INFINITY;
}

gboolean tl_link_is_live(TlLink *self)
{
    return tl_link_view(self)->state == TL_LINK_UP && tl_link_get_age(self) < TL_STATUS_LIFE;
}

void tl_link_command(TlLink *self, TlCommand command)
{
    command.clock = tl_link_view(self)->status.clock;
    command.halts = tl_link_view(self)->status.halts;
    TL_LINK_GET_CLASS(self)->command(self, &command);
}

void tl_link_upload(TlLink *self, GBytes *route)
{
    TL_LINK_GET_CLASS(self)->upload(self, route);
}

void tl_link_watch(TlLink *self, gboolean is_watching)
{
    TL_LINK_GET_CLASS(self)->watch(self, is_watching);
}

void tl_link_close(TlLink *self)
{
    g_object_run_dispose(G_OBJECT(self));
    g_object_unref(self);
}

void tl_link_emit_changed(TlLink *self)
{
    g_signal_emit(self, signals[CHANGED], 0);
}

void tl_link_emit_refused(TlLink *self, const char *why)
{
    g_signal_emit(self, signals[REFUSED], 0, why);
}

void tl_link_emit_recorded(TlLink *self, const TlRunPart *part)
{
    g_signal_emit(self, signals[RECORDED], 0, part);
}

void tl_link_emit_pictured(TlLink *self, GBytes *picture)
{
    g_signal_emit(self, signals[PICTURED], 0, picture);
}
