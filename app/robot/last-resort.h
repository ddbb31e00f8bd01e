/* Stops the rover when a signal is about to end or suspend the program without warning. */
#pragma once

#include "core/robot/devices/devices.h"

/* NULL ends the guard. */
void tl_last_resort_guard(TlDevices *devices);
