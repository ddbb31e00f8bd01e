/* The flags that say how files are read and written. */
#include "app/cli/cli.h"

#include <glib/gi18n.h>

#include "core/base/number.h"

gboolean tl_cli_parse_number(const char *flag, const char *text, double *value, GError **error)
{
    if (tl_number_parse(text, value))
        return TRUE;
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                _("%s needs a finite number such as 1.5, not “%s”"), flag, text);
    return FALSE;
}

gboolean tl_cli_refuse(const char *flag, const char *text, const char *wanted, GError **error)
{
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, _("%s takes %s, not “%s”"), flag,
                wanted, text);
    return FALSE;
}

void tl_cli_add_parameter(GOptionGroup *group, const TlParameter *parameter, GOptionArgFunc take,
                          gconstpointer owner, const char *usual)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    if (usual == NULL)
        usual = g_ascii_formatd(number, sizeof number, "%g", tl_parameter_get(parameter, owner));

    /* Interned, as the context does not copy it. */
    g_autofree char *help = g_strdup_printf("%s (%s)", _(parameter->help), usual);
    const GOptionEntry entries[] = {
        {parameter->key, 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)take, g_intern_string(help),
         parameter->unit},
        {NULL},
    };
    g_option_group_add_entries(group, entries);
}

static gboolean take_text(const char *flag, const char *text, gpointer data, GError **error)
{
    TlCli *cli = data;
    const char *kept = g_string_chunk_insert(cli->strings, text);

    if (g_str_equal(flag, "--crs"))
        cli->reading.crs = kept;
    else if (g_str_equal(flag, "--columns"))
        cli->reading.columns = kept;
    else if (g_str_equal(flag, "--time-column"))
        cli->reading.time_column = kept;
    else if (g_str_equal(flag, "--fix-column"))
        cli->reading.fix_column = kept;
    else if (g_str_equal(flag, "--encoding"))
        cli->reading.encoding = kept;
    else
        cli->writing.crs = kept;
    return TRUE;
}

static gboolean take_length(const char *flag, const char *text, gpointer data, GError **error)
{
    TlCli *cli = data;
    gboolean is_radius = g_str_equal(flag, "--radius");
    double *value = is_radius ? &cli->reading.radius : &cli->writing.tolerance;

    return tl_cli_parse_number(flag, text, value, error) &&
           tl_parameter_check(is_radius ? &tl_radius_parameter : &tl_tolerance_parameter, *value,
                              error);
}

static gboolean take_role(const char *flag, const char *text, gpointer data, GError **error)
{
    TlCli *cli = data;

    g_ptr_array_add(cli->roles, g_strdup(text));
    cli->reading.roles = (const char *const *)cli->roles->pdata;
    return TRUE;
}

static gboolean take_axes(const char *flag, const char *text, gpointer data, GError **error)
{
    static const char *const EAST_FIRST[] = {"lon,lat", "east,north", "e,n", "x,y", NULL};
    static const char *const NORTH_FIRST[] = {"lat,lon", "north,east", "n,e", "y,x", NULL};
    TlCli *cli = data;
    g_autofree char *lower = g_ascii_strdown(text, -1);

    cli->reading.axes = g_strv_contains(EAST_FIRST, lower)    ? TL_AXES_EAST_FIRST
                        : g_strv_contains(NORTH_FIRST, lower) ? TL_AXES_NORTH_FIRST
                                                              : TL_AXES_UNKNOWN;
    if (cli->reading.axes == TL_AXES_UNKNOWN)
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                    _("--axes needs lat,lon, lon,lat, north,east or east,north, not “%s”"), text);
    return cli->reading.axes != TL_AXES_UNKNOWN;
}

void tl_cli_add_reading_flags(TlCli *cli)
{
    const GOptionEntry flags[] = {
        {"crs", 0, 0, G_OPTION_ARG_CALLBACK, take_text,
         N_("The input’s coordinate system, where it does not say: EPSG:32616, or local"), "CRS"},
        {"axes", 0, 0, G_OPTION_ARG_CALLBACK, take_axes,
         N_("Order of unnamed columns: lat,lon, lon,lat, north,east or east,north"), N_("ORDER")},
        {"columns", 0, 0, G_OPTION_ARG_CALLBACK, take_text,
         N_("The columns of a list that hold positions, by name or number"), N_("EAST,NORTH")},
        {"time-column", 0, 0, G_OPTION_ARG_CALLBACK, take_text,
         N_("The column of a survey that holds times, by name or number; or none"), N_("COLUMN")},
        {"fix-column", 0, 0, G_OPTION_ARG_CALLBACK, take_text,
         N_("The column of a survey that holds the GGA quality; or none"), N_("COLUMN")},
        {"encoding", 0, 0, G_OPTION_ARG_CALLBACK, take_text,
         N_("The code page of text that is not Unicode: windows-1250"), N_("NAME")},
        {"role", 0, 0, G_OPTION_ARG_CALLBACK, take_role,
         N_("field, obstacle, fence or skip, for a shape’s number, range, name or layer, or else "
            "for all with no role; may be repeated"),
         N_("[WHICH=]ROLE")},
        {"radius", 0, 0, G_OPTION_ARG_CALLBACK, take_length,
         N_("Of the obstacle round each point or line (1)"), N_("M")},
        /* A command that always repairs has set the option already. */
        {"repair", 0, cli->reading.repair ? G_OPTION_FLAG_HIDDEN : 0, G_OPTION_ARG_NONE,
         &cli->reading.repair, N_("Mend outlines that cross themselves, and report the change")},
        {NULL},
    };

    g_option_context_add_main_entries(cli->context, flags, GETTEXT_PACKAGE);
}

void tl_cli_add_output_crs_flag(TlCli *cli)
{
    const GOptionEntry flags[] = {
        {"to-crs", 0, 0, G_OPTION_ARG_CALLBACK, take_text,
         N_("The output’s coordinate system: EPSG:32616, or utm"), "CRS"},
        {NULL},
    };

    g_option_context_add_main_entries(cli->context, flags, GETTEXT_PACKAGE);
}

void tl_cli_add_writing_flags(TlCli *cli)
{
    const GOptionEntry flags[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &cli->output,
         N_("The file to write, in the format that its extension names"), N_("FILE")},
        {"tolerance", 0, 0, G_OPTION_ARG_CALLBACK, take_length,
         N_("How far an autopilot’s waypoints may stray from the robot’s track (0.05)"), N_("M")},
        {NULL},
    };

    cli->needs_output = TRUE;
    g_option_context_add_main_entries(cli->context, flags, GETTEXT_PACKAGE);
    tl_cli_add_output_crs_flag(cli);
}
