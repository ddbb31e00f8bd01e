#include "core/formats/table/names.h"

#include <string.h>

/* The more telling come first: "Latitude (N)" is a latitude, and "X (north)" a northing. */
static const char *const WORDS[] = {
    [TL_COLUMN_LONGITUDE] = (" lon long lng longitude longitud longitudine lange laenge langengrad "
                             "lengtegraad londd longdd "),
    [TL_COLUMN_LATITUDE] =
        " lat latitude latitud latitudine breite breitengrad breedtegraad latdd ",
    [TL_COLUMN_EASTING] = " easting eastings east e este est ost ostwert rechtswert rechts utme ",
    [TL_COLUMN_NORTHING] = " northing northings north n norte nord nordwert hochwert hoch utmn ",
    [TL_COLUMN_X] = " x xcoord coordx utmx ",
    [TL_COLUMN_Y] = " y ycoord coordy utmy ",
    [TL_COLUMN_ZONE] = " zone utmzone ",
    [TL_COLUMN_CRS] = " crs epsg srid srs ",
    [TL_COLUMN_GEOMETRY] = " wkt geometry geom ",
};

/* Words that leave the meaning as it is. */
static const char FILLERS[] =
    " m metres meters metre meter ft feet foot us usft ftus sft survey deg degree degrees dd dms "
    "ddm decimal dec grad wgs etrs nad utm grid gps gnss coord coords coordinate point pos "
    "position "
    "the in n s e w north south east west x y ";

static const char LONE_LETTERS[] = " e n est ";

/* In lower case without accents, cut at anything but a letter and before a capital in camelCase. */
static char **words_of(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, MIN(strlen(name), 200));
    g_autofree char *plain = g_utf8_normalize(valid, -1, G_NORMALIZE_ALL);
    g_autoptr(GString) spaced = g_string_new(NULL);
    char before = ' ';

    for (const char *at = plain; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);

        if (g_unichar_ismark(letter))
            continue;
        if ((!g_unichar_isalpha(letter) || (g_ascii_isupper(*at) && g_ascii_islower(before))) &&
            !g_str_has_suffix(spaced->str, " "))
            g_string_append_c(spaced, ' ');
        if (g_unichar_isalpha(letter))
            g_string_append_unichar(spaced, g_unichar_tolower(letter));
        before = *at;
    }
    return g_strsplit(g_strstrip(spaced->str), " ", -1);
}

static gboolean is_among(const char *word, const char *words)
{
    g_autofree char *spaced = g_strconcat(" ", word, " ", NULL);

    return word[0] != '\0' && strstr(words, spaced) != NULL;
}

gboolean tl_column_has_word(const char *name, const char *words)
{
    g_auto(GStrv) own = words_of(name);

    for (guint i = 0; own[i] != NULL; i++) {
        if (is_among(own[i], words))
            return TRUE;
    }
    return FALSE;
}

gboolean tl_column_is_called(const char *name, const char *words)
{
    g_auto(GStrv) own = words_of(name);
    g_autofree char *whole = g_strjoinv("", own);

    return is_among(whole, words);
}

TlColumnMeaning tl_column_meaning(const char *name, guint *strength)
{
    g_auto(GStrv) words = words_of(name);
    g_autofree char *whole = g_strjoinv("", words);

    for (TlColumnMeaning meaning = TL_COLUMN_LONGITUDE; meaning < TL_COLUMN_MEANINGS; meaning++) {
        const char *found = NULL;
        guint strangers = 0;

        *strength = 3;
        if (is_among(whole, WORDS[meaning]))
            return meaning;
        for (guint i = 0; words[i] != NULL; i++) {
            if (found == NULL && is_among(words[i], WORDS[meaning]))
                found = words[i];
            else
                strangers += !is_among(words[i], FILLERS);
        }
        *strength = strangers == 0 ? 2 : 1;
        if (found != NULL && (strangers == 0 || !is_among(found, LONE_LETTERS)))
            return meaning;
    }
    *strength = 0;
    return TL_COLUMN_OTHER;
}

double tl_column_unit(const char *name)
{
    if (tl_column_has_word(name, " ft feet foot usft ftus sft "))
        return 0.3048;
    return tl_column_has_word(name, " m metres meters metre meter ") ? 1 : 0;
}
