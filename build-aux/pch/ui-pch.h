/* As core-pch.h, for the window. */
#ifndef __clang_analyzer__
#include <adwaita.h>
#include <math.h>
#include <shumate/shumate.h>
#endif
