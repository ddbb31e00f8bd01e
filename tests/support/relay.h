/* Passes TCP on from one port of loopback to another, as a radio would, on threads of its own. */
#pragma once

#include <gio/gio.h>

typedef struct TestRelay TestRelay;

TestRelay *test_relay_new(guint16 to_port);
void test_relay_free(TestRelay *relay);
guint16 test_relay_port(const TestRelay *relay);

/* Nothing gets through while it is cut, and neither end is told. Mending resets what was open. */
void test_relay_cut(TestRelay *relay, gboolean is_cut);

/* Each connection then carries no more than this, each way. */
void test_relay_throttle(TestRelay *relay, guint bytes_a_second);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestRelay, test_relay_free)
