#include "ui/files/request.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/files/crs-entry.h"
#include "ui/widgets.h"

#define TL_TYPE_QUESTION (tl_question_get_type())
G_DECLARE_FINAL_TYPE(TlQuestion, tl_question, TL, QUESTION, AdwMessageDialog)

struct _TlQuestion {
    AdwMessageDialog parent;
    TlWindow *window;
    TlRequest *request;
    TlRequestFunc again;
    const char *key; /* of what is asked */

    /* Those that bear on the question are shown. */
    GtkWidget *crs, *local, *axes, *columns, *clock, *timing, *fix_part;
    GtkCheckButton *north_first, *east_first;
    GtkEditable *east, *north, *time, *fix;
    GtkSpinButton *offset;
};

G_DEFINE_FINAL_TYPE(TlQuestion, tl_question, ADW_TYPE_MESSAGE_DIALOG)

TlRequest *tl_request_copy(const TlRequest *request)
{
    TlRequest *copy = g_memdup2(request, sizeof *request);

    copy->path = g_strdup(request->path);
    copy->crs = g_strdup(request->crs);
    copy->columns = g_strdup(request->columns);
    copy->time_column = g_strdup(request->time_column);
    copy->fix_column = g_strdup(request->fix_column);
    copy->track = g_strdup(request->track);
    return copy;
}

void tl_request_free(TlRequest *request)
{
    g_free(request->path);
    g_free(request->crs);
    g_free(request->columns);
    g_free(request->time_column);
    g_free(request->fix_column);
    g_free(request->track);
    g_free(request);
}

TlReadOptions tl_request_options(const TlRequest *request)
{
    return (TlReadOptions){request->crs, request->axes, request->columns,
                           .time_column = request->time_column, .fix_column = request->fix_column};
}

static gboolean asks(const TlQuestion *self, const char *key)
{
    return g_str_equal(self->key, key);
}

/* Each of these puts its part's answer in the request, and tells whether that is enough. */
static gboolean take_crs(TlQuestion *self)
{
    gboolean is_local = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->local));

    gtk_widget_set_sensitive(self->crs, !is_local);
    g_free(self->request->crs);
    self->request->crs = g_strdup(is_local ? "local" : tl_crs_entry_get(TL_CRS_ENTRY(self->crs)));
    return self->request->crs != NULL ||
           (!asks(self, "crs") &&
            *gtk_editable_get_text(GTK_EDITABLE(tl_widget_find(self->crs, "crs"))) == '\0');
}

static gboolean take_axes(TlQuestion *self)
{
    gboolean is_north_first = gtk_check_button_get_active(self->north_first);

    self->request->axes = is_north_first ? TL_AXES_NORTH_FIRST : TL_AXES_EAST_FIRST;
    return is_north_first || gtk_check_button_get_active(self->east_first);
}

static gboolean take_positions(TlQuestion *self)
{
    const char *east = gtk_editable_get_text(self->east),
               *north = gtk_editable_get_text(self->north);
    gboolean has_both = *east != '\0' && *north != '\0', has_none = *east == '\0' && *north == '\0';

    g_free(self->request->columns);
    self->request->columns = has_both ? g_strconcat(east, ",", north, NULL) : NULL;
    return has_both || (has_none && !asks(self, "columns"));
}

static gboolean take_column(GtkEditable *entry, char **column, gboolean is_needed)
{
    g_free(*column);
    *column = tl_editable_dup_trimmed(entry);
    if (**column == '\0')
        g_clear_pointer(column, g_free);
    return *column != NULL || !is_needed;
}

/* Nothing is chosen beforehand, so that a slip of Enter is not taken for an answer. */
static void update(TlQuestion *self)
{
    TlRequest *request = self->request;
    gboolean answered = TRUE;

    if (request == NULL)
        return;
    if (gtk_widget_get_visible(self->crs))
        answered &= take_crs(self);
    if (gtk_widget_get_visible(self->axes))
        answered &= take_axes(self);
    if (gtk_widget_get_visible(self->columns))
        answered &= take_positions(self);
    if (gtk_widget_get_visible(self->timing)) {
        answered &= take_column(self->time, &request->time_column, asks(self, "time-column"));
        answered &= take_column(self->fix, &request->fix_column, asks(self, "fix-column"));
    }
    adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(self), "open", answered);
}

static void response(AdwMessageDialog *dialog, const char *id)
{
    TlQuestion *self = TL_QUESTION(dialog);

    if (!g_str_equal(id, "open"))
        return;
    gtk_spin_button_update(self->offset);
    self->request->clock_offset = gtk_spin_button_get_value(self->offset);
    self->request->wants_say = FALSE;
    self->again(self->window, tl_request_copy(self->request));
}

static void dispose(GObject *object)
{
    g_clear_pointer(&TL_QUESTION(object)->request, tl_request_free);
    G_OBJECT_CLASS(tl_question_parent_class)->dispose(object);
}

static void tl_question_class_init(TlQuestionClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    ADW_MESSAGE_DIALOG_CLASS(class)->response = response;
    g_type_ensure(TL_TYPE_CRS_ENTRY);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/question.ui"));
    gtk_widget_class_bind_template_child(widget, TlQuestion, crs);
    gtk_widget_class_bind_template_child(widget, TlQuestion, local);
    gtk_widget_class_bind_template_child(widget, TlQuestion, axes);
    gtk_widget_class_bind_template_child(widget, TlQuestion, columns);
    gtk_widget_class_bind_template_child(widget, TlQuestion, clock);
    gtk_widget_class_bind_template_child(widget, TlQuestion, timing);
    gtk_widget_class_bind_template_child(widget, TlQuestion, fix_part);
    gtk_widget_class_bind_template_child(widget, TlQuestion, north_first);
    gtk_widget_class_bind_template_child(widget, TlQuestion, east_first);
    gtk_widget_class_bind_template_child(widget, TlQuestion, east);
    gtk_widget_class_bind_template_child(widget, TlQuestion, north);
    gtk_widget_class_bind_template_child(widget, TlQuestion, time);
    gtk_widget_class_bind_template_child(widget, TlQuestion, fix);
    gtk_widget_class_bind_template_child(widget, TlQuestion, offset);
    gtk_widget_class_bind_template_callback(widget, update);
}

static void tl_question_init(TlQuestion *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_object_set(gtk_editable_get_delegate(GTK_EDITABLE(self->offset)), "activates-default", TRUE,
                 NULL);
}

static const char *heading_of(const TlQuestion *self)
{
    if (asks(self, "crs"))
        return _("Which Coordinate System?");
    if (asks(self, "axes"))
        return _("Which Number Is North?");
    if (asks(self, TL_ASK_ANYTHING))
        return _("How Is the File Meant?");
    return asks(self, TL_ASK_CLOCK_OFFSET) ? _("Join the Sensor File") : _("Which Columns?");
}

/* What was said before stays said, unless it is the very thing that is asked again. */
static void show_answers(TlQuestion *self, const TlRequest *request)
{
    g_auto(GStrv) positions = g_strsplit(request->columns != NULL ? request->columns : "", ",", 2);

    if (g_strv_length(positions) == 2 && !asks(self, "columns")) {
        gtk_editable_set_text(self->east, positions[0]);
        gtk_editable_set_text(self->north, positions[1]);
    }
    if (request->time_column != NULL && !asks(self, "time-column"))
        gtk_editable_set_text(self->time, request->time_column);
    if (request->fix_column != NULL && !asks(self, "fix-column"))
        gtk_editable_set_text(self->fix, request->fix_column);
    gtk_spin_button_set_value(self->offset, request->clock_offset);
}

static void show_parts(TlQuestion *self, TlFileKind kind)
{
    gboolean of_columns = !asks(self, "crs") && !asks(self, "axes");
    gboolean of_crs = asks(self, "crs") || asks(self, TL_ASK_ANYTHING);

    gtk_widget_set_visible(self->crs, of_crs);
    gtk_widget_set_visible(self->local, of_crs && kind != TL_FILE_OF_SHAPES);
    gtk_widget_set_visible(self->axes, asks(self, "axes"));
    gtk_widget_set_visible(self->columns, of_columns && kind != TL_FILE_OF_SENSOR);
    gtk_widget_set_visible(self->clock, of_columns && kind == TL_FILE_OF_SENSOR);
    gtk_widget_set_visible(self->timing,
                           of_columns && (kind == TL_FILE_OF_SURVEY || kind == TL_FILE_OF_SENSOR));
    gtk_widget_set_visible(self->fix_part, kind == TL_FILE_OF_SURVEY);
    if (kind == TL_FILE_OF_SURVEY) {
        gtk_entry_set_placeholder_text(GTK_ENTRY(self->time), _("Automatic, or type none"));
        gtk_entry_set_placeholder_text(GTK_ENTRY(self->fix), _("Automatic, or type none"));
    }
    if (asks(self, TL_ASK_ANYTHING))
        gtk_entry_set_placeholder_text(GTK_ENTRY(tl_widget_find(self->crs, "crs")),
                                       _("Coordinate system: automatic"));
    if (!asks(self, "columns")) {
        gtk_entry_set_placeholder_text(GTK_ENTRY(self->east), _("Automatic"));
        gtk_entry_set_placeholder_text(GTK_ENTRY(self->north), _("Automatic"));
    }
    if (asks(self, "time-column") || asks(self, "fix-column"))
        gtk_entry_set_placeholder_text(
            GTK_ENTRY(asks(self, "time-column") ? self->time : self->fix), _("Number or name"));
}

/* NULL where nothing is to be typed. */
static gpointer first_entry(TlQuestion *self)
{
    if (asks(self, "crs") || asks(self, TL_ASK_ANYTHING))
        return tl_widget_find(self->crs, "crs");
    if (asks(self, "time-column"))
        return self->time;
    if (asks(self, "fix-column"))
        return self->fix;
    if (asks(self, TL_ASK_CLOCK_OFFSET))
        return self->offset;
    return asks(self, "axes") ? NULL : self->east;
}

gboolean tl_request_ask(TlWindow *window, const TlRequest *request, const GError *error,
                        TlRequestFunc again)
{
    const char *key = tl_error_get_parameter(error);

    if (!g_error_matches(error, TL_ERROR, TL_ERROR_AMBIGUOUS) || key == NULL)
        return FALSE;

    TlQuestion *self =
        g_object_new(TL_TYPE_QUESTION, "transient-for", window, "body", error->message, NULL);
    self->key = key;
    adw_message_dialog_set_heading(ADW_MESSAGE_DIALOG(self), heading_of(self));
    if (request->kind == TL_FILE_OF_SENSOR)
        adw_message_dialog_set_response_label(ADW_MESSAGE_DIALOG(self), "open", _("_Join"));
    show_parts(self, request->kind);
    show_answers(self, request);

    self->window = window;
    self->request = tl_request_copy(request);
    self->again = again;
    update(self);
    gtk_window_present(GTK_WINDOW(self));
    if (first_entry(self) != NULL)
        gtk_widget_grab_focus(first_entry(self));
    return TRUE;
}
