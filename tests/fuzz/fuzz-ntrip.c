/* A caster's reply, and the RTCM in it; and a caster's address. */
#include "tests/fuzz/targets.h"

#include "core/link/ntrip/reply.h"
#include "core/link/ntrip/rtcm.h"

static TlReply *read_reply(const guint8 *bytes, gsize size, gsize piece)
{
    TlReply *reply = tl_reply_new();

    for (gsize at = 0; at < size; at += piece)
        tl_reply_feed(reply, bytes + at, MIN(piece, size - at));
    return reply;
}

static void read_address(const guint8 *bytes, gsize size)
{
    g_autofree char *text = g_utf8_make_valid((const char *)bytes, (gssize)MIN(size, 200));
    g_autoptr(TlCaster) caster = tl_caster_parse(text, NULL, NULL);

    if (caster == NULL)
        return;

    g_autofree char *address = tl_caster_to_string(caster);
    g_autoptr(TlCaster) same = tl_caster_parse(address, NULL, NULL);
    g_assert_nonnull(same);
    g_assert_cmpstr(same->user, ==, caster->user);
    g_assert_cmpstr(same->host, ==, caster->host);
    g_assert_cmpstr(same->mount, ==, caster->mount);
}

void fuzz_ntrip(const guint8 *bytes, gsize size)
{
    g_autoptr(TlReply) whole = read_reply(bytes, size, size);
    g_autoptr(TlReply) pieced = read_reply(bytes, size, 3);

    g_assert_cmpint(whole->kind, ==, pieced->kind);
    g_assert_cmpmem(whole->body->data, whole->body->len, pieced->body->data, pieced->body->len);
    fuzz_accepted += whole->body->len > 0;
    if (tl_reply_has_whole_table(whole))
        g_ptr_array_unref(tl_reply_read_table(whole));
    for (GBytes *message; (message = tl_rtcm_take(whole->body)) != NULL;)
        g_bytes_unref(message);
    g_assert_cmpuint(whole->body->len, <, 1029);
    if (size > 0)
        read_address(bytes, size);
}
