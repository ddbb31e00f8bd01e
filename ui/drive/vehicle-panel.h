/* An autopilot's own controls: arming, its mode, and what it has said. Hidden for other links. */
#pragma once

#include <gtk/gtk.h>

#include "ui/drive/session.h"

#define TL_TYPE_VEHICLE_PANEL (tl_vehicle_panel_get_type())
G_DECLARE_FINAL_TYPE(TlVehiclePanel, tl_vehicle_panel, TL, VEHICLE_PANEL, GtkBox)

GtkWidget *tl_vehicle_panel_new(TlSession *session);
