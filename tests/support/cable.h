/* A device's end of a pseudo-terminal, behind a name that stays, as in /dev/serial/by-id. */
#pragma once

#include <glib.h>

typedef struct {
    const char *path;
    int fd, held; /* its end, or -1; and the other, held open so that it keeps its settings */
} TestCable;

/* At test_path(name), plugged in. */
TestCable test_cable_new(const char *name);
void test_cable_plug(TestCable *cable);
void test_cable_unplug(TestCable *cable);

/* What cannot go at once is lost, as on a wire. */
void test_cable_write(const TestCable *cable, const void *bytes, gsize size);
void test_cable_printf(const TestCable *cable, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Appends what has come. */
void test_cable_read(const TestCable *cable, GByteArray *bytes);

/* A new NMEA sentence: "$", the text, its checksum and a line ending. */
char *test_sentence(const char *format, ...) G_GNUC_PRINTF(1, 2);
