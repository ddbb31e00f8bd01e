#include "ui/map/map.h"

#include <glib/gi18n.h>

#include "core/geo/coordinate.h"
#include "ui/map/grid-layer.h"
#include "ui/map/tile-layer.h"
#include "ui/units.h"
#include "ui/widgets.h"

/* libshumate's zoom stops at 20. With tiles this large that is the usual 25: under 5 mm a pixel. */
#define REFERENCE_TILE 8192
#define DEEPEST_ZOOM 20

#define CONTROLS 64.0     /* pixels along each side that a fitted site keeps clear of */
#define LEAST_SPAN 12.0   /* m that are shown of even the smallest thing */
#define PLACE_SPAN 200.0  /* m that are shown round a typed place */
#define LONGEST_SCALE 130 /* pixels */
#define PAN_STEP 60.0     /* pixels; with Shift, one */

struct _TlMap {
    AdwBin parent;
    ShumateMap *canvas;
    AdwBin *toolbar;
    GtkLabel *hint, *scale_label, *degrees, *utm, *credit, *place_error;
    GtkWidget *scale_bar, *crosshair;
    GtkMenuButton *place_button, *base_button;
    GtkEditable *place_entry;
    TlLegend *legend;

    TlGridLayer *grid;
    TlTileLayer *tiles;
    TlMapTool *tool;

    gboolean has_pointer;
    TlPoint pointer;

    /* What to fit, held until the map has a size. */
    gboolean must_fit;
    TlBox fit_box; /* in the world */
    guint update_callback;
};

G_DEFINE_FINAL_TYPE(TlMap, tl_map, ADW_TYPE_BIN)

/* The viewport takes its scale and limits from a map source. This one is never asked for a tile. */
#define TL_TYPE_MAP_SCALE (tl_map_scale_get_type())
G_DECLARE_FINAL_TYPE(TlMapScale, tl_map_scale, TL, MAP_SCALE, ShumateMapSource)

struct _TlMapScale {
    ShumateMapSource parent;
};

G_DEFINE_FINAL_TYPE(TlMapScale, tl_map_scale, SHUMATE_TYPE_MAP_SOURCE)

static void tl_map_scale_class_init(TlMapScaleClass *class)
{
}

static void tl_map_scale_init(TlMapScale *self)
{
}

ShumateViewport *tl_map_get_viewport(TlMap *self)
{
    return shumate_map_get_viewport(self->canvas);
}

TlView tl_map_get_view(TlMap *self)
{
    return tl_map_layer_get_view(self->grid);
}

TlLegend *tl_map_get_legend(TlMap *self)
{
    return self->legend;
}

void tl_map_centre_on(TlMap *self, TlLonLat place)
{
    shumate_location_set_location(SHUMATE_LOCATION(tl_map_get_viewport(self)), place.lat,
                                  place.lon);
}

static void fit(TlMap *self)
{
    TlView view = tl_map_get_view(self);
    TlPoint size = tl_point_sub(self->fit_box.max, self->fit_box.min);
    TlPoint middle = tl_point_between(self->fit_box.min, self->fit_box.max, 0.5);
    double scale = MIN(MAX(view.width - 2 * CONTROLS, CONTROLS) / size.x,
                       MAX(view.height - 2 * CONTROLS, CONTROLS) / size.y);

    self->must_fit = view.width == 0;
    shumate_viewport_set_zoom_level(tl_map_get_viewport(self), log2(scale / REFERENCE_TILE));
    tl_map_centre_on(self, tl_view_place(&(TlView){.scale = 1}, middle));
}

static void show_position(TlMap *self)
{
    TlView view = tl_map_get_view(self);
    TlLonLat place =
        tl_view_place(&view, self->has_pointer ? self->pointer : tl_view_centre(&view));
    TlUtm utm;

    tl_label_take(self->degrees, tl_format_place(place));
    tl_label_take(self->utm,
                  tl_utm_from_lonlat(place, &utm)
                      ? g_strdup_printf(_("%d%c  %.2f E  %.2f N"), utm.zone, tl_utm_band(place.lat),
                                        utm.easting, utm.northing)
                      : g_strdup(""));
}

static gboolean update(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    TlMap *self = TL_MAP(widget);

    if (self->must_fit)
        fit(self);
    if (self->must_fit)
        return G_SOURCE_CONTINUE;
    self->update_callback = 0;

    TlView view = tl_map_get_view(self);
    double resolution = tl_view_resolution(&view, tl_view_place(&view, tl_view_centre(&view)).lat);
    double length = tl_round_length(LONGEST_SCALE / resolution);
    const char *attribution = tl_tile_layer_get_attribution(self->tiles);
    g_autofree char *grid = tl_grid_layer_update(self->grid);

    gtk_widget_set_size_request(self->scale_bar, (int)round(length * resolution), -1);
    tl_label_take(self->scale_label, tl_format_round_length(length));
    tl_label_take(self->credit, g_strdup(*attribution != '\0' ? attribution : grid));
    show_position(self);

    /* The grid shows where tiles are missing, and over those too coarse to measure by. */
    GtkWidget *lowest =
        tl_tile_layer_is_outzoomed(self->tiles) ? GTK_WIDGET(self->tiles) : GTK_WIDGET(self->grid);
    if (gtk_widget_get_prev_sibling(lowest) != NULL)
        shumate_map_insert_layer_above(self->canvas, SHUMATE_LAYER(lowest), NULL);
    return G_SOURCE_REMOVE;
}

static void queue_update(TlMap *self)
{
    if (self->update_callback == 0)
        self->update_callback = gtk_widget_add_tick_callback(GTK_WIDGET(self), update, NULL, NULL);
}

void tl_map_show_area(TlMap *self, TlMapArea area, double margin)
{
    TlLonLat south_west = area.south_west, north_east = area.north_east;
    TlBox box = TL_BOX_EMPTY;
    double metre = tl_view_resolution(&(TlView){.scale = 1}, south_west.lat);

    if (north_east.lon < south_west.lon)
        north_east.lon += 360;
    tl_box_include(&box, tl_world_from_lonlat(south_west));
    tl_box_include(&box, tl_world_from_lonlat(north_east));
    self->fit_box = tl_box_grown(box, MAX(margin, LEAST_SPAN / 2) * metre);
    fit(self);
}

void tl_map_show_place(TlMap *self, TlLonLat place, double metres)
{
    tl_map_show_area(self, (TlMapArea){place, place}, metres / 2);
}

gboolean tl_map_show_site(TlMap *self, const TlSite *site, double margin)
{
    TlMapArea area;

    if (!tl_site_bounds(site, &area.south_west, &area.north_east))
        return FALSE;
    tl_map_show_area(self, area, margin);
    return TRUE;
}

void tl_map_zoom(TlMap *self, double levels)
{
    ShumateViewport *viewport = tl_map_get_viewport(self);

    shumate_viewport_set_zoom_level(viewport, shumate_viewport_get_zoom_level(viewport) + levels);
}

void tl_map_ask_place(TlMap *self)
{
    gtk_menu_button_popup(self->place_button);
    gtk_widget_grab_focus(GTK_WIDGET(self->place_entry));
}

static void on_place_typed(TlMap *self)
{
    g_autoptr(GError) error = NULL;
    TlLonLat place;
    gboolean found = tl_place_parse(gtk_editable_get_text(self->place_entry), &place, &error);

    tl_label_show_error(self->place_error, error);
    tl_widget_set_class(self->place_entry, "error", !found);
    if (!found)
        return;

    TlView view = tl_map_get_view(self);
    if (view.height / tl_view_resolution(&view, place.lat) > 5 * PLACE_SPAN)
        tl_map_show_place(self, place, PLACE_SPAN);
    tl_map_centre_on(self, place);
    gtk_menu_button_popdown(self->place_button);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    gtk_widget_show(self->crosshair);
}

static void show_hint(TlMap *self)
{
    const char *hint = self->tool != NULL ? tl_map_tool_get_hint(self->tool) : NULL;

    gtk_label_set_text(self->hint, hint);
    gtk_widget_set_visible(GTK_WIDGET(self->hint), hint != NULL);
}

void tl_map_add_layer(TlMap *self, gpointer layer)
{
    GtkWidget *above = gtk_widget_get_first_child(GTK_WIDGET(self->canvas));

    while (above != NULL && !TL_IS_MAP_TOOL(above))
        above = gtk_widget_get_next_sibling(above);
    shumate_map_insert_layer_behind(self->canvas, layer, SHUMATE_LAYER(above));
    if (TL_IS_MAP_TOOL(layer))
        tl_follow(layer, "hint", show_hint, self);
}

void tl_map_add_layer_below(TlMap *self, gpointer layer, gpointer above)
{
    shumate_map_insert_layer_behind(self->canvas, layer, above);
}

void tl_map_remove_layer(TlMap *self, gpointer layer)
{
    if (layer == self->tool)
        tl_map_set_tool(self, NULL);
    shumate_map_remove_layer(self->canvas, layer);
}

void tl_map_set_tool(TlMap *self, gpointer tool)
{
    if (self->tool != NULL) {
        tl_map_tool_reset(self->tool);
        gtk_widget_hide(GTK_WIDGET(self->tool));
    }
    self->tool = tool;
    if (tool != NULL) {
        tl_map_tool_reset(tool);
        gtk_widget_show(tool);
    }
    show_hint(self);
}

TlMapTool *tl_map_get_tool(TlMap *self)
{
    return self->tool;
}

void tl_map_set_toolbar(TlMap *self, GtkWidget *toolbar)
{
    adw_bin_set_child(self->toolbar, toolbar);
}

void tl_map_set_base_menu(TlMap *self, GtkWidget *popover)
{
    gtk_menu_button_set_popover(self->base_button, popover);
}

void tl_map_set_base(TlMap *self, const GPtrArray *sources, double opacity)
{
    tl_tile_layer_set_sources(self->tiles, sources);
    gtk_widget_set_opacity(GTK_WIDGET(self->tiles), opacity);
}

static void on_motion(TlMap *self, double x, double y)
{
    TlPoint pointer = {x, y};

    /* GTK repeats the last motion whenever the layout changes. */
    if (tl_point_distance(pointer, self->pointer) == 0)
        return;
    self->has_pointer = TRUE;
    self->pointer = pointer;
    gtk_widget_set_visible(self->crosshair, FALSE);
    show_position(self);
}

static void on_press(TlMap *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static gboolean on_key(TlMap *self, guint key, guint code, GdkModifierType modifiers)
{
    if (self->tool != NULL && tl_map_tool_press_key(self->tool, key, modifiers))
        return TRUE;

    TlPoint way = tl_arrow_key_direction(key);
    if (way.x == 0 && way.y == 0)
        return FALSE;

    TlView view = tl_map_get_view(self);
    TlPoint centre = tl_view_centre(&view);
    tl_map_centre_on(
        self, tl_view_place(&view,
                            tl_point_step(centre, way, modifiers & GDK_SHIFT_MASK ? 1 : PAN_STEP)));
    self->has_pointer = FALSE;
    gtk_widget_show(self->crosshair);
    if (self->tool != NULL)
        tl_map_tool_hover(self->tool, centre);
    return TRUE;
}

/* North stays up, which the layers rely on, and a double click belongs to the tool. */
static void remove_unwanted_gestures(GtkWidget *canvas)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(canvas);

    for (guint i = g_list_model_get_n_items(controllers); i-- > 0;) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_GESTURE_ROTATE(controller) || GTK_IS_GESTURE_CLICK(controller)) {
            gtk_gesture_ungroup(GTK_GESTURE(controller));
            gtk_widget_remove_controller(canvas, GTK_EVENT_CONTROLLER(controller));
        }
    }
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(TL_MAP(widget)->canvas));
}

static void tl_map_class_init(TlMapClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    widget->grab_focus = grab_focus;
    g_type_ensure(SHUMATE_TYPE_MAP);
    g_type_ensure(TL_TYPE_LEGEND);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/map.ui"));
    gtk_widget_class_bind_template_child(widget, TlMap, canvas);
    gtk_widget_class_bind_template_child(widget, TlMap, toolbar);
    gtk_widget_class_bind_template_child(widget, TlMap, hint);
    gtk_widget_class_bind_template_child(widget, TlMap, scale_label);
    gtk_widget_class_bind_template_child(widget, TlMap, scale_bar);
    gtk_widget_class_bind_template_child(widget, TlMap, crosshair);
    gtk_widget_class_bind_template_child(widget, TlMap, degrees);
    gtk_widget_class_bind_template_child(widget, TlMap, utm);
    gtk_widget_class_bind_template_child(widget, TlMap, credit);
    gtk_widget_class_bind_template_child(widget, TlMap, place_button);
    gtk_widget_class_bind_template_child(widget, TlMap, base_button);
    gtk_widget_class_bind_template_child(widget, TlMap, place_entry);
    gtk_widget_class_bind_template_child(widget, TlMap, place_error);
    gtk_widget_class_bind_template_child(widget, TlMap, legend);
    gtk_widget_class_bind_template_callback(widget, on_place_typed);
}

static void tl_map_init(TlMap *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));

    GtkWidget *canvas = GTK_WIDGET(self->canvas);
    ShumateViewport *viewport = tl_map_get_viewport(self);
    g_autoptr(ShumateMapSource) reference =
        g_object_new(TL_TYPE_MAP_SCALE, "max-zoom-level", DEEPEST_ZOOM, NULL);
    shumate_map_source_set_tile_size(reference, REFERENCE_TILE);
    shumate_viewport_set_reference_map_source(viewport, reference);

    self->grid = g_object_new(TL_TYPE_GRID_LAYER, "viewport", viewport, NULL);
    self->tiles = g_object_new(TL_TYPE_TILE_LAYER, "viewport", viewport, NULL);
    tl_map_add_layer(self, self->grid);
    tl_map_add_layer(self, self->tiles);
    tl_follow(viewport, "notify", queue_update, self);
    tl_follow(self->tiles, "shown", queue_update, self);

    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *keys = gtk_event_controller_key_new();
    GtkEventController *press = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());
    remove_unwanted_gestures(canvas);
    gtk_event_controller_set_propagation_phase(press, GTK_PHASE_CAPTURE);
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(press), 0);
    tl_follow(motion, "motion", on_motion, self);
    tl_follow(keys, "key-pressed", on_key, self);
    tl_follow(press, "pressed", on_press, self);
    gtk_widget_add_controller(canvas, motion);
    gtk_widget_add_controller(canvas, keys);
    gtk_widget_add_controller(canvas, press);
}
