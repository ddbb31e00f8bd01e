#include "core/formats/mavlink/signing.h"

#include <string.h>

#define EPOCH 1420070400.0 /* Unix seconds at timestamp 0 */
#define TICKS 100000       /* a second */
#define GRACE ((guint64)60 * TICKS)
#define LAST_STAMP ((G_GUINT64_CONSTANT(1) << 48) - 1)
#define STAMP_SIZE 6
#define TAG_SIZE 6

typedef struct {
    guint8 system, component, link;
    guint64 stamp;
} Stream;

struct TlMavSigning {
    guint8 key[TL_MAV_KEY_SIZE];
    guint8 link;
    guint64 stamp;
    GArray *streams; /* of Stream; only a holder of the key can add one */
};

TlMavSigning *tl_mav_signing_new(const guint8 key[TL_MAV_KEY_SIZE], guint8 link)
{
    TlMavSigning *signing = g_new0(TlMavSigning, 1);

    memcpy(signing->key, key, TL_MAV_KEY_SIZE);
    signing->link = link;
    signing->streams = g_array_new(FALSE, FALSE, sizeof(Stream));
    return signing;
}

TlMavSigning *tl_mav_signing_new_for_passphrase(const char *passphrase, guint8 link)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    guint8 key[TL_MAV_KEY_SIZE];
    gsize size = sizeof key;

    g_checksum_update(sum, (const guint8 *)passphrase, -1);
    g_checksum_get_digest(sum, key, &size);
    return tl_mav_signing_new(key, link);
}

void tl_mav_signing_free(TlMavSigning *signing)
{
    explicit_bzero(signing->key, sizeof signing->key);
    g_array_unref(signing->streams);
    g_free(signing);
}

void tl_mav_signing_set_time(TlMavSigning *signing, double unix_seconds)
{
    double stamp = (unix_seconds - EPOCH) * TICKS;

    if (stamp > signing->stamp && stamp < LAST_STAMP)
        signing->stamp = (guint64)stamp;
}

/* `size` runs to the end of the timestamp. */
static void make_tag(const TlMavSigning *signing, const guint8 *frame, gsize size, guint8 *tag)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    guint8 digest[32];
    gsize digest_size = sizeof digest;

    g_checksum_update(sum, signing->key, sizeof signing->key);
    g_checksum_update(sum, frame, size);
    g_checksum_get_digest(sum, digest, &digest_size);
    memcpy(tag, digest, TAG_SIZE);
}

void tl_mav_signing_sign(TlMavSigning *signing, guint8 *frame, gsize size)
{
    guint64 stamp = GUINT64_TO_LE(signing->stamp);

    signing->stamp++;
    frame[size++] = signing->link;
    memcpy(frame + size, &stamp, STAMP_SIZE);
    size += STAMP_SIZE;
    make_tag(signing, frame, size, frame + size);
}

static Stream *find_stream(TlMavSigning *signing, Stream like)
{
    for (guint i = 0; i < signing->streams->len; i++) {
        Stream *stream = &g_array_index(signing->streams, Stream, i);

        if (stream->system == like.system && stream->component == like.component &&
            stream->link == like.link)
            return stream;
    }
    return NULL;
}

TlMavSignature tl_mav_signing_check(TlMavSigning *signing, const guint8 *frame, gsize size)
{
    const guint8 *signature = frame + size - TL_MAV_SIGNATURE_SIZE;
    Stream heard = {frame[5], frame[6], signature[0], 0};
    guint8 tag[TAG_SIZE], difference = 0;

    /* Every byte is compared, so that the time taken tells nothing. */
    make_tag(signing, frame, size - TAG_SIZE, tag);
    for (guint i = 0; i < TAG_SIZE; i++)
        difference |= tag[i] ^ frame[size - TAG_SIZE + i];
    if (difference != 0)
        return TL_MAV_SIGNATURE_WRONG;

    memcpy(&heard.stamp, signature + 1, STAMP_SIZE);
    heard.stamp = GUINT64_FROM_LE(heard.stamp);

    Stream *stream = find_stream(signing, heard);
    if (stream != NULL ? heard.stamp <= stream->stamp : heard.stamp + GRACE < signing->stamp)
        return TL_MAV_SIGNATURE_OLD;
    if (stream != NULL)
        *stream = heard;
    else
        g_array_append_val(signing->streams, heard);
    signing->stamp = MAX(signing->stamp, heard.stamp);
    return TL_MAV_SIGNATURE_GOOD;
}
