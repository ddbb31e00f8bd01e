/*
 * A stand-in for ArduPilot Rover, with its quirks, in simulated time. It shares the codec with the
 * product, and nothing else: even the protocol's numbers are written out again.
 */
#pragma once

#include "core/formats/mavlink/messages.h"
#include "core/geo/frame.h"

/* Tests may read and change any of it. Arrays are of TlMavMissionItemInt. */
typedef struct {
    double clock; /* s since it booted */
    TlPose pose;  /* in `frame` */
    double speed; /* m/s */
    double turn;  /* rad/s to the left */
    guint mode;   /* Rover's number; starts as Manual */
    gboolean is_armed;
    guint fix_type;       /* starts as RTK fixed */
    int battery;          /* percent; under 10 it does as BATT_FS_LOW_ACT says */
    double receiver_died; /* on `clock`, or 0 */

    double hitch_offset, tongue, hitch; /* with a tongue it sends HITCH, in degrees */
    double (*sensor)(TlPoint at);       /* where set, it sends MAG */

    guint capacity; /* mission items, with home */
    guint fence_bytes;
    guint corrupts; /* so many more uploads of a mission get a waypoint wrong */
    gboolean is_version_1;
    GArray *mission, *fence;
    guint current, mission_state;
    guint uploads; /* of a mission, completed */

    int steering, throttle; /* the last MANUAL_CONTROL that it heeded */
    GByteArray *rtcm;       /* whole messages, as its receiver got them */

    /* The rest is its own. */
    TlFrame *frame;
    GHashTable *parameters, *streams;
    GQueue outbox;
    TlPoint origin; /* of the leg under way */
    double cruise, heard, sticks_at, guided_at, guided_speed, guided_turn;
    gboolean has_failed_safe, is_breached, is_flat;
    GByteArray *fragments;
    guint next_fragment; /* the flags that it must have */
    struct {
        gboolean is_open;
        guint8 list, system, component;
        guint count, next;
        double asked, fed;
        GArray *fence;
    } upload;
} TestRover;

/* With ArduPilot's default parameters, and a board with 16 KiB. */
TestRover *test_rover_new(TlGeoPose place);
void test_rover_free(TestRover *rover);

/* NaN is a parameter that it does not have. */
void test_rover_set(TestRover *rover, const char *name, double value);
double test_rover_get(const TestRover *rover, const char *name);

/* The message must say who sent it. */
void test_rover_take(TestRover *rover, const TlMavMessage *message);

/* Takes the oldest message that it has to send. */
gboolean test_rover_next(TestRover *rover, TlMavMessage *message);

/* By 0.05 s at most. */
void test_rover_step(TestRover *rover, double seconds);

/* As its radio transmitter would. */
gboolean test_rover_set_mode(TestRover *rover, guint mode);
void test_rover_reboot(TestRover *rover);

/* Between its own files. */
void test_rover_send(TestRover *rover, TlMavMessage message);
void test_rover_say(TestRover *rover, guint8 severity, const char *text);
void test_rover_take_transfer(TestRover *rover, const TlMavMessage *message);
void test_rover_tend_upload(TestRover *rover);
void test_rover_move(TestRover *rover, double seconds);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestRover, test_rover_free)
