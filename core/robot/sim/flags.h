/* The flags that describe a simulated rig, for both programs that run one. */
#pragma once

#include "core/robot/sim/simulator.h"

/* A new group whose flags change `options`, which must outlive it. */
GOptionGroup *tl_sim_flags_new(TlSimOptions *options);
