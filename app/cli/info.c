#include "app/cli/cli.h"

#include <glib/gi18n.h>

int tl_command_info(TlCli *cli)
{
    g_autoptr(GError) error = NULL;

    tl_cli_add_reading_flags(cli);
    if (!tl_cli_parse(cli))
        return TL_EXIT_USAGE;

    g_autoptr(TlSite) site = tl_site_read(cli->input, &cli->reading, cli->warnings, &error);
    if (site == NULL)
        return tl_cli_fail(cli, error);
    tl_cli_put_number(cli, "area_m2", _("Area"), tl_site_area(site), 3, _("m²"));
    tl_cli_put_number(cli, "fields", _("Fields"), tl_site_count(site, TL_ROLE_FIELD), 0, NULL);
    return TL_EXIT_OK;
}
