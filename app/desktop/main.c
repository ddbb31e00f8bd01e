#include "config.h"

#include <glib/gi18n.h>
#include <locale.h>

#include "app/desktop/application.h"

#define EXIT_USAGE 2

static int complain(int status, const char *message)
{
    g_printerr("towline: %s\n", message);
    return status;
}

int main(int argc, char **argv)
{
    g_autofree char *library = NULL;
    g_auto(GStrv) files = NULL;
    gboolean wants_version = FALSE;
    const GOptionEntry flags[] = {
        {"library", 0, 0, G_OPTION_ARG_FILENAME, &library,
         N_("Use this library of missions and rigs"), N_("FILE")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &wants_version, N_("Print the version")},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files, NULL, N_("[FILE]")},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;

    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, TL_LOCALE_DIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);

    g_option_context_set_summary(context, _("Plan surveys for a robot that tows a sensor.\n"
                                            "FILE, a site or plan, is imported and shown."));
    g_option_context_add_main_entries(context, flags, GETTEXT_PACKAGE);
    if (!g_option_context_parse(context, &argc, &argv, &error))
        return complain(EXIT_USAGE, error->message);
    if (wants_version) {
        g_print("towline %s\n", TL_VERSION);
        return EXIT_SUCCESS;
    }
    if (files != NULL && g_strv_length(files) > 1)
        return complain(EXIT_USAGE, _("Give one file at most"));

    g_set_application_name(_("Towline"));
    if (!gtk_init_check())
        return complain(EXIT_FAILURE,
                        _("There is no display to open a window on; towline-cli needs none"));

    g_autofree char *file = NULL;
    if (files != NULL) {
        g_autoptr(GFile) given = g_file_new_for_commandline_arg(files[0]);
        file = g_strdup(g_file_peek_path(given) != NULL ? g_file_peek_path(given) : files[0]);
    }
    g_autoptr(TlApplication) application = tl_application_new(library, file);
    return g_application_run(G_APPLICATION(application), 1, argv);
}
