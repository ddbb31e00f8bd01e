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
    g_strfreev(view->modes);
    g_free(view->upload_phase);
    g_array_unref(view->notices);
    g_array_unref(view->messages);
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

static void notice_clear(gpointer data)
{
    TlLinkNotice *notice = data;

    g_free(notice->key);
    g_free(notice->text);
}

static void message_clear(gpointer message)
{
    g_free(((TlLinkMessage *)message)->text);
}

static GArray *array_new(guint size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, FALSE, size);

    g_array_set_clear_func(array, clear);
    return array;
}

static void tl_link_init(TlLink *self)
{
    *tl_link_edit_view(self) = (TlLinkView){
        .status = {.sample = tl_sample_unknown(), .speed_up = 1},
        .approach = g_array_new(FALSE, FALSE, sizeof(TlLonLat)),
        .uploaded = NAN,
        .status_life = TL_STATUS_LIFE,
        .notices = array_new(sizeof(TlLinkNotice), notice_clear),
        .messages = array_new(sizeof(TlLinkMessage), message_clear),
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

gboolean tl_link_can(TlLink *self, TlAbilities abilities)
{
    return (tl_link_view(self)->abilities & abilities) == abilities;
}

const char *tl_link_get_bar(TlLink *self)
{
    const GArray *notices = tl_link_view(self)->notices;

    for (guint i = 0; i < notices->len; i++) {
        if (g_array_index(notices, TlLinkNotice, i).bars_start)
            return g_array_index(notices, TlLinkNotice, i).text;
    }
    return NULL;
}

void tl_link_set_notice(TlLink *self, const char *key, const char *text, gboolean bars_start)
{
    GArray *notices = tl_link_edit_view(self)->notices;
    guint i = 0;

    while (i < notices->len && !g_str_equal(g_array_index(notices, TlLinkNotice, i).key, key))
        i++;
    if (text != NULL) {
        TlLinkNotice notice = {g_strdup(key), g_utf8_make_valid(text, -1), bars_start};

        g_array_insert_val(notices, i, notice);
        i++;
    }
    if (i < notices->len)
        g_array_remove_index(notices, i);
}

void tl_link_add_message(TlLink *self, TlSeverity severity, const char *text)
{
    TlLinkView *view = tl_link_edit_view(self);
    TlLinkMessage message = {(double)g_get_real_time() / G_USEC_PER_SEC, severity,
                             g_utf8_make_valid(text, -1)};

    if (view->messages->len == TL_LINK_MAX_MESSAGES)
        g_array_remove_index(view->messages, 0);
    g_array_append_val(view->messages, message);
    view->messages_heard++;
}

void tl_link_set_upload(TlLink *self, double share, const char *phase)
{
    TlLinkView *view = tl_link_edit_view(self);
    char *copy = g_strdup(phase);

    g_free(view->upload_phase);
    view->upload_phase = copy;
    view->uploaded = share;
}

double tl_link_get_age(TlLink *self)
{
    gint64 heard = tl_link_view(self)->heard;

    return heard != 0 ? (double)(g_get_monotonic_time() - heard) / G_USEC_PER_SEC : INFINITY;
}

gboolean tl_link_is_live(TlLink *self)
{
    return tl_link_view(self)->state == TL_LINK_UP &&
           tl_link_get_age(self) < tl_link_view(self)->status_life;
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
    if (TL_LINK_GET_CLASS(self)->watch != NULL)
        TL_LINK_GET_CLASS(self)->watch(self, is_watching);
}

void tl_link_send_corrections(TlLink *self, GBytes *message)
{
    if (TL_LINK_GET_CLASS(self)->send_corrections != NULL)
        TL_LINK_GET_CLASS(self)->send_corrections(self, message);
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
