#include "config.h"

#include "core/base/console.h"

#include <glib/gi18n.h>
#include <langinfo.h>
#include <locale.h>

void tl_console_set_up(void)
{
    setlocale(LC_ALL, "");
    /* Numbers are printed as flags take them. */
    setlocale(LC_NUMERIC, "C");
    /* With no locale set, GLib would refuse or garble every name that is not ASCII. */
    if (g_str_equal(nl_langinfo(CODESET), "ANSI_X3.4-1968"))
        setlocale(LC_CTYPE, "C.UTF-8");
    bindtextdomain(GETTEXT_PACKAGE, TL_LOCALE_DIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}

char *tl_text_printable(const char *text)
{
    char *copy = g_utf8_make_valid(text, -1);

    for (char *at = copy; *at != '\0'; at++) {
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    }
    return copy;
}
