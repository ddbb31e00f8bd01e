#include "ui/plan/place-row.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/units.h"
#include "ui/widgets.h"

static const struct {
    const char *key, *title, *unset, *pick, *clear;
} PLACES[] = {
    [TL_PICK_EDGE] = {"edge", N_("Edge"), "", N_("Pick the Edge on the Map"), N_("Clear the Edge")},
    [TL_PICK_ANCHOR] = {"anchor", N_("Anchor"), N_("A point that a pass runs through"),
                        N_("Set the Anchor on the Map"), N_("Clear the Anchor")},
    [TL_PICK_START] = {"start", N_("Start"), N_("Wherever suits the path"),
                       N_("Set the Start on the Map"), N_("Clear the Start")},
    [TL_PICK_END] = {"end", N_("End"), N_("Wherever suits the path"), N_("Set the End on the Map"),
                     N_("Clear the End")},
};

#define TL_TYPE_PLACE_ROW (tl_place_row_get_type())
G_DECLARE_FINAL_TYPE(TlPlaceRow, tl_place_row, TL, PLACE_ROW, AdwActionRow)

struct _TlPlaceRow {
    AdwActionRow parent;
    const TlPlanContext *context;
    TlPick target;
    GtkWidget *clear;
};

G_DEFINE_FINAL_TYPE(TlPlaceRow, tl_place_row, ADW_TYPE_ACTION_ROW)

static char *describe(TlPick target, const TlSite *site, TlGeoPose pose)
{
    TlLonLat ends[2];

    if (target == TL_PICK_ANCHOR)
        return g_strdup_printf(_("%.6f°, %.6f°"), pose.at.lat, pose.at.lon);
    if (target != TL_PICK_EDGE)
        return g_strdup_printf(_("%.6f°, %.6f°, facing %.0f°"), pose.at.lat, pose.at.lon,
                               pose.heading_deg);
    if (!tl_site_nearest_edge(site, pose.at, ends) || !tl_lonlat_is_valid(ends[0]))
        return g_strdup(_("There is no field yet"));

    g_autofree char *length = tl_format_length(tl_lonlat_distance(ends[0], ends[1]));
    return g_strdup_printf(_("%s long, at %.1f°"), length,
                           fmod(tl_lonlat_bearing(ends[0], ends[1]), 180));
}

static void update(TlPlaceRow *self)
{
    const TlMission *mission = tl_document_get_mission(self->context->document);
    const GError *error = tl_replanner_get_error(self->context->replanner);
    gboolean at_fault = g_strcmp0(tl_error_get_parameter(error), PLACES[self->target].key) == 0;
    TlGeoPose pose;
    gboolean is_set = mission != NULL && tl_pick_get(&mission->survey, self->target, &pose);
    g_autofree char *where = is_set ? describe(self->target, mission->site, pose) : NULL;

    if (self->target == TL_PICK_EDGE)
        gtk_widget_set_visible(GTK_WIDGET(self), is_set);
    if (at_fault)
        tl_row_set_subtitle(self, error->message);
    else if (is_set || self->target != TL_PICK_EDGE)
        tl_row_set_subtitle(self, is_set ? where : _(PLACES[self->target].unset));
    tl_widget_set_class(self, "error", at_fault);
    gtk_widget_set_visible(self->clear, is_set);
}

static void on_clear(TlPlaceRow *self)
{
    TlMission *edited = tl_document_edit(self->context->document);

    tl_pick_set(&edited->survey, self->target, NULL);
    tl_document_commit(self->context->document, edited);
}

static void tl_place_row_class_init(TlPlaceRowClass *class)
{
}

static void tl_place_row_init(TlPlaceRow *self)
{
}

GtkWidget *tl_place_row_new(const TlPlanContext *context, TlPick target)
{
    TlPlaceRow *self = g_object_new(TL_TYPE_PLACE_ROW, "name", PLACES[target].key, "title",
                                    _(PLACES[target].title), NULL);
    GtkWidget *pick = tl_icon_button_new("find-location-symbolic", _(PLACES[target].pick));

    self->context = context;
    self->target = target;
    self->clear = tl_icon_button_new("edit-clear-symbolic", _(PLACES[target].clear));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(pick), "i", target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(pick), "plan.pick");
    adw_action_row_add_suffix(ADW_ACTION_ROW(self), self->clear);
    adw_action_row_add_suffix(ADW_ACTION_ROW(self), pick);
    adw_action_row_set_activatable_widget(ADW_ACTION_ROW(self), pick);
    tl_follow(self->clear, "clicked", on_clear, self);
    tl_follow(context->replanner, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}
