/* Requests on the data connection, one at a time, so that little is ever in flight. */
#pragma once

#include "core/link/native/wire.h"

typedef struct TlAsker TlAsker;

/* `answer` is NULL, with an error, for a refusal (in TL_ERROR) or a lost connection (not). */
typedef void (*TlAnswerFunc)(gpointer data, JsonNode *answer, const GError *error);

TlAsker *tl_asker_new(void);

/* Calls no function. */
void tl_asker_free(TlAsker *asker);

/* Takes `connection`. */
void tl_asker_connect(TlAsker *asker, SoupWebsocketConnection *connection);

/* Fails every request. */
void tl_asker_disconnect(TlAsker *asker);
gboolean tl_asker_is_connected(const TlAsker *asker);

/* While it is connected. Takes a message whose object is still open. */
void tl_asker_ask(TlAsker *asker, GString *request, TlAnswerFunc answered, gpointer data);

/* NULL for an "ack" that says ok, and else a new error with the robot's words. */
GError *tl_ack_error(JsonNode *ack);
