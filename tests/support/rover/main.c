/* The test rover as a program, to try the window or towline-robot against. */
#include "tests/support/rover/socket.h"

/* A quiet field, with something buried every 7 m. */
static double sense(TlPoint at)
{
    double apart = hypot(remainder(at.x, 7), remainder(at.y, 7));

    return 48000 + 120 / pow(1 + apart * apart, 1.5);
}

static gboolean set_all(TestRover *rover, char **settings)
{
    for (; settings != NULL && *settings != NULL; settings++) {
        g_auto(GStrv) halves = g_strsplit(*settings, "=", 2);

        if (g_strv_length(halves) != 2)
            return FALSE;
        test_rover_set(rover, halves[0], g_ascii_strtod(halves[1], NULL));
    }
    return TRUE;
}

int main(int argc, char **argv)
{
    TlGeoPose place = {{9.5, 52.25}, 0};
    int udp = -1, udp_listen = -1, tcp = 5760, capacity = 655, speed_up = 1;
    gboolean pty = FALSE, armed = FALSE, hitch = FALSE;
    g_autofree char *passphrase = NULL;
    g_auto(GStrv) settings = NULL;
    const GOptionEntry entries[] = {
        {"tcp", 0, 0, G_OPTION_ARG_INT, &tcp, "Listen on this TCP port (5760)", "PORT"},
        {"udp", 0, 0, G_OPTION_ARG_INT, &udp, "Send to a station on this UDP port", "PORT"},
        {"udp-listen", 0, 0, G_OPTION_ARG_INT, &udp_listen, "Listen on this UDP port", "PORT"},
        {"pty", 0, 0, G_OPTION_ARG_NONE, &pty, "Use a pseudo-terminal"},
        {"lat", 0, 0, G_OPTION_ARG_DOUBLE, &place.at.lat, "Where it stands", "DEGREES"},
        {"lon", 0, 0, G_OPTION_ARG_DOUBLE, &place.at.lon, "Where it stands", "DEGREES"},
        {"heading", 0, 0, G_OPTION_ARG_DOUBLE, &place.heading_deg, "From north", "DEGREES"},
        {"armed", 0, 0, G_OPTION_ARG_NONE, &armed, "Start armed"},
        {"hitch", 0, 0, G_OPTION_ARG_NONE, &hitch, "Send the default rig's hitch angle"},
        {"capacity", 0, 0, G_OPTION_ARG_INT, &capacity, "Of its mission (655)", "ITEMS"},
        {"speed-up", 0, 0, G_OPTION_ARG_INT, &speed_up, "Run faster than the clock", "TIMES"},
        {"passphrase", 0, 0, G_OPTION_ARG_STRING, &passphrase, "Sign frames", "TEXT"},
        {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &settings, "Such as WP_RADIUS=0.2", "NAME=VALUE"},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("- a stand-in for ArduPilot Rover");

    g_option_context_add_main_entries(context, entries, NULL);

    gboolean is_good = g_option_context_parse(context, &argc, &argv, NULL);
    g_autoptr(TestRover) rover =
        is_good && tl_lonlat_is_valid(place.at) ? test_rover_new(place) : NULL;
    if (rover == NULL || !set_all(rover, settings)) {
        g_printerr("Bad arguments; see --help\n");
        return 2;
    }
    rover->is_armed = armed;
    rover->capacity = capacity;
    rover->sensor = sense;
    rover->hitch_offset = 0.95;
    rover->tongue = hitch ? 2.11 : 0;

    TestRoverMedium medium = pty               ? TEST_ROVER_PTY
                             : udp >= 0        ? TEST_ROVER_UDP
                             : udp_listen >= 0 ? TEST_ROVER_UDP_LISTEN
                                               : TEST_ROVER_TCP;
    g_autoptr(TestRoverSocket) socket = test_rover_socket_new(rover, medium,
                                                              udp >= 0          ? udp
                                                              : udp_listen >= 0 ? udp_listen
                                                                                : tcp,
                                                              passphrase);
    socket->speed_up = MAX(speed_up, 1);
    g_print("%s\n", socket->name);
    for (;;)
        g_main_context_iteration(NULL, TRUE);
}
