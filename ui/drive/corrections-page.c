#include "ui/drive/corrections-page.h"

#include <glib/gi18n.h>

#include "core/keyring/keyring.h"
#include "core/link/known-robots.h"
#include "ui/widgets.h"

#define MOST_MOUNTS 12

struct _TlCorrectionsPage {
    AdwBin parent;
    TlSession *session;
    GtkWidget *form;
    GtkEditable *caster, *mount, *user, *password;
    GtkMenuButton *mounts;
    GtkButton *toggle;
    GtkLabel *state, *keyring;

    TlCaster *chosen;      /* as the form was when it was last used, or NULL */
    char *problem;         /* with that, or NULL */
    char *untried;         /* a typed password, which is kept once it has worked */
    GCancellable *pending; /* the keyring's answer or the caster's list */
};

G_DEFINE_FINAL_TYPE(TlCorrectionsPage, tl_corrections_page, ADW_TYPE_BIN)

/* One password serves all of a caster's mount points. */
static char *account_of(const TlCaster *caster)
{
    TlCaster whole = *caster;

    whole.mount = NULL;
    return tl_caster_to_string(&whole);
}

static GCancellable *ask_afresh(TlCorrectionsPage *self)
{
    g_cancellable_cancel(self->pending);
    g_clear_object(&self->pending);
    return self->pending = g_cancellable_new();
}

static void on_stored(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;

    tl_keyring_store_finish(result, &error);
    if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        tl_label_show_error(TL_CORRECTIONS_PAGE(data)->keyring, error);
}

static char *describe(const TlCorrectionsPage *self, const TlNtripView *view)
{
    if (view == NULL)
        return g_strdup(self->problem != NULL ? self->problem : _("Off"));
    if (view->problem != NULL)
        return g_strdup(view->problem);
    if (view->state != TL_NTRIP_STREAMING)
        return g_strdup(_("Connecting…"));
    return g_strdup_printf(ngettext("NTRIP %u: %'lu message passed on",
                                    "NTRIP %u: %'lu messages passed on", view->messages),
                           view->version, (gulong)view->messages);
}

static gboolean is_on(const TlCorrectionsPage *self)
{
    TlNtrip *ntrip = tl_session_get_corrections(self->session);

    return ntrip != NULL && tl_ntrip_view(ntrip)->state != TL_NTRIP_FAILED;
}

static void update(TlCorrectionsPage *self)
{
    TlNtrip *ntrip = tl_session_get_corrections(self->session);
    const TlNtripView *view = ntrip != NULL ? tl_ntrip_view(ntrip) : NULL;
    gboolean is_flowing =
        view != NULL && view->state == TL_NTRIP_STREAMING && view->problem == NULL;

    if (is_flowing && self->untried != NULL) {
        g_autofree char *account = account_of(self->chosen);

        tl_keyring_store_async(account, self->untried, ask_afresh(self), on_stored, self);
        g_clear_pointer(&self->untried, g_free);
        gtk_editable_set_text(self->password, ""); /* lest it go to the next caster */
    }
    gtk_widget_set_sensitive(self->form, !is_on(self));
    tl_button_update(self->toggle, is_on(self) ? _("End Corrections") : _("Start Corrections"));
    tl_label_take(self->state, describe(self, view));
    tl_widget_set_class(self->state, "active", is_flowing);
    gtk_widget_set_visible(GTK_WIDGET(self->state), view != NULL || self->problem != NULL);
}

static void show_caster(TlCorrectionsPage *self, const TlCaster *caster)
{
    g_autofree char *address =
        g_strdup_printf(strchr(caster->host, ':') != NULL ? "%s[%s]:%u" : "%s%s:%u",
                        caster->is_tls ? "ntrips://" : "", caster->host, caster->port);

    tl_editable_update(self->caster, address);
    tl_editable_update(self->mount, caster->mount);
    tl_editable_update(self->user, caster->user);
}

static void fill_in(char **part, GtkEditable *entry)
{
    if (**part == '\0') {
        g_free(*part);
        *part = tl_editable_dup_trimmed(entry);
    }
}

/* A whole address that was pasted as the caster is spread over the form. */
static gboolean read_form(TlCorrectionsPage *self)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *password = NULL;

    g_clear_pointer(&self->chosen, tl_caster_free);
    g_clear_pointer(&self->problem, g_free);
    g_clear_pointer(&self->untried, g_free);
    ask_afresh(self);
    tl_session_set_corrections(self->session, NULL, NULL);
    self->chosen = tl_caster_parse(gtk_editable_get_text(self->caster), &password, &error);
    if (self->chosen == NULL) {
        self->problem = g_strdup(error->message);
        return FALSE;
    }
    fill_in(&self->chosen->mount, self->mount);
    fill_in(&self->chosen->user, self->user);
    show_caster(self, self->chosen);
    if (password != NULL)
        gtk_editable_set_text(self->password, password);
    return TRUE;
}

static void on_looked_up(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *password = tl_keyring_lookup_finish(result, &error);
    TlCorrectionsPage *self = data;

    if (error == NULL)
        tl_session_set_corrections(self->session, self->chosen, password);
}

static void start(TlCorrectionsPage *self)
{
    const char *password = gtk_editable_get_text(self->password);
    g_autofree char *address = tl_caster_to_string(self->chosen);
    g_autofree char *account = account_of(self->chosen);

    if (*self->chosen->mount == '\0') {
        self->problem = g_strdup(_("Give a mount point, or choose one from the list."));
        return;
    }
    tl_known_robots_note((const char *[]){"caster", address, NULL}, NULL);
    if (*password == '\0' && *self->chosen->user != '\0') {
        tl_keyring_lookup_async(account, self->pending, on_looked_up, self);
        return;
    }
    self->untried = *password != '\0' ? g_strdup(password) : NULL;
    tl_session_set_corrections(self->session, self->chosen, self->untried);
}

static void on_toggle(TlCorrectionsPage *self)
{
    /* An entry must not have the focus when the form is locked. */
    gtk_widget_grab_focus(GTK_WIDGET(self->toggle));
    if (is_on(self))
        tl_session_set_corrections(self->session, NULL, NULL);
    else if (read_form(self))
        start(self);
    update(self);
}

static double distance_to(const TlMountPoint *mount, const TlLonLat *here)
{
    return tl_lonlat_is_valid(mount->at) && tl_lonlat_is_valid(*here)
               ? tl_lonlat_distance(mount->at, *here)
               : INFINITY;
}

static int compare_mounts(gconstpointer a, gconstpointer b, gpointer here)
{
    double first = distance_to(*(TlMountPoint *const *)a, here);
    double second = distance_to(*(TlMountPoint *const *)b, here);

    return (first > second) - (first < second);
}

static void offer_mount(GMenu *menu, const TlMountPoint *mount, const TlLonLat *here)
{
    double metres = distance_to(mount, here);
    g_autofree char *text = isfinite(metres)
                                ? g_strdup_printf(_("%s, %'.0f km"), mount->mount, metres / 1000)
                                : g_strdup(mount->mount);
    g_autoptr(GString) label = g_string_new(text);

    g_string_replace(label, "_", "__", 0);

    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, "caster.mount", "s", mount->mount);
    g_menu_append_item(menu, item);
}

static void on_listed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) mounts = tl_caster_list_finish(result, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    TlCorrectionsPage *self = data;
    const TlStatus *status = tl_session_status(self->session);
    TlLonLat here = status != NULL ? status->sample.trailer.at : (TlLonLat){NAN, NAN};
    GMenu *menu = G_MENU(gtk_menu_button_get_menu_model(self->mounts));
    g_menu_remove_all(menu);
    if (mounts == NULL || mounts->len == 0) {
        self->problem =
            g_strdup(mounts == NULL ? error->message : _("The caster lists no mount points."));
        gtk_menu_button_popdown(self->mounts);
        update(self);
        return;
    }
    g_ptr_array_sort_with_data(mounts, compare_mounts, &here);
    for (guint i = 0; i < MIN(mounts->len, MOST_MOUNTS); i++)
        offer_mount(menu, mounts->pdata[i], &here);
}

static void list_mounts(GtkMenuButton *button, gpointer data)
{
    TlCorrectionsPage *self = data;
    g_autoptr(GMenu) menu = g_menu_new();
    gboolean is_read = read_form(self);

    g_menu_append(menu, is_read ? _("Asking the caster…") : _("Give the caster first"),
                  "caster.none");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
    if (is_read)
        tl_caster_list_async(self->chosen, gtk_editable_get_text(self->password), self->pending,
                             on_listed, self);
}

static void on_mount(GtkWidget *widget, const char *action, GVariant *mount)
{
    gtk_editable_set_text(TL_CORRECTIONS_PAGE(widget)->mount, g_variant_get_string(mount, NULL));
}

static void dispose(GObject *object)
{
    TlCorrectionsPage *self = TL_CORRECTIONS_PAGE(object);

    g_cancellable_cancel(self->pending);
    g_clear_object(&self->pending);
    g_clear_pointer(&self->chosen, tl_caster_free);
    g_clear_pointer(&self->problem, g_free);
    g_clear_pointer(&self->untried, g_free);
    G_OBJECT_CLASS(tl_corrections_page_parent_class)->dispose(object);
}

static void tl_corrections_page_class_init(TlCorrectionsPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/corrections-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, form);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, caster);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, mount);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, user);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, password);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, mounts);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, toggle);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, state);
    gtk_widget_class_bind_template_child(widget, TlCorrectionsPage, keyring);
    gtk_widget_class_bind_template_callback(widget, on_toggle);
    gtk_widget_class_install_action(widget, "caster.mount", "s", on_mount);
}

static void tl_corrections_page_init(TlCorrectionsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->mounts, list_mounts, self, NULL);
}

GtkWidget *tl_corrections_page_new(TlSession *session)
{
    TlCorrectionsPage *self = g_object_new(TL_TYPE_CORRECTIONS_PAGE, NULL);
    g_autofree char *address = tl_known_robots_recall("caster", "");
    g_autoptr(TlCaster) last = tl_caster_parse(address, NULL, NULL);

    self->session = session;
    if (last != NULL)
        show_caster(self, last);
    tl_follow(session, "changed", update, self);
    return GTK_WIDGET(self);
}
