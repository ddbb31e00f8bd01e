#include "tests/support/cable.h"

#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "tests/support/files.h"

TestCable test_cable_new(const char *name)
{
    TestCable cable = {test_path(name)};

    test_cable_plug(&cable);
    return cable;
}

void test_cable_plug(TestCable *cable)
{
    struct termios line;

    cable->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    g_assert_cmpint(cable->fd, >=, 0);
    g_assert_cmpint(unlockpt(cable->fd), ==, 0);
    cable->held = open(ptsname(cable->fd), O_RDWR | O_NOCTTY | O_CLOEXEC);
    g_assert_cmpint(tcgetattr(cable->held, &line), ==, 0);
    cfmakeraw(&line);
    g_assert_cmpint(tcsetattr(cable->held, TCSANOW, &line), ==, 0);
    g_assert_cmpint(symlink(ptsname(cable->fd), cable->path), ==, 0);
}

void test_cable_unplug(TestCable *cable)
{
    if (cable->fd < 0)
        return;
    unlink(cable->path);
    close(cable->held);
    close(cable->fd);
    cable->fd = cable->held = -1;
}

void test_cable_write(const TestCable *cable, const void *bytes, gsize size)
{
    if (cable->fd >= 0 && write(cable->fd, bytes, size) < 0)
        g_assert_cmpint(errno, ==, EAGAIN);
}

void test_cable_printf(const TestCable *cable, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    test_cable_write(cable, text, strlen(text));
}

void test_cable_read(const TestCable *cable, GByteArray *bytes)
{
    guint8 part[4096];

    for (gssize size; cable->fd >= 0 && (size = read(cable->fd, part, sizeof part)) > 0;)
        g_byte_array_append(bytes, part, (guint)size);
}

char *test_sentence(const char *format, ...)
{
    va_list arguments;
    guint sum = 0;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const char *at = text; *at != '\0'; at++)
        sum ^= (guchar)*at;
    return g_strdup_printf("$%s*%02X\r\n", text, sum);
}
