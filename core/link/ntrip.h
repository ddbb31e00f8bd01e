/*
 * An NTRIP client, of version 1 or 2, on the main loop. It keeps trying until it is closed, unless
 * the caster refuses for good. See docs/corrections.md.
 *
 * Signals:
 *   "changed"           the view is different; at most once a second while corrections flow
 *   "message" (GBytes)  one whole RTCM 3 message with a good checksum
 */
#pragma once

#include <gio/gio.h>

#include "core/model/sample.h"

#define TL_NTRIP_PORT 2101

/* Where corrections come from. It holds no password, and so may be stored and shown. */
typedef struct {
    char *host;
    guint16 port;
    gboolean is_tls;
    char *mount; /* "" for none yet */
    char *user;  /* "" for none */
} TlCaster;

/*
 * From "[ntrip://|ntrips://][USER[:PASSWORD]@]HOST[:PORT][/MOUNT]"; http and https do as well. A
 * password goes to `password`, which may be NULL. An error never quotes the address.
 */
TlCaster *tl_caster_parse(const char *address, char **password, GError **error);
TlCaster *tl_caster_copy(const TlCaster *caster);
void tl_caster_free(TlCaster *caster);

/* A new string, as tl_caster_parse() takes it. */
char *tl_caster_to_string(const TlCaster *caster);

/* One stream of a caster's source table. */
typedef struct {
    char *mount, *place, *format;
    TlLonLat at;        /* NaN where it is not given */
    gboolean needs_gga; /* it sends nothing until it is told where the receiver is */
} TlMountPoint;

typedef enum {
    TL_NTRIP_CONNECTING, /* for the first time, or again */
    TL_NTRIP_STREAMING,
    TL_NTRIP_FAILED, /* for a reason that trying again will not cure */
} TlNtripState;

typedef struct {
    TlNtripState state;
    char *problem;              /* why there are no corrections, with the remedy; or NULL */
    gboolean is_password_wrong; /* or the user's name, or both are missing */
    guint version;              /* that the caster answered in; 0 before that */
    guint64 messages, bytes;    /* passed on */
} TlNtripView;

/* Seconds. */
typedef struct {
    double silence;           /* without a message, after which it connects afresh */
    double retry, last_retry; /* the wait doubles from the one to the other */
    double gga;               /* between positions sent to the caster */
} TlNtripTiming;

#define TL_TYPE_NTRIP (tl_ntrip_get_type())
G_DECLARE_FINAL_TYPE(TlNtrip, tl_ntrip, TL, NTRIP, GObject)

/* Starts at once, but emits nothing before it returns. `password` and `timing` may be NULL. */
TlNtrip *tl_ntrip_new(const TlCaster *caster, const char *password, const TlNtripTiming *timing);

/* Ends it, and drops the caller's reference. */
void tl_ntrip_close(TlNtrip *self);

const TlNtripView *tl_ntrip_view(TlNtrip *self);

/* Seconds since the last message; infinite before the first. */
double tl_ntrip_get_age(TlNtrip *self);

/* Where the receiver is, to be sent as GGA. Call it as often as suits; one with no fix is ignored.
 */
void tl_ntrip_set_position(TlNtrip *self, const TlSample *sample);

/* Fetches the source table, as an array of TlMountPoint that frees them. */
void tl_caster_list_async(const TlCaster *caster, const char *password, GCancellable *cancellable,
                          GAsyncReadyCallback callback, gpointer data);
GPtrArray *tl_caster_list_finish(GAsyncResult *result, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlCaster, tl_caster_free)
