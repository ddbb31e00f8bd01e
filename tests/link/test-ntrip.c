/* Corrections, against a caster of canned replies on loopback. */
#include "core/base/error.h"
#include "core/keyring/keyring.h"
#include "core/link/ntrip/rtcm.h"
#include "tests/link/ntrip/listener.h"
#include "tests/support/files.h"

/* RFC 7617's example. */
#define ALADDIN "Aladdin:open sesame@127.0.0.1"
#define ALADDIN_CODED "QWxhZGRpbjpvcGVuIHNlc2FtZQ=="

#define CHUNKED "HTTP/1.1 200 OK\r\nNtrip-Version: Ntrip/2.0\r\nTransfer-Encoding: Chunked\r\n"
#define TEXT(literal) g_bytes_new_static(literal, sizeof(literal) - 1)

typedef struct {
    GSocketService *service;
    GTlsCertificate *certificate; /* NULL for none */
    GBytes *reply;
    GString *heard;
    gboolean hangs_up; /* after its reply */
    guint calls;
    guint16 port;
} Mock;

typedef struct {
    Mock *mock;
    GIOStream *stream;
    gboolean has_replied;
    char buffer[1024];
} Visit;

static void read_more(Visit *visit);

static void on_read(GObject *stream, GAsyncResult *result, gpointer data)
{
    Visit *visit = data;
    Mock *mock = visit->mock;
    gssize size = g_input_stream_read_finish(G_INPUT_STREAM(stream), result, NULL);

    g_string_append_len(mock->heard, visit->buffer, MAX(size, 0));
    if (size > 0 && !visit->has_replied && g_str_has_suffix(mock->heard->str, "\r\n\r\n")) {
        visit->has_replied = TRUE;
        g_output_stream_write_all(g_io_stream_get_output_stream(visit->stream),
                                  g_bytes_get_data(mock->reply, NULL),
                                  g_bytes_get_size(mock->reply), NULL, NULL, NULL);
    }
    if (size > 0 && !(visit->has_replied && mock->hangs_up)) {
        read_more(visit);
        return;
    }
    g_object_unref(visit->stream);
    g_free(visit);
}

static void read_more(Visit *visit)
{
    g_input_stream_read_async(g_io_stream_get_input_stream(visit->stream), visit->buffer,
                              sizeof visit->buffer, G_PRIORITY_DEFAULT, NULL, on_read, visit);
}

static gboolean on_incoming(GSocketService *service, GIOStream *stream, GObject *source, Mock *mock)
{
    Visit *visit = g_new0(Visit, 1);

    mock->calls++;
    visit->mock = mock;
    visit->stream = mock->certificate != NULL
                        ? g_tls_server_connection_new(stream, mock->certificate, NULL)
                        : g_object_ref(stream);
    read_more(visit);
    return TRUE;
}

/* Takes `reply`. A mock lasts as long as the program, since visits may outlast a test. */
static Mock *start_mock(GBytes *reply, gboolean hangs_up)
{
    static Mock mocks[20];
    static guint count;
    g_autoptr(GSocketAddress) here = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocketAddress) bound = NULL;

    g_assert_cmpuint(count, <, G_N_ELEMENTS(mocks));

    Mock *mock = &mocks[count++];
    *mock = (Mock){g_socket_service_new(), NULL, reply, g_string_new(NULL), hangs_up};
    g_assert_true(g_socket_listener_add_address(G_SOCKET_LISTENER(mock->service), here,
                                                G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL,
                                                &bound, NULL));
    mock->port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    g_signal_connect(mock->service, "incoming", G_CALLBACK(on_incoming), mock);
    return mock;
}

static void test_addresses(void)
{
    static const char *const GOOD[][3] = {
        {" caster.test ", "ntrip://caster.test:2101/", NULL},
        {"https://caster.test/A", "ntrips://caster.test:443/A", NULL},
        {"ann@mail.test:p@:s/5%@Caster.test:80/My%20Base",
         "ntrip://ann@mail.test@caster.test:80/My%20Base", "p@:s/5%"},
        {"NTRIP://ann@[::1]:2102/B", "ntrip://ann@[::1]:2102/B", NULL},
    };
    static const char *const BAD[] = {"",
                                      "/A",
                                      "ftp://ann:hidden@caster.test",
                                      "ann:hidden@",
                                      "ann:hidden",
                                      "caster.test:70000",
                                      "a b",
                                      "a\r\nb"};

    for (guint i = 0; i < G_N_ELEMENTS(GOOD); i++) {
        g_autofree char *password = NULL;
        g_autoptr(TlCaster) caster = tl_caster_parse(GOOD[i][0], &password, NULL);
        g_autofree char *text = tl_caster_to_string(caster);

        g_assert_cmpstr(text, ==, GOOD[i][1]);
        g_assert_cmpstr(password, ==, GOOD[i][2]);
    }
    for (guint i = 0; i < G_N_ELEMENTS(BAD); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(tl_caster_parse(BAD[i], NULL, &error));
        g_assert_null(strstr(error->message, "hidden"));
    }
}

static void test_rtcm(void)
{
    /* Noise, an empty message, a false start, a spoilt message, and three sound ones. */
    static const char STREAM[] =
        "\r\n\xd3\xff\xd3\0\0\x47\xea\x4b\xd3\0\x20" STATION "\xd3\0\x13\x3e\xd7" STATION STATION;
    g_autoptr(GByteArray) held = g_byte_array_new();
    guint count = 0;

    g_assert_cmphex(tl_rtcm_checksum((const guint8 *)"123456789", 9), ==, 0xcde703);
    for (gsize i = 0; i < sizeof STREAM - 1; i++) {
        g_byte_array_append(held, (const guint8 *)STREAM + i, 1);
        for (GBytes *message; (message = tl_rtcm_take(held)) != NULL;
             g_bytes_unref(message), count++)
            g_assert_cmpmem(g_bytes_get_data(message, NULL), g_bytes_get_size(message), STATION,
                            STATION_SIZE);
    }
    g_assert_cmpuint(count, ==, 3);
}

static void test_version_2(void)
{
    /* The second message lies across two chunks. */
    GString *reply = g_string_new(CHUNKED "Content-Type: gnss/data\r\n\r\n1E;note\r\n");
    g_string_append_len(reply, STATION STATION, 30);
    g_string_append(reply, "\r\n14\r\n");
    g_string_append_len(reply, &STATION[5], 20);

    Mock *mock = start_mock(g_string_free_to_bytes(g_string_append(reply, "\r\n")), FALSE);
    TlNtrip *client = listen_to(ALADDIN, mock->port, "My%0D%0ABase", 60);
    const TlNtripView *view = tl_ntrip_view(client);

    g_assert_true(isinf(tl_ntrip_get_age(client)));
    UNTIL(view->messages == 2);
    g_assert_true(view->state == TL_NTRIP_STREAMING && view->version == 2 && view->problem == NULL);
    g_assert_true(
        g_str_has_prefix(mock->heard->str, "GET /My%0D%0ABase HTTP/1.1\r\nHost: 127.0.0.1:"));
    test_assert_contains(mock->heard->str, "\r\nNtrip-Version: Ntrip/2.0\r\n");
    test_assert_contains(mock->heard->str, "\r\nUser-Agent: NTRIP ");
    test_assert_contains(mock->heard->str, "\r\nAuthorization: Basic " ALADDIN_CODED "\r\n");

    tl_ntrip_set_position(client, &(TlSample){.trailer.at = {1, 1}, .fix = TL_FIX_NONE});
    tl_ntrip_set_position(client, &(TlSample){.trailer.at = {-9.5, -52.25}, .fix = 1});
    UNTIL(g_regex_match_simple("\r\n\r\n(\\$GPGGA,[0-9.]+,5215.0+,S,00930.0+,W,1,.*\r\n){3}",
                               mock->heard->str, 0, 0));
    g_assert_cmpfloat(tl_ntrip_get_age(client), >=, 0.1);
    g_assert_cmpuint(mock->calls, ==, 1);
}

static void test_reconnects(void)
{
    Mock *mock = start_mock(TEXT("ICY 200 OK\r\n" STATION), TRUE);
    TlNtrip *client = listen_to(ALADDIN, mock->port, "A", 60);
    const TlNtripView *view = tl_ntrip_view(client);

    tl_ntrip_set_position(client, &(TlSample){.trailer.at = {9.5, 52.25}, .fix = 1});
    UNTIL(view->messages >= 2);
    test_assert_contains(mock->heard->str, "\r\nNtrip-GGA: $GPGGA,");

    /* A base that goes off the air is waited for. */
    g_autoptr(GBytes) stream = mock->reply;
    mock->reply = TEXT("HTTP/1.1 404 Not Found\r\n\r\n");
    UNTIL(view->problem != NULL && strstr(view->problem, "off the air") != NULL);
    g_assert_cmpint(view->state, ==, TL_NTRIP_CONNECTING);
    g_bytes_unref(mock->reply);
    mock->reply = g_bytes_ref(stream);

    guint64 before = view->messages;
    UNTIL(view->messages > before);
}

static void test_troubles(void)
{
    static const char *const PASSING[][2] = {
        {"", "does not answer."},
        {"ICY 200 OK\r\n\r\n", "no fix yet"},
        {"ICY 200 OK\r\n$GPTXT,not corrections\r\n", "does not send RTCM 3"},
        {"HTTP/1.1 503 Busy\r\n\r\n", "error 503"},
        {"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n<p>Sign in", "as a caster does"},
    };
    static const char *const FINAL[][2] = {
        {"HTTP/1.1 401 " ALADDIN_CODED "\r\n\r\n",
         "refused the user name or password. Check both."},
        {"HTTP/1.1 404 Not Found\r\n\r\n", "no mount point “A”"},
        {"SOURCETABLE 200 OK\r\n\r\nENDSOURCETABLE\r\n", "no mount point “A”"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(FINAL); i++) {
        Mock *mock = start_mock(g_bytes_new_static(FINAL[i][0], strlen(FINAL[i][0])), FALSE);
        TlNtrip *client = listen_to(ALADDIN, mock->port, "A", 60);

        assert_gives_up(client, FINAL[i][1]);
        g_assert_null(strstr(tl_ntrip_view(client)->problem, ALADDIN_CODED));
        g_assert_true(tl_ntrip_view(client)->is_password_wrong == (i == 0));
    }
    for (guint i = 0; i < G_N_ELEMENTS(PASSING); i++) {
        Mock *mock = start_mock(g_bytes_new_static(PASSING[i][0], strlen(PASSING[i][0])), FALSE);
        const TlNtripView *view = tl_ntrip_view(listen_to(ALADDIN, mock->port, "A", 0.2));

        UNTIL(mock->calls > 1 && view->problem != NULL &&
              strstr(view->problem, PASSING[i][1]) != NULL);
    }
}

static void test_table(void)
{
    Mock *mock = start_mock(
        TEXT("HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\nCAS;caster.test;2101\r\n"
             "STR;VRS;A\";\"B;RTCM 3.2;1005(10);2;GPS;Net;USA;32.60;274.50;1;1\r\n"
             "STR;OLD;M\xfcnster;CMR\r\nSTR;\r\nENDSOURCETABLE\r\n"),
        FALSE);
    g_autoptr(GPtrArray) points = list_mounts("127.0.0.1", mock->port, NULL);
    GError *error = NULL;

    g_assert_cmpuint(points->len, ==, 2);

    const TlMountPoint *network = points->pdata[0], *old = points->pdata[1];
    g_assert_cmpstr(network->format, ==, "RTCM 3.2");
    g_assert_true(network->needs_gga && tl_lonlat_equal(network->at, (TlLonLat){-85.5, 32.6}));
    g_assert_true(!old->needs_gga && isnan(old->at.lon) && g_utf8_validate(old->place, -1, NULL));

    g_assert_null(list_mounts("127.0.0.1", start_mock(TEXT("SSH-2.0\r\n"), TRUE)->port, &error));
    test_assert_failure(&error, TL_ERROR_FAILED, "as a caster does");

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GAsyncResult) result = NULL;
    Mock *mute = start_mock(TEXT(""), FALSE);
    tl_caster_list_async(&(TlCaster){(char *)"127.0.0.1", mute->port}, NULL, cancellable,
                         keep_result, &result);
    UNTIL(mute->heard->len > 0);
    g_cancellable_cancel(cancellable);
    await_result(&result);
    g_assert_null(tl_caster_list_finish(result, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_error_free(error);
}

static void test_tls(void)
{
    const char *key = test_path("key.pem"), *certificate = test_path("certificate.pem");
    Mock *mock = start_mock(TEXT("ICY 200 OK\r\n" STATION), FALSE);

    g_free(test_run("openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj",
                    "/CN=caster", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out",
                    certificate, NULL));
    mock->certificate = g_tls_certificate_new_from_files(certificate, key, NULL);
    g_assert_nonnull(mock->certificate);
    assert_gives_up(listen_to("ntrips://" ALADDIN, mock->port, "A", 60), "certificate");
    g_assert_cmpstr(mock->heard->str, ==, "");

    g_autoptr(GTlsDatabase) trusted = g_tls_file_database_new(certificate, NULL);
    g_tls_backend_set_default_database(g_tls_backend_get_default(), trusted);

    const TlNtripView *view = tl_ntrip_view(listen_to("ntrips://" ALADDIN, mock->port, "A", 60));
    UNTIL(view->messages == 1);
}

static gboolean store(const char *account, const char *password, GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;

    tl_keyring_store_async(account, password, NULL, keep_result, &result);
    await_result(&result);
    return tl_keyring_store_finish(result, error);
}

static void assert_password(const char *account, const char *expected)
{
    g_autoptr(GAsyncResult) result = NULL;

    tl_keyring_lookup_async(account, NULL, keep_result, &result);
    await_result(&result);

    g_autofree char *password = tl_keyring_lookup_finish(result, NULL);
    g_assert_cmpstr(password, ==, expected);
}

static void test_no_keyring(void)
{
    GError *error = NULL;

    assert_password("ann", NULL);
    g_assert_false(store("ann", "secret", &error));
    test_assert_failure(&error, TL_ERROR_FAILED, "until Towline closes");
    assert_password("ann", "secret");
    assert_password("bob", NULL);
    g_assert_true(store("ann", NULL, NULL));
    assert_password("ann", NULL);
}

int main(int argc, char **argv)
{
    /* The keyring of whoever runs this is never touched. */
    g_setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/ntrip/addresses", test_addresses);
    g_test_add_func("/ntrip/rtcm", test_rtcm);
    g_test_add_func("/ntrip/version-2", test_version_2);
    g_test_add_func("/ntrip/reconnects", test_reconnects);
    g_test_add_func("/ntrip/troubles", test_troubles);
    g_test_add_func("/ntrip/table", test_table);
    g_test_add_func("/ntrip/tls", test_tls);
    g_test_add_func("/ntrip/no-keyring", test_no_keyring);
    add_str2str_test();
    return g_test_run();
}
