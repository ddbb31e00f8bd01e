#include "ui/plan/rig-page.h"

#include <glib/gi18n.h>

#include "ui/plan/mission-row.h"
#include "ui/shelf-view.h"
#include "ui/widgets.h"

struct _TlRigPage {
    AdwBin parent;
    const TlPlanContext *context;
    GtkStack *stack;
    AdwActionRow *chosen;
    GtkWidget *save;
    GtkListBox *numbers;
    AdwExpanderRow *limits;
    AdwBin *shelf;
};

G_DEFINE_FINAL_TYPE(TlRigPage, tl_rig_page, ADW_TYPE_BIN)

static TlLibrary *library_of(TlRigPage *self)
{
    return tl_document_get_library(self->context->document);
}

/* The id of the rig with that name, or NULL. Free it. */
static char *find_rig(TlRigPage *self, const char *name, gboolean with_presets)
{
    g_autoptr(GPtrArray) entries = tl_library_list(library_of(self), TL_SHELF_RIGS, NULL, NULL);

    for (guint i = 0; entries != NULL && i < entries->len; i++) {
        const TlLibraryEntry *entry = entries->pdata[i];
        if (g_str_equal(entry->name, name) && (with_presets || entry->modified != 0))
            return g_strdup(entry->id);
    }
    return NULL;
}

static void update(TlRigPage *self)
{
    const TlMission *mission = tl_document_get_mission(self->context->document);
    TlRig stored;

    if (mission == NULL || tl_document_is_previewing(self->context->document))
        return;

    g_autofree char *id = find_rig(self, mission->rig_name, TRUE);
    gboolean as_stored = id != NULL && tl_library_load_rig(library_of(self), id, &stored, NULL) &&
                         tl_rig_equal(&stored, &mission->rig);
    g_autofree char *title =
        g_markup_escape_text(*mission->rig_name != '\0' ? mission->rig_name : _("Unnamed rig"), -1);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->chosen), title);
    tl_row_set_subtitle(self->chosen, as_stored    ? _("Choose another rig")
                                      : id != NULL ? _("Changed for this mission")
                                                   : _("Only in this mission"));
}

static void show_numbers(TlRigPage *self)
{
    gtk_stack_set_visible_child_name(self->stack, "numbers");
}

static void show_shelf(TlRigPage *self)
{
    gtk_stack_set_visible_child_name(self->stack, "shelf");
}

static void adopt(TlRigPage *self, const char *name, const TlRig *rig)
{
    TlMission *edited = tl_document_edit(self->context->document);

    /* Passes that were a swath apart stay so. */
    if (edited->survey.spacing == edited->rig.swath)
        edited->survey.spacing = rig->swath;
    g_free(edited->rig_name);
    edited->rig_name = g_strdup(name);
    edited->rig = *rig;
    tl_document_commit(self->context->document, edited);
}

static gboolean choose(gpointer owner, const TlLibraryEntry *entry, GError **error)
{
    TlRig rig;

    if (!tl_library_load_rig(library_of(owner), entry->id, &rig, error))
        return FALSE;
    show_numbers(owner);
    adopt(owner, entry->name, &rig);
    return TRUE;
}

static gboolean is_current(gpointer owner, const TlLibraryEntry *entry)
{
    const TlMission *mission = tl_document_get_mission(TL_RIG_PAGE(owner)->context->document);

    return mission != NULL && g_str_equal(mission->rig_name, entry->name);
}

/* Stores the rig `source` again, as `id` or as a new one. Missions find their rig by its name. */
static gboolean store_as(TlRigPage *self, const char *source, const char *id, char **name,
                         GError **error)
{
    g_autofree char *wanted = *name;
    TlRig rig;

    *name = tl_library_unused_name(library_of(self), TL_SHELF_RIGS, wanted);
    return tl_library_load_rig(library_of(self), source, &rig, error) &&
           tl_library_save_rig(library_of(self), id, *name, &rig, error);
}

static gboolean rename_rig(gpointer owner, const TlLibraryEntry *entry, const char *wanted,
                           GError **error)
{
    TlRigPage *self = owner;
    g_autofree char *name = g_strdup(wanted);

    if (!store_as(self, entry->id, entry->id, &name, error))
        return FALSE;
    if (is_current(self, entry))
        adopt(self, name, &tl_document_get_mission(self->context->document)->rig);
    return TRUE;
}

static gboolean duplicate(gpointer owner, const TlLibraryEntry *entry, GError **error)
{
    g_autofree char *name = g_strdup_printf(_("%s (copy)"), entry->name);

    return store_as(owner, entry->id, NULL, &name, error);
}

static gboolean set_deleted(gpointer owner, const char *id, gboolean deleted, GError **error)
{
    return tl_library_set_deleted(library_of(owner), TL_SHELF_RIGS, id, deleted, error);
}

static void save_as(gpointer owner, const char *wanted)
{
    TlRigPage *self = owner;
    const TlMission *mission = tl_document_get_mission(self->context->document);
    TlRig rig = mission->rig;
    /* Only the rig that this mission's came from is replaced, never one that shares a name. */
    g_autofree char *id =
        g_str_equal(wanted, mission->rig_name) ? find_rig(self, wanted, FALSE) : NULL;
    g_autofree char *name = id != NULL
                                ? g_strdup(wanted)
                                : tl_library_unused_name(library_of(self), TL_SHELF_RIGS, wanted);
    g_autoptr(GError) error = NULL;

    if (!tl_library_save_rig(library_of(self), id, name, &rig, &error)) {
        tl_show_message(self, _("The Rig Was Not Saved"), error->message);
        return;
    }
    adopt(self, name, &rig);
    tl_document_refresh(self->context->document);
}

static void on_save(TlRigPage *self)
{
    tl_ask_name(self->save, NULL, _("Save Rig"), _("_Save"),
                tl_document_get_mission(self->context->document)->rig_name, save_as, self);
}

static void tl_rig_page_class_init(TlRigPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/rig-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlRigPage, stack);
    gtk_widget_class_bind_template_child(widget, TlRigPage, chosen);
    gtk_widget_class_bind_template_child(widget, TlRigPage, save);
    gtk_widget_class_bind_template_child(widget, TlRigPage, numbers);
    gtk_widget_class_bind_template_child(widget, TlRigPage, limits);
    gtk_widget_class_bind_template_child(widget, TlRigPage, shelf);
    gtk_widget_class_bind_template_callback(widget, show_numbers);
    gtk_widget_class_bind_template_callback(widget, show_shelf);
    gtk_widget_class_bind_template_callback(widget, on_save);
}

static void tl_rig_page_init(TlRigPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_rig_page_new(const TlPlanContext *context)
{
    static const TlShelfFuncs FUNCS = {is_current, choose, rename_rig, duplicate, set_deleted};
    TlRigPage *self = g_object_new(TL_TYPE_RIG_PAGE, NULL);

    self->context = context;
    for (const TlParameter *parameter = tl_rig_parameters; parameter->key != NULL; parameter++) {
        GtkWidget *row = tl_mission_row_new(context, parameter, G_STRUCT_OFFSET(TlMission, rig));
        if (g_str_has_prefix(parameter->key, "max-"))
            adw_expander_row_add_row(self->limits, row);
        else
            gtk_list_box_append(self->numbers, row);
    }
    adw_bin_set_child(self->shelf,
                      tl_shelf_view_new(context->document, TL_SHELF_RIGS, &FUNCS, self));
    tl_follow(context->document, "changed", update, self);
    tl_follow(context->document, "stored", update, self);
    tl_follow(self, "unmap", show_numbers, self);
    return GTK_WIDGET(self);
}
