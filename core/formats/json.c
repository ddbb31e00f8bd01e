#include "core/formats/json.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/formats/text.h"

#define MAX_DEPTH 64

static gboolean broken(GError **error, guint line, const char *cause)
{
    return tl_fail(error, TL_ERROR_FORMAT, _("Broken JSON on line %u: %s"), line, cause);
}

/* Moves from an opening quote to the closing one. */
static gboolean skip_string(const char **at)
{
    for ((*at)++; **at != '"'; (*at)++) {
        *at += **at == '\\';
        if (**at == '\0' || **at == '\n')
            return FALSE;
    }
    return TRUE;
}

/*
 * json-glib recurses without limit, passes over text after the document, and describes the
 * commonest faults in terms of its grammar. This finds them first.
 */
static gboolean check_structure(const char *text, GError **error)
{
    char closers[MAX_DEPTH];
    guint depth = 0, line = 1;
    char last = '\0';

    for (const char *at = text; *at != '\0'; at++) {
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
        if (g_ascii_isspace(*at))
            continue;
        if (depth == 0 && last != '\0')
            return broken(error, line, _("there is more text after the end of the document"));

        gboolean after_value = last == '"' || last == ']' || last == '}' || g_ascii_isalnum(last);
        if (after_value && (*at == '"' || *at == '[' || *at == '{'))
            return broken(error, line, _("a comma or colon is missing"));
        if (*at == '"') {
            if (!skip_string(&at))
                return broken(error, line,
                              _("a quotation is never closed; is the file cut short?"));
        } else if (*at == '[' || *at == '{') {
            if (depth == MAX_DEPTH)
                return broken(error, line, _("brackets are nested too deeply"));
            closers[depth++] = *at == '[' ? ']' : '}';
        } else if (*at == ']' || *at == '}') {
            if (last == ',')
                return broken(error, line, _("there is a comma before a closing bracket"));
            if (depth == 0 || closers[--depth] != *at)
                return broken(error, line, _("a closing bracket does not match the opening one"));
        } else if (*at == '\'' || *at == '/' || (guchar)*at >= 0x80) {
            return broken(error, line, _("text must be in straight double quotes"));
        }
        last = *at;
    }
    if (last == '\0')
        return tl_fail(error, TL_ERROR_FORMAT, _("The file is empty"));
    return depth == 0 || broken(error, line, _("it ends too soon; the file is cut short"));
}

JsonNode *tl_json_parse(const GString *text, GError **error)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) cause = NULL;

    if (!check_structure(text->str, error))
        return NULL;
    if (json_parser_load_from_data(parser, text->str, (gssize)text->len, &cause))
        return json_parser_steal_root(parser);

    /* The message runs "<data>:LINE:COLUMN: Parse error: CAUSE". */
    const char *line = strchr(cause->message, ':');
    const char *words = g_strrstr(cause->message, ": ");
    broken(error, line ? (guint)g_ascii_strtoull(line + 1, NULL, 10) : 1,
           words ? words + 2 : cause->message);
    return NULL;
}

JsonNode *tl_json_parse_bytes(GBytes *text, GError **error)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(text, &size);
    g_autoptr(GString) copy = g_string_new_len(data, (gssize)size);

    if (g_utf8_validate_len(copy->str, copy->len, NULL))
        return tl_json_parse(copy, error);
    tl_fail(error, TL_ERROR_FORMAT, _("It is not UTF-8 text"));
    return NULL;
}

JsonNode *tl_json_read(const char *path, const char *encoding, GPtrArray *warnings, GError **error)
{
    if (!tl_file_check(path, TL_JSON_MAX_BYTES, error))
        return NULL;

    g_autoptr(GString) text = tl_text_read(path, encoding, G_MAXSIZE, warnings, error);
    return text != NULL ? tl_json_parse(text, error) : NULL;
}

JsonNode *tl_json_member(JsonNode *object, const char *name)
{
    if (object == NULL || !JSON_NODE_HOLDS_OBJECT(object))
        return NULL;
    return json_object_get_member(json_node_get_object(object), name);
}

gboolean tl_json_is_array(JsonNode *node)
{
    return node != NULL && JSON_NODE_HOLDS_ARRAY(node);
}

gboolean tl_json_is_absent(JsonNode *node)
{
    return node == NULL || JSON_NODE_HOLDS_NULL(node);
}

guint tl_json_length(JsonNode *array)
{
    return tl_json_is_array(array) ? json_array_get_length(json_node_get_array(array)) : 0;
}

JsonNode *tl_json_element(JsonNode *array, guint index)
{
    if (index >= tl_json_length(array))
        return NULL;
    return json_array_get_element(json_node_get_array(array), index);
}

static gboolean holds(JsonNode *node, GType type)
{
    return node != NULL && json_node_get_value_type(node) == type;
}

const char *tl_json_string(JsonNode *node)
{
    return holds(node, G_TYPE_STRING) ? json_node_get_string(node) : NULL;
}

gboolean tl_json_number(JsonNode *node, double *value)
{
    if (!holds(node, G_TYPE_DOUBLE) && !holds(node, G_TYPE_INT64))
        return FALSE;
    if (!isfinite(json_node_get_double(node)))
        return FALSE;
    *value = json_node_get_double(node);
    return TRUE;
}

gboolean tl_json_boolean(JsonNode *node, gboolean *value)
{
    if (!holds(node, G_TYPE_BOOLEAN))
        return FALSE;
    *value = json_node_get_boolean(node);
    return TRUE;
}

gboolean tl_json_numbers(JsonNode *array, double *values, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (!tl_json_number(tl_json_element(array, i), &values[i]))
            return FALSE;
    }
    return TRUE;
}

void tl_json_append_string(GString *out, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    g_string_append_c(out, '"');
    for (const char *at = valid; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(out, '\\');
        if ((guchar)*at < 0x20)
            g_string_append_printf(out, "\\u%04x", *at);
        else
            g_string_append_c(out, *at);
    }
    g_string_append_c(out, '"');
}

void tl_json_append_exact(GString *out, double value)
{
    if (isfinite(value))
        tl_number_append_exact(out, value);
    else
        g_string_append(out, "null");
}

void tl_json_append_numbers(GString *out, const double *values, guint count)
{
    g_string_append_c(out, '[');
    for (guint i = 0; i < count; i++) {
        tl_json_append_comma(out, "");
        tl_json_append_exact(out, values[i]);
    }
    g_string_append_c(out, ']');
}

void tl_json_append_comma(GString *out, const char *space)
{
    if (out->len > 0 && out->str[out->len - 1] != '[' && out->str[out->len - 1] != '{')
        g_string_append_c(out, ',');
    g_string_append(out, space);
}

void tl_json_append_key(GString *out, const char *key)
{
    tl_json_append_comma(out, "");
    tl_json_append_string(out, key);
    g_string_append_c(out, ':');
}

void tl_json_put_text(GString *out, const char *key, const char *text)
{
    tl_json_append_key(out, key);
    tl_json_append_string(out, text != NULL ? text : "");
}

void tl_json_put_flag(GString *out, const char *key, gboolean flag)
{
    tl_json_append_key(out, key);
    g_string_append(out, flag ? "true" : "false");
}

void tl_json_put_number(GString *out, const char *key, double value)
{
    tl_json_append_key(out, key);
    tl_json_append_exact(out, value);
}

void tl_json_open(GString *out, const char *key, char bracket)
{
    tl_json_append_key(out, key);
    g_string_append_c(out, bracket);
}

const char *tl_json_get_text(JsonNode *object, const char *key)
{
    return tl_json_string(tl_json_member(object, key));
}

gboolean tl_json_get_flag(JsonNode *object, const char *key)
{
    gboolean flag = FALSE;

    return tl_json_boolean(tl_json_member(object, key), &flag) && flag;
}

double tl_json_get_number(JsonNode *object, const char *key)
{
    double value = NAN;

    tl_json_number(tl_json_member(object, key), &value);
    return value;
}

gboolean tl_json_get_count(JsonNode *object, const char *key, guint *count)
{
    double value = tl_json_get_number(object, key);

    if (!(value >= 0 && value <= G_MAXINT32 && value == floor(value)))
        return FALSE;
    *count = (guint)value;
    return TRUE;
}
