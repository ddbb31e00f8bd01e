#include "tests/ui/driver.h"

#include "app/desktop/application.h"
#include "tests/support/files.h"
#include "ui/widgets.h"

static TlApplication *application;
static TlWindow *window;

void ui_test_init(int *argc, char ***argv)
{
    screen_start();
    g_test_init(argc, argv, NULL);
}

const char *ui_library(void)
{
    g_autofree char *name = g_build_filename(g_test_get_path(), "library.sqlite", NULL);

    return test_path(name);
}

TlDocument *ui_document(void)
{
    return tl_window_get_document(window);
}

TlReplanner *ui_replanner(void)
{
    return tl_window_get_replanner(window);
}

const TlMission *ui_mission(void)
{
    return tl_document_get_mission(ui_document());
}

TlView ui_view(void)
{
    return tl_map_get_view(tl_window_get_map(window));
}

static GtkWidget *canvas(void)
{
    return tl_widget_find(window, "canvas");
}

static gboolean count_frame(GtkWidget *widget, GdkFrameClock *clock, gpointer frames)
{
    ++*(int *)frames;
    return G_SOURCE_CONTINUE;
}

void ui_settle(void)
{
    int frames = 0;

    gdk_display_sync(gdk_display_get_default());
    while (window != NULL && gdk_display_get_default() != NULL && g_main_context_pending(NULL) &&
           frames++ < 1000)
        g_main_context_iteration(NULL, FALSE);
    if (window == NULL || !gtk_widget_get_mapped(GTK_WIDGET(window)))
        return;

    /* Motion is held back until a frame begins, and its effect is laid out in that frame. */
    g_autoptr(GtkWidget) widget = g_object_ref(GTK_WIDGET(window));
    guint callback = gtk_widget_add_tick_callback(widget, count_frame, &frames, NULL);
    frames = 0;
    WAIT_UNTIL(frames >= 2 || !gtk_widget_get_mapped(widget));
    gtk_widget_remove_tick_callback(widget, callback);
}

TlWindow *ui_start(const char *library, const char *file)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(application);
    application = tl_application_new(library, file);
    g_application_set_default(G_APPLICATION(application));
    g_application_register(G_APPLICATION(application), NULL, &error);
    g_assert_no_error(error);
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
    g_application_activate(G_APPLICATION(application));
    g_set_weak_pointer(&window,
                       TL_WINDOW(gtk_application_get_active_window(GTK_APPLICATION(application))));
    WAIT_UNTIL(screen_focus("Towline"));
    WAIT_UNTIL(gtk_window_is_active(GTK_WINDOW(window)));
    WAIT_UNTIL(tl_document_get_library(ui_document()) != NULL || ui_find_text("Try Again") != NULL);
    ui_finish_jobs();
    return window;
}

TlWindow *ui_start_with(TlMission *mission)
{
    ui_start(ui_library(), NULL);
    tl_document_add(ui_document(), mission);
    ui_plan();
    return window;
}

void ui_quit(void)
{
    ui_press("ctrl+q");
    WAIT_UNTIL(window == NULL || !tl_window_is_open(window));
    g_clear_weak_pointer(&window);
    g_application_set_default(NULL);
    g_clear_object(&application);
}

TlPlan *ui_plan(void)
{
    WAIT_UNTIL(tl_replanner_get_state(ui_replanner()) != TL_PLANNING_BEHIND &&
               tl_replanner_get_state(ui_replanner()) != TL_PLANNING_DRAFTED);
    ui_settle();
    return tl_replanner_get_plan(ui_replanner());
}

typedef gboolean (*Match)(GtkWidget *widget, const char *text);

static GtkWidget *find_below(GtkWidget *widget, Match matches, const char *text)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;

    GtkWidget *found = matches(widget, text) && gtk_widget_get_width(widget) > 0 ? widget : NULL;
    /* From the last, since popovers are, and they lie on top. */
    for (GtkWidget *child = gtk_widget_get_last_child(widget); child != NULL && found == NULL;
         child = gtk_widget_get_prev_sibling(child))
        found = find_below(child, matches, text);
    return found;
}

static GtkWidget *find(Match matches, const char *text)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    GtkWidget *found = NULL;

    for (GList *link = windows; link != NULL && found == NULL; link = link->next)
        found = find_below(link->data, matches, text);
    return found;
}

static gboolean says(GtkWidget *widget, const char *text)
{
    return GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text);
}

static gboolean mentions(GtkWidget *widget, const char *text)
{
    return GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text) != NULL;
}

static gboolean is_named(GtkWidget *widget, const char *name)
{
    return g_str_equal(gtk_widget_get_name(widget), name) ||
           g_strcmp0(gtk_widget_get_tooltip_text(widget), name) == 0;
}

static gboolean is_editable(GtkWidget *widget, const char *unused)
{
    return GTK_IS_TEXT(widget);
}

GtkWidget *ui_find_text(const char *text)
{
    GtkWidget *label = find(says, text);

    return label != NULL ? label : find(mentions, text);
}

GtkWidget *ui_text(const char *text)
{
    for (gint64 since = g_get_monotonic_time(); ui_find_text(text) == NULL;)
        screen_wait_more(since, "text", text);
    return ui_find_text(text);
}

GtkWidget *ui_named(const char *name)
{
    for (gint64 since = g_get_monotonic_time(); find(is_named, name) == NULL;)
        screen_wait_more(since, "widget", name);
    return find(is_named, name);
}

/* As a window manager would, gives the keyboard to the newest dialog, or else to the window. */
static void focus_top(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    GtkWindow *top = GTK_WINDOW(window);

    for (GList *link = g_list_last(windows); link != NULL; link = link->prev) {
        if (gtk_widget_get_visible(link->data) && gtk_window_get_transient_for(link->data) != NULL)
            top = link->data;
    }
    if (top == NULL || gtk_window_is_active(top))
        return;
    WAIT_UNTIL(gtk_widget_get_mapped(GTK_WIDGET(top)) &&
               gdk_surface_get_mapped(gtk_native_get_surface(GTK_NATIVE(top))));
    gdk_toplevel_focus(GDK_TOPLEVEL(gtk_native_get_surface(GTK_NATIVE(top))), GDK_CURRENT_TIME);
    WAIT_UNTIL(gtk_window_is_active(top));
}

/* With no window manager, every window is at the screen's corner. */
static void point_into(GtkWidget *widget, TlPoint at)
{
    GtkNative *native = gtk_widget_get_native(widget);
    TlPoint frame;

    focus_top();
    g_assert_true(
        gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), at.x, at.y, &at.x, &at.y));
    gtk_native_get_surface_transform(native, &frame.x, &frame.y);
    at = tl_point_add(at, frame);
    for (GdkSurface *surface = gtk_native_get_surface(native); GDK_IS_POPUP(surface);
         surface = gdk_popup_get_parent(GDK_POPUP(surface)))
        at = tl_point_add(at, (TlPoint){gdk_popup_get_position_x(GDK_POPUP(surface)),
                                        gdk_popup_get_position_y(GDK_POPUP(surface))});
    /* In two steps, as a hand would: where a popover was, GTK loses a click after only one. */
    for (int short_by = widget != canvas(); short_by >= 0; short_by--) {
        screen_do("mousemove %.0f %.0f", at.x - short_by, at.y);
        ui_settle();
    }
}

void ui_point_to(GtkWidget *widget)
{
    point_into(widget,
               (TlPoint){gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0});
}

static void use_button(const char *how)
{
    screen_do("%s 1", how);
    ui_settle();
}

void ui_click(GtkWidget *widget)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
    graphene_rect_t box;

    if (viewport != NULL &&
        gtk_widget_compute_bounds(widget, gtk_viewport_get_child(GTK_VIEWPORT(viewport)), &box)) {
        gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)),
                                  box.origin.y - 20, box.origin.y + box.size.height + 20);
        ui_settle();
    }
    ui_point_to(widget);
    use_button("click");
}

void ui_press(const char *keys)
{
    g_auto(GStrv) each = g_strsplit(keys, " ", -1);

    for (guint i = 0; each[i] != NULL; i++) {
        focus_top();
        screen_do("key %s", each[i]);
        ui_settle();
    }
}

void ui_type(const char *text)
{
    g_autofree char *quoted = g_shell_quote(text);

    focus_top();
    screen_do("type --delay 2 -- %s", quoted);
    ui_settle();
}

void ui_fill(GtkWidget *widget, const char *text)
{
    ui_click(find_below(widget, is_editable, NULL));
    ui_press("ctrl+a");
    ui_type(text);
}

void ui_enter(GtkWidget *widget, const char *text)
{
    ui_fill(widget, text);
    ui_press("Return");
}

static gboolean is_file_chooser(GtkWidget *widget, const char *unused)
{
    return GTK_IS_FILE_CHOOSER_DIALOG(widget);
}

void ui_choose_file(const char *path)
{
    WAIT_UNTIL(find(is_file_chooser, NULL) != NULL);

    GtkWidget *dialog = find(is_file_chooser, NULL);
    /* A slash brings up the entry for a path. */
    ui_press(gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) == GTK_FILE_CHOOSER_ACTION_SAVE
                 ? "ctrl+a"
                 : "slash");
    gtk_editable_set_text(GTK_EDITABLE(gtk_root_get_focus(GTK_ROOT(dialog))), path);
    WAIT_UNTIL(gtk_widget_is_sensitive(
        gtk_dialog_get_widget_for_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT)));
    ui_press("Return");
    WAIT_UNTIL(find(is_file_chooser, NULL) == NULL);
}

guint ui_count_missions(void)
{
    g_autoptr(GPtrArray) entries =
        tl_library_list(tl_document_get_library(ui_document()), TL_SHELF_MISSIONS, NULL, NULL);

    return entries->len;
}

void ui_finish_jobs(void)
{
    WAIT_UNTIL(gtk_widget_get_first_child(GTK_WIDGET(tl_window_get_job_list(window))) == NULL);
    ui_settle();
}

TlPoint ui_pixel(TlLonLat place)
{
    TlView view = ui_view();
    TlPoint pixel = tl_view_locate(&view, place);

    return (TlPoint){round(pixel.x), round(pixel.y)};
}

void ui_point_at(TlPoint pixel)
{
    point_into(canvas(), pixel);
}

void ui_click_at(TlPoint pixel)
{
    ui_point_at(pixel);
    use_button("click");
}

void ui_drag(TlPoint from, TlPoint to)
{
    ui_point_at(from);
    use_button("mousedown");
    ui_point_at(tl_point_between(from, to, 0.5));
    ui_point_at(to);
}

void ui_drop(void)
{
    use_button("mouseup");
}

guint32 ui_colour_at(TlPoint pixel)
{
    TlView view = ui_view();
    g_autoptr(GdkPaintable) paintable = gtk_widget_paintable_new(canvas());
    GtkSnapshot *snapshot = gtk_snapshot_new();
    guint32 colour = 0;
    cairo_surface_t *image = cairo_image_surface_create_for_data(
        (guchar *)&colour, CAIRO_FORMAT_RGB24, 1, 1, sizeof colour);
    cairo_t *cr = cairo_create(image);

    gtk_widget_queue_draw(canvas());
    ui_settle();
    gdk_paintable_snapshot(paintable, snapshot, view.width, view.height);

    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    cairo_translate(cr, -pixel.x, -pixel.y);
    gsk_render_node_draw(node, cr);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return colour & 0xffffff;
}
