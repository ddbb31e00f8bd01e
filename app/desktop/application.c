#include "config.h"

#include "app/desktop/application.h"

#include <glib/gi18n.h>

#include "ui/window.h"

struct _TlApplication {
    AdwApplication parent;
    char *library;
    char *file;
};

/* Keys without a modifier are in window.ui, where an entry gets them first. */
static const struct {
    const char *action;
    const char *keys[4];
} SHORTCUTS[] = {
    {"app.quit", {"<Control>q", "<Control>w"}},
    {"win.mode::plan", {"<Control>1"}},
    {"win.mode::drive", {"<Control>2"}},
    {"win.mode::review", {"<Control>3"}},
    {"win.new-mission", {"<Control>n"}},
    {"win.open", {"<Control>o"}},
    {"win.export", {"<Control>e"}},
    {"win.export-site", {"<Control><Shift>e"}},
    {"win.rename", {"F2"}},
    {"win.duplicate", {"<Control>d"}},
    {"win.undo", {"<Control>z"}},
    {"win.redo", {"<Control><Shift>z", "<Control>y"}},
    {"win.search", {"<Control>f"}},
    {"win.sidebar", {"F9"}},
    {"win.go-to", {"<Control>l"}},
    {"win.zoom(1)", {"<Control>plus", "<Control>equal", "<Control>KP_Add"}},
    {"win.zoom(-1)", {"<Control>minus", "<Control>KP_Subtract"}},
    {"win.zoom-to-mission", {"<Control>0", "<Control>KP_0"}},
};

G_DEFINE_FINAL_TYPE(TlApplication, tl_application, ADW_TYPE_APPLICATION)

static void on_quit(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    /* Through the window, which may have edits to store first. */
    gtk_window_close(gtk_application_get_active_window(application));
}

static void on_about(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    adw_show_about_window(gtk_application_get_active_window(application), "application-name",
                          _("Towline"), "application-icon", TL_APP_ID, "version", TL_VERSION,
                          "comments", _("A ground station for robots that tow a sensor."),
                          "license-type", GTK_LICENSE_MIT_X11, NULL);
}

static void on_style(GSimpleAction *action, GVariant *name, gpointer application)
{
    const char *style = g_variant_get_string(name, NULL);
    GtkWindow *window = gtk_application_get_active_window(application);
    TlLibrary *library = tl_document_get_library(tl_window_get_document(TL_WINDOW(window)));

    g_simple_action_set_state(action, name);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(style, "light")  ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                       : g_str_equal(style, "dark") ? ADW_COLOR_SCHEME_FORCE_DARK
                                                                    : ADW_COLOR_SCHEME_DEFAULT);
    if (library != NULL)
        tl_library_set_setting(library, "style", style, NULL);
}

static void restore_style(TlApplication *self, TlDocument *document)
{
    TlLibrary *library = tl_document_get_library(document);
    g_autofree char *style = library != NULL ? tl_library_get_setting(library, "style") : NULL;

    g_signal_handlers_disconnect_by_func(document, restore_style, self);
    if (style != NULL)
        g_action_group_change_action_state(G_ACTION_GROUP(self), "style",
                                           g_variant_new_string(style));
}

static void startup(GApplication *application)
{
    static const GActionEntry ACTIONS[] = {
        {"quit", on_quit},
        {"about", on_about},
        {"style", NULL, "s", "'system'", on_style},
    };

    G_APPLICATION_CLASS(tl_application_parent_class)->startup(application);
    gtk_window_set_default_icon_name(TL_APP_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(application), ACTIONS, G_N_ELEMENTS(ACTIONS),
                                    application);
    for (guint i = 0; i < G_N_ELEMENTS(SHORTCUTS); i++)
        gtk_application_set_accels_for_action(GTK_APPLICATION(application), SHORTCUTS[i].action,
                                              SHORTCUTS[i].keys);
}

static void activate(GApplication *application)
{
    TlApplication *self = TL_APPLICATION(application);
    TlWindow *window = tl_window_new(GTK_APPLICATION(self), self->library, self->file);

    g_signal_connect_swapped(tl_window_get_document(window), "opened", G_CALLBACK(restore_style),
                             self);
    gtk_window_present(GTK_WINDOW(window));
}

static void finalize(GObject *object)
{
    g_free(TL_APPLICATION(object)->library);
    g_free(TL_APPLICATION(object)->file);
    G_OBJECT_CLASS(tl_application_parent_class)->finalize(object);
}

static void tl_application_class_init(TlApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_APPLICATION_CLASS(class)->startup = startup;
    G_APPLICATION_CLASS(class)->activate = activate;
}

static void tl_application_init(TlApplication *self)
{
}

TlApplication *tl_application_new(const char *library, const char *file)
{
    /* Each start is a process of its own, so that it can have a library of its own. */
    TlApplication *self = g_object_new(TL_TYPE_APPLICATION, "application-id", TL_APP_ID, "flags",
                                       G_APPLICATION_NON_UNIQUE, NULL);

    self->library = library != NULL ? g_strdup(library) : tl_library_default_path();
    self->file = g_strdup(file);
    return self;
}
