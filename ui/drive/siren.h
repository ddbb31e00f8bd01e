/* The sound of an alarm. */
#pragma once

/* Returns at once. Rings the system's bell too, which is all there is with no sound card. */
void tl_siren_sound(void);
