#include "core/robot/devices/keys.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/formats/file.h"

struct TlKeys {
    GKeyFile *file;
    const char *group;
    GHashTable *known; /* for each group that was entered, a GPtrArray of the keys asked for */
    GError *mistake;
};

/* GKeyFile would take the last of two such keys, and gives no line numbers. */
static gboolean check_lines(const char *text, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *group = NULL;

    for (guint i = 0; lines[i] != NULL; i++) {
        char *line = g_strstrip(lines[i]), *equals = strchr(line, '=');

        if (*line == '\0' || *line == '#')
            continue;
        if (*line == '[' && g_str_has_suffix(line, "]")) {
            group = line;
            continue;
        }
        if (equals == NULL || group == NULL || strcspn(line, "[]") < (gsize)(equals - line))
            return tl_fail(error, TL_ERROR_FORMAT,
                           _("Line %u must be a [group], a “key = value” under one, or a comment "
                             "that starts with #"),
                           i + 1);
        *equals = '\0';
        if (!g_hash_table_add(seen, g_strconcat(group, g_strchomp(line), NULL)))
            return tl_fail(error, TL_ERROR_FORMAT,
                           _("Line %u sets %s %s a second time; remove one of the two"), i + 1,
                           group, line);
    }
    return TRUE;
}

TlKeys *tl_keys_open(const char *path, GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *text = NULL;
    gsize size = 0;

    if (!tl_file_check(path, TL_MEGABYTE, error) || !g_file_get_contents(path, &text, &size, error))
        return NULL;
    if (!g_utf8_validate_len(text, size, NULL)) {
        tl_fail(error, TL_ERROR_FORMAT, _("This is not text in UTF-8; save it as that"));
        return NULL;
    }

    const char *start = g_str_has_prefix(text, "\xef\xbb\xbf") ? text + 3 : text;
    if (!check_lines(start, error) ||
        !g_key_file_load_from_data(file, start, strlen(start), G_KEY_FILE_NONE, error))
        return NULL;

    TlKeys keys = {
        g_steal_pointer(&file), NULL,
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref)};
    return g_memdup2(&keys, sizeof keys);
}

static gboolean check_group(TlKeys *keys, const char *group, GError **error)
{
    GPtrArray *known = g_hash_table_lookup(keys->known, group);
    g_auto(GStrv) given = g_key_file_get_keys(keys->file, group, NULL, NULL);

    if (known == NULL) {
        g_autofree char **groups = (char **)g_hash_table_get_keys_as_array(keys->known, NULL);
        g_autofree char *list = g_strjoinv(", ", groups);

        return tl_fail(error, TL_ERROR_INVALID, _("There is no group [%s]. The groups are: %s"),
                       group, list);
    }
    for (guint i = 0; given[i] != NULL; i++) {
        if (g_ptr_array_find_with_equal_func(known, given[i], g_str_equal, NULL))
            continue;

        g_autofree char *list = g_strjoinv(", ", (char **)known->pdata);
        return tl_fail(error, TL_ERROR_INVALID, _("[%s] has no key “%s”. Its keys are: %s"), group,
                       given[i], list);
    }
    return TRUE;
}

gboolean tl_keys_finish(TlKeys *keys, GError **error)
{
    g_auto(GStrv) groups = g_key_file_get_groups(keys->file, NULL);
    gboolean is_sound = TRUE;

    /* A misspelt key comes first, since it explains a missing one. */
    for (guint i = 0; is_sound && groups[i] != NULL; i++)
        is_sound = check_group(keys, groups[i], error);
    if (is_sound && keys->mistake != NULL) {
        g_propagate_error(error, g_steal_pointer(&keys->mistake));
        is_sound = FALSE;
    }
    g_clear_error(&keys->mistake);
    g_hash_table_unref(keys->known);
    g_key_file_unref(keys->file);
    g_free(keys);
    return is_sound;
}

gboolean tl_keys_enter(TlKeys *keys, const char *group)
{
    keys->group = group;
    if (!g_hash_table_contains(keys->known, group))
        g_hash_table_insert(keys->known, (char *)group,
                            g_ptr_array_new_null_terminated(1, NULL, TRUE));
    return g_key_file_has_group(keys->file, group);
}

gboolean tl_keys_has(TlKeys *keys, const char *key)
{
    GPtrArray *known = g_hash_table_lookup(keys->known, keys->group);

    if (!g_ptr_array_find_with_equal_func(known, key, g_str_equal, NULL))
        g_ptr_array_add(known, (char *)key);
    return g_key_file_has_key(keys->file, keys->group, key, NULL);
}

void tl_keys_refuse(TlKeys *keys, const char *key, const char *format, ...)
{
    va_list arguments;

    if (keys->mistake != NULL)
        return;
    va_start(arguments, format);
    keys->mistake = g_error_new_valist(TL_ERROR, TL_ERROR_INVALID, format, arguments);
    va_end(arguments);
    g_prefix_error(&keys->mistake, "[%s] %s: ", keys->group, key);
}

char *tl_keys_text(TlKeys *keys, const char *key)
{
    if (!tl_keys_has(keys, key) || keys->mistake != NULL)
        return NULL;

    g_autofree char *text = g_strstrip(g_key_file_get_value(keys->file, keys->group, key, NULL));
    if (*text == '\0')
        tl_keys_refuse(keys, key, _("Give it a value, or remove the line"));
    else if (strstr(text, " #") != NULL || strstr(text, "\t#") != NULL)
        tl_keys_refuse(keys, key, _("Put the comment on a line of its own"));
    return keys->mistake == NULL ? g_steal_pointer(&text) : NULL;
}

GStrv tl_keys_list(TlKeys *keys, const char *key)
{
    g_autofree char *text = tl_keys_text(keys, key);
    GStrv items = text != NULL ? g_strsplit(text, ",", -1) : NULL;

    for (guint i = 0; items != NULL && items[i] != NULL; i++)
        g_strstrip(items[i]);
    return items;
}

double tl_keys_number(TlKeys *keys, const char *key, double least, double most, double fallback)
{
    g_autofree char *text = tl_keys_text(keys, key);
    double value = fallback;

    if (text == NULL || (tl_number_parse(text, &value) && value >= least && value <= most))
        return value;

    char from[G_ASCII_DTOSTR_BUF_SIZE], to[G_ASCII_DTOSTR_BUF_SIZE];
    tl_keys_refuse(keys, key, _("Give a number from %s to %s, not “%s”"),
                   g_ascii_formatd(from, sizeof from, "%g", least),
                   g_ascii_formatd(to, sizeof to, "%g", most), text);
    return fallback;
}

int tl_keys_integer(TlKeys *keys, const char *key, int least, int most, int fallback)
{
    double value = tl_keys_number(keys, key, least, most, fallback);

    if (value != floor(value))
        tl_keys_refuse(keys, key, _("Give a whole number"));
    return (int)value;
}

guint tl_keys_numbers(TlKeys *keys, const char *key, double *values, guint room)
{
    g_auto(GStrv) items = tl_keys_list(keys, key);
    guint count = 0;

    for (; items != NULL && items[count] != NULL; count++) {
        if (count == room) {
            tl_keys_refuse(keys, key, _("Give no more than %u; the decimal mark is a point"), room);
            return 0;
        }
        if (!tl_number_parse(items[count], &values[count])) {
            tl_keys_refuse(keys, key, _("Give numbers with commas between them, not “%s”"),
                           items[count]);
            return 0;
        }
    }
    return count;
}

int tl_keys_choice(TlKeys *keys, const char *key, const char *words, int fallback)
{
    g_autofree char *text = tl_keys_text(keys, key);
    g_auto(GStrv) choices = g_strsplit(words, ", ", -1);

    if (text == NULL)
        return fallback;
    for (int i = 0; choices[i] != NULL; i++) {
        if (g_str_equal(text, choices[i]))
            return i;
    }
    tl_keys_refuse(keys, key, _("“%s” is not one of: %s"), text, words);
    return fallback;
}
