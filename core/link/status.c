#include "core/link/status.h"

void tl_robot_info_free(TlRobotInfo *info)
{
    g_free(info->name);
    g_strfreev(info->channels);
    g_free(info);
}
