/* From a review's gaps to a mission that fills them. */
#pragma once

#include "ui/window.h"

/* Makes the mission from the current review, adds it to the library, and shows it in Plan mode. */
void tl_infill_plan(TlWindow *window);
