/*
 * Against RTKLIB's caster. That listens on every interface, so the test runs itself again in a
 * network namespace which has only loopback.
 */
#include "tests/link/ntrip/listener.h"

#include <net/if.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>

#include "tests/support/files.h"

#define TEST "/ntrip/str2str"
#define OUTER_NETWORK "TOWLINE_OUTER_NETWORK"
#define CASTER_PORT 2101
#define BASE_PORT 2102

typedef struct {
    GSubprocess *process;
    GSocketConnection *base; /* what is written here is cast, and what clients send comes back */
} Caster;

static void raise_loopback(void)
{
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_DATAGRAM, 0, NULL);
    struct ifreq request = {.ifr_name = "lo", .ifr_flags = IFF_UP};

    g_assert_no_errno(ioctl(g_socket_get_fd(socket), SIOCSIFFLAGS, &request));
}

static void die_with_parent(gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

static Caster start_caster(void)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autoptr(GSocketClient) client =
        g_object_new(G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, NULL);
    g_autoptr(GError) error = NULL;
    Caster caster;

    g_subprocess_launcher_set_child_setup(launcher, die_with_parent, NULL, NULL);
    caster.process = g_subprocess_launcher_spawn(
        launcher, &error, "str2str", "-in", "tcpsvr://:" G_STRINGIFY(BASE_PORT), "-out",
        "ntripc://ann:secret@:" G_STRINGIFY(
            CASTER_PORT) "/BASE:Field;RTCM 3;1005;2;GPS;;DEU;52.25;9.50;1",
        "-b", "1", NULL);
    g_assert_no_error(error);
    UNTIL((caster.base = g_socket_client_connect_to_host(client, "127.0.0.1", BASE_PORT, NULL,
                                                         NULL)) != NULL);
    g_socket_set_blocking(g_socket_connection_get_socket(caster.base), FALSE);
    return caster;
}

static void stop_caster(Caster *caster)
{
    g_subprocess_force_exit(caster->process);
    g_subprocess_wait(caster->process, NULL, NULL);
    g_object_unref(caster->process);
    g_object_unref(caster->base);
}

/* Casts one message, and adds what has come back. Returns how many the client has had. */
static guint64 cast(const Caster *caster, TlNtrip *client, GString *upstream)
{
    GSocket *socket = g_socket_connection_get_socket(caster->base);
    char bytes[1024];
    gssize size = g_socket_receive(socket, bytes, sizeof bytes, NULL, NULL);

    g_string_append_len(upstream, bytes, MAX(size, 0));
    g_socket_send(socket, STATION, STATION_SIZE, NULL, NULL);
    g_usleep(2000);
    return tl_ntrip_view(client)->messages;
}

static void talk_to_caster(void)
{
    g_autoptr(GString) upstream = g_string_new(NULL);
    Caster caster = start_caster();
    TlNtrip *client = listen_to("ann:secret@127.0.0.1", CASTER_PORT, "BASE", 30);

    tl_ntrip_set_position(client,
                          &(TlSample){.trailer.at = {9.5, 52.25}, .fix = 1, .satellites = 9});
    UNTIL(cast(&caster, client, upstream) >= 20 &&
          strstr(upstream->str, "5215.0000000,N,00930.0000000,E,1,09"));
    g_assert_cmpuint(tl_ntrip_view(client)->version, ==, 1);

    assert_gives_up(listen_to("ann:wrong@127.0.0.1", CASTER_PORT, "BASE", 30), "password");
    assert_gives_up(listen_to("ann:secret@127.0.0.1", CASTER_PORT, "base", 30), "no mount point");

    g_autoptr(GPtrArray) points = list_mounts("127.0.0.1", CASTER_PORT, NULL);
    g_assert_cmpuint(points->len, ==, 1);
    g_assert_cmpstr(((TlMountPoint *)points->pdata[0])->mount, ==, "BASE");

    stop_caster(&caster);
    UNTIL(tl_ntrip_view(client)->state == TL_NTRIP_CONNECTING);

    guint64 before = tl_ntrip_view(client)->messages;
    caster = start_caster();
    UNTIL(cast(&caster, client, upstream) > before);
    stop_caster(&caster);
}

static gboolean succeeds(const char *const *arguments, char **environment, char **output)
{
    int status = 0;

    return g_spawn_sync(NULL, (char **)arguments, environment, G_SPAWN_SEARCH_PATH, NULL, NULL,
                        output, NULL, &status, NULL) &&
           g_spawn_check_wait_status(status, NULL);
}

static void test_str2str(void)
{
    g_autofree char *network = g_file_read_link("/proc/self/ns/net", NULL);
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *output = NULL;

    if (g_getenv(OUTER_NETWORK) != NULL) {
        g_assert_nonnull(network);
        g_assert_cmpstr(network, !=, g_getenv(OUTER_NETWORK));
        raise_loopback();
        talk_to_caster();
        return;
    }
    if (network == NULL ||
        !succeeds((const char *[]){"unshare", "-rn", "true", NULL}, NULL, NULL)) {
        g_test_skip("Network namespaces are refused here, and str2str is not run without one");
        return;
    }

    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), OUTER_NETWORK, network, TRUE);
    g_assert_true(
        succeeds((const char *[]){"unshare", "-rn", self, "-p", TEST, NULL}, environment, &output));
    test_assert_contains(output, "ok 1 " TEST);
}

void add_str2str_test(void)
{
    g_test_add_func(TEST, test_str2str);
}
