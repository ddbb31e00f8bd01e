/* For the parts of test-ntrip.c: a client, and what it has passed on. */
#pragma once

#include "core/link/ntrip.h"

/* The example of message 1005 in the RTCM 3 standard. */
#define STATION                                                                                    \
    "\xd3\x00\x13\x3e\xd7\xd3\x02\x02\x98\x0e\xde\xef\x34\xb4\xbd\x62\xac\x09\x41\x98\x6f\x33\x36" \
    "\x0b\x98"
#define STATION_SIZE (sizeof STATION - 1)

#define UNTIL(condition)                                                                           \
    for (gint64 limit = g_get_monotonic_time() + 60 * G_TIME_SPAN_SECOND; !(condition);            \
         pass_time())                                                                              \
    g_assert_cmpint(g_get_monotonic_time(), <, limit)

static inline void pass_time(void)
{
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(1000);
}

/* Every message that it passes on must be STATION. It is closed when the test ends. */
TlNtrip *listen_to(const char *before_port, guint port, const char *mount, double silence);

/* A GAsyncReadyCallback that puts a reference at `place`. */
void keep_result(GObject *source, GAsyncResult *result, gpointer place);
void await_result(GAsyncResult *const *place);

/* Waits for the source table. */
GPtrArray *list_mounts(const char *before_port, guint port, GError **error);

/* Waits until it has failed for good, with `part` in its problem. */
void assert_gives_up(TlNtrip *client, const char *part);

void add_str2str_test(void);
