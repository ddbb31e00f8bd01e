#include "app/cli/cli.h"

int tl_command_convert(TlCli *cli)
{
    g_autoptr(GError) error = NULL;

    tl_cli_add_writing_flags(cli);
    tl_cli_add_reading_flags(cli);
    if (!tl_cli_parse(cli))
        return TL_EXIT_USAGE;

    g_autoptr(TlSite) site = tl_site_read(cli->input, &cli->reading, cli->warnings, &error);
    if (site == NULL || !tl_site_write(site, cli->output, &cli->writing, cli->warnings, &error))
        return tl_cli_fail(cli, error);
    return TL_EXIT_OK;
}
