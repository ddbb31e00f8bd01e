/* For the files that make up the session. */
#pragma once

#include "ui/drive/session.h"

/* All zeros is none. */
typedef struct {
    TlEventKind reason; /* the robot's, as last heard */
    guint halts;
    guint raised;   /* a bit for each TlEventKind of the station's own */
    gint64 sounded; /* when it last did, or 0 once it is silenced */
} TlAlarms;

struct _TlSession {
    GObject parent;
    TlDocument *document;
    char *station;
    TlDriving driving;

    TlLink *link;
    TlNtrip *ntrip; /* only while there is a link */
    GSubprocess *simulator;
    GCancellable *starting;
    char *address, *code; /* to remember, once they have worked */
    char *problem, *refusal;

    TlAlarms alarms;
    char *told; /* what matters, as it was at the last "changed" */
    gint64 told_at;
};

/* With each change of the link. */
void tl_session_watch_alarms(TlSession *self);
void tl_session_tell_caster(TlSession *self);
