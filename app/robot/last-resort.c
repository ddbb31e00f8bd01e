#include "app/robot/last-resort.h"

#include <signal.h>

static const int FATAL[] = {SIGABRT, SIGBUS,  SIGFPE,  SIGILL,  SIGQUIT, SIGSEGV,
                            SIGTRAP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};

static TlDevices *guarded;

static void on_fatal(int number)
{
    TlDevices *devices = g_atomic_pointer_get(&guarded);

    if (devices != NULL)
        tl_devices_halt_in_crash(devices);
    raise(number);
}

void tl_last_resort_guard(TlDevices *devices)
{
    struct sigaction action = {.sa_handler = on_fatal, .sa_flags = SA_RESETHAND};

    g_atomic_pointer_set(&guarded, devices);
    if (devices == NULL)
        return;
    for (guint i = 0; i < G_N_ELEMENTS(FATAL); i++)
        sigaction(FATAL[i], &action, NULL);
    /* Ctrl+Z would leave the rover driving on its last command. */
    signal(SIGTSTP, SIG_IGN);
    signal(SIGTTIN, SIG_IGN);
    signal(SIGTTOU, SIG_IGN);
}
