#include "ui/window-private.h"

#include <glib/gi18n.h>

#include "ui/base-maps/menu.h"
#include "ui/drive/robot-bar.h"
#include "ui/files/files.h"
#include "ui/missions.h"
#include "ui/widgets.h"

/* Where the map is until a mission says otherwise: open heath, near the example. */
#define FIRST_PLACE ((TlLonLat){9.94, 53.165})
#define FIRST_SPAN 100.0 /* m */

#define ROOMY_WIDTH 1440
#define ROOMY_HEIGHT 900

static guint panel_signal;

G_DEFINE_FINAL_TYPE(TlWindow, tl_window, ADW_TYPE_APPLICATION_WINDOW)

gboolean tl_window_is_open(TlWindow *self)
{
    return gtk_window_get_application(GTK_WINDOW(self)) != NULL;
}

TlDocument *tl_window_get_document(TlWindow *self)
{
    return self->document;
}

TlReplanner *tl_window_get_replanner(TlWindow *self)
{
    return self->replanner;
}

void tl_window_add_bar(TlWindow *self, GtkWidget *bar)
{
    gtk_box_insert_child_after(self->parts, bar, self->robot_bar);
}

TlSession *tl_window_get_session(TlWindow *self)
{
    return self->session;
}

TlDesk *tl_window_get_desk(TlWindow *self)
{
    return self->desk;
}

void tl_window_reload_runs(TlWindow *self)
{
    tl_desk_reload(self->desk);
    tl_record_reload(tl_drive_mode_get_context(self->drive_mode)->record);
}

TlMap *tl_window_get_map(TlWindow *self)
{
    return self->map;
}

TlBaseMaps *tl_window_get_base_maps(TlWindow *self)
{
    return self->base_maps;
}

GtkBox *tl_window_get_job_list(TlWindow *self)
{
    return self->jobs;
}

gboolean tl_window_is_reviewing(TlWindow *self)
{
    return self->mode == GTK_WIDGET(self->review_mode) && self->panel == NULL;
}

void tl_window_zoom_to_mission(TlWindow *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);
    const TlReview *review = tl_desk_get_review(self->desk);

    if (mission != NULL && mission->site->shapes->len == 0 && review != NULL &&
        !tl_box_is_empty(review->bounds))
        tl_review_show_box(tl_review_mode_get_context(self->review_mode), review->bounds, 0);
    else if (mission != NULL) /* with room for the turns */
        tl_map_show_site(self->map, mission->site, CLAMP(2 * mission->rig.turn_radius, 0, 100));
}

static void show_site(TlWindow *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);

    tl_site_layer_show(self->site_layer, mission != NULL ? mission->site : NULL,
                       tl_document_get_selection(self->document));
}

static void on_changed(TlWindow *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);
    gboolean has_map = mission != NULL || self->panel != NULL;
    const char *name = mission != NULL ? mission->name : _("Towline");
    g_autofree char *title = mission != NULL ? g_strdup_printf(_("%s – Towline"), name) : NULL;

    if (g_strcmp0(adw_window_title_get_title(self->title), name) != 0) {
        adw_window_title_set_title(self->title, name);
        gtk_window_set_title(GTK_WINDOW(self), title != NULL ? title : name);
    }
    gtk_stack_set_visible_child_name(self->content, has_map ? "mission" : "welcome");
    show_site(self);
}

void tl_window_set_panel(TlWindow *self, GtkWidget *panel, gboolean with_site)
{
    GtkWidget *before = self->panel;

    /* A stack shows the next page before it hides the last, which would clear the map after it. */
    if (panel != before)
        gtk_stack_set_visible_child_name(self->modes, "between");
    self->panel = panel;
    if (panel != NULL)
        gtk_stack_add_child(self->modes, panel);
    gtk_stack_set_visible_child(self->modes, panel != NULL ? panel : self->mode);
    if (before != NULL)
        gtk_stack_remove(self->modes, before);
    gtk_widget_set_visible(GTK_WIDGET(self->site_layer), panel == NULL || with_site);
    tl_site_layer_set_tinted(self->site_layer, !tl_window_is_reviewing(self));
    on_changed(self);
    g_signal_emit(self, panel_signal, 0);
}

gboolean tl_window_has_panel(TlWindow *self)
{
    return self->panel != NULL;
}

void tl_window_set_mode(TlWindow *self, const char *name)
{
    GtkWidget *mode = gtk_stack_get_child_by_name(self->modes, name);

    if (mode == NULL || mode == self->mode)
        return;
    self->mode = mode;
    gtk_stack_set_visible_child_name(self->modes, "between");
    tl_window_set_panel(self, NULL, TRUE);
}

/* What is being typed belongs to the mission that it is typed in. */
static void finish_typing(TlWindow *self)
{
    GtkWidget *focus = gtk_root_get_focus(GTK_ROOT(self));

    if (focus != NULL && gtk_widget_is_ancestor(focus, GTK_WIDGET(self->modes)))
        gtk_root_set_focus(GTK_ROOT(self), NULL);
}

static gboolean has_readings(TlWindow *self, const TlMission *mission)
{
    g_autoptr(GPtrArray) sources =
        tl_reviews_list_sources(tl_document_get_runs(self->document), mission->id, NULL);

    return sources != NULL && sources->len > 0;
}

static void on_opened(TlWindow *self)
{
    const TlMission *mission = tl_document_get_mission(self->document);

    if (mission != NULL && mission->site->shapes->len == 0)
        g_action_group_change_action_state(
            G_ACTION_GROUP(self), "mode",
            g_variant_new_string(has_readings(self, mission) ? "review" : "plan"));
    tl_window_set_panel(self, NULL, TRUE);
    tl_window_zoom_to_mission(self);
}

static void on_notice(TlWindow *self, const char *text)
{
    adw_toast_set_timeout(tl_toast(self, text), 0);
}

static void on_active(TlWindow *self)
{
    if (self->document != NULL && gtk_window_is_active(GTK_WINDOW(self)))
        tl_document_refresh(self->document);
}

static gboolean close_request(GtkWindow *window)
{
    /* This finishes whatever is being typed. */
    gtk_window_set_focus(window, NULL);
    if (tl_window_guard_close(TL_WINDOW(window)))
        return TRUE;
    tl_session_disconnect(TL_WINDOW(window)->session);
    tl_document_close(TL_WINDOW(window)->document);
    return GTK_WINDOW_CLASS(tl_window_parent_class)->close_request(window);
}

static void fit_to_screen(GtkWindow *window)
{
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    GdkRectangle screen = {0, 0, G_MAXINT, G_MAXINT};

    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &screen);
    gtk_window_set_default_size(window, MIN(screen.width, ROOMY_WIDTH),
                                MIN(screen.height, ROOMY_HEIGHT));
    if (screen.width <= ROOMY_WIDTH || screen.height <= ROOMY_HEIGHT)
        gtk_window_maximize(window);
}

static void finalize(GObject *object)
{
    TlWindow *self = TL_WINDOW(object);

    g_clear_weak_pointer(&self->undoable);
    g_object_unref(self->base_maps);
    g_object_unref(self->desk);
    g_object_unref(self->session);
    g_object_unref(self->replanner);
    g_object_unref(self->document);
    g_free(self->library_path);
    g_free(self->first_file);
    G_OBJECT_CLASS(tl_window_parent_class)->finalize(object);
}

static void tl_window_class_init(TlWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    panel_signal = tl_signal_new(class, "panel");
    g_signal_new("undoable", TL_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 ADW_TYPE_TOAST);
    g_type_ensure(TL_TYPE_MAP);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/window.ui"));
    gtk_widget_class_bind_template_child(widget, TlWindow, parts);
    gtk_widget_class_bind_template_child(widget, TlWindow, title);
    gtk_widget_class_bind_template_child(widget, TlWindow, screens);
    gtk_widget_class_bind_template_child(widget, TlWindow, refusal);
    gtk_widget_class_bind_template_child(widget, TlWindow, flap);
    gtk_widget_class_bind_template_child(widget, TlWindow, content);
    gtk_widget_class_bind_template_child(widget, TlWindow, modes);
    gtk_widget_class_bind_template_child(widget, TlWindow, store_warning);
    gtk_widget_class_bind_template_child(widget, TlWindow, store_problem);
    gtk_widget_class_bind_template_child(widget, TlWindow, map);
    gtk_widget_class_bind_template_child(widget, TlWindow, jobs);
    gtk_widget_class_bind_template_callback(widget, tl_window_open_library);
    gtk_widget_class_bind_template_callback(widget, tl_window_choose_library);
    gtk_widget_class_bind_template_callback(widget, tl_window_start_library);
    gtk_widget_class_bind_template_callback(widget, on_active);
}

static void tl_window_init(TlWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fit_to_screen(GTK_WINDOW(self));

    /* The replanner hears of an edit first, so that nothing takes its old plan for current. */
    self->document = tl_document_new();
    self->replanner = tl_replanner_new(self->document);

    self->site_layer = tl_site_layer_new(tl_map_get_viewport(self->map));
    tl_map_add_layer(self->map, self->site_layer);
    self->base_maps = tl_base_maps_new(self->map);
    tl_map_set_base_menu(self->map, tl_base_map_menu_new(self));
    tl_map_show_place(self->map, FIRST_PLACE, FIRST_SPAN);
    adw_flap_set_flap(self->flap, tl_missions_view_new(self->document));
    gtk_widget_add_css_class(adw_flap_get_flap(self->flap), "background");

    self->plan_mode = tl_plan_mode_new(self->document, self->replanner, self->map);
    gtk_stack_add_titled(self->modes, GTK_WIDGET(self->plan_mode), "plan", _("Plan"));
    self->mode = GTK_WIDGET(self->plan_mode);

    self->session = tl_session_new(self->document);
    self->robot_bar = tl_robot_bar_new(self->session);
    gtk_box_insert_child_after(self->parts, self->robot_bar,
                               gtk_widget_get_first_child(GTK_WIDGET(self->parts)));

    /* Before Drive mode, whose rig is drawn above all else. */
    self->desk = tl_desk_new(self->document, self->session);
    self->review_mode = tl_review_mode_new(self, self->site_layer);
    self->drive_mode = tl_drive_mode_new(self);
    gtk_stack_add_titled(self->modes, GTK_WIDGET(self->drive_mode), "drive", _("Drive"));
    gtk_stack_add_titled(self->modes, GTK_WIDGET(self->review_mode), "review", _("Review"));
    gtk_stack_add_named(self->modes, adw_bin_new(), "between");

    tl_follow(self->document, "leaving", finish_typing, self);
    tl_follow(self->document, "opened", on_opened, self);
    tl_follow(self->document, "changed", on_changed, self);
    tl_follow(self->document, "selected", show_site, self);
    tl_follow(self->document, "stored", tl_window_show_store_error, self);
    tl_follow(self->document, "notice", on_notice, self);
    tl_follow(self->desk, "notice", on_notice, self);
    tl_window_add_actions(self);
    tl_window_guard_stop(self);
    tl_files_add_actions(self);
}

TlWindow *tl_window_new(GtkApplication *application, const char *library, const char *file)
{
    TlWindow *self = g_object_new(TL_TYPE_WINDOW, "application", application, NULL);

    self->library_path = g_strdup(library);
    self->first_file = g_strdup(file);
    tl_window_open_library(self);
    return self;
}
