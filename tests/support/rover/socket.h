/* Puts a test rover on loopback or a pseudo-terminal, and runs it from the thread's main loop. */
#pragma once

#include "core/formats/mavlink/parser.h"
#include "tests/support/rover/rover.h"

typedef enum {
    TEST_ROVER_UDP,        /* sends to a station that listens on the port, as ArduPilot does */
    TEST_ROVER_UDP_LISTEN, /* answers whoever last sent to it */
    TEST_ROVER_TCP,        /* listens */
    TEST_ROVER_PTY,
} TestRoverMedium;

typedef struct {
    char *name;      /* of the port that a station opens */
    guint speed_up;  /* starts as 1 */
    gboolean is_cut; /* nothing passes either way */

    /* The rest is its own. */
    TestRover *rover;
    TestRoverMedium medium;
    int listener, fd; /* the listener of a pseudo-terminal is its other end, held open */
    guint16 peer;
    GSource *timer;
    gint64 stepped;
    TlMavSender sender;
    TlMavParser *parser;
} TestRoverSocket;

/* Port 0 is any that is free. `passphrase` may be NULL. The rover must outlive it. */
TestRoverSocket *test_rover_socket_new(TestRover *rover, TestRoverMedium medium, guint16 port,
                                       const char *passphrase);
void test_rover_socket_free(TestRoverSocket *self);

/* Closes the TCP connection that it has. */
void test_rover_socket_hang_up(TestRoverSocket *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestRoverSocket, test_rover_socket_free)
