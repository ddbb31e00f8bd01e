/* A serial line or a socket, named by text. For one thread at a time. */
#pragma once

#include <gio/gio.h>

typedef struct TlPort TlPort;

/* /dev/DEVICE[:BAUD], tcp:HOST:PORT or udp:HOST:PORT. It is not opened yet. */
TlPort *tl_port_new(const char *name, GError **error);
void tl_port_free(TlPort *port);

/* Does nothing where it is open. May block for a few seconds. */
gboolean tl_port_open(TlPort *port, GCancellable *cancellable, GError **error);

/*
 * Never blocks. The bytes are dropped while earlier ones are still waiting, so that they cannot
 * arrive late. A failure closes the port.
 */
gboolean tl_port_write(TlPort *port, const char *bytes, gsize size, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPort, tl_port_free)
