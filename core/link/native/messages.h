/*
 * The messages of the native link, for both of its ends. docs/link.md has their layout.
 *
 * Writers add members to an object that is open at the end of `out`. Readers trust nothing.
 */
#pragma once

#include "core/formats/json.h"
#include "core/link/status.h"

#define TL_LINK_VERSION 1
#define TL_CONTROL_PATH "/v1/control"
#define TL_DATA_PATH "/v1/data"
#define TL_CAMERA_PATH "/v1/camera"

/* Bytes. */
#define TL_MAX_TO_ROBOT 65536
#define TL_MAX_TO_STATION 1048576
#define TL_CHUNK 32768 /* of a route, in one message */

/* An open object with its "type". */
GString *tl_message_new(const char *type);

/* Sets the error for a member that is missing or makes no sense, and returns FALSE. */
gboolean tl_message_fail(GError **error, const char *member);

void tl_hello_write(GString *out, const TlRobotInfo *info);
TlRobotInfo *tl_hello_read(JsonNode *message, GError **error);

void tl_status_write(GString *out, const TlStatus *status, guint channels);
gboolean tl_status_read(JsonNode *message, TlStatus *status);

/* A new message. */
GString *tl_command_write(const TlCommand *command);
gboolean tl_command_read(JsonNode *message, TlCommand *command, GError **error);

/* "approach": a GArray of TlLonLat. The reader's is new, and empty where it makes no sense. */
void tl_approach_write(GString *out, const GArray *places);
GArray *tl_approach_read(JsonNode *message);

/* A whole object. */
void tl_run_write(GString *out, const TlRun *run);
TlRun *tl_run_read(JsonNode *object);

void tl_part_write(GString *out, const TlRunPart *part);
TlRunPart *tl_part_read(JsonNode *message);

/* "size", "offset" and "data": up to TL_CHUNK bytes from `offset`, which is within `whole`. */
void tl_chunk_write(GString *out, GBytes *whole, gsize offset);

/*
 * Adds to what has arrived so far. Once that is the whole, and has the hash, it is moved to
 * `*whole`. A chunk at offset 0 starts afresh, and one that is there already changes nothing.
 */
gboolean tl_chunk_read(JsonNode *message, const char *sha256, GByteArray *so_far, GBytes **whole,
                       GError **error);

/* Both take NULL. They copy the member where it has the form, and else leave `id` empty. */
gboolean tl_message_get_uuid(JsonNode *object, const char *key, char id[TL_UUID_SIZE]);
gboolean tl_message_get_hash(JsonNode *object, const char *key, char hash[TL_HASH_SIZE]);

void tl_driving_write(GString *out, const TlDriving *driving);
gboolean tl_driving_read(JsonNode *object, TlDriving *driving, GError **error);

/* "channels". The reader gives a new list, or NULL. */
void tl_channels_write(GString *out, GStrv channels);
GStrv tl_channels_read(JsonNode *object);

/* A new string that is short and fit to show. Takes NULL. */
char *tl_message_tidy_text(const char *text, glong most_letters);
