#include "ui/window-private.h"

#include <glib/gi18n.h>

#include "core/model/example.h"
#include "ui/missions.h"
#include "ui/widgets.h"

static void on_new_mission(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    tl_document_add(TL_WINDOW(data)->document, tl_mission_new(_("New mission")));
}

static void on_open_example(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    tl_document_add(TL_WINDOW(data)->document, tl_mission_new_example());
}

static void on_rename(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TlWindow *self = data;

    tl_ask_name(GTK_WIDGET(self->title), NULL, _("Rename Mission"), _("_Rename"),
                tl_document_get_mission(self->document)->name, tl_missions_rename, self->document);
}

static void on_duplicate(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    tl_missions_duplicate(TL_WINDOW(data)->document);
}

/* A mistyped corner takes the view far away, and taking it back should bring the view back. */
static void step(TlWindow *self, int steps)
{
    TlView view = tl_map_get_view(self->map);
    TlLonLat south_west, north_east;

    if (tl_window_is_reviewing(self)) {
        tl_desk_step(self->desk, steps);
        return;
    }
    tl_document_step(self->document, steps);
    if (tl_site_bounds(tl_document_get_mission(self->document)->site, &south_west, &north_east) &&
        tl_point_distance(tl_view_locate(&view, south_west), tl_view_locate(&view, north_east)) <
            TL_REACH)
        tl_window_zoom_to_mission(self);
}

static void on_undo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TlWindow *self = data;

    if (tl_plan_mode_undo(self->plan_mode))
        return;
    if (self->undoable == NULL) {
        step(self, -1);
        return;
    }

    g_autoptr(AdwToast) toast = g_object_ref(self->undoable);
    adw_toast_dismiss(toast);
    g_signal_emit_by_name(toast, "button-clicked");
}

static void on_redo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    step(data, 1);
}

static void on_search(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TlWindow *self = data;

    adw_flap_set_reveal_flap(self->flap, TRUE);
    gtk_widget_grab_focus(adw_flap_get_flap(self->flap));
}

static void on_go_to(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    tl_map_ask_place(TL_WINDOW(data)->map);
}

static void on_zoom(GSimpleAction *action, GVariant *levels, gpointer data)
{
    tl_map_zoom(TL_WINDOW(data)->map, g_variant_get_int32(levels));
}

static void on_zoom_to_mission(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    tl_window_zoom_to_mission(data);
}

static void on_mode(GSimpleAction *action, GVariant *name, gpointer data)
{
    g_simple_action_set_state(action, name);
    tl_window_set_mode(data, g_variant_get_string(name, NULL));
}

/* Review has a history of its own, of the notebook. */
static gboolean can_step(TlWindow *self, int steps)
{
    return tl_window_is_reviewing(self) ? tl_desk_can_step(self->desk, steps)
                                        : tl_document_can_step(self->document, steps);
}

static void update(TlWindow *self)
{
    /* What a panel hides is not changed unseen. */
    const TlMission *mission = self->panel == NULL ? tl_document_get_mission(self->document) : NULL;
    gboolean has_library = tl_document_get_library(self->document) != NULL;

    tl_action_enable(self, "mode", mission != NULL);
    tl_action_enable(self, "rename", mission != NULL);
    tl_action_enable(self, "duplicate", mission != NULL);
    tl_action_enable(self, "go-to", mission != NULL || self->panel != NULL);
    tl_action_enable(self, "zoom", mission != NULL || self->panel != NULL);
    tl_action_enable(self, "new-mission", has_library);
    tl_action_enable(self, "open-example", has_library);
    tl_action_enable(self, "search", has_library);
    tl_action_enable(self, "zoom-to-mission",
                     mission != NULL && (mission->site->shapes->len > 0 ||
                                         tl_desk_get_review(self->desk) != NULL));
    tl_action_enable(
        self, "undo",
        self->undoable != NULL ||
            (mission != NULL && (can_step(self, -1) || tl_plan_mode_can_undo(self->plan_mode))));
    tl_action_enable(self, "redo", mission != NULL && can_step(self, 1));
}

static void forget_undoable(TlWindow *self)
{
    if (self->undoable != NULL)
        g_signal_handlers_disconnect_by_func(self->undoable, forget_undoable, self);
    g_clear_weak_pointer(&self->undoable);
    update(self);
}

static void on_undoable(TlWindow *self, AdwToast *toast)
{
    forget_undoable(self);
    g_set_weak_pointer(&self->undoable, toast);
    tl_follow(toast, "dismissed", forget_undoable, self);
    update(self);
}

void tl_window_add_actions(TlWindow *self)
{
    static const GActionEntry ACTIONS[] = {
        {"new-mission", on_new_mission},
        {"open-example", on_open_example},
        {"rename", on_rename},
        {"duplicate", on_duplicate},
        {"undo", on_undo},
        {"redo", on_redo},
        {"search", on_search},
        {"go-to", on_go_to},
        {"zoom", on_zoom, "i"},
        {"zoom-to-mission", on_zoom_to_mission},
        {"mode", NULL, "s", "'plan'", on_mode},
    };
    g_autoptr(GPropertyAction) sidebar =
        g_property_action_new("sidebar", self->flap, "reveal-flap");

    g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(sidebar));
    tl_follow(self->document, "changed", forget_undoable, self);
    g_signal_connect(self, "panel", G_CALLBACK(update), NULL);
    g_signal_connect(self, "undoable", G_CALLBACK(on_undoable), NULL);
    tl_follow(self->desk, "edited", forget_undoable, self);
    tl_follow(self->desk, "changed", update, self);
    tl_follow(self->plan_mode, "drawing", update, self);
    update(self);
}
