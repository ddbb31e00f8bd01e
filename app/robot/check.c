#include "app/robot/check.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/json.h"
#include "core/robot/devices/devices.h"

/* An autopilot is heard within a second, and only then asked for its position. */
#define LOOKS 30
#define LOOK (G_USEC_PER_SEC / 10)
#define STEADY_LOOKS 8 /* in a row, so that a device that is too slow does not pass by luck */

static guint count_failing(const GArray *reports)
{
    guint count = 0;

    for (guint i = 0; i < reports->len; i++)
        count += !g_array_index(reports, TlDeviceReport, i).is_working;
    return count;
}

/* The last reports, unless they are good and have not been so for long. */
static GArray *listen_to(TlDevices *devices)
{
    g_autoptr(GArray) failing = NULL;

    for (guint look = 0, steady = 0; look < LOOKS || steady > 0; look++) {
        g_usleep(LOOK);

        g_autoptr(GArray) reports = tl_devices_report(devices);
        steady = count_failing(reports) == 0 ? steady + 1 : 0;
        if (steady == STEADY_LOOKS)
            return g_steal_pointer(&reports);
        if (steady == 0) {
            g_clear_pointer(&failing, g_array_unref);
            failing = g_steal_pointer(&reports);
        }
    }
    return g_steal_pointer(&failing);
}

static void print_reports(const GArray *reports, gboolean as_json)
{
    g_autoptr(GString) out = g_string_new(as_json ? "{" : "");

    for (guint i = 0; i < reports->len; i++) {
        const TlDeviceReport *report = &g_array_index(reports, TlDeviceReport, i);

        if (as_json) {
            tl_json_open(out, report->device, '{');
            tl_json_put_flag(out, "working", report->is_working);
            tl_json_put_text(out, "says", report->says);
            g_string_append_c(out, '}');
        } else {
            g_string_append_printf(out, "%-11s %-7s %s\n", report->device,
                                   report->is_working ? _("ok") : _("FAILED"), report->says);
        }
    }
    g_print("%s%s", out->str, as_json ? "}\n" : "");
}

gboolean tl_check_devices(const TlRobotConfig *config, gboolean as_json, GError **error)
{
    g_autoptr(TlDevices) devices = tl_devices_new(config, TL_DEVICES_LISTEN);
    g_autoptr(GArray) reports = listen_to(devices);
    guint failing = count_failing(reports);

    print_reports(reports, as_json);
    return failing == 0 ||
           tl_fail(error, TL_ERROR_FAILED,
                   ngettext("%u device is not working", "%u devices are not working", failing),
                   failing);
}
