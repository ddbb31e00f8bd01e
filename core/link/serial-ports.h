/* The serial devices that are plugged in. */
#pragma once

#include <glib.h>

/*
 * A new, sorted list of paths below `folder`, which is "/dev". Where a device has a name that
 * survives being plugged in again, that is the one given.
 */
GStrv tl_serial_ports_list(const char *folder);
