/* Every message of our table, to and from node-mavlink, which has definitions of its own. */
#include "tests/formats/mavlink/parts.h"

#include <gio/gio.h>

#include "core/formats/mavlink/layout.h"
#include "core/formats/mavlink/parser.h"
#include "tests/support/files.h"

#define PASSPHRASE "correct hörse"

typedef struct {
    GSocket *socket;
    GSubprocess *node;
    GDataInputStream *said;
} Peer;

/* Each byte of a number differs from the next, and half of the numbers have their top bit set. */
static void fill(TlMavMessage *message, const TlMavField *field, GRand *random)
{
    guint8 *value = (guint8 *)message + field->offset;

    for (guint i = 0; i < field->size; i++)
        value[i] = field->type == TL_MAV_TEXT ? g_rand_int_range(random, 'A', 'Z' + 1)
                                              : g_rand_int_range(random, 1, 256);
    for (guint i = 0; field->type == TL_MAV_FLOAT && i < field->size; i += sizeof(float))
        memcpy(value + i, &(float){(float)g_rand_int_range(random, -400000, 400000) / 4},
               sizeof(float));
}

static void append_number(GString *out, TlMavType type, const void *value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    double number = type == TL_MAV_U8    ? *(const guint8 *)value
                    : type == TL_MAV_I8  ? *(const gint8 *)value
                    : type == TL_MAV_U16 ? *(const guint16 *)value
                    : type == TL_MAV_I16 ? *(const gint16 *)value
                    : type == TL_MAV_U32 ? (double)*(const guint32 *)value
                    : type == TL_MAV_I32 ? (double)*(const gint32 *)value
                                         : *(const float *)value;

    if (type == TL_MAV_U64)
        g_string_append_printf(out, "%" G_GUINT64_FORMAT, *(const guint64 *)value);
    else
        g_string_append(out, g_ascii_dtostr(digits, sizeof digits, number));
}

/* As peer.js has it. */
static char *describe(const char *kind, const TlMavMessage *message, guint sequence)
{
    const TlMavLayout *layout = tl_mav_layout_find(message->id);
    GString *out = g_string_new(kind);

    g_string_append_printf(out, " %u %u %u %u", message->id, message->system, message->component,
                           sequence);
    for (const TlMavField *field = layout->fields; field < layout->fields + layout->field_count;
         field++) {
        const char *value = (const char *)message + field->offset;

        g_string_append_printf(out, " %s=%s", field->name, field->type == TL_MAV_TEXT ? value : "");
        for (gsize at = 0; field->type != TL_MAV_TEXT && at < field->size;
             at += tl_mav_type_size(field->type))
            append_number(g_string_append(out, at > 0 ? "," : ""), field->type, value + at);
    }
    return g_string_free(out, FALSE);
}

static char *hear(const Peer *peer)
{
    char *line = g_data_input_stream_read_line(peer->said, NULL, NULL, NULL);

    g_assert_nonnull(line);
    return line;
}

static Peer start_peer(void)
{
    g_autoptr(GSocketAddress) here = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GError) error = NULL;
    Peer peer = {g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_DATAGRAM, 0, NULL)};

    g_assert_true(g_socket_bind(peer.socket, here, FALSE, NULL));
    g_socket_set_timeout(peer.socket, 60);

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(peer.socket, NULL);
    g_autofree char *port =
        g_strdup_printf("%u", g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
    peer.node = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error, "node",
        g_test_get_filename(G_TEST_DIST, "formats/mavlink/peer/peer.js", NULL), port, PASSPHRASE,
        NULL);
    g_assert_no_error(error);
    peer.said = g_data_input_stream_new(g_subprocess_get_stdout_pipe(peer.node));

    g_autofree char *its_port = hear(&peer);
    g_autoptr(GSocketAddress) there =
        g_inet_socket_address_new_from_string("127.0.0.1", g_ascii_strtoull(its_port, NULL, 10));
    g_assert_true(g_socket_connect(peer.socket, there, NULL, NULL));
    return peer;
}

static void stop_peer(Peer *peer)
{
    g_output_stream_close(g_subprocess_get_stdin_pipe(peer->node), NULL, NULL);
    g_assert_true(g_subprocess_wait_check(peer->node, NULL, NULL));
    g_object_unref(peer->said);
    g_object_unref(peer->node);
    g_object_unref(peer->socket);
}

static void exchange(const Peer *peer, const char *kind, TlMavSender *sender,
                     const TlMavMessage *message)
{
    g_autofree char *line = describe(kind, message, sender->sequence);
    g_autoptr(TlMavParser) parser = tl_mav_parser_new(sender->signing);
    guint8 bytes[TL_MAV_MAX_FRAME];
    gsize size = tl_mav_encode(sender, message, bytes);
    TlMavFrame frame;

    g_assert_cmpint(g_socket_send(peer->socket, (char *)bytes, size, NULL, NULL), ==, size);

    /* It knows a few extensions more, which come last. */
    g_autofree char *decoded = hear(peer);
    if (strlen(decoded) > strlen(line) && decoded[strlen(line)] == ' ')
        decoded[strlen(line)] = '\0';
    g_assert_cmpstr(decoded, ==, line);

    g_assert_true(g_output_stream_printf(g_subprocess_get_stdin_pipe(peer->node), NULL, NULL, NULL,
                                         "%s\n", line));
    gssize received = g_socket_receive(peer->socket, (char *)bytes, sizeof bytes, NULL, NULL);
    g_assert_cmpint(received, >, 0);
    tl_mav_parser_feed(parser, bytes, received);
    g_assert_true(tl_mav_parser_next(parser, &frame));

    g_autofree char *ours = describe(frame.is_signed      ? "signed"
                                     : frame.version == 1 ? "1"
                                                          : "2",
                                     &frame.message, frame.sequence);
    g_assert_cmpstr(ours, ==, line);
}

/* The fields that lie in the payload's first `size` bytes are filled in. */
static TlMavMessage make_message(const TlMavLayout *layout, gsize size, GRand *random)
{
    TlMavMessage message;
    gsize at = 0;

    tl_mav_layout_unpack(layout, (const guint8 *)"", 0, &message);
    message.system = 201;
    message.component = 77;
    for (guint i = 0; i < layout->field_count && at < size; at += layout->fields[i++].size)
        fill(&message, &layout->fields[i], random);
    return message;
}

static void test_node(void)
{
    static const char *const KINDS[] = {"1", "2", "signed"};

    if (!g_file_test(g_getenv("NODE_PATH") ? g_getenv("NODE_PATH") : "", G_FILE_TEST_IS_DIR)) {
        g_test_skip("node-mavlink is not installed; ./dev test does that");
        return;
    }

    g_autoptr(TlMavSigning) signing = tl_mav_signing_new_for_passphrase(PASSPHRASE, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    Peer peer = start_peer();
    guint messages = 0;

    for (guint k = 0; k < G_N_ELEMENTS(KINDS); k++) {
        TlMavSender sender = {201, 77, 200, k == 0, k == 2 ? signing : NULL};

        for (const TlMavLayout *layout = tl_mav_layouts; layout->name != NULL;
             layout++, messages++) {
            /* Whole, cut to one field, and all zeros. */
            const gsize sizes[] = {k == 0 ? layout->base_size : TL_MAV_MAX_PAYLOAD, 1, 0};

            for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
                TlMavMessage message = make_message(layout, sizes[i], random);
                exchange(&peer, KINDS[k], &sender, &message);
            }
        }
    }
    g_assert_cmpuint(messages / G_N_ELEMENTS(KINDS), >=, 33);
    stop_peer(&peer);
}

void add_peer_tests(void)
{
    g_test_add_func("/mavlink/node-mavlink", test_node);
}
