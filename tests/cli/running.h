/* Runs towline-cli in the test's own folder, as a script would. */
#pragma once

#include <sys/wait.h>

#include "core/formats/json.h"
#include "tests/support/files.h"

/* Standard output where `status` is 0, and else standard error, until the test ends. */
static inline const char *run(int status, const char *arguments)
{
    g_autofree char *line = g_strconcat("towline-cli ", arguments, NULL);
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    char *output = NULL, *messages = NULL;
    int ended = 0;

    g_free(words[0]);
    words[0] = g_strdup(g_getenv("TOWLINE_CLI"));
    g_assert_true(
        g_spawn_sync(test_path(""), words, NULL, 0, NULL, NULL, &output, &messages, &ended, NULL));
    g_test_queue_free(output);
    g_test_queue_free(messages);
    g_test_message("%s", messages);
    g_assert_true(WIFEXITED(ended));
    g_assert_cmpint(WEXITSTATUS(ended), ==, status);
    if (status != 0)
        g_assert_cmpstr(output, ==, "");
    return status == 0 ? output : messages;
}

static inline double number_in(const char *json, const char *key)
{
    g_autoptr(JsonNode) root = json_from_string(json, NULL);
    double value = 0;

    g_assert_true(tl_json_number(tl_json_member(root, key), &value));
    return value;
}
