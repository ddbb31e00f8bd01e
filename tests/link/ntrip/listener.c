#include "tests/link/ntrip/listener.h"

#include "tests/support/files.h"

static void check_message(TlNtrip *client, GBytes *message)
{
    g_assert_cmpmem(g_bytes_get_data(message, NULL), g_bytes_get_size(message), STATION,
                    STATION_SIZE);
}

TlNtrip *listen_to(const char *before_port, guint port, const char *mount, double silence)
{
    g_autofree char *address = g_strdup_printf("%s:%u/%s", before_port, port, mount);
    g_autofree char *password = NULL;
    g_autoptr(TlCaster) caster = tl_caster_parse(address, &password, NULL);
    TlNtrip *client = tl_ntrip_new(caster, password, &(TlNtripTiming){silence, 0.05, 0.1, 0.05});

    g_signal_connect(client, "message", G_CALLBACK(check_message), NULL);
    g_test_queue_destroy((GDestroyNotify)tl_ntrip_close, client);
    return client;
}

void keep_result(GObject *source, GAsyncResult *result, gpointer place)
{
    *(GAsyncResult **)place = g_object_ref(result);
}

void await_result(GAsyncResult *const *place)
{
    UNTIL(*place != NULL);
}

GPtrArray *list_mounts(const char *before_port, guint port, GError **error)
{
    g_autofree char *address = g_strdup_printf("%s:%u", before_port, port);
    g_autoptr(TlCaster) caster = tl_caster_parse(address, NULL, NULL);
    g_autoptr(GAsyncResult) result = NULL;

    tl_caster_list_async(caster, NULL, NULL, keep_result, &result);
    await_result(&result);
    return tl_caster_list_finish(result, error);
}

void assert_gives_up(TlNtrip *client, const char *part)
{
    UNTIL(tl_ntrip_view(client)->state == TL_NTRIP_FAILED);
    test_assert_contains(tl_ntrip_view(client)->problem, part);
    g_assert_cmpuint(tl_ntrip_view(client)->messages, ==, 0);
}
