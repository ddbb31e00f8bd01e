/* A station written from docs/link.md alone, on a bare socket, which does not always behave. */
#include "core/formats/json.h"
#include "tests/support/robot.h"

#define RUN "cccccccc-2222-4333-8444-555555555555"
#define TEXT 0x81
#define BINARY 0x82

typedef struct {
    GSocketConnection *connection;
    GDataInputStream *in;
    int http_status;
    JsonNode *status, *ack; /* the latest */
} Peer;

static void peer_free(Peer *peer)
{
    g_object_unref(peer->in);
    g_object_unref(peer->connection);
    g_clear_pointer(&peer->status, json_node_unref);
    g_clear_pointer(&peer->ack, json_node_unref);
    g_free(peer);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Peer, peer_free)

static void write_bytes(Peer *peer, const GString *bytes)
{
    g_output_stream_write_all(g_io_stream_get_output_stream(G_IO_STREAM(peer->connection)),
                              bytes->str, bytes->len, NULL, NULL, NULL);
}

static Peer *knock(const TestRobot *robot, const char *path, const char *headers)
{
    Peer *peer = g_new0(Peer, 1);
    g_autoptr(GSocketClient) client =
        g_object_new(G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, "timeout", 30, NULL);
    g_autoptr(GString) request = g_string_new(NULL);

    peer->connection =
        g_socket_client_connect_to_host(client, "127.0.0.1", robot->port, NULL, NULL);
    peer->in = g_data_input_stream_new(g_io_stream_get_input_stream(G_IO_STREAM(peer->connection)));
    g_string_printf(request,
                    "GET %s?station=" TEST_STATION " HTTP/1.1\r\n%s\r\nUpgrade: websocket\r\n"
                    "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
                    path, headers != NULL ? headers : "Host: 127.0.0.1");
    write_bytes(peer, request);
    for (gsize length = 2; length > 1;) {
        g_autofree char *line = g_data_input_stream_read_line(peer->in, &length, NULL, NULL);

        g_assert_nonnull(line);
        if (peer->http_status == 0)
            peer->http_status = (int)g_ascii_strtoll(line + strlen("HTTP/1.1"), NULL, 10);
    }
    return peer;
}

/* With a mask of zeros. */
static void send_frame(Peer *peer, guint8 kind, const char *payload)
{
    g_autoptr(GString) frame = g_string_append_c(g_string_new(NULL), (char)kind);
    guint64 size = strlen(payload);
    int size_bytes = size < 126 ? 0 : size < 65536 ? 2 : 8;

    g_string_append_c(frame, (char)(0x80 | (size_bytes == 0 ? size : size_bytes == 2 ? 126 : 127)));
    for (int i = size_bytes - 1; i >= 0; i--)
        g_string_append_c(frame, (char)(size >> 8 * i));
    g_string_append(g_string_append_len(frame, "\0\0\0\0", 4), payload);
    write_bytes(peer, frame);
}

/* FALSE once the robot has closed the connection. */
static gboolean await_message(Peer *peer, const char *type)
{
    while (g_data_input_stream_read_byte(peer->in, NULL, NULL) == TEXT) {
        gsize size = g_data_input_stream_read_byte(peer->in, NULL, NULL);

        if (size == 126)
            size = g_data_input_stream_read_uint16(peer->in, NULL, NULL);

        g_autofree char *text = g_malloc0(size + 1);
        g_input_stream_read_all(G_INPUT_STREAM(peer->in), text, size, NULL, NULL, NULL);
        JsonNode *message = json_from_string(text, NULL);
        const char *found = tl_json_get_text(message, "type");
        JsonNode **kept = g_strcmp0(found, "status") == 0 ? &peer->status : &peer->ack;
        g_clear_pointer(kept, json_node_unref);
        *kept = message;
        if (g_strcmp0(found, type) == 0)
            return TRUE;
    }
    return FALSE;
}

/* The robot's error, or NULL for ok. Quotes are written as apostrophes. */
G_GNUC_PRINTF(2, 3) static const char *ask(Peer *peer, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *text = g_strdelimit(g_strdup_vprintf(format, values), "'", '"');
    va_end(values);
    send_frame(peer, TEXT, text);
    g_assert_true(await_message(peer, "ack"));
    g_assert_true(tl_json_get_flag(peer->ack, "ok") ==
                  (tl_json_get_text(peer->ack, "error") == NULL));
    return tl_json_get_text(peer->ack, "error");
}

/* The clock and the halts of a fresh status, as members. */
static const char *stamp(Peer *peer, double earlier)
{
    g_assert_null(ask(peer, "{'type':'take','id':1}"));

    char *members = g_strdup_printf("'id':2,'clock':%.3f,'halts':%.0f",
                                    tl_json_get_number(peer->status, "clock") - earlier,
                                    tl_json_get_number(peer->status, "halts"));
    g_test_queue_free(members);
    return members;
}

static const char *state(const Peer *peer)
{
    return tl_json_get_text(peer->status, "state");
}

static const char *upload(Peer *data, const char *text, gsize length, const char *hash_of)
{
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, hash_of, -1);
    g_autofree char *encoded = g_base64_encode((const guchar *)text, length);

    return ask(data, "{'type':'upload','id':1,'plan':'%s','size':%zu,'offset':0,'data':'%s'}", hash,
               strlen(text), encoded);
}

static void set_up(TestRobot *robot, gconstpointer data)
{
    test_robot_start(robot, NULL, NULL);
}

static void tear_down(TestRobot *robot, gconstpointer data)
{
    test_robot_end(robot);
}

static void test_turned_away(TestRobot *robot, gconstpointer unused)
{
    static const struct {
        const char *path, *headers;
        int status;
    } CASES[] = {
        {"/v1/control", "Host: 127.0.0.1\r\nOrigin: http://127.0.0.1", 403},
        {"/v1/control", "Host: 127.0.0.1\r\nOrigin: null", 403},
        {"/v1/camera", "Host: 127.0.0.1\r\nSec-Fetch-Site: cross-site", 403},
        {"/v1/control", "Host: rebound.example", 403},
        {"/v2/control", NULL, 404},
        {"/v1/data", NULL, 409},
        {"/v1/control?station=me&", NULL, 400},
        {"/v1/control", "Host: localhost:8470", 101},
    };

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Peer) peer = knock(robot, CASES[i].path, CASES[i].headers);
        g_assert_cmpint(peer->http_status, ==, CASES[i].status);
    }
}

static void test_malformed(TestRobot *robot, gconstpointer unused)
{
    static const char *const MESSAGES[] = {
        "",
        "stop",
        "[]",
        "null",
        "{",
        "{}",
        "{'type':7}",
        "{'type':'dance'}",
        "{'type':'stop'}{}",
        "{'type':'manual','clock':0,'halts':0,'speed':1e999,'yaw_rate':0}",
        "{'type':'manual','clock':'now','halts':-1,'speed':[],'yaw_rate':{}}",
        "{'type':'start','clock':0,'halts':0,'run':'../x','plan':''}",
        "{'type':'speed-up','times':1e9}",
        ("{'type':'fetch','run':'" RUN "','sample':-1,'event':0}"),
        ("{'type':'fetch','run':'" RUN "','sample':0,'event':0}"),
        "{'type':'upload','plan':0}",
    };
    g_autoptr(Peer) control = knock(robot, "/v1/control", NULL);
    g_autofree char *deep = g_strnfill(60000, '[');

    stamp(control, 0);
    g_autoptr(Peer) data = knock(robot, "/v1/data", NULL);
    for (guint i = 0; i < G_N_ELEMENTS(MESSAGES); i++) {
        g_assert_nonnull(ask(control, "%s", MESSAGES[i]));
        g_assert_nonnull(ask(data, "%s", MESSAGES[i]));
    }
    g_assert_nonnull(ask(control, "%s", deep));
    send_frame(control, BINARY, "{\"type\":\"stop\"}");
    g_assert_true(await_message(control, "ack"));
    g_assert_cmpstr(state(control), ==, "idle");
    g_assert_null(ask(control, "{'type':'stop','id':9,'from':'a later version'}"));
    g_assert_cmpfloat(tl_json_get_number(control->ack, "id"), ==, 9);
    g_assert_cmpstr(state(control), ==, "stopped");
}

static void test_oversized(TestRobot *robot, gconstpointer unused)
{
    g_autofree char *filler = g_strnfill(70000, ' ');
    g_autoptr(Peer) at_once = knock(robot, "/v1/control", NULL);

    send_frame(at_once, TEXT, filler);
    g_assert_false(await_message(at_once, "ack"));

    g_autoptr(Peer) in_pieces = knock(robot, "/v1/control", NULL);
    send_frame(in_pieces, TEXT & ~0x80, filler + 30000);
    send_frame(in_pieces, 0x80, filler + 30000);
    g_assert_false(await_message(in_pieces, "ack"));

    g_autoptr(Peer) control = knock(robot, "/v1/control", NULL);
    stamp(control, 0);
    g_autoptr(Peer) data = knock(robot, "/v1/data", NULL);
    test_assert_contains(
        ask(data, "{'type':'upload','plan':'%064d','size':2e9,'offset':0,'data':'AA=='}", 0),
        "limit");
}

static char *route_text(void)
{
    g_autoptr(GBytes) route = test_route(100, 0);

    return g_strndup(g_bytes_get_data(route, NULL), g_bytes_get_size(route));
}

static void test_whole_or_not_at_all(TestRobot *robot, gconstpointer unused)
{
    g_autofree char *route = route_text();
    g_autoptr(GString) rash = g_string_new(route);
    g_autoptr(Peer) control = knock(robot, "/v1/control", NULL);

    g_assert_true(await_message(control, "status"));
    g_autoptr(Peer) data = knock(robot, "/v1/data", NULL);
    test_assert_contains(upload(data, route, strlen(route), route), "only watches");
    stamp(control, 0);
    g_assert_null(upload(data, route, strlen(route) / 2, route));
    test_assert_contains(upload(data, route, strlen(route), "another"), "checksum");
    test_assert_contains(upload(data, "{}", 2, "{}"), "malformed");

    /* The same line, moved 7 m north and through the obstacle. */
    g_assert_cmpuint(g_string_replace(rash, "[[0,0,0,100,0]]", "[[0,7,0,100,0]]", 0), ==, 1);
    test_assert_contains(upload(data, rash->str, rash->len, rash->str), "obstacle");
    stamp(control, 0);
    g_assert_cmpstr(tl_json_get_text(control->status, "plan"), ==, "");
}

static void test_repeats(TestRobot *robot, gconstpointer unused)
{
    g_autofree char *route = route_text();
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, route, -1);
    g_autoptr(Peer) control = knock(robot, "/v1/control", NULL);

    stamp(control, 0);
    g_autoptr(Peer) data = knock(robot, "/v1/data", NULL);
    g_assert_null(upload(data, route, strlen(route), route));
    test_assert_contains(
        ask(control, "{'type':'start',%s,'run':'" RUN "','plan':'%s'}", stamp(control, 3), hash),
        "late");

    const char *before = stamp(control, 0);
    for (int i = 0; i < 2; i++) {
        g_assert_null(
            ask(control, "{'type':'start',%s,'run':'" RUN "','plan':'%s'}", before, hash));
        g_assert_cmpstr(tl_json_get_text(control->status, "run"), ==, RUN);
    }
    g_assert_null(ask(control, "{'type':'pause','id':3}"));
    g_assert_null(ask(control, "{'type':'start',%s,'run':'" RUN "','plan':'%s'}", before, hash));
    g_assert_nonnull(ask(control, "{'type':'resume',%s,'run':'" RUN "'}", before));
    g_assert_cmpstr(state(control), ==, "paused");

    /* A Clear that was meant for an earlier Stop. */
    g_assert_null(ask(control, "{'type':'stop','id':4}"));
    before = stamp(control, 0);
    g_assert_null(ask(control, "{'type':'stop','id':5}"));
    g_assert_nonnull(ask(control, "{'type':'clear',%s}", before));
    g_assert_cmpstr(state(control), ==, "stopped");
    g_assert_null(ask(control, "{'type':'clear',%s}", stamp(control, 0)));
    g_assert_cmpstr(state(control), ==, "paused");
}

static void test_manual(TestRobot *robot, gconstpointer unused)
{
    g_autoptr(Peer) control = knock(robot, "/v1/control", NULL);

    g_assert_nonnull(
        ask(control, "{'type':'manual',%s,'speed':1,'yaw_rate':0}", stamp(control, -5)));
    while (tl_json_get_number(control->status, "clock") < 0.6)
        stamp(control, 0);
    g_assert_nonnull(
        ask(control, "{'type':'manual',%s,'speed':1,'yaw_rate':0}", stamp(control, 0.5)));
    g_assert_cmpstr(state(control), ==, "idle");
    while (ask(control, "{'type':'manual',%s,'speed':1,'yaw_rate':0}", stamp(control, 0)) != NULL)
        ;
    g_assert_cmpstr(state(control), ==, "manual");
    while (g_str_equal(state(control), "manual"))
        g_assert_true(await_message(control, "status"));
    g_assert_cmpstr(state(control), ==, "idle");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add("/protocol/turned-away", TestRobot, NULL, set_up, test_turned_away, tear_down);
    g_test_add("/protocol/malformed", TestRobot, NULL, set_up, test_malformed, tear_down);
    g_test_add("/protocol/oversized", TestRobot, NULL, set_up, test_oversized, tear_down);
    g_test_add("/protocol/whole-or-not-at-all", TestRobot, NULL, set_up, test_whole_or_not_at_all,
               tear_down);
    g_test_add("/protocol/repeats", TestRobot, NULL, set_up, test_repeats, tear_down);
    g_test_add("/protocol/manual", TestRobot, NULL, set_up, test_manual, tear_down);
    return g_test_run();
}
