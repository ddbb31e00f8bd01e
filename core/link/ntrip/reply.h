/* What is said to a caster, and how its reply is read. No sockets and no clock. */
#pragma once

#include "core/link/ntrip.h"

/* A new string. `password` and `gga` may be NULL. With no mount point, it asks for the table. */
char *tl_ntrip_request(const TlCaster *caster, guint version, const char *password,
                       const char *gga);

typedef enum {
    TL_REPLY_PENDING, /* its head is not all there */
    TL_REPLY_STREAM,
    TL_REPLY_TABLE,
    TL_REPLY_REFUSAL, /* with a `code` */
    TL_REPLY_NONSENSE,
} TlReplyKind;

typedef struct {
    TlReplyKind kind;
    guint version;      /* of NTRIP */
    guint code;         /* of HTTP; 0 before the first line */
    GByteArray *body;   /* without the framing of chunks; the caller may take from its front */
    gboolean has_ended; /* by its last chunk */

    /* Private. */
    GString *line;
    gsize head_size, chunk_left;
    gboolean is_chunked;
    TlReplyKind promised;
} TlReply;

TlReply *tl_reply_new(void);
void tl_reply_free(TlReply *reply);
void tl_reply_feed(TlReply *reply, const guint8 *bytes, gsize size);

/* Whether the body is a source table, to its last line. */
gboolean tl_reply_has_whole_table(const TlReply *reply);

/* A new array of TlMountPoint, which frees them. */
GPtrArray *tl_reply_read_table(const TlReply *reply);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlReply, tl_reply_free)
