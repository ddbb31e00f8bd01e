/* One end's key and timestamps for MAVLink 2 signing. Its sender and its parser share it. */
#pragma once

#include <glib.h>

#define TL_MAV_KEY_SIZE 32
#define TL_MAV_SIGNATURE_SIZE 13

typedef struct TlMavSigning TlMavSigning;

TlMavSigning *tl_mav_signing_new(const guint8 key[TL_MAV_KEY_SIZE], guint8 link);

/* The key is the passphrase's SHA-256, as in Mission Planner and MAVProxy. */
TlMavSigning *tl_mav_signing_new_for_passphrase(const char *passphrase, guint8 link);
void tl_mav_signing_free(TlMavSigning *signing);

/*
 * Call it at the start and now and then. Timestamps never go back, and follow the other end's when
 * those are ahead. A sender first heard with a timestamp over a minute behind is refused.
 */
void tl_mav_signing_set_time(TlMavSigning *signing, double unix_seconds);

/* Writes the signature after the `size` bytes from the frame's marker to its checksum. */
void tl_mav_signing_sign(TlMavSigning *signing, guint8 *frame, gsize size);

typedef enum {
    TL_MAV_SIGNATURE_GOOD,
    TL_MAV_SIGNATURE_WRONG, /* made with another key, or the frame was altered */
    TL_MAV_SIGNATURE_OLD,   /* a replay, or out of order */
} TlMavSignature;

/* `size` includes the signature. A good frame is remembered, and is old from then on. */
TlMavSignature tl_mav_signing_check(TlMavSigning *signing, const guint8 *frame, gsize size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlMavSigning, tl_mav_signing_free)
