#include "config.h"

#include <glib.h>

int main(void)
{
    g_print("towline-cli %s\n", TL_VERSION);
    return 0;
}
