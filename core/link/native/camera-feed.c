/* libsoup's own multipart reader stalls over TLS, so the parts are cut here, by their lengths. */
#include "core/link/native/camera-feed.h"

#define READ_BYTES 65536
#define MOST_HEAD 1024
#define MOST_PICTURE (4 << 20)
#define HEAD_END "\r\n\r\n"

typedef struct {
    TlLink *link;
    GCancellable *cancellable;
    GInputStream *body;
    GString *unread;
} Feed;

static void end(Feed *feed)
{
    g_cancellable_cancel(feed->cancellable);
    /* Closing it in the usual way would first read the stream to its end. */
    if (feed->body != NULL)
        g_input_stream_close(feed->body, feed->cancellable, NULL);
    g_clear_object(&feed->body);
    g_object_unref(feed->cancellable);
    g_string_free(feed->unread, TRUE);
    g_free(feed);
}

/* `head` starts with the boundary's line. 0 where it gives no length. */
static goffset length_in(const char *head, gsize size)
{
    g_autoptr(SoupMessageHeaders) headers =
        soup_message_headers_new(SOUP_MESSAGE_HEADERS_MULTIPART);
    gsize blank = strspn(head, "\r\n");

    return blank < size && soup_headers_parse(head + blank, (int)(size - blank), headers)
               ? soup_message_headers_get_content_length(headers)
               : 0;
}

/* FALSE where the stream makes no sense. */
static gboolean take_pictures(Feed *feed)
{
    GString *unread = feed->unread;

    for (const char *found; (found = g_strstr_len(unread->str, MOST_HEAD, HEAD_END)) != NULL;) {
        gsize head = found - unread->str + strlen(HEAD_END);
        goffset size = length_in(unread->str, head);

        if (size <= 0 || size > MOST_PICTURE)
            return FALSE;
        if (unread->len < head + size)
            return TRUE;

        g_autoptr(GBytes) picture = g_bytes_new(unread->str + head, size);
        g_string_erase(unread, 0, (gssize)(head + size));
        tl_link_emit_pictured(feed->link, picture);
    }
    return unread->len < MOST_HEAD;
}

static void on_read(GObject *body, GAsyncResult *result, gpointer data);

static void read_on(Feed *feed)
{
    g_input_stream_read_bytes_async(feed->body, READ_BYTES, G_PRIORITY_DEFAULT, feed->cancellable,
                                    on_read, feed);
}

static void on_read(GObject *body, GAsyncResult *result, gpointer data)
{
    Feed *feed = data;
    g_autoptr(GBytes) bytes = g_input_stream_read_bytes_finish(feed->body, result, NULL);
    gsize size = bytes != NULL && !g_cancellable_is_cancelled(feed->cancellable)
                     ? g_bytes_get_size(bytes)
                     : 0;

    if (size > 0)
        g_string_append_len(feed->unread, g_bytes_get_data(bytes, NULL), (gssize)size);
    if (size > 0 && take_pictures(feed))
        read_on(feed);
    else
        end(feed);
}

static void on_response(GObject *session, GAsyncResult *result, gpointer data)
{
    Feed *feed = data;

    feed->body = soup_session_send_finish(SOUP_SESSION(session), result, NULL);
    if (feed->body != NULL)
        read_on(feed);
    else
        end(feed);
}

void tl_camera_feed_start(TlLink *link, SoupSession *session, SoupMessage *request,
                          GCancellable *cancellable)
{
    Feed feed = {link, g_object_ref(cancellable), NULL, g_string_new(NULL)};

    soup_session_send_async(session, request, G_PRIORITY_DEFAULT, cancellable, on_response,
                            g_memdup2(&feed, sizeof feed));
}
