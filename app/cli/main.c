#include <glib/gi18n.h>

#include "app/cli/cli.h"

static const struct {
    const char *name;
    int (*run)(TlCli *cli);
    const char *synopsis;
    const char *summary;
} COMMANDS[] = {
    {"plan", tl_command_plan, N_("SITE -o PLAN"), N_("Plan a survey of a site")},
    {"simulate", tl_command_simulate, N_("PLAN -o TRACK.csv"),
     N_("Drive a plan with a simulated rig")},
    {"review", tl_command_review, N_("TRACK…"),
     N_("Prove the coverage of a survey, map it, and pick its targets")},
    {"info", tl_command_info, N_("FILE"), N_("Say what a site, plan or bundle holds")},
    {"convert", tl_command_convert, N_("FILE -o OUT"),
     N_("Write a site, plan or bundle in another format, or a picture as MBTiles")},
};

static char *describe_commands(void)
{
    GString *text = g_string_new(_("Usage: towline-cli COMMAND [OPTION…] FILE\n\nCommands:\n"));

    for (guint i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
        g_string_append_printf(text, "  %-10s %s\n", COMMANDS[i].name, _(COMMANDS[i].summary));
    g_string_append(text, _("\n“towline-cli COMMAND --help” lists a command’s options; "
                            "--version prints the version.\n"));
    return g_string_free(text, FALSE);
}

int main(int argc, char **argv)
{
    const char *name = argc > 1 ? argv[1] : "";

    tl_console_set_up();
    for (guint i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        if (g_str_equal(name, COMMANDS[i].name))
            return tl_cli_run(COMMANDS[i].run, _(COMMANDS[i].synopsis), _(COMMANDS[i].summary),
                              argv + 1);
    }
    if (g_str_equal(name, "--version")) {
        tl_cli_print_version();
        return TL_EXIT_OK;
    }

    g_autofree char *help = describe_commands();
    if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, name)) {
        g_print("%s", help);
        return TL_EXIT_OK;
    }
    if (argc > 1) {
        g_autofree char *printable = tl_text_printable(name);
        g_printerr(_("towline-cli: “%s” is not a command\n\n"), printable);
    }
    g_printerr("%s", help);
    return TL_EXIT_USAGE;
}
