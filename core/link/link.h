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

/* What a kind of link can do. Only the controls for these are shown. */
typedef enum {
    TL_CAN_DRIVE = 1 << 0,    /* follows a plan by itself, and Stop stops it */
    TL_CAN_MANUAL = 1 << 1,   /* TL_DO_MANUAL */
    TL_CAN_ARM = 1 << 2,      /* TL_DO_ARM and TL_DO_DISARM */
    TL_CAN_SET_MODE = 1 << 3, /* TL_DO_SET_MODE */
    TL_CAN_STEER = 1 << 4,    /* heeds a TlDriving's controller */
    TL_CAN_LIMIT = 1 << 5,    /* heeds its max_error and min_battery */
    TL_CAN_CARRY_ON = 1 << 6, /* heeds its carry_on */
    TL_CAN_SHARE = 1 << 7,    /* is paired, and has TL_DO_TAKE; else control is always yours */
    TL_CAN_KEEP_LOG = 1 << 8, /* the vehicle keeps its runs; else only this station does */
    TL_CAN_APPROACH = 1 << 9, /* finds its own way round obstacles to the path */
    TL_CAN_TAKE_CORRECTIONS = 1 << 10,
} TlAbilities;

typedef enum {
    TL_SEVERITY_INFO,
    TL_SEVERITY_WARNING,
    TL_SEVERITY_ERROR,
} TlSeverity;

/* Something that the vehicle said. */
typedef struct {
    double time; /* Unix seconds */
    TlSeverity severity;
    char *text;
} TlLinkMessage;

#define TL_LINK_MAX_MESSAGES 100

/* Something that the operator is to know for as long as it is so. */
typedef struct {
    char *key;
    char *text; /* in the user's words, with the remedy */
    gboolean bars_start;
} TlLinkNotice;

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

    TlAbilities abilities; /* set when the link is made */
    double status_life;    /* s; TL_STATUS_LIFE, but for a vehicle that reports more slowly */
    GStrv modes;           /* that can be chosen; or NULL */
    char *upload_phase;    /* in the user's words, such as "Reading back"; or NULL */
    GArray *notices;       /* of TlLinkNotice */
    GArray *messages;      /* of the latest TlLinkMessage, oldest first */
    guint messages_heard;  /* in all */
} TlLinkView;

#define TL_TYPE_LINK (tl_link_get_type())
G_DECLARE_DERIVABLE_TYPE(TlLink, tl_link, TL, LINK, GObject)

struct _TlLinkClass {
    GObjectClass parent;

    void (*command)(TlLink *self, const TlCommand *command);
    void (*upload)(TlLink *self, GBytes *route);

    /* These may be NULL. */
    void (*watch)(TlLink *self, gboolean is_watching);
    void (*send_corrections)(TlLink *self, GBytes *message);
};

const TlLinkView *tl_link_view(TlLink *self);

/* Whether it has all of them. */
gboolean tl_link_can(TlLink *self, TlAbilities abilities);

/* The text of the first notice that bars a start, or NULL. */
const char *tl_link_get_bar(TlLink *self);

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

/* One whole RTCM 3 message, with its header and checksum. It is sent now or never. */
void tl_link_send_corrections(TlLink *self, GBytes *message);

/* Ends it at once, and drops the caller's reference. Not from within one of its signals. */
void tl_link_close(TlLink *self);

/* For the kinds of link. The view frees what it points to. Only the emitters emit. */
TlLinkView *tl_link_edit_view(TlLink *self);

/* In place of any with that key. NULL for `text` withdraws it. */
void tl_link_set_notice(TlLink *self, const char *key, const char *text, gboolean bars_start);

/* `text` need not be valid UTF-8. */
void tl_link_add_message(TlLink *self, TlSeverity severity, const char *text);

/* NaN and NULL when no route is on its way. */
void tl_link_set_upload(TlLink *self, double share, const char *phase);
void tl_link_emit_changed(TlLink *self);
void tl_link_emit_refused(TlLink *self, const char *why);
void tl_link_emit_recorded(TlLink *self, const TlRunPart *part);
void tl_link_emit_pictured(TlLink *self, GBytes *picture);
