/* Where the parts of the link put what they have to say, and to whom. */
#pragma once

#include "core/formats/mavlink/messages.h"
#include "core/formats/mavlink/values.h"

typedef struct {
    void (*send)(gpointer data, const TlMavMessage *message);
    gpointer data;
    guint8 system, component; /* the autopilot's; 0 until it has been heard */
} TlOutlet;

static inline void tl_outlet_send(const TlOutlet *outlet, TlMavMessage message)
{
    outlet->send(outlet->data, &message);
}

/* Whether a message with this target is for this station. */
static inline gboolean tl_outlet_is_addressed(guint8 system, guint8 component)
{
    return (system == TL_MAV_STATION_SYSTEM || system == 0) &&
           (component == TL_MAV_STATION_COMPONENT || component == 0);
}
