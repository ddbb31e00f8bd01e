/*
 * A rig as a companion computer meets it: the test rover, a receiver, a hitch sensor and a
 * Geometrics counter, each on a pseudo-terminal. It runs in real time from the main loop.
 */
#pragma once

#include "core/formats/mavlink/parser.h"
#include "core/model/rig.h"
#include "tests/support/cable.h"
#include "tests/support/robot.h"
#include "tests/support/rover/rover.h"

#define TEST_FIELD 48123.456 /* nT */

typedef struct {
    TestRover *rover; /* armed and in Guided, with the default rig's trailer at the origin */
    TestCable autopilot, receiver, hitch, counter;
    GByteArray *to_receiver;
    guint targets, orders; /* messages that set a speed; and that set a mode or arm */
    GArray *track;         /* of TlPoint: where the trailer has really been */

    /* The rest is its own. */
    TlMavParser *parser;
    TlMavSender sender;
    GRand *random;
    char *late; /* the sentences of the last epoch */
    gint64 began;
    guint steps, timer;
} TestWiredRig;

TestWiredRig *test_wired_rig_new(void);
void test_wired_rig_free(TestWiredRig *rig);

/* Writes a key file for it, with patience enough for a busy machine, and gives its path. */
const char *test_wired_rig_config(const TestWiredRig *rig, gboolean has_own_receiver);

/* Starts towline-robot with that, and waits until a station finds it ready. */
TestStation *test_wired_rig_start(const TestWiredRig *rig, gboolean has_own_receiver,
                                  TestRobot *robot);

/* Gaussian noise, with that deviation along each axis. */
TlPoint test_scatter(GRand *random, double deviation);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestWiredRig, test_wired_rig_free)
