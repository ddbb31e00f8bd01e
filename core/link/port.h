/* A serial line or a socket, named by text. For one thread at a time. */
#pragma once

#include <gio/gio.h>

#define TL_PORT_QUEUE 8192 /* bytes that tl_port_send() may keep waiting */

typedef struct TlPort TlPort;

/*
 * It is not opened yet.
 *   /dev/DEVICE[:BAUD]     any path to a terminal; 115200 unless given
 *   tcp:HOST:PORT
 *   udp:HOST:PORT
 *   udpin:ADDRESS:PORT     listens, and keeps to one sender until that is silent for 2 s
 *   gpsd[:HOST[:PORT]]     asks gpsd for NMEA, which comes mixed with lines of JSON
 */
TlPort *tl_port_new(const char *name, GError **error);

/* May be called from a handler, and calls none. Gives what was sent up to 0.1 s to leave. */
void tl_port_free(TlPort *port);

const char *tl_port_get_name(const TlPort *port);

/* FALSE for gpsd, which passes nothing on to the receiver. */
gboolean tl_port_takes_bytes(const TlPort *port);

/* For a port that is only written, and not watched. May block for a few seconds. */
gboolean tl_port_open(TlPort *port, GCancellable *cancellable, GError **error);

/*
 * Never blocks. The bytes are dropped while earlier ones are still waiting, so that they cannot
 * arrive late. A failure closes the port. A watched port that is down fails with its trouble.
 */
gboolean tl_port_write(TlPort *port, const char *bytes, gsize size, GError **error);

/* Any may be NULL. They are called from the main loop, never from within a tl_port_ function. */
typedef struct {
    void (*opened)(gpointer data);
    void (*received)(const guint8 *bytes, gsize size, gpointer data);
    /* When it goes down, or stays down for a new reason. What was waiting to be sent is gone. */
    void (*closed)(const char *trouble, gpointer data);
} TlPortHandlers;

/*
 * Opens and reads the port in the thread's default main context, without blocking it, and opens
 * it again whenever it fails. UDP is never seen to close, so judge a peer by what it says.
 */
void tl_port_watch(TlPort *port, const TlPortHandlers *handlers, gpointer data);

/* The wait between tries; 1 s unless set. */
void tl_port_set_retry(TlPort *port, double seconds);

gboolean tl_port_is_open(const TlPort *port);

/* Why a watched port is down or a UDP peer is absent, with its name and the remedy; or NULL. */
const char *tl_port_get_trouble(const TlPort *port);

/*
 * For a watched port. Sends all of the bytes after those before them, as one datagram on UDP; or
 * none, with FALSE, where the port is down, has no peer or has no room. Never blocks.
 */
gboolean tl_port_send(TlPort *port, const void *bytes, gsize size);

/*
 * For a watched port. Drops what waits here, and in the kernel for a serial line. TRUE where there
 * was any, and so the other end may be left with part of a message.
 */
gboolean tl_port_drop_waiting(TlPort *port);

/* Past all that waits, for the handler of a fatal signal: it takes no lock and no memory. */
void tl_port_write_in_crash(TlPort *port, const void *bytes, gsize size);

/* Bytes that have not left yet, here and in the kernel. */
gsize tl_port_count_waiting(const TlPort *port);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPort, tl_port_free)
