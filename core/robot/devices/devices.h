/*
 * A real robot: the devices that a key file names, as a TlHardware. They are read and written on
 * a thread of their own, which stops the rover if the control loop hangs.
 */
#pragma once

#include "core/robot/devices/config.h"

typedef struct TlDevices TlDevices;

typedef enum {
    TL_DEVICES_DRIVE,
    TL_DEVICES_LISTEN, /* sends no motion, not even a zero */
} TlDevicesUse;

/* Borrows `config`. A device need not be there yet. */
TlDevices *tl_devices_new(const TlRobotConfig *config, TlDevicesUse use);

/* Stops the rover. */
void tl_devices_free(TlDevices *devices);

/* Valid while the devices are. It has no camera. */
TlHardware tl_devices_hardware(TlDevices *devices);

/* Tries to stop the rover from the handler of a signal that ends the process. */
void tl_devices_halt_in_crash(TlDevices *devices);

typedef struct {
    const char *device; /* its group in the key file */
    char *says;         /* in the user's words: its values, or what is wrong and the remedy */
    gboolean is_working;
} TlDeviceReport;

/* A new GArray with a TlDeviceReport for each device. */
GArray *tl_devices_report(TlDevices *devices);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlDevices, tl_devices_free)
