/* One request to a caster, on the main loop. */
#pragma once

#include "core/link/ntrip/reply.h"

typedef struct TlCall TlCall;

/* Either may hang up. Neither is called from within a tl_call_ function. */
typedef struct {
    /* More of a stream or a table has come. */
    void (*heard)(TlReply *reply, gpointer data);

    /*
     * `problem` is in the user's words. It `is_final` where trying again cannot help. Nothing
     * follows, but the call must still be hung up.
     */
    void (*ended)(const TlReply *reply, const char *problem, gboolean is_final, gpointer data);
} TlCallHandlers;

/* It asks in version 2, and once more in version 1 if that is not understood. */
TlCall *tl_call_new(const TlCaster *caster, const char *password, const char *gga,
                    const TlCallHandlers *handlers, gpointer data);
void tl_call_hang_up(TlCall *call);

/* Dropped while earlier text is still on its way. */
void tl_call_send(TlCall *call, const char *text);
