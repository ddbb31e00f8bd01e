/* What the robot sends to an instrument's logger, and takes from a camera. */
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <jpeglib.h>

#include "core/formats/json.h"
#include "core/link/nmea.h"
#include "core/robot/v4l2.h"
#include "tests/support/robot.h"

/* The last place that gpsd's decoder finds in the text. */
static JsonNode *decode(const char *sentences)
{
    g_autoptr(GSubprocess) decoder = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, "gpsdecode", NULL);
    g_autofree char *reports = NULL;

    g_assert_true(g_subprocess_communicate_utf8(decoder, sentences, NULL, &reports, NULL, NULL));

    const char *last = g_strrstr(reports, "{\"class\":\"TPV\"");
    g_assert_nonnull(last);
    g_autofree char *line = g_strndup(last, strcspn(last, "\r\n"));
    return json_from_string(line, NULL);
}

static void assert_at(const char *sentences, TlLonLat place, double within)
{
    g_autoptr(JsonNode) report = decode(sentences);

    g_assert_cmpfloat_with_epsilon(tl_json_get_number(report, "lon"), place.lon, within);
    g_assert_cmpfloat_with_epsilon(tl_json_get_number(report, "lat"), place.lat, within);
    g_assert_cmpfloat(tl_json_get_number(report, "status"), ==, 3); /* gpsd's RTK fixed */
}

static void test_gga(void)
{
    static const TlLonLat PLACES[] = {
        {9.5, 52.25}, {-85.123456789, -32.987654321}, {179.99999999999, 0.99999999999}};

    for (guint i = 0; i < G_N_ELEMENTS(PLACES); i++) {
        g_autoptr(GString) text = g_string_new(NULL);

        /* Up to and over midnight. */
        for (int tenth = -3; tenth < 3; tenth++) {
            g_autofree char *sentence = tl_nmea_gga(&(TlSample){
                86400 * 20000.0 + tenth * 0.1, {PLACES[i]}, TL_FIX_RTK, .satellites = 9});

            g_assert_cmpuint(strlen(sentence), <=, 82);
            g_string_append(text, sentence);
        }
        test_assert_contains(text->str, "$GPGGA,235959.90,");
        test_assert_contains(text->str, "$GPGGA,000000.00,");
        assert_at(text->str, PLACES[i], 2e-9);
    }

    g_autofree char *lost = tl_nmea_gga(&(TlSample){0, {PLACES[0]}, TL_FIX_NONE});
    test_assert_contains(lost, ",,,,,0,");
}

static void assert_hears_trailer(int fd)
{
    g_autoptr(GString) text = g_string_new(NULL);

    while (text->len < 300) {
        char bytes[256];
        gssize size = read(fd, bytes, sizeof bytes);

        g_assert_cmpint(size, >, 0);
        g_string_append_len(text, bytes, size);
    }
    /* To 0.3 m. The robot is 3 m from the trailer. */
    assert_at(text->str, (TlLonLat){9.5, 52.25}, 3e-6);
}

static void test_serial(void)
{
    TestRobot robot = {0};
    int line = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);

    g_assert_cmpint(unlockpt(line), ==, 0);
    g_autofree char *flag = g_strdup_printf("--nmea=%s:9600", ptsname(line));
    test_robot_start(&robot, flag, NULL);
    assert_hears_trailer(line);
    test_robot_end(&robot);
    close(line);
}

static void test_sockets(void)
{
    for (int is_tcp = 0; is_tcp <= 1; is_tcp++) {
        TestRobot robot = {0};
        g_autoptr(GSocket) logger = g_socket_new(
            G_SOCKET_FAMILY_IPV4, is_tcp ? G_SOCKET_TYPE_STREAM : G_SOCKET_TYPE_DATAGRAM, 0, NULL);
        g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);

        g_assert_true(g_socket_bind(logger, any_port, FALSE, NULL) &&
                      (!is_tcp || g_socket_listen(logger, NULL)));
        g_autoptr(GSocketAddress) bound = g_socket_get_local_address(logger, NULL);
        g_autofree char *flag =
            g_strdup_printf("--nmea=%s:127.0.0.1:%u", is_tcp ? "tcp" : "udp",
                            g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
        test_robot_start(&robot, flag, NULL);

        /* The second time, the logger has hung up. */
        for (int i = 0; i <= is_tcp; i++) {
            g_autoptr(GSocket) heard =
                is_tcp ? g_socket_accept(logger, NULL, NULL) : g_object_ref(logger);

            fcntl(g_socket_get_fd(heard), F_SETFL, 0);
            assert_hears_trailer(g_socket_get_fd(heard));
        }
        test_robot_end(&robot);
    }
}

/* The red, green and blue of the middle of the top row. */
static void read_top(GBytes *picture, int colour[3])
{
    struct jpeg_decompress_struct decoder;
    struct jpeg_error_mgr errors;

    decoder.err = jpeg_std_error(&errors);
    jpeg_create_decompress(&decoder);
    jpeg_mem_src(&decoder, g_bytes_get_data(picture, NULL), g_bytes_get_size(picture));
    jpeg_read_header(&decoder, TRUE);
    jpeg_start_decompress(&decoder);

    g_autofree guint8 *row = g_malloc((gsize)decoder.output_width * 3);
    jpeg_read_scanlines(&decoder, &row, 1);
    for (guint i = 0; i < 3; i++)
        colour[i] = row[decoder.output_width / 2 * 3 + i];
    jpeg_destroy_decompress(&decoder);
}

static void note_colour(int *colour, GBytes *picture)
{
    read_top(picture, colour);
}

/* The sky is blue, and the ground is not. */
static void test_stream(void)
{
    TestRobot robot = {0};
    g_autofree char *code =
        test_run(g_getenv("TOWLINE_ROBOT"), "--pair", "--identity", test_path("identity"), NULL);

    test_robot_start(&robot, "--secure", NULL);
    g_autoptr(TestStation) station =
        test_station_new(test_path("library"), TEST_STATION, robot.port, code);
    int top[3] = {0};

    g_signal_connect_swapped(station->link, "pictured", G_CALLBACK(note_colour), top);
    tl_link_watch(station->link, TRUE);
    test_await(top[2] > top[1]);
    tl_link_command(station->link, (TlCommand){TL_DO_AIM, .tilt_deg = -60});
    test_await(top[2] < top[1]);

    tl_link_watch(station->link, FALSE);
    test_idle(0.6);
    tl_link_command(station->link, (TlCommand){TL_DO_AIM, .tilt_deg = 30});
    tl_link_watch(station->link, TRUE);
    test_await(top[2] > top[1]);
    test_robot_end(&robot);
}

/* A driver with one buffer of 16 × 16 in YUYV, which pans to 90°. Its memory is a file. */
static struct {
    gboolean is_streaming, is_queued, is_unplugged;
    int pan;
} driver;

static int drive_camera(int fd, unsigned long request, void *argument)
{
    struct v4l2_queryctrl *range = argument;

    errno = driver.is_unplugged ? ENODEV : EINVAL;
    if (driver.is_unplugged)
        return -1;
    switch (request) {
    case VIDIOC_S_FMT:
        ((struct v4l2_format *)argument)->fmt.pix =
            (struct v4l2_pix_format){16, 16, V4L2_PIX_FMT_YUYV, .bytesperline = 32};
        return 0;
    case VIDIOC_REQBUFS:
        ((struct v4l2_requestbuffers *)argument)->count = 1;
        return 0;
    case VIDIOC_QUERYBUF:
        ((struct v4l2_buffer *)argument)->length = 512;
        return 0;
    case VIDIOC_QBUF:
        driver.is_queued = TRUE;
        return 0;
    case VIDIOC_STREAMON:
        driver.is_streaming = TRUE;
        return 0;
    case VIDIOC_DQBUF:
        g_assert_true(driver.is_streaming && driver.is_queued);
        driver.is_queued = FALSE;
        ((struct v4l2_buffer *)argument)->bytesused = 512;
        return 0;
    case VIDIOC_QUERYCTRL:
        range->maximum = 90 * 3600;
        return range->id == V4L2_CID_PAN_ABSOLUTE ? 0 : -1;
    case VIDIOC_S_CTRL:
        driver.pan = ((struct v4l2_control *)argument)->value;
        return 0;
    default:
        return -1;
    }
}

static void test_v4l2(void)
{
    guint8 red[512];
    int top[3];

    for (guint i = 0; i < sizeof red; i++)
        red[i] = (const guint8[]){76, 85, 76, 255}[i % 4];

    const char *device = test_file_bytes("video", red, sizeof red);
    g_autoptr(TlV4l2) opened = tl_v4l2_open(device, drive_camera, NULL);
    TlCamera camera = tl_v4l2_camera(opened);
    camera.aim(camera.self, 120, 10);
    g_assert_cmpint(driver.pan, ==, 324000);
    driver.is_unplugged = TRUE;
    g_assert_null(camera.grab(camera.self));
    driver.is_unplugged = FALSE;

    g_autoptr(GBytes) picture = camera.grab(camera.self);
    read_top(picture, top);
    g_assert_true(top[0] > 245 && top[1] < 10 && top[2] < 10);
    g_assert_null(tl_v4l2_open(device, NULL, NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/devices/gga", test_gga);
    g_test_add_func("/devices/serial", test_serial);
    g_test_add_func("/devices/sockets", test_sockets);
    g_test_add_func("/devices/stream", test_stream);
    g_test_add_func("/devices/v4l2", test_v4l2);
    return g_test_run();
}
