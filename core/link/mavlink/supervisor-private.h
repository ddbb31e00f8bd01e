#pragma once

#include "core/formats/mavlink/telemetry.h"
#include "core/link/gauge.h"
#include "core/link/mavlink/itinerary.h"
#include "core/link/mavlink/requests.h"
#include "core/link/mavlink/settings.h"
#include "core/link/mavlink/supervisor.h"
#include "core/link/mavlink/transfer.h"
#include "core/link/run-log.h"

#define TL_STANDING 0.1 /* m/s */

/* In order. An upload ends after the mission; a start goes through them all. */
typedef enum {
    TL_STEP_NONE,
    TL_STEP_PLANNING,
    TL_STEP_WAITING, /* for the vehicle to stand in Hold, or for an upload to leave Auto */
    TL_STEP_FENCE,
    TL_STEP_MISSION,
    TL_STEP_FENCE_ON,
    TL_STEP_CURRENT,
    TL_STEP_AUTO,
} TlStep;

struct TlSupervisor {
    TlLink *link;
    TlLinkView *view;
    TlStatus *status;
    TlOutlet outlet;
    TlRunLog *log;
    TlTelemetry *telemetry;
    TlSettings settings;
    double now, unix_time;
    char *refusal;

    /* The vehicle. Times are when something last happened. */
    double heard, placed, moved, beat_sent, streams_asked, noticed;
    guint stream_rounds, positions; /* the positions are since the last round */
    guint32 mode, boot_ms;
    TlMavMissionCurrent current;
    guint corrections;

    /* What it has been asked. */
    gboolean owes_hold;
    double halted, hold_sent;
    gboolean is_auto_loose; /* Auto was asked for and never seen, so it may yet arrive */
    TlRequest arming, mode_change, step_request, speed_change;

    /* What it is to drive, and how much of that it holds. */
    TlItinerary *itinerary;
    TlGauge *gauge;
    double along, progress; /* m of the course, and of the plan */
    GArray *part;
    guint first, target; /* in the itinerary: the part's first waypoint, and the one to make for */
    guint capacity, fence_size;
    gboolean is_loaded, has_replanned, is_between_parts;
    TlStep step;
    double stepped, step_due, loaded;
    GCancellable *planning;
    TlTransfer *transfer;
    TlDriving driving;
    double set_off;

    struct {
        TlMotion motion;
        double given, sent;
        gboolean is_driving, has_taken_mode;
        double zeros_until;
    } hands;
};

/* supervisor.c */
void tl_supervisor_refuse(TlSupervisor *self, const char *why);

/* supervisor-modes.c */
GStrv tl_modes_to_choose(void);
gboolean tl_mode_has_sticks(guint32 mode);
gboolean tl_mode_drives_itself(guint32 mode);
void tl_supervisor_enter(TlSupervisor *self, TlRobotState state, TlEventKind reason);
TlRobotState tl_supervisor_state_at_rest(const TlSupervisor *self);

/* Withdraws permission to move, and holds the vehicle. */
void tl_supervisor_halt(TlSupervisor *self, TlEventKind reason);
void tl_supervisor_hold(TlSupervisor *self);
void tl_supervisor_follow_mode(TlSupervisor *self);
void tl_supervisor_tick_modes(TlSupervisor *self);
void tl_supervisor_arm(TlSupervisor *self, gboolean arms);
void tl_supervisor_choose_mode(TlSupervisor *self, const char *name);

/* supervisor-notices.c */
void tl_supervisor_tick_notices(TlSupervisor *self);

/* supervisor-planning.c */
void tl_supervisor_find_approach(TlSupervisor *self);

/* supervisor-loading.c */

/* Gives up the upload, or halts the start for `reason`. `why` may be NULL. */
void tl_supervisor_fail(TlSupervisor *self, TlEventKind reason, const char *why);
void tl_supervisor_go_to_step(TlSupervisor *self, TlStep step);
void tl_supervisor_tick_loading(TlSupervisor *self);
void tl_supervisor_watch_board(TlSupervisor *self, const TlMavMessage *message);

/* The waypoint to make for, where the rig is on its course; else as tl_itinerary_find_target(). */
guint tl_supervisor_find_target(TlSupervisor *self, double tolerance);
gboolean tl_supervisor_is_current(const TlSupervisor *self, guint target);

/* supervisor-run.c */
gboolean tl_supervisor_has_run(const TlSupervisor *self);
gboolean tl_supervisor_is_placed(const TlSupervisor *self);

/* Whether a route is on board or a run is open, so that nothing else may drive it unwatched. */
gboolean tl_supervisor_is_in_charge(const TlSupervisor *self);

/* Where the rig is by now, going by its last position and motion. */
TlRigPose tl_supervisor_locate(const TlSupervisor *self);
TlEventKind tl_supervisor_find_trouble(const TlSupervisor *self);
void tl_supervisor_go(TlSupervisor *self, const TlCommand *command);
void tl_supervisor_set_off(TlSupervisor *self);
void tl_supervisor_follow_auto(TlSupervisor *self);
void tl_supervisor_end_run(TlSupervisor *self, TlEventKind reason);
void tl_supervisor_measure(TlSupervisor *self, TlSample *sample);
void tl_supervisor_tick_run(TlSupervisor *self);

/* The motion whose braking distance covers the link's delay, and coasting in Hold. */
TlMotion tl_motion_with_delay(TlMotion motion);

/* supervisor-hands.c */
void tl_supervisor_drive(TlSupervisor *self, TlMotion motion);
void tl_supervisor_let_go(TlSupervisor *self);
void tl_supervisor_send_sticks(TlSupervisor *self);
void tl_supervisor_tick_hands(TlSupervisor *self);
