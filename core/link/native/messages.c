/* What the messages have in common. */
#include "core/link/native/messages.h"

#include <glib/gi18n-lib.h>

#include "core/base/console.h"
#include "core/base/error.h"
#include "core/formats/route-json.h"

#define MOST_LETTERS 64

GString *tl_message_new(const char *type)
{
    GString *out = g_string_new("{");

    tl_json_put_text(out, "type", type);
    return out;
}

gboolean tl_message_fail(GError **error, const char *member)
{
    return tl_fail(error, TL_ERROR_FORMAT, _("“%s” is missing or malformed"), member);
}

char *tl_message_tidy_text(const char *text, glong most_letters)
{
    g_autofree char *line = tl_text_printable(text != NULL ? text : "");

    return g_utf8_substring(line, 0, MIN(g_utf8_strlen(line, -1), most_letters));
}

gboolean tl_message_get_uuid(JsonNode *object, const char *key, char id[TL_UUID_SIZE])
{
    const char *text = tl_json_get_text(object, key);

    return g_strlcpy(id, text != NULL && g_uuid_string_is_valid(text) ? text : "", TL_UUID_SIZE) >
           0;
}

gboolean tl_message_get_hash(JsonNode *object, const char *key, char hash[TL_HASH_SIZE])
{
    const char *text = tl_json_get_text(object, key);
    gboolean is_hash = text != NULL && strspn(text, "0123456789abcdef") == TL_HASH_SIZE - 1 &&
                       text[TL_HASH_SIZE - 1] == '\0';

    return g_strlcpy(hash, is_hash ? text : "", TL_HASH_SIZE) > 0;
}

void tl_driving_write(GString *out, const TlDriving *driving)
{
    tl_json_put_text(out, "controller", tl_controller_name(driving->controller));
    tl_json_put_flag(out, "carry_on", driving->carry_on);
    for (const TlParameter *number = tl_driving_parameters; number->key != NULL; number++)
        tl_json_put_number(out, number->key, tl_parameter_get(number, driving));
}

gboolean tl_driving_read(JsonNode *object, TlDriving *driving, GError **error)
{
    JsonNode *controller = tl_json_member(object, "controller");

    *driving = tl_driving_default();
    driving->carry_on = tl_json_get_flag(object, "carry_on");
    if (controller != NULL &&
        !tl_controller_from_name(tl_json_string(controller), &driving->controller))
        return tl_message_fail(error, "controller");
    for (const TlParameter *number = tl_driving_parameters; number->key != NULL; number++) {
        if (tl_json_member(object, number->key) != NULL)
            tl_parameter_set(number, driving, tl_json_get_number(object, number->key));
    }
    return tl_parameters_check(tl_driving_parameters, driving, error);
}

void tl_channels_write(GString *out, GStrv channels)
{
    tl_json_open(out, "channels", '[');
    for (; *channels != NULL; channels++) {
        tl_json_append_comma(out, "");
        tl_json_append_string(out, *channels);
    }
    g_string_append_c(out, ']');
}

GStrv tl_channels_read(JsonNode *object)
{
    JsonNode *names = tl_json_member(object, "channels");
    g_auto(GStrv) channels = g_new0(char *, TL_MAX_CHANNELS + 1);

    for (guint i = 0; i < tl_json_length(names); i++) {
        const char *name = tl_json_string(tl_json_element(names, i));

        if (i == TL_MAX_CHANNELS || name == NULL || *name == '\0')
            return NULL;
        channels[i] = tl_message_tidy_text(name, MOST_LETTERS);
    }
    return g_steal_pointer(&channels);
}

void tl_chunk_write(GString *out, GBytes *whole, gsize offset)
{
    gsize size = 0;
    const guchar *data = g_bytes_get_data(whole, &size);
    g_autofree char *text = g_base64_encode(data + offset, MIN(size - offset, TL_CHUNK));

    tl_json_put_number(out, "size", size);
    tl_json_put_number(out, "offset", offset);
    tl_json_put_text(out, "data", text);
}

gboolean tl_chunk_read(JsonNode *message, const char *sha256, GByteArray *so_far, GBytes **whole,
                       GError **error)
{
    const char *text = tl_json_get_text(message, "data");
    guint size = 0, offset = 0;
    gsize length = 0;
    g_autofree guchar *data = g_base64_decode(text != NULL ? text : "", &length);

    if (!tl_json_get_count(message, "size", &size))
        return tl_message_fail(error, "size");
    if (size > TL_ROUTE_MAX_BYTES)
        return tl_fail(error, TL_ERROR_LIMIT, _("The plan is over the limit of %d MB"),
                       (int)(TL_ROUTE_MAX_BYTES / TL_MEGABYTE));
    if (!tl_json_get_count(message, "offset", &offset) || offset > so_far->len)
        return tl_message_fail(error, "offset");
    if (length == 0 || offset + length > size)
        return tl_message_fail(error, "data");
    if (offset == 0 || offset + length > so_far->len)
        g_byte_array_append(g_byte_array_set_size(so_far, offset), data, length);
    if (so_far->len < size)
        return TRUE;

    g_autoptr(GBytes) bytes = g_bytes_new(so_far->data, so_far->len);
    g_autofree char *found = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
    g_byte_array_set_size(so_far, 0);
    if (!g_str_equal(found, sha256))
        return tl_fail(error, TL_ERROR_FORMAT, _("The plan does not match its checksum"));
    *whole = g_steal_pointer(&bytes);
    return TRUE;
}
