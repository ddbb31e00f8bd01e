/*
 * A companion computer's side of the talk with an ArduPilot rover. It never arms the rover, and
 * asks for no mode but Hold, where a halt does not take. It has no clock or port.
 */
#pragma once

#include "core/formats/mavlink/frame.h"
#include "core/robot/hardware.h"

#define TL_GUIDED_MAX_CORRECTIONS 4096 /* bytes that may wait */

typedef struct {
    guint8 system;
    double heartbeat_patience, watchdog; /* s */
    gboolean wants_position;
    gboolean only_listens; /* it sends no motion, not even a zero */
    /* FALSE where the frame could not go at once. */
    gboolean (*send)(const guint8 *frame, gsize size, gpointer data);
    gpointer data;
} TlGuidedSetup;

typedef struct {
    TlGuidedSetup setup;
    TlMavSender sender;
    TlMavHeartbeat heartbeat;
    guint8 stranger;      /* the system of another autopilot that was heard, or 0 */
    gboolean is_no_rover; /* the vehicle with its system id is something else */
    double heard, greeted, asked;
    double battery, battery_heard;

    TlMotion command, sent;
    double commanded, sent_at;
    double halted, stands_by; /* when a motion last gave way to zeros, and should have ended */
    TlFaults unseen; /* that have come since they were last taken, though they may have gone */

    guint8 corrections[TL_GUIDED_MAX_CORRECTIONS];
    gsize corrections_size;
} TlGuided;

TlGuided tl_guided_init(const TlGuidedSetup *setup);

/* Whether the message is from the autopilot that it drives. */
gboolean tl_guided_take(TlGuided *guided, const TlMavMessage *message, double now);

/* For when the port has closed. */
void tl_guided_forget(TlGuided *guided);

/* Sends nothing itself. It counts as zero while there is a fault that has not been taken. */
void tl_guided_command(TlGuided *guided, TlMotion motion, double now);

/* Sends what is due. Call it after each command, and at least 20 times a second. */
void tl_guided_tick(TlGuided *guided, double now);

/* What the autopilot is to do now. */
TlMotion tl_guided_get_motion(const TlGuided *guided, double now);

TlFaults tl_guided_get_faults(const TlGuided *guided, double now);

/* The same, with any that have come and gone since the last call. */
TlFaults tl_guided_take_faults(TlGuided *guided, double now);

/* Percent, or NaN. */
double tl_guided_get_battery(const TlGuided *guided, double now);

/* Queues all of the bytes or none. */
void tl_guided_add_corrections(TlGuided *guided, const guint8 *bytes, gsize size);

/* Sends one frame of them, so that a motion never waits behind more. */
void tl_guided_send_corrections(TlGuided *guided);

/* Whether it may be sent any motion, even a zero. */
gboolean tl_guided_may_command(const TlGuided *guided);

/* A frame that stops the rover. Returns its size. */
gsize tl_guided_encode_halt(TlGuided *guided, guint8 frame[TL_MAV_MAX_FRAME]);
