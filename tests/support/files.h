/* Files and plans for tests. Call g_test_init() with G_TEST_OPTION_ISOLATE_DIRS. */
#pragma once

#include "core/model/plan.h"

/* A path in the test's own folder, which goes when the test ends. Not to be freed. */
const char *test_path(const char *name);

/* Each returns test_path(name). */
const char *test_file(const char *name, const char *text);
const char *test_file_bytes(const char *name, gconstpointer bytes, gsize size);

/* Free it. */
char *test_file_text(const char *path);

/* Rewrites the file with the first `old`, which must be there, replaced. */
void test_file_edit(const char *path, const char *old, const char *replacement);

/* Runs a program, which must succeed, and returns what it printed. Free it. */
char *test_run(const char *program, ...) G_GNUC_NULL_TERMINATED;

void test_assert_contains(const char *text, const char *part);

/* That `error` has `code` in TL_ERROR and `part` in its message. Clears it. */
void test_assert_failure(GError **error, int code, const char *part);

/* That one of the strings holds `part`. */
void test_assert_warned(const GPtrArray *warnings, const char *part);

/*
 * A plan laid out by hand on a 40 × 60 m field with a 4 × 4 m obstacle: `passes` of 30 m, at most
 * four, joined by half circles of 4 m radius, and one gap.
 */
TlPlan *test_plan_new(guint passes);
