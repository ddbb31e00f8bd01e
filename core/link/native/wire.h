/* A WebSocket that carries JSON objects, at either end of the link. */
#pragma once

#include <libsoup/soup.h>

#include "core/formats/json.h"

typedef struct TlWire TlWire;

/* Either may free the wire. */
typedef struct {
    /* `message` is NULL, with an error, for what is not JSON text. */
    void (*received)(gpointer data, JsonNode *message, const GError *error);
    void (*closed)(gpointer data);
} TlWireHandlers;

/* Takes `connection`. A frame of over `limit` bytes closes it. `handlers` must outlive it. */
TlWire *tl_wire_new(SoupWebsocketConnection *connection, gsize limit,
                    const TlWireHandlers *handlers, gpointer data);

/* A server's end, on a stream whose handshake is done. Here the limit holds for whole messages. */
TlWire *tl_wire_accept(GIOStream *stream, GUri *uri, gsize limit, const TlWireHandlers *handlers,
                       gpointer data);

/* Waits for nothing, and calls no handler. */
void tl_wire_free(TlWire *wire);

/* Takes a message whose object is still open. Calls no handler. */
void tl_wire_send(TlWire *wire, GString *message);

/* Whether the peer has stopped reading, so that more would pile up in memory. */
gboolean tl_wire_is_clogged(TlWire *wire);
