/* What happens in a run. The latest event of a robot that stands says why it does. */
#pragma once

#include <glib.h>

typedef enum {
    TL_EVENT_NONE,
    TL_EVENT_OTHER, /* one that this version does not know */
    TL_EVENT_STARTED,
    TL_EVENT_ON_PATH,
    TL_EVENT_PAUSED,
    TL_EVENT_RESUMED,
    TL_EVENT_MANUAL,
    TL_EVENT_CLEARED,
    TL_EVENT_FINISHED,
    TL_EVENT_ENDED,
    TL_EVENT_LINK_BACK,

    /* Alarms. */
    TL_EVENT_STOP,
    TL_EVENT_LINK_LOST,
    TL_EVENT_FIX_LOST,
    TL_EVENT_OFF_PATH,
    TL_EVENT_HITCH,
    TL_EVENT_OBSTACLE,
    TL_EVENT_FENCE,
    TL_EVENT_BATTERY,
    TL_EVENT_LOG_FAILED,
    TL_EVENT_NO_APPROACH,
    TL_EVENT_RESTARTED,
    TL_EVENT_SITE_CHANGED,
    TL_EVENT_NOT_STORED,
    TL_EVENT_OVERRULED,
    TL_EVENT_PLAN_LOST,
    TL_EVENT_AUTOPILOT_LOST,
    TL_EVENT_NOT_GUIDED,
    TL_EVENT_DISARMED,
    TL_EVENT_LOOP_HUNG,
    TL_EVENT_RECEIVER_LOST,
    TL_EVENT_HEADING_LOST,
    TL_EVENT_HITCH_LOST,
    TL_EVENT_INSTRUMENT_LOST,
} TlEventKind;

typedef struct {
    double time; /* Unix seconds */
    TlEventKind kind;
} TlEvent;

/* As the link and the log spell it. */
const char *tl_event_name(TlEventKind kind);

/* TL_EVENT_NONE for NULL. */
TlEventKind tl_event_from_name(const char *name);

/* In the user's words: what happened, and for an alarm what to do about it, or else "". */
const char *tl_event_describe(TlEventKind kind);
const char *tl_event_advise(TlEventKind kind);

static inline gboolean tl_event_is_alarm(TlEventKind kind)
{
    return kind >= TL_EVENT_STOP;
}
