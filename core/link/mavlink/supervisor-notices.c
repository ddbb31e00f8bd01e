/* What the operator is told of the vehicle's settings, and what the vehicle says itself. */
#include "core/link/mavlink/supervisor-private.h"

#include <glib/gi18n-lib.h>

#include "core/link/mavlink/sticks.h"

#define PERIOD 0.25 /* s */

/* Takes `text`, which may be NULL. */
static void notify(TlSupervisor *self, const char *key, char *text)
{
    tl_link_set_notice(self->link, key, text, FALSE);
    g_free(text);
}

static void give_notices(TlSupervisor *self)
{
    const TlSettings *settings = &self->settings;
    const TlItinerary *itinerary = self->itinerary;
    gboolean is_settled = tl_settings_are_settled(settings);

    self->noticed = self->now;
    self->view->robot->simulated |= isfinite(settings->values[TL_SIM_SPEEDUP]);
    tl_link_set_notice(self->link, "settings",
                       is_settled ? NULL : _("Reading the vehicle’s safety settings…"), TRUE);
    if (!is_settled)
        return;
    self->status->carries_on = !tl_settings_stop_alone(settings);
    notify(self, "failsafe", tl_settings_describe_failsafe(settings));
    notify(self, "sticks", tl_sticks_describe(settings));
    notify(
        self, "channels",
        g_strdup(
            tl_telemetry_has_more_channels(self->telemetry)
                ? _("The vehicle sends more than 8 named values. The rest are only in the .tlog.")
                : NULL));
    if (itinerary == NULL)
        return;

    const char *warning = itinerary->charter->fence_warnings[self->fence_size];
    double spare = itinerary->room - itinerary->course->mission->rig.width / 2;
    gboolean has_walls = isfinite(itinerary->room);
    notify(self, "fence",
           has_walls
               ? tl_settings_describe_fence(settings, itinerary->room)
               : g_strdup(_("The site has no fence or obstacle, so the vehicle has no fence.")));
    notify(self, "simplified", g_strdup(*warning != '\0' ? warning : NULL));
    notify(self, "corners", tl_settings_describe_corners(settings, spare));
    notify(self, "parts",
           g_strdup(self->is_loaded && itinerary->items->len + 1 > self->capacity
                        ? _("The plan is too long for the vehicle’s memory. It will stand while "
                            "each further part is sent, and then go on by itself.")
                        : NULL));
}

static void pass_on_texts(TlSupervisor *self)
{
    TlMavSeverity severity = TL_MAV_SEVERITY_INFO;
    char *text = NULL;

    while ((text = tl_telemetry_next_text(self->telemetry, self->now, &severity)) != NULL) {
        tl_link_add_message(self->link,
                            severity <= TL_MAV_SEVERITY_ERROR     ? TL_SEVERITY_ERROR
                            : severity == TL_MAV_SEVERITY_WARNING ? TL_SEVERITY_WARNING
                                                                  : TL_SEVERITY_INFO,
                            text);
        g_free(text);
    }
}

void tl_supervisor_tick_notices(TlSupervisor *self)
{
    /* What there is to say of a plan is said by the time that Start is offered. */
    gboolean is_due = self->now >= self->noticed + PERIOD || self->noticed < self->loaded;

    if (self->view->state == TL_LINK_UP && is_due)
        give_notices(self);
    pass_on_texts(self);
}
