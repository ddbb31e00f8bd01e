#include "ui/files/chooser.h"

#include <glib/gi18n.h>

#include "ui/files/adopt.h"
#include "ui/files/shapes-tool.h"
#include "ui/job.h"
#include "ui/row-list.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define SKIP (TL_ROLE_FENCE + 1) /* a use is a TlRole, or this */
#define USE_KEY "use"
#define MANY_FIELDS 20

static const struct {
    const char *id, *icon, *name, *hint;
} USES[] = {
    {"field", "tl-field-symbolic", N_("Field"), N_("Click a shape to make it a field")},
    {"obstacle", "tl-obstacle-symbolic", N_("Obstacle"),
     N_("Click a shape to make it an obstacle")},
    {"fence", "tl-fence-symbolic", N_("Fence"), N_("Click a shape to make it a fence")},
    {"skip", "action-unavailable-symbolic", N_("Skip"), N_("Click a shape to leave it out")},
};

struct _TlChooser {
    GtkBox parent;
    TlWindow *window;
    TlMap *map;
    TlShapes *shapes;
    TlShapesTool *tool;
    guint brush; /* the use that a click on the map gives */

    GtkLabel *title, *tally, *notes;
    GtkWidget *notes_view, *radius_line, *add, *create;
    GtkBox *toolbar, *for_all;
    GtkSpinButton *radius;
    GtkEditable *search;
    TlRowList *rows;
    GArray *listed; /* of guint: the feature in each row */
};

G_DEFINE_FINAL_TYPE(TlChooser, tl_chooser, GTK_TYPE_BOX)

static guint count_features(TlChooser *self)
{
    return self->shapes->import->features->len;
}

static TlFeature *feature_at(TlChooser *self, guint index)
{
    return tl_import_feature(self->shapes->import, index);
}

static guint use_of(const TlFeature *feature)
{
    return feature->left_out ? SKIP : feature->shape->role;
}

static void set_use(TlFeature *feature, guint use)
{
    feature->left_out = use == SKIP;
    if (use != SKIP)
        feature->shape->role = use;
}

static guint use_of_button(gpointer button)
{
    return GPOINTER_TO_UINT(g_object_get_data(button, USE_KEY));
}

static char *title_of(TlChooser *self, guint index)
{
    const TlFeature *feature = feature_at(self, index);

    if (feature->shape->name[0] != '\0')
        return g_strdup(feature->shape->name);
    return g_strdup_printf(feature->note[0] != '\0' ? _("%u: %s") : _("Shape %u%s"), index + 1,
                           feature->note);
}

static void search(TlChooser *self)
{
    g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(self->search), -1);

    g_array_set_size(self->listed, 0);
    for (guint i = 0; i < count_features(self); i++) {
        g_autofree char *title = title_of(self, i);
        g_autofree char *folded = g_utf8_casefold(title, -1);

        if (strstr(folded, wanted) != NULL)
            g_array_append_val(self->listed, i);
    }
    tl_row_list_update(self->rows, self->listed->len);
}

static guint listed_at(TlChooser *self, guint row)
{
    return row < self->listed->len ? g_array_index(self->listed, guint, row) : TL_NO_SHAPE;
}

static void update(TlChooser *self)
{
    guint counts[G_N_ELEMENTS(USES)] = {0}, sizeless = 0;

    for (guint i = 0; i < count_features(self); i++) {
        counts[use_of(feature_at(self, i))]++;
        sizeless += !feature_at(self, i)->left_out && tl_feature_is_sizeless(feature_at(self, i));
    }
    tl_label_take(self->tally,
                  g_strdup_printf(_("Fields %u · Obstacles %u · Fences %u · Skipped %u"),
                                  counts[TL_ROLE_FIELD], counts[TL_ROLE_OBSTACLE],
                                  counts[TL_ROLE_FENCE], counts[SKIP]));
    gtk_widget_set_visible(self->radius_line, sizeless > 0);
    gtk_widget_set_sensitive(self->add, counts[SKIP] < count_features(self));
    gtk_widget_set_sensitive(self->create, counts[SKIP] < count_features(self));
    tl_row_list_update(self->rows, self->listed->len);
    tl_map_layer_redraw(self->tool);
}

/* A job may be reading the shapes. */
static gboolean is_busy(TlChooser *self)
{
    return self->shapes->readers > 0;
}

static void give_use(TlChooser *self, guint index, guint use)
{
    if (!is_busy(self) && index < count_features(self))
        set_use(feature_at(self, index), use);
    tl_shapes_tool_mark(self->tool, index < count_features(self) ? index : TL_NO_SHAPE);
    update(self);
}

static void on_row_button(TlChooser *self, GtkWidget *button)
{
    give_use(self, listed_at(self, tl_row_number(button)), use_of_button(button));
}

static void on_picked(TlChooser *self)
{
    give_use(self, tl_shapes_tool_get_marked(self->tool), self->brush);
}

static void on_all_button(TlChooser *self, GtkWidget *button)
{
    guint use = use_of_button(button);

    /* Points and lines enclose nothing, so they stay obstacles. */
    for (guint i = 0; i < count_features(self) && !is_busy(self); i++)
        set_use(feature_at(self, i), use == SKIP || feature_at(self, i)->kind == TL_FEATURE_AREA
                                         ? use
                                         : TL_ROLE_OBSTACLE);
    update(self);
}

static void show_pressed(GtkWidget *buttons, guint use)
{
    for (GtkWidget *button = gtk_widget_get_first_child(buttons); button != NULL;
         button = gtk_widget_get_next_sibling(button))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), use_of_button(button) == use);
}

static void set_brush(TlChooser *self, guint use)
{
    self->brush = use;
    show_pressed(GTK_WIDGET(self->toolbar), use);
    tl_map_tool_set_hint(self->tool, _(USES[use].hint));
}

static void on_brush_button(TlChooser *self, GtkWidget *button)
{
    set_brush(self, use_of_button(button));
}

typedef enum {
    IN_ROW,
    IN_TOOLBAR,
    FOR_ALL
} Placement;

static void add_use_buttons(TlChooser *self, GtkBox *box, Placement placement)
{
    static const char *const PREFIXES[] = {"make-", "brush-", "all-"};
    void (*const clicked[])(TlChooser *, GtkWidget *) = {on_row_button, on_brush_button,
                                                         on_all_button};

    for (guint use = 0; use < G_N_ELEMENTS(USES); use++) {
        g_autofree char *name = g_strconcat(PREFIXES[placement], USES[use].id, NULL);
        GtkButton *button =
            g_object_new(placement == FOR_ALL ? GTK_TYPE_BUTTON : GTK_TYPE_TOGGLE_BUTTON, "name",
                         name, "has-frame", placement == FOR_ALL, "valign", GTK_ALIGN_CENTER, NULL);

        if (placement == FOR_ALL)
            gtk_button_set_label(button, _(USES[use].name));
        else if (placement == IN_ROW)
            gtk_button_set_icon_name(button, USES[use].icon);
        else
            gtk_button_set_child(button,
                                 g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", USES[use].icon,
                                              "label", _(USES[use].name), NULL));
        if (placement != FOR_ALL)
            tl_widget_describe(button, _(USES[use].name));
        g_object_set_data(G_OBJECT(button), USE_KEY, GUINT_TO_POINTER(use));
        tl_follow(button, "clicked", clicked[placement], self);
        gtk_box_append(box, GTK_WIDGET(button));
    }
}

static GtkWidget *make_row(gpointer owner)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    gtk_widget_add_css_class(buttons, "uses");
    add_use_buttons(owner, GTK_BOX(buttons), IN_ROW);
    gtk_box_append(GTK_BOX(row), tl_two_lines_new());
    gtk_box_append(GTK_BOX(row), buttons);
    return row;
}

static void fill_row(gpointer owner, GtkWidget *row, guint position)
{
    TlChooser *self = owner;
    guint number = listed_at(self, position);
    const TlFeature *feature = feature_at(self, number);
    g_autofree char *size =
        feature->kind == TL_FEATURE_AREA
            ? tl_format_area(MAX(tl_feature_area(feature), 0))
            : g_strdup(feature->kind == TL_FEATURE_LINE ? _("line") : _("point"));

    tl_two_lines_take(gtk_widget_get_first_child(row), title_of(self, number),
                      g_strjoin(" · ", _(USES[use_of(feature)].name), size,
                                feature->layer[0] != '\0' ? feature->layer : NULL, NULL));
    show_pressed(gtk_widget_get_last_child(row), use_of(feature));
    tl_widget_set_class(row, "current", number == tl_shapes_tool_get_marked(self->tool));
}

static void activate_row(gpointer owner, guint position)
{
    TlChooser *self = owner;
    guint number = listed_at(self, position);
    g_autoptr(TlSite) alone = tl_site_new();

    g_ptr_array_add(alone->shapes, tl_shape_copy(feature_at(self, number)->shape));
    tl_map_show_site(self->map, alone, 30);
    tl_shapes_tool_mark(self->tool, number);
    update(self);
}

static void show_all(TlChooser *self)
{
    g_autoptr(TlSite) all = tl_shapes_as_site(self->shapes);

    tl_map_show_site(self->map, all, 10);
}

static void on_accept(TlChooser *self, GtkWidget *button)
{
    gtk_spin_button_update(self->radius);
    if (!is_busy(self))
        tl_adopt_shapes(
            self->window, self->shapes,
            &(TlAdoption){button == self->add, .radius = gtk_spin_button_get_value(self->radius)});
}

static void on_cancel(TlChooser *self)
{
    TlWindow *window = self->window;

    tl_window_set_panel(window, NULL, TRUE);
    gtk_widget_activate_action(GTK_WIDGET(window), "win.zoom-to-mission", NULL);
}

static void map(GtkWidget *widget)
{
    TlChooser *self = TL_CHOOSER(widget);
    TlLegend *legend = tl_map_get_legend(self->map);

    GTK_WIDGET_CLASS(tl_chooser_parent_class)->map(widget);
    tl_map_add_layer(self->map, self->tool);
    tl_map_set_tool(self->map, self->tool);
    tl_map_set_toolbar(self->map, GTK_WIDGET(self->toolbar));
    tl_legend_add_ink(legend, TL_INK_FIELD, _("Field"));
    tl_legend_add_ink(legend, TL_INK_OBSTACLE, _("Obstacle"));
    tl_legend_add_ink(legend, TL_INK_FENCE, _("Fence"));
    tl_legend_add_ink(legend, TL_INK_LEFT_OUT, _("Skipped"));
}

static void unmap(GtkWidget *widget)
{
    TlChooser *self = TL_CHOOSER(widget);

    tl_map_remove_layer(self->map, self->tool);
    tl_map_set_toolbar(self->map, NULL);
    tl_legend_clear(tl_map_get_legend(self->map));
    GTK_WIDGET_CLASS(tl_chooser_parent_class)->unmap(widget);
}

static void finalize(GObject *object)
{
    TlChooser *self = TL_CHOOSER(object);

    g_array_unref(self->listed);
    g_object_unref(self->tool);
    g_object_unref(self->map);
    tl_shapes_unref(self->shapes);
    G_OBJECT_CLASS(tl_chooser_parent_class)->finalize(object);
}

static void tl_chooser_class_init(TlChooserClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->map = map;
    widget->unmap = unmap;
    g_type_ensure(TL_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/chooser.ui"));
    gtk_widget_class_bind_template_child(widget, TlChooser, title);
    gtk_widget_class_bind_template_child(widget, TlChooser, tally);
    gtk_widget_class_bind_template_child(widget, TlChooser, notes);
    gtk_widget_class_bind_template_child(widget, TlChooser, notes_view);
    gtk_widget_class_bind_template_child(widget, TlChooser, radius_line);
    gtk_widget_class_bind_template_child(widget, TlChooser, add);
    gtk_widget_class_bind_template_child(widget, TlChooser, create);
    gtk_widget_class_bind_template_child(widget, TlChooser, toolbar);
    gtk_widget_class_bind_template_child(widget, TlChooser, for_all);
    gtk_widget_class_bind_template_child(widget, TlChooser, radius);
    gtk_widget_class_bind_template_child(widget, TlChooser, rows);
    gtk_widget_class_bind_template_child(widget, TlChooser, search);
    gtk_widget_class_bind_template_callback(widget, search);
    gtk_widget_class_bind_template_callback(widget, show_all);
    gtk_widget_class_bind_template_callback(widget, on_accept);
    gtk_widget_class_bind_template_callback(widget, on_cancel);
}

static void tl_chooser_init(TlChooser *self)
{
    static const TlRowFuncs ROWS = {make_row, fill_row, activate_row};

    gtk_widget_init_template(GTK_WIDGET(self));
    self->listed = g_array_new(FALSE, FALSE, sizeof(guint));
    tl_row_list_bind(self->rows, _("Shapes"), &ROWS, self);
    add_use_buttons(self, self->toolbar, IN_TOOLBAR);
    add_use_buttons(self, self->for_all, FOR_ALL);
    gtk_spin_button_set_range(self->radius, tl_radius_parameter.min, tl_radius_parameter.max);
    gtk_spin_button_set_value(self->radius, TL_DEFAULT_RADIUS);
}

/* From a register of parcels the operator wants one or two, so it is quicker to start with none. */
static gboolean skip_fields_if_too_many(TlChooser *self, const TlSite *all)
{
    if (tl_site_count(all, TL_ROLE_FIELD) <= MANY_FIELDS)
        return FALSE;
    for (guint i = 0; i < count_features(self); i++)
        feature_at(self, i)->left_out |= use_of(feature_at(self, i)) == TL_ROLE_FIELD;
    tl_warn(self->shapes->warnings, _("The file has many fields; choose those that you want"));
    return TRUE;
}

void tl_chooser_show(TlWindow *window, TlShapes *shapes, gboolean is_addition)
{
    TlChooser *self = g_object_new(TL_TYPE_CHOOSER, NULL);
    TlDocument *document = tl_window_get_document(window);
    const TlMission *open = tl_document_get_mission(document);
    g_autoptr(TlSite) all = tl_shapes_as_site(shapes);
    gboolean can_add = open != NULL && open->site->shapes->len > 0;
    gboolean should_add = can_add && (is_addition || tl_site_count(all, TL_ROLE_FIELD) == 0);

    self->window = window;
    self->map = g_object_ref(tl_window_get_map(window));
    self->shapes = tl_shapes_ref(shapes);
    self->tool =
        g_object_ref_sink(tl_shapes_tool_new(tl_map_get_viewport(self->map), document, shapes));
    tl_follow(self->tool, "picked", on_picked, self);
    set_brush(self, skip_fields_if_too_many(self, all) ? TL_ROLE_FIELD : TL_ROLE_OBSTACLE);

    gtk_label_set_text(self->title, shapes->import->name);
    tl_label_take(self->notes, tl_warnings_text(shapes->warnings));
    gtk_widget_set_visible(self->notes_view, shapes->warnings->len > 0);
    gtk_widget_set_visible(self->add, can_add);
    gtk_widget_add_css_class(should_add ? self->add : self->create, "suggested-action");
    gtk_widget_set_visible(GTK_WIDGET(self->search), count_features(self) > MANY_FIELDS);
    search(self);
    update(self);
    tl_window_set_panel(window, GTK_WIDGET(self), should_add);
    show_all(self);
}
