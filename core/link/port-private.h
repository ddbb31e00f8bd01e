/* What port.c, which names and opens a port, shares with port-watch.c. */
#pragma once

#include <termios.h>

#include "core/link/port.h"

typedef enum {
    TL_PORT_SERIAL,
    TL_PORT_TCP,
    TL_PORT_UDP,
    TL_PORT_UDP_IN,
    TL_PORT_GPSD
} TlPortKind;

typedef struct TlPortWatch TlPortWatch;

struct TlPort {
    char *name;
    TlPortKind kind;
    char *device; /* or else `address` */
    speed_t baud;
    GSocketConnectable *address;
    double retry;

    GObject *socket_owner; /* of `fd`, unless that is a device */
    int fd;                /* -1 while it is closed */
    TlPortWatch *watch;
};

static inline gboolean tl_port_is_datagram(const TlPort *port)
{
    return port->kind == TL_PORT_UDP || port->kind == TL_PORT_UDP_IN;
}

/* Its errors are in G_IO_ERROR. */
gboolean tl_port_open_device(TlPort *port, GError **error);

GSocketClient *tl_port_new_client(const TlPort *port);

/* Takes `connection`. */
void tl_port_adopt(TlPort *port, GSocketConnection *connection);

void tl_port_close(TlPort *port);

gsize tl_port_count_in_kernel(const TlPort *port);

/* As write(2), with no SIGPIPE. */
gssize tl_port_put(TlPort *port, const void *bytes, gsize size);

void tl_port_unwatch(TlPort *port);
