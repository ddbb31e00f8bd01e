/* JSON: reading with json-glib, without trusting the document's shape, and quick writing. */
#pragma once

#include <json-glib/json-glib.h>

#include "core/formats/file.h"

#define TL_JSON_MAX_BYTES (64 * TL_MEGABYTE)

/* The error names the line and the cause. */
JsonNode *tl_json_parse(const GString *text, GError **error);
JsonNode *tl_json_parse_bytes(GBytes *text, GError **error);
JsonNode *tl_json_read(const char *path, const char *encoding, GPtrArray *warnings, GError **error);

/* Each takes NULL, and gives NULL, 0 or FALSE where the node is missing or of another type. */
JsonNode *tl_json_member(JsonNode *object, const char *name);
JsonNode *tl_json_element(JsonNode *array, guint index);
guint tl_json_length(JsonNode *array);
const char *tl_json_string(JsonNode *node);
gboolean tl_json_number(JsonNode *node, double *value); /* finite */
gboolean tl_json_boolean(JsonNode *node, gboolean *value);
gboolean tl_json_is_array(JsonNode *node);
gboolean tl_json_is_absent(JsonNode *node); /* TRUE for NULL and for null */

/* The first `count` elements of an array, which must all be numbers. */
gboolean tl_json_numbers(JsonNode *array, double *values, guint count);

void tl_json_append_string(GString *out, const char *text);

/* With as many digits as it takes to read back as the same double. */
void tl_json_append_exact(GString *out, double value);

/* An array of exact numbers. */
void tl_json_append_numbers(GString *out, const double *values, guint count);

/* `"key":`, after a comma unless it opens its object. */
void tl_json_append_key(GString *out, const char *key);

/* A comma unless the next element opens its array, and then `space`. */
void tl_json_append_comma(GString *out, const char *space);

/* Members of an object that is open at the end of `out`. `text` may be NULL, which is "". */
void tl_json_put_text(GString *out, const char *key, const char *text);
void tl_json_put_flag(GString *out, const char *key, gboolean flag);
void tl_json_put_number(GString *out, const char *key, double value);
void tl_json_open(GString *out, const char *key, char bracket);

/* A member that is missing or of another type gives NULL, FALSE, NaN and FALSE. */
const char *tl_json_get_text(JsonNode *object, const char *key);
gboolean tl_json_get_flag(JsonNode *object, const char *key);
double tl_json_get_number(JsonNode *object, const char *key);
gboolean tl_json_get_count(JsonNode *object, const char *key, guint *count); /* 0 to 2³¹ − 1 */
