/* The robot's end of the native link, on the main thread. docs/link.md describes it. */
#pragma once

#include "core/robot/onboard.h"
#include "core/robot/server/identity.h"

typedef struct TlServer TlServer;

/* All borrowed, for as long as the server is. */
typedef struct {
    TlOnboard *onboard;
    TlCamera camera;
    TlRuns *log;                /* a connection of its own, so that reading never delays writing */
    const TlIdentity *identity; /* NULL for a plain link, which is refused off loopback */
} TlServerSetup;

TlServer *tl_server_new(const TlServerSetup *setup, GInetSocketAddress *address, GError **error);

/* Waits for the work that it has started. */
void tl_server_free(TlServer *server);

/* A new string, as HOST:PORT. */
char *tl_server_get_address(TlServer *server);
