/* Ports that are read as well as written, and the live NMEA parser. */
#include <gio/gnetworking.h>

#include "core/base/error.h"
#include "core/link/nmea.h"
#include "core/link/port.h"
#include "tests/support/cable.h"
#include "tests/support/robot.h"

typedef struct {
    TlPort *port;
    GString *heard;
    guint closings;
} Ear;

static void on_received(const guint8 *bytes, gsize size, gpointer ear)
{
    g_string_append_len(((Ear *)ear)->heard, (const char *)bytes, (gssize)size);
}

static void on_closed(const char *trouble, gpointer ear)
{
    ((Ear *)ear)->closings++;
}

static Ear *ear_new(const char *kind, guint16 number)
{
    g_autofree char *name =
        number > 0 ? g_strdup_printf("%s:127.0.0.1:%u", kind, number) : g_strdup(kind);
    Ear *ear = g_memdup2(&(Ear){tl_port_new(name, NULL), g_string_new(NULL)}, sizeof(Ear));

    tl_port_set_retry(ear->port, 0.02);
    tl_port_watch(ear->port, &(TlPortHandlers){NULL, on_received, on_closed}, ear);
    return ear;
}

static void ear_free(Ear *ear)
{
    tl_port_free(ear->port);
    g_string_free(ear->heard, TRUE);
    g_free(ear);
    test_idle(0.02);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ear, ear_free)

static GSocket *bind_loopback(GSocketType type, guint16 *number)
{
    GSocket *socket = g_socket_new(G_SOCKET_FAMILY_IPV4, type, G_SOCKET_PROTOCOL_DEFAULT, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(socket, any, FALSE, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    *number = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return socket;
}

static guint16 find_free_port(GSocketType type)
{
    guint16 number = 0;

    g_object_unref(bind_loopback(type, &number));
    return number;
}

static void test_names(void)
{
    static const char *const GOOD[] = {"/dev/serial/by-path/pci-0:1.0-port0",
                                       "/dev/ttyS0:4800",
                                       "udpin:0.0.0.0:14550",
                                       "tcp:[::1]:5760",
                                       "gpsd",
                                       "gpsd:pi:1"};
    static const char *const BAD[] = {"",      "ttyS0",      "/dev/ttyS0:1234", "tcp:host",
                                      "gpsd:", "udp::14550", "udpin:14550",     "udpin:host:14550"};

    for (guint i = 0; i < G_N_ELEMENTS(GOOD); i++) {
        g_autoptr(TlPort) port = tl_port_new(GOOD[i], NULL);
        g_assert_cmpstr(tl_port_get_name(port), ==, GOOD[i]);
    }
    for (guint i = 0; i < G_N_ELEMENTS(BAD); i++) {
        GError *error = NULL;

        g_assert_null(tl_port_new(BAD[i], &error));
        test_assert_failure(&error, TL_ERROR_INVALID, "is not a port");
    }
}

static void test_serial(void)
{
    TestCable cable = test_cable_new("device");

    test_cable_printf(&cable, "stale");
    test_idle(0.05);
    g_autoptr(Ear) ear = ear_new(cable.path, 0);
    for (guint round = 1; round <= 2; round++) {
        test_await(tl_port_is_open(ear->port));
        g_assert_null(tl_port_get_trouble(ear->port));
        test_cable_printf(&cable, "%u\r\n", round);
        test_await(strchr(ear->heard->str, (int)('0' + round)) != NULL);

        test_cable_unplug(&cable);
        test_await(!tl_port_is_open(ear->port) &&
                   strstr(tl_port_get_trouble(ear->port), "No such file") != NULL);
        test_assert_contains(tl_port_get_trouble(ear->port), cable.path);
        g_assert_false(tl_port_send(ear->port, "lost", 4));
        test_cable_plug(&cable);
    }
    g_assert_cmpstr(ear->heard->str, ==, "1\r\n2\r\n");

    test_await(tl_port_is_open(ear->port));
    g_autoptr(Ear) rival = ear_new(cable.path, 0);
    test_await(rival->closings > 0);
    test_assert_contains(tl_port_get_trouble(rival->port), "Close the other program");
    test_cable_unplug(&cable);
}

static void test_queue(void)
{
    TestCable cable = test_cable_new("device");
    g_autoptr(Ear) ear = ear_new(cable.path, 0);
    g_autoptr(GByteArray) sent = g_byte_array_new();
    g_autoptr(GByteArray) arrived = g_byte_array_new();
    guint8 block[333];

    test_await(tl_port_is_open(ear->port));
    for (guint i = 0; tl_port_send(ear->port, memset(block, (int)i, sizeof block), sizeof block);
         i++) {
        g_byte_array_append(sent, block, sizeof block);
        g_assert_cmpuint(i, <, 1000);
    }
    g_assert_cmpuint(tl_port_count_waiting(ear->port), <=, TL_PORT_QUEUE);
    g_assert_true(tl_port_write(ear->port, "late", 4, NULL));
    test_await((test_cable_read(&cable, arrived), arrived->len >= sent->len));
    g_assert_cmpmem(arrived->data, arrived->len, sent->data, sent->len);
    g_assert_cmpuint(tl_port_count_waiting(ear->port), ==, 0);
    test_cable_unplug(&cable);
}

static void assert_receives(GSocket *socket, const char *expected, GSocketAddress **sender)
{
    char text[64] = "";

    test_await(g_socket_condition_check(socket, G_IO_IN) != 0);
    g_socket_receive_from(socket, sender, text, sizeof text - 1, NULL, NULL);
    g_assert_cmpstr(text, ==, expected);
}

static void test_tcp(void)
{
    guint16 number = 0;
    g_autoptr(GSocket) server = bind_loopback(G_SOCKET_TYPE_STREAM, &number);
    g_autoptr(Ear) ear = ear_new("tcp", number);

    test_await(ear->closings > 0);
    test_assert_contains(tl_port_get_trouble(ear->port), "refused");
    test_idle(0.1);
    g_assert_cmpuint(ear->closings, ==, 1);
    g_socket_listen(server, NULL);
    for (guint round = 1; round <= 2; round++) {
        test_await(g_socket_condition_check(server, G_IO_IN) != 0 && tl_port_is_open(ear->port));

        g_autoptr(GSocket) peer = g_socket_accept(server, NULL, NULL);
        g_assert_true(tl_port_send(ear->port, "ping", 4));
        assert_receives(peer, "ping", NULL);
        g_socket_send(peer, "bye", 3, NULL, NULL);
        g_socket_close(peer, NULL);
        test_await(ear->closings == round + 1);
    }
    g_assert_cmpstr(ear->heard->str, ==, "byebye");
}

static void test_udp(void)
{
    guint16 number = find_free_port(G_SOCKET_TYPE_DATAGRAM);
    g_autoptr(Ear) caller = ear_new("udp", number);
    g_autoptr(Ear) stranger = ear_new("udp", number);

    test_await(tl_port_is_open(caller->port) && tl_port_is_open(stranger->port));
    tl_port_send(caller->port, "nobody", 6);
    test_await(tl_port_get_trouble(caller->port) != NULL);

    g_autoptr(Ear) listener = ear_new("udpin", number);
    test_await(tl_port_is_open(listener->port));
    g_assert_false(tl_port_send(listener->port, "to whom", 7));
    g_assert_true(tl_port_send(caller->port, "one", 3));
    g_assert_true(tl_port_send(stranger->port, "other", 5));
    g_assert_true(tl_port_send(caller->port, "two", 3));
    test_await(listener->heard->len >= 6);
    g_assert_cmpstr(listener->heard->str, ==, "onetwo");
    g_assert_true(tl_port_send(listener->port, "back", 4));
    test_await(g_str_equal(caller->heard->str, "back"));
    g_assert_null(tl_port_get_trouble(caller->port));

    g_autoptr(Ear) second = ear_new("udpin", number);
    test_await(second->closings > 0);
    test_assert_contains(tl_port_get_trouble(second->port), "Close the other program");
}

static void feed(TlNmeaParser *parser, const char *text, double now)
{
    for (const char *at = text; *at != '\0'; at++)
        tl_nmea_parser_feed(parser, (const guint8 *)at, 1, now);
}

static void say(TlNmeaParser *parser, const char *body, double now)
{
    g_autofree char *sentence = test_sentence("%s", body);

    feed(parser, sentence, now);
}

static void test_nmea(void)
{
    g_autoptr(TlNmeaParser) parser = tl_nmea_parser_new(NULL, NULL);
    const TlNmeaFacts *facts = tl_nmea_parser_get_facts(parser);

    feed(parser, "\xb5\x62$\x01{\"class\":\"VERSION\"}\r\n$GPGGA,1200", 0);
    say(parser, "GNRMC,235959.50,A,3330.0,S,07045.0,W,2.0,271.5,311224,,,R,V", 1);
    say(parser, "GBGGA,000000.25,3330.0,S,07045.0,W,4,21,0.7,512.5,M,30.1,M,1.5,0001", 2);
    say(parser, "GPTHS,360.0,A", 3);
    g_assert_cmpfloat(facts->position.at.lon, ==, -70.75);
    g_assert_cmpfloat(facts->position.at.lat, ==, -33.5);
    g_assert_cmpfloat(facts->position.fix, ==, 4);
    g_assert_cmpfloat(facts->position.correction_age, ==, 1.5);
    g_assert_cmpfloat(facts->time, ==, 1735689600.25); /* 2025 has begun */
    g_assert_cmpfloat_with_epsilon(facts->course.speed, 2 * 1852.0 / 3600, 1e-12);
    g_assert_cmpfloat(facts->heading.degrees, ==, 0);
    g_assert_true(facts->course.heard == 1 && facts->position.heard == 2 &&
                  facts->heading.heard == 3);

    feed(parser, "$GPHDT,10.0,T*00\r\n$GPHDT,10.0,T\r\n", 4);
    g_assert_cmpfloat(facts->heading.heard, ==, 3);
    g_assert_cmpuint(facts->damaged, ==, 3);

    say(parser, "GPVTG,45.0,T,,M,1.9,N,3.6,K,D", 5);
    g_assert_cmpfloat_with_epsilon(facts->course.speed, 1, 1e-12);
    say(parser, "GPVTG,45.0,T,,M,1.9,N,3.6,K,N", 6);
    say(parser, "GPTHS,12.0,V", 6);
    say(parser, "GPGGA,000001.00,3330.0,S,07045.0,W,0,03,,,M,,M,,", 6);
    g_assert_true(isnan(facts->course.degrees) && isnan(facts->heading.degrees) &&
                  isnan(facts->position.at.lon));
    g_assert_cmpfloat(facts->position.fix, ==, TL_FIX_NONE);
}

/* Without -G it listens on loopback alone. */
static void test_gpsd(void)
{
    TestCable cable = test_cable_new("receiver");
    guint16 number = find_free_port(G_SOCKET_TYPE_STREAM);
    g_autofree char *port = g_strdup_printf("%u", number);
    g_autoptr(Ear) ear = ear_new("gpsd", number);
    g_autoptr(TlNmeaParser) parser = tl_nmea_parser_new(NULL, NULL);
    const TlNmeaFacts *facts = tl_nmea_parser_get_facts(parser);

    test_await(ear->closings > 0);
    test_assert_contains(tl_port_get_trouble(ear->port), "Check that gpsd is running");

    /*
     * It is kept off the system's bus and the shared memory of any other gpsd. It gives up being
     * root, which would clear the signal that ends it with the test.
     */
    g_autofree char *no_bus =
        g_strconcat("DBUS_SYSTEM_BUS_ADDRESS=unix:path=", test_path("no-bus"), NULL);
    GSubprocess *gpsd = test_spawn((const char *const[]){"env", no_bus, "GPSD_SHM_KEY=0x546f776c",
                                                         "timeout", "70", "/usr/sbin/gpsd", "-N",
                                                         "-n", "-b", "-S", port, cable.path, NULL});
    for (guint i = 0; isnan(facts->heading.degrees) || facts->position.fix == TL_FIX_NONE; i++) {
        g_autofree char *gga = test_sentence(
            "GNGGA,1200%05.2f,5215.0000060,N,00930.0,E,4,21,0.7,80.0,M,45.0,M,1.0,0001", i * 0.05);
        g_autofree char *hdt = test_sentence("GNHDT,123.45,T");

        g_assert_cmpuint(i, <, 1200);
        test_cable_printf(&cable, "%s%s", gga, hdt);
        test_idle(0.05);
        feed(parser, ear->heard->str, i);
        g_string_truncate(ear->heard, 0);
    }
    g_assert_cmpfloat_with_epsilon(facts->position.at.lat, 52.2500001, 1e-11);
    g_assert_cmpfloat(facts->position.fix, ==, TL_FIX_RTK);
    g_assert_cmpfloat(facts->heading.degrees, ==, 123.45);
    g_assert_false(tl_port_send(ear->port, "?DEVICES;\n", 10));

    test_signal(gpsd, SIGTERM);
    test_await(!tl_port_is_open(ear->port));
    g_subprocess_wait(gpsd, NULL, NULL);
    g_object_unref(gpsd);
    test_cable_unplug(&cable);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/ports/names", test_names);
    g_test_add_func("/ports/serial", test_serial);
    g_test_add_func("/ports/queue", test_queue);
    g_test_add_func("/ports/tcp", test_tcp);
    g_test_add_func("/ports/udp", test_udp);
    g_test_add_func("/ports/nmea", test_nmea);
    g_test_add_func("/ports/gpsd", test_gpsd);
    return g_test_run();
}
