/*
 * A station's link to one robot. It keeps trying until it is closed, and puts the robot's runs into
 * the library. For the main thread.
 *
 * "changed": the view has; with each status, and several times a second without one.
 * "refused" (const char *why): a command or an upload was.
 * "recorded" (const TlRunPart *): more of a run is in the library.
 * "pictured" (GBytes *): a JPEG picture from the camera.
 */
#pragma once

#include <glib-object.h>

#include "core/link/status.h"

/* Seconds after which a status is no longer to be trusted. */
#define TL_STATUS_LIFE 1.0

typedef enum {
    TL_LINK_CONNECTING,
    TL_LINK_UP,
    TL_LINK_FAILED, /* for a reason that trying again will not cure */
} TlLinkState;

typedef struct {
    TlLinkState state;
    char *problem;      /* why it is not up; may be NULL */
    TlRobotInfo *robot; /* NULL until it has first been up */
    TlStatus status;    /* the latest, however old */
    gint64 heard;       /* when that came, on the monotonic clock; 0 for never */
    GArray *approach;   /* of TlLonLat: the way that the robot takes to the path */
    gboolean owes_stop; /* the robot has yet to confirm one */
    double uploaded;    /* the share of a route that is on its way, or NaN */
    guint behind;       /* samples that are yet to be fetched */
    char *not_stored;   /* why they cannot be; or NULL */
} TlLinkView;

#define TL_TYPE_LINK (tl_link_get_type())
G_DECLARE_DERIVABLE_TYPE(TlLink, tl_link, TL, LINK, GObject)

struct _TlLinkClass {
    GObjectClass parent;

    void (*command)(TlLink *self, const TlCommand *command);
    void (*upload)(TlLink *self, GBytes *route);
    void (*watch)(TlLink *self, gboolean is_watching);
};

const TlLinkView *tl_link_view(TlLink *self);

/* Seconds since the last status; infinite before the first. */
double tl_link_get_age(TlLink *self);

/* Whether it is up and the status is fresh. */
gboolean tl_link_is_live(TlLink *self);

/* Stop and Pause are kept until the robot confirms them. Any other is sent now or never. */
void tl_link_command(TlLink *self, TlCommand command);

/* In place of any that is on its way. It has arrived when the status has its hash. */
void tl_link_upload(TlLink *self, GBytes *route);

/* Turns the camera's pictures on or off. */
void tl_link_watch(TlLink *self, gboolean is_watching);

/* Ends it at once, and drops the caller's reference. Not from within one of its signals. */
void tl_link_close(TlLink *self);

/* For the kinds of link. */
TlLinkView *tl_link_edit_view(TlLink *self);
void tl_link_emit_changed(TlLink *self);
void tl_link_emit_refused(TlLink *self, const char *why);
void tl_link_emit_recorded(TlLink *self, const TlRunPart *part);
void tl_link_emit_pictured(TlLink *self, GBytes *picture);
