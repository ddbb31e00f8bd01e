/* towline-robot --check. */
#pragma once

#include "core/robot/devices/config.h"

/* Listens for a few seconds, and prints what each device says. Fails unless all are working. */
gboolean tl_check_devices(const TlRobotConfig *config, gboolean as_json, GError **error);
