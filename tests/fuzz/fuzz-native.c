/* The native link's messages, in both directions, and the route that it carries. */
#include "tests/fuzz/targets.h"

#include "core/formats/route-json.h"
#include "core/link/native/messages.h"

/* Takes a message whose object is still open. What we write must be JSON. */
static JsonNode *send_on(GString *message)
{
    g_autoptr(GString) text = g_string_append_c(message, '}');
    JsonNode *root = tl_json_parse(text, NULL);

    g_assert_nonnull(root);
    fuzz_accepted++;
    return root;
}

static void read_control(JsonNode *root)
{
    g_autoptr(TlRobotInfo) info = tl_hello_read(root, NULL);
    TlCommand command;
    TlStatus status;

    g_array_unref(tl_approach_read(root));
    if (info != NULL) {
        g_assert_cmpuint(g_strv_length(info->channels), <=, TL_MAX_CHANNELS);
        g_assert_true(g_utf8_validate(info->name, -1, NULL));
    }
    if (tl_command_read(root, &command, NULL)) {
        g_autoptr(JsonNode) again = send_on(tl_command_write(&command));
        TlCommand same;

        g_assert_true(isfinite(command.motion.speed) && isfinite(command.motion.yaw_rate));
        g_assert_true(tl_command_read(again, &same, NULL));
        g_assert_cmpint(same.kind, ==, command.kind);
    }
    if (tl_status_read(root, &status)) {
        GString *message = tl_message_new("status");
        TlStatus same;

        tl_status_write(message, &status, TL_MAX_CHANNELS);
        g_autoptr(JsonNode) again = send_on(message);
        g_assert_true(tl_status_read(again, &same));
        g_assert_cmpint(same.state, ==, status.state);
    }
}

static void read_data(JsonNode *root)
{
    g_autoptr(TlRunPart) part = tl_part_read(root);
    g_autoptr(GByteArray) so_far = g_byte_array_new();
    g_autoptr(GBytes) whole = NULL;
    char hash[TL_HASH_SIZE];

    tl_message_get_hash(root, "plan", hash);
    tl_chunk_read(root, hash, so_far, &whole, NULL);
    if (part != NULL) {
        GString *message = tl_message_new("ack");

        tl_part_write(message, part);
        g_autoptr(JsonNode) again = send_on(message);
        g_autoptr(TlRunPart) same = tl_part_read(again);
        g_assert_nonnull(same);
        g_assert_cmpuint(same->samples->len, ==, part->samples->len);
    }
}

void fuzz_native(const guint8 *bytes, gsize size)
{
    g_autoptr(GBytes) text = g_bytes_new(bytes, size);
    g_autoptr(JsonNode) root = tl_json_parse_bytes(text, NULL);

    if (root == NULL)
        return;
    read_control(root);
    read_data(root);
    if (tl_json_member(root, "site") != NULL) {
        g_autoptr(GError) error = NULL;
        g_autoptr(TlPlan) plan = tl_route_read(text, &error);

        g_assert_true((plan == NULL) == (error != NULL));
    }
}
