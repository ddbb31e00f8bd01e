#include "core/link/native/camera-feed.h"

#define MOST_BYTES (4 << 20)

typedef struct {
    TlLink *link;
    SoupMessage *request;
    GCancellable *cancellable;
    SoupMultipartInputStream *parts;
    GInputStream *part;
    guint8 *picture;
    gsize size;
} Feed;

static void read_next(Feed *feed);

/* Ends the feed unless all is well. */
static gboolean goes_on(Feed *feed, gboolean is_well)
{
    if (is_well && !g_cancellable_is_cancelled(feed->cancellable))
        return TRUE;
    g_cancellable_cancel(feed->cancellable);
    g_clear_object(&feed->part);
    /* Closing it in the usual way would first read the stream to its end. */
    if (feed->parts != NULL)
        g_input_stream_close(G_INPUT_STREAM(feed->parts), feed->cancellable, NULL);
    g_clear_object(&feed->parts);
    g_object_unref(feed->request);
    g_object_unref(feed->cancellable);
    g_free(feed->picture);
    g_free(feed);
    return FALSE;
}

static void on_picture(GObject *stream, GAsyncResult *result, gpointer data)
{
    Feed *feed = data;
    gsize size = 0;
    gboolean is_read = g_input_stream_read_all_finish(G_INPUT_STREAM(stream), result, &size, NULL);

    if (!goes_on(feed, is_read && size == feed->size))
        return;

    g_autoptr(GBytes) picture = g_bytes_new_take(g_steal_pointer(&feed->picture), size);
    g_clear_object(&feed->part);
    tl_link_emit_pictured(feed->link, picture);
    read_next(feed);
}

static void on_part(GObject *stream, GAsyncResult *result, gpointer data)
{
    Feed *feed = data;

    feed->part = soup_multipart_input_stream_next_part_finish(feed->parts, result, NULL);

    SoupMessageHeaders *headers =
        feed->part != NULL ? soup_multipart_input_stream_get_headers(feed->parts) : NULL;
    goffset size = headers != NULL ? soup_message_headers_get_content_length(headers) : 0;
    if (!goes_on(feed, size > 0 && size <= MOST_BYTES))
        return;
    feed->size = size;
    feed->picture = g_malloc(size);
    g_input_stream_read_all_async(feed->part, feed->picture, size, G_PRIORITY_DEFAULT,
                                  feed->cancellable, on_picture, feed);
}

static void read_next(Feed *feed)
{
    soup_multipart_input_stream_next_part_async(feed->parts, G_PRIORITY_DEFAULT, feed->cancellable,
                                                on_part, feed);
}

static void on_response(GObject *session, GAsyncResult *result, gpointer data)
{
    Feed *feed = data;
    g_autoptr(GInputStream) body = soup_session_send_finish(SOUP_SESSION(session), result, NULL);
    g_autoptr(GHashTable) options = NULL;
    const char *type = soup_message_headers_get_content_type(
        soup_message_get_response_headers(feed->request), &options);

    if (body != NULL && type != NULL && g_str_has_prefix(type, "multipart/") &&
        g_hash_table_lookup(options, "boundary") != NULL)
        feed->parts = soup_multipart_input_stream_new(feed->request, body);
    if (goes_on(feed, feed->parts != NULL))
        read_next(feed);
}

void tl_camera_feed_start(TlLink *link, SoupSession *session, SoupMessage *request,
                          GCancellable *cancellable)
{
    Feed feed = {link, g_object_ref(request), g_object_ref(cancellable)};

    soup_session_send_async(session, request, G_PRIORITY_DEFAULT, cancellable, on_response,
                            g_memdup2(&feed, sizeof feed));
}
