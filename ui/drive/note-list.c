#include "ui/drive/note-list.h"

#include "ui/widgets.h"

static GtkWidget *line_at(GtkBox *list, guint index)
{
    GtkWidget *line = gtk_widget_get_first_child(GTK_WIDGET(list));

    for (; line != NULL && index > 0; index--)
        line = gtk_widget_get_next_sibling(line);
    return line;
}

static GtkWidget *add_line(GtkBox *list)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    gtk_box_append(GTK_BOX(line), g_object_new(GTK_TYPE_IMAGE, "valign", GTK_ALIGN_START, NULL));
    gtk_box_append(GTK_BOX(line),
                   g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE,
                                "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 10, NULL));
    gtk_box_append(list, line);
    return line;
}

void tl_note_list_set(GtkBox *list, guint index, TlSeverity severity, const char *text)
{
    static const char *const ICONS[] = {
        [TL_SEVERITY_INFO] = "dialog-information-symbolic",
        [TL_SEVERITY_WARNING] = "dialog-warning-symbolic",
        [TL_SEVERITY_ERROR] = "dialog-error-symbolic",
    };
    GtkWidget *line = line_at(list, index) != NULL ? line_at(list, index) : add_line(list);
    GtkImage *icon = GTK_IMAGE(gtk_widget_get_first_child(line));

    if (g_strcmp0(gtk_image_get_icon_name(icon), ICONS[severity]) != 0)
        gtk_image_set_from_icon_name(icon, ICONS[severity]);
    tl_widget_set_class(line, "grave", severity == TL_SEVERITY_ERROR);
    tl_label_take(GTK_LABEL(gtk_widget_get_last_child(line)), g_strdup(text));
}

void tl_note_list_cut(GtkBox *list, guint count)
{
    while (line_at(list, count) != NULL)
        gtk_box_remove(list, line_at(list, count));
}
