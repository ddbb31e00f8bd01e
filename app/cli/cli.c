#include "config.h"

#include "app/cli/cli.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/formats/json.h"

#define LABEL_WIDTH 14

void tl_cli_print_version(void)
{
    g_print("towline-cli %s\n", TL_VERSION);
}

static void print_message(const char *prefix, const char *message)
{
    g_autofree char *text = tl_text_printable(message);

    g_printerr("towline-cli: %s%s\n", prefix, text);
}

static void print_warnings(TlCli *cli)
{
    for (guint i = 0; i < cli->warnings->len; i++)
        print_message(_("warning: "), cli->warnings->pdata[i]);
    g_ptr_array_set_size(cli->warnings, 0);
}

int tl_cli_usage(TlCli *cli, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    print_message("", message);
    g_printerr(_("Try “towline-cli %s --help”.\n"), cli->command);
    return TL_EXIT_USAGE;
}

static char *describe_flag(const GError *error)
{
    static const struct {
        const char *key;
        const char *hint;
    } HINTS[] = {
        {"crs", N_("say which with --crs, as in --crs EPSG:32616 or --crs local")},
        {"axes", N_("say which with --axes lat,lon or --axes lon,lat (for a grid, north,east or "
                    "east,north)")},
        {"columns", N_("name the two with --columns EAST,NORTH, as in --columns 3,2")},
        {"time-column", N_("name it with --time-column, as in --time-column 1")},
        {"fix-column", N_("name it with --fix-column, as in --fix-column 4")},
    };
    const char *key = tl_error_get_parameter(error);

    for (guint i = 0; i < G_N_ELEMENTS(HINTS); i++) {
        if (g_error_matches(error, TL_ERROR, TL_ERROR_AMBIGUOUS) && !g_strcmp0(key, HINTS[i].key))
            return g_strconcat("; ", _(HINTS[i].hint), NULL);
    }
    return key != NULL ? g_strdup_printf(" (--%s)", key) : g_strdup("");
}

int tl_cli_fail(TlCli *cli, const GError *error)
{
    g_autofree char *flag = describe_flag(error);
    g_autofree char *message = g_strconcat(error->message, flag, NULL);

    print_warnings(cli);
    print_message("", message);
    return TL_EXIT_FAILED;
}

gboolean tl_cli_same_file(const char *a, const char *b)
{
    GStatBuf first, second;

    return g_stat(a, &first) == 0 && g_stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

gboolean tl_cli_parse(TlCli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!g_option_context_parse_strv(cli->context, &cli->arguments, &error))
        return !tl_cli_usage(cli, "%s", error->message);
    if (cli->help) {
        g_autofree char *help = g_option_context_get_help(cli->context, FALSE, NULL);
        g_print("%s", help);
    } else if (cli->version) {
        tl_cli_print_version();
    }
    if (cli->help || cli->version)
        exit(TL_EXIT_OK);

    char **files = cli->arguments + 1;
    files += g_strcmp0(files[0], "--") == 0;
    if (files[0] == NULL)
        return !tl_cli_usage(cli, _("Name the file to read"));
    if (files[1] != NULL && !cli->takes_several)
        return !tl_cli_usage(cli, _("Only one file can be read, but “%s” is named too"), files[1]);
    if (cli->needs_output && cli->output == NULL)
        return !tl_cli_usage(cli, _("Name the file to write, with -o"));
    if (cli->output != NULL && tl_cli_same_file(files[0], cli->output))
        return !tl_cli_usage(cli, _("The output would replace the input; give it another name"));
    cli->inputs = files;
    cli->input = files[0];
    return TRUE;
}

TlSite *tl_cli_read(TlCli *cli, TlImport **import, GError **error)
{
    *import = tl_import_read(cli->input, &cli->reading, cli->warnings, NULL, error);
    if (*import == NULL)
        return NULL;

    TlSite *site = tl_import_to_site(*import, &cli->reading, cli->warnings, error);
    if (site == NULL)
        tl_error_name_file(error, cli->input);
    return site;
}

/* Returns whether a value should follow. */
static gboolean begin_entry(TlCli *cli, const char *key, const char *label)
{
    if ((cli->json ? key : label) == NULL)
        return FALSE;
    if (cli->json) {
        tl_json_append_key(cli->result, key);
    } else {
        int padding = MAX(LABEL_WIDTH - (int)g_utf8_strlen(label, -1), 1);
        g_string_append_printf(cli->result, "%s%*s", label, padding, "");
    }
    return TRUE;
}

void tl_cli_put_number(TlCli *cli, const char *key, const char *label, double value, int decimals,
                       const char *unit)
{
    if (!begin_entry(cli, key, label))
        return;
    if (isfinite(value))
        tl_number_append(cli->result, value, decimals);
    else
        g_string_append(cli->result, cli->json ? "null" : "-");
    if (!cli->json)
        g_string_append_printf(cli->result, "%s%s\n", unit ? " " : "", unit ? unit : "");
}

void tl_cli_put_text(TlCli *cli, const char *key, const char *label, const char *text)
{
    if (!begin_entry(cli, key, label))
        return;
    if (cli->json) {
        tl_json_append_string(cli->result, text);
    } else {
        g_autofree char *printable = tl_text_printable(text);
        g_string_append_printf(cli->result, "%s\n", printable);
    }
}

void tl_cli_put_coverage(TlCli *cli, double percent)
{
    tl_cli_put_number(cli, "coverage_percent", _("Coverage"), floor(percent * 1000 + 1e-3) / 1000,
                      3, isnan(percent) ? NULL : "%");
}

static gboolean print_result(TlCli *cli)
{
    if (cli->json) {
        tl_json_append_key(cli->result, "warnings");
        g_string_append_c(cli->result, '[');
        for (guint i = 0; i < cli->warnings->len; i++) {
            tl_json_append_comma(cli->result, "");
            tl_json_append_string(cli->result, cli->warnings->pdata[i]);
        }
        g_string_append(cli->result, "]}\n");
    }
    return fputs(cli->result->str, stdout) >= 0 && fflush(stdout) == 0;
}

int tl_cli_run(int (*command)(TlCli *cli), const char *synopsis, const char *summary,
               char **arguments)
{
    g_autofree char *program = g_strconcat("towline-cli ", arguments[0], NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(synopsis);
    g_autoptr(GPtrArray) roles = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GStringChunk) strings = g_string_chunk_new(64);
    g_autoptr(GString) result = g_string_new(NULL);
    TlCli cli = {.command = arguments[0],
                 .context = context,
                 .arguments = g_strdupv(arguments),
                 .roles = roles,
                 .strings = strings,
                 .warnings = warnings,
                 .result = result};
    const GOptionEntry flags[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &cli.json, N_("Print the result as one JSON object")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &cli.version, N_("Print the version")},
        {"help", 'h', 0, G_OPTION_ARG_NONE, &cli.help, N_("Print these options")},
        {NULL},
    };

    g_set_prgname(program);
    /* GLib's own --help leaves out every group but the main one. */
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_summary(context, summary);
    g_option_context_set_main_group(context, g_option_group_new(NULL, NULL, NULL, &cli, NULL));
    g_option_context_add_main_entries(context, flags, GETTEXT_PACKAGE);

    int status = command(&cli);
    if (cli.json)
        g_string_prepend_c(result, '{');
    if (status == TL_EXIT_OK && !print_result(&cli)) {
        print_message("", _("The result could not be printed"));
        status = TL_EXIT_FAILED;
    }
    print_warnings(&cli);
    g_strfreev(cli.arguments);
    g_free(cli.output);
    return status;
}
