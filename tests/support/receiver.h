/* A GNSS receiver on loopback or a pseudo-terminal. Its clock moves only as it is told to. */
#pragma once

#include <gio/gio.h>

#include "core/geo/point.h"

typedef enum {
    TEST_RECEIVER_PTY,
    TEST_RECEIVER_TCP,
    TEST_RECEIVER_UDP,
} TestReceiverKind;

typedef struct {
    char *name;  /* for tl_port_new() */
    double beat; /* s between positions; starts as 0.1 */
    int fix;     /* GGA quality; starts as RTK fixed */
    gboolean is_mute;
    TlPoint at;   /* of the antenna, in test_frame() */
    double clock; /* s from midnight */

    GSocket *socket;
    GSocket *peer;
    int terminal;
} TestReceiver;

TestReceiver *test_receiver_new(TestReceiverKind kind);
void test_receiver_free(TestReceiver *receiver);

/* Adds "$", the checksum and the line ending. It is lost while no station listens. */
void test_receiver_say(TestReceiver *receiver, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* One beat later it sends a GGA from there, and the main loop runs for a moment. */
void test_receiver_put(TestReceiver *receiver, TlPoint at);

/* In a straight line, in even steps of about `step` metres. */
void test_receiver_walk(TestReceiver *receiver, TlPoint to, double step);

/* Appends what the station has sent it. Returns how much there now is. */
guint test_receiver_read(TestReceiver *receiver, GByteArray *bytes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestReceiver, test_receiver_free)
