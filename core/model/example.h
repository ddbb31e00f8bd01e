/* A made-up mission for a first look at the program. */
#pragma once

#include "core/model/mission.h"

/* Open heath in northern Germany. */
#define TL_EXAMPLE_PLACE ((TlLonLat){9.94, 53.168})

/* With a new id, and names in the user's language. */
TlMission *tl_mission_new_example(void);
